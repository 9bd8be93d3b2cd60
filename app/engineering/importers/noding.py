"""Gives drawn lines a point in common wherever they meet. A drawing has a branch end on the middle of a line."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

import shapely

from app.station.checks import MAX_GAP_M

TOUCHING_M = 0.02

Vertex: TypeAlias = tuple[float, ...]  # in metres, and perhaps with a height


def noded(
    lines: Sequence[Sequence[Vertex]], marks: Sequence[Vertex]
) -> tuple[list[list[Vertex]], list[Vertex | None]]:
    """The lines, and where each of the `marks` lies on them, if it does."""
    drawn = [shapely.LineString([point[:2] for point in line]) for line in lines]
    tree, nodes = shapely.STRtree(drawn), defaultdict[int, list[tuple[float, Vertex]]](list)

    def meet(point: Vertex, own: int | None) -> Vertex | None:
        spot = shapely.Point(point[:2])
        near = {
            int(n): drawn[n].distance(spot) for n in tree.query(spot, predicate="dwithin", distance=MAX_GAP_M)
        }
        # An end that runs on exactly into the next line does not also join a road that it merely lies close to.
        if own is not None and any(apart_m <= TOUCHING_M for n, apart_m in near.items() if n != own):
            near = {n: apart_m for n, apart_m in near.items() if apart_m <= TOUCHING_M}
        if not near:
            return None
        nearest = drawn[min(near, key=lambda n: (n == own, near[n]))]
        known = (node for n in near for _, node in nodes[n] if math.dist(node, point[:2]) <= MAX_GAP_M)
        node = next(known, None) or tuple(nearest.interpolate(nearest.project(spot)).coords[0])
        for n in near:
            if all(node != other for _, other in nodes[n]):
                nodes[n].append((drawn[n].project(spot), node))
        return node

    for number, line in enumerate(lines):
        meet(line[0], number)
        meet(line[-1], number)
    placed = [meet(mark, None) for mark in marks]
    return [_with_nodes(line, sorted(nodes[number])) for number, line in enumerate(lines)], placed


def _with_nodes(line: Sequence[Vertex], nodes: list[tuple[float, Vertex]]) -> list[Vertex]:
    """A node takes the place of any point that is close to it, and its height."""
    points, at_m = [], 0.0
    for index, point in enumerate(line):
        at_m += math.dist(point[:2], line[index - 1][:2]) if index else 0.0
        points.append((at_m, point))
    moved = [
        (m, next((node + p[2:] for _, node in nodes if math.dist(node, p[:2]) <= MAX_GAP_M), p))
        for m, p in points
    ]
    added = [(m, node) for m, node in nodes if all(point[:2] != node for _, point in moved)]
    return [point for _, point in sorted(moved + added, key=lambda pair: pair[0])]
