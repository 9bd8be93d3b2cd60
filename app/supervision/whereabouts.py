"""What the other locomotives must keep clear of: every consist that ours may be, and its way to a stop."""

import math
from collections.abc import Sequence

from app.positioning.estimate import Estimate
from app.protocols.neighbours import LATE_S, Whereabouts
from app.rolling_stock.consist import End
from app.supervision.demands import worst_speed
from app.supervision.envelope import first_stop
from app.supervision.formation import Formation
from app.supervision.ladder import Level
from app.supervision.targets import Kind

MOST_PLACES = 8
FURTHEST_M = 1500.0  # for a consist that cannot stop
SPARE_M = 10.0  # so that a move which gives way at a fouling point has its safety distance


def whereabouts(
    estimate: Estimate, formations: Sequence[Formation], leading: End, either_end_m: float
) -> Whereabouts | None:
    """Wagons whose end is not sure reach `either_end_m` from the antenna both ways."""
    ways = [way for formation in formations for way in formation.ways]
    if not ways:
        return None
    reach_m = {
        leading: max(way.extent.furthest_m - way.antenna_m for way in ways),
        leading.other: max(way.antenna_m - way.extent.tail_m for way in ways),
    }
    front_m, rear_m = (math.ceil(max(reach_m[end], either_end_m)) + 1 for end in (End.FRONT, End.REAR))
    places = (
        at._replace(offset_m=float(math.floor(at.offset_m))) for at, _ in estimate.intervals[:MOST_PLACES]
    )
    speed_mps = worst_speed(estimate.motion) if estimate.motion and estimate.motion.speed_mps else 0.0
    stopping_m = max(_stopping_m(formation, speed_mps) for formation in formations) if speed_mps else 0.0
    return Whereabouts(tuple(places), front_m, rear_m, math.ceil(min(stopping_m, FURTHEST_M)))


def _stopping_m(formation: Formation, speed_mps: float) -> float:
    """By the permitted curve, but no further than a stop for which the emergency brake would be in time."""
    curves, unheard_m = formation.curves.on(formation.gradient_within(0.0)), 2 * LATE_S * speed_mps
    stop = first_stop([each for each in formation.restrictions if each.kind is not Kind.CONSIST])
    easy_m = curves[Level.NONE].distance_m(speed_mps) + unheard_m + SPARE_M
    return max(
        curves[Level.EMERGENCY].distance_m(speed_mps), min(easy_m, stop.distance_m if stop else easy_m)
    )
