"""Falls on which the braking that is relied on could not stop the consist. It is stopped before them."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from app.supervision.curves import Curves
from app.supervision.targets import Kind, Restriction
from app.supervision.way import Way

DRAWN_UP_M = 5.0  # from the stop point before a fall


class Fall(NamedTuple):
    distance_m: float  # from the leading end; not positive once the consist is on it
    approach: float  # the worst gradient before it


def mean_gradient(way: Way, further_m: float = 0.0) -> tuple[float, float]:
    """Under the consist as it will stand so much further on, and how far the highest and lowest lie apart."""
    tail_m, lead_m = way.extent.tail_m + further_m, way.extent.furthest_m + further_m
    pieces = [
        (min(b, lead_m) - max(a, tail_m), rise)
        for a, b, rise in way.outlook.gradients
        if a < lead_m and b > tail_m
    ] or [(1.0, 0.0)]
    mean = sum(length_m * rise for length_m, rise in pieces) / sum(length_m for length_m, _ in pieces)
    return mean, pieces[-1][1] - pieces[0][1]


def beyond_the_brakes(restrictions: Sequence[Restriction], curves: Curves) -> list[Restriction]:
    """A limit that is in force needs no curve."""
    return [r for r in restrictions if r.gradient < curves.steepest and (r.distance_m > 0 or not r.speed_mps)]


def first_fall(ways: Sequence[Way], steepest: float) -> Fall | None:
    pieces = [
        (from_m - way.extent.furthest_m, rise)
        for way in ways
        for from_m, to_m, rise in way.outlook.ruling or way.outlook.gradients
        if to_m >= way.extent.tail_m
    ]
    distance_m = min((ahead_m for ahead_m, rise in pieces if rise < steepest), default=None)
    if distance_m is None:
        return None
    return Fall(distance_m, min((rise for ahead_m, rise in pieces if ahead_m < distance_m), default=0.0))


def stopping_before(
    fall: Fall, restrictions: Sequence[Restriction], curves: Curves, safety_m: float
) -> list[Restriction]:
    """A consist that stops before the fall meets every target without feeling it."""
    stop = Restriction(
        kind=Kind.FALL,
        speed_mps=0.0,
        distance_m=fall.distance_m - safety_m,
        safety_m=safety_m,
        object_m=fall.distance_m,
        gradient=fall.approach,
    )
    eased = (
        replace(r, gradient=fall.approach, descent=None) if r.gradient < curves.steepest else r
        for r in restrictions
    )
    return [*eased, stop]


def running_trial(left_m: float, creep_mps: float, safety_m: float, gradient: float) -> list[Restriction]:
    """A short creep, in which the driver applies the train brake so that its slowing can be measured."""
    stop = Restriction(
        kind=Kind.FALL,
        speed_mps=0.0,
        distance_m=left_m,
        safety_m=safety_m,
        object_m=left_m,
        gradient=gradient,
    )
    return [stop, Restriction(kind=Kind.FALL, speed_mps=creep_mps)]
