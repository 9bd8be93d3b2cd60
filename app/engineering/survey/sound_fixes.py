"""Sorts the sound RTK fixes from the false ones.

False fixes begin or end with a step that no locomotive could make. Of the two sides of such a step, the one that
another pass bears out is believed. Where neither is, it is the one that lasts longer.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely

from app.engineering.survey.logs import Log, Logged
from app.protocols.fix import Quality
from app.station.features import Point
from app.station.geometry import LocalPlane

UNBROKEN_S = 2.5
STEP_M, SHARPEST = 0.2, 0.15  # beside the way: noise, and the kink of a turnout for each metre run
SURGE_M, HARDEST_MPS2 = 1.0, 1.5
CRAWL_MPS = 0.7
WITNESSED_M, BORNE_OUT_M = 30.0, 0.2
BRIEFEST_S = 3.0


class Sample(NamedTuple):
    point: Point
    logged: Logged


class Spell(NamedTuple):
    """RTK fixes that follow each other with no step and no gap."""

    log: Log
    samples: list[Sample]
    after_a_step: bool

    @property
    def lasts_s(self) -> float:
        return self.samples[-1].logged.at_s - self.samples[0].logged.at_s


def sound_spells(logs: Sequence[Log], plane: LocalPlane) -> tuple[list[Spell], int]:
    """In the order of each log, and how many fixes were false."""
    spells = [spell for log in logs for spell in _spells(log, plane)]
    lines = [
        shapely.LineString([s.point for s in (*spell.samples, spell.samples[-1])]).simplify(0.02)
        for spell in spells
    ]
    tree, false = shapely.STRtree(lines), {n for n, spell in enumerate(spells) if spell.lasts_s < BRIEFEST_S}

    def is_borne_out(number: int, samples: list[Sample]) -> bool:
        near = shapely.points([s.point for s in _within(samples, WITNESSED_M)])
        witnesses = defaultdict[int, set[int]](set)
        for sample, line in tree.query(near, predicate="dwithin", distance=BORNE_OUT_M).T:
            witnesses[sample].add(line)
        return sum(bool(each - {number}) for each in witnesses.values()) > 0.7 * len(near)

    for (first, before), (second, after) in pairwise(enumerate(spells)):
        if after.after_a_step:
            borne_out = is_borne_out(first, before.samples[::-1]), is_borne_out(second, after.samples)
            if not all(borne_out):
                false.add(
                    min((borne_out[0], before.lasts_s, first), (borne_out[1], after.lasts_s, second))[2]
                )
    return [s for n, s in enumerate(spells) if n not in false], sum(len(spells[n].samples) for n in false)


def _within(samples: list[Sample], distance_m: float) -> Iterator[Sample]:
    for sample in samples:
        if math.dist(sample.point, samples[0].point) > distance_m:
            return
        yield sample


def _spells(log: Log, plane: LocalPlane) -> Iterator[Spell]:
    spell, velocity = Spell(log, [], False), None
    for logged in (each for each in log.fixes if each.fix.quality is Quality.RTK_FIXED):
        point = plane.to_plane(logged.fix.lon, logged.fix.lat)
        elapsed_s = logged.at_s - spell.samples[-1].logged.at_s if spell.samples else math.inf
        if elapsed_s <= 0 or not math.isfinite(point[0] + point[1]):
            continue
        step = complex(*point) - complex(*spell.samples[-1].point) if spell.samples else 0j
        is_a_gap = elapsed_s > UNBROKEN_S
        if is_a_gap or (velocity is not None and _is_impossible(step, velocity * elapsed_s, elapsed_s)):
            yield from [spell] * bool(spell.samples)
            spell, velocity = Spell(log, [], after_a_step=not is_a_gap), None
        else:
            velocity = step / elapsed_s
        spell.samples.append(Sample(point, logged))
    yield from [spell] * bool(spell.samples)


def _is_impossible(step: complex, expected: complex, elapsed_s: float) -> bool:
    surge_m, aside_m = HARDEST_MPS2 * elapsed_s**2, STEP_M + SHARPEST * abs(expected)
    if abs(expected) < CRAWL_MPS * elapsed_s:  # too slow to have a direction
        return abs(step - expected) > aside_m + surge_m
    turned = (step - expected) * abs(expected) / expected
    return abs(turned.imag) > aside_m or abs(turned.real) > SURGE_M + surge_m + abs(expected) / 2
