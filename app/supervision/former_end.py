"""A stop is passed by moving, never by an entry (safety rule 10).

If a longer entry, or one at the other end, reaches over a stop, the end that the consist had before is still
supervised. Signals need none of this, since the section beyond each shows whether it has been passed.
"""

from collections.abc import Sequence
from typing import NamedTuple

from app.rolling_stock.consist import End
from app.supervision.heading import Heading
from app.supervision.targets import RAIL_ENDS, Kind
from app.supervision.way import Way

DRAWN_AWAY_M = 10.0


class _End(NamedTuple):
    least_m: float  # from the antenna
    most_m: float
    entered_m: float  # the odometer at the entry


class FormerEnd:
    def __init__(self, heading: Heading) -> None:
        self._heading = heading
        self._ends: dict[End, _End] = {}

    def grown_from(self, end: End, least_m: float, most_m: float) -> None:
        self._ends.setdefault(end, _End(least_m, most_m, self._heading.odometer_m))

    def ways(self, entered: Sequence[Way]) -> list[Way]:
        """Led by the former end, while a stop lies between it and the entered one."""
        if not self._ends:
            return []
        leading, odometer_m = self._heading.leading, self._heading.odometer_m
        for end, (_, _, entered_m) in list(self._ends.items()):
            if (entered_m - odometer_m) * end > DRAWN_AWAY_M:
                del self._ends[end]
        if leading not in self._ends or not entered:
            return []
        least_m, most_m, _ = self._ends[leading]
        former = [(way.led_by(least_m, most_m), way.extent.nearest_m) for way in entered]
        ways = [way for way, entered_m in former if _has_a_stop_before(way, entered_m)]
        if not ways:
            del self._ends[leading]
        return ways


def _has_a_stop_before(way: Way, until_m: float) -> bool:
    stops = (
        stop for stop in way.outlook.stops if stop.kind is not Kind.SIGNAL and stop.kind not in RAIL_ENDS
    )
    return any(way.extent.nearest_m <= stop.at_m < until_m for stop in stops)
