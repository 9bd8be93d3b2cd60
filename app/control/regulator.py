"""Works the throttle and both brakes, to hold a speed and to stop on a mark (VSTR 8.7.2)."""

import math

from app.control import jog
from app.control.dynamics import ENGINE_FALL_S, PERMILLE_MPS2, Dynamics
from app.control.pacing import LEAST_GRIP_MPS2, OWN_SHARE, Goal, Pacing, Task
from app.control.throttle import Throttle
from app.control.train_brake import REDUCTIONS_KPA, SHARES
from app.protocols.driving import FULL_SERVICE_KPA
from app.rolling_stock.vehicles import Locomotive

SETTLING_S = 3.0  # in which an error of speed is taken out
BAND_MPS = 0.05  # within which the notch is left alone
MOST_GAIN_MPS2 = 0.25
BITE_S = 0.3
STARTING_RESISTANCE, HILL = 4.0, 2.0  # N/kN and ‰
COAXING_MPS3 = 0.004  # more pull for each second that it does not move off
HILL_START_MPS = 0.4
RELEASE_BELOW_MPS, TOO_SHORT_M = 0.2, 8.0


class Regulator:
    def __init__(self, locomotive: Locomotive, dynamics: Dynamics) -> None:
        self.dynamics, self.throttle = dynamics, Throttle(locomotive)
        self.independent, self.reduction_kpa = 1.0, 0
        self.speed_mps = 0.0  # that it aims for
        self._released_s = math.inf  # since when it has stood with the brakes off
        self._on_the_mark = self._stopping_by_train = self._hill_start = False

    def halt(self, hold_train: bool = False) -> None:
        """Stops as soon as the service brake can, and parks (VSTR 7.4.6.1c)."""
        dynamics = self.dynamics
        self.throttle.close()
        self.independent, self.speed_mps, self._released_s = 1.0, 0.0, math.inf
        self._on_the_mark = self._stopping_by_train = self._hill_start = False
        rolling_mps2 = abs(dynamics.gradient) * PERMILLE_MPS2 - 0.7 * dynamics.own_brake
        if hold_train or (dynamics.speed_mps and dynamics.wagon_brakes):
            self.reduction_kpa = FULL_SERVICE_KPA
        elif rolling_mps2 > 0 and dynamics.wagon_brakes:
            enough = (
                kpa for kpa in REDUCTIONS_KPA if SHARES[kpa] * dynamics.wagon_brakes > 1.5 * rolling_mps2
            )
            self.reduction_kpa = max(self.reduction_kpa, next(enough, FULL_SERVICE_KPA))
        else:
            self.reduction_kpa = 0  # so that the next move need not wait for the release

    def least_move_m(self, task: Task) -> float:
        """On a fall that only the train brake holds, a consist once released runs this far."""
        pacing = Pacing(self.dynamics, task.worst_gradient)
        if pacing.own_suffices:
            return 0.0
        dead_s = self.dynamics.train_brake.dead_s(pacing.reduction_kpa)
        return max(-self.dynamics.holding(self.dynamics.gradient) - self.dynamics.own_brake, 0.0) * dead_s**2

    def drive(self, now_s: float, task: Task) -> None:
        dynamics, pacing = self.dynamics, Pacing(self.dynamics, task.worst_gradient)
        speed_mps = dynamics.speed_mps
        self._hill_start &= not (speed_mps and dynamics.is_released)
        ahead_m = speed_mps * SETTLING_S
        goals = [Goal(goal.distance_m - ahead_m, goal.speed_mps) for goal in task.goals]
        goals.append(Goal(task.sight_m - ahead_m, 0.0))
        ordered_mps = min(task.ordered_mps, HILL_START_MPS if self._hill_start else math.inf)
        ceiling_mps = min(task.ceiling_mps, *map(pacing.speed_mps, goals))
        limit_mps = min(ordered_mps, ceiling_mps)
        stop = Goal(task.stop_m - speed_mps * 2 * BITE_S, 0.0)
        gentle_mps, firm_mps = pacing.gentle_mps(stop), pacing.firm_mps(Goal(task.stop_m - ahead_m, 0.0))
        self.speed_mps = min(limit_mps, max(gentle_mps, firm_mps))
        if not speed_mps:
            return self._start(now_s, task)
        self._released_s = math.inf
        if pacing.has_train_brake:
            # The limit of sight is no place, so there is no need to come down to its gentle speed.
            easy_mps = min(limit_mps, gentle_mps, *map(pacing.gentle_mps, goals[:-1]))
            self._work_train_brake(task, pacing, easy_mps, min(ceiling_mps, max(gentle_mps, firm_mps)))
        if self._stopping_by_train:
            return self._trim(task)
        on_own_brake = pacing.own_suffices and gentle_mps >= firm_mps
        following = on_own_brake and gentle_mps <= limit_mps
        slope_mps2 = -pacing.gentle_mps2 * min(speed_mps / max(gentle_mps, 0.01), 1.0) if following else 0.0
        needed_mps2 = self._needed_mps2(task, pacing) if on_own_brake else None
        return self._hold_speed(now_s, task, slope_mps2, needed_mps2)

    def _start(self, now_s: float, task: Task) -> None:
        """On a rise, the brake holds until the engine does."""
        dynamics = self.dynamics
        self.reduction_kpa, self._on_the_mark, self._stopping_by_train = 0, False, False
        gravity_mps2 = dynamics.gradient * PERMILLE_MPS2
        self._hill_start = dynamics.gradient > HILL
        wagons_mps2 = dynamics.wagon_brakes * dynamics.train_brake.share
        if self._hill_start:
            ready = wagons_mps2 < 2 * gravity_mps2
        else:
            ready = dynamics.train_brake.is_released if task.light_brake else dynamics.is_released
        self._released_s = min(self._released_s, now_s) if ready else math.inf
        pull_mps2 = gravity_mps2 + STARTING_RESISTANCE * PERMILLE_MPS2 + task.light_brake * dynamics.own_brake
        pull_mps2 += COAXING_MPS3 * max(now_s - self._released_s, 0.0)
        held = self._hill_start and dynamics.pulling < gravity_mps2
        self.independent = (
            1.0 if held else max(task.light_brake, min(-pull_mps2 / dynamics.own_brake - 0.1, 1.0))
        )
        self.throttle.work(now_s, dynamics, pull_mps2 if ready else 0.0, lean=1)

    def _needed_mps2(self, task: Task, pacing: Pacing) -> float | None:
        """The steady slowing that ends on the mark, once it is time to brake for it."""
        dynamics, speed_mps = self.dynamics, self.dynamics.speed_mps
        needed = speed_mps**2 / (2 * max(task.stop_m - speed_mps * BITE_S, 1e-4))
        coasting = dynamics.holding(dynamics.gradient) + task.light_brake * dynamics.own_brake
        share = 0.4 if self._on_the_mark else 0.8
        due = share * pacing.gentle_mps2 + (0.0 if self._on_the_mark else 0.2 * max(coasting, 0.0))
        self._on_the_mark = needed >= max(coasting, due)
        return needed if self._on_the_mark else None

    def _hold_speed(self, now_s: float, task: Task, slope_mps2: float, needed_mps2: float | None) -> None:
        dynamics, throttle = self.dynamics, self.throttle
        holding_mps2 = dynamics.holding(dynamics.gradient)
        # What the engine has already been told will still change the speed.
        error_mps = self.speed_mps - dynamics.speed_mps - (dynamics.gaining - slope_mps2) * ENGINE_FALL_S
        band_mps = min(BAND_MPS, 0.15 * self.speed_mps)
        lean = (error_mps > band_mps) - (error_mps < -band_mps)
        wanted_mps2 = slope_mps2 + min((error_mps - lean * band_mps) / SETTLING_S * abs(lean), MOST_GAIN_MPS2)
        if needed_mps2 is not None:
            over_a_limit = lean < 0 and not slope_mps2
            wanted_mps2 = min(wanted_mps2, -needed_mps2) if over_a_limit else -needed_mps2
            wanted_mps2 = jog.sharpened(wanted_mps2, dynamics.gaining) if task.jog else wanted_mps2
        braking_mps2 = -wanted_mps2 - holding_mps2 - dynamics.wagon_brakes * dynamics.train_brake.share
        may_pull = dynamics.is_released or self._hill_start or (task.light_brake and not self.reduction_kpa)
        if may_pull and needed_mps2 is None and not self.reduction_kpa:
            pull_mps2 = wanted_mps2 + holding_mps2 + task.light_brake * dynamics.own_brake
            throttle.work(now_s, dynamics, pull_mps2, lean)
        else:
            throttle.close()
        share = 0.0 if throttle.notch else braking_mps2 / dynamics.own_brake
        self.independent = min(max(share, task.light_brake), 1.0)

    def _work_train_brake(self, task: Task, pacing: Pacing, easy_mps: float, urgent_mps: float) -> None:
        """It is released for `easy_mps`, and only a speed over `urgent_mps` deepens it."""
        dynamics, brake = self.dynamics, self.dynamics.train_brake
        holding_mps2 = dynamics.holding(dynamics.gradient)
        alone_mps2 = holding_mps2 + dynamics.own_brake  # the most that it slows without the wagons
        reduction_kpa = self.reduction_kpa or pacing.reduction_kpa
        reaction_s = brake.dead_s(reduction_kpa) + SETTLING_S
        # On a fall it goes on gaining until the wagons' brakes bite.
        bitten_mps = dynamics.speed_mps + max(-alone_mps2, 0.0) * reaction_s
        # And after a release they go on slowing it.
        other_mps2 = max(holding_mps2, min(alone_mps2, 0.0)) + dynamics.own_brake * brake.share / 2
        lost_mps = dynamics.wagon_brakes * brake.tail_s + other_mps2 * brake.release_s
        over_mps = bitten_mps - max(lost_mps, 0.0) * (not brake.is_released)
        self._review_stop(task, reduction_kpa, alone_mps2 if pacing.own_suffices else 0.0)
        if self._stopping_by_train:
            too_weak = self._stopping_m(reduction_kpa, 1.0) > task.stop_m + 0.2
        elif self.reduction_kpa and over_mps > easy_mps - RELEASE_BELOW_MPS * (alone_mps2 < 0):
            slowing_mps2 = alone_mps2 + SHARES[reduction_kpa] * dynamics.wagon_brakes
            too_weak = slowing_mps2 < LEAST_GRIP_MPS2 or bitten_mps - urgent_mps > slowing_mps2 * reaction_s
        elif (
            not self.reduction_kpa
            and over_mps - self.speed_mps > max(alone_mps2, 0.0) * SETTLING_S + BAND_MPS
        ):
            too_weak = False
        else:
            self.reduction_kpa = 0
            return
        deeper = too_weak and brake.coming_share >= SHARES[reduction_kpa] and reduction_kpa < FULL_SERVICE_KPA
        self.reduction_kpa = REDUCTIONS_KPA[REDUCTIONS_KPA.index(reduction_kpa) + deeper]

    def _review_stop(self, task: Task, reduction_kpa: int, alone_mps2: float) -> None:
        """Whether the train brake must make the stop itself, and whether it is time."""
        if self._stopping_by_train:
            self._stopping_by_train = self._stopping_m(reduction_kpa, 0.0) >= task.stop_m - TOO_SHORT_M
        elif self.dynamics.speed_mps**2 > 2 * task.stop_m * alone_mps2:
            self._stopping_by_train = self._stopping_m(reduction_kpa, 0.6 * OWN_SHARE) >= task.stop_m

    def _trim(self, task: Task) -> None:
        """The train brake does the stopping, and the locomotive's own brake finds the mark."""
        self.throttle.close()
        longest_m, shortest_m = (self._stopping_m(self.reduction_kpa, share) for share in (0.0, 1.0))
        between = shortest_m < task.stop_m < longest_m < math.inf
        self.independent = (
            (longest_m - task.stop_m) / (longest_m - shortest_m)
            if between
            else float(task.stop_m < longest_m)
        )

    def _stopping_m(self, reduction_kpa: int, own_share: float) -> float:
        dynamics = self.dynamics
        other_mps2 = dynamics.holding(dynamics.gradient) + own_share * dynamics.own_brake
        speed_mps = dynamics.speed_mps + dynamics.pulling * ENGINE_FALL_S
        return dynamics.train_brake.stopping_m(speed_mps, reduction_kpa, dynamics.wagon_brakes, other_mps2)
