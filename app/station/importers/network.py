"""Imports a track network with relations: GeoJSON lines, and records of which of their ends join."""

from typing import Annotated, Any, Literal

import msgspec

from app.errors import InputError
from app.station import checks
from app.station.features import AnyFeature, Header, Track
from app.station.importers.imported import Imported, ToDegrees
from app.station.importers.junctions import junctions
from app.station.map_file import BrokenMapError, build_station
from app.station.station import plane_around
from app.station.yard_state import usual_code_table

ACCURACY_M = 2.0  # an asset register is not a survey

Side = Annotated[int, msgspec.Meta(ge=0, le=1)]


class _Relation(msgspec.Struct, rename="camel"):
    netelement_a: str | int
    netelement_b: str | int
    position_on_a: Side
    position_on_b: Side
    navigability: Literal["both", "none", "AB", "BA"]

    def ends(self) -> tuple[str, str]:
        sides = ("start", "end")
        a = f"{self.netelement_a}:{sides[self.position_on_a]}"
        b = f"{self.netelement_b}:{sides[self.position_on_b]}"
        return min(a, b), max(a, b)


class _Geometry(msgspec.Struct):
    type: str
    coordinates: Any = None


class _Feature(msgspec.Struct):
    properties: dict[str, Any] | None = None
    geometry: _Geometry | None = None
    id: str | int | None = None


class _Collection(msgspec.Struct):
    features: list[_Feature]


def import_network(document: Any, source: str, name: str, to_degrees: ToDegrees) -> Imported:
    tracks, relations, left_out = _read(document, source, to_degrees)
    header = Header(name=name, data_version="1", accuracy_m=ACCURACY_M)
    if faults := checks.broken_references(header, tracks):
        raise BrokenMapError(source, faults)
    plane = plane_around(tracks)
    lines = {track.name: plane.line(track.points) for track in tracks}
    forbidden = {relation.ends() for relation in relations.values() if relation.navigability == "none"}
    pairs, one_way = [], 0
    for number, relation in relations.items():
        if missing := {str(relation.netelement_a), str(relation.netelement_b)} - lines.keys():
            left_out.append(f"feature {number}: relates track {min(missing)}, which is not in the file")
        elif relation.ends() not in forbidden:
            one_way += relation.navigability != "both"
            pairs.append(relation.ends())
        elif relation.navigability != "none":
            left_out.append(f"feature {number}: joins {' and '.join(relation.ends())}, which another forbids")
    features: list[AnyFeature] = [*tracks, *junctions(pairs, lines)]
    header = msgspec.structs.replace(header, code_table=usual_code_table(features))
    notes = [f"{len(pairs)} relations join two ends, and {len(forbidden)} forbid a move"]
    if one_way:
        notes.append(f"{one_way} one-way relations join both ways, as rails do")
    notes.append(
        "the source has no signals, sections, buffer stops or gradients; turnouts are taken as No. 9"
    )
    return Imported(build_station(header, features, source), notes, left_out)


def _read(
    document: Any, source: str, to_degrees: ToDegrees
) -> tuple[list[Track], dict[int, _Relation], list[str]]:
    try:
        collection = msgspec.convert(document, _Collection)
    except msgspec.ValidationError as error:
        raise InputError(f"{source}: is not a GeoJSON feature collection: {error}") from error
    tracks, relations, left_out = [], {}, []
    for number, feature in enumerate(collection.features, 1):
        properties = feature.properties or {}
        try:
            if properties.get("type") == "netrelation":
                relations[number] = msgspec.convert(properties, _Relation, strict=False)
            elif feature.geometry and feature.geometry.type == "LineString":
                name = properties.get("id", feature.id)
                points = msgspec.convert(feature.geometry.coordinates, list[tuple[float, ...]])
                tracks.append(
                    Track(name=str(f"t{number}" if name is None else name), points=to_degrees(points))
                )
            else:
                left_out.append(f"feature {number}: is neither a LineString nor a netrelation")
        except msgspec.ValidationError as error:
            raise InputError(f"{source}: feature {number}: {error}") from error
    return tracks, relations, left_out
