"""Makes a track graph from lines that share points, as OpenStreetMap and a surveyor both describe a yard."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from enum import Enum, auto
from itertools import combinations, pairwise
from typing import NamedTuple

from msgspec.structs import replace

from app.engineering.importers.junctions import junctions
from app.station.bearings import MAX_KINK_DEGREES, turn_degrees
from app.station.features import AnyFeature, BufferStop, OpenEnd, Track, Turnout, leg_towards
from app.station.geometry import Polyline
from app.station.station import plane_around

STUB_M = 30.0


class Role(Enum):
    SWITCH = auto()
    SINGLE_SLIP = auto()
    DIAMOND = auto()
    BUFFER_STOP = auto()
    JOINT = auto()  # only a place to cut the line


class Node(NamedTuple):
    key: Hashable
    point: tuple[float, ...]
    role: Role | None = None
    name: str = ""


class Line(NamedTuple):
    name: str
    nodes: Sequence[Node]


class Railways:
    """`outcomes` says what became of each node where lines end or meet."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.tracks: list[Track] = []
        self.nodes_of: dict[str, Sequence[Node]] = {}
        self.line_of: dict[str, str] = {}
        self.ends_at: dict[Hashable, list[str]] = defaultdict(list)
        self.outcomes: dict[Hashable, str] = {}
        self.drawn_again: dict[frozenset[Hashable], list[str]] = defaultdict(list)  # by the rail's two nodes
        self.points: dict[Hashable, tuple[float, ...]] = {}  # of the nodes of those rails
        self._nodes: dict[Hashable, Node] = {}
        self._cut(lines)
        plane = plane_around(self.tracks) if self.tracks else None
        self.geometry: Mapping[str, Polyline] = (
            {t.name: plane.line(t.points) for t in self.tracks} if plane else {}
        )

    @property
    def doubled(self) -> int:
        return sum(map(len, self.drawn_again.values()))

    def drop_stubs(self) -> int:
        """Mappers often draw a few metres of rail on through a buffer stop. Returns how many such stubs went."""
        stubs = set()
        for key, ends in self.ends_at.items():
            if self._nodes[key].role is Role.BUFFER_STOP and len(ends) == 2:
                track = min(
                    (leg_towards(end).track for end in ends), key=lambda name: self.geometry[name].length
                )
                far = next(
                    (n for n in self.nodes_of[track][:: len(self.nodes_of[track]) - 1] if n.key != key), None
                )
                if (
                    far
                    and not far.role
                    and len(self.ends_at[far.key]) == 1
                    and self.geometry[track].length < STUB_M
                ):
                    stubs.add(track)
        self.tracks = [track for track in self.tracks if track.name not in stubs]
        self.geometry = {track.name: self.geometry[track.name] for track in self.tracks}
        kept = {
            key: [end for end in ends if leg_towards(end).track not in stubs]
            for key, ends in self.ends_at.items()
        }
        self.ends_at = {key: ends for key, ends in kept.items() if ends}
        return len(stubs)

    def features(self, close_every_end: bool = True) -> list[AnyFeature]:
        """With `close_every_end`, an end with no buffer stop is declared open, where otherwise it is a fault."""
        pairs: list[tuple[str, str]] = []
        stops: list[AnyFeature] = []
        for key, ends in self.ends_at.items():
            node = self._nodes[key]
            joined = [] if node.role is Role.BUFFER_STOP and len(ends) <= 2 else self._passages(node, ends)
            pairs += joined
            self.outcomes[key] = _outcome(ends, joined)
            loose = [end for end in ends if not any(end in pair for pair in joined)]
            for number, end in enumerate(loose):
                if node.role is Role.BUFFER_STOP:
                    stops.append(BufferStop(name=(node.name or end) + "′" * number, end=end))
                elif close_every_end:
                    stops.append(OpenEnd(name=end, end=end))
        return [*self.tracks, *self._named(list(junctions(pairs, self.geometry))), *stops]

    def _cut(self, lines: Sequence[Line]) -> None:
        uses = Counter(node.key for line in lines for node in line.nodes)
        laid: set[frozenset[Hashable]] = set()
        for line in lines:
            pieces = [[line.nodes[0]]]
            for before, node in pairwise(line.nodes):
                if node.key == before.key:
                    continue
                if (rail := frozenset((before.key, node.key))) in laid:  # two lines drawn over each other
                    self.drawn_again[rail].append(line.name)
                    self.points |= {before.key: before.point, node.key: node.point}
                    pieces.append([node])
                    continue
                laid.add(rail)
                pieces[-1].append(node)
                if uses[node.key] > 1 or node.role:
                    pieces.append([node])
            pieces = [piece for piece in pieces if len({node.point[:2] for node in piece}) > 1]
            for number, piece in enumerate(pieces, 1):
                self._lay(line.name if len(pieces) == 1 else f"{line.name}.{number}", line.name, piece)

    def _lay(self, name: str, line: str, nodes: Sequence[Node]) -> None:
        self.tracks.append(Track(name=name, points=tuple(node.point for node in nodes)))
        self.nodes_of[name], self.line_of[name] = nodes, line
        for node, side in ((nodes[0], "start"), (nodes[-1], "end")):
            self.ends_at[node.key].append(f"{name}:{side}")
            if node.role or node.key not in self._nodes:
                self._nodes[node.key] = node

    def _passages(self, node: Node, ends: Sequence[str]) -> list[tuple[str, str]]:
        """Rails join wherever a wheel could pass, but a diamond joins each only to the one straight across."""
        turns = {pair: abs(turn_degrees(*pair, self.geometry)) for pair in combinations(ends, 2)}
        possible = sorted(
            (pair for pair, turn in turns.items() if turn <= MAX_KINK_DEGREES), key=turns.__getitem__
        )
        if len(ends) != 4 or node.role is Role.SWITCH:
            return possible
        crossings = [pairs for pairs in combinations(possible, 2) if len({*pairs[0], *pairs[1]}) == 4]
        if not crossings:
            return possible
        straight = min(crossings, key=lambda pairs: turns[pairs[0]] + turns[pairs[1]])
        # No tag says which curve a single slip has. Allowing both can only make supervision look further.
        return possible if node.role is Role.SINGLE_SLIP else list(straight)

    def _named(self, features: list[AnyFeature]) -> Iterator[AnyFeature]:
        """A turnout takes its node's name. The two sets of blades in a slip are told apart by a letter."""
        key_of = {end: key for key, ends in self.ends_at.items() for end in ends}
        blades = Counter(key_of[feature.toe[0]] for feature in features if isinstance(feature, Turnout))
        named: Counter[Hashable] = Counter()
        for feature in features:
            if not isinstance(feature, Turnout):
                yield feature
                continue
            key = key_of[feature.toe[0]]
            name = (
                self._nodes[key].name
                or f"T{leg_towards(self.ends_at[key][0]).track}{self.ends_at[key][0][-1]}"
            )
            named[key] += 1
            yield replace(feature, name=name + (chr(ord("a") - 1 + named[key]) if blades[key] > 1 else ""))


def _outcome(ends: Sequence[str], joined: Sequence[tuple[str, str]]) -> str:
    busiest = max(Counter(end for pair in joined for end in pair).values(), default=0)
    if busiest == 2:
        return "turnout" if len(joined) == 2 else "slip"
    if busiest > 2:
        return "three-way turnout"
    return {0: "end of track", 1: "plain track"}.get(len(joined), "diamond crossing")
