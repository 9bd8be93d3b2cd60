"""An object's properties as text, for a panel or a table, and the change that a typed value makes."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import msgspec
from msgspec import inspect
from msgspec.structs import replace

from app.engineering.editing.objects import KINDS, grouped
from app.engineering.editing.rebuild import EditError, Key, key_of, rebuilt, valid
from app.files.tables import tidy
from app.phrases import phrase
from app.station import checks
from app.station.features import AnyFeature, Crest, HandArea, Header, Section, Track
from app.station.station import Station

DRAWN = ("points", "schematic", "gradients")  # these have editors of their own
GROUPS: dict[str, type[Section] | type[HandArea]] = {"section": Section, "hand_area": HandArea}
YES, NO = "yes", "no"


class Property(NamedTuple):
    name: str
    choices: tuple[str, ...] = ()
    is_number: bool = False
    is_list: bool = False
    optional: bool = False


@cache
def properties_of(kind: str) -> tuple[Property, ...]:
    """A track is also given the section and the hand area that hold it."""
    described = inspect.type_info(KINDS[kind])
    assert isinstance(described, inspect.StructType)
    name, invented, *own = (_property(f.name, f.type) for f in described.fields if f.name not in DRAWN)
    return name, *(Property(group, optional=True) for group in GROUPS if kind == "track"), *own, invented


def text_of(station: Station, feature: AnyFeature, name: str) -> str:
    if isinstance(feature, Track) and name in GROUPS:
        area = station.hand_area_of.get(feature.name)
        return station.section_of.get(feature.name, "") if name == "section" else area.name if area else ""
    return shown(getattr(feature, name))


def shown(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(shown, value))
    if isinstance(value, bool):
        return YES if value else NO
    return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)


def with_property(station: Station, keys: Sequence[Key], name: str, text: str) -> Station:
    """The same value for each of those objects, which are of one kind. A name is changed by `renamed`."""
    if keys[0].kind == "track" and name in GROUPS:
        return grouped(station, GROUPS[name], text.strip(), [key.name for key in keys])
    value = _value(next(each for each in properties_of(keys[0].kind) if each.name == name), text)
    chosen, features = set(keys), []
    for feature in station.features:
        if key_of(feature) in chosen:
            feature = valid(replace(feature, **{name: value}))
            _check_references(station, feature)
        features.append(feature)
    return rebuilt(station, features)


def with_header(station: Station, name: str, text: str) -> Station:
    value = number_in(text) if name == "accuracy_m" else text.strip()
    try:
        header = msgspec.convert(msgspec.to_builtins(replace(station.header, **{name: value})), Header)
    except msgspec.ValidationError as error:
        raise EditError(phrase("{} cannot have that value: {}", station.header.name, error)) from error
    return rebuilt(station, station.features, header)


def _property(name: str, kind: Any) -> Property:
    if isinstance(kind, inspect.UnionType):
        inner = _property(name, next(each for each in kind.types if not isinstance(each, inspect.NoneType)))
        return inner._replace(optional=True, choices=inner.choices and ("", *inner.choices))
    if isinstance(kind, inspect.VarTupleType | inspect.TupleType):
        item = kind.item_type if isinstance(kind, inspect.VarTupleType) else kind.item_types[0]
        return _property(name, item)._replace(is_list=True)
    if isinstance(kind, inspect.LiteralType | inspect.BoolType):
        return Property(
            name, tuple(map(str, kind.values)) if isinstance(kind, inspect.LiteralType) else (NO, YES)
        )
    return Property(name, is_number=isinstance(kind, inspect.FloatType | inspect.IntType))


def _value(wanted: Property, text: str) -> object:
    if not (text := text.strip()) and wanted.optional:
        return None
    if wanted.is_list:
        items = filter(None, map(str.strip, re.split("[,，、;；]", text)))
        return tuple(number_in(item) if wanted.is_number else item for item in items)
    if wanted.choices and text not in wanted.choices:
        raise EditError(phrase("“{}” is not one of {}.", text, ", ".join(filter(None, wanted.choices))))
    return number_in(text) if wanted.is_number else text == YES if wanted.choices == (NO, YES) else text


def number_in(text: str) -> float:
    if not re.fullmatch(r"[+-]?(\d{1,9}(\.\d*)?|\.\d+)", plain := tidy(text).replace("。", ".")):
        raise EditError(phrase("“{}” is not a number.", text))
    return float(plain)


def _check_references(station: Station, feature: AnyFeature) -> None:
    """A slip of the finger must not make the object vanish with the track that it names."""
    missing = [f"track {track}" for track in checks.tracks_named_by(feature) if track not in station.tracks]
    if isinstance(feature, Crest):
        missing += [
            f"signal {name}" for name in (feature.signal, feature.approach) if name not in station.signals
        ]
    if missing:
        raise EditError(phrase("There is no {}.", missing[0]))
