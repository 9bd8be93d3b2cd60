"""Changes to the schematic alone: dragging it on a grid, and a first line for a new track."""

import math
from collections.abc import Mapping
from itertools import pairwise

from msgspec.structs import replace

from app.engineering.editing.connections import joined_to
from app.engineering.editing.rebuild import EditError, rebuilt
from app.phrases import phrase
from app.station.bearings import turn_degrees
from app.station.features import ROW, Point, Track, end_of, leg_towards
from app.station.geometry import Polyline
from app.station.position import Direction, Leg
from app.station.schematic import schematic
from app.station.station import Station

GRID = ROW / 4
LONGEST_SIDING = 400.0


def on_the_grid(point: Point) -> Point:
    return round(point[0] / GRID) * GRID + 0.0, round(point[1] / GRID) * GRID + 0.0


def with_corner_moved(station: Station, track: str, index: int, to: Point) -> Station:
    """`index` is among the points of its drawn line. An end takes every track that joins it along."""
    lines = _lines(station)
    _move(station, lines, track, index, on_the_grid(to))
    return _with_lines(station, lines)


def with_corner_added(station: Station, track: str, index: int, at: Point) -> Station:
    lines = _lines(station)
    lines[track].insert(index, on_the_grid(at))
    return _with_lines(station, lines)


def with_row_moved(station: Station, track: str, index: int, y: float) -> Station:
    """The level line that follows that point goes to another row, through plain joints, and its diagonals follow."""
    lines, y = _lines(station), on_the_grid((0.0, y))[1]
    old_y = lines[track][index][1]
    for direction in Direction:
        leg, at = Leg(track, direction), index + (direction > 0)
        for _ in station.tracks:  # a ring has no end
            line, ways = lines[leg.track], station.passages(leg)
            following = at + leg.direction
            if 0 <= following < len(line):
                x, next_y = line[following]
                is_level = next_y == old_y
                line[at] = (
                    line[at][0] if is_level else x - leg.direction * _sense(line, at, leg) * abs(y - next_y),
                    y,
                )
                if not is_level:
                    break
                at = following
            elif len(ways) == 1 and len(joined_to(station, end_of(leg))) == 2:
                line[at] = line[at][0], y
                leg = ways[0].onto
                at = 0 if leg.direction > 0 else len(lines[leg.track]) - 1
            elif ways:  # a turnout stays where it is
                line.insert(
                    at + (leg.direction < 0),
                    (line[at][0] - leg.direction * _sense(line, at, leg) * abs(y - old_y), y),
                )
                index += leg.track == track and leg.direction < 0
                break
            else:
                line[at] = line[at][0], y
                break
    return _with_lines(station, lines)


def sketched(station: Station, track: str) -> Station:
    """From where it joins the others, or else below them all."""
    others = {name: list(each.schematic) for name, each in station.tracks.items() if name != track}
    if not all(others.values()):
        return station  # the whole map is laid out as it is shown
    start, end = (_leaving(station, f"{track}:{side}") for side in ("start", "end"))
    length = min(max(station.length_m(track), 2 * ROW), LONGEST_SIDING)
    if start and end:
        line = _between(start, end)
    elif anchor := start or end:
        (x, y), sense, side = anchor
        line = [(x, y), (x + sense * ROW, y + side * ROW), (x + sense * length, y + side * ROW)][
            :: 1 if start else -1
        ]
    else:
        x, y = (
            min((point[axis] for line in others.values() for point in line), default=0.0) for axis in (0, 1)
        )
        line = [(x, y - 2 * ROW), (x + length, y - 2 * ROW)]
    return _with_lines(station, {track: line})


def _leaving(station: Station, end: str) -> tuple[Point, int, int] | None:
    """Where it is drawn, whether it leaves to the right, and whether upwards from a road that is already there."""
    if not (ways := station.passages(leg_towards(end))):
        return None
    toe = ways[0].onto
    if toe.track == leg_towards(end).track:
        return None
    first, second = station.tracks[toe.track].schematic[:: toe.direction][:2]
    sense, toe_end = 1 if first[0] >= second[0] else -1, end_of(toe.reversed())
    heels = [end_of(onto.reversed()) for onto, _ in station.passages(toe.reversed())]
    turns = {heel: turn_degrees(toe_end, heel, station.lines) for heel in heels}
    return first, sense, 0 if len(heels) == 1 else sense if turns[end] == max(turns.values()) else -sense


def _between(start: tuple[Point, int, int], end: tuple[Point, int, int]) -> list[Point]:
    ((x0, y0), sense, side), ((x1, y1), end_sense, end_side) = start, end
    row = (
        y0
        if not side
        else y1
        if not end_side
        else (y0 + y1) / 2
        if side != end_side
        else side * max(side * y0, side * y1) + side * ROW
    )
    line = [(x0, y0), (x0 + sense * abs(row - y0), row), (x1 + end_sense * abs(row - y1), row), (x1, y1)]
    return line if (line[2][0] - line[1][0]) * sense >= 0 else [line[0], line[-1]]


def _sense(line: list[Point], at: int, leg: Leg) -> float:
    """1 if the line's points run to the right there."""
    other = at - leg.direction if 0 <= at - leg.direction < len(line) else at + leg.direction
    return math.copysign(1, (line[at][0] - line[other][0]) * (at - other))


def _lines(station: Station) -> dict[str, list[Point]]:
    if all(track.schematic for track in station.tracks.values()):
        return {name: Polyline(track.schematic).points for name, track in station.tracks.items()}
    return {name: list(line.points) for name, line in schematic(station).lines.items()}


def _move(station: Station, lines: dict[str, list[Point]], track: str, index: int, to: Point) -> None:
    if index not in (0, len(lines[track]) - 1):
        lines[track][index] = to
        return
    for leg in map(leg_towards, joined_to(station, f"{track}:{'end' if index else 'start'}")):
        lines[leg.track][-1 if leg.direction > 0 else 0] = to


def _with_lines(station: Station, lines: Mapping[str, list[Point]]) -> Station:
    def redrawn(track: Track) -> Track:
        if (points := tuple(lines[track.name])) == track.schematic:
            return track
        if len(set(points)) < 2:
            raise EditError(phrase("Track {} would have no length.", track.name))
        return replace(track, schematic=(points[0], *(b for a, b in pairwise(points) if a != b)))

    return rebuilt(
        station, [redrawn(f) if isinstance(f, Track) and f.name in lines else f for f in station.features]
    )
