"""Another consist is a stop where it is on our way or foul of it, with the rails that it needs to stop itself."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from msgspec.structs import replace

from app.positioning.yard_evidence import REPORT_DELAY_S
from app.protocols.neighbours import LATE_S, Neighbour
from app.station.clearances import Fouled
from app.station.features import Stretch
from app.station.position import Leg, Position, Span
from app.station.reach import hull
from app.station.station import Lies, Station
from app.station.yard_state import YardState
from app.supervision.outlook import Outlook
from app.supervision.rules import Distances
from app.supervision.targets import Kind, Stop
from app.supervision.turnout_stops import TurnoutStops
from app.supervision.unheard_consist import UnheardConsist
from app.supervision.way import Way

OUTLOOKS_KEPT = 32


class _Met(NamedTuple):
    """On one outlook. Each stop on a road comes with where that consist's span ends."""

    legs: Sequence[tuple[float, Leg]]
    on_the_way: list[tuple[Stop, float]]
    on_other_roads: list[tuple[Stop, float]]
    foul: list[Stop]


class OtherConsists:
    def __init__(self, station: Station, distances: Distances) -> None:
        self._station, self._safety_m = station, distances.safety_m
        self._turnouts = TurnoutStops(station, distances)
        self._unheard: list[UnheardConsist] = []
        self._on_track: dict[str, list[tuple[Span, Neighbour]]] = {}
        self._fouled: list[tuple[Neighbour, list[Fouled]]] = []
        self._met: dict[int, _Met] = {}
        self._lies: Lies = {}
        self._held_s: dict[str, float] = {}  # when each section was last under or before one that is heard
        self.supervised: Sequence[Neighbour] = ()
        self.sections: Set[str] = frozenset()  # whose changes are theirs, and say nothing of our own length

    def hear(
        self,
        now_s: float,
        told: Sequence[Neighbour],
        age_s: float,
        yard: YardState | None,
        own: Position | None,
    ) -> None:
        """While our own link is silent, every one of them is unheard."""
        if age_s <= LATE_S or not told:
            self._unheard = []
        else:
            self._unheard = self._unheard or [UnheardConsist(self._station, each, now_s) for each in told]
            told = tuple(each.at(now_s, yard, [own] if own else []) for each in self._unheard)
        if told is not self.supervised and told != self.supervised:
            self._follow_sections(now_s, (*self.supervised, *told))
            self._index(told)

    def follow_lies(self, shown: Lies, claimed: Lies) -> None:
        self._lies = {**claimed, **shown} if claimed else shown

    def review(self, ways: list[Way]) -> list[Way]:
        """The same ways, with their stops."""
        return [self._with_stops(way) for way in ways] if self.supervised else ways

    def _follow_sections(self, now_s: float, neighbours: Sequence[Neighbour]) -> None:
        tracks = (span.track for each in neighbours if not each.stale for span in (*each.body, *each.ahead))
        held_s = self._held_s | dict.fromkeys(filter(None, map(self._station.section_of.get, tracks)), now_s)
        self._held_s = {name: at_s for name, at_s in held_s.items() if now_s - at_s <= REPORT_DELAY_S}
        self.sections = self._held_s.keys()

    def _index(self, neighbours: Sequence[Neighbour]) -> None:
        self.supervised, self._on_track, self._fouled, self._met = neighbours, defaultdict(list), [], {}
        for each in neighbours:
            spans = [span for span in hull((*each.body, *each.ahead)) if span.track in self._station.tracks]
            for span in spans:
                self._on_track[span.track].append((span, each))
            stretches = (Stretch(name=each.number, track=t, from_m=a, to_m=b) for t, a, b in spans)
            if fouled := self._turnouts.clearances.fouled_by(stretches):
                self._fouled.append((each, fouled))

    def _with_stops(self, way: Way) -> Way:
        outlook, lead_m = way.outlook, way.extent.nearest_m
        met = self._met.get(id(outlook.legs)) or self._look(outlook)
        if not (met.on_the_way or met.on_other_roads or met.foul):
            return way
        on_the_way, on_other_roads = (
            [replace(stop, at_m=max(stop.at_m, lead_m)) for stop, far_m in found if far_m > lead_m]
            for found in (met.on_the_way, met.on_other_roads)
        )
        stops = sorted([*outlook.stops, *on_the_way, *met.foul], key=lambda stop: stop.at_m)
        return replace(
            way, outlook=replace(outlook, stops=stops, other_roads=outlook.other_roads + on_other_roads)
        )

    def _look(self, outlook: Outlook) -> _Met:
        if len(self._met) > OUTLOOKS_KEPT:
            self._met = {}
        on_the_way, on_other_roads = (list(self._on(legs)) for legs in (outlook.legs, outlook.other_legs))
        met = _Met(outlook.legs, on_the_way, on_other_roads, list(self._foul_of(outlook.legs)))
        self._met[id(outlook.legs)] = met
        return met

    def _on(self, legs: Sequence[tuple[float, Leg]]) -> Iterator[tuple[Stop, float]]:
        for start_m, leg in legs:
            for span, each in self._on_track.get(leg.track, ()):
                ends = (Position(leg.track, offset_m, leg.direction) for offset_m in (span.from_m, span.to_m))
                near_m, far_m = sorted(map(self._station.run_m, ends))
                kind = Kind.UNHEARD_CONSIST if each.stale else Kind.CONSIST
                yield Stop(start_m + near_m, kind, each.number, self._safety_m), start_m + far_m

    def _foul_of(self, legs: Sequence[tuple[float, Leg]]) -> Iterator[Stop]:
        for each, fouled in self._fouled:
            kind = Kind.UNHEARD_CONSIST if each.stale else Kind.FOUL_CONSIST
            for start_m, leg in legs:
                end_m = start_m + self._station.length_m(leg.track)
                for stop in self._turnouts.for_foul_wagons(leg, end_m, self._lies, fouled):
                    yield replace(stop, kind=kind, name=each.number)
