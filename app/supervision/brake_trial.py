"""简略试验: at rest, the train brake is applied, and the pipe's fall shows how many wagons it reaches."""

import math

from app.rolling_stock.braking import SERVICE_REDUCTION_KPA
from app.supervision.brake_reliance import Proof
from app.supervision.rules import Braking

BEGUN_KPA, TIMED_KPA = 3, 42  # the timing starts and ends this far down, within a valve's first step
FEWEST, MISCOUNT = 0.7, 0.2  # a pipe must show this share of the hoses, less a part of a wagon
TOO_QUICK = 0.5  # of a light engine's time: such a gauge shows the order, and not the pipe
PATIENCE_S = 5.0
PAUSE_S = 1.0  # a fall that the driver has held up would pass for a longer pipe


class Trial:
    def __init__(
        self, now_s: float, hoses: int, rules: Braking, by_handle_from_kpa: int | None = None
    ) -> None:
        """The host applies the brake, unless the driver has just begun to with his own handle."""
        self._hoses, self._rules = hoses, rules
        self._longest_s = PATIENCE_S + rules.pipe_fall_per_wagon_s * hoses
        self._from_kpa = by_handle_from_kpa
        self.by_handle = by_handle_from_kpa is not None
        self._until_s = now_s + (self._longest_s if self.by_handle else PATIENCE_S)
        self._first: tuple[float, int] | None = None  # the first reading of the fall
        self._lowest_kpa, self._fell_s = math.inf, now_s

    @property
    def applying(self) -> bool:
        return self._from_kpa is not None and not self.by_handle

    def follow(self, now_s: float, pipe_kpa: int, charged_kpa: int) -> Proof | None:
        """With each new reading. Returns the outcome, once there is one."""
        if pipe_kpa < self._lowest_kpa:
            self._lowest_kpa, self._fell_s = pipe_kpa, now_s
        elif self.by_handle and now_s - self._fell_s > PAUSE_S:
            return Proof.UNCLEAR
        if self._from_kpa is not None:
            if outcome := self._time(now_s, self._from_kpa - pipe_kpa):
                return outcome
        elif pipe_kpa - TIMED_KPA > charged_kpa - SERVICE_REDUCTION_KPA:
            self._from_kpa, self._until_s = pipe_kpa, now_s + self._longest_s
        if now_s < self._until_s:
            return None
        # A pipe that will not fall is faulty. One that is too low to try is held down by the driver.
        return Proof.FAILED if self.applying else Proof.UNCLEAR

    def _time(self, now_s: float, fallen_kpa: int) -> Proof | None:
        if fallen_kpa < TIMED_KPA:
            if self._first is None and fallen_kpa >= BEGUN_KPA:
                self._first = now_s, fallen_kpa
            return None
        first_s, first_kpa = self._first or (now_s, 0)
        fall_s = (now_s - first_s) * SERVICE_REDUCTION_KPA / (fallen_kpa - first_kpa)
        if fall_s < TOO_QUICK * self._rules.pipe_fall_s:
            return Proof.UNCLEAR
        wagons = (fall_s - self._rules.pipe_fall_s) / self._rules.pipe_fall_per_wagon_s
        return Proof.PIPE if wagons >= FEWEST * self._hoses - MISCOUNT else Proof.FAILED
