"""What a driver can ask of the on-board host."""

from typing import TypeAlias

from msgspec import Struct

from app.rolling_stock.consist import Consist
from app.station.position import Position
from app.supervision.section_work import SectionWork
from app.supervision.unlocks import Unlock


class Acknowledge(Struct, frozen=True, tag="acknowledge"):
    pass


class RequestUnlock(Struct, frozen=True, tag="unlock"):
    unlock: Unlock
    target: str


class EnterConsist(Struct, frozen=True, tag="consist"):
    consist: Consist


class SetDirection(Struct, frozen=True, tag="direction"):
    """With the handle forward, the locomotive moves the way that `facing` does."""

    facing: Position


class SetPosition(Struct, frozen=True, tag="position"):
    """The middle of the locomotive is here, and its front end faces this way."""

    middle: Position


class EnterWork(Struct, frozen=True, tag="work"):
    work: SectionWork


Command: TypeAlias = Acknowledge | RequestUnlock | EnterConsist | SetDirection | SetPosition | EnterWork
