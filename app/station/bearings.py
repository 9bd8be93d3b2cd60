"""The angles at which tracks meet."""

import math
from collections.abc import Mapping
from functools import lru_cache

from app.station.features import leg_towards
from app.station.geometry import Polyline
from app.station.position import Direction

MAX_KINK_DEGREES = 45.0  # no wheel turns more sharply than this
SIGHT_M = 20.0  # rails that touch at a junction have visibly parted after this


def bearing_from(end: str, lines: Mapping[str, Polyline]) -> float:
    """From a track's end into the track, in degrees anticlockwise from east."""
    leg = leg_towards(end)
    return _bearing(lines[leg.track], leg.direction)


@lru_cache(maxsize=1 << 14)  # an editor checks the whole map after every change
def _bearing(line: Polyline, towards: Direction) -> float:
    sight = min(SIGHT_M, line.length / 2)
    near, far = (line.length, line.length - sight) if towards is Direction.ALONG else (0.0, sight)
    (x0, y0), (x1, y1) = line.point_at(near), line.point_at(far)
    return math.degrees(math.atan2(y1 - y0, x1 - x0))


def turn_degrees(out_of: str, into: str, lines: Mapping[str, Polyline]) -> float:
    """How far a move turns to the left in going from one track end to another: 0 is straight on."""
    return (bearing_from(into, lines) - bearing_from(out_of, lines)) % 360 - 180
