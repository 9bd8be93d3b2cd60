"""Brings a source's changes into a map, and keeps the map's own names and edits.

The source as it was last imported tells its changes from the engineer's. Rails are compared on the ground, so it
does not matter how either has since named, split or joined them.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from msgspec.structs import replace

from app.engineering.editing import tracks
from app.engineering.editing.connections import ends_at
from app.engineering.editing.rebuild import EditError, Key, find, key_of, rebuilt
from app.engineering.editing.renaming import renamed
from app.engineering.editing.reshaping import Points, in_degrees, reshaped
from app.engineering.versions.gis import Opened
from app.engineering.versions.source_changes import SourceChanges
from app.phrases import Phrase, phrase
from app.station import checks
from app.station.features import (
    AnyFeature,
    BufferStop,
    Lineside,
    OpenEnd,
    Point,
    Stretch,
    Track,
    leg_towards,
)
from app.station.findings import Flaw
from app.station.geometry import Polyline
from app.station.station import Station

SAME_RAILS_M, ON_THE_LINE_M = 1.0, 0.05
SAME_END_M = 15.0
STEP_M = 5.0
PARTING_M = 30.0  # a new road lies close to the old one for so long after its turnout
SHARED = 0.2  # of its rails, or the source is of another yard


def is_the_same_yard(ours: Station, features: Sequence[AnyFeature]) -> bool:
    lines = [ours.plane.line(f.points) for f in features if isinstance(f, Track)]
    points = [line.point_at(line.length / 2) for line in lines]
    return sum(bool(ours.index.near(point, SAME_END_M)) for point in points) >= SHARED * len(points)


def reimported(ours: Station, before: Sequence[AnyFeature] | None, now: Sequence[AnyFeature]) -> Opened:
    """With no record of the source `before`, nothing is removed and no object is changed."""
    base, theirs = (Station(ours.header, each, before=ours) for each in (before or ours.features, now))
    notes: list[Phrase] = []
    moved = {
        name: theirs.lines[name]
        for name in base.tracks.keys() & theirs.tracks.keys()
        if _has_moved(base, theirs, name)
    }
    station = reshaped(ours, dict(_courses(ours, base, moved)))
    if before:
        station = _without_lifted(station, base, theirs, notes)
    for name in (name for name in theirs.tracks if name not in moved):
        for points in _new_rails(theirs.lines[name], base, station):
            try:
                station = tracks.drawn(
                    station, points, None if name in station.tracks else name, SAME_RAILS_M
                )
            except EditError as error:
                notes.append(phrase("track {} of the source could not be added: {}", name, error))
    station = _with_new_turnouts_named(station, ours, theirs)
    if before:
        station = SourceChanges(base, theirs, notes).taken_into(station)
    return Opened(_with_ends_closed(_with_objects(station, base, theirs, bool(before), notes), theirs), notes)


def _has_moved(base: Station, theirs: Station, track: str) -> bool:
    """An end may move far only if nothing is left at its old place. Otherwise the track was cut at another."""
    old, new = base.lines[track], theirs.lines[track]

    def is_the_same_end(index: int, side: str) -> bool:
        was, now, leg = old.points[index], new.points[index], leg_towards(f"{track}:{side}")
        return math.dist(was, now) <= SAME_END_M or (
            len(base.passages(leg)) == len(theirs.passages(leg))
            and not (ends_at(theirs, was, SAME_RAILS_M) or ends_at(base, now, SAME_RAILS_M))
        )

    short, long = sorted((old, new), key=lambda line: line.length)
    middle = short.point_at(short.length / 2)
    return (
        old.points != new.points
        and is_the_same_end(0, "start")
        and is_the_same_end(-1, "end")
        and math.dist(long.point_at(long.project(middle)[0]), middle) <= SAME_END_M
    )


def _courses(ours: Station, base: Station, moved: dict[str, Polyline]) -> Iterator[tuple[str, Points]]:
    """Of our tracks that still lie on a moved one."""

    def carried(a: Point, b: Point) -> list[Point] | None:
        for near in base.index.near(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), ON_THE_LINE_M)[:1]:
            old, new = base.lines[near.track], moved.get(near.track)
            if new:
                return new.between(_along_m(old, new, a), _along_m(old, new, b))
        return None

    for name, line in ours.lines.items() if moved else ():
        pieces = [carried(a, b) for a, b in pairwise(line.points)]
        if any(pieces):
            points = [line.points[0]]
            for piece, end in zip(pieces, line.points[1:], strict=True):
                points[-1:] = piece or [points[-1], end]
            yield name, tuple(in_degrees(ours, point) for point in points)


def _along_m(old: Polyline, new: Polyline, point: Point) -> float:
    """An end goes to the new end, and any other point to the nearest place."""
    offset_m = old.project(point)[0]
    if ON_THE_LINE_M < offset_m < old.length - ON_THE_LINE_M:
        return new.project(point)[0]
    return new.length if offset_m > old.length / 2 else 0.0


def _samples(line: Polyline) -> list[float]:
    steps = math.ceil(line.length / STEP_M)
    return [line.length * step / steps for step in range(steps + 1)]


def _share_on(line: Polyline, station: Station) -> float:
    near = [bool(station.index.near(line.point_at(m), SAME_RAILS_M)) for m in _samples(line)]
    return sum(near) / len(near)


def _without_lifted(station: Station, base: Station, theirs: Station, notes: list[Phrase]) -> Station:
    """A track that the engineer has put something on is left for the engineer to delete."""
    same = {t.points for t in base.tracks.values()} & {t.points for t in theirs.tracks.values()}
    changed = [track for track in base.tracks.values() if track.points not in same]
    if not changed:
        return station
    old = Station(base.header, changed, before=base)
    lifted = {
        t for t, line in station.lines.items() if _share_on(line, old) == 1 and _share_on(line, theirs) < 0.75
    }
    known = set(map(key_of, base.features))
    own = (
        f
        for f in station.features
        if isinstance(f, Lineside | Stretch) and not f.invented and key_of(f) not in known
    )
    kept = lifted & {feature.track for feature in own}
    notes += [
        phrase("track {} has gone from the source, but is kept for what stands on it", t)
        for t in sorted(kept)
    ]
    return tracks.without_tracks(station, lifted - kept) if lifted - kept else station


def _new_rails(line: Polyline, base: Station, station: Station) -> Iterator[list[Point]]:
    """The stretches that neither the old source nor the map has. Rails that the engineer deleted stay so."""

    def is_new(at_m: float) -> bool:
        return not any(each.index.near(line.point_at(at_m), SAME_RAILS_M) for each in (base, station))

    for new, run in groupby(_samples(line), is_new):
        if new:
            new_m = list(run)
            yield line.between(
                _joining_m(line, station, new_m[0], 0.0), _joining_m(line, station, new_m[-1], line.length)
            )


def _joining_m(line: Polyline, station: Station, at_m: float, end_m: float) -> float:
    """New rails begin at a dead end that they prolong, or else at the end of the source's track."""
    for end in ends_at(station, line.point_at(at_m), STEP_M + SAME_RAILS_M):
        offset_m, left_m = line.project(station.point_of_end(end))
        if not station.passages(leg_towards(end)) and abs(left_m) <= SAME_RAILS_M:
            return offset_m
    return end_m if abs(end_m - at_m) <= 2 * PARTING_M else at_m + math.copysign(STEP_M, end_m - at_m)


