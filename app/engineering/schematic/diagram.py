"""A signalling diagram: level tracks on an even pitch, one diagonal, and no crossing that the ground lacks."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from app.engineering.schematic.columns import set_columns
from app.engineering.schematic.ground_plan import Piece, Run, connected_parts, plane_graph
from app.engineering.schematic.level_graph import Edge, LevelGraph
from app.engineering.schematic.orientation import main_axis, oriented
from app.engineering.schematic.packing import Part, pack
from app.engineering.schematic.rows import set_rows, sweep
from app.engineering.schematic.tips import tie_tips
from app.station.features import ROW, AnyFeature, Point, Track
from app.station.geometry import Polyline
from app.station.station import Station

ON_THE_DIAGONAL_M = (
    35.0  # of a run's end. So a signal, which stands clear of its turnout, is drawn on the level.
)


def with_diagram(station: Station) -> list[AnyFeature]:
    lines = signalling_diagram(station)
    return [replace(f, schematic=lines[f.name]) if isinstance(f, Track) else f for f in station.features]


def signalling_diagram(station: Station) -> dict[str, tuple[Point, ...]]:
    runs = plane_graph(station)
    parts = connected_parts(runs)
    axis = main_axis([piece for part in parts for piece in part])
    courses = pack([_part(_laid_out(part, axis)) for part in parts], axis)
    return {track: line for run in runs for track, line in _tracks_of(run, courses)}


def _laid_out(pieces: Sequence[Piece], axis: float) -> LevelGraph:
    graph = oriented(pieces, axis)
    set_columns(graph)
    tie_tips(graph)
    # Rows depend on which edges pass each other, and columns on the diagonals. A first round settles both roughly.
    set_columns(graph)
    set_rows(graph, list(sweep(graph)), whole=False)
    set_columns(graph)
    sights = list(sweep(graph))
    set_rows(graph, sights, whole=True)
    set_columns(graph, sights)
    return graph


def _part(graph: LevelGraph) -> Part:
    return {
        piece: [point for edge, rightwards in way for point in _points(edge)[:: 1 if rightwards else -1]]
        for piece, way in graph.ways.items()
    }


def _points(edge: Edge) -> list[Point]:
    start, end = edge.start, edge.end
    leaves, arrives = start.x + abs(edge.row - start.row) * ROW, end.x - abs(end.row - edge.row) * ROW
    return [
        (start.x, start.row * ROW),
        (leaves, edge.row * ROW),
        (arrives, edge.row * ROW),
        (end.x, end.row * ROW),
    ]


def _tracks_of(run: Run, courses: Part) -> Iterator[tuple[str, tuple[Point, ...]]]:
    whole = Polyline([point for piece in run.pieces for point in courses[piece]])
    ground_m, drawn = [0.0], [0.0]
    for piece in run.pieces:
        line, begins = Polyline(courses[piece]), drawn[-1]
        for at_m, along in _matching_places(piece, line):
            ground_m.append(at_m)
            drawn.append(begins + along)
    joints = np.interp(run.joints_m, ground_m, drawn)
    for leg, (start, end) in zip(run.legs, pairwise(joints), strict=True):
        yield leg.track, _tidied(whole.between(start, end))[:: leg.direction]


def _matching_places(piece: Piece, line: Polyline) -> Iterator[tuple[float, float]]:
    """Along the ground, and along the drawing."""
    if len(levels := [n for n, (a, b) in enumerate(pairwise(line.points)) if a[1] == b[1]]) == 1:
        from_, to = line.offsets[levels[0] : levels[0] + 2]
        if piece.to_m - piece.from_m > 3 * ON_THE_DIAGONAL_M:
            yield from [(piece.from_m + ON_THE_DIAGONAL_M, from_)] * (from_ > 0)
            yield from [(piece.to_m - ON_THE_DIAGONAL_M, to)] * (to < line.length)
    yield piece.to_m, line.length


def _tidied(points: list[Point]) -> tuple[Point, ...]:
    """Only its corners. A track too short to see is still given a length."""
    rounded = Polyline([(round(float(x), 3) + 0.0, round(float(y), 3) + 0.0) for x, y in points]).points
    if len(rounded) == 1:
        return rounded[0], (rounded[0][0] + 0.001, rounded[0][1])
    bearings = [math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in pairwise(rounded)]
    corners = (
        p
        for p, (a, b) in zip(rounded[1:], pairwise(bearings), strict=False)
        if abs(math.remainder(a - b, math.tau)) > 0.1
    )
    return rounded[0], *corners, rounded[-1]
