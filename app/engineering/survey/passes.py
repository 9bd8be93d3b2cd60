"""Cuts the sound fixes into passes: moves in one direction, at even steps along the track's centre."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import dist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.engineering.survey.logs import Log
from app.engineering.survey.sound_fixes import Sample, Spell

STEP_M = 2.0
SIGHT = 3  # steps either way, over which a heading is taken
MOVED_M = 0.8
SHORTEST_M = 8.0


class Pass(NamedTuple):
    log: Log
    points: NDArray[np.complex128]  # east and north
    headings: NDArray[np.complex128]  # one metre long
    times_s: NDArray[np.float64]
    heights_m: NDArray[np.float64]  # NaN where the log has none
    leading: int  # 1 for the front end


def headings_of(points: NDArray[np.complex128]) -> NDArray[np.complex128]:
    index = np.arange(len(points))
    chords = points[np.minimum(index + SIGHT, len(points) - 1)] - points[np.maximum(index - SIGHT, 0)]
    headings: NDArray[np.complex128] = chords / np.maximum(np.abs(chords), 1e-9)
    return headings


def passes_in(spells: Sequence[Spell]) -> Iterator[Pass]:
    """Where no record says which end leads, a log is taken to begin with the front."""
    for _, same_log in groupby(spells, lambda spell: id(spell.log)):
        front: complex | None = None
        for spell in same_log:
            for move in _moves(spell.samples):
                points, times_s, heights_m = _at_even_steps(move)
                headings = headings_of(points)
                said = int(np.sign(sum(sample.logged.leading for sample in move)))
                leading = said or (1 if front is None or (headings[0] / front).real > 0 else -1)
                front = headings[-1] * leading
                centre = points - 1j * headings * leading * spell.log.antenna.left_m
                if len(points) * STEP_M >= SHORTEST_M:
                    yield Pass(spell.log, centre, headings, times_s, heights_m, leading)


def _moves(samples: Sequence[Sample]) -> Iterator[list[Sample]]:
    move = [samples[0]]
    for sample in samples:
        if dist(sample.point, move[-1].point) < MOVED_M:
            continue
        step = complex(*sample.point) - complex(*move[-1].point)
        if len(move) > 1 and (step / (complex(*move[-1].point) - complex(*move[-2].point))).real < 0:
            yield move
            move = [move[-1]]
        move.append(sample)
    yield from [move] * (len(move) > 1)


def _at_even_steps(
    move: Sequence[Sample],
) -> tuple[NDArray[np.complex128], NDArray[np.float64], NDArray[np.float64]]:
    points = np.array([complex(*sample.point) for sample in move])
    offsets_m = np.concatenate(([0.0], np.cumsum(np.abs(np.diff(points)))))
    even_m = np.linspace(0, offsets_m[-1], max(round(offsets_m[-1] / STEP_M), 1) + 1)
    times_s = [sample.logged.at_s for sample in move]
    heights_m = [np.nan if sample.logged.height_m is None else sample.logged.height_m for sample in move]
    return (
        np.interp(even_m, offsets_m, points),
        np.interp(even_m, offsets_m, times_s),
        np.interp(even_m, offsets_m, heights_m),
    )
