"""简略试验: at rest, the train brake is applied and released, and the pipe's fall shows how many wagons it reaches."""

from app.rolling_stock.braking import SERVICE_REDUCTION_KPA
from app.supervision.brake_reliance import Proof
from app.supervision.rules import Braking

BEGUN_KPA, TIMED_KPA = 3, 45  # the timing starts and ends this far down
FEWEST, MISCOUNT = 0.7, 0.2  # a pipe must show this share of the hoses, less a part of a wagon
TOO_QUICK = 0.5  # of a light engine's time: such a gauge shows the order, and not the pipe
RECOVERY_KPA = 4
PATIENCE_S = 5.0


class Trial:
    def __init__(self, now_s: float, hoses: int, rules: Braking) -> None:
        self._hoses, self._rules = hoses, rules
        self._until_s = now_s + PATIENCE_S
        self._from_kpa: int | None = None
        self._first: tuple[float, int] | None = None  # the first reading of the fall
        self._lowest_kpa = 0
        self._finding: Proof | None = None

    @property
    def applying(self) -> bool:
        return self._from_kpa is not None and self._finding is None

    def follow(self, now_s: float, pipe_kpa: int, charged_kpa: int) -> Proof | None:
        """With each new reading. Returns the outcome, once there is one."""
        if self._finding:
            self._lowest_kpa = min(self._lowest_kpa, pipe_kpa)
            if pipe_kpa >= self._lowest_kpa + RECOVERY_KPA:
                return self._finding
        elif self._from_kpa is not None:
            if finding := self._time(now_s, self._from_kpa - pipe_kpa):
                self._finding, self._lowest_kpa, self._until_s = finding, pipe_kpa, now_s + PATIENCE_S
        elif pipe_kpa - TIMED_KPA > charged_kpa - SERVICE_REDUCTION_KPA:
            self._from_kpa = pipe_kpa
            self._until_s = now_s + PATIENCE_S + self._rules.pipe_fall_per_wagon_s * self._hoses
        if now_s < self._until_s:
            return None
        # A pipe that will not fall is faulty. One that will not rise is held down by the driver's own handle.
        return Proof.FAILED if self.applying or self._finding is Proof.FAILED else Proof.UNCLEAR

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
