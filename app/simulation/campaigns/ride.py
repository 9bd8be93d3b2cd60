"""What the campaigns of automatic driving share: a doubtful world, and a watch on how the ride truly went."""

import statistics
from collections import deque
from collections.abc import Callable, Sequence
from random import Random
from typing import Any, NamedTuple

from msgspec.structs import replace

from app.control.picture import ControlState
from app.simulation.campaigns.trials import draw_truth
from app.simulation.simulation import Simulation
from app.simulation.world import STEP_S
from app.simulation.world.truth import Truth
from app.supervision.ladder import Level
from app.supervision.notices import Notice

READY_S = 5.0
LONGEST_WAIT_S = 1500.0
JERK_STEPS = 5
MOVING_OFF_MPS = 2 / 3.6  # a hill start and a jog stay below it
BRAKE_ON = 0.05


def doubtful_truth(random: Random) -> Truth:
    """The brake blocks press no harder for a load that is heavier than entered."""
    truth, mass = draw_truth(random), random.choice((0.8, 1.2, random.uniform(0.8, 1.2)))
    return replace(
        truth,
        mass=mass,
        braking=truth.braking / mass,
        power=random.uniform(0.9, 1.1),
        engine_time=random.uniform(0.8, 1.3),
    )


class Ride(NamedTuple):
    overrun: bool
    overspeed: bool
    interventions: int
    given_up: str | None  # why a move was not finished
    moving_s: float
    notch_changes: int
    peak_jerk_mps3: float
    against_the_brake_s: float


class RideWatch:
    def __init__(self, simulation: Simulation) -> None:
        self.simulation, self.world = simulation, simulation.world
        self._speeds: deque[float] = deque(maxlen=2 * JERK_STEPS + 1)
        self._interventions = self._changes = self._notch = 0
        self._moving_s = self._jerk_mps3 = self._against_s = 0.0
        self.given_up: str | None = None
        self.each_step: Callable[[], None] = lambda: None
        self.outputs = simulation.step()
        while self.world.now_s < READY_S or Notice.BRAKE_TRIAL_RUNNING in self.outputs.verdict.notices:
            self.outputs = simulation.step()

    @property
    def ride(self) -> Ride:
        judge = self.world.judge
        return Ride(
            bool(judge.overruns),
            bool(judge.overspeeds),
            self._interventions,
            self.given_up,
            self._moving_s,
            self._changes,
            self._jerk_mps3,
            self._against_s,
        )

    def until(self, done: Callable[[], object]) -> bool:
        """False if it never came to that."""
        ends_s, parked_s = self.world.now_s + LONGEST_WAIT_S, self.world.now_s
        while not (self.given_up or done()):
            self._step()
            now_s, notices = self.world.now_s, self.outputs.verdict.notices
            parked_s = parked_s if self._is_parked() else now_s
            if Notice.STALLED in notices:
                self.given_up = "stalled"
            elif now_s - parked_s > READY_S or now_s > ends_s:
                self.given_up = "cannot_stop" if Notice.CANNOT_STOP in notices else "unfinished"
        return not self.given_up

    def to_rest(self) -> bool:
        """Lets the order arrive, and the move run to its end."""
        heard_s = self.world.now_s + 1.5
        if (
            self.until(lambda: self.world.now_s > heard_s and self._is_parked())
            and Notice.CANNOT_STOP in self.outputs.verdict.notices
        ):
            self.given_up = "cannot_stop"
        return not self.given_up

    def _is_parked(self) -> bool:
        driving = self.outputs.driving
        return not self.world.train.speed_mps and (
            not driving or driving.state in (ControlState.PARKED, ControlState.HELD)
        )

    def _step(self) -> None:
        level, self.outputs = self.outputs.verdict.level, self.simulation.step()
        train, notch, speeds = self.world.train, self.world.levers.notch, self._speeds
        self._interventions += self.outputs.verdict.level >= Level.TRACTION_CUT > level
        self._changes, self._notch = self._changes + (notch != self._notch), notch
        if train.speed_mps:
            self._moving_s += STEP_S
            speeds.append(train.speed_mps)
            if len(speeds) == speeds.maxlen:
                bend_mps = speeds[0] - 2 * speeds[JERK_STEPS] + speeds[-1]
                self._jerk_mps3 = max(self._jerk_mps3, abs(bend_mps) / (JERK_STEPS * STEP_S) ** 2)
            if notch and abs(train.speed_mps) > MOVING_OFF_MPS and train.brake.most_fill > BRAKE_ON:
                self._against_s += STEP_S
        else:
            speeds.clear()
        self.each_step()


def ride_summary(rides: Sequence[Ride]) -> dict[str, Any]:
    reasons = sorted({ride.given_up for ride in rides if ride.given_up})
    moving_s = sum(ride.moving_s for ride in rides)
    return {
        "runs": len(rides),
        "overruns": sum(ride.overrun for ride in rides),
        "overspeeds": sum(ride.overspeed for ride in rides),
        "interventions": sum(ride.interventions for ride in rides),
        "runs_given_up": {reason: sum(ride.given_up == reason for ride in rides) for reason in reasons},
        "notch_changes_a_minute": round(
            60 * sum(ride.notch_changes for ride in rides) / (moving_s or 1.0), 1
        ),
        "peak_jerk_mps3": round(max(ride.peak_jerk_mps3 for ride in rides), 2),
        "median_peak_jerk_mps3": round(statistics.median(ride.peak_jerk_mps3 for ride in rides), 2),
        "power_against_the_brake_s": round(sum(ride.against_the_brake_s for ride in rides), 1),
        "failed_runs": [
            n for n, ride in enumerate(rides) if ride.overrun or ride.overspeed or ride.interventions
        ][:20],
    }


def worst(errors_m: Sequence[float]) -> float | None:
    return round(max(map(abs, errors_m)), 2) if errors_m else None
