"""Lays every restriction's ladder over the others, and keeps the lowest of each rung."""

import math
from collections.abc import Sequence

from msgspec import Struct

from app.supervision.brake_feedback import NOT_POSTPONED, Postponement
from app.supervision.curves import Curves
from app.supervision.ladder import Ladder, Level
from app.supervision.targets import Kind, Restriction

NOT_PLACES = (Kind.HORIZON, Kind.LAMP, Kind.SHUNTING, Kind.HUMP)


class Envelope(Struct, frozen=True):
    ladder: Ladder
    governing: Restriction  # what sets the permitted speed
    ceiling_mps: float  # the lowest limit that is in force here
    cannot_stop: bool


def approaches(restriction: Restriction, curves: Curves, further_m: float = 0.0) -> list[tuple[float, float]]:
    """Distances with their even gradients. Each is no better than the real way, so the best of them holds."""
    distance_m, worst, descent = restriction.distance_m - further_m, restriction.gradient, restriction.descent
    if descent and (even_m := curves.as_even_m(distance_m, restriction.speed_mps, worst, descent)) > 0:
        return [(distance_m, worst), (even_m, descent.mildest)]
    return [(distance_m, worst)]


def ladder_for(
    restriction: Restriction, curves: Curves, further_m: float = 0.0, later: Postponement = NOT_POSTPONED
) -> Ladder:
    """As it will stand `further_m` on."""
    distance_m, worst, descent = restriction.distance_m - further_m, restriction.gradient, restriction.descent
    ladder = _on_an_even_way(restriction, distance_m, worst, curves, later)
    if descent and (even_m := curves.as_even_m(distance_m, restriction.speed_mps, worst, descent)) > 0:
        ladder = ladder.highest(_on_an_even_way(restriction, even_m, descent.mildest, curves, later))
    return ladder if restriction.hardest is Level.EMERGENCY else ladder.up_to(restriction.hardest)


def _on_an_even_way(
    restriction: Restriction, distance_m: float, gradient: float, curves: Curves, later: Postponement
) -> Ladder:
    if restriction.speed_mps:
        return curves.to_limit(distance_m, restriction.speed_mps, gradient, later)
    return curves.to_stop(distance_m, restriction.safety_m, gradient, later)


def envelope_of(
    restrictions: Sequence[Restriction], curves: Curves, later: Postponement = NOT_POSTPONED
) -> Envelope:
    """The first restriction is the general shunting limit, which is always in force."""
    governing, *others = restrictions
    ladders, cannot_stop = [ladder_for(governing, curves)], False
    permitted_mps, emergency_mps = ladders[0].permitted, ladders[0].emergency
    top_mps = ceiling_mps = governing.speed_mps
    for restriction in others:
        distance_m, limit_mps, gradient = restriction.distance_m, restriction.speed_mps, restriction.gradient
        if limit_mps >= top_mps or distance_m > curves.reach_m(top_mps, gradient):
            continue
        # Its lowest rung, at its worst, is above every rung so far.
        if distance_m > 0 and curves.on(gradient)[0].speed_mps(distance_m, limit_mps) > emergency_mps:
            continue
        ladders.append(own := ladder_for(restriction, curves, 0.0, later))
        if own.permitted < permitted_mps:
            governing, permitted_mps = restriction, own.permitted
        if own.emergency < emergency_mps:
            emergency_mps = own.emergency
        if distance_m <= 0:
            ceiling_mps = min(ceiling_mps, limit_mps)
        elif not limit_mps:
            cannot_stop |= not (own.service or curves.holds(gradient))
    ladder = Ladder._make(map(min, *ladders)) if len(ladders) > 1 else ladders[0]
    return Envelope(ladder, governing, ceiling_mps, cannot_stop)


def time_to_braking_s(
    restriction: Restriction, curves: Curves, speed_mps: float, later: Postponement = NOT_POSTPONED
) -> float | None:
    """How long the present speed can be held before the service brake acts for a target ahead."""
    if restriction.distance_m <= 0 or speed_mps <= restriction.speed_mps:
        return None
    room_m = 0.0
    for distance_m, gradient in approaches(restriction, curves):
        needed_m = curves.on(gradient)[Level.SERVICE].distance_m(speed_mps, restriction.speed_mps)
        creeping = not restriction.speed_mps and speed_mps <= curves.creep.service
        spared_m = restriction.safety_m if creeping else later.rungs_m[Level.SERVICE]
        room_m = max(room_m, distance_m - max(needed_m - spared_m, 0.0))
    return room_m / speed_mps


def first_stop(restrictions: Sequence[Restriction]) -> Restriction | None:
    first = None
    for r in restrictions:
        if (
            not r.speed_mps
            and r.kind not in NOT_PLACES
            and (first is None or r.distance_m < first.distance_m)
        ):
            first = r
    return first


def permitted_ahead(
    restrictions: Sequence[Restriction], curves: Curves, further_m: float, later: Postponement = NOT_POSTPONED
) -> float:
    """For the DMI's plot and for automatic driving. Limits in force are taken to stay."""
    lowest_mps = math.inf
    for r in restrictions:
        speed_mps = curves.permitted(r.distance_m - further_m, r.speed_mps, r.safety_m, r.gradient, later)
        if r.descent and speed_mps < lowest_mps:
            distance_m, gradient = approaches(r, curves, further_m)[-1]
            speed_mps = max(speed_mps, curves.permitted(distance_m, r.speed_mps, r.safety_m, gradient, later))
        lowest_mps = min(lowest_mps, speed_mps)
    return lowest_mps


def permitted_along(
    restrictions: Sequence[Restriction],
    curves: Curves,
    distances_m: Sequence[float],
    later: Postponement = NOT_POSTPONED,
) -> list[float]:
    """`permitted_ahead` at points ahead. Only a target below every limit in force needs its curve."""
    top_mps = min((r.speed_mps for r in restrictions if r.distance_m <= 0), default=math.inf)
    lower = [r for r in restrictions if r.speed_mps < top_mps]
    return [min(top_mps, permitted_ahead(lower, curves, further_m, later)) for further_m in distances_m]
