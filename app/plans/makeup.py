"""The wagons of a consist in their order, so that detaching takes off the right ones."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from app.plans.standing import Cut
from app.rolling_stock.consist import Consist, End, Load
from app.rolling_stock.vehicles import catalogue


class Vehicle(NamedTuple):
    mass_t: float
    length_m: float
    loaded: bool


def usual_vehicle(loaded: bool, length_m: float | None = None) -> Vehicle:
    wagon = catalogue().wagon
    return Vehicle(wagon.loaded_mass_t if loaded else wagon.empty_mass_t, length_m or wagon.length_m, loaded)


def vehicles_in(cuts: Iterable[Cut], count: int) -> tuple[Vehicle, ...]:
    """The nearest so many. One that is not listed is taken to be loaded."""
    listed = [usual_vehicle(cut.entry.loaded, cut.wagon_m) for cut in cuts for _ in range(cut.entry.wagons)]
    return (*listed, *[usual_vehicle(loaded=True)] * count)[:count]


class Makeup(NamedTuple):
    consist: Consist
    vehicles: tuple[Vehicle, ...] = ()  # from the locomotive outwards

    def as_entered(self, consist: Consist) -> "Makeup":
        """Where the order is not known, the empties are taken to go first, which leaves the heavier consist."""
        loads = [vehicle.loaded for vehicle in self.vehicles]
        if (len(loads), sum(loads)) != (consist.wagons, consist.loaded):
            loads = [index < consist.loaded for index in range(consist.wagons)]
        usual = [usual_vehicle(loaded) for loaded in loads]
        scale = consist.mass_t / (sum(vehicle.mass_t for vehicle in usual) or 1)
        return Makeup(
            consist, tuple(Vehicle(v.mass_t * scale, consist.length_m / len(usual), v.loaded) for v in usual)
        )

    def coupled(self, vehicles: tuple[Vehicle, ...], at: End) -> "Makeup":
        """Their hoses are not, until the driver says so."""
        return self._of(self.vehicles + vehicles, at)

    def detached(self, count: int) -> "Makeup":
        return self._of(self.vehicles[: max(len(self.vehicles) - count, 0)], self.consist.wagons_at)

    def _of(self, vehicles: tuple[Vehicle, ...], at: End) -> "Makeup":
        consist = replace(
            self.consist,
            wagons=len(vehicles),
            loaded=sum(vehicle.loaded for vehicle in vehicles),
            hoses=min(self.consist.hoses, len(vehicles)),
            mass_t=round(sum((vehicle.mass_t for vehicle in vehicles), 0.0), 1),
            length_m=round(sum((vehicle.length_m for vehicle in vehicles), 0.0), 2),
            wagons_at=at,
            load=self.consist.load if vehicles else Load.ORDINARY,
        )
        return Makeup(consist, vehicles)
