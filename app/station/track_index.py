"""Finds the tracks near a point without looking at the whole yard."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from app.station.features import Point
from app.station.geometry import Polyline

CELL_M = 50.0


class Nearby(NamedTuple):
    track: str
    offset_m: float
    left_m: float


class TrackIndex:
    """A grid whose cells hold the range of offsets of each track that crosses them."""

    def __init__(self, lines: Mapping[str, Polyline]) -> None:
        self._lines = lines
        self._cells: dict[tuple[int, int], dict[str, tuple[float, float]]] = {}
        for track, line in lines.items():
            steps = math.ceil(line.length / (CELL_M / 2))
            step = line.length / steps
            for offset in (step * index for index in range(steps + 1)):
                x, y = line.point_at(offset)
                cell = self._cells.setdefault((int(x // CELL_M), int(y // CELL_M)), {})
                cell[track] = (cell.get(track, (offset - step,))[0], offset + step)

    def near(self, point: Point, radius_m: float) -> list[Nearby]:
        """The nearest point of each track within the radius, nearest first."""
        if not math.isfinite(point[0] + point[1]):  # the far side of the globe has no place on the plane
            return []
        reach = radius_m + CELL_M / 4  # a track is at most this far from one of its samples
        columns, rows = (range(int((c - reach) // CELL_M), int((c + reach) // CELL_M) + 1) for c in point)
        spans: dict[str, tuple[float, float]] = {}
        for column in columns:
            for row in rows:
                for track, (low, high) in self._cells.get((column, row), {}).items():
                    known = spans.get(track, (low, high))
                    spans[track] = (min(low, known[0]), max(high, known[1]))
        found = (Nearby(track, *self._lines[track].project(point, *span)) for track, span in spans.items())
        return sorted((n for n in found if abs(n.left_m) <= radius_m), key=lambda n: abs(n.left_m))