def _with_new_turnouts_named(station: Station, ours: Station, theirs: Station) -> Station:
    for name in sorted(station.turnouts.keys() - ours.turnouts.keys()):
        point = station.point_of_end(station.turnouts[name].toe[0])
        for real in (t for t in theirs.turnouts.values() if t.name not in station.turnouts):
            if math.dist(theirs.point_of_end(real.toe[0]), point) <= tracks.AT_AN_END_M:
                station = renamed(station, Key("turnout", name), real.name)
                break
    return station


def _with_objects(
    station: Station, base: Station, theirs: Station, is_known: bool, notes: list[Phrase]
) -> Station:
    """What the source has added, changed or dropped, unless the engineer has changed that object too."""
    old, new = (
        {key_of(f): f for f in each.features if isinstance(f, Lineside | Stretch)} for each in (base, theirs)
    )
    features = {key_of(feature): feature for feature in station.features}
    for key in (*new, *(old.keys() - new.keys() if is_known else ())):
        was, now = (
            _carried(each[key], source, station) if key in each else None
            for each, source in ((old, base), (new, theirs))
        )
        if _is_alike(was, now) or (key in old and not is_known):
            continue
        if not _is_alike(features.get(key), was):
            notes.append(
                phrase(
                    "{} has changed in the source, but the map's own is kept",
                    checks.describe(new.get(key) or old[key]),
                )
            )
        elif now:
            features[key] = now
        else:
            features.pop(key, None)
    return rebuilt(station, list(features.values()))


def _carried(feature: AnyFeature, source: Station, station: Station) -> AnyFeature | None:
    """A stretch is cut short at the end of the track that its middle lies on."""
    assert isinstance(feature, Lineside | Stretch)
    line = source.lines[feature.track]
    offsets = (feature.offset_m,) * 2 if isinstance(feature, Lineside) else (feature.from_m, feature.to_m)
    inside_m = min(max(sum(offsets) / 2, 0.1), line.length - 0.1)
    if not (near := station.index.near(line.point_at(inside_m), SAME_END_M)):
        return None
    track, own = near[0].track, station.lines[near[0].track]
    from_m, to_m = sorted(round(own.project(line.point_at(m))[0], 2) for m in offsets)
    if isinstance(feature, Stretch):
        return replace(feature, track=track, from_m=from_m, to_m=to_m)
    (east, north), (x, y) = source.heading_of(feature.position), own.tangent_at(from_m)
    return replace(
        feature, track=track, offset_m=from_m, direction="along" if east * x + north * y > 0 else "against"
    )


def _is_alike(one: AnyFeature | None, other: AnyFeature | None) -> bool:
    if one is None or other is None:
        return one is other
    values = ((getattr(one, field), getattr(other, field), field) for field in one.__struct_fields__)
    return all(abs(a - b) <= 0.1 if field.endswith("_m") else a == b for a, b, field in values)


def _with_ends_closed(station: Station, theirs: Station) -> Station:
    """A new dead end has what the source has there."""
    ends: list[BufferStop | OpenEnd] = [*theirs.all(BufferStop), *theirs.all(OpenEnd)]
    more: dict[Key, AnyFeature] = {}
    for flaw, _, _, end in checks.error_findings(station):
        if flaw in (Flaw.LOOSE_END, Flaw.NEAR_MISS) and end:
            point = station.point_of_end(end)
            near = (each for each in ends if math.dist(theirs.point_of_end(each.end), point) <= SAME_RAILS_M)
            made = replace(next(near, OpenEnd(name=end, end=end)), end=end)
            made = replace(made, name=end) if find(station, key_of(made)) or key_of(made) in more else made
            more[key_of(made)] = made
    return rebuilt(station, [*station.features, *more.values()])
