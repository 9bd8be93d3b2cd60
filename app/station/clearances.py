"""How far each turnout reaches: to the tips of its blades, and to its fouling point (警冲标)."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from app.station.features import Lie, Stretch, Turnout, leg_towards
from app.station.position import Direction, Leg, Position
from app.station.station import Station

CLEAR_APART_M = 4.0  # between the two centre lines
FURTHEST_M = 120


class Fouled(NamedTuple):
    """Something stands between a turnout's centre and its fouling point, on the road of that lie."""

    turnout: str
    lie: Lie
    by: str


class Clearances:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._fouling_m: dict[str, float] = {}

    def fouling_m(self, turnout: str) -> float:
        """From its centre, as surveyed or else as its tracks part."""
        if turnout not in self._fouling_m:
            found = self._station.turnouts[turnout]
            self._fouling_m[turnout] = found.fouling_m or max(self._parted_m(found), found.length_m)
        return self._fouling_m[turnout]

    def fouling_points(self, turnout: str) -> list[Position]:
        """One on each road."""
        found = self._station.turnouts[turnout]
        heels = (self._leaving(end) for end in (found.normal[0], found.reverse[0]))
        return [self._station.trace(heel, self.fouling_m(turnout), {})[1] for heel in heels]

    def fouled_by(self, standing: Iterable[Stretch]) -> list[Fouled]:
        station = self._station
        ends = (
            (Position(cut.track, offset_m, direction), cut.name)
            for cut in standing
            if cut.track in station.tracks
            for offset_m, direction in ((cut.from_m, Direction.AGAINST), (cut.to_m, Direction.ALONG))
        )
        return [
            Fouled(turnout, lie, name)
            for end, name in ends
            for turnout, lie in self._trailed(end.leg, station.length_m(end.track) - station.run_m(end))
        ]

    def _trailed(self, leg: Leg, to_end_m: float) -> Iterator[tuple[str, Lie]]:
        """The turnouts whose fouling points lie behind a place that is so far from the end of its leg."""
        station = self._station
        for onto, needs in station.passages(leg) if to_end_m < FURTHEST_M else ():
            for turnout, lie in needs:
                if not station.is_facing(leg, turnout) and to_end_m < self.fouling_m(turnout):
                    yield turnout, lie
            yield from self._trailed(onto, to_end_m + max(station.length_m(onto.track), 1.0))

    def _parted_m(self, turnout: Turnout) -> float:
        """Where the drawn tracks never part that far, the frog's angle has to do."""
        station = self._station
        normal, reverse = self._leaving(turnout.normal[0]), self._leaving(turnout.reverse[0])

        def are_apart(run_m: float) -> bool:
            points = [map(station.point_of, station.advance(heel, run_m, {})) for heel in (normal, reverse)]
            others = list(points[1])
            return all(math.dist(a, b) >= CLEAR_APART_M for a in points[0] for b in others)

        coarse_m = next((run_m for run_m in range(8, FURTHEST_M + 1, 8) if are_apart(run_m)), None)
        if coarse_m is None:
            return CLEAR_APART_M * turnout.frog
        return next(float(run_m) for run_m in range(coarse_m - 7, coarse_m + 1) if are_apart(run_m))

    def _leaving(self, heel: str) -> Position:
        return self._station.position_on(leg_towards(heel).reversed(), 0.0)
