"""Turns each junction to face left or right, so that the fewest tracks have to turn back.

A curve is drawn straight. Only a loop or a triangle needs a track that turns back, and the order of the tracks round
every junction stays as it is on the ground (Bertolazzi, Di Battista and Didimo, "Quasi-upward planarity", 2002).
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from app.engineering.schematic.ground_plan import Piece, Place
from app.engineering.schematic.level_graph import Edge, LevelGraph, Vertex
from app.engineering.schematic.linear import Programme
from app.station.features import Point

TURNING_COST = 1e-4  # of a junction, against one track that turns back
SHORT_M = 200.0


class _End(NamedTuple):
    """Of a piece."""

    piece: Piece
    is_start: bool

    @property
    def bearing(self) -> float:
        """Away from its junction."""
        points = self.piece.points if self.is_start else self.piece.points[::-1]
        return _bearing(points[0], points[1])


class _Junction(NamedTuple):
    axis: float  # within a right angle of the yard's
    ahead: list[_End]  # along the axis, from left to right
    behind: list[_End]


def main_axis(pieces: Sequence[Piece]) -> float:
    """The direction in which most track runs. It points east rather than west."""
    steps = [complex(*b) - complex(*a) for piece in pieces for a, b in pairwise(piece.points) if a != b]
    return cmath.phase(sum(step * step / abs(step) for step in steps)) / 2


def oriented(pieces: Sequence[Piece], yard_axis: float) -> LevelGraph:
    ends: dict[Place, list[_End]] = defaultdict(list)
    for piece in pieces:
        ends[piece.start].append(_End(piece, True))
        ends[piece.end].append(_End(piece, False))
    junctions = {place: _junction(its, yard_axis) for place, its in ends.items()}
    bends = {piece: _half_turns(piece, junctions) for piece in pieces}
    turns = _fewest_turning_back(bends, junctions)
    vertices = {place: Vertex(is_crossing=place.is_crossing) for place in junctions}
    graph = LevelGraph(list(vertices.values()), [], {})
    for piece in pieces:
        rightwards = (_End(piece, True) in junctions[piece.start].ahead) != bool(turns[piece.start] % 2)
        half_turns = bends[piece] + turns[piece.end] - turns[piece.start]
        _add_way(graph, piece, vertices[piece.start], vertices[piece.end], rightwards, half_turns)
    for place, (_, ahead, behind) in junctions.items():
        right, left = (behind[::-1], ahead[::-1]) if turns[place] % 2 else (ahead, behind)
        vertex = vertices[place]
        vertex.right, vertex.left = (
            [graph.ways[end.piece][0 if end.is_start else -1][0] for end in side] for side in (right, left)
        )
        for end in _diverging(ahead, behind):
            graph.ways[end.piece][0 if end.is_start else -1][0].branches_at.append(vertex)
    return graph


def _junction(ends: list[_End], yard_axis: float) -> _Junction:
    first = ends[0].bearing
    axis = first + sum(_within_a_right_angle(end.bearing - first) for end in ends) / len(ends)
    axis = yard_axis + _within_a_right_angle(axis - yard_axis)
    ordered = sorted(ends, key=lambda end: -_within_a_right_angle(end.bearing - axis))
    ahead = [end for end in ordered if math.cos(end.bearing - axis) > 0]
    return _Junction(axis, ahead, [end for end in ordered[::-1] if end not in ahead])


def _diverging(ahead: list[_End], behind: list[_End]) -> list[_End]:
    """At a slip or a crossing, no road is the straight one."""
    toes, heels = sorted((ahead, behind), key=len)
    if len(toes) != 1:
        return ahead + behind if toes else []
    return sorted(heels, key=lambda heel: math.cos(heel.bearing - toes[0].bearing))[1:]


def _half_turns(piece: Piece, junctions: dict[Place, _Junction]) -> int:
    """To the left, were both its junctions turned the short way to lie level."""
    bearings = [_bearing(a, b) for a, b in pairwise(piece.points)]
    turned = sum(math.remainder(after - before, math.tau) for before, after in pairwise(bearings))
    start, end = junctions[piece.start].axis, junctions[piece.end].axis
    leaves, arrives = (
        start + _within_a_right_angle(bearings[0] - start),
        end + _within_a_right_angle(bearings[-1] - end),
    )
    return round((leaves + turned - arrives) / math.pi)


def _fewest_turning_back(bends: dict[Piece, int], junctions: dict[Place, _Junction]) -> dict[Place, int]:
    """How many half turns each junction is given. A long track has more room to turn back than a short one."""
    programme = Programme()
    turns = {place: programme.variable(low=-math.inf) for place in junctions}
    for piece, half_turns in bends.items():
        weight = 1 + SHORT_M / (piece.to_m - piece.from_m + 10)
        programme.cost_of_size([(turns[piece.end], 1), (turns[piece.start], -1)], weight, half_turns)
    for variable in turns.values():
        programme.cost_of_size([(variable, 1)], TURNING_COST)
    values = programme.solve()
    return {place: round(values[variable]) for place, variable in turns.items()}


def _add_way(
    graph: LevelGraph, piece: Piece, start: Vertex, end: Vertex, rightwards: bool, half_turns: int
) -> None:
    bends = [Vertex() for _ in range(abs(half_turns))]
    length_m, way = (piece.to_m - piece.from_m) / (len(bends) + 1), []
    for a, b in pairwise([start, *bends, end]):
        way.append((Edge(a, b, piece, length_m) if rightwards else Edge(b, a, piece, length_m), rightwards))
        rightwards = not rightwards
    for bend, ((before, came_rightwards), (after, _)) in zip(bends, pairwise(way), strict=True):
        goes_up = came_rightwards == (half_turns > 0)
        (bend.left if came_rightwards else bend.right).extend((after, before) if goes_up else (before, after))
    graph.vertices += bends
    graph.edges += [edge for edge, _ in way]
    graph.ways[piece] = way


def _bearing(a: Point, b: Point) -> float:
    return math.atan2(b[1] - a[1], b[0] - a[0])


def _within_a_right_angle(angle: float) -> float:
    return math.remainder(angle, math.pi)
