"""Gives each edge its row: in the order of the ground, a whole row apart, and with the main roads straight."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from app.engineering.schematic.level_graph import Edge, LevelGraph, Vertex, drawn
from app.engineering.schematic.linear import Programme

LONGEST_LINK_M = 160.0
STRAIGHT_COST, DIVERGING_COST, CROSSING_COST, HEIGHT_COST = 4.0, 1.0, 2.0, 0.1


class Sight(NamedTuple):
    """The nearest edges straight above and below a vertex."""

    vertex: Vertex
    above: Edge | None
    below: Edge | None


def is_link(edge: Edge) -> bool:
    """A crossover or the like. It has no row of its own, and passes between two."""
    is_between = len(drawn(edge.start.right)) > 1 and len(drawn(edge.end.left)) > 1
    return is_between and bool(edge.branches_at) and edge.length_m < LONGEST_LINK_M


def clearance(edge: Edge) -> float:
    """In rows, from a vertex that it passes."""
    return 0.25 if is_link(edge) else 0.5


def sweep(graph: LevelGraph) -> Iterator[Sight]:
    first, *vertices, _ = sorted(graph.vertices, key=lambda vertex: vertex.x)
    passing = list(first.right)
    for vertex in vertices:
        at = passing.index(vertex.left[0])
        above, below = passing[:at], passing[at + len(vertex.left) :]
        yield Sight(
            vertex, *(next((edge for edge in side if edge.piece), None) for side in (above[::-1], below))
        )
        passing = above + vertex.right + below


def set_rows(graph: LevelGraph, sights: list[Sight], whole: bool) -> None:
    programme = Programme()
    rows: dict[Edge | Vertex, int] = {
        edge: programme.variable(whole=whole and not is_link(edge)) for edge in drawn(graph.edges)
    }
    rows |= {sight.vertex: programme.variable() for sight in sights}
    pairs: dict[tuple[Edge, Edge], None] = {}
    for vertex, above, below in sights:
        for side in (drawn(vertex.left), drawn(vertex.right)):
            pairs |= dict.fromkeys(pairwise(filter(None, (above, *side, below))))
        if above:
            programme.at_least(rows[above], rows[vertex], clearance(above))
        if below:
            programme.at_least(rows[vertex], rows[below], clearance(below))
        _shape(programme, rows, vertex)
    for upper, lower in pairs:
        programme.at_least(rows[upper], rows[lower], (1.0, 0.25, 0.5)[is_link(upper) + is_link(lower)])
        programme.cost_of_gap(rows[upper], rows[lower], HEIGHT_COST)
    values = programme.solve()
    for thing, variable in rows.items():
        thing.row = round(values[variable] * 16) / 16


def _shape(programme: Programme, rows: dict[Edge | Vertex, int], vertex: Vertex) -> None:
    """No two edges may leave a vertex in one direction."""
    own, sides = rows[vertex], [side for side in (drawn(vertex.left), drawn(vertex.right)) if side]
    turns_back = len(sides) == 1 and len(sides[0]) == 2
    for side in sides:
        if len(side) > 1 or len(sides) == 1:
            programme.at_least(rows[side[0]], own, 0.25 * turns_back)
            programme.at_least(own, rows[side[-1]], 0.25 * turns_back)
        if len(side) == 3:
            programme.at_least(rows[side[1]], own)
            programme.at_least(own, rows[side[1]])
        for edge in side:
            weight = DIVERGING_COST if vertex in edge.branches_at else STRAIGHT_COST
            programme.cost_of_size([(rows[edge], 1), (own, -1)], weight)
    if [len(side) for side in sides] == [2, 2]:
        for before, after in zip(sides[0], sides[1][::-1], strict=True):
            programme.cost_of_size([(rows[before], 1), (rows[after], 1), (own, -2)], CROSSING_COST)
