"""Finds the shunting route between two signals."""

import heapq
from collections.abc import Sequence, Set
from itertools import count, pairwise

from app.station.features import Lie, Signal
from app.station.position import Leg
from app.station.station import Station

DIVERGING_COST_M = 30.0  # of two ways, the straighter is the main route


def find_way(station: Station, start: Signal, end: Signal) -> list[Leg] | None:
    """From the start signal's own leg to the last leg of the route.

    An end signal that faces the move ends the route. One that faces the other way names the track beyond it.
    """
    legs = way_to(station, start.position.leg, {end.position.leg, end.position.leg.reversed()})
    return legs if legs is None or legs[-1] == end.position.leg else _to_next_signal(station, legs)


def way_to(station: Station, first: Leg, goals: Set[Leg]) -> list[Leg] | None:
    order = count()
    queue, seen = [(0.0, next(order), [first])], set()
    while queue:
        cost_m, _, legs = heapq.heappop(queue)
        if len(legs) > 1 and legs[-1] in goals:
            return legs
        if legs[-1] not in seen:
            seen.add(legs[-1])
            for onto, needs in station.passages(legs[-1]):
                diverging_m = DIVERGING_COST_M * sum(lie is Lie.REVERSE for _, lie in needs)
                further_m = cost_m + station.length_m(onto.track) + diverging_m
                heapq.heappush(queue, (further_m, next(order), [*legs, onto]))
    return None


def lies_for(station: Station, legs: Sequence[Leg]) -> dict[str, Lie]:
    return {
        turnout: lie
        for leg, onto in pairwise(legs)
        for passage in station.passages(leg)
        if passage.onto == onto
        for turnout, lie in passage.needs
    }


def signals_by_leg(station: Station) -> dict[Leg, Signal]:
    return {signal.position.leg: signal for signal in station.signals.values()}


def _to_next_signal(station: Station, legs: list[Leg]) -> list[Leg]:
    signalled = signals_by_leg(station)
    if len(legs) > 2 and legs[-2] in signalled:  # two signals back to back: the nearer one ends the route
        return legs[:-1]
    while legs[-1] not in signalled and len(passages := station.passages(legs[-1])) == 1:
        if passages[0].needs or passages[0].onto in legs:
            break
        legs.append(passages[0].onto)
    return legs
