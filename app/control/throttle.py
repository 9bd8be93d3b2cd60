"""Chooses the notch, and sands the rail (VSTR 7.4.6.1e)."""

import math
from bisect import bisect_left, bisect_right

from app.control.dynamics import Dynamics
from app.protocols.driving import NOTCHES
from app.rolling_stock.vehicles import Locomotive
from app.units import GRAVITY_MPS2

NOTCH_UP_S = 0.7
WET_ADHESION, SANDED_ADHESION = 0.14, 0.25
SLIP_SPARED_S, SAND_S = 8.0, 3.0


class Throttle:
    def __init__(self, locomotive: Locomotive) -> None:
        self._weight_kn = locomotive.mass_t * GRAVITY_MPS2
        self._raised_s = self._slipped_s = self._sanded_s = -math.inf
        self._slipped_at = NOTCHES
        self.notch = 0

    def sands(self, now_s: float) -> bool:
        return now_s - self._sanded_s < SAND_S

    def close(self) -> None:
        self.notch = 0

    def slip(self, now_s: float) -> None:
        if self.notch and now_s - self._slipped_s > SAND_S:
            self._slipped_s, self._slipped_at, self._sanded_s = now_s, self.notch, now_s

    def work(self, now_s: float, dynamics: Dynamics, pull_mps2: float, lean: int) -> None:
        """No notch gives just that pull, so `lean` picks the one above (1) or below (−1), or keeps either (0)."""
        efforts_kn = dynamics.efforts_kn()
        pulls = list(map(dynamics.pull_of, efforts_kn))
        below, above = max(bisect_right(pulls, pull_mps2) - 1, 0), bisect_left(pulls, pull_mps2)
        wanted = {1: above, -1: below, 0: min(max(self.notch, below), above)}[lean]
        most = NOTCHES  # only to break away
        if dynamics.speed_mps:
            most = bisect_right(efforts_kn, SANDED_ADHESION * self._weight_kn) - 1
        if now_s - self._slipped_s < SLIP_SPARED_S:
            most = min(most, self._slipped_at - 1)
        if min(wanted, most) <= self.notch:
            self.notch = min(wanted, most)
        elif now_s - self._raised_s >= NOTCH_UP_S:
            self.notch, self._raised_s = self.notch + 1, now_s
        if efforts_kn[self.notch] > WET_ADHESION * self._weight_kn:
            self._sanded_s = now_s
