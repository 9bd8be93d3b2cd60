"""Matches fixes to the track graph as they arrive.

Each fix that fits a candidate narrows its interval; a fix that fits none is rejected, whatever it claims to be.
If that lasts, either may be wrong, so both are kept as hypotheses until something else decides.
"""

import math

from app.positioning.bias import CREDIBLE_M, Bias
from app.positioning.candidate import Candidate, Residual
from app.positioning.estimate import Interval, State
from app.positioning.hypothesis import SWAY_M, Hypothesis, faces
from app.positioning.initial_hypotheses import (
    ESTABLISHED_S,
    HALF_SPACING_M,
    LEAST_REACH_M,
    MAX_HYPOTHESES,
    Starts,
)
from app.positioning.jump_guard import JumpGuard
from app.positioning.motion import Motion
from app.positioning.observation import Observation
from app.positioning.refutation import RIVALS_AFTER_S, patience_s, survivors
from app.positioning.rules import PositioningRules
from app.positioning.sighting import Sighting
from app.positioning.yard_evidence import REPORT_DELAY_S, YardEvidence
from app.station.features import Point
from app.station.position import Position
from app.station.station import Station
from app.station.yard_state import YardState

MATCHES_TO_CONFIRM = 2
MAX_STEP_S = 1.0
OUTAGE_S = 3.0
NEXT_ROAD_M = 7.5
BAD_SHUNT_S = 1.5


