"""Moves rails on the ground. Whatever stands beside them keeps its own place."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from msgspec.structs import replace

from app.engineering.editing.connections import joined_to
from app.engineering.editing.rebuild import EditError, rebuilt
from app.phrases import phrase
from app.station.features import AnyFeature, Lineside, Point, Stretch, Track, leg_towards
from app.station.station import Station

AT_THE_END_M = 0.05

Points = tuple[tuple[float, ...], ...]


def in_degrees(station: Station, point: Point) -> Point:
    lon, lat = station.plane.to_degrees(*point)
    return round(lon, 9), round(lat, 9)


def distinct_points(track: Track) -> list[tuple[float, ...]]:
    """One for each point of its line."""
    return [next(same) for _, same in groupby(track.points, lambda point: point[:2])]


def with_point_moved(station: Station, track: str, index: int, to: Point) -> Station:
    """`index` is among the points of its line. An end takes every track that joins it along."""
    points = {track: distinct_points(station.tracks[track])}
    moving = [(track, index)]
    if index in (0, len(points[track]) - 1):
        legs = map(leg_towards, joined_to(station, f"{track}:{'end' if index else 'start'}"))
        moving = [(leg.track, -1 if leg.direction > 0 else 0) for leg in legs]
    for name, at in moving:
        own = points.setdefault(name, distinct_points(station.tracks[name]))
        own[at] = (*in_degrees(station, to), *own[at][2:])
    return reshaped(station, {name: tuple(own) for name, own in points.items()})


def reshaped(station: Station, courses: Mapping[str, Points]) -> Station:
    if bare := [name for name, points in courses.items() if len({point[:2] for point in points}) < 2]:
        raise EditError(phrase("Track {} would have no length.", bare[0]))
    lines = {name: station.plane.line(points) for name, points in courses.items()}

    def carried(track: str, offset_m: float) -> float:
        """What stood at an end stays at that end."""
        old, new = station.lines[track], lines[track]
        if not AT_THE_END_M < offset_m < old.length - AT_THE_END_M:
            return round(new.length, 2) if offset_m > AT_THE_END_M else 0.0
        return round(new.project(old.point_at(offset_m))[0], 2)

    def moved(feature: AnyFeature) -> AnyFeature:
        if isinstance(feature, Track) and feature.name in courses:
            gradients = {carried(feature.name, at_m): rise for at_m, rise in feature.gradients}
            return replace(feature, points=courses[feature.name], gradients=tuple(sorted(gradients.items())))
        if isinstance(feature, Lineside) and feature.track in courses:
            return replace(feature, offset_m=carried(feature.track, feature.offset_m))
        if isinstance(feature, Stretch) and feature.track in courses:
            return replace(
                feature,
                from_m=carried(feature.track, feature.from_m),
                to_m=carried(feature.track, feature.to_m),
            )
        return feature

    return rebuilt(station, list(map(moved, station.features)))


def with_gradients(station: Station, track: str, gradients: Sequence[tuple[float, float]]) -> Station:
    if beyond := [at_m for at_m, _ in gradients if at_m >= station.length_m(track)]:
        raise EditError(phrase("{} m is beyond the end of track {}.", f"{beyond[0]:g}", track))
    old = station.tracks[track]
    new = replace(old, gradients=tuple(sorted(dict(gradients).items())))
    return rebuilt(station, [new if feature is old else feature for feature in station.features])
