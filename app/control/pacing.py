"""How fast a consist should go, to meet what lies ahead with braking in hand.

The locomotive's own brake is graduated, so every approach ends on it if it can. The train brake is slow and
releases all at once, so it only takes off speed further out, or stops a consist that the other cannot hold.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from app.control.dynamics import Dynamics
from app.control.train_brake import REDUCTIONS_KPA, SHARES

OWN_SHARE, TRAIN_SHARE = 0.5, 0.75  # of each brake that is planned on
GENTLE_MPS2, LEAST_GRIP_MPS2, LEAST_FIRM_MPS2 = 0.12, 0.008, 0.03
RELEASED_BY_M, APPROACH_M, APPROACH_MPS = 30.0, 12.0, 0.7
CRAWL_MPS2 = 0.002


class Goal(NamedTuple):
    distance_m: float
    speed_mps: float


class Task(NamedTuple):
    """One cycle's, in the direction of the move."""

    ordered_mps: float
    ceiling_mps: float  # supervision's, which brooks no delay
    goals: Sequence[Goal]  # lower limits ahead
    stop_m: float
    worst_gradient: float  # under the whole consist, from here on
    sight_m: float = math.inf  # it must be able to stop within this, should it be told to
    light_brake: float = 0.0  # the share of the locomotive's brake that a short jog keeps on
    jog: bool = False


class Pacing:
    def __init__(self, dynamics: Dynamics, worst_gradient: float) -> None:
        holding, own = dynamics.holding(worst_gradient), dynamics.own_brake
        self.has_train_brake = bool(dynamics.wagon_brakes)
        self.own_suffices = holding + own > LEAST_GRIP_MPS2 or not self.has_train_brake
        planned = max(holding + OWN_SHARE * own, 0.35 * (holding + own), CRAWL_MPS2)
        self.gentle_mps2 = min(planned, max(GENTLE_MPS2, holding + 0.2 * own))
        self.reduction_kpa, self._firm_mps2 = 0, 0.0
        for kpa in REDUCTIONS_KPA if self.has_train_brake else ():
            self.reduction_kpa = kpa
            self._firm_mps2 = holding + OWN_SHARE * own + TRAIN_SHARE * SHARES[kpa] * dynamics.wagon_brakes
            if self._firm_mps2 >= LEAST_FIRM_MPS2:
                break
        self._dead_s = dynamics.train_brake.dead_s(self.reduction_kpa)

    def gentle_mps(self, goal: Goal) -> float:
        """From which the train brake is not needed until the very end, if at all."""
        if not self.own_suffices:
            return goal.speed_mps or APPROACH_MPS
        return math.sqrt(goal.speed_mps**2 + 2 * self.gentle_mps2 * max(goal.distance_m, 0.0))

    def firm_mps(self, goal: Goal) -> float:
        """From which the train brake brings it down to the gentle speed in time. Zero if that gains nothing."""
        before_m = RELEASED_BY_M if self.own_suffices else APPROACH_M
        room_m, slowing_mps2 = goal.distance_m - before_m, self._firm_mps2
        if room_m <= 0 or slowing_mps2 <= 0 or (self.own_suffices and self.gentle_mps2 >= 0.6 * GENTLE_MPS2):
            return 0.0
        lost_mps, then_mps = slowing_mps2 * self._dead_s, self.gentle_mps(Goal(before_m, goal.speed_mps))
        return math.sqrt(lost_mps**2 + then_mps**2 + 2 * slowing_mps2 * room_m) - lost_mps

    def speed_mps(self, goal: Goal) -> float:
        return max(self.gentle_mps(goal), self.firm_mps(goal))
