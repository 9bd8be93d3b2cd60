"""Finds what would make protection wrong on a map."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from app.station.features import (
    AnyFeature,
    BufferStop,
    Header,
    Joint,
    Lineside,
    Section,
    Signal,
    Stretch,
    Track,
    Turnout,
    end_of,
    leg_towards,
)
from app.station.station import Station
from app.station.yard_state import MEANINGS

MAX_GAP_M = 0.5
MAX_KINK_DEGREES = 45.0
OFFSET_SLACK_M = 0.05  # an object at a track's end may round to just beyond it


def describe(feature: AnyFeature | Lineside | Stretch) -> str:
    return f"{kind_of(feature).replace('_', ' ')} {feature.name}"


def kind_of(feature: AnyFeature | Lineside | Stretch) -> str:
    return str(feature.__struct_config__.tag)


def broken_references(header: Header, features: Sequence[AnyFeature]) -> list[str]:
    """Faults that keep features from making a station at all."""
    names = Counter((kind_of(feature), feature.name) for feature in features)
    faults = [f"{kind} {name} is defined {count} times" for (kind, name), count in names.items() if count > 1]
    if not any(isinstance(feature, Track) for feature in features):
        faults.append("the map has no track")
    for feature in features:
        faults += [
            f"{describe(feature)} names track {track}, which does not exist"
            for track in _tracks_named_by(feature)
            if ("track", track) not in names
        ]
        if isinstance(feature, Track):
            faults += _geometry_faults(feature)
    for bit, entry in enumerate(header.code_table):
        if entry and entry[:2] not in names:
            faults.append(f"code table bit {bit} names {entry[0]} {entry[1]}, which does not exist")
        elif entry and entry[2] not in MEANINGS[entry[0]]:
            faults.append(f"code table bit {bit}: {entry[2]} is not one of {', '.join(MEANINGS[entry[0]])}")
    return faults


def errors(station: Station) -> list[str]:
    """Faults for which the map is refused."""
    return [
        *_connection_faults(station),
        *_passage_faults(station),
        *_offset_faults(station),
        *_section_faults(station),
    ]


def warnings(station: Station) -> list[str]:
    """Oddities that protection treats restrictively."""
    found = [
        f"track end {end_of(leg)} has no buffer stop: it is protected as the edge of the map"
        for leg in station.legs()
        if not station.passages(leg) and leg not in station.buffer_stops
    ]
    coded = {entry[:2] for entry in station.header.code_table if entry}
    found += [
        f"{describe(feature)} is not in the code table: it always reads as restrictive"
        for feature in station.features
        if isinstance(feature, Signal | Turnout | Section) and (kind_of(feature), feature.name) not in coded
    ]
    return found


def _ends_named_by(feature: AnyFeature) -> tuple[str, ...]:
    if isinstance(feature, Joint):
        return feature.ends
    if isinstance(feature, Turnout):
        return feature.toe + feature.normal + feature.reverse
    return (feature.end,) if isinstance(feature, BufferStop) else ()


def _tracks_named_by(feature: AnyFeature) -> Sequence[str]:
    if isinstance(feature, Lineside | Stretch):
        return [feature.track]
    if isinstance(feature, Section):
        return feature.tracks
    return [leg_towards(end).track for end in _ends_named_by(feature)]


def _geometry_faults(track: Track) -> Iterator[str]:
    for point in track.points:
        if len(point) not in (2, 3) or not (abs(point[0]) <= 180 and abs(point[1]) <= 90):
            yield f"{describe(track)}: {list(point)} is not a longitude and a latitude in degrees"
            return
    if len({point[:2] for point in track.points}) < 2:
        yield f"{describe(track)} has no length"
    if len(set(track.schematic)) == 1:
        yield f"{describe(track)} has a schematic line with no length"


def _connection_faults(station: Station) -> Iterator[str]:
    for feature in station.features:
        ends = _ends_named_by(feature)
        if len(set(ends)) < len(ends):
            yield f"{describe(feature)} names one track end twice"
        points = [station.point_of(station.end_position(leg_towards(end))) for end in ends]
        gap_m = max((math.dist(points[0], point) for point in points), default=0.0)
        if gap_m > MAX_GAP_M:
            yield f"{describe(feature)}: there is a gap of {gap_m:.1f} m between {' and '.join(ends)}"


def _passage_faults(station: Station) -> Iterator[str]:
    for leg in station.legs():
        passages = station.passages(leg)
        if passages and leg in station.buffer_stops:
            yield f"{describe(station.buffer_stops[leg])} stands where the track goes on"
        for index, passage in enumerate(passages):
            if any(other.may_be_set(dict(passage.needs)) for other in passages[:index]):
                yield f"track end {end_of(leg)} leads two ways at once: it needs a turnout"
            x0, y0 = station.heading_of(station.end_position(leg))
            x1, y1 = station.heading_of(station.position_on(passage.onto, 0.0))
            kink = abs(math.degrees(math.atan2(x0 * y1 - y0 * x1, x0 * x1 + y0 * y1)))
            if kink > MAX_KINK_DEGREES and leg < passage.onto.reversed():
                through = "".join(f"turnout {name}: " for name, _ in passage.needs[:1])
                yield f"{through}no wheel can turn {kink:.0f}° from track {leg.track} onto {passage.onto.track}"


def _offset_faults(station: Station) -> Iterator[str]:
    for feature in station.features:
        if isinstance(feature, Lineside):
            track, offsets = feature.track, [feature.offset_m]
        elif isinstance(feature, Stretch):
            track, offsets = feature.track, [feature.from_m, feature.to_m]
        elif isinstance(feature, Track):
            track, offsets = feature.name, [offset_m for offset_m, _ in feature.gradients]
        else:
            continue
        length_m = station.length_m(track)
        if any(a >= b for a, b in pairwise(offsets)):
            yield f"{describe(feature)}: its offsets must rise, and are {offsets}"
        elif offsets and offsets[-1] > length_m + OFFSET_SLACK_M:
            yield f"{describe(feature)}: {offsets[-1]:g} m is beyond track {track}, of {length_m:.1f} m"


def _section_faults(station: Station) -> Iterator[str]:
    uses = Counter(track for section in station.sections.values() for track in section.tracks)
    yield from (f"track {track} is in {count} sections" for track, count in uses.items() if count > 1)
    for section in station.sections.values():
        drawn_m = sum(station.length_m(track) for track in section.tracks)
        if section.length_m is not None and abs(section.length_m - drawn_m) > max(1.0, drawn_m / 100):
            yield f"{describe(section)} is stated as {section.length_m:g} m long but drawn {drawn_m:.1f} m"
