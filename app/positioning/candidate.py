"""One guess at where the antenna is, and how well it has explained the fixes."""

from __future__ import annotations

from copy import copy
from typing import NamedTuple

from msgspec import Struct

from app.station.features import Point
from app.station.position import Position
from app.station.station import Lies, Station


class Residual(NamedTuple):
    """Where a fix lies as seen from a candidate, looking towards the front end."""

    ahead_m: float
    left_m: float


class Candidate(Struct):
    position: Position
    error_m: float
    beside_m: float = 0.0  # how far to the left the fixes have lately been
    doubt: float = 0.0  # negative log likelihood, against the best candidate
    matches: int = 0
    last: Residual = Residual(0.0, 0.0)
    # While new fixes are on probation: what the wheels alone would claim, and how far the fixes have pulled it.
    reckoned_m: float = 0.0
    pulled_m: float = 0.0
    unseen_s: float = 0.0  # how long it has stood in a section that shows clear

    @property
    def declared_m(self) -> float:
        return max(self.error_m, self.reckoned_m + abs(self.pulled_m)) if self.reckoned_m else self.error_m

    def shifted(self, station: Station, distance_m: float, lies: Lies) -> list[Candidate]:
        """Itself, and a copy for each other way that the turnouts leave open."""
        before = self.position
        places = station.advance(before, distance_m, lies)
        self.position = places[0]
        if self.position == before:  # at the end of the mapped rails, the distance is not made good
            self.error_m += abs(distance_m)
        branches = [self]
        for position in places[1:]:
            branches.append(copy(self))
            branches[-1].position = position
        return branches

    def turned(self, handicap: float = 0.0) -> Candidate:
        twin = copy(self)
        twin.position, twin.doubt = self.position.reversed(), self.doubt + handicap
        twin.beside_m, twin.pulled_m = -self.beside_m, -self.pulled_m
        twin.last = Residual(-self.last.ahead_m, -self.last.left_m)
        return twin

    def residual(self, station: Station, point: Point, since_m: float, lies: Lies) -> Residual:
        """Of a fix taken `since_m` of travel ago."""
        best = None
        for then in station.advance(self.position, -since_m, lies):
            (x, y), (east, north) = station.point_of(then), station.heading_of(then)
            dx, dy = point[0] - x, point[1] - y
            residual = Residual(dx * east + dy * north, dy * east - dx * north)
            if best is None or abs(residual.left_m - self.beside_m) < abs(best.left_m - self.beside_m):
                best = residual
        assert best is not None
        return best

    def is_twin_of(self, other: Candidate) -> bool:
        """Whether the two have come to say the same thing."""
        own, its = self.position, other.position
        if own.track != its.track or own.direction != its.direction:
            return False
        return abs(own.offset_m - its.offset_m) <= min(self.error_m, other.error_m)
