"""What the wagons' cylinders and reservoirs must hold, reckoned from the pipe's gauge in the cab.

Nothing measures them, and valves differ, so a cylinder is known only between two bounds. A fill is a share of
the emergency force from a 600 kPa pipe.
"""

import math
from functools import cache

from app.rolling_stock.braking import RELEASED_CYLINDER_KPA, SERVICE_COEFFICIENT

HIGH_PIPE_KPA, LOW_PIPE_KPA = 600, 500
VENTED_KPA = 250  # only an emergency application takes the pipe below this
TURN_KPA = 8  # a change of the gauge that is no flicker
STEADY_S = 10.0
FIRST_BITE_KPA, KPA_PER_FILL, VALVE_SPREAD = 30.0, 120.0, 0.04  # βc of TB/T 1407, as a straight band
AIR_PER_FILL_KPA, MOST_SPENT_KPA = 165.0, 250.0
SERVICE_STEP_KPA, LEAST_SERVICE_AIR = 16.0, 0.5  # each step that is missing costs a tenth of the force
EMERGENCY_STEP_KPA = 30.0
RATE_S = 0.5


class Air:
    def __init__(self) -> None:
        self.charged_kpa = LOW_PIPE_KPA  # until the gauge has shown more
        self.applied = False
        self.least = self.most = 0.0
        self._spent_kpa = 0.0  # what the reservoirs lack
        self._turn_kpa: int | None = None  # the lowest of this application, or the highest since its release
        self._last_kpa = 0
        self._falling_kpa_s = self._since_s = self._fill_before = self._steady_s = 0.0
        self.connect(0)

    def connect(self, hoses: int) -> None:
        """The quick and slow times lie either side of TB/T 1407's idle times."""
        self._lag_s = 0.5 + 0.1 * hoses
        self._delay_s = 1.5 + 0.07 * hoses
        self._quick_s, self._slow_s = 6.0 + 0.33 * hoses, 10.5 + 0.6 * hoses
        self._release_s, self._recharge_s = 22.0 + 0.5 * hoses, 10.0 + 0.7 * hoses

    @property
    def service_share(self) -> float:
        return _service_share(self._spent_kpa // SERVICE_STEP_KPA)

    @property
    def emergency_share(self) -> float:
        steps = math.ceil((self._spent_kpa - SERVICE_STEP_KPA) / EMERGENCY_STEP_KPA)
        return _emergency_share(self.charged_kpa, steps)

    def follow(self, elapsed_s: float, pipe_kpa: int, cylinder_kpa: int) -> None:
        if pipe_kpa == self.charged_kpa == self._turn_kpa and not (self.most or self._spent_kpa):
            return
        if self._turn_kpa is None:
            self._turn_kpa, self._last_kpa = self.charged_kpa, pipe_kpa
        self._read_setting(elapsed_s, pipe_kpa, cylinder_kpa)
        change_kpa, self._last_kpa = self._last_kpa - pipe_kpa, pipe_kpa
        self._falling_kpa_s += (change_kpa - self._falling_kpa_s * elapsed_s) / (elapsed_s + RATE_S)
        self._since_s += elapsed_s
        self._turn_kpa = (min if self.applied else max)(self._turn_kpa, min(pipe_kpa, self.charged_kpa))
        if self.applied and pipe_kpa > self._turn_kpa + TURN_KPA:
            self._release(self.charged_kpa - self._turn_kpa)
            self._turn_kpa = pipe_kpa
        elif not self.applied and pipe_kpa < self._turn_kpa - TURN_KPA:
            self.applied, self._since_s, self._fill_before, self._turn_kpa = True, 0.0, self.most, pipe_kpa
        if self.applied:
            self._fill(elapsed_s, self._turn_kpa)
        else:
            self._recharge(elapsed_s)

    def _read_setting(self, elapsed_s: float, pipe_kpa: int, cylinder_kpa: int) -> None:
        """A pipe that stays at 500 kPa and brakes nothing is set to that."""
        if pipe_kpa > LOW_PIPE_KPA + 2 * TURN_KPA and self.charged_kpa == LOW_PIPE_KPA:
            self.charged_kpa = HIGH_PIPE_KPA
            if pipe_kpa < HIGH_PIPE_KPA - TURN_KPA or self._last_kpa != pipe_kpa:  # so the brake has been on
                self.most, self._fill_before = SERVICE_COEFFICIENT, 0.0
                self._release(HIGH_PIPE_KPA - LOW_PIPE_KPA)
            self._turn_kpa = pipe_kpa
        idle = abs(pipe_kpa - LOW_PIPE_KPA) <= TURN_KPA and cylinder_kpa <= RELEASED_CYLINDER_KPA
        self._steady_s = self._steady_s + elapsed_s if idle and self.applied else 0.0
        if self._steady_s >= STEADY_S:
            self.charged_kpa = LOW_PIPE_KPA
            self._release(0.0)

    def _fill(self, elapsed_s: float, lowest_kpa: int) -> None:
        reduction_kpa = self.charged_kpa - lowest_kpa
        # The valves answer the driver's handle, which the gauge of a long pipe is still catching up with.
        called_kpa = reduction_kpa + self._lag_s * max(self._falling_kpa_s, 0.0)
        straight = _fill_at(called_kpa)
        called = min(straight + VALVE_SPREAD, max(straight, SERVICE_COEFFICIENT), 1.0)
        if lowest_kpa < VENTED_KPA:
            reached, sure = 1.0, (self.charged_kpa - self._spent_kpa) / HIGH_PIPE_KPA
        else:
            reached = self._fill_before + (self._since_s + RATE_S) / self._quick_s
            sure = min(_fill_at(reduction_kpa - self._spent_kpa), SERVICE_COEFFICIENT)
        self.most = max(min(called, reached), self._fill_before)
        if self._since_s > self._delay_s:
            self.least = min(self.least + elapsed_s / self._slow_s, sure)

    def _release(self, reduction_kpa: float) -> None:
        """A reservoir gives air only until it is as low as the pipe."""
        filled = self.most if not self._fill_before else min(self.most, self._since_s / self._quick_s)
        drawn_kpa = min(self._spent_kpa + AIR_PER_FILL_KPA * filled, reduction_kpa)
        self._spent_kpa = min(max(self._spent_kpa, drawn_kpa), MOST_SPENT_KPA)
        self.applied, self._since_s, self.least = False, 0.0, 0.0

    def _recharge(self, elapsed_s: float) -> None:
        if self._since_s > 2 * self._delay_s:
            self.most = max(self.most - elapsed_s / self._release_s, 0.0)
        self._spent_kpa *= math.exp(-elapsed_s / self._recharge_s) if self._spent_kpa > 1 else 0.0


@cache
def _service_share(steps: float) -> float:
    return max(round(1 - steps / 10, 1), LEAST_SERVICE_AIR)


@cache
def _emergency_share(charged_kpa: int, steps: int) -> float:
    return round((charged_kpa - steps * EMERGENCY_STEP_KPA) / HIGH_PIPE_KPA, 2)


def _fill_at(reduction_kpa: float) -> float:
    return max(reduction_kpa - FIRST_BITE_KPA, 0.0) / KPA_PER_FILL
