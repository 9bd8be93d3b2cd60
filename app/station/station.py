"""A station: its tracks, which of them join, and what stands beside them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import chain, product
from typing import Any, NamedTuple, TypeAlias, TypeVar

from app.station.features import (
    AnyFeature,
    BufferStop,
    Feature,
    HandArea,
    Header,
    Joint,
    Lie,
    Point,
    Section,
    Signal,
    Track,
    Turnout,
    leg_towards,
)
from app.station.geometry import LocalPlane, Polyline
from app.station.position import Direction, Leg, Position, Span
from app.station.track_index import TrackIndex

MOST_TRAILED = 12  # legs, which is longer than a ladder

Kind = TypeVar("Kind", bound=Feature)
Lies: TypeAlias = Mapping[str, Lie]  # a turnout that is left out has no indication


class Passage(NamedTuple):
    """A way from the end of one leg onto the next, and how the turnouts must lie for it."""

    onto: Leg
    needs: tuple[tuple[str, Lie], ...]

    def is_set(self, lies: Lies) -> bool:
        return all(lies.get(turnout) is lie for turnout, lie in self.needs)

    def may_be_set(self, lies: Lies) -> bool:
        return all(lies.get(turnout, lie) is lie for turnout, lie in self.needs)


class Station:
    """Immutable once built. `checks.broken_references` says whether features can make one."""

    def __init__(
        self,
        header: Header,
        features: Sequence[AnyFeature],
        checksum: str = "",
        before: "Station | None" = None,
    ) -> None:
        """An edit names the station `before` it, to keep its plane and the lines that have not moved."""
        self.header = header
        self.features = tuple(features)
        self.checksum = checksum
        self._of_kind: dict[type, list[Any]] = {}
        for feature in self.features:
            self._of_kind.setdefault(type(feature), []).append(feature)
        self._types = tuple(self._of_kind)
        self.tracks = {track.name: track for track in self.all(Track)}
        self.turnouts = {turnout.name: turnout for turnout in self.all(Turnout)}
        self.signals = {signal.name: signal for signal in self.all(Signal)}
        self.sections = {section.name: section for section in self.all(Section)}
        self.section_of = {track: s.name for s in self.sections.values() for track in s.tracks}
        self.buffer_stops = {leg_towards(stop.end): stop for stop in self.all(BufferStop)}
        self.hand_area_of = {track: area for area in self.all(HandArea) for track in area.tracks}
        self.hand_worked = frozenset(
            name
            for name, turnout in self.turnouts.items()
            if turnout.hand or leg_towards(turnout.toe[0]).track in self.hand_area_of
        )
        self.plane: LocalPlane = before.plane if before else plane_around(self.tracks.values())
        old = before.tracks if before else {}
        self.lines: dict[str, Polyline] = {
            name: before.lines[name]
            if before and name in old and old[name].points == track.points
            else self.plane.line(track.points)
            for name, track in self.tracks.items()
        }
        self._passages: dict[Leg, tuple[Passage, ...]] = (
            before._passages
            if before and (before.all(Joint), before.all(Turnout)) == (self.all(Joint), self.all(Turnout))
            else _passages(self.all(Joint), self.turnouts.values())
        )

    def all(self, kind: type[Kind]) -> list[Kind]:
        if kind not in self._of_kind:
            features = self.features if any(issubclass(each, kind) for each in self._types) else ()
            self._of_kind[kind] = [feature for feature in features if isinstance(feature, kind)]
        return self._of_kind[kind].copy()

    @cached_property
    def index(self) -> TrackIndex:
        return TrackIndex(self.lines)

    @cached_property
    def turnout_sections(self) -> frozenset[str]:
        """The sections that hold a turnout of the interlocking."""
        worked = (turnout for name, turnout in self.turnouts.items() if name not in self.hand_worked)
        return frozenset(
            filter(None, (self.section_of.get(leg_towards(each.toe[0]).track) for each in worked))
        )

    def legs(self) -> Iterator[Leg]:
        return chain.from_iterable(map(_legs_of, self.tracks))

    def point_of_end(self, end: str) -> Point:
        track, direction = leg_towards(end)
        return self.lines[track].points[-1 if direction > 0 else 0]

    def length_m(self, track: str) -> float:
        return self.lines[track].length

    def passages(self, leg: Leg) -> tuple[Passage, ...]:
        """Every way on from the end of a leg, however the turnouts lie."""
        return self._passages.get(leg, ())

    def is_facing(self, leg: Leg, turnout: str) -> bool:
        """Whether a leg ends at that turnout's toe, and its blades choose the way on."""
        return leg in map(leg_towards, self.turnouts[turnout].toe) and len(self.passages(leg)) > 1

    def trailed_from(self, leg: Leg) -> Iterator[tuple[float, str, Lie]]:
        """The next trailing turnouts on the one way on from a leg: how far beyond its end, and their lie for it."""
        beyond_m = 0.0
        for _ in range(MOST_TRAILED):
            if len(passages := self.passages(leg)) != 1:
                return
            leg, needs = passages[0]
            yield from ((beyond_m, name, lie) for name, lie in needs)
            beyond_m += self.length_m(leg.track)

    def run_m(self, position: Position) -> float:
        """How far a position is from where its leg begins."""
        if position.direction > 0:
            return position.offset_m
        return self.lines[position.track].length - position.offset_m

    def position_on(self, leg: Leg, run_m: float) -> Position:
        offset_m = run_m if leg.direction > 0 else self.lines[leg.track].length - run_m
        return Position(leg.track, offset_m, leg.direction)

    def end_position(self, leg: Leg) -> Position:
        return self.position_on(leg, self.length_m(leg.track))

    def point_of(self, position: Position) -> Point:
        return self.lines[position.track].point_at(position.offset_m)

    def heading_of(self, position: Position) -> Point:
        track, offset_m, direction = position
        east, north = self.lines[track].tangent_at(offset_m)
        return (east, north) if direction > 0 else (-east, -north)

    def advance(self, position: Position, distance_m: float, lies: Lies) -> list[Position]:
        """Every place that lies `distance_m` ahead, or behind if negative, facing as before.

        A turnout with no indication gives a place on each branch. Where the rails end, so does the walk.
        """
        offset_m = position.offset_m + distance_m * position.direction
        if 0.0 <= offset_m <= self.lines[position.track].length:
            return [Position(position.track, offset_m, position.direction)]
        if distance_m < 0:
            return [place.reversed() for place in self.advance(position.reversed(), -distance_m, lies)]
        places = []
        walks, seen = [(position.leg, self.run_m(position) + distance_m)], set()
        while walks:
            leg, run_m = walks.pop()
            beyond_m = run_m - self.length_m(leg.track)
            ways = self.ways_on(leg, lies) if beyond_m > 0 else []
            if not ways:
                places.append(self.position_on(leg, run_m - max(beyond_m, 0.0)))
            # Branches that meet again are followed once, so a ladder does not multiply the walks.
            walks += [(onto, beyond_m) for onto in ways if onto not in seen]
            seen.update(ways)
        return places

    def trace(self, position: Position, distance_m: float, lies: Lies) -> tuple[list[Span], Position]:
        """The rails for `distance_m` ahead, in the order of travel, and where they end. For drawing only.

        At a turnout with no indication it takes the normal way.
        """
        spans = []
        while True:
            run_m = self.run_m(position) + distance_m
            distance_m = run_m - self.length_m(position.track)
            end = self.position_on(position.leg, run_m - max(distance_m, 0.0))
            spans.append(Span(position.track, position.offset_m, end.offset_m))
            if distance_m <= 0 or not (ways := self.ways_on(position.leg, lies)):
                return spans, end
            position = self.position_on(ways[0], 0.0)

    def ways_on(self, leg: Leg, lies: Lies) -> list[Leg]:
        """Where wheels go from a leg. They run through a trailing turnout even if it is set against them."""
        if len(passages := self._passages.get(leg, ())) == 1:
            return [passages[0].onto]
        return [p.onto for p in passages if p.may_be_set(lies)] or [p.onto for p in passages]

    def gradient_profile(self, leg: Leg) -> list[tuple[float, float, float]]:
        """From, to and ‰ of each even piece of a leg, in the order of travel. Uphill is positive."""
        length_m = self.length_m(leg.track)
        if not self.tracks[leg.track].gradients and length_m:
            return [(0.0, length_m, 0.0)]
        changes = [(0.0, 0.0), *self.tracks[leg.track].gradients]
        ends = [offset_m for offset_m, _ in changes[1:]] + [length_m]
        pieces = [(start, end, rise) for (start, rise), end in zip(changes, ends, strict=True) if end > start]
        if leg.direction is Direction.ALONG:
            return pieces
        return [(length_m - end, length_m - start, 0.0 - rise) for start, end, rise in reversed(pieces)]


