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


class BaseRequest(Struct, frozen=True, tag=True):
    MAY: ClassVar[frozenset[Role | None]] = OPERATORS


class Admit(BaseRequest, frozen=True):
    number: Typed


class SignOff(BaseRequest, frozen=True):
    number: Typed


class Place(BaseRequest, frozen=True):
    number: Typed
    middle: Position


class GrantLeave(BaseRequest, frozen=True):
    number: Typed
    kind: LeaveKind
    limit: Typed
    minutes: int
    distance_m: float | None = None


class EndLeave(BaseRequest, frozen=True):
    number: Typed


class EnterStanding(BaseRequest, frozen=True):
    road: Typed
    from_m: float
    wagons: int
    length_m: float
    loaded: bool


class RemoveStanding(BaseRequest, frozen=True):
    entry: StandingWagons


class SetLimit(BaseRequest, frozen=True):
    road: Typed
    speed_kmh: float
    stretch_m: tuple[float, float] | None = None  # None is the whole section
    reason: Typed = ""


class SetStop(BaseRequest, frozen=True):
    road: Typed
    at_m: float
    reason: Typed = ""


class Lift(BaseRequest, frozen=True):
    serial: int


class ConfirmCheck(BaseRequest, frozen=True):
    serial: int


class SendPlan(BaseRequest, frozen=True):
    number: Typed
    plan: Plan
    revises: tuple[int, int] | None = None  # the serial and the revision that it was made from
    received: int | None = None  # the serial of the sheet in the inbox that it came from


class WithdrawPlan(BaseRequest, frozen=True):
    number: Typed


class DiscardSheet(BaseRequest, frozen=True):
    serial: int


class AcknowledgeAlarms(BaseRequest, frozen=True):
    MAY = STAFF
    serials: Annotated[tuple[int, ...], Meta(max_length=500)]


class Confirm(BaseRequest, frozen=True):
    """Yes, to the question that the last request was answered with."""

    MAY = STAFF


class LogIn(BaseRequest, frozen=True):
    MAY = ANYONE
    name: Typed
    password: Typed


class LogOut(BaseRequest, frozen=True):
    MAY = ANYONE


class FirstAdministrator(BaseRequest, frozen=True):
    """Only while there is no user at all."""

    MAY = ANYONE
    name: Typed
    password: Typed


class ChangePassword(BaseRequest, frozen=True):
    MAY = STAFF
    old: Typed
    password: Typed


class SetUser(BaseRequest, frozen=True):
    """It also ends a lock-out."""

    MAY = ADMINISTRATORS
    name: Typed
    role: Role
    password: Typed | None = None  # None keeps it
    must_be_new: bool = False


class RemoveUser(BaseRequest, frozen=True):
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
