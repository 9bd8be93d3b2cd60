"""Lays every restriction's ladder over the others, and keeps the lowest of each rung."""

import math
from collections.abc import Sequence

from msgspec import Struct

from app.supervision.curves import Curves
from app.supervision.ladder import Ladder, Level
from app.supervision.targets import Kind, Restriction

NOT_PLACES = (Kind.HORIZON, Kind.LAMP, Kind.SHUNTING, Kind.HUMP)


class Envelope(Struct, frozen=True):
    ladder: Ladder
    governing: Restriction  # what sets the permitted speed
    ceiling_mps: float  # the lowest limit that is in force here
    cannot_stop: bool


def ladder_for(restriction: Restriction, curves: Curves, further_m: float = 0.0) -> Ladder:
    """As it will stand `further_m` on."""
    distance_m = restriction.distance_m - further_m
    if restriction.speed_mps:
        ladder = curves.to_limit(distance_m, restriction.speed_mps, restriction.gradient)
    else:
        ladder = curves.to_stop(distance_m, restriction.safety_m, restriction.gradient)
    return ladder if restriction.hardest is Level.EMERGENCY else ladder.up_to(restriction.hardest)


def envelope_of(restrictions: Sequence[Restriction], curves: Curves) -> Envelope:
    """The first restriction is the general shunting limit, which is always in force."""
    governing, *others = restrictions
    ladder, ceiling_mps, cannot_stop = ladder_for(governing, curves), governing.speed_mps, False
    top_mps = ceiling_mps
    for restriction in others:
        if restriction.speed_mps >= top_mps or restriction.distance_m > curves.reach_m(
            top_mps, restriction.gradient
        ):
            continue
        own = ladder_for(restriction, curves)
        if own.permitted < ladder.permitted:
            governing = restriction
        ladder = ladder.lowest(own)
        if restriction.distance_m <= 0:
            ceiling_mps = min(ceiling_mps, restriction.speed_mps)
        elif not restriction.speed_mps:
            cannot_stop |= not (own.service or curves.holds(restriction.gradient))
    return Envelope(ladder, governing, ceiling_mps, cannot_stop)


def time_to_braking_s(restriction: Restriction, curves: Curves, speed_mps: float) -> float | None:
    """How long the present speed can be held before the service brake acts for a target ahead."""
    if restriction.distance_m <= 0 or speed_mps <= restriction.speed_mps:
        return None
    room_m = restriction.distance_m
    curve = curves.on(restriction.gradient)[Level.SERVICE]
    if not restriction.speed_mps and speed_mps <= curves.creep.service:
        room_m = min(room_m, room_m + restriction.safety_m - curve.distance_m(speed_mps))
    else:
        room_m -= curve.distance_m(speed_mps, restriction.speed_mps)
    return max(0.0, room_m / speed_mps)


def first_stop(restrictions: Sequence[Restriction]) -> Restriction | None:
    stops = (r for r in restrictions if not r.speed_mps and r.kind not in NOT_PLACES)
    return min(stops, key=lambda restriction: restriction.distance_m, default=None)


def permitted_ahead(restrictions: Sequence[Restriction], curves: Curves, further_m: float) -> float:
    """For the DMI's plot and for automatic driving. Limits in force are taken to stay."""
    speeds = [
        curves.permitted(r.distance_m - further_m, r.speed_mps, r.safety_m, r.gradient) for r in restrictions
    ]
    return min(speeds, default=math.inf)


def permitted_along(
    restrictions: Sequence[Restriction], curves: Curves, distances_m: Sequence[float]
) -> list[float]:
    """`permitted_ahead` at points ahead. Only a target below every limit in force needs its curve."""
    top_mps = min((r.speed_mps for r in restrictions if r.distance_m <= 0), default=math.inf)
    lower = [r for r in restrictions if r.speed_mps < top_mps]
    return [min(top_mps, permitted_ahead(lower, curves, further_m)) for further_m in distances_m]
