"""Names a place as the railway does. An importer's own id, such as w119911788.1~2, never reaches a person.

A name has no word of any language in it, so it can be stored and shown anywhere.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property, lru_cache

from app.files.tables import tidy
from app.plans.roads import Roads
from app.station.features import (
    AnyFeature,
    BufferStop,
    Feature,
    Joint,
    Lineside,
    Marker,
    OpenEnd,
    Section,
    Stretch,
    Track,
    Turnout,
    leg_towards,
)
from app.station.position import Direction, Leg, Position, Span
from app.station.station import Station

# OpenStreetMap's ids, a GIS layer's features, a drawing's unnamed lines, and the pieces and ends of any of them.
_ID = re.compile(
    r"^T?([nwr](\d{4,}|-\d)|f\d[-+.\da-z′]*$)|\d{6}|[0-9a-f]{8}-[0-9a-f]{4}|^_|_\w*_|~|:(start|end)$"
)
_WORD = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.~:+-]*[A-Za-z0-9]")
MOST_LEGS = 12
BESIDE_M = 30.0
UNKNOWN = "?"


def place_name(station: Station, place: AnyFeature | Position | Span | str) -> str:
    """A track is its label, such as 港8, or else its section, or else the turnouts at its ends, as 19#–21# or 19#(2).

    A position adds its metres along that track. An object with no name of its own takes its track's.
    Text is the name of an object, or else of a track.
    """
    names = _names_of(station)
    if isinstance(place, str):
        return names.by_name(place)
    if isinstance(place, Position):
        return names.of_position(place)
    return names.of_track(place.track) if isinstance(place, Span) else names.of_feature(place)


def with_place_names(station: Station, text: str) -> str:
    """For a sentence that was made where the map was not at hand, or was stored with ids in it."""
    names = _names_of(station)
    return with_ids_replaced(text, lambda own_id: names.by_name(own_id) if names.has(own_id) else own_id)


def with_ids_replaced(text: str, named: Callable[[str], str]) -> str:
    return _WORD.sub(lambda word: named(word[0]) if is_id(word[0].partition(":")[0]) else word[0], text)


def point_name(station: Station, longitude: float, latitude: float) -> str:
    """The place on the track beside it, or else its degrees."""
    if near := station.index.near(station.plane.to_plane(longitude, latitude), BESIDE_M):
        return place_name(station, Position(near[0].track, near[0].offset_m, Direction.ALONG))
    return f"{abs(latitude):.5f}°{'NS'[latitude < 0]} {abs(longitude):.5f}°{'EW'[longitude < 0]}"


def as_typed(name: str) -> str:
    """A key to search by, since no keyboard has the dash of 19#–21#."""
    return tidy(name).replace("–", "-").casefold()


def in_number_order(name: str) -> str:
    """A key to sort by, so that D2 comes before D10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), name)


def is_id(name: str) -> bool:
    return bool(_ID.search(name))


class _Names:
    def __init__(self, station: Station) -> None:
        self._station, self._roads = station, Roads(station)
        self._features = {
            one.name: one for one in sorted(station.features, key=lambda one: not isinstance(one, Track))
        }
        self._nameless: dict[type[Feature], dict[str, str]] = {}
        # On a map with no sections, an import shows a road's number by a marker.
        self._numbers = {one.track: one.name for one in station.all(Marker) if one.name.endswith("道")}

    def has(self, name: str) -> bool:
        return name in self._features or self._end_called(name) is not None

    def by_name(self, name: str) -> str:
        if feature := self._features.get(name):
            return self.of_feature(feature)
        if end := self._end_called(name):
            return self.of_position(end)
        return UNKNOWN if is_id(name) else name

    def _end_called(self, name: str) -> Position | None:
        is_an_end = name.endswith((":start", ":end")) and leg_towards(name).track in self._station.tracks
        return self._station.end_position(leg_towards(name)) if is_an_end else None

    def of_feature(self, feature: Feature) -> str:
        if isinstance(feature, Track):
            return self.of_track(feature.name)
        if isinstance(feature, Section):
            return feature.label or (
                self.of_track(feature.tracks[0]) if is_id(feature.name) else feature.name
            )
        if not is_id(feature.name):
            return feature.name
        if isinstance(feature, Lineside | Stretch):
            return self.of_track(feature.track)
        if isinstance(feature, BufferStop | OpenEnd | Joint):
            return self.of_track(
                leg_towards(feature.ends[0] if isinstance(feature, Joint) else feature.end).track
            )
        return self._numbered(feature)

    def of_position(self, position: Position) -> str:
        """In a section with turnouts, metres would not say which way."""
        name = self.of_track(position.track)
        if position.track not in self._station.tracks:
            return name
        road = self._roads.through(position.track)
        section, located = self._station.sections.get(road.section or ""), road.locate(position)
        return (
            name
            if not located or (section and len(section.tracks) > len(road.legs))
            else f"{name} {located[0]:.0f} m"
        )

    def of_track(self, track: str) -> str:
        if track not in self._station.tracks:
            return UNKNOWN if is_id(track) else track
        return self._own(track) or self._derived[track]

    def _own(self, track: str) -> str:
        station = self._station
        section = station.sections.get(station.section_of.get(track, ""))
        names = (section and section.label, section and section.name, track)
        return next((name for name in names if name and not is_id(name)), "") or self._numbers.get(track, "")

    @cached_property
    def _derived(self) -> dict[str, str]:
        """Tracks that would share a name are numbered, so that each name means one place."""
        station, alike = self._station, defaultdict(list)
        for track in (track for track in station.tracks if not self._own(track)):
            area = station.hand_area_of.get(track)
            alike[self._between(track) or (area.name if area and not is_id(area.name) else "")].append(track)
        return {
            track: name if name and len(tracks) == 1 else f"{name}({number})"
            for name, tracks in alike.items()
            for number, track in enumerate(tracks, 1)
        }

    def _between(self, track: str) -> str:
        ends = (
            self._next_turnout(Leg(track, direction)) for direction in (Direction.AGAINST, Direction.ALONG)
        )
        return "–".join(f"{self.of_feature(one).removesuffix('#')}#" for one in ends if one)

    def _next_turnout(self, leg: Leg) -> Turnout | None:
        for _ in range(MOST_LEGS):
            if not (passages := self._station.passages(leg)):
                break
            if passages[0].needs:
                return self._station.turnouts[passages[0].needs[0][0]]
            leg = passages[0].onto
        return None

    def _numbered(self, feature: Feature) -> str:
        """Among the nameless of its kind, in the map's order."""
        if (kind := type(feature)) not in self._nameless:
            nameless = (one.name for one in self._station.all(kind) if is_id(one.name))
            self._nameless[kind] = {name: f"({number})" for number, name in enumerate(nameless, 1)}
        return self._nameless[kind].get(feature.name, UNKNOWN)


_names_of = lru_cache(maxsize=4)(_Names)
