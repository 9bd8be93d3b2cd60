"""What the duty officer tells a locomotive, and what it answers. Each order has a serial that is never used again."""

from enum import StrEnum

from msgspec import Struct

from app.plans.plan import Assignment, Progress
from app.station.position import Position, Span

LONGEST_FOLLOWING_M = 500


class Protection(Struct, frozen=True, kw_only=True):
    serial: int
    name: str  # of the place
    reason: str = ""
    by: str = ""
    since_s: int = 0


class TemporaryLimit(Protection, frozen=True, kw_only=True):
    spans: tuple[Span, ...]
    speed_kmh: float


class ProtectionStop(Protection, frozen=True, kw_only=True):
    """作业防护: no move may pass it, either way, and no driver can unlock it."""

    position: Position
    widened_to: tuple[Position, ...] = ()  # where a new map leaves its place in doubt

    @property
    def positions(self) -> tuple[Position, ...]:
        return self.position, *self.widened_to


class ShunterStop(Protection, frozen=True, kw_only=True):
    """紧急停车. It holds one locomotive, whose number is its name."""

    handset: int


class Restrictions(Struct, frozen=True, array_like=True):
    limits: tuple[TemporaryLimit, ...] = ()
    stops: tuple[ProtectionStop, ...] = ()
    shunter_stops: tuple[ShunterStop, ...] = ()


class LeaveKind(StrEnum):
    BEYOND_LIMIT = "beyond_limit"  # 越出站界
    FOLLOWING = "following"  # 跟踪出站


class Leave(Struct, frozen=True, kw_only=True):
    """To shunt outside the station."""

    serial: int
    kind: LeaveKind
    limit: str  # the station limit that may be passed
    distance_m: float | None = None  # how far, when following
    remaining_s: int  # the two clocks need not agree


class Placing(Struct, frozen=True):
    serial: int
    middle: Position


class Orders(Struct, frozen=True, kw_only=True):
    admitted: bool = False  # 入网
    limits: tuple[TemporaryLimit, ...] = ()
    stops: tuple[ProtectionStop, ...] = ()
    leave: Leave | None = None
    placing: Placing | None = None
    assignment: Assignment | None = None
    shunter_stops: tuple[ShunterStop, ...] = ()
    lifted: tuple[int, ...] = ()  # the serials of restrictions. One that is merely left out stays in force.
    incomplete: bool = False  # the ground has lost its ledger, so restrictions may be missing


class Compliance(Struct, frozen=True, array_like=True):
    progress: Progress | None = None
    accepted_leave: int | None = None
    outside: bool = False  # of the station, by leave
    placed: tuple[int, bool] | None = None  # the order's serial, and whether it was carried out
    protections: tuple[int, ...] = ()  # the serials of those that it holds
    unlisted: Restrictions | None = None  # it holds these, and the ground's orders lack them
    unlocked: tuple[ShunterStop, ...] = ()  # the ground lists these, and their shunters have unlocked them
    admitted: bool = False  # as it was last told, which shows a new ledger that the site has run before
