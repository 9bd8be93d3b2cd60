"""Places each vertex from left to right, with room for every diagonal and with long plain lines shortened."""

import numpy as np

from app.engineering.schematic.level_graph import Edge, LevelGraph, drawn
from app.engineering.schematic.linear import Programme
from app.engineering.schematic.rows import Sight, clearance, is_link
from app.station.features import ROW

# How long a run is on the ground, and how long it is drawn.
SHORTENING = ((0, ROW, 400, 1000, 3000, 100_000), (ROW, ROW, 400, 700, 1000, 5000))
LEAST_GAP, TIE_GAP = 1.0, ROW / 2
LINK_COST, SHORT_COST, SHORT_M = 6.0, 2.0, 100.0


def set_columns(graph: LevelGraph, sights: list[Sight] | None = None) -> None:
    """With `sights`, each vertex stays under and over the edges that the rows were chosen for."""
    programme = Programme()
    xs = {vertex: programme.variable() for vertex in graph.vertices}
    for edge in graph.edges:
        start, end = xs[edge.start], xs[edge.end]
        programme.at_least(end, start, _width(edge) if edge.piece else TIE_GAP)
        if edge.piece:
            programme.cost_of_gap(
                end, start, LINK_COST if is_link(edge) else SHORT_COST if edge.length_m < SHORT_M else 1
            )
    for vertex, above, below in sights or ():
        for passing, side in ((above, 1), (below, -1)):
            if passing:
                start_room, end_room = (
                    max(((vertex.row - end.row) * side + clearance(passing)) * ROW, LEAST_GAP)
                    for end in (passing.start, passing.end)
                )
                programme.at_least(xs[vertex], xs[passing.start], start_room)
                programme.at_least(xs[passing.end], xs[vertex], end_room)
    values = programme.solve()
    for vertex, variable in xs.items():
        vertex.x = round(values[variable] * 16) / 16


def _width(edge: Edge) -> float:
    diagonals = (abs(edge.row - edge.start.row) + abs(edge.end.row - edge.row)) * ROW
    if _would_overlap(edge):
        diagonals += ROW
    if is_link(edge):
        return diagonals or (ROW / 2 if edge.start.is_crossing or edge.end.is_crossing else ROW)
    length = float(round(np.interp(edge.length_m, *SHORTENING)))
    if any(len(drawn(end.left + end.right)) == 1 for end in (edge.start, edge.end)):
        return max(length, diagonals + max(length / 2, ROW))  # a buffer stop is drawn on the level
    return max(length, diagonals + length / 2) if edge.length_m > SHORT_M else diagonals or length


def _would_overlap(edge: Edge) -> bool:
    """With no level part, it would leave a vertex along the diagonal of another edge."""
    return any(
        edge.row == near.row and (other.row - near.row) * (far.row - near.row) > 0
        for near, far, others in (
            (edge.start, edge.end, edge.start.right),
            (edge.end, edge.start, edge.end.left),
        )
        for other in drawn(others)
    )
