"""Makes a map from the logs of a survey, or holds a map against them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from statistics import median
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from app.engineering.editing.rebuild import key_of
from app.engineering.editing.renaming import with_names
from app.engineering.editing.tracks import joined
from app.engineering.gradients import gradients_of
from app.engineering.importers.imported import Imported
from app.engineering.importers.partition import Partition
from app.engineering.importers.railways import Line, Node, Railways
from app.engineering.survey.centre_lines import CentreLines, Peg
from app.engineering.survey.logs import Log
from app.engineering.survey.marks import stop_markers, with_sections
from app.engineering.survey.passes import STEP_M, Pass, passes_in
from app.engineering.survey.sound_fixes import sound_spells
from app.errors import InputError
from app.protocols.fix import Quality
from app.station.features import Feature, Header, Joint, OpenEnd, Track, Turnout
from app.station.geometry import LocalPlane
from app.station.position import Span
from app.station.station import Station

BEST_M, UNCHECKED_M = 0.1, 1.1  # the second is half of what real runs lie apart
DISAGREE_M = 0.3
WITHIN_M, LONGEST_CHORD_STEPS = 0.025, 25
SHORTEST_DOUBT_M = 20.0
STRAY_M = 200.0
WIDEST_M = 50_000.0
SOUGHT_M, PARALLEL = 8.0, math.sin(math.radians(3))
DATUM = (
    "the map is in the datum of the base station's corrections. They must be in CGCS2000, "
    "which now lies about 0.8 m from WGS 84, and must stay so"
)


class Doubt(NamedTuple):
    span: Span
    apart_m: float | None = None  # None where there were not two passes to compare

    def __str__(self) -> str:
        track, from_m, to_m = self.span
        return f"{track}, {from_m:.0f}–{to_m:.0f} m" + (
            "" if self.apart_m is None else f": {self.apart_m:.2f} m"
        )


class Survey(NamedTuple):
    imported: Imported
    one_pass: list[Doubt]
    disagreements: list[Doubt]


def surveyed(logs: Sequence[Log]) -> Survey:
    plane = _plane_of(logs)
    spells, false_fixes = sound_spells(logs, plane)
    passes = list(passes_in(spells))
    lines, stray_m = _without_strays(CentreLines(passes).lines)
    if not lines:
        raise InputError(f"{logs[0].name}: the locomotive did not move far with sound RTK fixes")
    pegs = list({peg: None for line in lines for peg in line})
    station = _station(lines, plane)
    passes = [_on_plane(one, plane, station.plane) for one in passes]
    station, notes = with_sections(station, passes)
    by_track = _by_track(station, pegs, plane)
    features = [_graded(f, station, by_track, notes) if isinstance(f, Track) else f for f in station.features]
    features += stop_markers(station, sound_spells(logs, station.plane)[0], passes)
    accuracy_m, how = _accuracy_m(pegs)
    notes = [f"{len(passes)} passes; {false_fixes} fixes that claimed RTK were false", how, *notes, DATUM]
    notes += ["the logs have no heights: the yard is taken as level"] * (
        not any(peg.heights_m for peg in pegs)
    )
    left_out = [f"{stray_m:.0f} m of single passes that join nothing"] * bool(stray_m)
    left_out += (each for log in logs for each in log.not_used)
    return Survey(
        Imported(features, accuracy_m, notes=notes, left_out=left_out),
        [Doubt(span) for span, _ in _stretches(by_track, lambda peg: len(peg.left_m) < 2)],
        [
            Doubt(span, max(peg.disagreement_m for peg in its))
            for span, its in _stretches(by_track, lambda peg: peg.disagreement_m > DISAGREE_M)
        ],
    )


def drift(station: Station, logs: Sequence[Log]) -> tuple[list[Doubt], float]:
    """Where the passes lie further from the map than its accuracy allows, and how many metres of it they covered."""
    beside: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for one in passes_in(sound_spells(logs, station.plane)[0]):
        for point, heading in zip(one.points.tolist(), one.headings.tolist(), strict=True):
            for track, offset_m, left_m in station.index.near((point.real, point.imag), SOUGHT_M):
                line = station.lines[track]
                if (
                    0 < offset_m < line.length
                    and abs((complex(*line.tangent_at(offset_m)) / heading).imag) < PARALLEL
                ):
                    beside[track][int(offset_m // SHORTEST_DOUBT_M)].append(left_m)
                    break
    if not beside:
        raise InputError(
            f"{logs[0].name}: no sound RTK pass lies within {SOUGHT_M:g} m of {station.header.name}"
        )
    allowed_m = station.header.accuracy_m + BEST_M
    drifted = [
        doubt for track, steps in beside.items() for doubt in _drifted(station, track, steps, allowed_m)
    ]
    return drifted, sum(
        min(len(steps) * SHORTEST_DOUBT_M, station.length_m(track)) for track, steps in beside.items()
    )


def _drifted(
    station: Station, track: str, steps: dict[int, list[float]], allowed_m: float
) -> Iterator[Doubt]:
    apart_m = {step: abs(median(each)) for step, each in steps.items() if len(each) > 3}
    for is_out, run in groupby(range(max(steps) + 1), lambda step: apart_m.get(step, 0) > allowed_m):
        if is_out:
            its = list(run)
            to_m = min((its[-1] + 1) * SHORTEST_DOUBT_M, station.length_m(track))
            yield Doubt(Span(track, its[0] * SHORTEST_DOUBT_M, to_m), max(apart_m[step] for step in its))


def _plane_of(logs: Sequence[Log]) -> LocalPlane:
    fixes = {
        log.name: [each.fix for each in log.fixes if each.fix.quality is Quality.RTK_FIXED] for log in logs
    }
    if bare := [name for name, its in fixes.items() if not its]:
        raise InputError(f"{bare[0]}: has no RTK fix. A survey uses only those, with quality 4 in GGA")
    middles = {
        name: (median(fix.lon for fix in its), median(fix.lat for fix in its)) for name, its in fixes.items()
    }
    plane = LocalPlane(*middles[logs[0].name])
    if far := [
        name for name, middle in middles.items() if not math.hypot(*plane.to_plane(*middle)) < WIDEST_M
    ]:
        raise InputError(f"{far[0]}: lies over {WIDEST_M / 1000:.0f} km from {logs[0].name}")
    return plane


def _on_plane(one: Pass, old: LocalPlane, new: LocalPlane) -> Pass:
    return one._replace(
        points=np.array([complex(*new.to_plane(*old.to_degrees(p.real, p.imag))) for p in one.points])
    )


def _without_strays(lines: list[list[Peg]]) -> tuple[list[list[Peg]], float]:
    """False fixes between two outages make no step. They leave a short line of their own."""
    parts, sizes, checked = Partition[Peg](), defaultdict[Peg, int](int), set[Peg]()
    for line in lines:
        for peg in (each for each in line if each.lines > 1):
            parts.join(line[0], peg)
    for line in lines:
        sizes[leader := parts.leader(line[0])] += len(line)
        checked |= {leader} if sum(len(peg.left_m) > 1 for peg in line) > len(line) / 2 else set()
    kept = {
        part
        for part, size in sizes.items()
        if part in checked or size * STEP_M > STRAY_M or size == max(sizes.values())
    }
    stray_m = sum(size for part, size in sizes.items() if part not in kept) * STEP_M
    return [line for line in lines if parts.leader(line[0]) in kept], stray_m


def _station(lines: list[list[Peg]], plane: LocalPlane) -> Station:
    """Its tracks run from one turnout or end to the next, and are numbered as they come."""

    def nodes(line: list[Peg]) -> Iterator[Node]:
        corners = set(
            shapely.LineString([(peg.at.real, peg.at.imag) for peg in line]).simplify(WITHIN_M).coords
        )
        last = 0
        for index, peg in enumerate(line):
            if (peg.at.real, peg.at.imag) in corners or peg.lines > 1 or index - last >= LONGEST_CHORD_STEPS:
                last = index
                yield Node(
                    peg, tuple(round(angle, 9) for angle in plane.to_degrees(peg.at.real, peg.at.imag))
                )

    features = Railways([Line(f"_{n}", list(nodes(line))) for n, line in enumerate(lines)]).features()
    station = Station(Header(name="survey", data_version="1", accuracy_m=UNCHECKED_M), features)
    for name in [joint.name for joint in station.all(Joint)]:
        joint = next(each for each in station.all(Joint) if each.name == name)
        if len({end.rpartition(":")[0] for end in joint.ends}) > 1:
            station = joined(station, joint)
    numbered: dict[str, Sequence[Feature]] = {
        "L": station.all(Track),
        "T": station.all(Turnout),
        "E": station.all(OpenEnd),
    }
    names = {key_of(f): f"{stem}{n}" for stem, its in numbered.items() for n, f in enumerate(its, 1)}
    return Station(*with_names(station.header, station.features, names))


def _by_track(station: Station, pegs: list[Peg], plane: LocalPlane) -> dict[str, list[tuple[float, Peg]]]:
    found = defaultdict(list)
    for peg in pegs:
        point = station.plane.to_plane(*plane.to_degrees(peg.at.real, peg.at.imag))
        for track, offset_m, _ in station.index.near(point, BEST_M)[: peg.lines * 2 - 1]:
            found[track].append((offset_m, peg))
    return {track: sorted(its, key=lambda pair: pair[0]) for track, its in found.items()}


def _graded(
    track: Track, station: Station, by_track: dict[str, list[tuple[float, Peg]]], notes: list[str]
) -> Track:
    levels = [
        (offset_m, median(peg.heights_m)) for offset_m, peg in by_track.get(track.name, ()) if peg.heights_m
    ]
    try:
        means = [tuple(np.mean(levels[n : n + 5], axis=0).tolist()) for n in range(0, len(levels), 5)]
        return replace(
            track, gradients=gradients_of([(at_m, z) for at_m, z in means], station.length_m(track.name))
        )
    except ValueError as error:
        notes.append(f"track {track.name} is taken as level: {error}")
        return track


def _accuracy_m(pegs: list[Peg]) -> tuple[float, str]:
    apart_m = [peg.disagreement_m for peg in pegs if len(peg.left_m) > 1]
    usual_m = float(np.percentile(apart_m, 95)) if apart_m else 0.0
    how = f"passes lie within {usual_m:.2f} m of each other on 95% of what was run twice"
    if len(apart_m) < len(pegs) / 2:
        return max(
            round(usual_m, 2), UNCHECKED_M
        ), f"most of the yard has had one pass, so its accuracy is taken as {UNCHECKED_M} m at best"
    return max(round(usual_m, 2), BEST_M), how


def _stretches(
    by_track: dict[str, list[tuple[float, Peg]]], holds: Callable[[Peg], bool]
) -> Iterator[tuple[Span, list[Peg]]]:
    for track, pegs in by_track.items():
        for held, run in groupby(pegs, lambda pair: holds(pair[1])):
            its = list(run)
            if held and its[-1][0] - its[0][0] >= min(SHORTEST_DOUBT_M, pegs[-1][0] * 0.8):
                yield Span(track, its[0][0], its[-1][0]), [peg for _, peg in its]
