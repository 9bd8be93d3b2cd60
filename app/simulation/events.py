"""What can happen in a scenario, and when. The `do` of an event in a file is its tag here."""

from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct

from app.protocols.hump import HumpAspect
from app.rolling_stock.consist import MAX_WAGONS
from app.simulation.faults.catalogue import Fault
from app.station.features import Lie

Count: TypeAlias = Annotated[int, Meta(ge=0, le=MAX_WAGONS)]
Seconds: TypeAlias = Annotated[float, Meta(ge=0, le=86_400)]
Link: TypeAlias = Literal["gnss", "control_unit", "lamp", "interlocking", "radio", "hump"]
Part: TypeAlias = Literal[
    "host", "display", "receiver", "train_control", "brakes", "map", "version", "reserve", "disk"
]


class Table(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class Timed(Table, frozen=True, kw_only=True, tag_field="do"):
    at_s: Seconds = 0.0


class SetRoute(Timed, frozen=True, kw_only=True, tag="route"):
    start: str
    end: str


class CloseSignal(Timed, frozen=True, kw_only=True, tag="close"):
    signal: str


class Throw(Timed, frozen=True, kw_only=True, tag="throw"):
    turnout: str
    lie: Lie


class FailTurnout(Timed, frozen=True, kw_only=True, tag="fail"):
    turnout: str
    failed: bool = True


class LockTurnout(Timed, frozen=True, kw_only=True, tag="lock"):
    """单锁."""

    turnout: str
    locked: bool = True


class MoveDerailer(Timed, frozen=True, kw_only=True, tag="derailer"):
    derailer: str
    off: bool = True


class ShowAspect(Timed, frozen=True, kw_only=True, tag="aspect"):
    """A train signal clears for a train, or goes back to red."""

    signal: str
    aspect: Literal["red", "green", "yellow", "double_yellow", "green_yellow", "calling_on"]


class ShowHump(Timed, frozen=True, kw_only=True, tag="hump"):
    signal: str
    aspect: HumpAspect
    speed_kmh: Annotated[int, Meta(ge=0, le=15)] = 0


class GiveLamp(Timed, frozen=True, kw_only=True, tag="lamp"):
    code: int


class CutLink(Timed, frozen=True, kw_only=True, tag="cut"):
    link: Link
    cut: bool = True


class Break(Timed, frozen=True, kw_only=True, tag="break"):
    part: Part
    broken: bool = True


class InjectFault(Timed, frozen=True, kw_only=True, tag="fault"):
    fault: Fault
    on: bool = True
    size: float | None = None  # in the catalogue's unit
    bearing_deg: Annotated[float, Meta(ge=-360, le=360)] | None = None  # leftwards from the front end


class Reception(Timed, frozen=True, kw_only=True, tag="reception"):
    """From now on, the satellites give this kind of fix, out by this much without knowing it."""

    fix: Literal["rtk_fixed", "rtk_float", "single", "invalid"] = "rtk_fixed"
    east_m: Annotated[float, Meta(ge=-1000, le=1000)] = 0.0
    north_m: Annotated[float, Meta(ge=-1000, le=1000)] = 0.0


class Detach(Timed, frozen=True, kw_only=True, tag="detach"):
    wagons: Annotated[int, Meta(ge=1, le=MAX_WAGONS)]
    end: Literal["front", "rear"] | None = None  # needed only with wagons at both


class Kick(Detach, frozen=True, kw_only=True, tag="kick"):
    """溜放: the wagons leave when the consist that propels them is next braked."""


class PartCoupler(Timed, frozen=True, kw_only=True, tag="part"):
    """The outermost wagons come uncoupled, and nobody is told."""

    wagons: Annotated[int, Meta(ge=1, le=MAX_WAGONS)]


class SendTrain(Timed, frozen=True, kw_only=True, tag="train"):
    """From the line, past one signal and up to another. It waits until the interlocking gives it the route."""

    start: str
    end: str


class ConnectHoses(Timed, frozen=True, kw_only=True, tag="hoses"):
    hoses: Count


class Reverse(Timed, frozen=True, kw_only=True, tag="reverse"):
    """The scripted driver stops and goes back."""


Event: TypeAlias = (
    SetRoute
    | CloseSignal
    | Throw
    | FailTurnout
    | LockTurnout
    | MoveDerailer
    | ShowAspect
    | ShowHump
    | GiveLamp
    | CutLink
    | Break
    | InjectFault
    | Reception
    | Detach
    | Kick
    | PartCoupler
    | SendTrain
    | ConnectHoses
    | Reverse
)
