"""Makes one node of those that a mapper drew on top of each other, or a hand's breadth apart."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import product

from app.engineering.importers.partition import Partition
from app.engineering.importers.railways import Line, Node

SHORTEST_TRACK_M = 1.0  # the direction of a shorter one is the mapper's error, and would read as a kink
SAME_PLACE_M = 0.05
NEARLY_M = 0.2
CELL_DEGREES = 4e-6
M_PER_DEGREE = 111_200


def with_close_nodes_joined(lines: Sequence[Line]) -> tuple[list[Line], list[tuple[str, tuple[float, ...]]]]:
    """Also the line and the point of each place where that was done. A marked node keeps its place."""
    nodes = {node.key: node for line in lines for node in line.nodes}
    same, joined_on = Partition[Hashable](), []
    for line, a, b in _neighbours(lines):
        kept, other = sorted(
            (nodes[same.leader(a)], nodes[same.leader(b)]), key=lambda node: node.role is None
        )
        if kept is not other and _apart_m(kept, other) < (SAME_PLACE_M if other.role else SHORTEST_TRACK_M):
            same.join(kept.key, other.key)
            joined_on.append((line, kept.point))

    def moved(node: Node) -> Node:
        kept = nodes[same.leader(node.key)]
        return node if kept.key == node.key else kept._replace(point=(*kept.point[:2], *node.point[2:]))

    return [Line(name, _without_tiny_loops(list(map(moved, its)))) for name, its in lines], joined_on


def _neighbours(lines: Sequence[Line]) -> Iterator[tuple[str, Hashable, Hashable]]:
    """The two ends of each short track, and a line's end with any other node at its place.

    Lines that only cross there stay apart, since one may be on a bridge.
    """
    uses = Counter(node.key for line in lines for node in line.nodes)
    ends = {
        (column + east, row + north): (name, node)
        for name, nodes in lines
        for node in (nodes[0], nodes[-1])
        for column, row in [_cell(node)]
        for east, north in product((-1, 0, 1), repeat=2)
    }
    for name, nodes in lines:
        first, length_m = nodes[0], 0.0
        for at, node in enumerate(nodes):
            its_line, end = ends.get(_cell(node), (name, node))
            is_loose = uses[end.key] == 1 and its_line != name
            if end.key != node.key and _apart_m(end, node) <= (NEARLY_M if is_loose else 0):
                yield name, end.key, node.key
            length_m += _apart_m(nodes[at - 1], node) if at else 0.0
            if at and (uses[node.key] > 1 or node.role or at == len(nodes) - 1):
                if length_m < SHORTEST_TRACK_M:
                    yield name, first.key, node.key
                first, length_m = node, 0.0


def _without_tiny_loops(nodes: Sequence[Node]) -> list[Node]:
    """A short track that had points between its ends would be left as one."""
    kept: list[Node] = []
    seen_at: dict[Hashable, int] = {}
    for node in nodes:
        at = seen_at.get(node.key, len(kept))
        if at < len(kept) and all(_apart_m(node, each) < SHORTEST_TRACK_M for each in kept[at:]):
            for each in kept[at:]:
                seen_at.pop(each.key, None)
            del kept[at:]
        seen_at[node.key] = len(kept)
        kept.append(node)
    return kept


def _cell(node: Node) -> tuple[int, int]:
    return round(node.point[0] / CELL_DEGREES), round(node.point[1] / CELL_DEGREES)


def _apart_m(a: Node, b: Node) -> float:
    east = (a.point[0] - b.point[0]) * math.cos(math.radians(a.point[1]))
    return math.hypot(east, a.point[1] - b.point[1]) * M_PER_DEGREE
