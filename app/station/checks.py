"""Finds what would make protection wrong on a map."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise, repeat
from typing import Any

from app.phrases import Phrase, phrase
from app.station.bearings import MAX_KINK_DEGREES, turn_degrees
from app.station.features import (
    AnyFeature,
    BufferStop,
    Crest,
    Feature,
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
from app.station.findings import Finding, Flaw
from app.station.position import Direction, Leg
from app.station.station import Station
from app.station.yard_state import MEANINGS, RESTRICTIVE_MEANINGS

MAX_GAP_M = 0.5
NEAR_MISS_M = 3.0
SURVEYED_M = 0.5
LONG_CURVE_M, CURVE_BULGE_M = 100.0, 1.0  # VSTR 8.4.3
SIGNAL_LEADS_M = 5.0
OFFSET_SLACK_M = 0.05  # an object at a track's end may round to just beyond it
CANNOT_PERMIT = ("blue", "red", "locked", "blocked", "poor_shunt")  # an object needs some other bit too
WIDEST_DEGREES = 30  # from the middle of the map; much further, and its plane gives no finite place


def describe(feature: Feature) -> str:
    return f"{kind_of(feature).replace('_', ' ')} {feature.name}"


def kind_of(feature: Feature) -> str:
    return _tag_of(type(feature))


@cache
def _tag_of(kind: Any) -> str:
    return str(kind.__struct_config__.tag)


def broken_references(header: Header, features: Sequence[AnyFeature]) -> list[str]:
    """Faults that keep features from making a station at all."""
    faults, names = list[Phrase](), {(kind_of(feature), feature.name) for feature in features}
    for bit, entry in enumerate(header.code_table):
        if entry and entry[:2] not in names:
            faults.append(
                phrase("code table bit {} names {}, which does not exist", bit, " ".join(entry[:2]))
            )
        elif entry and entry[2] not in (known := MEANINGS[entry[0]] + RESTRICTIVE_MEANINGS[entry[0]]):
            faults.append(phrase("code table bit {}: {} is not one of {}", bit, entry[2], ", ".join(known)))
    faults += [
        phrase("the coupled turnouts name {}, which does not exist", name)
        for pair in header.coupled
        for name in pair
        if ("turnout", name) not in names
    ]
    bits = len(header.code_table)
    faults += [
        phrase("inverted bit {} is beyond the code table", bit) for bit in header.inverted if bit >= bits
    ]
    if len(header.addresses) not in (0, bits):
        faults.append(phrase("the code table has {} bits, but {} addresses", bits, len(header.addresses)))
    return feature_faults(features) + list(map(str, faults))


def feature_faults(features: Sequence[AnyFeature]) -> list[str]:
    names = Counter((kind_of(feature), feature.name) for feature in features)
    faults = [
        phrase("{} is defined {} times", f"{kind} {name}", count)
        for (kind, name), count in names.items()
        if count > 1
    ]
    if not any(isinstance(feature, Track) for feature in features):
        faults.append(phrase("the map has no track"))
    for feature in features:
        faults += [
            phrase("{} names {}, which does not exist", describe(feature), f"track {track}")
            for track in tracks_named_by(feature)
            if ("track", track) not in names
        ]
        if isinstance(feature, Track):
            faults += _geometry_faults(feature)
        elif isinstance(feature, Crest):
            missing = (
                signal for signal in (feature.signal, feature.approach) if ("signal", signal) not in names
            )
            faults += [
                phrase("{} names {}, which does not exist", describe(feature), f"signal {signal}")
                for signal in missing
            ]
    return list(map(str, faults)) or far_faults(
        [feature for feature in features if isinstance(feature, Track)]
    )


def far_faults(tracks: Sequence[Track]) -> list[str]:
    lons = sorted(point[0] for track in tracks for point in track.points)
    return [
        str(
            phrase(
                "{}: {} is over {}° from the rest; is it mistyped?",
                describe(track),
                list(point[:2]),
                WIDEST_DEGREES,
            )
        )
        for track in tracks
        for point in track.points
        if WIDEST_DEGREES < abs(point[0] - lons[len(lons) // 2]) < 360 - WIDEST_DEGREES
    ]


def errors(station: Station) -> list[str]:
    return [str(finding.text) for finding in error_findings(station)]


def warnings(station: Station) -> list[str]:
    return [str(finding.text) for finding in warning_findings(station)]


def error_findings(station: Station) -> list[Finding]:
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


def warning_findings(station: Station) -> list[Finding]:
    """Oddities that protection treats restrictively."""
    found = [
        Finding(
            Flaw.OPEN_END,
            end,
            phrase("{} has no buffer stop: it is protected as the edge of the map", describe(end)),
        )
        for end in station.all(OpenEnd)
    ]
    if station.header.accuracy_m > SURVEYED_M:
        found += _bare_curves(station)
    if invented := sum(feature.invented for feature in station.features):
        found.append(
            Finding(
                Flaw.INVENTED,
                None,
                phrase("{} objects are invented: this map is for training only", invented),
            )
        )
    coded = {entry[:2] for entry in station.header.code_table if entry and entry[2] not in CANNOT_PERMIT}
    coded |= {("turnout", second) for first, second in station.header.coupled if ("turnout", first) in coded}
    coded |= {("turnout", name) for name in station.hand_worked}
    found += [
        Finding(
            Flaw.NOT_CODED,
            feature,
            phrase("{} is not in the code table: it always reads as restrictive", describe(feature)),
        )
        for feature in station.features
        if isinstance(feature, Signal | Turnout | Section) and (kind_of(feature), feature.name) not in coded
    ]
    return found


def ends_named_by(feature: AnyFeature) -> tuple[str, ...]:
    if isinstance(feature, Joint):
        return feature.ends
    if isinstance(feature, Turnout):
        return feature.toe + feature.normal + feature.reverse
    return (feature.end,) if isinstance(feature, BufferStop | OpenEnd) else ()


def tracks_named_by(feature: AnyFeature) -> Sequence[str]:
    if isinstance(feature, (Lineside, Stretch)):
        return [feature.track]
    if isinstance(feature, (Section, HandArea)):
        return feature.tracks
    return [leg_towards(end).track for end in ends_named_by(feature)]


def _geometry_faults(track: Track) -> Iterator[Phrase]:
    for point in track.points:
        if len(point) not in (2, 3) or not (abs(point[0]) <= 180 and abs(point[1]) <= 90):
            yield phrase("{}: {} is not a longitude and a latitude in degrees", describe(track), list(point))
            return
    if len({point[:2] for point in track.points}) < 2:
        yield phrase("{} has no length", describe(track))
    if len(set(track.schematic)) == 1:
        yield phrase("{} has a schematic line with no length", describe(track))


def _connection_faults(station: Station) -> Iterator[Finding]:
    for feature in station.features:
        if len(ends := ends_named_by(feature)) < 2:
            continue
        if len(set(ends)) < len(ends):
            yield Finding(
                Flaw.END_NAMED_TWICE, feature, phrase("{} names one track end twice", describe(feature))
            )
        first, *others = map(station.point_of_end, ends)
        if (gap_m := max(map(math.dist, repeat(first), others))) > MAX_GAP_M:
            text = phrase(
                "{}: there is a gap of {} m between {}", describe(feature), f"{gap_m:.1f}", " and ".join(ends)
            )
            yield Finding(Flaw.GAP, feature, text)


def _passage_faults(station: Station) -> Iterator[Finding]:
    for leg in station.legs():
        if not (passages := station.passages(leg)):
            continue
        end = end_of(leg)
        if leg in station.buffer_stops:
            yield _goes_on(station.buffer_stops[leg])
        for index, passage in enumerate(passages):
            if index and any(other.may_be_set(dict(passage.needs)) for other in passages[:index]):
                text = phrase("track end {} leads two ways at once: it needs a turnout", end)
                yield Finding(Flaw.TWO_WAYS, station.tracks[leg.track], text, end)
            if leg.track > passage.onto.track or not leg < (entry := passage.onto.reversed()):
                continue  # it is checked from its other end
            if (kink := abs(turn_degrees(end, end_of(entry), station.lines))) > MAX_KINK_DEGREES:
                turnout = station.turnouts[passage.needs[0][0]] if passage.needs else None
                text = phrase(
                    "{}no wheel can turn {}° from track {} onto {}",
                    f"{describe(turnout)}: " if turnout else "",
                    f"{kink:.0f}",
                    leg.track,
                    entry.track,
                )
                yield Finding(Flaw.KINK, turnout or station.tracks[leg.track], text, end)


def _goes_on(end: BufferStop | OpenEnd) -> Finding:
    return Finding(Flaw.END_GOES_ON, end, phrase("{} stands where the track goes on", describe(end)))


def _offset_faults(station: Station) -> Iterator[Finding]:
    for feature in station.features:
        if isinstance(feature, Lineside):
            track, offsets = feature.track, [feature.offset_m]
        elif isinstance(feature, Stretch):
            track, offsets = feature.track, [feature.from_m, feature.to_m]
        elif isinstance(feature, Track) and feature.gradients:
            track, offsets = feature.name, [offset_m for offset_m, _ in feature.gradients]
        else:
            continue
        length_m = station.length_m(track)
        if any(a >= b for a, b in pairwise(offsets)):
            text = phrase("{}: its offsets must rise, and are {}", describe(feature), offsets)
            yield Finding(Flaw.OFFSETS_FALL, feature, text)
        elif offsets[-1] > length_m + OFFSET_SLACK_M:
            text = phrase(
                "{}: {} m is beyond track {}, of {} m",
                describe(feature),
                f"{offsets[-1]:g}",
                track,
                f"{length_m:.1f}",
            )
            yield Finding(Flaw.BEYOND_ITS_TRACK, feature, text)


def _section_faults(station: Station) -> Iterator[Finding]:
    uses = Counter(track for section in station.sections.values() for track in section.tracks)
    for track, count in uses.items():
        if count > 1:
            yield Finding(
                Flaw.IN_TWO_SECTIONS,
                station.tracks[track],
                phrase("track {} is in {} sections", track, count),
            )
    for section in station.sections.values():
        drawn_m = sum(station.length_m(track) for track in section.tracks)
        if section.length_m is not None and abs(section.length_m - drawn_m) > max(1.0, drawn_m / 100):
            text = phrase(
                "{} is stated as {} m long but drawn {} m",
                describe(section),
                f"{section.length_m:g}",
                f"{drawn_m:.1f}",
            )
            yield Finding(Flaw.SECTION_LENGTH, section, text)


def _end_faults(station: Station) -> Iterator[Finding]:
    """An end that nobody has accounted for is a gap, or a dead end that nothing would protect."""
    declared = {leg_towards(end.end): end for end in station.all(OpenEnd)}
    yield from (_goes_on(end) for leg, end in declared.items() if station.passages(leg))
    for leg in station.legs():
        if station.passages(leg) or leg in station.buffer_stops or leg in declared:
            continue
        end, track = end_of(leg), station.tracks[leg.track]
        near = (n for n in station.index.near(station.point_of_end(end), NEAR_MISS_M) if n.track != leg.track)
        if other := next(near, None):
            text = phrase(
                "track end {} is {} m from track {} and does not join it: a gap",
                end,
                f"{abs(other.left_m):.1f}",
                other.track,
            )
            yield Finding(Flaw.NEAR_MISS, track, text, end)
        else:
            text = phrase(
                "track end {} is a dead end with no buffer stop; mark it as an open end if the line goes on",
                end,
            )
            yield Finding(Flaw.LOOSE_END, track, text, end)


def _signal_faults(station: Station) -> Iterator[Finding]:
    for signal in station.signals.values():
        leg = signal.position.leg
        beyond_m = station.length_m(leg.track) - station.run_m(signal.position)
        if beyond_m < SIGNAL_LEADS_M and not station.passages(leg):
            text = phrase(
                "{} faces nowhere: the rails end {} m beyond it", describe(signal), f"{max(beyond_m, 0):.1f}"
            )
            yield Finding(Flaw.FACES_NOWHERE, signal, text)


def _bare_curves(station: Station) -> Iterator[Finding]:
    """A long chord with a bend the same way at both ends is a curve whose points are missing."""

    def bend_at(leg: Leg) -> float:
        plain = [passage.onto for passage in station.passages(leg) if not passage.needs]
        return turn_degrees(end_of(leg), end_of(plain[0].reversed()), station.lines) if plain else 0.0

    for track, line in station.lines.items():
        if line.length <= LONG_CURVE_M:
            continue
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
                text = phrase(
                    "track {}: the curve from {} to {} m has no points along it",
                    track,
                    f"{from_m:.0f}",
                    f"{to_m:.0f}",
                )
                yield Finding(Flaw.BARE_CURVE, station.tracks[track], text)
