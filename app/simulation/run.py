"""Runs a simulation to its end and sums it up."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta

from msgspec import Struct

from app.onboard.cycle.cab_view import cab_view
from app.onboard.cycle.inputs_outputs import Inputs, Outputs
from app.onboard.record import Recorder
from app.simulation.simulation import Simulation
from app.simulation.world.judge import Offence
from app.simulation.world.world import World
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.situation import Verdict
from app.supervision.targets import Kind

READY_S = 6.0  # routes have been set and the DMI prepared
SETTLED_S = 2.5
GIVEN_UP_S = 45.0  # longer than any brake takes to release


class Outcome(Struct, frozen=True, kw_only=True):
    overruns: list[Offence]
    overspeeds: list[Offence]
    interventions: int  # traction cuts and brake applications, each counted as it begins
    ordered_stops: int  # those of them that answered a shunter's stop
    hardest: Level
    alarms: frozenset[Notice]
    refused: bool  # the consist was held because it could not have stopped
    stop_margin_m: float | None  # from the true leading end to what it stopped for
    short_of_stop_point_m: float | None
    simulated_s: float


def recording(
    simulation: Simulation, recorder: Recorder, started: datetime | None = None
) -> Callable[[float, Inputs, Outputs], None]:
    """To observe a run with. It keeps what a DMI would have shown."""
    origin = started or datetime.now(UTC)

    def record(now_s: float, inputs: Inputs, outputs: Outputs) -> None:
        view = cab_view(simulation.onboard, outputs, origin + timedelta(seconds=now_s))
        recorder.record(now_s, inputs, outputs, view)

    return record


def _patience_s(world: World, verdict: Verdict) -> float:
    """How long a consist at rest is given to move on."""
    braked = verdict.level >= Level.SERVICE and not world.control_unit.isolated
    drawn_up = verdict.stop is not None and verdict.stop.distance_m < 1 and not world.desk.notch
    return SETTLED_S if braked or drawn_up or not verdict.ladder.permitted else GIVEN_UP_S


def run(
    simulation: Simulation,
    observe: Callable[[float, Inputs, Outputs], None] | None = None,
    finished: Callable[[], bool] = lambda: False,
) -> Outcome:
    """Until the scenario's time is up, or nothing is left to happen."""
    world = simulation.world
    interventions = ordered_stops = 0
    level = hardest = Level.NONE
    alarms: set[Notice] = set()
    refused, moved_s = False, READY_S
    while True:
        outputs = simulation.step()
        if observe:
            observe(world.now_s, simulation.inputs, outputs)
        verdict = outputs.verdict
        # While the crew prepares the DMI, traction is held off as a matter of course.
        if verdict.level >= Level.TRACTION_CUT > level and (world.train.speed_mps or world.desk.notch):
            interventions += 1
            ordered_stops += Notice.LAMP_STOP in verdict.notices
        level, hardest = verdict.level, max(hardest, verdict.level)
        alarms.update(verdict.faults)
        refused |= Notice.CANNOT_STOP in verdict.notices
        moving = world.train.speed_mps or world.train.slack.gaining_mps
        if moving or simulation.events_pending or Notice.BRAKE_TRIAL_RUNNING in verdict.notices:
            moved_s, settled = max(moved_s, world.now_s), False
        else:
            settled = world.now_s - moved_s >= _patience_s(world, verdict)
        if settled or world.now_s >= simulation.scenario.duration_s or finished():
            break
    margin_m = short_m = None
    hazard = world.judge.next_hazard(verdict.leading, world.interlocking.state, world.interlocking.blades)
    stopped_for_it = verdict.governing.kind not in (Kind.LAMP, Kind.WAGONS) and bool(world.train.middle_m)
    if hazard and verdict.stop and stopped_for_it and settled and not refused and not world.judge.overruns:
        margin_m, short_m = hazard.distance_m, hazard.distance_m - verdict.stop.safety_m
    return Outcome(
        overruns=world.judge.overruns,
        overspeeds=world.judge.overspeeds,
        interventions=interventions,
        ordered_stops=ordered_stops,
        hardest=hardest,
        alarms=frozenset(alarms),
        refused=refused,
        stop_margin_m=margin_m,
        short_of_stop_point_m=short_m,
        simulated_s=world.now_s,
    )