def plane_around(tracks: Iterable[Track]) -> LocalPlane:
    starts = [track.points[0] for track in tracks]
    lons, lats = [point[0] for point in starts], [point[1] for point in starts]
    return LocalPlane((min(lons) + max(lons)) / 2, (min(lats) + max(lats)) / 2)


def _passages(joints: Iterable[Joint], turnouts: Iterable[Turnout]) -> dict[Leg, tuple[Passage, ...]]:
    needs: dict[tuple[str, str], list[tuple[str, Lie]]] = {}
    for joint in joints:
        needs[min(joint.ends), max(joint.ends)] = []
    for turnout in turnouts:
        for lie, heels in ((Lie.NORMAL, turnout.normal), (Lie.REVERSE, turnout.reverse)):
            for pair in product(turnout.toe, heels):
                needs.setdefault((min(pair), max(pair)), []).append((turnout.name, lie))
    passages = defaultdict(list)
    for pair, lies in needs.items():
        for source, target in (pair, pair[::-1]):
            passages[leg_towards(source)].append(_passage_into(target, tuple(lies)))
    return {leg: tuple(ways) for leg, ways in passages.items()}


# An editor makes a new station for every change, and nearly all of it is as before.
@lru_cache(maxsize=1 << 15)
def _passage_into(end: str, needs: tuple[tuple[str, Lie], ...]) -> Passage:
    return Passage(leg_towards(end).reversed(), needs)


@lru_cache(maxsize=1 << 15)
def _legs_of(track: str) -> tuple[Leg, ...]:
    return tuple(Leg(track, direction) for direction in Direction)
