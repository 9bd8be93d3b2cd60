"""A train that comes in from the line under its own signals. It has no ShuntGuard, so only its occupancy is known."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from app.simulation.world import STEP_S
from app.simulation.world.body import Body
from app.simulation.world.interlocking import Interlocking, RefusedError
from app.station.position import Leg, Position, Span
from app.station.station import Station

LENGTH_M, SPEED_MPS, STANDS_S = 150.0, 25 / 3.6, 30.0
SHORT_OF_THE_END_M = 30.0


class PassingTrain:
    """It runs through if its way leaves the map. Otherwise it stands at the end, and then leaves as it came."""

    def __init__(
        self,
        name: str,
        station: Station,
        interlocking: Interlocking,
        legs: Sequence[Leg],
        length_m: float = LENGTH_M,
    ) -> None:
        self.name, self._station, self._interlocking, self._length_m = name, station, interlocking, length_m
        self._way = list(legs)
        self._head_m = self._now_s = self._speed_mps = 0.0
        self._script = self._run()
        self.spans: list[Span] = []
        self.is_gone = False

    @property
    def head(self) -> Position:
        """Of the part that is on the map."""
        track, from_m, to_m = self.spans[-1]
        direction = next(leg.direction for leg in self._way if leg.track == track)
        return Position(track, to_m if direction > 0 else from_m, direction)

    def body(self) -> Body:
        tracks = {span.track for span in self.spans}
        legs = [leg for leg in self._way if leg.track in tracks]
        return Body(self.name, legs, self._speed_mps, lambda: self.spans, self._halt)

    def step(self, now_s: float) -> None:
        self._now_s = now_s
        next(self._script, None)

    def _halt(self) -> None:
        self._speed_mps, self._script = 0.0, iter(())

    def _run(self) -> Iterator[None]:
        station, last = self._station, self._way[-1]
        whole_m = sum(station.length_m(leg.track) for leg in self._way)
        if station.passages(last) or last in station.buffer_stops:
            yield from self._run_to(whole_m - SHORT_OF_THE_END_M)
            yield from self._wait(STANDS_S)
            self._way = [leg.reversed() for leg in reversed(self._way)]
            self._head_m = whole_m - self._head_m + self._length_m
            self.spans.reverse()
        yield from self._run_to(whole_m + self._length_m)
        self.is_gone = True

    def _run_to(self, head_m: float) -> Iterator[None]:
        while True:
            try:
                self._interlocking.set_way(self._now_s, self._way, for_a_train=True)
                break
            except RefusedError:
                yield
        yield from self._wait(self._interlocking.setting_s(self._now_s))
        self._speed_mps = SPEED_MPS
        while self._head_m < head_m:
            self._head_m += SPEED_MPS * STEP_S
            self.spans = list(self._spans())
            yield
        self._speed_mps = 0.0

    def _wait(self, seconds: float) -> Iterator[None]:
        for _ in range(math.ceil(seconds / STEP_S)):
            yield

    def _spans(self) -> Iterator[Span]:
        station = self._station
        ends_m = accumulate((station.length_m(leg.track) for leg in self._way), initial=0.0)
        for leg, (from_m, to_m) in zip(self._way, pairwise(ends_m), strict=True):
            low_m, high_m = max(self._head_m - self._length_m, from_m), min(self._head_m, to_m)
            if low_m < high_m:
                offsets_m = (station.position_on(leg, at_m - from_m).offset_m for at_m in (low_m, high_m))
                yield Span(leg.track, *sorted(offsets_m))
