"""The wagons of a consist in their order, so that detaching takes off the right ones."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from app.plans.standing import Cut
from app.rolling_stock.consist import Consist, End, Load
from app.rolling_stock.vehicles import Wagon, catalogue


class Vehicle(NamedTuple):
    mass_t: float
    length_m: float
    loaded: bool


def usual_vehicle(loaded: bool, length_m: float | None = None, wagon: Wagon | None = None) -> Vehicle:
    wagon = wagon or catalogue().wagon
    return Vehicle(wagon.loaded_mass_t if loaded else wagon.empty_mass_t, length_m or wagon.length_m, loaded)


def vehicles_in(cuts: Iterable[Cut], count: int, wagon: Wagon | None = None) -> tuple[Vehicle, ...]:
    """The nearest so many. One that is not listed is taken to be loaded."""
    listed = [
        usual_vehicle(cut.entry.loaded, cut.wagon_m, wagon) for cut in cuts for _ in range(cut.entry.wagons)
    ]
    return (*listed, *[usual_vehicle(loaded=True, wagon=wagon)] * count)[:count]


class Makeup(NamedTuple):
    consist: Consist
    vehicles: tuple[Vehicle, ...] = ()  # from the locomotive outwards, at the consist's `wagons_at`
    opposite: tuple[Vehicle, ...] = ()
    wagon: Wagon | None = None  # the site's usual type

    def at(self, end: End) -> tuple[Vehicle, ...]:
        return self.vehicles if end is self.consist.wagons_at else self.opposite

    def as_entered(self, consist: Consist) -> "Makeup":
        """Where the order is not known, the empties are taken to go first, which leaves the heavier consist."""
        main, opposite = consist.wagons_at, consist.wagons_at.other
        known = (self.at(opposite) + self.at(main)) if consist.opposite else (self.opposite + self.vehicles)
        loads = [vehicle.loaded for vehicle in known]
        if (len(loads), sum(loads)) != (consist.wagons, consist.loaded):
            loads = [index < consist.loaded for index in range(consist.wagons)]
        usual = [usual_vehicle(loaded, wagon=self.wagon) for loaded in loads]
        scale = consist.mass_t / (sum(vehicle.mass_t for vehicle in usual) or 1)

        def scaled(end: End, part: list[Vehicle]) -> tuple[Vehicle, ...]:
            return tuple(
                Vehicle(v.mass_t * scale, consist.length_at(end) / len(part), v.loaded) for v in part
            )

        return Makeup(
            consist,
            scaled(main, usual[consist.opposite :]),
            scaled(opposite, usual[: consist.opposite]),
            self.wagon,
        )

    def coupled(self, vehicles: tuple[Vehicle, ...], at: End) -> "Makeup":
        """Their hoses are not, until the driver says so."""
        return self._with(self.at(at) + vehicles, at)

    def detached(self, count: int, at: End | None = None) -> "Makeup":
        at = at or self.consist.wagons_at
        return self._with(self.at(at)[: max(len(self.at(at)) - count, 0)], at)

    def _with(self, vehicles: tuple[Vehicle, ...], at: End) -> "Makeup":
        """The end that was last worked is `wagons_at`, unless it is left bare."""
        opposite = self.at(at.other)
        if opposite and not vehicles:
            vehicles, opposite, at = opposite, (), at.other
        whole = vehicles + opposite
        consist = replace(
            self.consist,
            wagons=len(whole),
            loaded=sum(vehicle.loaded for vehicle in whole),
            hoses=self._hoses_left(len(whole)),
            mass_t=round(sum((vehicle.mass_t for vehicle in whole), 0.0), 1),
            length_m=_length_m(whole),
            wagons_at=at,
            load=self.consist.load if whole else Load.ORDINARY,
            opposite=len(opposite),
            opposite_m=_length_m(opposite),
        )
        return Makeup(consist, vehicles, opposite, self.wagon)

    def _hoses_left(self, wagons: int) -> int:
        """With wagons at both ends, any that are left may have been the piped ones."""
        hoses, left = self.consist.hoses, max(self.consist.wagons - wagons, 0)
        return max(hoses - left, 0) if self.opposite else min(hoses, wagons)


def _length_m(vehicles: Iterable[Vehicle]) -> float:
    return round(sum((vehicle.length_m for vehicle in vehicles), 0.0), 2)
