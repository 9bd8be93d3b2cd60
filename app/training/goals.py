"""What ends a step of a lesson."""

from typing import Annotated, NamedTuple, TypeAlias

from msgspec import Meta

from app.onboard.cycle.inputs_outputs import Outputs
from app.simulation.events import Count, Seconds, Table
from app.simulation.world.world import World
from app.supervision.brake_reliance import PIPE_SHARE
from app.supervision.unlocks import Unlock
from app.training.examiner import Examiner
from app.units import to_kmh

Reach: TypeAlias = Annotated[float, Meta(gt=0, le=2000)]


class Moment(NamedTuple):
    world: World
    outputs: Outputs
    examiner: Examiner
    in_step_s: float

    @property
    def at_rest(self) -> bool:
        return not self.world.train.speed_mps

    def is_within(self, name: str, reach_m: float) -> bool:
        world = self.world
        return (
            world.judge.distance_to(name, self.examiner.sense, world.interlocking.blades, reach_m) <= reach_m
        )


class Aim(Table, frozen=True, kw_only=True, tag_field="is"):
    def is_met(self, now: Moment) -> bool:
        raise NotImplementedError


class Moving(Aim, frozen=True, kw_only=True, tag="moving"):
    kmh: Annotated[float, Meta(gt=0, le=40)] = 1.0

    def is_met(self, now: Moment) -> bool:
        return to_kmh(abs(now.world.train.speed_mps)) >= self.kmh


class Near(Aim, frozen=True, kw_only=True, tag="near"):
    name: str
    within_m: Reach

    def is_met(self, now: Moment) -> bool:
        return now.is_within(self.name, self.within_m)


class Stopped(Near, frozen=True, kw_only=True, tag="stopped"):
    def is_met(self, now: Moment) -> bool:
        return now.at_rest and now.is_within(self.name, self.within_m)


class Passed(Aim, frozen=True, kw_only=True, tag="passed"):
    """Something closed, by an unlock or with leave."""

    name: str

    def is_met(self, now: Moment) -> bool:
        return self.name in now.world.judge.passed


class OnTrack(Aim, frozen=True, kw_only=True, tag="on_track"):
    """The whole consist."""

    track: str

    def is_met(self, now: Moment) -> bool:
        return all(leg.track == self.track for leg in now.world.train.footprint.legs)


class AtRest(Aim, frozen=True, kw_only=True, tag="at_rest"):
    def is_met(self, now: Moment) -> bool:
        return now.at_rest


class Holding(Aim, frozen=True, kw_only=True, tag="holding"):
    wagons: Count
    track: str | None = None  # that some of the consist is on

    def is_met(self, now: Moment) -> bool:
        train = now.world.train
        there = self.track is None or any(leg.track == self.track for leg in train.footprint.legs)
        return there and len(train.wagons) == self.wagons


class HosesConnected(Aim, frozen=True, kw_only=True, tag="hoses"):
    def is_met(self, now: Moment) -> bool:
        return now.world.train.hoses == len(now.world.train.wagons)


class BrakesShown(Aim, frozen=True, kw_only=True, tag="brakes_shown"):
    share: Annotated[float, Meta(gt=0, le=1)] = PIPE_SHARE  # of the wagons' force that is relied on

    def is_met(self, now: Moment) -> bool:
        consist = now.outputs.consist
        return bool(consist and consist.hoses) and now.outputs.brakes.wagons >= self.share


class Unlocked(Aim, frozen=True, kw_only=True, tag="unlocked"):
    unlock: Unlock

    def is_met(self, now: Moment) -> bool:
        return self.unlock in now.examiner.unlocks


class LieKnown(Aim, frozen=True, kw_only=True, tag="lie_known"):
    """The cab has the true lie of a turnout with no indication."""

    turnout: str

    def is_met(self, now: Moment) -> bool:
        return (self.turnout, now.world.interlocking.blades[self.turnout]) in now.outputs.verdict.lies


class Acknowledged(Aim, frozen=True, kw_only=True, tag="acknowledged"):
    times: Annotated[int, Meta(ge=1, le=100)] = 1  # since the lesson began

    def is_met(self, now: Moment) -> bool:
        return now.examiner.acknowledgements >= self.times


class LeaveAccepted(Aim, frozen=True, kw_only=True, tag="leave_accepted"):
    def is_met(self, now: Moment) -> bool:
        duty = now.outputs.duty
        return bool(duty and duty.leave and duty.leave.accepted)


class Automatic(Aim, frozen=True, kw_only=True, tag="automatic"):
    def is_met(self, now: Moment) -> bool:
        return now.outputs.drive is not None


class PlanFinished(Aim, frozen=True, kw_only=True, tag="plan_finished"):
    def is_met(self, now: Moment) -> bool:
        duty = now.outputs.duty
        return bool(duty and duty.plan and duty.plan.assignment.is_finished)


class Waited(Aim, frozen=True, kw_only=True, tag="waited"):
    seconds: Seconds

    def is_met(self, now: Moment) -> bool:
        return now.in_step_s >= self.seconds


Goal: TypeAlias = (
    Moving
    | Near
    | Stopped
    | Passed
    | OnTrack
    | AtRest
    | Holding
    | HosesConnected
    | BrakesShown
    | Unlocked
    | LieKnown
    | Acknowledged
    | LeaveAccepted
    | Automatic
    | PlanFinished
    | Waited
)
