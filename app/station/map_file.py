"""The station map on disk: one GeoJSON file, sealed by a checksum (VSTR 8.2.2)."""

import hashlib
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import msgspec

from app.errors import InputError
from app.files.json_files import read_json
from app.phrases import phrase
from app.station import checks
from app.station.features import (
    AnyFeature,
    BufferStop,
    Derailer,
    HandArea,
    Header,
    Joint,
    LevelCrossing,
    Lineside,
    OpenEnd,
    Section,
    SpeedLimit,
    Stretch,
    Track,
    Turnout,
    leg_towards,
)
from app.station.position import Position
from app.station.station import Station
from app.station.yard_state import RESTRICTIVE_MEANINGS, TRAIN_ASPECTS

FORMAT_VERSION = 3
LIMIT_MB = 100
MEMBER = "shuntguard"  # GeoJSON lets a collection carry members of its own
MAX_FAULTS_SHOWN = 5
LISTS = frozenset({"ends", "toe", "normal", "reverse", "tracks", "schematic", "gradients", "kilometres"})


class BrokenMapError(InputError):
    """The file is a station map, but cannot be trusted."""

    def __init__(self, source: str, faults: Sequence[str]) -> None:
        more = len(faults) - MAX_FAULTS_SHOWN
        self.source, self.faults = source, list(faults)
        self.shown = [*faults[:MAX_FAULTS_SHOWN], *[f"and {more} more"] * (more > 0)]
        super().__init__(f"{source}: {'; '.join(self.shown)}")


def load_map(path: Path) -> Station:
    """A map that is fit to supervise by."""
    return station_from(read_json(path, LIMIT_MB), str(path))


def station_from(document: Any, source: str) -> Station:
    station = unchecked_station_from(document, source)
    if faults := seal_faults(document, station) + checks.errors(station):
        raise BrokenMapError(source, faults)
    return station


def unchecked_station_from(document: Any, source: str) -> Station:
    """The station as the file describes it, for tools that look for its faults."""
    header, features = contents_of(document, source)
    if faults := checks.broken_references(header, features):
        raise BrokenMapError(source, faults)
    return Station(header, features, checksum_of(header, features))


def contents_of(document: Any, source: str) -> tuple[Header, list[AnyFeature]]:
    """They may still name what is not there."""
    if not isinstance(document, dict) or not isinstance(document.get(MEMBER), dict):
        raise InputError(f"{source}: is not a station map: it has no `{MEMBER}` member; use `map import`")
    version = document[MEMBER].get("format_version")
    if version not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"{source}: has format version {version!r}; this program reads 1 to {FORMAT_VERSION}"
        )
    if not isinstance(document.get("features"), list):
        raise InputError(f"{source}: has no list of `features`")
    faults, features = [], []
    for number, item in enumerate(document["features"], 1):
        try:
            features.append(_feature_from(item))
        except msgspec.ValidationError as error:
            faults.append(f"feature {number}{_name_of(item)}: {error}")
    try:
        header = msgspec.convert(document[MEMBER], Header)
    except msgspec.ValidationError as error:
        raise BrokenMapError(source, [f"`{MEMBER}`: {error}", *faults]) from error
    if faults:
        raise BrokenMapError(source, faults)
    return header, features


def seal_faults(document: dict[str, Any], station: Station) -> list[str]:
    if document[MEMBER].get("checksum") == station.checksum:
        return []
    return [
        str(phrase("the checksum does not match: the map was altered after it was sealed (see `map seal`)"))
    ]


def checksum_of(header: Header, features: Sequence[AnyFeature]) -> str:
    """SHA-256 of what the map means, so that saving it with other spacing or encoding changes nothing."""
    content = msgspec.to_builtins([header, *features])
    return "sha256:" + hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def build_station(header: Header, features: Sequence[AnyFeature], source: str) -> Station:
    """A station from features made in code, validated and sealed exactly as if it were read from a file."""
    if faults := checks.broken_references(header, features):
        raise BrokenMapError(source, faults)
    try:  # the round trip applies every range, and gives each number the type that it will be read with
        header, features = msgspec.convert(
            msgspec.to_builtins((header, features)), tuple[Header, list[AnyFeature]]
        )
    except msgspec.ValidationError as error:
        raise InputError(f"{source}: {error}") from error
    return Station(header, features, checksum_of(header, features))


def map_text(station: Station) -> str:
    """One feature a line, so that a change to a map reads well as a diff."""
    header = {"format_version": _version_of(station), "checksum": station.checksum}
    header |= msgspec.to_builtins(station.header)
    lines = ",\n".join(json.dumps(_geojson(station, f), ensure_ascii=False) for f in station.features)
    member = json.dumps(header, ensure_ascii=False)
    return f'{{"type": "FeatureCollection",\n"features": [\n{lines}\n],\n"{MEMBER}": {member}}}\n'


