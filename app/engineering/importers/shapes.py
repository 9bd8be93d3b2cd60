"""The lines and points of a drawing or a GIS file, as they stand in it, whatever its format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from app.engineering.importers.imported import MAX_POINTS
from app.engineering.importers.tags import tags_in
from app.errors import InputError
from app.files.tally import Tally

DRAWN_ACCURACY_M = 2.0  # unless the file is a surveyor's own


class Shape(NamedTuple):
    place: str  # in its file, for a message
    layer: str
    points: Sequence[Sequence[float]]  # east, north and perhaps height. A point has one.
    attributes: Mapping[str, Any] = {}


@dataclass
class Shapes:
    source: str
    crs: str | None = None  # if the file declares one
    accuracy_m: float = DRAWN_ACCURACY_M
    has_heights: bool = True  # that are good enough for gradients
    found: list[Shape] = field(default_factory=list)
    passed_over: Tally = field(default_factory=Tally)
    _points: int = 0

    def add(self, shape: Shape) -> None:
        self._points += len(shape.points)
        if self._points > MAX_POINTS:
            raise InputError(f"{self.source}: has more than {MAX_POINTS:,} points; save the railway alone")
        if shape.points:
            self.found.append(shape)

    def add_geometry(
        self, place: str, layer: str, geometry: Mapping[str, Any], attributes: Mapping[str, Any]
    ) -> None:
        """As GeoJSON gives it."""
        kind, points = geometry.get("type"), geometry.get("coordinates", ())
        parts = {"Point": [[points]], "LineString": [points], "MultiLineString": points}.get(str(kind))
        if kind == "MultiPoint":
            parts = [[point] for point in points]
        if parts is None:
            self.passed_over.leave("shapes that are neither lines nor points", place)
        for part in parts or ():
            self.add(Shape(place, layer, [point for point in part if point], tags_in(attributes)))
