"""Finds what would make protection wrong on a map."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from app.station.bearings import MAX_KINK_DEGREES, turn_degrees
from app.station.features import (
    AnyFeature,
    BufferStop,
    Crest,
    HandArea,
    Header,
    Joint,
    Lineside,
    OpenEnd,
    Section,
    Signal,
    Stretch,
    Track,
    Turnout,
    end_of,
    leg_towards,
)
from app.station.position import Direction, Leg
from app.station.station import Station
from app.station.yard_state import MEANINGS

MAX_GAP_M = 0.5
NEAR_MISS_M = 3.0
SURVEYED_M = 0.5
LONG_CURVE_M, CURVE_BULGE_M = 100.0, 1.0  # VSTR 8.4.3
SIGNAL_LEADS_M = 5.0
OFFSET_SLACK_M = 0.05  # an object at a track's end may round to just beyond it
WIDEST_DEGREES = 30  # from the middle of the map; much further, and its plane gives no finite place


def describe(feature: AnyFeature | Lineside | Stretch) -> str:
    return f"{kind_of(feature).replace('_', ' ')} {feature.name}"


def kind_of(feature: AnyFeature | Lineside | Stretch) -> str:
    return str(feature.__struct_config__.tag)


def broken_references(header: Header, features: Sequence[AnyFeature]) -> list[str]:
    """Faults that keep features from making a station at all."""
    faults, names = feature_faults(features), {(kind_of(feature), feature.name) for feature in features}
    for bit, entry in enumerate(header.code_table):
        if entry and entry[:2] not in names:
            faults.append(f"code table bit {bit} names {entry[0]} {entry[1]}, which does not exist")
        elif entry and entry[2] not in MEANINGS[entry[0]]:
            faults.append(f"code table bit {bit}: {entry[2]} is not one of {', '.join(MEANINGS[entry[0]])}")
    return faults


def feature_faults(features: Sequence[AnyFeature]) -> list[str]:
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
        elif isinstance(feature, Crest):
            missing = (
                signal for signal in (feature.signal, feature.approach) if ("signal", signal) not in names
            )
            faults += [
                f"{describe(feature)} names signal {signal}, which does not exist" for signal in missing
            ]
    return faults or far_faults([feature for feature in features if isinstance(feature, Track)])


def far_faults(tracks: Sequence[Track]) -> list[str]:
    lons = sorted(point[0] for track in tracks for point in track.points)
    return [
        f"{describe(track)}: {list(point[:2])} is over {WIDEST_DEGREES}° from the rest; is it mistyped?"
        for track in tracks
        for point in track.points
        if WIDEST_DEGREES < abs(point[0] - lons[len(lons) // 2]) < 360 - WIDEST_DEGREES
    ]


def errors(station: Station) -> list[str]:
    """Faults for which the map is refused."""
    return [
        *_connection_faults(station),
        *_passage_faults(station),
        *_offset_faults(station),
        *_section_faults(station),
        *_end_faults(station),
        *_signal_faults(station),
        *(_bare_curves(station) if station.header.accuracy_m <= SURVEYED_M else ()),
    ]


def warnings(station: Station) -> list[str]:
    """Oddities that protection treats restrictively."""
    found = [
        f"{describe(end)} has no buffer stop: it is protected as the edge of the map"
        for end in station.all(OpenEnd)
    ]
    if station.header.accuracy_m > SURVEYED_M:
        found += _bare_curves(station)
    if invented := sum(feature.invented for feature in station.features):
        found.append(f"{invented} objects are invented: this map is for training only")
    coded = {entry[:2] for entry in station.header.code_table if entry}
    coded |= {("turnout", name) for name in station.hand_worked}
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
    return (feature.end,) if isinstance(feature, BufferStop | OpenEnd) else ()


def _tracks_named_by(feature: AnyFeature) -> Sequence[str]:
    if isinstance(feature, Lineside | Stretch):
        return [feature.track]
    if isinstance(feature, Section | HandArea):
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
            kink = abs(turn_degrees(end_of(leg), end_of(passage.onto.reversed()), station.lines))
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


def _end_faults(station: Station) -> Iterator[str]:
    """An end that nobody has accounted for is a gap, or a dead end that nothing would protect."""
    declared = {leg_towards(end.end): end for end in station.all(OpenEnd)}
    yield from (
        f"{describe(end)} stands where the track goes on"
        for leg, end in declared.items()
        if station.passages(leg)
    )
    loose = {
        end_of(leg): station.point_of(station.end_position(leg))
        for leg in station.legs()
        if not station.passages(leg) and leg not in station.buffer_stops and leg not in declared
    }
    for end, point in loose.items():
        near = (n for n in station.index.near(point, NEAR_MISS_M) if n.track != leg_towards(end).track)
        if other := next(near, None):
            yield f"track end {end} is {abs(other.left_m):.1f} m from track {other.track} and does not join it: a gap"
        else:
            yield f"track end {end} is a dead end with no buffer stop; mark it as an open end if the line goes on"


def _signal_faults(station: Station) -> Iterator[str]:
    for signal in station.signals.values():
        leg = signal.position.leg
        beyond_m = station.length_m(leg.track) - station.run_m(signal.position)
        if beyond_m < SIGNAL_LEADS_M and not station.passages(leg):
            yield f"{describe(signal)} faces nowhere: the rails end {max(beyond_m, 0):.1f} m beyond it"


def _bare_curves(station: Station) -> Iterator[str]:
    """A long chord with a bend the same way at both ends is a curve whose points are missing."""

    def bend_at(leg: Leg) -> float:
        plain = [passage.onto for passage in station.passages(leg) if not passage.needs]
        return turn_degrees(end_of(leg), end_of(plain[0].reversed()), station.lines) if plain else 0.0

    for track, line in station.lines.items():
        long = [index for index, (a, b) in enumerate(pairwise(line.offsets)) if b - a > LONG_CURVE_M]
        if not long:
            continue
        bearings = [math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])) for a, b in pairwise(line.points)]
        inner = [(after - before + 180) % 360 - 180 for before, after in pairwise(bearings)]
        bends = [-bend_at(Leg(track, Direction.AGAINST)), *inner, bend_at(Leg(track, Direction.ALONG))]
        for index in long:
            first, second, from_m, to_m = *bends[index : index + 2], *line.offsets[index : index + 2]
            bulge_m = (to_m - from_m) * math.radians(min(abs(first), abs(second))) / 8
            if first * second > 0 and bulge_m > max(CURVE_BULGE_M, station.header.accuracy_m):
                yield f"track {track}: the curve from {from_m:.0f} to {to_m:.0f} m has no points along it"
