"""Opens a map that has been through a GIS, and takes up what was moved there."""

import math
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
from msgspec.structs import replace

from app.engineering.editing.rebuild import key_of, rebuilt, without_dangling
from app.engineering.importers import geopackage
from app.engineering.importers.coordinates import is_satellite_degrees
from app.engineering.importers.geojson import declared_system
from app.engineering.versions.store import Versions
from app.errors import InputError
from app.files.json_files import parse_json
from app.files.text import decode_text, read_bytes
from app.phrases import Phrase, phrase
from app.station import checks, map_file
from app.station.checks import describe, tracks_named_by
from app.station.features import AnyFeature, Lineside, Point, Stretch, Track
from app.station.station import Station
from app.station.track_index import Nearby

MOVED_M = 0.1
BESIDE_M = 10.0
SAME_TRACK_M = 2.0  # a point that is moved along a track stays on it, unless another is this much nearer


class Opened(NamedTuple):
    station: Station  # with the changes
    notes: list[Phrase]


class ReprojectedMapError(InputError):
    pass


def read_document(path: Path) -> Any:
    data = read_bytes(path, map_file.LIMIT_MB)
    if data.startswith(geopackage.MARK):
        document = geopackage.GeoPackage(path).as_document()
    else:
        document = parse_json(decode_text(data, str(path)), str(path))
    if is_a_map(document) and (system := declared_system(document)) and not is_satellite_degrees(system):
        raise ReprojectedMapError(
            f"{path}: is a station map that was saved in {system[:60]}; export it from the GIS in EPSG:4326"
        )
    return document


def is_a_map(document: Any) -> bool:
    """Even if the GIS has dropped its own member."""
    items = document.get("features") if isinstance(document, dict) else None
    properties = (
        [item.get("properties") for item in items if isinstance(item, dict)]
        if isinstance(items, list)
        else []
    )
    kinds = {
        each["kind"] for each in properties if isinstance(each, dict) and isinstance(each.get("kind"), str)
    }
    return "track" in kinds and not kinds.isdisjoint(("joint", "turnout", "buffer_stop", "open_end"))


def opened_for_editing(document: Any, path: Path, sealed: Station | None = None) -> Opened:
    """What names a track that was deleted goes with that track."""
    header, features = map_file.contents_of(document, str(path))
    if not checks.broken_references(header, features):
        return with_moves(document, map_file.unchecked_station_from(document, str(path)), path, sealed)
    header, kept = without_dangling(header, features)
    keys = set(map(key_of, kept))
    notes = [
        phrase("{} named {}, which is not there, and has been removed", describe(f), f"track {gone[0]}")
        if (gone := [track for track in tracks_named_by(f) if ("track", track) not in keys])
        else phrase("{} named what is not there, and has been removed", describe(f))
        for f in features
        if key_of(f) not in keys
    ]
    return Opened(map_file.build_station(header, kept, str(path)), notes)


def with_moves(document: Any, station: Station, path: Path, sealed: Station | None = None) -> Opened:
    """A point that lies elsewhere than its properties say was moved, unless it is they that were edited.

    The version that was `sealed` tells which. If it is not given, it is sought beside the file.
    """
    checksum = document[map_file.MEMBER].get("checksum")
    places = [_places(item, station) for item in document["features"]]
    astray = [
        (f, at)
        for f, at in zip(station.features, places, strict=True)
        if at and _apart_m(station, f, at) > MOVED_M
    ]
    sealed = (
        station
        if checksum == station.checksum or not astray
        else sealed or Versions(path).sealed_as(checksum)
    )
    as_sealed = {key_of(feature): feature for feature in sealed.features} if sealed else {}
    moved, notes = {}, []
    for feature, at in astray:
        was, apart = as_sealed.get(key_of(feature)), f"{_apart_m(station, feature, at):.1f}"
        if (
            sealed
            and was
            and _apart_m(sealed, was, [_on(sealed, station, p) for p in at]) <= MOVED_M
            and _placing(was) != _placing(feature)
        ):
            continue  # its point is where it always was, and its offset has been typed
        if (
            sealed
            and (not was or _placing(was) == _placing(feature))
            and (new := _moved(station, feature, at))
        ):
            if new != feature:
                moved[key_of(feature)] = new
                notes.append(
                    phrase(
                        "{} is drawn {} m from its stated place, and is moved there on sealing",
                        describe(feature),
                        apart,
                    )
                )
        elif isinstance(feature, Lineside | Stretch) and not sealed:
            notes.append(
                phrase(
                    "{} is drawn {} m from its stated place. No earlier version says which is right: check it",
                    describe(feature),
                    apart,
                )
            )
        elif isinstance(feature, Lineside | Stretch) or sealed is station:
            notes.append(
                phrase(
                    "{} is drawn {} m from its stated place, and stays at the stated place",
                    describe(feature),
                    apart,
                )
            )
    features = [moved.get(key_of(feature), feature) for feature in station.features]
    return Opened(rebuilt(station, features) if moved else station, notes)


def _placing(feature: AnyFeature) -> tuple[object, ...]:
    return tuple(getattr(feature, field, None) for field in ("track", "offset_m", "from_m", "to_m"))


def _on(target: Station, station: Station, point: Point) -> Point:
    return target.plane.to_plane(*station.plane.to_degrees(*point))


def _places(item: Any, station: Station) -> list[Point]:
    """Its point, or the two ends of its line."""
    with suppress(msgspec.ValidationError, TypeError, KeyError, IndexError):
        points = item["geometry"]["coordinates"]
        while isinstance(points[0], list | tuple) and len(points) == 1:
            points = points[0]
        ends = [points[0], points[-1]] if isinstance(points[0], list | tuple) else [points]
        return [station.plane.to_plane(*msgspec.convert(end[:2], Point)) for end in ends]
    return []


def _apart_m(station: Station, feature: AnyFeature, places: list[Point]) -> float:
    if isinstance(feature, Track):
        return 0.0
    own = _places({"geometry": map_file.geometry_of(station, feature)}, station)
    return max(math.dist(a, b) for a, b in zip(own, places, strict=False))


def _moved(station: Station, feature: AnyFeature, places: list[Point]) -> AnyFeature | None:
    if not isinstance(feature, Lineside | Stretch) or not all(
        found := [_nearest(station, feature.track, p) for p in places]
    ):
        return None
    (track, first_m), (other, last_m) = (each for each in (found[0], found[-1]) if each)
    if isinstance(feature, Stretch):
        from_m, to_m = sorted((first_m, last_m))
        return (
            replace(feature, track=track, from_m=from_m, to_m=to_m)
            if track == other and from_m < to_m
            else None
        )
    (east, north), (x, y) = station.heading_of(feature.position), station.lines[track].tangent_at(first_m)
    direction = (
        feature.direction if track == feature.track else "along" if east * x + north * y > 0 else "against"
    )
    return replace(feature, track=track, offset_m=first_m, direction=direction)


def _nearest(station: Station, own: str, point: Point) -> tuple[str, float] | None:
    def away_m(near: Nearby) -> float:
        line = station.lines[near.track]
        favour_m = SAME_TRACK_M if 0 < near.offset_m < line.length else MOVED_M
        return math.dist(point, line.point_at(near.offset_m)) - favour_m * (near.track == own)

    best = min(station.index.near(point, BESIDE_M), key=away_m, default=None)
    return (best.track, round(best.offset_m, 2)) if best else None
