"""A new name follows every reference to the object."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from app.engineering.editing.rebuild import EditError, Key, find, rebuilt
from app.phrases import phrase
from app.station.checks import kind_of
from app.station.features import (
    AnyFeature,
    BufferStop,
    Crest,
    HandArea,
    Header,
    Joint,
    Lineside,
    OpenEnd,
    Section,
    Stretch,
    Turnout,
)
from app.station.station import Station

LONGEST_NAME = 80


class Rename(NamedTuple):
    kind: str
    old: str
    new: str


def renamed(station: Station, key: Key, name: str) -> Station:
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable()):
        raise EditError(phrase("A name has 1 to {} characters, on one line.", LONGEST_NAME))
    if name != key.name and find(station, Key(key.kind, name)):
        raise EditError(phrase("There is already a {}.", f"{key.kind.replace('_', ' ')} {name}"))
    header, features = with_names(station.header, station.features, {key: name})
    return rebuilt(station, features, header)


def net_names(renames: Iterable[Rename]) -> dict[Key, str]:
    """From each object's first name to its last."""
    first: dict[Key, Key] = {}
    for kind, old, new in renames:
        first[Key(kind, new)] = first.pop(Key(kind, old), Key(kind, old))
    return {was: now.name for now, was in first.items() if was != now}


def with_names(
    header: Header, features: Sequence[AnyFeature], names: Mapping[Key, str]
) -> tuple[Header, list[AnyFeature]]:
    def name_of(kind: str, name: str) -> str:
        return names.get(Key(kind, name), name)

    old_names = {key.name for key in names}
    table = tuple(
        (entry[0], name_of(entry[0], entry[1]), entry[2]) if entry and entry[1] in old_names else entry
        for entry in header.code_table
    )
    coupled = tuple(
        (name_of("turnout", first), name_of("turnout", second)) for first, second in header.coupled
    )
    tracks = {key.name: name for key, name in names.items() if key.kind == "track"}
    ends = {f"{old}:{side}": f"{new}:{side}" for old, new in tracks.items() for side in ("start", "end")}
    result = []
    for feature in features:
        new = with_ends(with_tracks(feature, tracks), ends) if tracks else feature
        if isinstance(new, Crest):
            new = replace(new, signal=name_of("signal", new.signal), approach=name_of("signal", new.approach))
        if new.name in old_names:
            new = replace(new, name=name_of(kind_of(new), new.name))
        result.append(feature if new is feature or new == feature else new)
    return replace(header, code_table=table, coupled=coupled), result


def with_tracks(feature: AnyFeature, names: Mapping[str, str]) -> AnyFeature:
    if isinstance(feature, Lineside | Stretch):
        return replace(feature, track=names[feature.track]) if feature.track in names else feature
    if isinstance(feature, Section | HandArea):
        return replace(
            feature, tracks=tuple(dict.fromkeys(names.get(track, track) for track in feature.tracks))
        )
    return feature


def with_ends(feature: AnyFeature, ends: Mapping[str, str]) -> AnyFeature:
    def each(old: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(ends.get(end, end) for end in old)

    new = feature
    if isinstance(feature, Turnout):
        new = replace(
            feature, toe=each(feature.toe), normal=each(feature.normal), reverse=each(feature.reverse)
        )
    elif isinstance(feature, Joint):
        new = replace(feature, ends=each(feature.ends))
    elif isinstance(feature, BufferStop | OpenEnd):
        new = replace(feature, end=ends.get(feature.end, feature.end))
    return feature if new == feature else new
