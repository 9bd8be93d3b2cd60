"""The yard as a plane graph: plain runs of track between junctions, ends, and the places where tracks cross."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np
import shapely

from app.engineering.importers.partition import Partition
from app.station.features import Point
from app.station.geometry import Polyline
from app.station.position import Leg
from app.station.station import Station

CHORD_M = 12.0  # so near a turnout, the errors of a survey can make its two roads cross
SHORT_OF_THE_END_M = 0.3  # two ends that touch and do not join must not seem to cross
NUDGE_M = 1e-4  # so that no point lies exactly on another line
AT_A_JOINT_M = 1.0


@dataclass(eq=False)
class Place:
    point: Point
    is_crossing: bool = False


@dataclass(eq=False)
class Run:
    """Tracks that follow each other through plain joints."""

    legs: list[Leg]
    joints_m: list[float]  # where each leg begins, and where the last ends
    ends: tuple[Place, Place]
    pieces: list["Piece"] = field(default_factory=list)


@dataclass(eq=False)
class Piece:
    """Of a run, between two places."""

    run: Run
    start: Place
    end: Place
    points: list[Point]
    from_m: float
    to_m: float


def plane_graph(station: Station) -> list[Run]:
    runs = list(_runs(station))
    courses = [_course(station, run, number) for number, run in enumerate(runs)]
    crossings = _crossings([points for points, _ in courses])
    for number, (run, (points, offsets_m)) in enumerate(zip(runs, courses, strict=True)):
        start, from_m, passed, index = run.ends[0], 0.0, [points[0]], 0
        for segment, share, place in sorted(crossings[number], key=lambda crossing: crossing[:2]):
            at_m = offsets_m[segment] + share * (offsets_m[segment + 1] - offsets_m[segment])
            at_m = next(
                (m for m in run.joints_m[1:-1] if abs(m - at_m) < AT_A_JOINT_M and m > from_m),
                max(at_m, from_m),
            )
            run.pieces.append(
                Piece(
                    run, start, place, [*passed, *points[index + 1 : segment + 1], place.point], from_m, at_m
                )
            )
            start, from_m, passed, index = place, at_m, [place.point], segment
        run.pieces.append(
            Piece(run, start, run.ends[1], [*passed, *points[index + 1 :]], from_m, run.joints_m[-1])
        )
    return runs


def connected_parts(runs: Sequence[Run]) -> list[list[Piece]]:
    """The longest first."""
    parts, pieces = Partition[Place](), defaultdict(list)
    for piece in (piece for run in runs for piece in run.pieces):
        parts.join(piece.start, piece.end)
    for piece in (piece for run in runs for piece in run.pieces):
        pieces[parts.leader(piece.start)].append(piece)
    return sorted(pieces.values(), key=lambda part: -sum(piece.to_m - piece.from_m for piece in part))


def _runs(station: Station) -> Iterator[Run]:
    meetings = Partition[Leg]()
    for leg in station.legs():
        for onto, _ in station.passages(leg):
            meetings.join(leg, onto.reversed())
    groups = {leg: group for group in meetings.groups(station.legs()) for leg in group}
    places = {group[0]: Place(station.point_of(station.end_position(group[0]))) for group in groups.values()}
    seen: set[str] = set()
    # Whatever is left after the runs that begin at a junction or an end is a ring.
    for first in sorted(station.legs(), key=lambda leg: len(groups[leg.reversed()]) == 2):
        if first.track in seen:
            continue
        legs = [first]
        while len(groups[legs[-1]]) == 2 and (onto := station.passages(legs[-1])[0].onto) != first:
            legs.append(onto)
        seen.update(leg.track for leg in legs)
        ends = places[groups[first.reversed()][0]], places[groups[legs[-1]][0]]
        yield Run(legs, [0.0, *accumulate(station.length_m(leg.track) for leg in legs)], ends)


def _course(station: Station, run: Run, number: int) -> tuple[list[Point], list[float]]:
    """Its points, and how far along the run each is."""
    whole = Polyline([p for leg in run.legs for p in station.lines[leg.track].points[:: leg.direction]])
    chord_m = min(CHORD_M, whole.length / 3)
    inner_m = [
        chord_m,
        *(m for m in whole.offsets if chord_m + 1 < m < whole.length - chord_m - 1),
        whole.length - chord_m,
    ]
    points = [
        (x + NUDGE_M * math.sin(number + index), y + NUDGE_M * math.cos(2 * number + index))
        for index, (x, y) in enumerate(map(whole.point_at, inner_m))
    ]
    short_m = min(SHORT_OF_THE_END_M, chord_m / 2)
    first = run.ends[0].point if station.passages(run.legs[0].reversed()) else whole.point_at(short_m)
    last = run.ends[1].point if station.passages(run.legs[-1]) else whole.point_at(whole.length - short_m)
    scale = run.joints_m[-1] / whole.length
    return [first, *points, last], [0.0, *(m * scale for m in inner_m), run.joints_m[-1]]


def _crossings(courses: Sequence[Sequence[Point]]) -> dict[int, list[tuple[int, float, Place]]]:
    """For each course: the segment, the share of it, and the place."""
    owners = [(number, index) for number, points in enumerate(courses) for index in range(len(points) - 1)]
    ends = np.array([pair for points in courses for pair in pairwise(points)])
    segments = shapely.linestrings(ends)
    found = defaultdict(list)
    for one, other in shapely.STRtree(segments).query(segments, predicate="crosses").T:
        if one < other:
            point = shapely.get_coordinates(shapely.intersection(segments[one], segments[other]))[0]
            place = Place((float(point[0]), float(point[1])), is_crossing=True)
            for index in (one, other):
                share = math.dist(ends[index][0], point) / math.dist(*ends[index])
                found[owners[index][0]].append((owners[index][1], share, place))
    return found
