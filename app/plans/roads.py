"""The tracks that staff name (股道), each with one ruler along it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import accumulate

from app.files.tables import tidy
from app.station.position import Direction, Leg, Position, Span
from app.station.station import Station

ROMAN = {
    numeral: str(n)
    for n, numeral in enumerate(("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"), 1)
}


class Road:
    """The unbranched run of one section through one of its tracks.

    Its ruler runs with its longest track, so every program measures from the same end.
    """

    def __init__(self, station: Station, track: str) -> None:
        self.station = station
        self.section = station.section_of.get(track)
        section = station.sections.get(self.section or "")
        tracks = {leg.track for leg in self._run_through(track)}
        self.name = (
            max(filter(tracks.__contains__, section.tracks), key=station.length_m) if section else track
        )
        self.legs = self._run_through(self.name)
        whole = section is not None and len(section.tracks) == len(self.legs)
        self.label = (section.label or section.name) if section and whole else self.name
        ends_m = list(accumulate((station.length_m(leg.track) for leg in self.legs), initial=0.0))
        self._starts_m = {leg.track: (leg, start_m) for leg, start_m in zip(self.legs, ends_m, strict=False)}
        self.length_m = ends_m[-1]

    def locate(self, position: Position) -> tuple[float, int] | None:
        """How far along the road, and whether facing up it (1) or down (−1)."""
        if position.track not in self._starts_m:
            return None
        leg, start_m = self._starts_m[position.track]
        run_m = self.station.run_m(position._replace(direction=leg.direction))
        return start_m + run_m, position.direction * leg.direction

    def stretch(self, track: str, from_m: float, to_m: float) -> tuple[float, float] | None:
        ends = [
            found[0]
            for at_m in (from_m, to_m)
            if (found := self.locate(Position(track, at_m, Direction.ALONG)))
        ]
        return (min(ends), max(ends)) if ends else None

    def position(self, at_m: float, sense: int = 1) -> Position:
        leg, start_m = next(
            entry for entry in reversed(self._starts_m.values()) if entry[1] <= max(at_m, 0.0)
        )
        position = self.station.position_on(
            leg, min(max(at_m - start_m, 0.0), self.station.length_m(leg.track))
        )
        return position if sense > 0 else position.reversed()

    def spans(self, from_m: float, to_m: float) -> list[Span]:
        spans = []
        for leg, start_m in self._starts_m.values():
            low_m, high_m = max(from_m - start_m, 0.0), min(to_m - start_m, self.station.length_m(leg.track))
            if low_m < high_m:
                offsets = (
                    round(self.station.position_on(leg, run_m).offset_m, 2) for run_m in (low_m, high_m)
                )
                spans.append(Span(leg.track, *sorted(offsets)))
        return spans

    def _run_through(self, track: str) -> list[Leg]:
        return self._run(self._run(Leg(track, Direction.AGAINST))[-1].reversed())

    def _run(self, first: Leg) -> list[Leg]:
        legs = [first]
        while len(passages := self.station.passages(legs[-1])) == 1 and not passages[0].needs:
            onto = passages[0].onto
            if (
                onto in legs
                or self.section is None
                or self.station.section_of.get(onto.track) != self.section
            ):
                break
            legs.append(onto)
        return legs


class Roads:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._made: dict[str, Road] = {}
        self._sections = [
            (section, max(section.tracks, key=station.length_m)) for section in station.sections.values()
        ]
        self.labels = [section.label for section, _ in self._sections if section.label]

    @cached_property
    def _indexes(self) -> list[dict[str, list[str]]]:
        """Tried in this order, so that a label beats a section's name, and either beats a looser spelling."""
        station, sections = self._station, self._sections
        labelled = [(section.label, track) for section, track in sections if section.label]
        return [
            _index((_key(label), track) for label, track in labelled),
            _index((_key(section.name), track) for section, track in sections),
            _index((_key(track), track) for track in station.tracks),
            _index((_loose(label), track) for label, track in labelled),
            _index((_loose(section.name), track) for section, track in sections if not section.label),
        ]

    @property
    def station(self) -> Station:
        return self._station

    def has_track(self, track: str) -> bool:
        return track in self._station.tracks

    def through(self, track: str) -> Road:
        if track not in self._made:
            road = Road(self._station, track)
            self._made |= dict.fromkeys((leg.track for leg in road.legs), road)
        return self._made[track]

    def named(self, name: str) -> list[Road]:
        """More than one where the map gives two tracks one label."""
        keys = [_key(name)] * 3 + [_loose(name)] * 2
        tracks = next(
            (index[key] for index, key in zip(self._indexes, keys, strict=True) if key in index), []
        )
        return [self.through(track) for track in tracks]

    def is_branched(self, name: str) -> bool:
        """Whether it names a section with turnouts, rather than one unbranched run."""
        road = self.find(name)
        section = self._station.sections.get(road.section or "") if road else None
        a_track = _key(name) in self._indexes[2]
        return bool(road and section and len(section.tracks) != len(road.legs) and not a_track)

    def find(self, name: str) -> Road | None:
        roads = self.named(name)
        return roads[0] if len(roads) == 1 else None


@lru_cache(maxsize=256)
def _key(name: str) -> str:
    return re.sub(r"\s+|(?<=.)道$", "", tidy(name)).casefold()


@lru_cache(maxsize=256)
def _loose(name: str) -> str:
    """II道, 2G and 02 are all track 2."""
    key = re.sub(r"(?<=[\divx])g$|^0+(?=\d)", "", _key(name))
    return ROMAN.get(key, key)


def _index(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    index = defaultdict(list)
    for key, track in pairs:
        index[key].append(track)
    return dict(index)
