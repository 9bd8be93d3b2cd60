"""An order that comes unannounced cannot be met at once. It is supervised from the speed at which it came."""

import math

from msgspec.structs import replace

from app.supervision.curves import Curves
from app.supervision.targets import Restriction

STILL_GAINING_MPS = 0.3
SPARE_SHARE, SPARE_M = 1.25, 2.0


class SuddenOrder:
    def __init__(self) -> None:
        self._order: object = None
        self._speed_mps = self._run_m = 0.0

    def follow(self, order: object, speed_mps: float, distance_m: float) -> None:
        """The same order given again gains nothing."""
        if order != self._order or not speed_mps:
            self._order, self._run_m = order, 0.0
            self._speed_mps = speed_mps + STILL_GAINING_MPS if speed_mps else 0.0
        self._run_m += abs(distance_m)

    def eased(self, restriction: Restriction, curves: Curves) -> Restriction:
        if self._speed_mps <= restriction.speed_mps:
            return restriction
        needed_m = curves.on(restriction.gradient)[0].distance_m(self._speed_mps, restriction.speed_mps)
        left_m = needed_m * SPARE_SHARE + SPARE_M - self._run_m
        return (
            replace(restriction, distance_m=left_m)
            if restriction.distance_m < left_m < math.inf
            else restriction
        )
