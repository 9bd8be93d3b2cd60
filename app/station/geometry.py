"""Metres on a local plane, and lines measured along their length."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise

from pyproj import Proj
from pyproj.enums import TransformDirection

from app.station.features import Point


class LocalPlane:
    """A Gauss–Krüger plane on the CGCS2000 ellipsoid, centred on the yard so that its scale is true there."""

    def __init__(self, lon: float, lat: float) -> None:
        self._projection = Proj(proj="tmerc", lon_0=lon, lat_0=lat, ellps="GRS80")

    def to_plane(self, lon: float, lat: float) -> Point:
        east, north = self._projection.transform(lon, lat)
        return east, north

    def to_degrees(self, east: float, north: float) -> Point:
        lon, lat = self._projection.transform(east, north, direction=TransformDirection.INVERSE)
        return lon, lat

    def line(self, points: Sequence[Sequence[float]]) -> "Polyline":
        east, north = self._projection([p[0] for p in points], [p[1] for p in points])
        return Polyline(list(zip(east, north, strict=True)))


class Polyline:
    def __init__(self, points: Sequence[Point]) -> None:
        self.points = [points[0], *(b for a, b in pairwise(points) if a != b)]
        self.offsets = [0.0, *accumulate(math.dist(a, b) for a, b in pairwise(self.points))]
        self.length = self.offsets[-1]

    def point_at(self, offset: float) -> Point:
        start, length, x, y, east, north = self._segments[self._segment_at(offset)]
        share = (offset - start) / length
        return x + share * east, y + share * north

    def tangent_at(self, offset: float) -> Point:
        """The unit vector along the line."""
        _, length, _, _, east, north = self._segments[self._segment_at(offset)]
        return east / length, north / length

    def between(self, start: float, end: float) -> list[Point]:
        low, high = sorted((start, end))
        inner = [p for p, offset in zip(self.points, self.offsets, strict=True) if low < offset < high]
        points = [self.point_at(low), *inner, self.point_at(high)]
        return points if start <= end else points[::-1]

    def project(self, point: Point, low: float = 0.0, high: float = math.inf) -> tuple[float, float]:
        """The offset nearest to `point` on the segments from `low` to `high`, and the distance to it.

        The distance is positive to the left of the line.
        """
        x, y = point
        best_offset, best_distance = 0.0, math.inf
        for index in range(self._segment_at(low), self._segment_at(high) + 1):
            (x0, y0), (x1, y1) = self.points[index], self.points[index + 1]
            length = self.offsets[index + 1] - self.offsets[index]
            ux, uy = (x1 - x0) / length, (y1 - y0) / length
            along, left = (x - x0) * ux + (y - y0) * uy, (y - y0) * ux - (x - x0) * uy
            inside = min(max(along, 0.0), length)
            distance = math.hypot(along - inside, left)
            if distance < abs(best_distance):
                best_offset, best_distance = self.offsets[index] + inside, math.copysign(distance, left)
        return best_offset, best_distance

    @cached_property
    def _segments(self) -> list[tuple[float, float, float, float, float, float]]:
        """Each one's first offset, its length, its first point, and the step to its second."""
        return [
            (start, end - start, x0, y0, x1 - x0, y1 - y0)
            for (start, end), ((x0, y0), (x1, y1)) in zip(
                pairwise(self.offsets), pairwise(self.points), strict=True
            )
        ]

    def _segment_at(self, offset: float) -> int:
        """The first and the last also serve for offsets beyond the ends."""
        return bisect_right(self.offsets, offset, 1, len(self.offsets) - 1) - 1
