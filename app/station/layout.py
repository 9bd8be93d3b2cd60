"""Lays out a schematic: the long axis level, and parallel tracks spread apart.

Each track is cut into short pieces. Every piece wants to keep its length and, if nearly level, to be level;
every point wants its neighbour across the six-foot a whole row away. Least squares settles the quarrel.
"""

import math
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from app.station.features import ROW, Point
from app.station.position import Direction, Leg
from app.station.station import Station

Floats: TypeAlias = NDArray[np.float64]
Indexes: TypeAlias = NDArray[np.int64]

PIECE_M = 25.0
TRACK_SPACING_M = 4.2
MOST_PIECES = 8000
NEIGHBOUR_WITHIN_M = 250.0
PARALLEL = math.cos(math.radians(25))
LEVEL_RADIANS = math.radians(14)
GAP_WEIGHT, ANCHOR_WEIGHT, GIVEN_WEIGHT = 0.7, 2e-6, 100.0
SLOPE_WEIGHT = 0.06  # a piece that leaves a turnout may take whatever slope it needs
STRAIGHT_WITHIN = 7.0
ROUNDS, ITERATIONS = 4, 250


@dataclass
class _Constraints:
    """That point `b` lie `vector` from point `a`."""

    a: list[Indexes] = field(default_factory=list)
    b: list[Indexes] = field(default_factory=list)
    vectors: list[Floats] = field(default_factory=list)
    weights: list[Floats] = field(default_factory=list)

    def add(self, a: Indexes, b: Indexes, vectors: Floats, weights: Floats) -> None:
        self.a.append(a)
        self.b.append(b)
        self.vectors.append(vectors)
        self.weights.append(weights)


def lay_out(station: Station) -> dict[str, tuple[Point, ...]]:
    """A line for every track. Lines that the map gives are kept, and the others are joined on to them."""
    points, chains = _sample(station)
    a, b = (
        np.concatenate([chain[part] for chain in chains.values()]) for part in (slice(-1), slice(1, None))
    )
    track_of = np.concatenate(
        [np.full(len(chain) - 1, number) for number, chain in enumerate(chains.values())]
    )
    points = _levelled(points, points[b] - points[a])
    wishes = _Constraints()
    converging = _wish_for_gaps(wishes, points, a, b, track_of)
    gaps = sum(map(len, wishes.a))
    _wish_for_shape(wishes, points[b] - points[a], a, b, converging)
    anchors, holds = points.copy(), np.full(len(points), ANCHOR_WEIGHT)
    for name, track in station.tracks.items():
        if track.schematic:
            ends = chains[name][[0, -1]]
            anchors[ends], holds[ends] = (track.schematic[0], track.schematic[-1]), GIVEN_WEIGHT
    placed = _solve(wishes, gaps, anchors, holds)
    placed[holds == GIVEN_WEIGHT] = anchors[holds == GIVEN_WEIGHT]
    return {
        name: station.tracks[name].schematic or _straightened(placed[chain]) for name, chain in chains.items()
    }


def _sample(station: Station) -> tuple[Floats, dict[str, Indexes]]:
    """Points along every track, and each track as a chain of them. Tracks that join share a point."""
    points: list[Point] = []
    at_end: dict[Leg, int] = {}
    for first in station.legs():
        walks = [] if first in at_end else [first]
        if walks:
            points.append(station.point_of(station.end_position(first)))
        while walks:
            at_end[leg := walks.pop()] = len(points) - 1
            walks += [p.onto.reversed() for p in station.passages(leg) if p.onto.reversed() not in at_end]
    chains, piece_m = {}, max(PIECE_M, sum(line.length for line in station.lines.values()) / MOST_PIECES)
    for name, line in station.lines.items():
        pieces, inner = max(round(line.length / piece_m), 1), len(points)
        points += [line.point_at(line.length * piece / pieces) for piece in range(1, pieces)]
        start, end = at_end[Leg(name, Direction.AGAINST)], at_end[Leg(name, Direction.ALONG)]
        chains[name] = np.array([start, *range(inner, len(points)), end])
    return np.array(points), chains


def _levelled(points: Floats, pieces: Floats) -> Floats:
    """Turned so that the direction in which most track runs is level."""
    angles, lengths = np.arctan2(pieces[:, 1], pieces[:, 0]), np.hypot(*pieces.T)
    axis = np.angle(np.sum(lengths * np.exp(2j * angles))) / 2
    for _ in range(8):  # from the mean direction to the commonest, which branch lines do not drag aside
        near = np.exp(8 * np.cos(2 * (angles - axis)))
        axis = np.angle(np.sum(lengths * near * np.exp(2j * angles))) / 2
    turned: Floats = points @ np.array([[np.cos(axis), -np.sin(axis)], [np.sin(axis), np.cos(axis)]])
    return turned


def _flattened(vectors: Floats) -> Floats:
    """Unit vectors, with those that are nearly level made level and the rest eased to suit."""
    angles = np.arctan2(np.abs(vectors[:, 1]), np.abs(vectors[:, 0]))
    eased = np.interp(
        angles, (0, LEVEL_RADIANS, 3 * LEVEL_RADIANS, math.pi / 2), (0, 0, 3 * LEVEL_RADIANS, math.pi / 2)
    )
    flat: Floats = np.copysign(np.column_stack((np.cos(eased), np.sin(eased))), vectors)
    return flat


