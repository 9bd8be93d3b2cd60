"""What the yard does while a trial runs: other engines move, and a signal may close in the consist's face."""

from random import Random

from app.simulation.campaigns.other_moves import OtherMoves
from app.simulation.campaigns.trials import RUN_UP_M, SPEED_TARGETS, Trial
from app.simulation.world.routes import signals_by_leg
from app.simulation.world.train import INERTIA, Train
from app.simulation.world.world import World

BEYOND_LIMIT_M = 80.0
LAST_STRETCH_M = (15.0, 70.0)
LEAVING_AHEAD = 0.4  # of the trials at a closed signal
# The engine ahead is gone while the signal is still far off: after these seconds, and one more for so many metres.
SOONEST_S, RUN_UP_M_PER_S = 5.0, 30.0
CLOSES_AFTER_S = 1.5


class TrialYard:
    def __init__(self, trial: Trial, world: World, others: OtherMoves, random: Random) -> None:
        """The trial's own routes have been set."""
        self._trial, self._world, self._others, self._random = trial, world, others, random
        self._sense = 1 if trial.scenario.crew.handle == "forward" else -1
        self._start_m = world.train.end_m(self._sense)
        self._closing = trial.closing
        self._left_past: tuple[float, str] | None = None  # when the signal closes behind the engine ahead
        # How far the consist has to go when each other move is sent. The next is last.
        self._others_at_m = sorted((random.uniform(0, trial.run_up_m), random.uniform(*LAST_STRETCH_M)))
        self.other_moves = 0
        if trial.kind == "signal" and random.random() < LEAVING_AHEAD:
            self._let_an_engine_leave()

    @property
    def run_m(self) -> float:
        """Of the leading end."""
        return (self._world.train.end_m(self._sense) - self._start_m) * self._sense

    def step(self) -> bool:
        """Returns whether the trial is over."""
        world, to_go_m = self._world, self._trial.run_up_m - self.run_m
        if self._left_past:
            self._close_behind_the_engine(*self._left_past)
        elif self._others_at_m and to_go_m <= self._others_at_m[-1]:
            self._others_at_m.pop()
            self.other_moves += self._others.send_near(world, self._sense, self._random)
        if self._closing and world.train.speed_mps and to_go_m <= last_moment_m(world.train):
            world.interlocking.cancel(world.now_s, self._closing)
            self._closing = None
        past_the_limit = self._trial.kind in SPEED_TARGETS and to_go_m < -BEYOND_LIMIT_M
        return past_the_limit or bool(world.judge.overruns)

    def _let_an_engine_leave(self) -> None:
        signal = signals_by_leg(self._world.station)[self._trial.way[-1]]
        passes_s = SOONEST_S + self._random.uniform(0, self._trial.run_up_m - RUN_UP_M[0]) / RUN_UP_M_PER_S
        if self._others.leave_ahead(self._world, signal, passes_s, self._random):
            self._left_past = passes_s + CLOSES_AFTER_S, signal.name
            self.other_moves += 1

    def _close_behind_the_engine(self, at_s: float, signal: str) -> None:
        """Our own wheels in the approach section would hold it white."""
        if self._world.now_s >= at_s:
            self._world.interlocking.close(signal)
            self._left_past = None


def last_moment_m(train: Train) -> float:
    """About the shortest warning on which this train can truly be stopped: any later, and no system could."""
    speed_mps, sense = abs(train.speed_mps), 1 if train.speed_mps > 0 else -1
    delay_s = 1.0 + 2.5 + 0.06 * train.hoses  # the links, then the brake
    inertia_t = train.mass_t * INERTIA
    speed_mps += abs(train.effort_kn) / inertia_t
    retarding_kn = train.brake.emergency_kn * train.friction() + train.drag_kn() - train.gravity_kn() * sense
    return 1.15 * (speed_mps * delay_s + speed_mps**2 * inertia_t / (2 * max(retarding_kn, 1.0))) + 5
