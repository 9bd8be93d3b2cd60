"""The settings of automatic driving. See docs/reference/configuration.md."""

from typing import Annotated

from msgspec import Meta

from app.protocols.hump import HumpAspect
from app.supervision.rules import Group, Speed
from app.units import from_kmh, to_kmh

SLOWEST_PUSH_MPS = from_kmh(3)  # VSTR 7.4.6.3
RANGES_KMH = {
    "propelling_mps": (3, 30),  # VSTR 7.4.5.2d
    "hauling_mps": (3, 40),
    "pre_push_mps": (5, 15),  # VSTR 7.4.6.7
    "set_back_mps": (3, 15),
    "yellow_flashing_mps": (3, 15),
    "green_mps": (3, 15),
    "green_flashing_mps": (3, 15),
}


class DrivingRules(Group, frozen=True, kw_only=True):
    propelling_mps: Speed = from_kmh(15)
    hauling_mps: Speed = from_kmh(20)
    pre_push_mps: Speed = from_kmh(10)
    set_back_mps: Speed = from_kmh(7)
    # The most that each aspect may command (VSTR 7.4.6.4).
    yellow_flashing_mps: Speed = from_kmh(5)
    green_mps: Speed = from_kmh(8)
    green_flashing_mps: Speed = from_kmh(15)
    short_m: Annotated[float, Meta(ge=1, le=50)] = 5.0  # of supervision's stop point
    position_error_m: Annotated[float, Meta(gt=0, le=20)] = 3.0
    needs_plan: bool = True

    def __post_init__(self) -> None:
        for name, (low, high) in RANGES_KMH.items():
            if not low <= round(to_kmh(getattr(self, name)), 6) <= high:
                raise ValueError(f"{name.replace('_mps', '_kmh')} must be from {low} to {high}")
        if not self.yellow_flashing_mps <= self.green_mps <= self.green_flashing_mps:
            raise ValueError("the pushing speeds must rise from flashing yellow to flashing green")

    def pre_pushing_mps(self, commanded_kmh: int) -> float:
        low, high = RANGES_KMH["pre_push_mps"]
        return from_kmh(min(max(commanded_kmh, low), high)) if commanded_kmh else self.pre_push_mps

    def pushing_mps(self, aspect: HumpAspect, commanded_kmh: int) -> float:
        """Never more than the aspect allows. With no speed commanded, the least that the aspect means."""
        slower_mps, most_mps = {
            HumpAspect.YELLOW_FLASHING: (0.0, self.yellow_flashing_mps),
            HumpAspect.GREEN: (self.yellow_flashing_mps, self.green_mps),
            HumpAspect.GREEN_FLASHING: (self.green_mps, self.green_flashing_mps),
        }[aspect]
        return min(max(from_kmh(commanded_kmh) or slower_mps + from_kmh(1), SLOWEST_PUSH_MPS), most_mps)
