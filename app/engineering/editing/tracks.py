"""Draws, splits, joins and removes tracks."""

import math
from collections.abc import Sequence, Set

from msgspec.structs import replace

from app.engineering.editing.connections import (
    connected,
    ends_at,
    joined_to,
    pairs_at,
    with_junctions,
)
from app.engineering.editing.rebuild import EditError, free_name, rebuilt
from app.engineering.editing.renaming import with_ends, with_tracks
from app.engineering.editing.reshaping import distinct_points, in_degrees, with_point_moved
from app.engineering.editing.sketching import sketched
from app.engineering.importers.cutting import Cutter
from app.phrases import phrase
from app.station.features import AnyFeature, Joint, Lineside, Point, Stretch, Track, leg_towards
from app.station.position import Direction, Leg
from app.station.station import Station

SHORTEST_M = 1.0
AT_AN_END_M = 3.0


def split(station: Station, track: str, offset_m: float) -> Station:
    if not SHORTEST_M <= offset_m <= station.length_m(track) - SHORTEST_M:
        raise EditError(phrase("Track {} cannot be split within {} m of its end.", track, f"{SHORTEST_M:g}"))
    return rebuilt(station, list(Cutter(station, {track: [offset_m]}, invented=False).features()))


def joined(station: Station, joint: Joint) -> Station:
    """The two tracks of a joint become one, with the first's name and direction."""
    first, second = map(leg_towards, joint.ends)
    if first.track == second.track or len(joined_to(station, joint.ends[0])) > 2:
        raise EditError(phrase("Joint {} is not a plain joint between two tracks.", joint.name))
    if (
        len(
            {
                (station.section_of.get(leg.track), station.hand_area_of.get(leg.track))
                for leg in (first, second)
            }
        )
        > 1
    ):
        raise EditError(
            phrase("Joint {} parts two sections or areas. Put both tracks in the same one first.", joint.name)
        )
    legs = [first, second.reversed()] if first.direction > 0 else [second, first.reversed()]
    whole = _one_track(station, legs, first.track)
    starts_m = {legs[0].track: 0.0, legs[1].track: station.length_m(legs[0].track)}
    far = f"{second.track}:{'start' if second.direction > 0 else 'end'}"
    features: list[AnyFeature] = []
    for feature in station.features:
        if isinstance(feature, Lineside | Stretch) and feature.track in starts_m:
            leg = legs[feature.track == legs[1].track]
            feature = _carried(feature, leg, starts_m[leg.track], station.length_m(leg.track))
        if feature is not joint and feature is not station.tracks[second.track]:
            new = with_ends(with_tracks(feature, {second.track: first.track}), {far: joint.ends[0]})
            features.append(
                whole if feature is station.tracks[first.track] else feature if new == feature else new
            )
    return rebuilt(station, features)


def drawn(
    station: Station, points: Sequence[Point], name: str | None = None, within_m: float = AT_AN_END_M
) -> Station:
    """A new track through those places. An end that lies on another track joins it there."""
    name = name or free_name(station.features, Track, "L")
    track = Track(name=name, points=tuple(in_degrees(station, point) for point in points))
    station = rebuilt(station, [*station.features, track])
    for end in (f"{name}:start", f"{name}:end"):
        if _nearest_other(station, end, within_m):
            station = attached(station, end, within_m)
    return sketched(station, name)


def attached(station: Station, end: str, within_m: float = AT_AN_END_M) -> Station:
    """A loose end is brought onto the nearest track, with a joint at its end or a turnout in its middle."""
    if not (nearest := _nearest_other(station, end, within_m)):
        raise EditError(phrase("No track lies within {} m of {}.", f"{within_m:g}", end))
    (track, offset_m), leg = nearest, leg_towards(end)
    point = station.lines[track].point_at(offset_m)
    if others := [e for e in ends_at(station, point, AT_AN_END_M) if leg_towards(e).track == track]:
        point = station.point_of_end(others[0])
    else:
        station = split(station, track, offset_m)
    index = len(station.lines[leg.track].points) - 1 if leg.direction > 0 else 0
    return connected(with_point_moved(station, leg.track, index, point), end)


def without_tracks(station: Station, tracks: Set[str]) -> Station:
    """With all that stood on them. A turnout that loses a road becomes a joint."""
    ends = {
        end for track in tracks for side in ("start", "end") for end in joined_to(station, f"{track}:{side}")
    }
    pairs = {
        pair for pair in pairs_at(station, ends) if tracks.isdisjoint(leg_towards(end).track for end in pair)
    }
    features = with_junctions(station, ends, pairs)
    return rebuilt(station, [f for f in features if not (isinstance(f, Track) and f.name in tracks)])


def _nearest_other(station: Station, end: str, within_m: float) -> tuple[str, float] | None:
    own, (x, y) = leg_towards(end).track, station.point_of_end(end)
    near = (
        (abs(left_m), track, offset_m)
        for track, line in station.lines.items()
        if track != own and math.dist(line.points[0], (x, y)) <= line.length + within_m
        for offset_m, left_m in [line.project((x, y))]
    )
    apart_m, track, offset_m = min(near, default=(math.inf, "", 0.0))
    return (track, offset_m) if apart_m <= within_m else None


def _one_track(station: Station, legs: Sequence[Leg], name: str) -> Track:
    one, other = (station.tracks[leg.track] for leg in legs)
    before, after = (distinct_points(t)[:: leg.direction] for t, leg in zip((one, other), legs, strict=True))
    gradients: list[tuple[float, float]] = []
    for leg, start_m in zip(legs, (0.0, station.length_m(one.name)), strict=True):
        for from_m, _, rise in station.gradient_profile(leg):
            if rise != (gradients[-1][1] if gradients else 0.0):
                gradients.append((round(start_m + from_m, 2), rise))
    posts = None
    if one.kilometres and other.kilometres:
        posts = one.kilometres[:: legs[0].direction][0], other.kilometres[:: legs[1].direction][1]
    schematic = one.schematic[:: legs[0].direction] + other.schematic[:: legs[1].direction][1:]
    return replace(
        station.tracks[name],
        points=(*before, *after[1:]),
        schematic=schematic if one.schematic and other.schematic else (),
        gradients=tuple(gradients),
        kilometres=posts,
    )


def _carried(feature: AnyFeature, leg: Leg, start_m: float, length_m: float) -> AnyFeature:
    def along(offset_m: float) -> float:
        return max(
            round(start_m + (offset_m if leg.direction is Direction.ALONG else length_m - offset_m), 2), 0.0
        )

    if isinstance(feature, Lineside):
        direction = "along" if feature.position.direction is leg.direction else "against"
        return replace(feature, offset_m=along(feature.offset_m), direction=direction)
    assert isinstance(feature, Stretch)
    from_m, to_m = sorted((along(feature.from_m), along(feature.to_m)))
    return replace(feature, from_m=from_m, to_m=to_m)
