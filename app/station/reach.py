"""The rails that lie within a distance of a place, on every road that the turnouts allow."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from app.station.position import Leg, Position, Span
from app.station.station import Lies, Station

Barriers: TypeAlias = Mapping[Leg, Sequence[float]]  # how far along each leg nothing passes
AT_A_BARRIER_M = 1.0  # spans are rounded outwards by up to this much


def barriers_at(
    station: Station, one_way: Iterable[Position] = (), either_way: Iterable[Position] = ()
) -> Barriers:
    barriers: dict[Leg, list[float]] = {}
    places = (*one_way, *(facing for place in either_way for facing in (place, place.reversed())))
    for place in (place for place in places if place.track in station.tracks):
        barriers.setdefault(place.leg, []).append(min(station.run_m(place), station.length_m(place.track)))
    return barriers


def rails_within(
    station: Station, start: Position, distance_m: float, lies: Lies, barriers: Barriers | None = None
) -> Iterator[tuple[Leg, Span]]:
    """Each span is in the order of travel. With `barriers`, no turnout is run through either."""
    walks = [(start.leg, station.run_m(start), distance_m)]
    entered_m: dict[Leg, float] = {}  # the most that was left on entering each leg
    while walks:
        leg, from_m, left_m = walks.pop()
        length_m = station.length_m(leg.track)
        barred_m = (at_m for at_m in (barriers or {}).get(leg, ()) if at_m >= from_m - AT_A_BARRIER_M)
        until_m = max(min(from_m + left_m, min(barred_m, default=math.inf)), from_m)
        ends = (station.position_on(leg, min(run_m, length_m)).offset_m for run_m in (from_m, until_m))
        yield leg, Span(leg.track, *ends)
        if (left_m := until_m - length_m) > 0:
            set_ways = [passage.onto for passage in station.passages(leg) if passage.may_be_set(lies)]
            for onto in station.ways_on(leg, lies) if barriers is None else set_ways:
                if left_m > entered_m.get(onto, 0.0):
                    entered_m[onto] = left_m
                    walks.append((onto, 0.0, left_m))


def hull(spans: Iterable[Span]) -> list[Span]:
    """One span for each track, from the lowest offset to the highest."""
    ends: dict[str, list[float]] = {}
    for track, from_m, to_m in spans:
        ends.setdefault(track, []).extend((from_m, to_m))
    return [Span(track, min(offsets), max(offsets)) for track, offsets in ends.items()]


def in_whole_metres(station: Station, spans: Iterable[Span]) -> tuple[Span, ...]:
    """Rounded outwards, so that a consist at rest is the same from one report to the next."""

    def rounded(track: str, from_m: float, to_m: float) -> Span:
        low_m, high_m = sorted((from_m, to_m))
        low_m, high_m = float(math.floor(low_m)), min(float(math.ceil(high_m)), station.length_m(track))
        return Span(track, low_m, high_m) if from_m <= to_m else Span(track, high_m, low_m)

    return tuple(rounded(*span) for span in spans)
