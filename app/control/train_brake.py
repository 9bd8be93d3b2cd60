"""What the wagons' brakes must be doing. Nothing measures them, so it is reckoned from the orders given."""

import math
from collections import deque

from app.rolling_stock.consist import Consist

# βc: the share of the emergency force at each reduction of a 600 kPa pipe (TB/T 1407).
SHARES = {0: 0.0, 50: 0.17, 60: 0.28, 70: 0.37, 80: 0.46, 90: 0.53, 100: 0.60, 110: 0.67}
REDUCTIONS_KPA = tuple(kpa for kpa in SHARES if kpa)
FULL_SHARE = max(SHARES.values())
VALVE_S, PIPE_MPS = 0.8, 150.0
STEP_S = 0.5


class TrainBrake:
    def __init__(self) -> None:
        self._coming: deque[tuple[float, float]] = deque()
        self._clear_s = -math.inf
        self._now_s = 0.0
        self.share = 0.0  # that acts now
        self.coming_share = 0.0  # that will, once the orders so far have run down the pipe
        self.connect(Consist())

    def connect(self, consist: Consist) -> None:
        pipe_m = consist.length_m * consist.hoses / max(consist.wagons, 1)
        self.delay_s = VALVE_S + pipe_m / 2 / PIPE_MPS  # to the middle of the pipe
        self._fill_per_s = FULL_SHARE / (5 + 0.28 * consist.hoses)
        self._release_per_s = 1 / (15 + 0.4 * consist.hoses)

    @property
    def is_released(self) -> bool:
        """As far as the last wagon."""
        return self._now_s >= self._clear_s

    @property
    def release_s(self) -> float:
        """How long a release would take from now."""
        return self.delay_s + self.coming_share / self._release_per_s

    @property
    def tail_s(self) -> float:
        """The braking that still follows a release, as seconds of the emergency force."""
        on_the_way_s = (self.share + self.coming_share) / 2 * self.delay_s
        return on_the_way_s + self.coming_share**2 / self._release_per_s / 2

    def dead_s(self, reduction_kpa: int) -> float:
        """How long a consist runs on as if unbraked."""
        return self.delay_s + SHARES[reduction_kpa] / self._fill_per_s / 2

    def follow(self, now_s: float, elapsed_s: float, reduction_kpa: int) -> None:
        """A wagon's valve cannot release by steps: it is all or nothing."""
        self._now_s, coming = now_s, self.coming_share
        if not (reduction_kpa or coming or self._coming):
            return
        if reduction_kpa:
            coming = max(coming, min(coming + self._fill_per_s * elapsed_s, SHARES[reduction_kpa]))
        else:
            coming = max(coming - self._release_per_s * elapsed_s, 0.0)
        if coming or self.coming_share:
            self._coming.append((now_s + self.delay_s, coming))
            self._clear_s = now_s + 2 * self.delay_s
        self.coming_share = coming
        while self._coming and self._coming[0][0] <= now_s:
            self.share = self._coming.popleft()[1]

    def stopping_m(
        self, speed_mps: float, reduction_kpa: int, wagons_mps2: float, other_mps2: float
    ) -> float:
        """If applied now. `wagons_mps2` is at the emergency force, and `other_mps2` is all else that slows."""
        wanted, distance_m, time_s = max(SHARES[reduction_kpa], self.coming_share), 0.0, STEP_S / 2
        while True:
            if time_s < self.delay_s:
                share = self.share + (self.coming_share - self.share) * time_s / self.delay_s
            else:
                share = min(self.coming_share + (time_s - self.delay_s) * self._fill_per_s, wanted)
            slowing_mps2 = share * wagons_mps2 + other_mps2
            if share == wanted or speed_mps <= slowing_mps2 * STEP_S:
                return distance_m + speed_mps**2 / (2 * slowing_mps2) if slowing_mps2 > 0 else math.inf
            distance_m += (speed_mps - slowing_mps2 * STEP_S / 2) * STEP_S
            speed_mps, time_s = speed_mps - slowing_mps2 * STEP_S, time_s + STEP_S
