"""What a terminal can ask of the ground, and who may ask it (VSTR 8.9.5)."""

from enum import StrEnum, auto
from typing import Annotated, ClassVar, TypeAlias

from msgspec import Meta, Struct

from app.network.users import Role
from app.phrases import Phrase
from app.plans.plan import Plan
from app.protocols.orders import LeaveKind
from app.station.features import StandingWagons
from app.station.position import Position

# Too long to be meant. What is merely wrong is refused with its cause.
Typed: TypeAlias = Annotated[str, Meta(max_length=200)]


ANYONE: frozenset[Role | None] = frozenset({None, *Role})
STAFF: frozenset[Role | None] = frozenset(Role)
OPERATORS: frozenset[Role | None] = frozenset({Role.OPERATOR, Role.ADMINISTRATOR})
AUDITORS: frozenset[Role | None] = frozenset({Role.MAINTAINER, Role.ADMINISTRATOR})
ADMINISTRATORS: frozenset[Role | None] = frozenset({Role.ADMINISTRATOR})


class Asking(Struct, frozen=True, tag=True):
    MAY: ClassVar[frozenset[Role | None]] = OPERATORS


class Admit(Asking, frozen=True):
    number: Typed


class SignOff(Asking, frozen=True):
    number: Typed


class Place(Asking, frozen=True):
    number: Typed
    middle: Position


class GrantLeave(Asking, frozen=True):
    number: Typed
    kind: LeaveKind
    limit: Typed
    minutes: int
    distance_m: float | None = None


class EndLeave(Asking, frozen=True):
    number: Typed


class EnterStanding(Asking, frozen=True):
    road: Typed
    from_m: float
    wagons: int
    length_m: float
    loaded: bool


class RemoveStanding(Asking, frozen=True):
    entry: StandingWagons


class SetLimit(Asking, frozen=True):
    road: Typed
    speed_kmh: float
    stretch_m: tuple[float, float] | None = None  # None is the whole section
    reason: Typed = ""


class SetStop(Asking, frozen=True):
    road: Typed
    at_m: float
    reason: Typed = ""


class Lift(Asking, frozen=True):
    serial: int


class ConfirmCheck(Asking, frozen=True):
    serial: int


class SendPlan(Asking, frozen=True):
    number: Typed
    plan: Plan
    revises: tuple[int, int] | None = None  # the serial and the revision that it was made from
    received: int | None = None  # the serial of the sheet in the inbox that it came from


class WithdrawPlan(Asking, frozen=True):
    number: Typed


class DiscardSheet(Asking, frozen=True):
    serial: int


class AcknowledgeAlarms(Asking, frozen=True):
    MAY = STAFF
    serials: Annotated[tuple[int, ...], Meta(max_length=500)]


class Confirm(Asking, frozen=True):
    """Yes, to the question that the last request was answered with."""

    MAY = STAFF


class LogIn(Asking, frozen=True):
    MAY = ANYONE
    name: Typed
    password: Typed


class LogOut(Asking, frozen=True):
    MAY = ANYONE


class FirstAdministrator(Asking, frozen=True):
    """Only while there is no user at all."""

    MAY = ANYONE
    name: Typed
    password: Typed


class ChangePassword(Asking, frozen=True):
    MAY = STAFF
    old: Typed
    password: Typed


class SetUser(Asking, frozen=True):
    """It also ends a lock-out."""

    MAY = ADMINISTRATORS
    name: Typed
    role: Role
    password: Typed | None = None  # None keeps it
    must_be_new: bool = False


class RemoveUser(Asking, frozen=True):
    MAY = ADMINISTRATORS
    name: Typed


LocomotiveRequest: TypeAlias = Admit | SignOff | Place | GrantLeave | EndLeave
YardRequest: TypeAlias = EnterStanding | RemoveStanding | SetLimit | SetStop | Lift | ConfirmCheck
PlanRequest: TypeAlias = SendPlan | WithdrawPlan | DiscardSheet
UserRequest: TypeAlias = LogIn | LogOut | FirstAdministrator | ChangePassword | SetUser | RemoveUser
Request: TypeAlias = LocomotiveRequest | YardRequest | PlanRequest | UserRequest | AcknowledgeAlarms | Confirm


class Asked(Struct, frozen=True):
    """A terminal repeats it until it is answered, and the ground acts on each number once."""

    token: str  # random, for this run of the terminal
    number: int = 0
    request: Request | None = None


class Outcome(StrEnum):
    DONE = auto()
    REFUSED = auto()
    QUESTION = auto()
    UNSTORED = auto()  # it is in force, but on no disk


class Answer(Struct, frozen=True):
    number: int
    outcome: Outcome
    said: tuple[Phrase, ...]
