"""Where each track is drawn. One unit is about a metre along the yard, and parallel tracks are ROW apart."""

from collections.abc import Mapping

from app.station.features import Point
from app.station.geometry import Polyline
from app.station.position import Position, Span
from app.station.station import Station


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
    """The map's own schematic, with any track that it leaves out laid out automatically."""
    lines = {name: track.schematic for name, track in station.tracks.items()}
    if not all(lines.values()):
        from app.station.layout import lay_out  # slow to load, and seldom needed

        lines = lay_out(station)
    return Drawing(station, {name: Polyline(points) for name, points in lines.items()})


def geographic(station: Station) -> Drawing:
    """As surveyed, with north at the top."""
    return Drawing(station, station.lines)
