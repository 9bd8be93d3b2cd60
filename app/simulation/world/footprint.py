"""The rails under a train."""

from bisect import bisect_right
from collections.abc import Iterator
from copy import copy

from app.station.position import Direction, Leg, Position, Span
from app.station.station import Lies, Station


class Footprint:
    """Legs that all face the way the locomotive's front end does, along one ruler.

    The ruler's zero is where the locomotive's middle first stood.
    """

    def __init__(self, station: Station, middle: Position) -> None:
        self._station = station
        self.legs = [middle.leg]
        self.starts = [-station.run_m(middle)]
        self._end_m = self.starts[0] + station.length_m(middle.track)
        self.surveys = 0  # counts the changes of the legs
        self._survey()

    def cover(self, rear_m: float, front_m: float, lies: Lies) -> float:
        """Follows the turnouts until the legs lie under both ends. Returns how far an end is off the rails."""
        if self.starts[0] <= rear_m and front_m <= self._end_m and not self._has_spare(rear_m, front_m):
            return 0.0
        while front_m > self._end_m and (onto := self.next_leg(self.legs[-1], lies)):
            self.legs.append(onto)
            self.starts.append(self._end_m)
            self._end_m += self._station.length_m(onto.track)
        while rear_m < self.starts[0] and (onto := self.next_leg(self.legs[0].reversed(), lies)):
            self.legs.insert(0, onto.reversed())
            self.starts.insert(0, self.starts[0] - self._station.length_m(onto.track))
        while len(self.legs) > 1 and self.starts[1] <= rear_m:
            del self.legs[0], self.starts[0]
        while len(self.legs) > 1 and self.starts[-1] >= front_m:
            self.legs.pop()
            self._end_m = self.starts.pop()
        self._survey()
        return max(front_m - self._end_m, 0.0) + min(rear_m - self.starts[0], 0.0)

    def branched_off(self) -> "Footprint":
        """The same rails and ruler, for wagons that go their own way."""
        rails = copy(self)
        rails.legs, rails.starts = list(self.legs), list(self.starts)
        return rails

    def next_leg(self, leg: Leg, lies: Lies) -> Leg | None:
        passages = self._station.passages(leg)
        return next((p.onto for p in passages if p.is_set(lies)), passages[0].onto if passages else None)

    def position_at(self, at_m: float) -> Position:
        index = bisect_right(self.starts, at_m, 1) - 1
        return self._station.position_on(self.legs[index], at_m - self.starts[index])

    def way_from(self, at_m: float, sense: int, lies: Lies, limit_m: float) -> Iterator[tuple[float, Leg]]:
        """The legs from an end of the train outwards, each with the distance to its start."""
        index = -1 if sense > 0 else 0
        leg: Leg | None = self.legs[index] if sense > 0 else self.legs[index].reversed()
        start_m = self.starts[-1] - at_m if sense > 0 else at_m - self.starts[0] - self._length_m(0)
        while leg and start_m < limit_m:
            yield start_m, leg
            start_m += self._station.length_m(leg.track)
            leg = self.next_leg(leg, lies) if start_m < limit_m else None

    def spans(self, from_m: float, to_m: float) -> list[Span]:
        spans = []
        for index, (leg, start_m) in enumerate(zip(self.legs, self.starts, strict=True)):
            length_m = self._length_m(index)
            low_m, high_m = max(from_m - start_m, 0.0), min(to_m - start_m, length_m)
            if low_m < high_m:
                along = leg.direction is Direction.ALONG
                spans.append(
                    Span(leg.track, *((low_m, high_m) if along else (length_m - high_m, length_m - low_m)))
                )
        return spans

    def rise(self, from_m: float, to_m: float) -> float:
        """The mean slope towards the front, as a ratio."""
        return (self.height_m(to_m) - self.height_m(from_m)) / (to_m - from_m)

    def height_m(self, at_m: float) -> float:
        index = bisect_right(self._breaks, at_m, 1) - 1
        height_m, slope = self._levels[index]
        return height_m + slope * (at_m - self._breaks[index])

    def _length_m(self, index: int) -> float:
        return self._station.length_m(self.legs[index].track)

    def _has_spare(self, rear_m: float, front_m: float) -> bool:
        return len(self.legs) > 1 and (self.starts[1] <= rear_m or self.starts[-1] >= front_m)

    def _survey(self) -> None:
        self.surveys += 1
        self._breaks: list[float] = []
        self._levels: list[tuple[float, float]] = []
        height_m = 0.0
        for leg, start_m in zip(self.legs, self.starts, strict=True):
            for from_m, to_m, permille in self._station.gradient_profile(leg):
                self._breaks.append(start_m + from_m)
                self._levels.append((height_m, permille / 1000))
                height_m += (to_m - from_m) * permille / 1000
