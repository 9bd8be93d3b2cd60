"""Finds the rails of one map that lie where a track of another map lay. Ids count for nothing."""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

from app.station.extract import PER_DEGREE, Course, label_of
from app.station.features import Point
from app.station.position import Direction, Position
from app.station.station import Station

SAME_M = 1.5  # a third of the distance between two tracks
WIDENED_M = 10.0  # two tracks to either side
SEARCHED_M = (20.0, 60.0)
PROBES_M = (-30.0, -15.0, 0.0, 15.0, 30.0)  # far enough for the branches of a turnout to have parted
END_M = 0.3
ALIGNED = math.cos(math.radians(20))


class Match(NamedTuple):
    places: list[Position]  # the likeliest first, each facing along the old track
    sure: bool
    has_gone: bool = False  # no rails lie at the old place


class CourseMatch:
    def __init__(self, course: Course, station: Station) -> None:
        self._course, self._station = course, station
        self._length_m = course.points[-1][0]
        self._line = station.plane.line(
            [(lon / PER_DEGREE, lat / PER_DEGREE) for _, lon, lat in course.points]
        )

    def at(self, offset_m: float) -> Match:
        """Where it is sure, there is a place on each branch that is too near to be told apart."""
        close = self._near(offset_m, SAME_M)
        heading = self._ground(offset_m)[1]
        aligned = [place for _, place in close if _dot(self._station.heading_of(place), heading) >= ALIGNED]
        if len(aligned) > 1:
            aligned.sort(key=lambda place: self._misfit_m(place.track, offset_m))
        if aligned and self._twin is None and self._is_namesake(aligned[0]):
            return Match(aligned, True)
        near = self._near(offset_m, SEARCHED_M[0]) or self._near(offset_m, SEARCHED_M[1])
        # A survey that has slipped sideways puts the next road exactly where this one was.
        beside = [p for away_m, p in near if away_m > SAME_M and self._is_namesake(p) and self._is_abreast(p)]
        if aligned and self._twin is None and not beside:
            return Match(aligned, True)
        own_road = [self._on_twin(self._twin, offset_m)] if self._twin else beside[:1]
        widened = [place for away_m, place in near if away_m <= near[0][0] + WIDENED_M]
        return Match(list(dict.fromkeys([*own_road, *aligned, *widened])), False, not close)

    @cached_property
    def _twin(self) -> Position | None:
        """The middle of a track that has kept this one's label and length, but not its place."""
        station, (middle, heading) = self._station, self._ground(self._length_m / 2)
        twins = [
            self._facing(track, station.length_m(track) / 2, heading)
            for track in _labelled(station).get(self._course.label, ())
            if abs(station.length_m(track) - self._length_m) <= SAME_M
        ]
        twin = min(twins, key=lambda twin: math.dist(station.point_of(twin), middle), default=None)
        return twin if twin and math.dist(station.point_of(twin), middle) > SAME_M else None

    def _on_twin(self, twin: Position, offset_m: float) -> Position:
        return self._station.position_on(twin.leg, min(offset_m, self._station.length_m(twin.track)))

    def _near(self, offset_m: float, radius_m: float) -> list[tuple[float, Position]]:
        point, heading = self._ground(offset_m)
        found = self._station.index.near(point, radius_m)
        return [(abs(left_m), self._facing(track, at_m, heading)) for track, at_m, left_m in found]

    def _misfit_m(self, track: str, offset_m: float) -> float:
        """How far a track is from parallel to the old one about a place. A survey that is a little out still is."""
        line, points = self._station.lines[track], [self._ground(offset_m + by_m)[0] for by_m in PROBES_M]
        lefts_m = [line.project(point)[1] for point in points]
        return max(lefts_m) - min(lefts_m)

    def _is_namesake(self, place: Position) -> bool:
        return label_of(self._station, place.track) == self._course.label

    def _is_abreast(self, place: Position) -> bool:
        """And not merely the end of a track that stops short of it."""
        return END_M < place.offset_m < self._station.length_m(place.track) - END_M

    def _facing(self, track: str, offset_m: float, heading: Point) -> Position:
        place = Position(track, min(round(offset_m, 2), self._station.length_m(track)), Direction.ALONG)
        return place if _dot(self._station.heading_of(place), heading) >= 0 else place.reversed()

    def _ground(self, offset_m: float) -> tuple[Point, Point]:
        """The point on the new map's plane, and the old track's heading there."""
        at_m = self._line.length * min(max(offset_m / self._length_m, 0.0), 1.0)
        return self._line.point_at(at_m), self._line.tangent_at(at_m)


@lru_cache(maxsize=4)
def _labelled(station: Station) -> dict[str, list[str]]:
    tracks: dict[str, list[str]] = {}
    for track in station.tracks:
        tracks.setdefault(label_of(station, track), []).append(track)
    return tracks


def _dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1]
