"""Finds on one map the places that were noted on another. Tracks are matched on the ground, never by their ids."""

import math
from collections.abc import Iterator
from typing import Generic, NamedTuple, TypeVar

from app.station.extract import PER_DEGREE, Course, MapExtract, course_of, label_of
from app.station.features import Point
from app.station.geometry import Polyline
from app.station.position import Direction, Leg, Position, Span
from app.station.station import Station

SAME_M = 1.5  # a third of the distance between two tracks
TIE_M = 0.3
WIDENED_M = 10.0  # two tracks to either side
SEARCHED_M = 60.0
STEP_M = 1.0
ALIGNED = math.cos(math.radians(20))
OFF_MAP = "? "  # before the id of a track that has gone, since the new map may give that id to another

Place = TypeVar("Place")


class Found(NamedTuple, Generic[Place]):
    places: list[Place]  # the likeliest first, and never none
    sure: bool


class Transfer:
    def __init__(self, extract: MapExtract, station: Station) -> None:
        self.extract, self._station = extract, station
        self._lines: dict[str, Polyline] = {}
        self._labelled: dict[str, list[str]] = {}
        for track in station.tracks:
            self._labelled.setdefault(label_of(station, track), []).append(track)

    @property
    def off_map(self) -> MapExtract:
        """The courses again, under the ids that places off the new map are given."""
        return MapExtract("", {_off_map(track): course for track, course in self.extract.courses.items()})

    def position(self, old: Position) -> Found[Position]:
        if self._is_unchanged(old.track):
            return Found([old], old.track in self._station.tracks)
        places, sure = self._near(old)
        return Found([*places, *[old._replace(track=_off_map(old.track))] * self._has_gone(old)], sure)

    def span(self, old: Span) -> Found[Span]:
        if self._is_unchanged(old.track):
            return Found([old], old.track in self._station.tracks)
        steps = max(math.ceil((old.to_m - old.from_m) / STEP_M), 1)
        step_m = (old.to_m - old.from_m) / steps
        offsets: dict[str, list[float]] = {}
        all_sure, has_gone = True, False
        for step in range(steps):
            sample = Position(old.track, old.from_m + (step + 0.5) * step_m, Direction.ALONG)
            places, sure = self._near(sample)
            all_sure, has_gone = all_sure and sure, has_gone or (not sure and self._has_gone(sample))
            for place in places[:1] if sure else places:
                offsets.setdefault(place.track, []).append(place.offset_m)
        spans = [
            Span(
                track,
                round(max(min(its) - step_m / 2, 0.0), 2),
                round(min(max(its) + step_m / 2, self._station.length_m(track)), 2),
            )
            for track, its in offsets.items()
        ]
        return Found([*spans, *[old._replace(track=_off_map(old.track))] * has_gone], all_sure)

    def on_road(self, legs: tuple[Leg, ...], at_m: float) -> Position:
        """On the old map, so far along a road's ruler and facing up it."""
        for leg in legs:
            length_m = self.extract.courses[leg.track].points[-1][0]
            if at_m <= length_m or leg == legs[-1]:
                break
            at_m -= length_m
        run_m = min(max(at_m, 0.0), length_m)
        return Position(leg.track, run_m if leg.direction > 0 else length_m - run_m, leg.direction)

    def road_length_m(self, legs: tuple[Leg, ...]) -> float:
        return sum(self.extract.courses[leg.track].points[-1][0] for leg in legs)

    def _is_unchanged(self, track: str) -> bool:
        """With no course noted, the id is all that there is to go by."""
        course = self.extract.courses.get(track)
        return course is None or (track in self._station.tracks and course == course_of(self._station, track))

    def _has_gone(self, old: Position) -> bool:
        """No rails lie there now. The old place is then kept as well, in case this map is taken back."""
        return not self._station.index.near(self._ground(old)[0], SAME_M)

    def _near(self, old: Position) -> tuple[list[Position], bool]:
        course, station = self.extract.courses[old.track], self._station
        point, heading = self._ground(old)
        near = [
            (abs(left_m), self._facing(track, offset_m, heading))
            for track, offset_m, left_m in station.index.near(point, SEARCHED_M)
        ]
        moved = list(self._moved_twin(old, course))
        if not near:
            return moved, False
        nearest_m, nearest = near[0]
        # A survey that has slipped sideways puts the next road exactly where this one was.
        namesakes = [
            place
            for away_m, place in near
            if label_of(station, place.track) == course.label and self._is_abreast(place, away_m)
        ]
        relabelled = bool(namesakes) and label_of(station, nearest.track) != course.label
        is_aligned = _dot(station.heading_of(nearest), heading) >= ALIGNED
        if nearest_m <= SAME_M and is_aligned and not (moved or relabelled):
            return [place for away_m, place in near if away_m <= 2 * nearest_m + TIE_M], True
        widened = [place for away_m, place in near if away_m <= nearest_m + WIDENED_M]
        return list(dict.fromkeys([*moved, *namesakes[:1], *widened])), False

    def _moved_twin(self, old: Position, course: Course) -> Iterator[Position]:
        """The same metres of a track that has kept its label and its length, but not its place."""
        length_m, station = course.points[-1][0], self._station
        middle, heading = self._ground(Position(old.track, length_m / 2, Direction.ALONG))
        twins = [
            self._facing(track, station.length_m(track) / 2, heading)
            for track in self._labelled.get(course.label, ())
            if abs(station.length_m(track) - length_m) <= SAME_M
        ]
        twin = min(twins, key=lambda twin: math.dist(station.point_of(twin), middle), default=None)
        if twin and math.dist(station.point_of(twin), middle) > SAME_M:
            place = station.position_on(twin.leg, min(old.offset_m, station.length_m(twin.track)))
            yield place if old.direction > 0 else place.reversed()

    def _is_abreast(self, place: Position, away_m: float) -> bool:
        return away_m > SAME_M and TIE_M < place.offset_m < self._station.length_m(place.track) - TIE_M

    def _facing(self, track: str, offset_m: float, heading: Point) -> Position:
        place = Position(track, round(offset_m, 2), Direction.ALONG)
        place = place._replace(offset_m=min(place.offset_m, self._station.length_m(track)))
        return place if _dot(self._station.heading_of(place), heading) >= 0 else place.reversed()

    def _ground(self, old: Position) -> tuple[Point, Point]:
        """The point on the new map's plane, and the way that it faces."""
        points = self.extract.courses[old.track].points
        if old.track not in self._lines:
            degrees = [(lon / PER_DEGREE, lat / PER_DEGREE) for _, lon, lat in points]
            self._lines[old.track] = self._station.plane.line(degrees)
        line = self._lines[old.track]
        at_m = line.length * min(old.offset_m / points[-1][0], 1.0)
        east, north = line.tangent_at(at_m)
        return line.point_at(at_m), (east * old.direction, north * old.direction)


def _off_map(track: str) -> str:
    return track if track.startswith(OFF_MAP) else OFF_MAP + track


def _dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1]
