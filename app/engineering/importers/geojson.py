"""The lines and points of a GeoJSON feature collection, in degrees."""

from collections.abc import Iterator
from typing import Annotated, Any, NamedTuple, TypeAlias

import msgspec

from app.engineering.importers.coordinates import Coordinates
from app.errors import InputError

Place: TypeAlias = Annotated[tuple[float, ...], msgspec.Meta(min_length=2, max_length=4)]


class _Geometry(msgspec.Struct):
    type: str
    coordinates: Any = None


class _Feature(msgspec.Struct):
    properties: dict[str, Any] | None = None
    geometry: _Geometry | None = None
    id: str | int | None = None


class _Collection(msgspec.Struct):
    features: list[_Feature]


class Feature(NamedTuple):
    number: int
    id: str
    properties: dict[str, Any]
    lines: list[list[Place]]
    point: Place | None


def declared_system(document: Any) -> str | None:
    """The `crs` member of GeoJSON 2008, which GDAL and QGIS still write."""
    if not (crs := document.get("crs")):
        return None
    given = crs.get("properties") if isinstance(crs, dict) else None
    given = given if isinstance(given, dict) else {}
    return f"EPSG:{given['code']}" if "code" in given else str(given.get("name", crs))


def features_of(document: Any, source: str, coordinates: Coordinates) -> Iterator[Feature]:
    if document.get("type") == "Topology" or "spatialReference" in document:
        kind = "TopoJSON" if "type" in document else "the JSON of ArcGIS"
        raise InputError(f"{source}: is {kind}; save it as GeoJSON")
    try:
        collection = msgspec.convert(document, _Collection)
    except msgspec.ValidationError as error:
        raise InputError(f"{source}: is not a GeoJSON feature collection: {error}") from error
    for number, feature in enumerate(collection.features, 1):
        properties, geometry = feature.properties or {}, feature.geometry or _Geometry("")
        own_id = next(
            (i for i in (properties.get("id"), properties.get("@id"), feature.id) if i is not None),
            f"f{number}",
        )
        if (
            geometry.type == "MultiPoint"
            and isinstance(geometry.coordinates, list)
            and len(geometry.coordinates) == 1
        ):
            geometry = _Geometry("Point", geometry.coordinates[0])
        depth = {"Point": 0, "LineString": 1, "MultiLineString": 2}.get(geometry.type)
        try:
            nested = (
                []
                if depth is None
                else ([[geometry.coordinates]], [geometry.coordinates], geometry.coordinates)[depth]
            )
            lines = [
                [(*coordinates.to_degrees(place[0], place[1]), *place[2:3]) for place in line]
                for line in msgspec.convert(nested, list[list[Place]])
            ]
        except (msgspec.ValidationError, ValueError) as error:
            raise InputError(f"{source}: feature {number} ({own_id}): {error}") from error
        yield Feature(
            number, str(own_id), properties, lines if depth else [], lines[0][0] if depth == 0 else None
        )
