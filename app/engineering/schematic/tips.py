"""Settles what lies above and below each dead end, by tying it to a corner of the space that it stands in.

The ties are not drawn. With them, one sweep from the left meets every edge in its true order.
"""

from collections.abc import Iterator
from typing import NamedTuple

from app.engineering.schematic.level_graph import Edge, LevelGraph, Vertex

FAR = 1e7


class _Corner(NamedTuple):
    """Between two edges that leave a vertex on the same side."""

    vertex: Vertex
    between: tuple[Edge, Edge]
    is_tip: bool
    walked_m: float


def tie_tips(graph: LevelGraph) -> None:
    """The vertices have rough places from left to right. It adds a frame, whose left end is the first vertex."""
    tips = _tied(graph, [vertex for vertex in graph.vertices if vertex.is_tip])
    first = min((tip for tip in tips if not tip.left), key=lambda tip: tip.x)
    start, end = Vertex(x=-FAR), Vertex(x=FAR)
    top, tie, bottom = Edge(start, end, length_m=FAR), Edge(start, first), Edge(start, end, length_m=FAR)
    start.right, end.left, first.left = [top, tie, bottom], [top, bottom], [tie]
    graph.vertices = [start, *graph.vertices, end]
    graph.edges += top, tie, bottom
    untied = _tied(graph, [tip for tip in tips if tip is not first])
    assert not untied, "inside the frame, every space has two more corners than tips"


def _tied(graph: LevelGraph, tips: list[Vertex]) -> list[Vertex]:
    """Returns those that cannot be. A tie that would shorten its tip is made only when no other is left."""
    while choices := sorted((c for tip in tips if (c := _best_tie(tip))), key=lambda choice: choice[0]):
        for (shortens, _), tip, _ in choices if not choices[0][0][0] else choices[:1]:
            if (choice := _best_tie(tip)) and choice[0][0] <= choices[0][0][0] >= shortens:
                _tie(graph, tip, choice[2])
        tips = [tip for tip in tips if tip.is_tip]
    return tips


def _best_tie(tip: Vertex) -> tuple[tuple[float, float], Vertex, _Corner] | None:
    """Going round the space either way, the second corner faces the tip, unless another tip comes first."""
    choices = []
    for turn in (1, -1):
        corners = _corners_after(tip, turn)
        if not next(corners).is_tip and not (corner := next(corners)).is_tip:
            beyond = (tip.x - corner.vertex.x) * (1 if tip.left else -1)
            choices.append(((max(beyond, 0.0), corner.walked_m), tip, corner))
    return min(choices, key=lambda choice: choice[0], default=None)


def _corners_after(tip: Vertex, turn: int) -> Iterator[_Corner]:
    vertex, walked_m = tip, 0.0
    edge = _anticlockwise(tip)[0 if turn > 0 else -1]
    while True:
        vertex, walked_m = edge.other(vertex), walked_m + edge.length_m
        around = _anticlockwise(vertex)
        index = around.index(edge) + turn
        following, wraps = around[index % len(around)], not 0 <= index < len(around)
        if (edge.start is vertex) == (following.start is vertex):
            yield _Corner(vertex, (edge, following), wraps, walked_m)
        edge = following


def _anticlockwise(vertex: Vertex) -> list[Edge]:
    return vertex.right[::-1] + vertex.left


def _tie(graph: LevelGraph, tip: Vertex, corner: _Corner) -> None:
    other = corner.vertex
    tie, own, its = (
        (Edge(tip, other), tip.right, other.left) if tip.left else (Edge(other, tip), tip.left, other.right)
    )
    own.append(tie)
    its.insert(max(map(its.index, corner.between)), tie)
    graph.edges.append(tie)
