"""Imports a track network with relations: GeoJSON lines, and records of which of their ends join."""

from typing import Annotated, Any, Literal, TypeAlias

import msgspec

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.geojson import features_of
from app.engineering.importers.imported import Box, Imported
from app.engineering.importers.junctions import junctions
from app.errors import InputError
from app.station import checks
from app.station.features import AnyFeature, OpenEnd, Track
from app.station.map_file import BrokenMapError
from app.station.station import plane_around

ACCURACY_M = 2.0  # an asset register is not a survey
SIDES = ("start", "end")

Side: TypeAlias = Annotated[int, msgspec.Meta(ge=0, le=1)]


class _Relation(msgspec.Struct, rename="camel"):
    netelement_a: str | int
    netelement_b: str | int
    position_on_a: Side
    position_on_b: Side
    navigability: Literal["both", "none", "AB", "BA"]

    def ends(self) -> tuple[str, str]:
        a, b = (
            f"{self.netelement_a}:{SIDES[self.position_on_a]}",
            f"{self.netelement_b}:{SIDES[self.position_on_b]}",
        )
        return min(a, b), max(a, b)


def has_relations(document: Any) -> bool:
    features = document.get("features") if isinstance(document, dict) else None
    properties = (
        (feature.get("properties") for feature in features if isinstance(feature, dict))
        if isinstance(features, list)
        else ()
    )
    return any(isinstance(fields, dict) and fields.get("type") == "netrelation" for fields in properties)


def import_network(document: Any, source: str, coordinates: Coordinates, box: Box | None = None) -> Imported:
    tracks, relations, left_out = _read(document, source, coordinates, box)
    if faults := checks.feature_faults(tracks):
        raise BrokenMapError(source, faults)
    plane = plane_around(tracks)
    lines = {track.name: plane.line(track.points) for track in tracks}
    forbidden = {relation.ends() for relation in relations.values() if relation.navigability == "none"}
    pairs, one_way = [], 0
    for number, relation in relations.items():
        if missing := {str(relation.netelement_a), str(relation.netelement_b)} - lines.keys():
            left_out += (
                [] if box else [f"feature {number}: relates track {min(missing)}, which is not in the file"]
            )
        elif relation.ends() not in forbidden:
            one_way += relation.navigability != "both"
            pairs.append(relation.ends())
        elif relation.navigability != "none":
            left_out.append(f"feature {number}: joins {' and '.join(relation.ends())}, which another forbids")
    joined = {end for pair in pairs for end in pair}
    loose = [end for track in lines for side in SIDES if (end := f"{track}:{side}") not in joined]
    features: list[AnyFeature] = [
        *tracks,
        *junctions(pairs, lines),
        *(OpenEnd(name=end, end=end) for end in loose),
    ]
    notes = [f"{len(pairs)} relations join two ends, and {len(forbidden)} forbid a move"]
    if one_way:
        notes.append(f"{one_way} one-way relations join both ways, as rails do")
    notes.append(
        "the source has no signals, sections, buffer stops or gradients; turnouts are taken as No. 9"
    )
    return Imported(features, ACCURACY_M, notes=notes, left_out=left_out)


def _read(
    document: Any, source: str, coordinates: Coordinates, box: Box | None
) -> tuple[list[Track], dict[int, _Relation], list[str]]:
    tracks, relations, left_out, outside = [], {}, [], 0
    for feature in features_of(document, source, coordinates):
        if feature.properties.get("type") == "netrelation":
            try:
                relations[feature.number] = msgspec.convert(feature.properties, _Relation, strict=False)
            except msgspec.ValidationError as error:
                raise InputError(f"{source}: feature {feature.number}: {error}") from error
        elif len(feature.lines) != 1:
            left_out.append(f"feature {feature.number}: is neither one line nor a netrelation")
        elif box and not any(box.holds(*point[:2]) for point in feature.lines[0]):
            outside += 1
        else:
            tracks.append(Track(name=feature.id, points=tuple(feature.lines[0])))
    return tracks, relations, left_out + [f"{outside} tracks outside the box"] * bool(outside)
