"""One account of where the locomotive is: the candidates that descend from one start, and what the fixes are out by.

Candidates ride the rails, so none can make a move that a wheel cannot. Within a hypothesis the fixes choose
between them. Between hypotheses they cannot, since each has its own idea of the receiver's bias.
"""

from __future__ import annotations

from copy import copy
from operator import attrgetter

from app.positioning.bias import Bias
from app.positioning.candidate import Candidate, Residual
from app.positioning.estimate import Interval
from app.positioning.motion import Motion
from app.positioning.sighting import Sighting
from app.positioning.yard_evidence import REPORT_DELAY_S, WORTH_CLIPPING_M, YardEvidence
from app.station.features import Point
from app.station.position import Position
from app.station.station import Lies, Station
from app.station.yard_state import YardState

# Doubt is a negative log likelihood. Up to CONTENDER a candidate is supervised; up to DROPPED it is kept.
CONTENDER, DROPPED = 6.0, 24.0
MISS_DOUBT_PER_S = 8.0
LATERAL_MEMORY_S = 5.0  # an offset beside the track is the same error for this long, and counts once
SWAY_M = 0.25  # of an antenna on the roof
MAX_CANDIDATES = 24
ABANDONED_ERROR_M = 150.0
PROVING_M = 30.0  # after a turnout, by which a wrong branch has drawn away from the fixes

_DOUBT = attrgetter("doubt")


def faces(station: Station, position: Position, heading: Point) -> bool:
    east, north = station.heading_of(position)
    return east * heading[0] + north * heading[1] > 0


