"""What can be done about each finding of the map's check."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from app.engineering.editing import connections, objects, tracks
from app.engineering.editing.rebuild import free_name, key_of, rebuilt, replaced
from app.engineering.editing.reshaping import distinct_points, in_degrees, reshaped
from app.phrases import Phrase, phrase
from app.station.checks import ends_named_by
from app.station.features import (
    AnyFeature,
    BufferStop,
    Joint,
    Lineside,
    OpenEnd,
    Section,
    Signal,
    Stretch,
    Track,
    Turnout,
    leg_towards,
)
from app.station.findings import Finding, Flaw
from app.station.station import Station
from app.station.yard_state import usual_code_table


class Fix(NamedTuple):
    text: Phrase
    apply: Callable[[], Station]


def fixes_for(station: Station, finding: Finding) -> list[Fix]:
    """None for a finding that only a person on the ground can settle."""
    if finding.flaw is Flaw.INVENTED:
        return [Fix(phrase("Delete the invented signals and sections"), partial(_without_invented, station))]
    feature = next(each for each in station.features if each is finding.feature)
    of_an_end = _of_an_end(station, finding.flaw, finding.end) if finding.end else ()
    return [
        *of_an_end,
        *_of_the_rails(station, finding.flaw, feature),
        *_of_an_object(station, finding.flaw, feature),
    ]


def _of_an_end(station: Station, flaw: Flaw, end: str) -> Iterator[Fix]:
    if flaw is Flaw.NEAR_MISS:
        yield Fix(phrase("Join it to that track"), partial(tracks.attached, station, end))
    if flaw in (Flaw.NEAR_MISS, Flaw.LOOSE_END):
        for kind, text in (
            (BufferStop, phrase("Put a buffer stop there")),
            (OpenEnd, phrase("Mark it as an open end")),
        ):
            made = kind(name=free_name(station.features, kind, objects.NEW[kind][0]), end=end)
            yield Fix(text, partial(rebuilt, station, [*station.features, made]))
    if flaw in (Flaw.TWO_WAYS, Flaw.KINK):
        yield Fix(phrase("Remake the junction from the angles of its tracks"), partial(_remade, station, end))


def _of_the_rails(station: Station, flaw: Flaw, feature: AnyFeature) -> Iterator[Fix]:
    if flaw is Flaw.GAP and isinstance(feature, Joint | Turnout):
        yield Fix(phrase("Bring the ends together"), partial(_gathered, station, ends_named_by(feature)))
    if flaw is Flaw.END_NAMED_TWICE:
        yield Fix(
            phrase("Remake the junction from the angles of its tracks"),
            partial(_remade, station, ends_named_by(feature)[0]),
        )
    if flaw is Flaw.IN_TWO_SECTIONS:
        for section in (each for each in station.sections.values() if feature.name in each.tracks):
            keep = partial(objects.grouped, station, Section, section.name, [feature.name])
            yield Fix(phrase("Keep it only in section {}", section.name), keep)
    if flaw is Flaw.SECTION_LENGTH and isinstance(feature, Section):
        drawn = replace(feature, length_m=round(sum(map(station.length_m, feature.tracks)), 1))
        yield Fix(phrase("State the drawn length"), partial(replaced, station, feature, drawn))
    if flaw is Flaw.OPEN_END:
        yield Fix(
            phrase("Make it a buffer stop"), lambda: objects.as_kind(station, feature, "buffer_stop")[0]
        )


def _of_an_object(station: Station, flaw: Flaw, feature: AnyFeature) -> Iterator[Fix]:
    if flaw in (Flaw.BEYOND_ITS_TRACK, Flaw.OFFSETS_FALL):
        yield Fix(
            phrase("Bring its offsets onto the track, in order"),
            lambda: replaced(station, feature, _on_its_track(station, feature)),
        )
    if flaw is Flaw.FACES_NOWHERE and isinstance(feature, Signal):
        turned = replace(feature, direction=feature.position.direction.opposite.name.lower())
        yield Fix(phrase("Turn it round"), partial(replaced, station, feature, turned))
    if flaw in (Flaw.FACES_NOWHERE, Flaw.END_GOES_ON, Flaw.GAP, Flaw.END_NAMED_TWICE):
        yield Fix(phrase("Delete it"), partial(objects.removed, station, [key_of(feature)]))
    if flaw is Flaw.NOT_CODED and isinstance(feature, Turnout):
        yield Fix(
            phrase("Mark it as worked by hand"),
            partial(replaced, station, feature, replace(feature, hand=True)),
        )
    if flaw is Flaw.NOT_CODED and not station.header.addresses:
        yield Fix(phrase("Give it bits at the end of the code table"), partial(coded, station, feature))


def coded(station: Station, *features: AnyFeature) -> Station:
    table = station.header.code_table
    more = tuple(entry for entry in usual_code_table(features, in_full=True) if entry not in table)
    return rebuilt(station, station.features, replace(station.header, code_table=table + more))


def _without_invented(station: Station) -> Station:
    """Invented joints and turnout numbers stay, and are no longer marked: the rails are real."""
    kept = (f for f in station.features if not (f.invented and isinstance(f, Lineside | Stretch | Section)))
    return rebuilt(station, [replace(f, invented=False) if f.invented else f for f in kept])


def _gathered(station: Station, ends: tuple[str, ...]) -> Station:
    place, courses = in_degrees(station, station.point_of_end(ends[0])), {}
    for track, direction in map(leg_towards, ends[1:]):
        points = distinct_points(station.tracks[track])
        points[-1 if direction > 0 else 0] = place
        courses[track] = tuple(points)
    return reshaped(station, courses)


def _remade(station: Station, end: str) -> Station:
    ends = connections.joined_to(station, end)
    pairs = {(a, b) for a in ends for b in ends if a < b and connections.is_passable(station, a, b)}
    return rebuilt(station, connections.with_junctions(station, ends, pairs))


def _on_its_track(station: Station, feature: AnyFeature) -> AnyFeature:
    if isinstance(feature, Track):
        gradients = {at_m: rise for at_m, rise in feature.gradients if at_m < station.length_m(feature.name)}
        return replace(feature, gradients=tuple(sorted(gradients.items())))
    assert isinstance(feature, Lineside | Stretch)
    length_m = round(station.length_m(feature.track), 2)
    if isinstance(feature, Lineside):
        return replace(feature, offset_m=min(feature.offset_m, length_m))
    from_m, to_m = sorted((feature.from_m, feature.to_m))
    to_m = min(max(to_m, from_m + 1), length_m)
    return replace(feature, from_m=max(min(from_m, to_m - 1), 0.0), to_m=to_m)
