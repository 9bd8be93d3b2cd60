"""Which yard a locomotive is in (AUX 6.2g, 6.2h)."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import product

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from app.protocols.corrections.frames import Place
from app.station.features import OpenEnd, leg_towards
from app.station.station import Station

DEGREE_M = 111_195.0
STEP_M, ON_TRACK_M = 10.0, 15.0
CELL_DEGREES = 0.003  # a yard reaches one cell beyond its tracks
DEEP_M = 300.0  # from the edge of its map, a locomotive is well inside a yard
NEARBY_M = 30_000.0  # a map is fetched before it is needed


class Outline(Struct, frozen=True, array_like=True):
    """Latitudes and longitudes, as pairs of doubles."""

    tracks: bytes
    edges: bytes

    @classmethod
    def of(cls, station: Station) -> "Outline":
        along = [
            line.point_at(offset_m)
            for line in station.lines.values()
            for offset_m in np.linspace(0, line.length, 2 + int(line.length / STEP_M)).tolist()
        ]
        edges = [station.point_of(station.end_position(leg_towards(end.end))) for end in station.all(OpenEnd)]
        degrees = ([station.plane.to_degrees(*point)[::-1] for point in points] for points in (along, edges))
        return cls(*(np.array(points, "<f8").tobytes() for points in degrees))

    @property
    def points(self) -> NDArray[np.float64]:
        return np.frombuffer(self.tracks, "<f8").reshape(-1, 2)


def distances_m(place: Place, points: NDArray[np.float64]) -> NDArray[np.float64]:
    east = ((points[:, 1] - place.lon + 180) % 360 - 180) * math.cos(math.radians(place.lat))
    return np.asarray(np.hypot(points[:, 0] - place.lat, east) * DEGREE_M)


class Yards:
    def __init__(self, outlines: Mapping[str, Outline]) -> None:
        self._outlines = outlines
        self._in_cell: dict[tuple[int, int], set[str]] = defaultdict(set)
        self.middles = {
            name: Place(*outline.points.mean(axis=0).tolist()) for name, outline in outlines.items()
        }
        self._middles = np.array(list(self.middles.values())).reshape(-1, 2)
        for name, outline in outlines.items():
            for row, column in np.unique(outline.points // CELL_DEGREES, axis=0).astype(int).tolist():
                for cell in product(range(row - 1, row + 2), range(column - 1, column + 2)):
                    self._in_cell[cell[0], cell[1]].add(name)

    def around(self, place: Place) -> set[str]:
        return self._in_cell.get((int(place.lat // CELL_DEGREES), int(place.lon // CELL_DEGREES)), set())

    def at(self, place: Place, present: str | None) -> str | None:
        """Where two maps overlap, it stays with one until it nears that one's edge and is deeper in the other."""
        around = self.around(place)
        if len(around) < 2:
            return next(iter(around), None)
        return max(sorted(around), key=lambda name: (self._depth_m(name, place), name == present))

    def near(self, place: Place) -> list[str]:
        return [
            name
            for name, m in zip(self.middles, distances_m(place, self._middles), strict=True)
            if m < NEARBY_M
        ]

    def _depth_m(self, name: str, place: Place) -> float:
        """Negative off its tracks."""
        outline = self._outlines[name]
        if (aside_m := distances_m(place, outline.points).min()) > ON_TRACK_M:
            return -float(aside_m)
        edges = np.frombuffer(outline.edges, "<f8").reshape(-1, 2)
        return float(
            distances_m(place, edges).min(initial=DEEP_M) // 50 * 50
        )  # in steps, so that it cannot dither