def save_map(station: Station, path: Path) -> None:
    """Written beside the old file and then renamed, so that a failure loses nothing."""
    draft = path.with_name(path.name + ".new")
    try:
        draft.write_text(map_text(station), encoding="utf-8", newline="\n")
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def _version_of(station: Station) -> int:
    """The lowest that holds the map, so that equipment which reads only version 1 takes it where it can."""

    def is_newer(feature: AnyFeature) -> bool:
        if isinstance(feature, Turnout):
            return feature.hand or (feature.blades_m, feature.fouling_m) != (None, None)
        named_place = isinstance(feature, SpeedLimit) and feature.place is not None
        return named_place or isinstance(feature, HandArea | Derailer | LevelCrossing)

    header = station.header
    meanings = [(kind, meaning) for kind, _, meaning in filter(None, header.code_table)]
    restrictive = any(meaning in RESTRICTIVE_MEANINGS[kind] for kind, meaning in meanings)
    if restrictive or header.inverted or header.coupled or header.addresses:
        return 3
    aspects = any(meaning in TRAIN_ASPECTS for _, meaning in meanings)
    return 2 if aspects or any(map(is_newer, station.features)) else 1


def _feature_from(item: Any) -> AnyFeature:
    if not isinstance(item, dict) or not isinstance(item.get("properties"), dict):
        raise msgspec.ValidationError("has no properties")
    # A GIS gives every feature every column, and fills the others with null.
    fields = {key: _as_saved(key, value) for key, value in item["properties"].items() if value is not None}
    if fields.get("kind") == "track":
        fields["points"] = _line_of(item.get("geometry"))
    feature: AnyFeature = msgspec.convert(fields, AnyFeature, strict=False)  # a GIS may save 9 as 9.0
    # A misspelt optional property would otherwise fall back to its default in silence.
    if unknown := sorted(fields.keys() - {"kind", "fid", *feature.__struct_fields__}):
        raise msgspec.ValidationError(f"has the unknown property `{unknown[0]}`")
    return feature


def _as_saved(key: str, value: Any) -> Any:
    """A GeoPackage has no lists. GDAL writes one as `(2:a,b)` or as JSON, in a column of text."""
    if key not in LISTS or not isinstance(value, str):
        return value
    if counted := re.fullmatch(r"\((\d{1,6}):(.*)\)", value, re.DOTALL):
        items = [counted[2]] if counted[1] == "1" else counted[2].split(",") if counted[2] else []
        if len(items) != int(counted[1]):
            raise msgspec.ValidationError(
                f"`{key}` has {len(items)} items, but says {counted[1]}; a comma in a name?"
            )
        return items
    try:
        return msgspec.json.decode(value)
    except (msgspec.DecodeError, RecursionError, UnicodeError):
        return value


def _line_of(geometry: Any) -> Any:
    """A GIS may promote every line to a MultiLineString."""
    kind, points = (
        geometry.get(key) if isinstance(geometry, dict) else None for key in ("type", "coordinates")
    )
    if kind == "MultiLineString" and isinstance(points, list) and len(points) == 1:
        return points[0]
    if kind != "LineString":
        raise msgspec.ValidationError("a track's geometry must be a LineString")
    return points


def _name_of(item: Any) -> str:
    try:
        return f" ({item['properties']['name']})"
    except (KeyError, TypeError):
        return ""


def _geojson(station: Station, feature: AnyFeature) -> dict[str, Any]:
    properties = msgspec.to_builtins(feature)
    properties.pop("points", None)
    return {"type": "Feature", "properties": properties, "geometry": geometry_of(station, feature)}


def geometry_of(station: Station, feature: AnyFeature) -> dict[str, Any]:
    """Only a track's geometry is data. The rest is drawn from it, for a GIS to show."""

    def degrees(point: tuple[float, float]) -> list[float]:
        return [round(angle, 9) for angle in station.plane.to_degrees(*point)]

    def at(position: Position) -> dict[str, Any]:
        return {"type": "Point", "coordinates": degrees(station.point_of(position))}

    def at_end(end: str) -> dict[str, Any]:
        return at(station.end_position(leg_towards(end)))

    match feature:
        case Track():
            return {"type": "LineString", "coordinates": feature.points}
        case Joint():
            return at_end(feature.ends[0])
        case Turnout():
            return at_end(feature.toe[0])
        case BufferStop() | OpenEnd():
            return at_end(feature.end)
        case Lineside():
            return at(feature.position)
        case Stretch():
            points = station.lines[feature.track].between(feature.from_m, feature.to_m)
            return {"type": "LineString", "coordinates": [degrees(point) for point in points]}
        case Section() | HandArea():
            line = station.lines[max(feature.tracks, key=station.length_m)]
            return {"type": "Point", "coordinates": degrees(line.point_at(line.length / 2))}
