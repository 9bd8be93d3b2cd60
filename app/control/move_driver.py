"""Carries one move out from rest to rest: reverser, horn, start, run, stop, and the jog."""

import math
from enum import Enum, auto

from app.control import jog
from app.control.dynamics import Dynamics
from app.control.move import Move
from app.control.picture import ControlState, Picture
from app.control.regulator import Regulator
from app.control.road_ahead import RoadAhead
from app.protocols.driving import FULL_SERVICE_KPA, Drive
from app.rolling_stock.consist import Consist, End
from app.rolling_stock.vehicles import Locomotive, Wagon
from app.supervision.ladder import Level
from app.supervision.notices import Notice

HORN_S, STILL_S, STALLED_S = 1.5, 0.5, 75.0
CROSSING_HORN_S = 3.0
FIRST_STAGE_S, FIRST_STAGE, FIRST_STAGE_KPA = 2.5, 0.3, 60
SMOOTH_ABOVE_MPS = 1.0  # at a creep the shunter is calling the last metre, and nothing jolts
THERE_M, WORTH_STARTING_M = 0.45, 1.0


class Outcome(Enum):
    UNDER_WAY = auto()
    ARRIVED = auto()
    MISSED = auto()  # the jog's tries are spent
    STALLED = auto()


class MoveDriver:
    def __init__(self, locomotive: Locomotive, wagon: Wagon, road: RoadAhead, handle: End) -> None:
        self._locomotive, self._wagon, self._road = locomotive, wagon, road
        self._regulator = Regulator(locomotive, Dynamics(locomotive, wagon, Consist()))
        self._now_s = self._moved_s = -math.inf
        self._begun_s: float | None = None
        self._has_moved = self._trying_brakes = self._near_a_crossing = False
        self._jog_m: float | None = None
        self._horn_until_s = -math.inf
        self._halted = -math.inf, 0.0, 0  # when the last move was ended, and how the brakes then stood
        self.handle = handle
        self.tries = 0
        self.state = ControlState.PARKED

    @property
    def mass_t(self) -> float:
        return self._regulator.dynamics.mass_t

    @property
    def target_mps(self) -> float:
        return self._regulator.speed_mps

    @property
    def is_still(self) -> bool:
        return self._now_s - self._moved_s >= STILL_S

    @property
    def is_under_way(self) -> bool:
        return self._begun_s is not None

    @property
    def may_jog(self) -> bool:
        return self.is_still and not self.is_under_way and self.tries < jog.TRIES

    @property
    def drive(self) -> Drive:
        regulator = self._regulator
        return Drive(
            handle=int(self.handle),
            notch=regulator.throttle.notch,
            independent_percent=round(100 * regulator.independent),
            reduction_kpa=regulator.reduction_kpa,
            horn=self._now_s < self._horn_until_s,
            sand=regulator.throttle.sands(self._now_s),
        )

    def sound_horn(self, until_s: float) -> None:
        self._horn_until_s = until_s

    def feel(self, now_s: float, picture: Picture) -> None:
        """Each cycle, before anything is decided."""
        regulator, motion, status = self._regulator, picture.estimate.motion, picture.status
        elapsed_s, self._now_s = min(now_s - self._now_s, 1.0), now_s
        if motion is None or motion.speed_mps:
            self._moved_s, self._has_moved = now_s, True
        if (consist := picture.consist) and consist != regulator.dynamics.consist:
            self._remarshal(consist, humping=bool(picture.hump and picture.hump.across))
        was_near, self._near_a_crossing = self._near_a_crossing, Notice.SOUND_HORN in picture.verdict.notices
        if self._near_a_crossing and not was_near:
            self.sound_horn(now_s + CROSSING_HORN_S)
        self._trying_brakes = Notice.BRAKE_TRIAL_RUNNING in picture.verdict.notices
        reduction_kpa = FULL_SERVICE_KPA if self._trying_brakes else regulator.reduction_kpa
        regulator.dynamics.train_brake.follow(now_s, elapsed_s, reduction_kpa)
        if motion and status and elapsed_s > 0:
            notch = regulator.throttle.notch if picture.verdict.level < Level.TRACTION_CUT else 0
            regulator.dynamics.follow(elapsed_s, motion, status, notch, self._road.gradient)
            if motion.slipping:
                regulator.throttle.slip(now_s)

    def halt(self, hold_train: bool = False, smoothly: bool = False) -> None:
        """A smooth stop gathers the couplers with a light application before the full one (VSTR 7.4.5.2a)."""
        regulator = self._regulator
        if self.is_under_way:
            self._halted = self._now_s, regulator.independent, regulator.reduction_kpa
        regulator.halt(hold_train)
        halted_s, independent, reduction_kpa = self._halted
        risen = (self._now_s - halted_s) / FIRST_STAGE_S
        if smoothly and not hold_train and risen < 1 and regulator.dynamics.speed_mps > SMOOTH_ABOVE_MPS:
            regulator.independent = max(independent, FIRST_STAGE + (1 - FIRST_STAGE) * risen)
            regulator.reduction_kpa = min(regulator.reduction_kpa, max(reduction_kpa, FIRST_STAGE_KPA))
        self._begun_s = self._jog_m = None
        self.state = ControlState.PARKED if self.is_still else ControlState.STOPPING

    def turn(self, leading: End) -> None:
        """The reverser moves only at rest."""
        self.halt()
        if self.is_still and leading is not self.handle:
            self.handle = leading
            self._regulator.dynamics.turn_round()
        if self.is_still:
            self.state = ControlState.STARTING

    def carry_out(self, picture: Picture, move: Move, stop_m: float) -> Outcome:
        regulator, now_s = self._regulator, self._now_s
        resting = not regulator.dynamics.speed_mps
        if self._trying_brakes:
            self.halt()
            self.state = ControlState.STARTING
            return Outcome.UNDER_WAY
        if resting and not picture.verdict.ladder.permitted:
            self.halt()
            return Outcome.ARRIVED  # supervision lets it go no further, and says why
        if self._begun_s is None and resting and not self._begin(move, stop_m):
            return self._end(move, stop_m)
        self._begun_s = now_s if self._begun_s is None else self._begun_s
        task = self._road.task(picture, move, stop_m, regulator.dynamics.speed_mps, self._jog_m)
        there_m = max(
            jog.CLOSE_ENOUGH_M if self._jog_m is not None else THERE_M, regulator.least_move_m(task)
        )
        if resting and (stop_m < there_m or (self._has_moved and move.exact and stop_m < jog.FURTHEST_M)):
            return self._end(move, stop_m)
        if resting and now_s - max(self._begun_s, self._moved_s) > STALLED_S:
            self.halt()
            return Outcome.STALLED
        if resting and now_s - self._begun_s < HORN_S:
            regulator.halt()
        else:
            regulator.drive(now_s, task)
        if picture.verdict.level >= Level.TRACTION_CUT:
            regulator.throttle.close()
        self.state = self._state_under_way(resting)
        return Outcome.UNDER_WAY

    def _begin(self, move: Move, stop_m: float) -> bool:
        """Nothing starts unannounced (VSTR 7.4.6.1d)."""
        jogging = move.exact and stop_m < jog.FURTHEST_M
        if not self.is_still or stop_m < (jog.CLOSE_ENOUGH_M if jogging else WORTH_STARTING_M):
            return False
        if jogging and self.tries == jog.TRIES:
            return False
        self.tries += jogging
        self._jog_m, self._has_moved = stop_m if jogging else None, False
        self.sound_horn(self._now_s + HORN_S)
        self._road.forget()
        return True

    def _end(self, move: Move, stop_m: float) -> Outcome:
        self._regulator.halt()
        self._begun_s = self._jog_m = None
        if not self.is_still or (move.exact and abs(stop_m) >= jog.CLOSE_ENOUGH_M and self.tries < jog.TRIES):
            return Outcome.UNDER_WAY
        self.state = ControlState.PARKED
        return Outcome.MISSED if move.exact and abs(stop_m) > jog.TOLERANCE_M else Outcome.ARRIVED

    def _state_under_way(self, resting: bool) -> ControlState:
        regulator = self._regulator
        if self._jog_m is not None:
            return ControlState.SPOTTING
        if resting:
            return ControlState.STARTING
        if regulator.throttle.notch:
            return ControlState.PULLING
        return (
            ControlState.BRAKING
            if regulator.independent or regulator.reduction_kpa
            else ControlState.COASTING
        )

    def _remarshal(self, consist: Consist, humping: bool) -> None:
        dynamics = self._regulator.dynamics
        if humping and consist.wagons < dynamics.consist.wagons:
            return dynamics.lighten(consist)
        self._regulator.dynamics = fresh = Dynamics(self._locomotive, self._wagon, consist)
        fresh.train_brake = dynamics.train_brake
        return fresh.train_brake.connect(consist)
