"""All that the ground knows beyond the interlocking's state. Both hosts hold it, and each keeps it on disk.

Times are the ground's own, in seconds since 1970.
"""

from enum import IntEnum

from msgspec import Struct
from msgspec.structs import replace

from app.hosts.office.requests import Answer, Request, Role
from app.phrases import Phrase
from app.plans.plan import Assignment, Plan
from app.protocols.orders import Leave, Placing, ProtectionStop, TemporaryLimit
from app.station.features import StandingWagons
from app.station.station import Station

FORMAT_VERSION = 1
TRAIL_KEPT = 200


class Grant(Struct, frozen=True, kw_only=True):
    leave: Leave
    until_s: int
    accepted: bool = False


class Posting(Struct, frozen=True, kw_only=True):
    """Of a locomotive that has been admitted."""

    placing: Placing | None = None
    placing_until_s: int = 0
    grant: Grant | None = None
    assignment: Assignment | None = None


class Received(Struct, frozen=True):
    """From the station information system, for the duty officer to look over."""

    serial: int
    time_s: int
    plan: Plan


class Past(Struct, frozen=True):
    number: str
    assignment: Assignment


class Priority(IntEnum):
    HIGH = 1
    MEDIUM = 2
    LOW = 3


class Alarm(Struct, frozen=True, kw_only=True):
    serial: int
    priority: Priority
    text: Phrase
    raised_s: int
    times: int = 1  # it came back before it had been acknowledged
    cleared_s: int | None = None
    acknowledged_by: str | None = None
    acknowledged_s: int | None = None


class User(Struct, frozen=True, kw_only=True):
    name: str
    role: Role
    password_hash: str
    failures: int = 0
    locked_until_s: int = 0


class Seat(Struct, frozen=True, kw_only=True):
    """One terminal: who is at it, and how far its requests have got."""

    token: str
    user: str | None = None
    since_s: int = 0
    answer: Answer | None = None
    answered_in: int = 0  # the ledger's revision
    answered_s: int = 0
    questioned: Request | None = None


class Entry(Struct, frozen=True, array_like=True):
    """Of the audit trail."""

    serial: int
    time_s: int
    user: str
    source: str  # a terminal or a locomotive
    text: Phrase


class Ledger(Struct, frozen=True, kw_only=True):
    term: int = 0  # of the master that last changed it
    revision: int = 0
    decisions: int = 0  # changes that someone made, as against alarms and log-ins
    serial: int = 0
    standing: tuple[StandingWagons, ...] = ()
    limits: tuple[TemporaryLimit, ...] = ()
    stops: tuple[ProtectionStop, ...] = ()
    postings: dict[str, Posting] = {}
    inbox: tuple[Received, ...] = ()
    sheets_seen: tuple[int, ...] = ()
    past: tuple[Past, ...] = ()
    users: dict[str, User] = {}
    seats: dict[str, Seat] = {}
    alarms: tuple[Alarm, ...] = ()
    trail: tuple[Entry, ...] = ()

    @classmethod
    def opening(cls, station: Station) -> "Ledger":
        return cls(standing=tuple(station.all(StandingWagons)))

    def is_newer_than(self, other: "Ledger") -> bool:
        """Decisions count first, or a host that had been off would win by raising an alarm."""
        return (self.decisions, self.term, self.revision) > (other.decisions, other.term, other.revision)

    def with_serial(self, time_s: int) -> "Ledger":
        """Serials follow the clock, so that a ledger begun afresh repeats none that a locomotive remembers."""
        return replace(self, serial=max(self.serial + 1, time_s))

    def with_posting(self, number: str, posting: Posting | None) -> "Ledger":
        others = {known: its for known, its in self.postings.items() if known != number}
        return replace(self, postings=others | {number: posting} if posting else others)

    def noted(self, time_s: int, user: str, source: str, text: Phrase) -> "Ledger":
        ledger = self.with_serial(time_s)
        return replace(
            ledger, trail=(*self.trail, Entry(ledger.serial, time_s, user, source, text))[-TRAIL_KEPT:]
        )
