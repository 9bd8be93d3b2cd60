"""Adds, moves and removes the objects that stand on or beside the rails."""

import math
from collections.abc import Sequence
from typing import Any, get_args

from msgspec.structs import replace

from app.engineering.editing.rebuild import EditError, Key, find, free_name, key_of, rebuilt, replaced
from app.engineering.editing.tracks import without_tracks
from app.phrases import phrase
from app.station import features as kinds
from app.station.checks import describe
from app.station.features import (
    AnyFeature,
    BufferStop,
    Crest,
    HandArea,
    Lineside,
    OpenEnd,
    Section,
    Stretch,
    end_of,
)
from app.station.position import Direction, Leg, Position
from app.station.station import Station

KINDS: dict[str, Any] = {kind.__struct_config__.tag: kind for kind in get_args(AnyFeature)}
# The stem of a new one's name, and what it has until the engineer says otherwise.
NEW: dict[type, tuple[str, dict[str, object]]] = {
    kinds.Signal: ("D", {}),
    kinds.Derailer: ("T", {}),
    kinds.SpeedLimit: ("V", {"speed_kmh": 10.0}),
    kinds.LevelCrossing: ("C", {}),
    kinds.StopSign: ("S", {}),
    kinds.StationLimit: ("Z", {}),
    kinds.CatenaryEnd: ("W", {}),
    kinds.Marker: ("M", {}),
    kinds.SpottingMark: ("P", {}),
    kinds.Crest: ("H", {}),
    kinds.StandingWagons: ("W", {"wagons": 4}),
    kinds.BufferStop: ("B", {}),
    kinds.OpenEnd: ("E", {}),
    kinds.Section: ("G", {}),
    kinds.HandArea: ("A", {}),
}
LENGTHS_M: dict[type, float] = {kinds.SpeedLimit: 50.0, kinds.LevelCrossing: 8.0, kinds.StandingWagons: 57.2}
AT_THE_JOINT_M = 1.0


def added(station: Station, kind: str, at: Position) -> tuple[Station, Key]:
    made = KINDS[kind]
    stem, values = NEW[made]
    name, features = free_name(station.features, made, stem), list(station.features)
    if issubclass(made, Lineside):
        values = values | _standing_at(station, at) | (_hump_signals(station, at) if made is Crest else {})
    elif issubclass(made, Stretch):
        values = values | _stretch_about(station, at, LENGTHS_M[made])
    elif made in (BufferStop, OpenEnd):
        values = {"end": (end := _dead_end_near(station, at))}
        features = [f for f in features if not (isinstance(f, BufferStop | OpenEnd) and f.end == end)]
    else:
        return grouped(station, made, name, [at.track]), Key(kind, name)
    return rebuilt(station, [*features, made(name=name, **values)]), Key(kind, name)


def moved(station: Station, feature: AnyFeature, to: Position) -> Station:
    if isinstance(feature, Lineside):
        return replaced(station, feature, replace(feature, **_standing_at(station, to)))
    if isinstance(feature, Stretch):
        return replaced(
            station, feature, replace(feature, **_stretch_about(station, to, feature.to_m - feature.from_m))
        )
    if isinstance(feature, BufferStop | OpenEnd):
        return replaced(station, feature, replace(feature, end=_dead_end_near(station, to)))
    raise EditError(phrase("{} is moved by moving its tracks.", describe(feature)))


def removed(station: Station, keys: Sequence[Key]) -> Station:
    gone = set(keys)
    _must_keep_crests(station, gone)
    if tracks := {name for kind, name in gone if kind == "track"}:
        station = without_tracks(station, tracks)
    return rebuilt(station, [feature for feature in station.features if key_of(feature) not in gone])


def as_kind(station: Station, feature: AnyFeature, kind: str) -> tuple[Station, Key]:
    """A survey's marker becomes a signal, or an open end a buffer stop, in the same place."""
    made = KINDS[kind]
    _must_keep_crests(station, {key_of(feature)})
    shared = {
        field: getattr(feature, field)
        for field in ("track", "offset_m", "direction", "end")
        if hasattr(feature, field)
    }
    signals = (
        _hump_signals(station, feature.position) if made is Crest and isinstance(feature, Lineside) else {}
    )
    return replaced(station, feature, made(name=feature.name, **shared, **signals)), Key(kind, feature.name)


def other_kinds(feature: AnyFeature) -> list[str]:
    """Those that it can become, its own among them."""
    family = Lineside if isinstance(feature, Lineside) else (BufferStop, OpenEnd)
    return [kind for kind, made in KINDS.items() if isinstance(feature, family) and issubclass(made, family)]


def grouped(
    station: Station, kind: type[Section] | type[HandArea], name: str, tracks: Sequence[str]
) -> Station:
    """The tracks leave any other section or area for that one, which is made if need be. With no name, for none."""
    features: list[AnyFeature] = []
    for feature in station.features:
        if isinstance(feature, Section | HandArea) and type(feature) is kind:
            own = feature.name == name
            left = tuple(
                dict.fromkeys((*feature.tracks, *tracks))
                if own
                else (t for t in feature.tracks if t not in tracks)
            )
            features += [feature] if left == feature.tracks else [replace(feature, tracks=left)] * bool(left)
        else:
            features.append(feature)
    if name and not find(station, Key(str(kind.__struct_config__.tag), name)):
        features.append(kind(name=name, tracks=tuple(tracks)))
    return rebuilt(station, features)


def _must_keep_crests(station: Station, gone: set[Key]) -> None:
    for crest in (each for each in station.all(Crest) if key_of(each) not in gone):
        if needed := [name for name in (crest.signal, crest.approach) if Key("signal", name) in gone]:
            raise EditError(
                phrase(
                    "Crest {} needs signal {}. Give it another first, or delete it too.",
                    crest.name,
                    needed[0],
                )
            )


def _standing_at(station: Station, at: Position) -> dict[str, object]:
    """One that stands at a joint belongs to the track that a move is still on."""
    behind = station.passages(at.leg.reversed())
    if station.run_m(at) < AT_THE_JOINT_M and len(behind) == 1 and not behind[0].needs:
        at = station.end_position(behind[0].onto.reversed())
    return {"track": at.track, "offset_m": round(at.offset_m, 2), "direction": at.direction.name.lower()}


def _stretch_about(station: Station, at: Position, length_m: float) -> dict[str, object]:
    track_m = math.floor(station.length_m(at.track) * 100) / 100
    from_m = max(min(at.offset_m - length_m / 2, track_m - length_m), 0.0)
    return {"track": at.track, "from_m": round(from_m, 2), "to_m": round(min(from_m + length_m, track_m), 2)}


def _dead_end_near(station: Station, at: Position) -> str:
    legs = [leg for direction in Direction if not station.passages(leg := Leg(at.track, direction))]
    if not legs:
        raise EditError(phrase("Track {} goes on at both ends.", at.track))
    return end_of(min(legs, key=lambda leg: abs(station.end_position(leg).offset_m - at.offset_m)))


def _hump_signals(station: Station, at: Position) -> dict[str, object]:
    """The nearest hump signal, and the nearest other signal. The engineer may name others."""
    point = station.point_of(at)
    signals = sorted(
        station.signals.values(), key=lambda each: math.dist(station.point_of(each.position), point)
    )
    hump, approach = (
        next((s.name for s in signals if (s.type == "hump") is is_hump), None) for is_hump in (True, False)
    )
    if not (hump and approach):
        raise EditError(
            phrase(
                "A crest needs a signal of the hump type, and one at the end of its push track. Add them first."
            )
        )
    return {"signal": hump, "approach": approach}
