"""What a check of a map finds, and the object that it is about."""

from enum import Enum, auto
from typing import NamedTuple

from app.phrases import Phrase
from app.station.features import Feature


class Flaw(Enum):
    GAP = auto()
    END_NAMED_TWICE = auto()
    END_GOES_ON = auto()
    TWO_WAYS = auto()
    KINK = auto()
    OFFSETS_FALL = auto()
    BEYOND_ITS_TRACK = auto()
    IN_TWO_SECTIONS = auto()
    SECTION_LENGTH = auto()
    NEAR_MISS = auto()
    LOOSE_END = auto()
    FACES_NOWHERE = auto()
    BARE_CURVE = auto()
    OPEN_END = auto()
    INVENTED = auto()
    NOT_CODED = auto()


class Finding(NamedTuple):
    flaw: Flaw
    feature: Feature | None
    text: Phrase
    end: str | None = None  # where it is about one end of a track
