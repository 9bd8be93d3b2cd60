"""Puts the parts of a yard that no rail joins beside each other, each on the side where it lies."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, repeat
from typing import TypeAlias

from app.engineering.schematic.ground_plan import Piece
from app.station.features import ROW, Point

Part: TypeAlias = dict[Piece, list[Point]]
End: TypeAlias = tuple[Point, Point]  # of a piece: on the ground, and in the drawing

FURTHEST = 10 * ROW  # from the nearest track that has been placed
STEP, STEPS, SIDEWAYS_COST = 3 * ROW, 6, 0.25  # or a row of short pieces would make a tower


def pack(parts: Sequence[Part], axis: float) -> Part:
    """The first stays where it is."""
    placed: Part = {}
    extents: dict[int, tuple[float, float]] = {}  # the lowest and highest of what is drawn in each column
    for part in parts:
        dx, dy = _shift(part, placed, extents, axis) if placed else (0.0, 0.0)
        moved = {piece: [(x + dx, y + dy) for x, y in points] for piece, points in part.items()}
        placed |= moved
        for column, y in _columns(moved, 0.0):
            low, high = extents.get(column, (y, y))
            extents[column] = min(low, y), max(high, y)
    return placed


def _shift(part: Part, placed: Part, extents: dict[int, tuple[float, float]], axis: float) -> Point:
    own, other = _nearest(list(_ends(part))[:20], list(_ends(placed)))
    east, north = own[0][0] - other[0][0], own[0][1] - other[0][1]
    along, across = (
        east * math.cos(axis) + north * math.sin(axis),
        north * math.cos(axis) - east * math.sin(axis),
    )
    wanted_x, side = (
        round(other[1][0] - own[1][0] + max(min(along, FURTHEST), -FURTHEST)),
        1 if across >= 0 else -1,
    )
    level = (other[1][1] - own[1][1]) * side

    def beside(dx: float) -> Point:
        clear = (
            (extents[column][side > 0] - y) * side + ROW
            for column, y in _columns(part, dx)
            if column in extents
        )
        return dx, math.ceil(max(clear, default=level) / ROW) * ROW * side

    shifts = (beside(wanted_x + step * STEP) for step in range(-STEPS, STEPS + 1))
    return min(
        shifts, key=lambda shift: abs(shift[0] - wanted_x) * SIDEWAYS_COST + abs(shift[1] * side - level)
    )


def _nearest(own: Sequence[End], others: Sequence[End]) -> tuple[End, End]:
    """The pair that lies closest together on the ground."""
    grounds = [ground for ground, _ in others]
    distances = [each for ground, _ in own for each in map(math.dist, repeat(ground), grounds)]
    first, second = divmod(distances.index(min(distances)), len(others))
    return own[first], others[second]


def _ends(part: Part) -> Iterator[End]:
    for piece, points in part.items():
        yield piece.points[0], points[0]
        yield piece.points[-1], points[-1]


def _columns(part: Part, dx: float) -> Iterator[tuple[int, float]]:
    for a, b in (pair for points in part.values() for pair in pairwise(points)):
        first, last = sorted(int((x + dx) // ROW) for x in (a[0], b[0]))
        yield from ((column, y) for column in range(first - 1, last + 2) for y in {a[1], b[1]})
