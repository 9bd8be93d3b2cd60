"""The receiver's latency and the antenna's place, from a run each way."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

import numpy as np
from msgspec.structs import replace

from app.engineering.calibration.runs import Moment, Run
from app.positioning.observation import Receiver
from app.protocols.fix import Quality
from app.station.position import Position
from app.station.station import Station

SPAN_S, UNBROKEN_S = 20.0, 1.5
CHANGE_MPS = 1.5  # of speed within a span, without which a late fix looks like a prompt one
FEWEST_SPANS = 2
JOINT_WITHIN_M = 25.0
DIFFERENT_MPS = 1.0


def latency_s(runs: Sequence[Run]) -> float | None:
    """A late fix lags the wheels by the distance run in that time, so the lag grows with the speed."""
    lags_s = [lag_s for run in runs for span in _spans(run) if (lag_s := _lag_s(span)) is not None]
    return round(max(median(lags_s), 0.0), 2) if len(lags_s) >= FEWEST_SPANS else None


def _spans(run: Run) -> Iterator[list[tuple[complex, float, float]]]:
    """Of RTK fixes in one move: each one's place, and the wheels' distance and speed when it would have been prompt."""
    times_s, speeds_mps = np.array([(moment.at_s, moment.speed_mps) for moment in run.moments]).T
    run_m = np.cumsum([moment.distance_m for moment in run.moments])
    receiver = Receiver(run.station.plane, replace(run.rules, latency_s=0.0))
    span, began_s, last_s = list[tuple[complex, float, float]](), 0.0, 0.0
    for moment in run.moments:
        for fix in moment.fixes:
            seen = receiver.observe(fix, moment.fixes_came_s)
            if not (
                seen and fix.quality is Quality.RTK_FIXED and moment.status and abs(moment.speed_mps) > 0.5
            ):
                continue
            if seen.at_s - began_s > SPAN_S or seen.at_s - last_s > UNBROKEN_S:
                yield span
                span, began_s = [], seen.at_s
            last_s = seen.at_s
            by_wheels_m, speed_mps = (
                float(np.interp(seen.at_s, times_s, each)) for each in (run_m, speeds_mps)
            )
            span.append((complex(*seen.point), by_wheels_m, speed_mps))
    yield span


def _lag_s(span: Sequence[tuple[complex, float, float]]) -> float | None:
    if len(span) < 10:
        return None
    points, run_m, speeds_mps = (np.array(column) for column in zip(*span, strict=True))
    by_fixes_m = np.concatenate(([0.0], np.cumsum(np.abs(np.diff(points)))))
    terms = np.column_stack((np.abs(run_m - run_m[0]), np.abs(speeds_mps), np.ones(len(span))))
    (scale, lag_m, _), *_ = np.linalg.lstsq(terms, by_fixes_m, rcond=None)
    # Under an even acceleration the speed is nearly a line in the distance, and the two cannot be told apart.
    spread_mps = np.ptp(terms[:, 1] - np.polyval(np.polyfit(terms[:, 0], terms[:, 1], 1), terms[:, 0]))
    return float(-lag_m / scale) if spread_mps > CHANGE_MPS else None


def antenna_offset_m(runs: Sequence[Run]) -> float | None:
    """From the middle, towards the front. The antenna is nearer a joint when the nearer end's wheels first shunt it."""
    entries = defaultdict(list)
    for run in runs:
        for before, moment in pairwise(run.moments):
            if (ahead_m := _joint_ahead_m(run.station, before, moment)) is not None:
                entries[moment.speed_mps > 0].append((abs(moment.speed_mps), ahead_m))
    if len(entries) < 2:
        return None
    rows = [
        (speed_mps, 1 if front else -1, ahead_m)
        for front, its in entries.items()
        for speed_mps, ahead_m in its
    ]
    speeds_mps, senses, ahead_m = np.array(rows).T
    # The report's delay costs more distance at a higher speed.
    terms = [
        senses,
        np.ones(len(rows)),
        *[speeds_mps] * bool(len(rows) > 3 and np.ptp(speeds_mps) > DIFFERENT_MPS),
    ]
    return round(-float(np.linalg.lstsq(np.column_stack(terms), ahead_m, rcond=None)[0][0]), 1) + 0.0


def _joint_ahead_m(station: Station, before: Moment, moment: Moment) -> float | None:
    is_light = moment.consist is not None and not moment.consist.wagons
    if not (
        is_light and moment.position and before.occupied and moment.occupied and abs(moment.speed_mps) > 0.5
    ):
        return None
    entered = moment.occupied - before.occupied
    at: Position = moment.position if moment.speed_mps > 0 else moment.position.reversed()
    walks = [(at.leg, station.length_m(at.track) - station.run_m(at))] if entered else []
    while walks:
        leg, ahead_m = walks.pop()
        for onto in station.ways_on(leg, {}) if ahead_m < JOINT_WITHIN_M else ():
            if station.section_of.get(onto.track) in entered - {station.section_of.get(leg.track)}:
                return ahead_m
            walks.append((onto, ahead_m + max(station.length_m(onto.track), 0.1)))
    return None
