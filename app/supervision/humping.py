"""Supervision at a hump. The wagons are meant to go over the crest, so it is the locomotive that must not."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from app.supervision.ladder import Level
from app.supervision.rules import Rules
from app.supervision.targets import Kind, Restriction
from app.supervision.way import Way


class Humping(NamedTuple):
    """The consist faces a crest, and the hump signal is open for it or already passed."""

    signal: str
    crest_m: float  # from the antenna
    stopped: bool  # the signal no longer shows a push


def hump_restrictions(
    usual: Iterable[Restriction], way: Way, humping: Humping, locomotive_m: float, rules: Rules
) -> Iterator[Restriction]:
    """`locomotive_m` is from the antenna to the end of the locomotive that pushes."""
    crest_at_m, distances = way.antenna_m + humping.crest_m, rules.distances
    for restriction in usual:
        own_signal = restriction.kind is Kind.SIGNAL and restriction.name == humping.signal
        if way.extent.furthest_m + restriction.object_m < crest_at_m and not own_signal:
            yield restriction
    object_m = humping.crest_m - locomotive_m - way.error_m
    gradient = way.outlook.worst_gradient(way.extent.tail_m, crest_at_m - 1, as_surveyed=True)
    yield Restriction(kind=Kind.HUMP, name=humping.signal, speed_mps=rules.speeds.humping_mps)
    yield Restriction(
        kind=Kind.CREST,
        name=humping.signal,
        speed_mps=0.0,
        distance_m=object_m + distances.past_crest_m,
        safety_m=distances.safety_m,
        object_m=object_m,
        gradient=gradient,
    )
    if humping.stopped:
        yield Restriction(
            kind=Kind.HUMP, name=humping.signal, speed_mps=0.0, gradient=gradient, hardest=Level.SERVICE
        )