class Hypothesis:
    def __init__(
        self, station: Station, evidence: YardEvidence, candidates: list[Candidate], bias: Bias | None = None
    ) -> None:
        self._station, self._evidence = station, evidence
        self._map_error_m = 2 * station.header.accuracy_m
        self._lies: Lies = {}
        self.candidates: list[Candidate] = []  # likeliest first
        self.keep(candidates)
        self.bias = bias or Bias()
        self.support_s = self.misfit_s = 0.0  # for how long in all the fixes have fitted, and lately have not
        self.misfit_run_m = 0.0  # how far it has moved since they last did
        self.placed = False
        self.proved_on: str | None = None  # the last track on which more than the fixes have shown it to be
        self._first_track = self._track = candidates[0].position.track
        self._fitted_m = 0.0

    @property
    def best(self) -> Candidate:
        return self.candidates[0]

    @property
    def is_unseen(self) -> bool:
        """Occupancy is against it."""
        return self.candidates[0].unseen_s > REPORT_DELAY_S

    @property
    def is_a_guess(self) -> bool:
        return self.bias.is_guessed and not self.proved_on

    def intervals(self) -> list[Interval]:
        more_m = self._map_error_m + self.bias.along_m
        return [Interval(c.position, c.declared_m + more_m) for c in self.candidates if c.doubt < CONTENDER]

    def travel(self, elapsed_s: float, motion: Motion, yard: YardState | None) -> None:
        self._lies = yard.lies if yard else {}
        self.bias.travel(motion)
        self.misfit_run_m += abs(motion.distance_m)
        moved = []
        for candidate in self.candidates:
            candidate.error_m += motion.distance_error_m
            if candidate.reckoned_m:
                candidate.reckoned_m += motion.distance_error_m
            for branch in candidate.shifted(self._station, motion.distance_m, self._lies):
                if yard:
                    moved += self._held_to(yard, branch, elapsed_s)
                else:
                    branch.unseen_s = 0.0 if motion.distance_m else min(branch.unseen_s, REPORT_DELAY_S)
                    moved.append(branch)
        self.keep(moved)

    def residuals(self, fix: Sighting) -> list[Residual]:
        point = self.bias.taken_from(fix.point)
        return [c.residual(self._station, point, fix.since_m, self._lies) for c in self.candidates]

    def fits(self, fix: Sighting) -> bool:
        """Whether the fix, whose residual each candidate now holds, fits any of them."""
        return any(self._fits(c.last, c.declared_m, fix) for c in self.candidates)

    def match(self, fix: Sighting, speed_mps: float, settled: bool, decisive: bool) -> bool:
        """Narrows the candidates that the fix fits, and doubts the others.

        A `settled` fix is past probation. One that is not `decisive` leaves every contender in question.
        """
        fits = [self._fits(c.last, c.declared_m, fix) for c in self.candidates]
        if not any(fits):
            return False
        decisive = (
            decisive and self.bias.is_credible
        )  # fixes that are so far out drift, and may fit either road
        updated, leader = [], self.candidates[0]
        ahead_m = leader.last.ahead_m
        for candidate, fit in zip(self.candidates, fits, strict=True):
            spared = not decisive and candidate.doubt < CONTENDER
            if fit:
                self._weigh(candidate, fix)
            else:
                candidate.doubt += MISS_DOUBT_PER_S * fix.step_s
            if spared:
                candidate.doubt = min(candidate.doubt, CONTENDER - 1)
            updated += self._corrected(candidate, fix.along_error_m) if fit else [candidate]
        if settled:
            self.bias.note_pull(ahead_m - leader.last.ahead_m, fix)
        self.keep(updated)
        if self.candidates:
            self._count_support(fix, abs(speed_mps) * fix.step_s)
        return True

    def part_with_a_branch(self, unfitted_by: Sighting | None = None) -> Hypothesis | None:
        """A contender on another track becomes a hypothesis of its own, since it would need another bias."""
        tracks = (c.position.track for c in self.candidates if c.doubt < CONTENDER)
        staying = {self.best.position.track}
        if unfitted_by:
            staying = {
                c.position.track for c in self.candidates if self._fits(c.last, c.declared_m, unfitted_by)
            }
        track = next((track for track in tracks if track not in staying), None)
        if track is None:
            return None
        branch = copy(self)
        branch.bias = copy(self.bias)
        branch.keep([c for c in self.candidates if c.position.track == track])
        self.keep([c for c in self.candidates if c.position.track != track])
        return branch

    def allow_for(self, fix: Sighting) -> None:
        """Takes the whole of a lasting misfit for the receiver's bias, and stays with the wheels."""
        (east, north), (ahead_m, left_m) = self._station.heading_of(self.best.position), self.best.last
        step = ahead_m * east - left_m * north, ahead_m * north + left_m * east
        self.bias.add(step, unmeasured_m=self.best.declared_m)
        for candidate, residual in zip(self.candidates, self.residuals(fix), strict=True):
            candidate.last, candidate.beside_m = residual, residual.left_m
        self.misfit_s = 0.0

    def sheds_its_bias(self, fix: Sighting) -> bool:
        """Forgets the bias if the fix fits without it and not with it."""
        best, biased = self.best, self.residuals(fix)[0]
        if self._fits(biased, best.declared_m, fix):
            return False
        plain = best.residual(self._station, fix.point, fix.since_m, self._lies)
        # Only a step back onto the track shows that an offset along it has ended too.
        unknown_m = self.bias.along_m if abs(biased.left_m) > fix.beside_m else 0.0
        if not self._fits(plain, best.declared_m + unknown_m, fix):
            return False
        for candidate in self.candidates:
            candidate.error_m = max(candidate.error_m, abs(plain.ahead_m) + fix.along_error_m)
        self.bias = Bias()
        return True

    def face(self, heading: Point) -> None:
        """The other way is kept, in case this one is wrong."""
        agreeing = [c if faces(self._station, c.position, heading) else c.turned() for c in self.candidates]
        self.keep(agreeing + [candidate.turned(handicap=2 * CONTENDER) for candidate in agreeing])

    def keep(self, candidates: list[Candidate]) -> None:
        if len(candidates) == 1 and candidates[0].error_m < ABANDONED_ERROR_M:  # as it nearly always is
            self.candidates, candidates[0].doubt = candidates, 0.0
            return
        candidates = sorted([c for c in candidates if c.error_m < ABANDONED_ERROR_M], key=_DOUBT)
        least = candidates[0].doubt if candidates else 0.0
        kept: list[Candidate] = []
        for candidate in candidates:
            candidate.doubt -= least
            for twin in kept:
                if twin.is_twin_of(candidate):
                    if candidate.doubt < CONTENDER:
                        apart_m = abs(twin.position.offset_m - candidate.position.offset_m)
                        twin.error_m = max(twin.error_m, apart_m + candidate.error_m)
                    break
            else:
                if candidate.doubt < DROPPED:
                    kept.append(candidate)
        self.candidates = kept[:MAX_CANDIDATES]

    def _count_support(self, fix: Sighting, run_m: float) -> None:
        """A biased receiver may fit the next road, but not through the turnouts that lead to it."""
        best, self.misfit_s, self.misfit_run_m = self.best, 0.0, 0.0
        if self.bias.offset:
            east, north = self._station.heading_of(best.position)
            self.bias.follow((-best.last.left_m * north, best.last.left_m * east), run_m, fix)
        self.support_s += fix.step_s * self.bias.is_credible
        same_track, self._track = best.position.track == self._track, best.position.track
        self._fitted_m = self._fitted_m + run_m if same_track and not self.is_unseen else 0.0
        if self._fitted_m > PROVING_M and (self.proved_on or self._track != self._first_track):
            self.proved_on = self._track

    def _fits(self, residual: Residual, error_m: float, fix: Sighting) -> bool:
        return (
            abs(residual.left_m) <= fix.beside_m
            and abs(residual.ahead_m) <= error_m + fix.along_error_m + self._map_error_m
        )

    def _held_to(self, yard: YardState, candidate: Candidate, elapsed_s: float) -> list[Candidate]:
        """Occupancy counts against a candidate in a clear section, and trims an interval that reaches into one."""
        evidence = self._evidence
        ruled_out = evidence.rules_out(candidate, yard, self.bias.along_m)
        candidate.unseen_s = candidate.unseen_s + elapsed_s if ruled_out else 0.0
        rivalled = len(self.candidates) > 1
        if candidate.unseen_s > REPORT_DELAY_S or (
            rivalled and evidence.is_across_blades(candidate.position, yard)
        ):
            candidate.doubt += MISS_DOUBT_PER_S * elapsed_s
        if candidate.error_m < WORTH_CLIPPING_M:
            return [candidate]
        ahead_m, behind_m = evidence.room_m(candidate, 1, yard), evidence.room_m(candidate, -1, yard)
        if ahead_m == behind_m or self.bias.offset:
            return [candidate]
        candidate.error_m = (ahead_m + behind_m) / 2
        return self._pulled(candidate, (ahead_m - behind_m) / 2)

    def _weigh(self, candidate: Candidate, fix: Sighting) -> None:
        """Fixes may lie steadily beside the right track, but only a wrong one draws away from them."""
        ahead_m, left_m = candidate.last
        offset = left_m / (fix.beside_m / 2)
        drift = (left_m - candidate.beside_m) / (fix.error_m + self._map_error_m / 16 + SWAY_M / 2)
        lag = ahead_m / ((candidate.error_m + fix.along_error_m) / 3)
        doubt_per_s = offset**2 / 2 / LATERAL_MEMORY_S + min((drift**2 + lag**2) / 2, MISS_DOUBT_PER_S)
        candidate.doubt += doubt_per_s * fix.step_s
        candidate.beside_m += (left_m - candidate.beside_m) * fix.step_s / (fix.step_s + LATERAL_MEMORY_S)
        candidate.matches += 1

    def _corrected(self, candidate: Candidate, error_m: float) -> list[Candidate]:
        """A blend of two bounded errors is bounded by the same blend, however they are correlated."""
        ahead_m = candidate.last.ahead_m
        # A fix that lies beyond both bounds shows the candidate's to have been too small.
        own_m = max(candidate.error_m, abs(ahead_m) - error_m)
        if error_m > 2 * own_m:  # the wheels know better
            return [candidate]
        gain = own_m**2 / (own_m**2 + error_m**2)
        candidate.error_m = own_m + gain * (error_m - own_m)
        return self._pulled(candidate, gain * ahead_m)

    def _pulled(self, candidate: Candidate, distance_m: float) -> list[Candidate]:
        candidate.pulled_m += distance_m
        candidate.last = Residual(candidate.last.ahead_m - distance_m, candidate.last.left_m)
        return candidate.shifted(self._station, distance_m, self._lies)
