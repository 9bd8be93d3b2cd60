"""Carries places that were noted on one map to another."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from app.station.course_match import CourseMatch, Match
from app.station.extract import Course, MapExtract, course_of
from app.station.position import Leg, Position, Span
from app.station.station import Station

STEP_M, FINEST_M = 16.0, 0.5
OFF_MAP = "? "  # before the id of a track that has gone, since the new map may give that id to another

Place = TypeVar("Place")

# A standby on another map carries its partner's ledger at every change, so nothing is worked out twice.
_matcher = lru_cache(maxsize=2048)(CourseMatch)


class Found(NamedTuple, Generic[Place]):
    places: list[Place]  # the likeliest first, and never none
    sure: bool


class Transfer:
    """Where no rails lie any more, the old place is kept as well, in case the new map is taken back."""

    def __init__(self, extract: MapExtract, station: Station) -> None:
        self.extract, self._station = extract, station

    @property
    def off_map(self) -> MapExtract:
        """The courses again, under the ids that places off the new map are given."""
        return MapExtract("", {_off_map(track): course for track, course in self.extract.courses.items()})

    def position(self, old: Position) -> Found[Position]:
        if (course := self._changed(old.track)) is None:
            return Found([old], old.track in self._station.tracks)
        places, sure, has_gone = _matcher(course, self._station).at(old.offset_m)
        places = [place if old.direction > 0 else place.reversed() for place in places]
        return Found([*places, *[old._replace(track=_off_map(old.track))] * has_gone], sure)

    def span(self, old: Span, most: int | None = None) -> Found[Span]:
        """With `most`, it is laid on one track where that is sure, and on no more than so many where it is not."""
        if (course := self._changed(old.track)) is None:
            return Found([old], old.track in self._station.tracks)
        spans, sure, has_gone = _spans(course, self._station, old.from_m, old.to_m, most)
        keeps_old = has_gone and not (most and spans)
        return Found([*spans, *[old._replace(track=_off_map(old.track))] * keeps_old], sure)

    def on_road(self, legs: tuple[Leg, ...], at_m: float) -> Position:
        """On the old map, so far along a road's ruler and facing up it."""
        for leg in legs:
            length_m = self.road_length_m((leg,))
            if at_m <= length_m or leg == legs[-1]:
                break
            at_m -= length_m
        run_m = min(max(at_m, 0.0), length_m)
        return Position(leg.track, run_m if leg.direction > 0 else length_m - run_m, leg.direction)

    def road_length_m(self, legs: tuple[Leg, ...]) -> float:
        return sum(self.extract.courses[leg.track].points[-1][0] for leg in legs)

    def _changed(self, track: str) -> Course | None:
        """None too where no course was noted, for the id is then all that there is to go by."""
        course = self.extract.courses.get(track)
        return None if track in self._station.tracks and course == course_of(self._station, track) else course


@lru_cache(maxsize=4096)
def _spans(
    course: Course, station: Station, from_m: float, to_m: float, most: int | None
) -> tuple[tuple[Span, ...], bool, bool]:
    matcher = _matcher(course, station)

    def match(at_m: float) -> Match:
        found = matcher.at(at_m)
        return found._replace(places=found.places[: 1 if found.sure else most]) if most else found

    def between(low_m: float, low: Match, high_m: float, high: Match) -> Iterator[Match]:
        """It looks more closely where the tracks change."""
        if high_m - low_m > (FINEST_M if _tracks(low) != _tracks(high) else STEP_M):
            middle = match(middle_m := (low_m + high_m) / 2)
            yield from between(low_m, low, middle_m, middle)
            yield middle
            yield from between(middle_m, middle, high_m, high)

    first, last = match(from_m), match(to_m)
    matches = [first, *between(from_m, first, to_m, last), last]
    offsets: dict[str, list[float]] = {}
    for place in (place for found in matches for place in found.places):
        offsets.setdefault(place.track, []).append(place.offset_m)
    spans = [_to_its_ends(station, track, min(its), max(its)) for track, its in offsets.items()]
    long_enough = [span for span in spans if span.to_m - span.from_m > 2 * FINEST_M]
    return (
        tuple(long_enough or spans),
        all(found.sure for found in matches),
        any(found.has_gone for found in matches),
    )


def _to_its_ends(station: Station, track: str, from_m: float, to_m: float) -> Span:
    """So that no gap is left at a joint."""
    length_m = station.length_m(track)
    return Span(
        track,
        0.0 if from_m <= 2 * FINEST_M else from_m,
        length_m if length_m - to_m <= 2 * FINEST_M else to_m,
    )


def _tracks(found: Match) -> set[str]:
    return {place.track for place in found.places}


def _off_map(track: str) -> str:
    return track if track.startswith(OFF_MAP) else OFF_MAP + track
