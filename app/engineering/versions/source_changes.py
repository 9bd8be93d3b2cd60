"""Takes up what a source now says of gradients, turnouts, dead ends, joints and sections.

Each is found by its place on the ground, since the engineer may have renamed and split the tracks. A change is
taken where the map still has what the source said before. Elsewhere the map's own is kept, and named.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import TypeVar

from msgspec.structs import replace

from app.engineering.editing import objects, tracks
from app.engineering.editing.connections import ends_at
from app.engineering.editing.rebuild import find, key_of, replaced
from app.engineering.editing.renaming import renamed
from app.engineering.editing.reshaping import with_gradients
from app.phrases import Phrase, phrase
from app.station.checks import describe, kind_of
from app.station.features import AnyFeature, BufferStop, Joint, OpenEnd, Point, Section, Turnout
from app.station.station import Station

SAME_PLACE_M, STEP_M = 1.0, 5.0
OF_A_TURNOUT = ("frog", "length_m", "speed_kmh", "hand", "blades_m", "fouling_m")

Placed = TypeVar("Placed", bound=Turnout | BufferStop | OpenEnd)


class SourceChanges:
    def __init__(self, before: Station, now: Station, notes: list[Phrase]) -> None:
        self._before, self._now, self._notes = before, now, notes

    def taken_into(self, station: Station) -> Station:
        for take in (self._joints, self._sections, self._gradients, self._turnouts, self._dead_ends):
            station = take(station)
        return station

    def _keep(self, own: AnyFeature) -> None:
        note = phrase("{} has changed in the source, but the map's own is kept", describe(own))
        if note not in self._notes:
            self._notes.append(note)

    def _joints(self, station: Station) -> Station:
        for joint in self._now.all(Joint):
            point = self._now.point_of_end(joint.ends[0])
            if not any(ends_at(each, point, SAME_PLACE_M) for each in (self._before, station)):
                for track, offset_m, _ in station.index.near(point, SAME_PLACE_M)[:1]:
                    station = tracks.split(station, track, offset_m)
        return station

    def _sections(self, station: Station) -> Station:
        joining = defaultdict(list)
        for track, line in station.lines.items():
            middle, own = line.point_at(line.length / 2), station.section_of.get(track)
            was, now = (_section_at(each, middle) for each in (self._before, self._now))
            if own == was != now:
                joining[now or ""].append(track)
            elif own and was != now != own:
                self._keep(station.sections[own])
        for old in [name for name in self._before.sections if name not in self._now.sections]:
            its = set(station.sections[old].tracks) if old in station.sections else None
            for new in (
                n for n, each in joining.items() if n and set(each) == its and n not in station.sections
            ):
                station = renamed(station, key_of(station.sections[old]), new)  # so that it keeps its bits
        for name, its_tracks in joining.items():
            station = objects.grouped(station, Section, name, its_tracks)
        for name in station.sections.keys() & self._now.sections.keys():
            own_section, length_m = station.sections[name], self._now.sections[name].length_m
            if name not in self._before.sections or self._before.sections[name].length_m != length_m:
                station = replaced(station, own_section, replace(own_section, length_m=length_m))
        return station

    def _gradients(self, station: Station) -> Station:
        def of(source: Station) -> set[object]:
            return {(track.points, track.gradients) for track in source.tracks.values() if track.gradients}

        for name, line in station.lines.items() if of(self._before) != of(self._now) else ():
            starts_m = [step * STEP_M for step in range(math.ceil(line.length / STEP_M))]
            middles_m = [(start_m + min(start_m + STEP_M, line.length)) / 2 for start_m in starts_m]
            own, was, now = (
                [_rise_at(each, line.point_at(m), line.tangent_at(m)) for m in middles_m]
                for each in (station, self._before, self._now)
            )
            if None in now or now in (was, own):
                continue
            # Where a gradient changes, a step may fall on either side of that place.
            if all(
                o == w or w is None or o in was[max(n - 1, 0) : n + 2]
                for n, (o, w) in enumerate(zip(own, was, strict=True))
            ):
                runs = groupby(zip(starts_m, now, strict=True), lambda step: step[1])
                station = with_gradients(station, name, [(next(run)[0], rise or 0.0) for rise, run in runs])
            else:
                self._keep(station.tracks[name])
        return station

    def _turnouts(self, station: Station) -> Station:
        for now in self._now.turnouts.values():
            point = _place(self._now, now)
            was = _one_at(self._before, self._before.turnouts.values(), point) or self._before.turnouts.get(
                now.name
            )
            changed = [f for f in (*OF_A_TURNOUT, "name") if was and getattr(was, f) != getattr(now, f)]
            if not (changed and (own := _one_at(station, station.turnouts.values(), point))):
                continue
            taken = {f: getattr(now, f) for f in changed if getattr(own, f) == getattr(was, f)}
            name = taken.pop("name", own.name)
            station = replaced(station, own, replace(own, **taken))
            if name not in station.turnouts:
                station = renamed(station, key_of(own), name)
            if any(f not in taken and getattr(own, f) != getattr(now, f) for f in changed if f != "name"):
                self._keep(own)
        return station

    def _dead_ends(self, station: Station) -> Station:
        for now in _dead_ends(self._now):
            point = _place(self._now, now)
            was = _one_at(self._before, _dead_ends(self._before), point)
            if was and type(was) is not type(now):
                own = _one_at(station, _dead_ends(station), point)
                if own and type(own) is type(was):
                    station, key = objects.as_kind(station, own, kind_of(now))
                    station = station if find(station, key_of(now)) else renamed(station, key, now.name)
        return station


def _dead_ends(station: Station) -> list[BufferStop | OpenEnd]:
    return [*station.all(BufferStop), *station.all(OpenEnd)]


def _place(station: Station, feature: Turnout | BufferStop | OpenEnd) -> Point:
    return station.point_of_end(feature.toe[0] if isinstance(feature, Turnout) else feature.end)


def _one_at(station: Station, features: Iterable[Placed], point: Point) -> Placed | None:
    """None for a slip, whose two turnouts are at one place."""
    near = [each for each in features if math.dist(_place(station, each), point) <= SAME_PLACE_M]
    return near[0] if len(near) == 1 else None


def _section_at(station: Station, point: Point) -> str | None:
    return next(
        (station.section_of.get(near.track) for near in station.index.near(point, SAME_PLACE_M)), None
    )


def _rise_at(station: Station, point: Point, heading: Point) -> float | None:
    for track, offset_m, _ in station.index.near(point, SAME_PLACE_M)[:1]:
        east, north = station.lines[track].tangent_at(offset_m)
        rise = next(
            (rise for at_m, rise in reversed(station.tracks[track].gradients) if at_m <= offset_m), 0.0
        )
        return rise if east * heading[0] + north * heading[1] > 0 else -rise + 0.0
    return None
