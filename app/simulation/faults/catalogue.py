"""Every fault and wrong entry that scenarios, the instructor's desk and the faults campaign can bring about."""

from enum import StrEnum, auto
from typing import NamedTuple


class Source(StrEnum):
    RECEIVER = auto()
    WHEELS = auto()
    TAX = auto()
    LINKS = auto()
    BRAKES = auto()
    ENTRY = auto()


class Fault(StrEnum):
    PLACE_FROZEN = auto()
    EPOCH_REPEATED = auto()
    SPEED_ZERO = auto()
    SPEED_ZERO_WHEN_LOW = auto()
    SPEED_WILD = auto()
    CLOCK_STEP = auto()
    LAST_SENTENCE_LATE = auto()
    GST_SLOW = auto()
    BASE_SHIFTED = auto()
    BIAS = auto()
    OUTAGE = auto()
    FALSE_RTK = auto()
    WHEEL_1_DEAD = auto()
    WHEEL_2_DEAD = auto()
    WHEELS_DEAD = auto()
    WHEEL_1_REVERSED = auto()
    WHEEL_2_REVERSED = auto()
    WHEELS_REVERSED = auto()
    WHEEL_1_MISCOUNTS = auto()
    WHEEL_2_MISCOUNTS = auto()
    WHEELS_MISCOUNT = auto()
    TAX_SILENT = auto()
    TAX_FROZEN = auto()
    TAX_ZERO = auto()
    TAX_MISCOUNTS = auto()
    LAMP_STUCK = auto()
    LINK_FLAPS = auto()
    SHOWS_CLEAR = auto()
    SHOWS_OCCUPIED = auto()
    COCK_CLOSED = auto()
    BRAKES_WEAK = auto()
    PIPE_500 = auto()
    WRONG_COUNT = auto()
    WRONG_LENGTH = auto()
    WRONG_END = auto()
    WRONG_HOSES = auto()
    WRONG_LOAD = auto()
    WRONG_DIRECTION = auto()
    WRONG_PLACE = auto()
    WRONG_TRACK = auto()
    NOT_ENTERED_AGAIN = auto()


class Size(NamedTuple):
    unit: str
    usual: float
    least: float
    most: float


class Kind(NamedTuple):
    source: Source
    size: Size | None = None
    has_bearing: bool = False


_COUNTED = Size("times the true count", 0.7, 0.1, 3)

CATALOGUE = {
    Fault.PLACE_FROZEN: Kind(Source.RECEIVER),
    Fault.EPOCH_REPEATED: Kind(Source.RECEIVER),
    Fault.SPEED_ZERO: Kind(Source.RECEIVER),
    Fault.SPEED_ZERO_WHEN_LOW: Kind(Source.RECEIVER, Size("km/h", 3.6, 0, 20)),
    Fault.SPEED_WILD: Kind(Source.RECEIVER, Size("km/h", 200, 0, 2000)),
    Fault.CLOCK_STEP: Kind(Source.RECEIVER, Size("s", -3, -86_400, 86_400)),
    Fault.LAST_SENTENCE_LATE: Kind(Source.RECEIVER, Size("s", 0.15, 0, 0.18)),
    Fault.GST_SLOW: Kind(Source.RECEIVER, Size("epochs", 5, 2, 50)),
    Fault.BASE_SHIFTED: Kind(Source.RECEIVER, Size("m", 5, 0, 1000), has_bearing=True),
    Fault.BIAS: Kind(Source.RECEIVER, Size("m", 1.5, 0, 1000), has_bearing=True),
    Fault.OUTAGE: Kind(Source.RECEIVER),
    Fault.FALSE_RTK: Kind(Source.RECEIVER, has_bearing=True),
    Fault.WHEEL_1_DEAD: Kind(Source.WHEELS),
    Fault.WHEEL_2_DEAD: Kind(Source.WHEELS),
    Fault.WHEELS_DEAD: Kind(Source.WHEELS),
    Fault.WHEEL_1_REVERSED: Kind(Source.WHEELS),
    Fault.WHEEL_2_REVERSED: Kind(Source.WHEELS),
    Fault.WHEELS_REVERSED: Kind(Source.WHEELS),
    Fault.WHEEL_1_MISCOUNTS: Kind(Source.WHEELS, _COUNTED),
    Fault.WHEEL_2_MISCOUNTS: Kind(Source.WHEELS, _COUNTED),
    Fault.WHEELS_MISCOUNT: Kind(Source.WHEELS, _COUNTED),
    Fault.TAX_SILENT: Kind(Source.TAX),
    Fault.TAX_FROZEN: Kind(Source.TAX),
    Fault.TAX_ZERO: Kind(Source.TAX),
    Fault.TAX_MISCOUNTS: Kind(Source.TAX, _COUNTED),
    Fault.LAMP_STUCK: Kind(Source.LINKS),
    Fault.LINK_FLAPS: Kind(Source.LINKS, Size("s", 5, 0.5, 600)),
    Fault.SHOWS_CLEAR: Kind(Source.LINKS),
    Fault.SHOWS_OCCUPIED: Kind(Source.LINKS, Size("sections", 1, -5, 5)),
    Fault.COCK_CLOSED: Kind(Source.BRAKES, Size("wagons", 0, 0, 98)),
    Fault.BRAKES_WEAK: Kind(Source.BRAKES, Size("times the sound force", 0.5, 0, 1)),
    Fault.PIPE_500: Kind(Source.BRAKES),
    Fault.WRONG_COUNT: Kind(Source.ENTRY, Size("wagons", -3, -99, 99)),
    Fault.WRONG_LENGTH: Kind(Source.ENTRY, Size("times the true length", 0.8, 0.6, 2)),
    Fault.WRONG_END: Kind(Source.ENTRY),
    Fault.WRONG_HOSES: Kind(Source.ENTRY),
    Fault.WRONG_LOAD: Kind(Source.ENTRY),
    Fault.WRONG_DIRECTION: Kind(Source.ENTRY),
    Fault.WRONG_PLACE: Kind(Source.ENTRY, Size("m", -30, -1000, 1000)),
    Fault.WRONG_TRACK: Kind(Source.ENTRY),
    Fault.NOT_ENTERED_AGAIN: Kind(Source.ENTRY),
}


def faults_at(source: Source) -> list[Fault]:
    return [fault for fault, kind in CATALOGUE.items() if kind.source is source]
