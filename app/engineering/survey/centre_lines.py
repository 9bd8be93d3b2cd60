"""Lays the passes over each other. Where one parts from the lines that are known, there is a turnout."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, groupby, takewhile
from statistics import median
from typing import NamedTuple

import numpy as np

from app.engineering.survey.passes import STEP_M, Pass, headings_of

SAME_ROAD_M = 2.4  # real runs lie up to 2.2 m apart, and two roads at least 4
PARALLEL = math.sin(math.radians(2))
PARTED_M = 1.2
CLOSING_M, CLOSING_STEPS = 0.03, 3
SNAP_M = 4.5
EASED_M = 60.0  # over which a new line loses its pass's offset from the old one
SMOOTHED_STEPS = 10
CELL_M = 5.0
LONGEST_GAP_M, OVERLAP_M, IN_LINE_M = 120.0, 20.0, 0.4
TO_A_TURNOUT_M, MEETING_M, SHARPEST = 30.0, 0.2, 0.2


@dataclass(eq=False)
class Peg:
    """A point of a centre line."""

    at: complex
    heading: complex = 1
    lines: int = 0  # that it is on
    is_a_tip: bool = False
    left_m: dict[int, float] = field(default_factory=dict)  # how far each pass lies beside it
    heights_m: list[float] = field(default_factory=list)

    @property
    def disagreement_m(self) -> float:
        return max(self.left_m.values(), default=0.0) - min(self.left_m.values(), default=0.0)


class _Match(NamedTuple):
    peg: Peg
    left_m: float  # of the pass, looking its own way


class CentreLines:
    def __init__(self, passes: Sequence[Pass]) -> None:
        self.lines: list[list[Peg]] = []
        self._cells: dict[tuple[int, int], list[Peg]] = defaultdict(list)
        for one in sorted(passes, key=lambda each: -len(each.points)):
            self._lay(one)
        for number, one in enumerate(passes):
            self._measure(number, one)
        self._centre()
        self._trim_overlaps()
        self._bridge_gaps()
        self._prolong_to_turnouts()

    def _near(self, point: complex) -> Iterator[Peg]:
        column, row = int(point.real // CELL_M), int(point.imag // CELL_M)
        return (
            peg for x in (-1, 0, 1) for y in (-1, 0, 1) for peg in self._cells.get((column + x, row + y), ())
        )

    def _match(self, point: complex, heading: complex) -> _Match | None:
        best = None
        for peg in self._near(point):
            seen = (point - peg.at) / heading
            if (
                abs(seen.real) <= 0.6 * STEP_M
                and abs(seen.imag) <= SAME_ROAD_M
                and abs((peg.heading / heading).imag) <= PARALLEL
            ):
                best = best if best and abs(best.left_m) < abs(seen.imag) else _Match(peg, seen.imag)
        return best

    def _lay(self, one: Pass) -> None:
        points, headings = one.points.tolist(), one.headings.tolist()
        matches = list(map(self._match, points, headings))
        for index in range(len(matches) - 1, 0, -1):  # a shallow crossover is never far from both its roads
            last_match, match = matches[index - 1], matches[index]
            if last_match and match and abs(match.left_m - last_match.left_m) > PARTED_M:
                matches[index] = None
        new: list[tuple[int, int]] = []
        for is_off, run in groupby(range(len(points)), lambda index: matches[index] is None):
            if is_off:
                indexes = list(run)
                first, last = indexes[0], indexes[-1]
                before, after = _where_it_parts(matches, first - 1, -1), _where_it_parts(matches, last + 1, 1)
                beside_m = max(
                    (abs(m.left_m) for n in (before, after) if 0 <= n < len(points) and (m := matches[n])),
                    default=0.0,
                )
                if any(self._apart_m(point) > PARTED_M + beside_m for point in points[first : last + 1]):
                    new.append((new.pop()[0] if new and before < new[-1][1] else before, after))
        for before, after in new:
            ends = [matches[n] if 0 <= n < len(points) else None for n in (before, after)]
            self._add(points[before + 1 : after], headings[before + 1 : after], *ends)

    def _apart_m(self, point: complex) -> float:
        """Beside the nearest line, or beyond its end."""
        seen = ((point - peg.at) / peg.heading for peg in self._near(point))
        return min(
            (math.hypot(max(abs(each.real) - STEP_M / 2, 0), each.imag) for each in seen), default=math.inf
        )

    def _add(
        self, points: list[complex], headings: list[complex], start: _Match | None, end: _Match | None
    ) -> None:
        eased_steps = min(EASED_M / STEP_M, len(points))
        for index, heading in enumerate(headings):
            for match, steps in ((start, index), (end, len(points) - 1 - index)):
                points[index] -= 1j * heading * match.left_m * max(1 - steps / eased_steps, 0) if match else 0
        first, last = (match and self._junction_near(match.peg) for match in (start, end))
        inner = [Peg(at) for at in points if all(abs(at - peg.at) > SNAP_M for peg in (first, last) if peg)]
        if len(line := [*filter(None, [first]), *inner, *filter(None, [last])]) < 3:
            return
        for peg, heading in zip(line, headings_of(np.array([peg.at for peg in line])).tolist(), strict=True):
            if not peg.lines:
                peg.heading = heading
                self._cells[int(peg.at.real // CELL_M), int(peg.at.imag // CELL_M)].append(peg)
            peg.lines += 1
            peg.is_a_tip = peg.lines == 1 and peg in (line[0], line[-1])
        self.lines.append(line)

    def _junction_near(self, peg: Peg) -> Peg:
        known = (each for each in self._near(peg.at) if each.is_a_tip or each.lines > 1)
        in_line = (
            each
            for each in known
            if abs(each.at - peg.at) <= SNAP_M and abs(((each.at - peg.at) / peg.heading).imag) < IN_LINE_M
        )
        return min(in_line, key=lambda each: abs(each.at - peg.at), default=peg)

    def _measure(self, number: int, one: Pass) -> None:
        for point, heading, height_m in zip(
            one.points.tolist(), one.headings.tolist(), one.heights_m.tolist(), strict=True
        ):
            if match := self._match(point, heading):
                match.peg.left_m[number] = ((point - match.peg.at) / match.peg.heading).imag
                match.peg.heights_m += [] if math.isnan(height_m) else [height_m]

    def _centre(self) -> None:
        """Each peg goes to the middle of its passes, by shifts that are smoothed where their number changes."""
        shifts: dict[Peg, complex] = {}
        for line in self.lines:
            own = [1j * peg.heading * median(peg.left_m.values()) if peg.left_m else None for peg in line]
            for index, peg in enumerate(line):
                near = [
                    each
                    for each in own[max(index - SMOOTHED_STEPS, 0) : index + SMOOTHED_STEPS + 1]
                    if each is not None
                ]
                shifts.setdefault(peg, sum(near) / max(len(near), 1))
        for peg, shift in shifts.items():
            peg.at += shift

    def _tips(self) -> list[tuple[list[Peg], Peg, complex]]:
        """Each with its line, and its heading outwards."""
        ends = (
            (line, line[end], line[end].heading * sense)
            for line in self.lines
            for end, sense in ((0, -1), (-1, 1))
        )
        return [(line, peg, out) for line, peg, out in ends if peg.is_a_tip]

    def _trim_overlaps(self) -> None:
        """A line that runs on for a few metres beside the one that continues it is no siding."""
        for line, tip, out in self._tips():
            inwards = line if tip is line[0] else line[::-1]
            stub = list(takewhile(lambda peg: peg.lines == 1, inwards))
            beside = (peg for peg in self._near(tip.at) if peg not in line and peg.lines)
            if len(stub) < min(OVERLAP_M / STEP_M, len(line) - 1) and any(
                abs(((peg.at - tip.at) / out).imag) < IN_LINE_M for peg in beside
            ):
                for peg in stub:
                    line.remove(peg)
                    peg.lines, peg.is_a_tip = 0, False

    def _bridge_gaps(self) -> None:
        """Two ends that face each other in a straight line were parted only by bad reception."""
        pairs = sorted(combinations(self._tips(), 2), key=lambda pair: abs(pair[0][1].at - pair[1][1].at))
        for (line, one, out), (_, other, back) in pairs:
            gaps = (other.at - one.at) / out, (one.at - other.at) / back
            in_line = all(
                -OVERLAP_M < gap.real <= LONGEST_GAP_M and abs(gap.imag) <= IN_LINE_M for gap in gaps
            )
            if in_line and (out / back).real < 0 and one.is_a_tip and other.is_a_tip and one in line:
                end = 0 if one is line[0] else -1
                while (
                    len(line) > 2
                    and line[end].lines == 1
                    and ((other.at - line[end].at) / out).real < STEP_M / 2
                ):
                    line.pop(end).is_a_tip = False
                self._bridge(line[end], other)

    def _prolong_to_turnouts(self) -> None:
        """So was an end that is about to run into another line."""
        for line, tip, out in self._tips():
            ahead = (tip.at + out * STEP_M * step for step in range(round(TO_A_TURNOUT_M / STEP_M)))
            met = (
                peg
                for point in ahead
                for peg in self._near(point)
                if abs((seen := (peg.at - tip.at) / out).imag) < MEETING_M < seen.real
                and abs((peg.heading / out).imag) < SHARPEST
                and peg not in line
                and any(peg in each for each in self.lines)
            )
            if tip.is_a_tip and (peg := next(met, None)):
                self._bridge(tip, peg)

    def _bridge(self, one: Peg, other: Peg) -> None:
        gap = other.at - one.at
        steps = math.ceil(abs(gap) / STEP_M)
        self.lines.append(
            [one, *(Peg(one.at + gap * n / steps, gap / abs(gap), 1) for n in range(1, steps)), other]
        )
        for peg in (one, other):
            peg.is_a_tip, peg.lines = False, peg.lines + 1


def _where_it_parts(matches: Sequence[_Match | None], index: int, way: int) -> int:
    """From the edge of a stretch that is off the known lines, on for as long as the pass is still closing in on one."""
    start = index
    while 0 <= (further := index + way * CLOSING_STEPS) < len(matches) and 0 <= index < len(matches):
        edge, here, there = matches[start], matches[index], matches[further]
        if not (edge and here and there and matches[index + way]):
            break
        is_closing = (here.left_m - there.left_m) * math.copysign(1, edge.left_m - there.left_m) > CLOSING_M
        if not is_closing:
            break
        index += way
    return index