class Locator:
    def __init__(self, station: Station, rules: PositioningRules) -> None:
        self._station = station
        self._rules = rules
        self._map_error_m = 2 * station.header.accuracy_m
        self._guard = JumpGuard(rules, self._map_error_m)
        self._evidence = YardEvidence(station)
        self._starts = Starts(station, self._evidence, rules.max_error_m)
        self._hypotheses: list[Hypothesis] = []  # oldest first
        self._observed_s = self.matched_s = -math.inf
        self.contradicted_s = 0.0  # for how long the fixes have fitted no candidate
        # Real false fixes nearly always follow an outage, so the first to return do not settle the track.
        self._starts_warily = False
        self._undecided_s = self._support_needed_s = 0.0
        self._section, self._in_section_s = "", 0.0
        self.parked: Position | None = None  # where it stood when the power went off

    @property
    def best(self) -> Position | None:
        return self._hypotheses[0].best.position if self._hypotheses else None

    @property
    def is_biased(self) -> bool:
        if len(self._hypotheses) == 1:  # as it nearly always is
            return bool(self._hypotheses[0].bias.along_m)
        return any(hypothesis.bias.along_m for hypothesis in self._hypotheses)

    @property
    def misfit_m(self) -> float:
        """How far the latest fix lay from the likeliest place."""
        return math.hypot(*self._hypotheses[0].best.last) if self._hypotheses else math.inf

    @property
    def section_shows_clear(self) -> bool:
        """Under the likeliest place, for longer than a late report or a moment's bad shunt can explain."""
        unseen_s = self._hypotheses[0].best.unseen_s if self._hypotheses and self._starts.yard else 0.0
        return unseen_s > (BAD_SHUNT_S if self._in_section_s > REPORT_DELAY_S else REPORT_DELAY_S)

    def intervals(self) -> tuple[Interval, ...]:
        if len(self._hypotheses) == 1:
            return tuple(self._hypotheses[0].intervals())
        return tuple([interval for hypothesis in self._hypotheses for interval in hypothesis.intervals()])

    def state(self, intervals: tuple[Interval, ...]) -> State:
        if not intervals:
            return State.UNKNOWN
        first = self._hypotheses[0]
        if first.best.error_m + first.bias.along_m + self._map_error_m > self._rules.max_error_m:
            return State.UNKNOWN
        if len(self._hypotheses) > 1 or not self._is_sure_of(first):
            return State.AMBIGUOUS
        best, error_m = intervals[0]
        for position, _ in intervals[1:]:
            if position.track != best.track or abs(position.offset_m - best.offset_m) > error_m:
                return State.AMBIGUOUS
        return State.LOCATED

    def is_split(self, intervals: tuple[Interval, ...]) -> bool:
        """Whether the places in question lie on different roads, and not just on either side of a turnout's toe."""
        if len(self._hypotheses) > 1 or (self._hypotheses and self._hypotheses[0].is_a_guess):
            return True
        if len(intervals) < 2:
            return False
        station, best = self._station, intervals[0].position
        (x, y), (east, north) = station.point_of(best), station.heading_of(best)
        others = [station.point_of(position) for position, _ in intervals if position.track != best.track]
        return any(abs((y1 - y) * east - (x1 - x) * north) > HALF_SPACING_M for x1, y1 in others)

    def travel(self, now_s: float, elapsed_s: float, motion: Motion, yard: YardState | None) -> None:
        self._starts.yard = yard
        self._guard.travel(motion)
        self._evidence.travel(now_s, motion)
        for hypothesis in self._hypotheses:
            hypothesis.travel(elapsed_s, motion, yard)
        self._keep(self._hypotheses)
        if self.parked and any(hypothesis.support_s >= ESTABLISHED_S for hypothesis in self._hypotheses):
            self.parked = None
        if best := self.best:
            section = self._station.section_of.get(best.track, "")
            self._in_section_s = self._in_section_s + elapsed_s if section == self._section else 0.0
            self._section = section

    def observe(self, now_s: float, observation: Observation, motion: Motion, by_wheels: bool) -> None:
        self._starts_warily |= observation.error_m is None
        if observation.error_m is None or observation.at_s <= self._observed_s:  # a repeat tells nothing new
            return
        fix = self._sighting(now_s, observation, observation.error_m, motion)
        if observation.at_s - self._observed_s > OUTAGE_S and self.is_split(self.intervals()):
            self._undecided_s = self._rules.longest_jump_s
        self._observed_s = observation.at_s
        candidates: list[Candidate] = []
        residuals: list[Residual] = []
        for hypothesis in self._hypotheses:
            if hypothesis.bias.offset and hypothesis.sheds_its_bias(fix):
                self._guard.forget()
            candidates += hypothesis.candidates
            residuals += hypothesis.residuals(fix)
        admitted = not by_wheels or self._passes_guard(observation, motion, candidates, residuals)
        for candidate, residual in zip(candidates, residuals, strict=True):
            candidate.last = residual
        was_trusted = by_wheels and self._undecided_s <= 0
        if was_trusted and self.contradicted_s and self._guard.step_has_lasted(observation.at_s):
            self._keep_unfitted_branches(fix)
        self._match(
            now_s, fix, motion, admitted, by_wheels and not self._guard.on_probation(observation.at_s)
        )
        if self.contradicted_s and self._has_nothing_to_lose(by_wheels):
            self._start_again(now_s, fix, self._rules.max_error_m if by_wheels else LEAST_REACH_M)
        elif by_wheels:
            self._admit_rivals(fix)
        elif self.contradicted_s > RIVALS_AFTER_S and (found := self._starts.on_the_track(fix)):
            first = self._hypotheses[0]
            self._hypotheses, first.bias = [first], Bias()
            first.keep(first.candidates + found[0].candidates)

    def doubt_the_wheels(self) -> None:
        """They have been found wrong, so a step against them is no case against the fixes."""
        self._guard.excuse_the_step()

    def face(self, heading: Point) -> None:
        """The driver's word on which way the front end faces."""
        for hypothesis in self._hypotheses:
            hypothesis.face(heading)

    def faces(self, position: Position, heading: Point) -> bool:
        return faces(self._station, position, heading)

    def place(self, now_s: float, position: Position) -> bool:
        """The driver's word on where the antenna is. It decides between places, but does not overrule a sure one."""
        placed = Candidate(position, self._rules.placing_error_m, matches=MATCHES_TO_CONFIRM)
        located = self.state(self.intervals()) is State.LOCATED
        chosen = next((h for h in self._hypotheses if self._narrows_to(h, placed)), None)
        rivals = []
        if chosen:
            chosen.proved_on = position.track
        else:
            if located and self._hypotheses[0].best.error_m < placed.error_m:
                if self._is_surely_elsewhere(now_s, placed):
                    return False
                rivals = self._hypotheses
            chosen = Hypothesis(self._station, self._evidence, [placed])
        chosen.placed, self._hypotheses, self._support_needed_s = True, [chosen, *rivals], 0.0
        self.face(self._station.heading_of(position))
        return True

    def _is_sure_of(self, hypothesis: Hypothesis) -> bool:
        if hypothesis.best.matches < MATCHES_TO_CONFIRM or hypothesis.support_s < self._support_needed_s:
            return False
        if hypothesis.is_unseen:  # then it is the track circuit that is outvoted
            return bool(hypothesis.proved_on) and not (hypothesis.misfit_s or hypothesis.bias.offset)
        return not hypothesis.is_a_guess

    def _narrows_to(self, hypothesis: Hypothesis, placed: Candidate) -> bool:
        agreeing = [
            c
            for c in hypothesis.candidates
            if c.position.track == placed.position.track
            and abs(c.position.offset_m - placed.position.offset_m)
            <= c.error_m + hypothesis.bias.along_m + placed.error_m
            and c.error_m <= placed.error_m
        ]
        if agreeing:
            hypothesis.keep(agreeing)
        return bool(agreeing)

    def _is_surely_elsewhere(self, now_s: float, placed: Candidate) -> bool:
        """Fresh fixes can have put the locomotive on the next road only if it has not been seen to come there."""
        if now_s - self.matched_s > self._rules.satellite_timeout_s:
            return False
        first, point = self._hypotheses[0], self._station.point_of(placed.position)
        near = math.dist(self._station.point_of(first.best.position), point) <= CREDIBLE_M + placed.error_m
        return bool(first.proved_on) or not near or self._starts.shows_clear(placed.position)

    def _sighting(self, now_s: float, observation: Observation, error_m: float, motion: Motion) -> Sighting:
        return Sighting(
            point=observation.point,
            beside_m=error_m + self._map_error_m + SWAY_M,
            error_m=error_m,
            along_error_m=error_m
            + abs(motion.speed_mps) * (self._rules.latency_error_s + observation.late_s),
            since_m=motion.travelled_in(now_s - observation.at_s),
            step_s=min(observation.at_s - self._observed_s, MAX_STEP_S),
        )

    def _passes_guard(
        self, observation: Observation, motion: Motion, candidates: list[Candidate], residuals: list[Residual]
    ) -> bool:
        begins = self._guard.begins_a_run(observation)
        admitted = self._guard.admits(observation, motion, candidates, residuals)
        for candidate in candidates:
            if begins and candidate.matches:
                candidate.reckoned_m, candidate.pulled_m = candidate.declared_m, 0.0
            elif admitted and not self._guard.on_probation(observation.at_s):
                candidate.reckoned_m = candidate.pulled_m = 0.0
        return admitted

    def _match(self, now_s: float, fix: Sighting, motion: Motion, admitted: bool, settled: bool) -> None:
        self.contradicted_s += fix.step_s
        for hypothesis in self._hypotheses:
            if admitted and hypothesis.match(fix, motion.speed_mps, settled, decisive=self._undecided_s <= 0):
                self.matched_s, self.contradicted_s = now_s, 0.0
                self._starts_warily |= hypothesis.support_s >= self._rules.longest_jump_s
            else:
                hypothesis.misfit_s += fix.step_s
        if not self.contradicted_s:
            self._undecided_s -= fix.step_s
        self._keep(self._hypotheses)

    def _keep_unfitted_branches(self, fix: Sighting) -> None:
        """Shifted fixes may have come to fit the other branch of a turnout by chance, so they do not decide."""
        hypotheses = self._hypotheses
        for hypothesis in [each for each in hypotheses if each.misfit_s and each.fits(fix)]:
            leader = hypothesis.best
            while len(hypotheses) < MAX_HYPOTHESES and (
                branch := hypothesis.part_with_a_branch(unfitted_by=fix)
            ):
                hypotheses.insert(hypotheses.index(hypothesis) + (branch.best is not leader), branch)
                branch.allow_for(fix)

    def _has_nothing_to_lose(self, by_wheels: bool) -> bool:
        if by_wheels:
            return not any(h.placed or h.support_s >= ESTABLISHED_S for h in self._hypotheses)
        return self.state(self.intervals()) is State.UNKNOWN or not self._hypotheses[0].best.matches

    def _start_again(self, now_s: float, fix: Sighting, furthest_m: float) -> None:
        if found := self._starts.on_the_track(fix) or self._starts.beside_the_track(fix, furthest_m):
            if self.parked:  # wheels cannot change tracks while the power is off, either
                found = self._starts.on_the_road_of(self.parked, fix) + found
            self._hypotheses, self.matched_s, self._undecided_s = found, now_s, 0.0
            self._support_needed_s = self._rules.longest_jump_s * self._starts_warily
            self._guard.forget()

    def _admit_rivals(self, fix: Sighting) -> None:
        """Wheels cannot change tracks, so a place that the fixes have left is never given up for that alone."""
        hypotheses, longest_s = self._hypotheses, self._rules.longest_jump_s
        first, rivals = hypotheses[0], []
        left = [h for h in hypotheses if h.misfit_s > patience_s(h, longest_s) and not h.fits(fix)]
        if left and self.contradicted_s:
            rivals = self._starts.on_the_track(fix)
        elif (
            not first.proved_on and first.is_unseen and all(hypothesis.is_unseen for hypothesis in hypotheses)
        ):
            # Fixes that lie beside every track are known to be out, so the occupied road may be far off.
            furthest_m = self._rules.max_error_m if first.bias.offset else CREDIBLE_M
            rivals = self._starts.beside_the_track(fix, furthest_m, NEXT_ROAD_M)
        elif first.support_s < longest_s and all(map(self._starts.is_off_the_set_road, hypotheses)):
            beside = self._starts.beside_the_track(fix, HALF_SPACING_M)
            rivals = [rival for rival in beside if not self._starts.is_off_the_set_road(rival)]
        if not (left or rivals):
            return
        heading = self._station.heading_of(first.best.position)
        oriented = all(self.faces(position, heading) for position, _ in first.intervals())
        for hypothesis in left.copy():
            while len(hypotheses) < MAX_HYPOTHESES and (branch := hypothesis.part_with_a_branch()):
                hypotheses.insert(hypotheses.index(hypothesis) + 1, branch)
                left.append(branch)
        for rival in rivals:
            if self._may_be_at(rival.best.position) and len(hypotheses) < MAX_HYPOTHESES:
                hypotheses.append(rival)
                if oriented:
                    rival.face(heading)
        for hypothesis in left:
            hypothesis.allow_for(fix)
            self._guard.forget()
        self._keep(hypotheses)

    def _may_be_at(self, position: Position) -> bool:
        """Not where the track is clear, nor on another road once this one has been proved."""
        first = self._hypotheses[0]
        if self._starts.shows_clear(position):
            return False
        if first.proved_on != first.best.position.track or first.is_unseen:
            return True
        station, own = self._station, first.best.position
        apart_m = math.dist(station.point_of(own), station.point_of(position))
        return any(p.track == position.track for s in (1, -1) for p in station.advance(own, s * apart_m, {}))

    def _keep(self, hypotheses: list[Hypothesis]) -> None:
        if len(hypotheses) == 1 and hypotheses[0].candidates:  # as it nearly always is
            self._hypotheses = hypotheses
            return
        alive = [hypothesis for hypothesis in hypotheses if hypothesis.candidates]
        self._hypotheses = survivors(alive, self._rules.longest_jump_s) if len(alive) > 1 else alive
