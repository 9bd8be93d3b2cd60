"""A fix as it is held against the track in one cycle, and the candidates that it suggests by itself."""

import math
from typing import NamedTuple

from app.positioning.candidate import Candidate, Residual
from app.station.features import Point
from app.station.position import Direction, Position
from app.station.station import Lies, Station


class Sighting(NamedTuple):
    point: Point
    beside_m: float  # the furthest that a sound fix lies from the mapped track
    error_m: float
    along_error_m: float  # with the doubt about its time
    since_m: float  # travelled since it was taken
    step_s: float  # since the fix before it


def candidates_at(
    station: Station, position: Position, left_m: float, doubt: float, fix: Sighting, lies: Lies
) -> list[Candidate]:
    """Facing each way, and moved on to the present."""
    along = Candidate(position, fix.along_error_m, left_m, doubt, last=Residual(0.0, left_m))
    return [moved for c in (along, along.turned()) for moved in c.shifted(station, fix.since_m, lies)]


def places_beside(station: Station, point: Point, reach_m: float) -> list[tuple[float, Position]]:
    """On each track that passes the point, with its distance, nearest first. Failing any, the ends of tracks."""
    near = [Position(n.track, n.offset_m, Direction.ALONG) for n in station.index.near(point, reach_m)]
    passing = [p for p in near if 0 < p.offset_m < station.length_m(p.track)]
    return sorted((math.dist(station.point_of(p), point), p) for p in passing or near)
