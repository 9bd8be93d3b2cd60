"""Where each track is drawn. One unit is about a metre along the yard, and parallel tracks are ROW apart."""

import math
from collections.abc import Mapping

from app.station.features import Point
from app.station.geometry import Polyline
from app.station.position import Position, Span
from app.station.station import Station

ROW = 45.0


class Drawing:
    """A line for every track, on which an offset falls in proportion."""

    def __init__(self, station: Station, lines: Mapping[str, Polyline]) -> None:
        self.lines = lines
        self._scales = {track: line.length / station.length_m(track) for track, line in lines.items()}

    def point_of(self, position: Position) -> Point:
        return self.lines[position.track].point_at(position.offset_m * self._scales[position.track])

    def heading_of(self, position: Position) -> Point:
        x, y = self.lines[position.track].tangent_at(position.offset_m * self._scales[position.track])
        return x * position.direction, y * position.direction

    def points_of(self, span: Span) -> list[Point]:
        scale = self._scales[span.track]
        return self.lines[span.track].between(span.from_m * scale, span.to_m * scale)

    def nearest(self, point: Point) -> tuple[str, float]:
        """The track and offset that are drawn nearest to a point."""
        projections = {track: line.project(point) for track, line in self.lines.items()}
        track = min(projections, key=lambda name: abs(projections[name][1]))
        return track, projections[track][0] / self._scales[track]


def schematic(station: Station) -> Drawing:
    """The map's own schematic, or else the survey turned so that its long axis is level."""
    if all(track.schematic for track in station.tracks.values()):
        return Drawing(station, {name: Polyline(track.schematic) for name, track in station.tracks.items()})
    headings = [(line.length, math.atan2(*line.tangent_at(line.length / 2)[::-1])) for line in station.lines.values()]
    axis = math.atan2(sum(w * math.sin(2 * a) for w, a in headings), sum(w * math.cos(2 * a) for w, a in headings)) / 2
    cos, sin = math.cos(axis), math.sin(axis)
    turned = {
        name: Polyline([(x * cos + y * sin, y * cos - x * sin) for x, y in line.points])
        for name, line in station.lines.items()
    }
    return Drawing(station, turned)
