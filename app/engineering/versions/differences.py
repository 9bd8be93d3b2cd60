"""What differs between two versions of a map."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import filterfalse
from typing import NamedTuple, Self

from msgspec.structs import replace

from app.engineering.codes.addresses import address_of
from app.engineering.editing.properties import shown
from app.engineering.editing.rebuild import Key, key_of
from app.engineering.editing.renaming import with_names
from app.phrases import Phrase, phrase
from app.plans.place_names import with_place_names
from app.station.checks import describe
from app.station.features import AnyFeature, Header, Track
from app.station.station import Station

RENAMED = phrase("{} is now called {}").text


class Difference(NamedTuple):
    key: Key | None  # None for the map as a whole
    text: Phrase


class Differences(NamedTuple):
    added: list[Difference]
    removed: list[Difference]
    changed: list[Difference]
    renames: dict[Key, str]

    def __bool__(self) -> bool:
        return bool(self.added or self.removed or self.changed)

    def placed(self, old: Station, new: Station) -> Self:
        """With no importer's id. What has gone is named as the old map named it."""

        def named(each: Difference) -> Difference:
            blanks = (with_place_names(old, with_place_names(new, blank)) for blank in each.text.blanks)
            return each._replace(text=Phrase(each.text.text, tuple(blanks)))

        def is_of_ids_alone(each: Difference) -> bool:
            return each.text.text == RENAMED and each.text.blanks[0].endswith(f" {each.text.blanks[1]}")

        added, removed, changed = (
            list(map(named, some)) for some in (self.added, self.removed, self.changed)
        )
        return self._replace(
            added=added, removed=removed, changed=list(filterfalse(is_of_ids_alone, changed))
        )


def differences(old: Station, new: Station) -> Differences:
    """An object that differs only in its name was renamed, and what refers to it has not changed."""
    header, features, renames = old.header, list(old.features), dict[Key, str]()
    for _ in ("tracks", "what stands on them", "what names those"):
        found = dict(_renames(features, new.features))
        header, features = with_names(header, features, found)
        renames |= found
    before, after = ({key_of(feature): feature for feature in each} for each in (features, new.features))
    changed = [
        Difference(Key(kind, name), Phrase(RENAMED, (f"{kind.replace('_', ' ')} {was}", name)))
        for (kind, was), name in renames.items()
    ]
    changed += [
        Difference(key, text)
        for key, feature in after.items()
        if key in before
        for text in _changes(before[key], feature, new)
    ]
    changed += [Difference(None, text) for text in _header_changes(header, new.header)]
    added, removed = (
        [
            Difference(key, phrase("{}", describe(feature)))
            for key, feature in these.items()
            if key not in others
        ]
        for these, others in ((after, before), (before, after))
    )
    return Differences(added, removed, changed, renames)


def _renames(old: Sequence[AnyFeature], new: Sequence[AnyFeature]) -> Iterator[tuple[Key, str]]:
    def essence(feature: AnyFeature) -> object:
        return feature.points if isinstance(feature, Track) else replace(feature, name="", invented=False)

    old_keys, new_keys, gone = set(map(key_of, old)), set(map(key_of, new)), defaultdict(list)
    for feature in (each for each in old if key_of(each) not in new_keys):
        gone[essence(feature)].append(key_of(feature))
    for feature in (each for each in new if key_of(each) not in old_keys):
        if same := gone[essence(feature)]:
            yield same.pop(0), feature.name


def _changes(old: AnyFeature, new: AnyFeature, station: Station) -> Iterator[Phrase]:
    for field in () if old == new else new.__struct_fields__:
        was, now = getattr(old, field), getattr(new, field)
        if was == now:
            continue
        if field == "points":
            lines = station.plane.line(was), station.plane.line(now)
            moved_m = max(abs(a.project(point)[1]) for a, b in (lines, lines[::-1]) for point in b.points)
            lengths = (f"{line.length:.1f}" for line in lines)
            yield phrase(
                "{}: its course has moved by up to {} m; its length was {} m, and is {} m",
                describe(new),
                f"{moved_m:.2f}",
                *lengths,
            )
        elif field == "schematic":
            yield phrase("{}: it is drawn differently", describe(new))
        else:
            yield phrase(
                "{}: {} was {}, and is {}", describe(new), field, shown(was) or "–", shown(now) or "–"
            )


def _header_changes(old: Header, new: Header) -> Iterator[Phrase]:
    for field in ("name", "accuracy_m", "credit", "coupled"):
        if (was := getattr(old, field)) != (now := getattr(new, field)):
            yield phrase("{}: {} was {}, and is {}", new.name, field, shown(was) or "–", shown(now) or "–")
    before, after = (dict(_bits(header)) for header in (old, new))
    for address in dict.fromkeys((*after, *before)):
        if before.get(address) != after.get(address):
            yield phrase(
                "code table: {} was {}, and is {}", address, before.get(address, "–"), after.get(address, "–")
            )
    sizes = [math.ceil(len(header.code_table) / 8) for header in (old, new)]
    if sizes[0] != sizes[1]:
        yield phrase("code table: a frame had {} bytes, and has {}", *sizes)


def _bits(header: Header) -> Iterator[tuple[str, str]]:
    inverted = set(header.inverted)
    for bit, entry in enumerate(header.code_table):
        if entry:
            yield address_of(header, bit), "¬" * (bit in inverted) + " ".join(entry)