def _wish_for_gaps(
    wishes: _Constraints, points: Floats, a: Indexes, b: Indexes, track_of: Indexes
) -> NDArray[np.bool_]:
    """Looks to each side of every piece for its neighbour. Returns which pieces are closing in on one."""
    pieces = points[b] - points[a]
    along = pieces / np.maximum(np.hypot(*pieces.T), 1e-9)[:, None]
    middles = (points[a] + points[b]) / 2
    tree = shapely.STRtree(shapely.linestrings(np.stack((points[a], points[b]), axis=1)))
    converging = np.zeros(len(a), dtype=np.bool_)
    for side in (1, -1):
        across = side * along[:, ::-1] * (-1, 1)
        rays = shapely.linestrings(np.stack((middles, middles + across * NEIGHBOUR_WITHIN_M), axis=1))
        own, other = tree.query(rays, predicate="intersects")
        keep = (track_of[own] != track_of[other]) & (
            np.abs(np.sum(along[own] * along[other], axis=1)) > PARALLEL
        )
        own, other = own[keep], other[keep]
        share = np.sum((middles[own] - points[a[other]]) * along[own], axis=1) / np.sum(
            pieces[other] * along[own], axis=1
        )
        gaps_m = np.sum(
            (points[a[other]] + pieces[other] * share[:, None] - middles[own]) * across[own], axis=1
        )
        order = np.lexsort((gaps_m, own))
        nearest = order[np.unique(own[order], return_index=True)[1]]
        own, other, share, gaps_m = own[nearest], other[nearest], share[nearest], gaps_m[nearest]
        parting = np.abs(np.sum(across[own] * along[other], axis=1)) > 0.03
        converging[own[parting & (gaps_m < 1.5 * TRACK_SPACING_M)]] = True
        rows = np.interp(
            gaps_m, (0, TRACK_SPACING_M, 4 * TRACK_SPACING_M, NEIGHBOUR_WITHIN_M), (0, 1, 1.3, 5)
        )
        flat = _flattened(along[own])
        sideways = side * flat[:, ::-1] * (-1, 1) * (rows * ROW)[:, None]
        there = np.where(share < 0.5, a[other], b[other])
        here = a[own] if side > 0 else b[own]
        forward_m = np.sum((points[there] - points[here]) * along[own], axis=1)
        weights = GAP_WEIGHT * np.minimum(1, 2 * TRACK_SPACING_M / np.maximum(gaps_m, 0.1)) ** 2
        weights *= (here != there) * np.where(parting & (gaps_m < TRACK_SPACING_M), 0.2, 1)
        wishes.add(here, there, sideways + flat * forward_m[:, None], np.column_stack((weights / 5, weights)))
    return converging


def _wish_for_shape(
    wishes: _Constraints, pieces: Floats, a: Indexes, b: Indexes, converging: NDArray[np.bool_]
) -> None:
    lengths = np.maximum(np.hypot(*pieces.T), 1.0)
    stiffness = 4 * np.minimum(PIECE_M / lengths, 5)
    weights = np.column_stack((stiffness, stiffness * np.where(converging, SLOPE_WEIGHT, 1)))
    wishes.add(a, b, _flattened(pieces) * lengths[:, None], weights)


def _solve(wishes: _Constraints, gaps: int, anchors: Floats, holds: Floats) -> Floats:
    """The first `gaps` wishes keep tracks apart. One that is squeezed counts for more in the next round."""
    a, b = np.concatenate(wishes.a), np.concatenate(wishes.b)
    vectors, weights = np.concatenate(wishes.vectors), np.concatenate(wishes.weights)
    placed = anchors.copy()
    for _ in range(ROUNDS):
        for axis in (0, 1):
            pulls = holds * anchors[:, axis]
            placed[:, axis] = _solve_axis(
                a, b, vectors[:, axis], weights[:, axis], placed[:, axis], holds, pulls
            )
        wanted = vectors[:gaps, 1]
        got = (placed[b[:gaps], 1] - placed[a[:gaps], 1]) * np.sign(wanted)
        squeezed = (np.abs(wanted) > ROW / 2) & (got < 0.6 * np.minimum(np.abs(wanted), ROW))
        weights[:gaps, 1] = np.where(
            squeezed, np.maximum(4 * weights[:gaps, 1], GAP_WEIGHT / 10), weights[:gaps, 1]
        )
    return placed


def _solve_axis(
    a: Indexes, b: Indexes, wanted: Floats, weights: Floats, x: Floats, holds: Floats, pulls: Floats
) -> Floats:
    """Conjugate gradients on the normal equations, from `x`. One solve does not justify shipping SciPy."""
    weights = np.ascontiguousarray(weights)

    def spread(values: Floats, sign: int = -1) -> Floats:
        return (np.bincount(b, values, len(holds)) + sign * np.bincount(a, values, len(holds))).astype(
            np.float64
        )

    def applied(x: Floats) -> Floats:
        return spread(weights * (x[b] - x[a])) + holds * x

    diagonal = spread(weights, sign=1) + holds
    residual = spread(weights * wanted) + pulls - applied(x)
    step, size = residual / diagonal, np.sum(residual**2 / diagonal)
    for _ in range(ITERATIONS):
        if size < 1e-2:
            break
        image = applied(step)
        stride = size / np.sum(step * image)  # `@` would wake BLAS's threads, which costs more
        x, residual = x + stride * step, residual - stride * image
        size, before = np.sum(residual**2 / diagonal), size
        step = residual / diagonal + size / before * step
    return x


def _straightened(points: Floats) -> tuple[Point, ...]:
    corners = shapely.get_coordinates(
        shapely.simplify(shapely.linestrings(points), STRAIGHT_WITHIN, preserve_topology=False)
    )
    line = [(round(float(x), 1), round(float(y), 1)) for x, y in (corners if len(corners) > 1 else points)]
    return tuple(line) if len(set(line)) > 1 else (line[0], (line[0][0] + 0.1, line[0][1]))
