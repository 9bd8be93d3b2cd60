"""Movement too slow to show in one fix or one speed, which the fixes still show over half a metre."""

import math

from app.positioning.observation import Observation
from app.station.features import Point

LEAST_M, ERRORS = 0.45, 3  # it has crept when it is this far, and this many error bounds, from where it was
SLOWEST_MPS, FASTEST_MPS = 0.07, 0.6
LONGEST_GAP_S = 1.1
WANDER_SHARE = 0.6  # of its error bound, by which a fix may differ from the one before
DOPPLER_SHARES = (0.6, 1.7)
PATIENCE = 1.3  # a creep has ended when it has taken this much longer than it did to show


class Creep:
    def __init__(self) -> None:
        self._first: Observation | None = None
        self._last: Observation | None = None
        self._doppler_m = self._counted_m = 0.0
        self._velocity, self._until_s = (0.0, 0.0), -math.inf
        self.unseen_by_wheels = False  # by the last fix

    def velocity(self, now_s: float) -> Point | None:
        return self._velocity if now_s <= self._until_s else None

    def count(self, distance_m: float) -> None:
        """What the wheels have turned."""
        self._counted_m += distance_m

    def observe(self, fix: Observation) -> None:
        """False fixes drift too, so the receiver's speed must show the same distance, if it gives any."""
        first, last, self._last = self._first, self._last, fix
        self.unseen_by_wheels, error_m = False, fix.error_m or 0.0
        if not (first and last and last.source == fix.source and 0 < fix.at_s - last.at_s <= LONGEST_GAP_S):
            self._begin(fix)
            return
        gap_s, elapsed_s = fix.at_s - last.at_s, fix.at_s - first.at_s
        self._doppler_m += (fix.speed_mps or 0.0) * gap_s
        crept_m, least_m = math.dist(first.point, fix.point), max(LEAST_M, ERRORS * error_m)
        stepped = math.dist(last.point, fix.point) > FASTEST_MPS * gap_s + WANDER_SHARE * error_m
        if stepped or elapsed_s > least_m / SLOWEST_MPS:
            self._begin(fix)
        elif crept_m > least_m:
            by_doppler = DOPPLER_SHARES[0] < self._doppler_m / crept_m < DOPPLER_SHARES[1]
            if by_doppler or not self._doppler_m:
                (x0, y0), (x1, y1) = first.point, fix.point
                self._velocity = (x1 - x0) / elapsed_s, (y1 - y0) / elapsed_s
                self._until_s = fix.at_s + PATIENCE * elapsed_s
            self.unseen_by_wheels = by_doppler and not self._counted_m
            self._begin(fix)

    def _begin(self, fix: Observation) -> None:
        self._first, self._doppler_m, self._counted_m = fix, 0.0, 0.0
