"""The consist (车列) as the driver enters it."""

from __future__ import annotations

from enum import IntEnum, StrEnum

from msgspec import Struct
from msgspec.structs import replace

from app.rolling_stock.vehicles import WAGON_LENGTH_RANGE_M as WAGON_LENGTH_RANGE_M
from app.rolling_stock.vehicles import WAGON_MASS_RANGE_T as WAGON_MASS_RANGE_T
from app.rolling_stock.vehicles import Wagon

MAX_WAGONS = 99


class End(IntEnum):
    """An end of the locomotive, or a move led by that end. The handle's forward is FRONT."""

    FRONT = 1
    REAR = -1

    @property
    def other(self) -> End:
        return _OTHER[self]


_OTHER = {End.FRONT: End.REAR, End.REAR: End.FRONT}


class Load(StrEnum):
    """Anything but ORDINARY has a speed limit of its own (VSTR 7.3.1i)."""

    ORDINARY = "ordinary"
    PASSENGERS = "passengers"
    EXPLOSIVES = "explosives"
    GASES = "gases"
    OUT_OF_GAUGE = "out_of_gauge"


class Consist(Struct, frozen=True, kw_only=True):
    """All the wagons. They are at one end of the locomotive, but for any `opposite`. The default is a light engine."""

    wagons: int = 0
    loaded: int = 0
    hoses: int = 0  # wagons whose brakes are connected
    mass_t: float = 0.0
    length_m: float = 0.0
    wagons_at: End = End.FRONT
    load: Load = Load.ORDINARY
    opposite: int = 0  # of the wagons, those at the other end
    opposite_m: float = 0.0

    @classmethod
    def usual(
        cls,
        wagon: Wagon,
        wagons: int,
        loaded: int,
        hoses: int,
        wagons_at: End = End.FRONT,
        load: Load = Load.ORDINARY,
    ) -> Consist:
        """With the mass and length of the usual wagon."""
        mass_t = loaded * wagon.loaded_mass_t + (wagons - loaded) * wagon.empty_mass_t
        return cls(
            wagons=wagons,
            loaded=loaded,
            hoses=hoses,
            mass_t=mass_t,
            length_m=wagons * wagon.length_m,
            wagons_at=wagons_at,
            load=load,
        )

    def is_propelled(self, leading: End) -> bool:
        return self.wagons_on(leading) > 0

    def wagons_on(self, end: End) -> int:
        return self.wagons - self.opposite if end is self.wagons_at else self.opposite

    def length_at(self, end: End) -> float:
        return self.length_m - self.opposite_m if end is self.wagons_at else self.opposite_m

    def with_opposite(self, count: int) -> Consist:
        """With so many of the wagons at the other end, and their share of the length."""
        return replace(self, opposite=count, opposite_m=self.length_m * count / (self.wagons or 1))

    def all_at(self, end: End) -> Consist:
        return replace(self, wagons_at=end, opposite=0, opposite_m=0.0)

    def at_the_other_end(self) -> Consist:
        return replace(self, wagons_at=self.wagons_at.other)

    def wrong_field(self) -> str | None:
        """The first field whose value cannot be true."""
        ranges = {
            "wagons": (0, MAX_WAGONS),
            "loaded": (0, self.wagons),
            "hoses": (0, self.wagons),
            "mass_t": tuple(self.wagons * mass_t for mass_t in WAGON_MASS_RANGE_T),
            "length_m": tuple(self.wagons * length_m for length_m in WAGON_LENGTH_RANGE_M),
            "opposite": (0, max(self.wagons - 1, 0)),
            "opposite_m": tuple(self.opposite * length_m for length_m in WAGON_LENGTH_RANGE_M),
        }
        return next(
            (name for name, (low, high) in ranges.items() if not low <= getattr(self, name) <= high), None
        )
