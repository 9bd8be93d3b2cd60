"""What a survey finds beside the rails: the places where it stopped, and the joints that its wheels showed."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from app.engineering.editing.objects import grouped
from app.engineering.editing.tracks import AT_AN_END_M, split
from app.engineering.importers.partition import Partition
from app.engineering.survey.logs import SectionChange
from app.engineering.survey.passes import Pass
from app.engineering.survey.sound_fixes import Spell
from app.station.features import Marker, Section
from app.station.position import Direction, Position
from app.station.station import Station

STOPPED_S, STILL_M = 15.0, 0.3
ON_THE_MAP_M = 3.0
REPORTED_S = 0.5  # from the wheels on a joint to the news in the cab. Passes each way cancel its error.
SAME_JOINT_M, SAME_STOP_M = 12.0, 3.0


class _Sighting(NamedTuple):
    change: SectionChange
    joint: complex
    heading: complex


def position_at(station: Station, point: complex, heading: complex) -> Position | None:
    for track, offset_m, _ in station.index.near((point.real, point.imag), ON_THE_MAP_M)[:1]:
        along = (complex(*station.lines[track].tangent_at(offset_m)) / heading).real > 0
        return Position(track, round(float(offset_m), 2), Direction.ALONG if along else Direction.AGAINST)
    return None


def stop_markers(station: Station, spells: Sequence[Spell], passes: Sequence[Pass]) -> list[Marker]:
    """At the leading end, facing the way that it came, and named by the time."""
    markers: dict[str, Marker] = {}
    for spell, at_s, time in _stops(spells):
        for one in (
            each
            for each in passes
            if each.log is spell.log and each.times_s[0] < at_s <= each.times_s[-1] + STOPPED_S
        ):
            index = min(int(np.searchsorted(one.times_s, at_s)), len(one.points) - 1)
            stood = next(complex(*s.point) for s in spell.samples if s.logged.at_s >= at_s + STOPPED_S / 2)
            ahead_m = ((stood - one.points[index]) / one.headings[index]).real + _reach_m(one, 1)
            at = position_at(station, one.points[index] + one.headings[index] * ahead_m, one.headings[index])
            if at and not any(
                m.position.leg == at.leg and abs(m.offset_m - at.offset_m) < SAME_STOP_M
                for m in markers.values()
            ):
                markers[time] = Marker(
                    name=time,
                    track=at.track,
                    offset_m=at.offset_m,
                    direction="along" if at.direction > 0 else "against",
                )
            break
    return list(markers.values())


def _stops(spells: Sequence[Spell]) -> Iterator[tuple[Spell, float, str]]:
    for spell in spells:
        since, is_told = spell.samples[0], False
        for sample in spell.samples:
            if math.dist(sample.point, since.point) > STILL_M:
                since, is_told = sample, False
            elif sample.logged.at_s - since.logged.at_s >= STOPPED_S and not is_told:
                is_told = True
                yield spell, since.logged.at_s, since.logged.fix.time_text[-13:-5] + "Z"


def _reach_m(one: Pass, end: int) -> float:
    """From the antenna to the leading end, for 1, or to the other."""
    return one.log.antenna.to_front_m if one.leading * end > 0 else one.log.antenna.to_rear_m


def with_sections(station: Station, passes: Sequence[Pass]) -> tuple[Station, list[str]]:
    """A joint must show twice in one place, since other moves change sections too. Returns notes as well."""
    joints = [group for group in _by_joint([s for one in passes for s in _sightings(one)]) if len(group) > 1]
    places = [_middle_of(group) for group in joints]
    for group, place in zip(joints, places, strict=True):
        at = position_at(station, place, group[0].heading)
        if at and AT_AN_END_M < at.offset_m < station.length_m(at.track) - AT_AN_END_M:
            station = split(station, at.track, at.offset_m)
    circuits = Partition[str]()
    for leg in station.legs():
        for onto, needs in station.passages(leg):
            end = complex(*station.point_of(station.end_position(leg)))
            if needs or all(abs(end - place) > AT_AN_END_M for place in places):
                circuits.join(leg.track, onto.track)
    names: dict[str, set[str]] = defaultdict(set)
    for group, place in zip(joints, places, strict=True):
        for change, _, heading in group:
            inside = place + heading * (AT_AN_END_M if change.is_occupied else -AT_AN_END_M)
            if at := position_at(station, inside, heading):
                names[circuits.leader(at.track)].add(change.section)
    notes = []
    for tracks in circuits.groups(station.tracks):
        if len(found := sorted(names[circuits.leader(tracks[0])])) == 1:
            station = grouped(station, Section, found[0], tracks)
        elif found:
            notes.append(f"no joint was found between the sections {' and '.join(found)}")
    return station, notes


def _sightings(one: Pass) -> Iterator[_Sighting]:
    for change in one.log.changes:
        if one.times_s[0] < (at_s := change.at_s - REPORTED_S) < one.times_s[-1]:
            antenna, heading = (
                complex(np.interp(at_s, one.times_s, each)) for each in (one.points, one.headings)
            )
            reach_m = _reach_m(one, 1) if change.is_occupied else -_reach_m(one, -1)
            yield _Sighting(change, antenna + heading * reach_m, heading)


def _by_joint(sightings: Sequence[_Sighting]) -> list[list[_Sighting]]:
    groups: list[list[_Sighting]] = []
    for sighting in sightings:
        seen = ((group, (sighting.joint - group[0].joint) / group[0].heading) for group in groups)
        same = next(
            (group for group, apart in seen if abs(apart.real) < SAME_JOINT_M and abs(apart.imag) < 1.5), None
        )
        if same is None:
            groups.append(same := [])
        same.append(sighting)
    return groups


def _middle_of(group: Sequence[_Sighting]) -> complex:
    """A section is quicker to show occupied than clear."""
    entries = [sighting for sighting in group if sighting.change.is_occupied] or group
    ways = (
        [s.joint for s in entries if ((s.heading / group[0].heading).real > 0) is way]
        for way in (True, False)
    )
    middles = [sum(joints) / len(joints) for joints in ways if joints]
    return complex(fmean(each.real for each in middles), fmean(each.imag for each in middles))
