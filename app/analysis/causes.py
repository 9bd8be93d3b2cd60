"""The first cause of an intervention, and the steps from there to the brake."""

from collections.abc import Sequence
from enum import StrEnum, auto
from typing import NamedTuple, TypeAlias

from app.network.intervention_reason import InterventionReason
from app.recording.schema import Event, EventKind
from app.supervision.notices import Notice

OF_THE_WHEELS = (Notice.WHEEL_1_FAULT, Notice.WHEEL_2_FAULT)
# While both of a pair stand, the record cannot say which of them is the true one.
PAIRS = (OF_THE_WHEELS, (Notice.CONSIST_END, Notice.CONSIST_LENGTH))


class Origin(StrEnum):
    SIGNAL_CLOSED = auto()
    ROUTE_CHANGED = auto()  # a turnout, a route or another consist
    LIMIT_CHANGED = auto()
    ORDER = auto()  # of a shunter or of the hump
    SENSOR = auto()
    POSITION = auto()  # the host had the consist where it cannot be, or facing the wrong way
    LINK = auto()
    EQUIPMENT = auto()
    BRAKES = auto()
    CONSIST = auto()  # it is not as it was entered
    ALLOWANCE = auto()  # the measured speed was within the limit, but not with its possible error
    LATE_DRIVER = auto()
    ACCELERATION = auto()  # the speed was still within the limit, but would not have stayed so
    HANDLING = auto()  # power with no way, a roll-away or a move against the handle
    AUTOMATIC = auto()  # automatic driving ran above the permitted speed
    RESTART = auto()
    UNKNOWN = auto()


class Fall(NamedTuple):
    """Of the permitted speed, faster than any braking curve."""

    from_kmh: float
    to_kmh: float
    speed_kmh: float


class Doubt(NamedTuple):
    """What supervision allowed for. One of the two is given."""

    position_m: float | None = None
    speed_kmh: float | None = None


class Unheeded(NamedTuple):
    """The locomotive ran on above the permitted speed on the dial, or under a warning."""

    seconds: float
    powering: bool | None  # None where the record does not hold the levers
    braking: bool | None
    is_over: bool = True  # or else only its possible error or its rise brought the warning


class Standing(NamedTuple):
    """A fault that began before the rows that were read."""

    fault: str


Happening: TypeAlias = Event | Fall | Doubt | Unheeded | Standing


class Step(NamedTuple):
    time_s: float | None
    what: Happening


class Explanation(NamedTuple):
    origin: Origin
    subject: str  # the signal or turnout, or the fault by its notice. It may be empty.
    steps: Sequence[Step]  # in order of time. An alarm that found the cause may follow the intervention.
    reason: InterventionReason | None

    @property
    def subjects(self) -> Sequence[str]:
        raised = (
            what.name for _, what in self.steps if isinstance(what, Event) and what.kind == EventKind.ALARM
        )
        standing = {*raised, *(self.reason.faults if self.reason else ())}
        pairs = (pair for pair in PAIRS if self.subject in pair and standing.issuperset(pair))
        return next(pairs, [self.subject] * bool(self.subject))
