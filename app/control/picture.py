"""What the autopilot is told each cycle, and what it shows."""

from collections.abc import Callable, Sequence
from enum import StrEnum, auto

from msgspec import Struct

from app.control.hump import HumpView
from app.positioning.estimate import Estimate
from app.protocols.control_unit import Status
from app.protocols.driving import DeskReport, DrivingMode
from app.rolling_stock.consist import Consist, End
from app.station.yard_state import YardState
from app.supervision.situation import Verdict
from app.supervision.targets import Restriction
from app.supervision.way import Way


class Condition(StrEnum):
    """VSTR 7.4.4, a to g. Every one is needed to move."""

    AUTHORISED = auto()
    COMMAND = auto()
    ROUTE = auto()
    SIGNAL = auto()
    PLAN = auto()
    POSITION = auto()
    SYSTEM = auto()


class ControlState(StrEnum):
    PARKED = auto()
    STARTING = auto()
    PULLING = auto()
    COASTING = auto()
    BRAKING = auto()
    SPOTTING = auto()
    STOPPING = auto()  # at once, for a stop signal or a lost condition
    HELD = auto()  # by a fault, until the driver takes it in


class Picture(Struct, frozen=True, kw_only=True):
    estimate: Estimate
    verdict: Verdict
    status: Status | None
    desk: DeskReport | None  # None where the control unit cannot be driven
    consist: Consist | None
    yard: YardState | None  # None unless it is fresh
    way: Way | None  # None unless there is just one
    restrictions: Sequence[Restriction]
    permitted_ahead: Callable[[Sequence[float]], list[float]]
    lamp_stop: bool
    has_plan: bool
    astray: bool
    hump: HumpView | None
    wrong_road_end: End | None = None  # the end that leads further into another road than the plan's


class DrivingView(Struct, frozen=True, kw_only=True):
    mode: DrivingMode
    state: ControlState
    lacking: tuple[Condition, ...]
    target_mps: float
    target_m: float | None
    mass_t: float  # with the locomotive, as estimated
    tries: int = 0  # of the jog
    step: int | None = None  # among the hump's
