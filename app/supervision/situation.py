"""What supervision is told each cycle, and what it concludes."""

from collections.abc import Sequence, Set
from enum import StrEnum, auto

from msgspec import Struct

from app.positioning.estimate import Estimate
from app.protocols.neighbours import Neighbour
from app.protocols.tax import Running
from app.rolling_stock.consist import End
from app.station.features import Lie, StandingWagons
from app.station.yard_state import YardState
from app.supervision.brake_reliance import Reliance
from app.supervision.formation import Doubt
from app.supervision.humping import Humping
from app.supervision.ladder import Ladder, Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.section_work import SectionWork
from app.supervision.targets import Restriction
from app.supervision.unlocks import Unlock, Withheld
from app.supervision.unproved_turnouts import Fork


class Cause(StrEnum):
    """Of an intervention."""

    SPEED = auto()  # above a rung of the ladder
    NO_WAY = auto()  # power at rest, where no speed is permitted
    NO_SPEED = auto()
    ROLL_AWAY = auto()
    AGAINST_HANDLE = auto()
    NO_DISPLAY = auto()
    UNACKNOWLEDGED = auto()
    RESTART = auto()
    HANDSET = auto()
    SIGNAL_PASSED = auto()


class Situation(Struct, frozen=True, kw_only=True):
    estimate: Estimate
    handle: int | None  # None where no control unit reports it
    powering: bool = False
    yard: YardState | None = None  # the last one heard, however old; None where no ground link is fitted
    standing: Sequence[StandingWagons] = ()
    faults: Set[Notice] = frozenset()
    notices: Set[Notice] = frozenset()  # to be shown while they hold
    doubt: Doubt | None = None
    humping: Humping | None = None
    automatic: bool = False  # the controller answers the lamp signals, and not the driver
    yard_age_s: float = 0.0
    brakes: Reliance = Reliance()
    hook_limit_mps: float | None = None  # by the notes of a plan
    applied: float = 0.0  # the share of the service brake that surely acts already
    neighbours: Sequence[Neighbour] = ()  # the last that were heard, however old
    neighbours_age_s: float = 0.0
    tax: Running | None = None  # where the box is known to be wired to the driver's levers

    @property
    def reverser(self) -> int | None:
        """By the control unit, or else by the TAX box."""
        return self.tax.handle if self.handle is None and self.tax else self.handle


class Verdict(Struct, frozen=True, kw_only=True):
    mode: Mode
    leading: End
    ladder: Ladder
    ceiling_mps: float
    level: Level
    governing: Restriction
    stop: Restriction | None = None
    signal: tuple[str, float] | None = None  # the next one ahead, and how far
    way_known: bool = True  # if not, distances are the least that they can be
    countdown_s: float | None = None
    notices: tuple[Notice, ...] = ()
    faults: tuple[Notice, ...] = ()
    awaits_acknowledgement: bool = False
    offered: tuple[Unlock, ...] = ()
    unlockable: str | None = None  # the name of what the offer is for
    granted: tuple[Unlock, ...] = ()
    work: SectionWork | None = None
    cause: Cause | None = None
    withheld: Withheld | None = None  # why no unlock is offered
    fork: Fork | None = None
    lies: tuple[
        tuple[str, Lie], ...
    ] = ()  # of turnouts with no indication, where they are known or confirmed
