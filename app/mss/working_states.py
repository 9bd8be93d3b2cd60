"""A voltage means something only within one working state (Dong, 铁路通信信号工程技术 21(6), 2024)."""

from enum import IntEnum

from app.mss.parts import DiagramObject
from app.phrases import Phrase, phrase
from app.station.features import Lie
from app.station.yard_state import YardState


class Working(IntEnum):
    """The numbers are stored."""

    UNKNOWN = 0  # the interlocking is not heard, or a track circuit is just changing
    FREE = 1
    OCCUPIED = 2
    NORMAL = 3
    REVERSE = 4
    NONE = 5  # no indication: the points are moving, or have failed


STATES_OF = {
    "section": (Working.FREE, Working.OCCUPIED),
    "turnout": (Working.NORMAL, Working.REVERSE, Working.NONE),
}
WORDS = {
    Working.UNKNOWN: phrase("Unknown"),
    Working.FREE: phrase("Free"),
    Working.OCCUPIED: phrase("Occupied"),
    Working.NORMAL: phrase("Lying normal"),
    Working.REVERSE: phrase("Lying reverse"),
    Working.NONE: phrase("No indication"),
}
_LIES = {Lie.NORMAL: Working.NORMAL, Lie.REVERSE: Working.REVERSE, None: Working.NONE}


def working_state(yard: YardState | None, thing: DiagramObject) -> Working:
    if yard is None:
        return Working.UNKNOWN
    if thing.kind == "section":
        return Working.OCCUPIED if thing.name in yard.occupied else Working.FREE
    return _LIES[yard.lies.get(thing.name)]


def voltage_name(name: str, state: Working) -> Phrase:
    names = {
        Working.FREE: phrase("{}, free", name),
        Working.OCCUPIED: phrase("{}, occupied", name),
        Working.NORMAL: phrase("{}, normal", name),
        Working.REVERSE: phrase("{}, reverse", name),
    }
    return names[state]
