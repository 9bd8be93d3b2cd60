"""One guess at where the antenna is, and how well it has explained the fixes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from app.station.features import Point
from app.station.position import Position
from app.station.station import Lies, Station


class Residual(NamedTuple):
    """Where a fix lies as seen from a candidate, looking towards the front end."""

    ahead_m: float
    left_m: float


@dataclass(slots=True)
class Candidate:
    position: Position
    error_m: float
    beside_m: float = 0.0  # how far to the left the fixes have lately been
    doubt: float = 0.0  # negative log likelihood, against the best candidate

    def moved(self, station: Station, distance_m: float, error_m: float, lies: Lies) -> list[Candidate]:
        """One for each way that the turnouts leave open."""
        places = station.advance(self.position, distance_m, lies)
        if places == [self.position]:  # at the end of the mapped rails, the distance is not made good
            error_m += abs(distance_m)
        return [Candidate(place, self.error_m + error_m, self.beside_m, self.doubt) for place in places]

    def turned(self, handicap: float = 0.0) -> Candidate:
        return replace(
            self, position=self.position.reversed(), beside_m=-self.beside_m, doubt=self.doubt + handicap
        )

    def residual(self, station: Station, point: Point, since_m: float, lies: Lies) -> Residual:
        """Of a fix taken `since_m` of travel ago."""
        residuals = []
        for then in station.advance(self.position, -since_m, lies):
            (x, y), (east, north) = station.point_of(then), station.heading_of(then)
            dx, dy = point[0] - x, point[1] - y
            residuals.append(Residual(dx * east + dy * north, dy * east - dx * north))
        return min(residuals, key=lambda residual: abs(residual.left_m - self.beside_m))

    def is_twin_of(self, other: Candidate) -> bool:
        """Whether the two have come to say the same thing."""
        apart_m = abs(self.position.offset_m - other.position.offset_m)
        return self.position.leg == other.position.leg and apart_m <= min(self.error_m, other.error_m)
