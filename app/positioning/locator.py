"""Matches fixes to the track graph as they arrive.

Candidates ride the rails, so none can make a move that a wheel cannot. Each fix that fits one narrows its
interval; a fix that fits none is rejected, whatever it claims to be.
"""

import math

from app.positioning.candidate import Candidate, Residual
from app.positioning.estimate import Interval, State
from app.positioning.jump_guard import JumpGuard
from app.positioning.motion import Motion
from app.positioning.observation import Observation
from app.positioning.rules import PositioningRules
from app.positioning.yard_evidence import REPORT_DELAY_S, YardEvidence
from app.station.features import Point
from app.station.position import Direction, Position
from app.station.station import Lies, Station
from app.station.yard_state import YardState

# Doubt is a negative log likelihood. Up to CONTENDER a candidate is supervised; up to DROPPED it is kept.
CONTENDER, DROPPED = 6.0, 24.0
MISS_DOUBT_PER_S = 8.0
LATERAL_MEMORY_S = 5.0  # an offset beside the track is the same error for this long, and counts once
SWAY_M = 0.25  # of an antenna on the roof
MATCHES_TO_CONFIRM = 2
RIVALS_AFTER_S = 3.0
MAX_CANDIDATES = 24
ABANDONED_ERROR_M = 150.0
MAX_STEP_S = 1.0


class Locator:
    def __init__(self, station: Station, rules: PositioningRules) -> None:
        self._station = station
        self._rules = rules
        self._map_error_m = 2 * station.header.accuracy_m
        self._guard = JumpGuard(rules, self._map_error_m)
        self._evidence = YardEvidence(station)
        self._candidates: list[Candidate] = []  # likeliest first
        self._observed_s = self.matched_s = -math.inf
        self.contradicted_s = 0.0  # for how long the fixes have fitted no candidate
        self._yard: YardState | None = None

    @property
    def best(self) -> Position | None:
        return self._candidates[0].position if self._candidates else None

    def intervals(self) -> tuple[Interval, ...]:
        contenders = [candidate for candidate in self._candidates if candidate.doubt < CONTENDER]
        return tuple([Interval(c.position, c.declared_m + self._map_error_m) for c in contenders])

    def state(self, intervals: tuple[Interval, ...]) -> State:
        if not intervals or self._candidates[0].error_m + self._map_error_m > self._rules.max_error_m:
            return State.UNKNOWN
        best, error_m = intervals[0]
        if self._candidates[0].matches < MATCHES_TO_CONFIRM or self._candidates[0].unseen_s > REPORT_DELAY_S:
            return State.AMBIGUOUS
        for position, _ in intervals[1:]:
            if position.track != best.track or abs(position.offset_m - best.offset_m) > error_m:
                return State.AMBIGUOUS
        return State.LOCATED

    def travel(self, now_s: float, elapsed_s: float, motion: Motion, yard: YardState | None) -> None:
        self._yard = yard
        self._guard.travel(motion)
        self._evidence.travel(now_s, motion)
        moved = []
        for candidate in self._candidates:
            candidate.error_m += motion.distance_error_m
            if candidate.reckoned_m:
                candidate.reckoned_m += motion.distance_error_m
            for branch in candidate.shifted(self._station, motion.distance_m, self._lies):
                if yard:
                    moved += self._held_to(yard, branch, elapsed_s)
                else:
                    branch.unseen_s = 0.0
                    moved.append(branch)
        self._keep(moved)

    def observe(self, now_s: float, observation: Observation, motion: Motion, by_wheels: bool) -> None:
        if observation.error_m is None or observation.at_s <= self._observed_s:  # a repeat tells nothing new
            return
        step_s, self._observed_s = min(observation.at_s - self._observed_s, MAX_STEP_S), observation.at_s
        since_m = motion.travelled_in(now_s - observation.at_s)
        residuals = [
            c.residual(self._station, observation.point, since_m, self._lies) for c in self._candidates
        ]
        admitted = not by_wheels or self._passes_guard(observation, motion, residuals)
        for candidate, residual in zip(self._candidates, residuals, strict=True):
            candidate.last = residual
        along_error_m = observation.error_m + abs(motion.speed_mps) * self._rules.latency_error_s
        if admitted and self._match(observation.error_m, along_error_m, step_s):
            self.matched_s, self.contradicted_s = now_s, 0.0
            return
        self.contradicted_s += step_s
        if self.state(self.intervals()) is State.UNKNOWN or not self._candidates[0].matches:
            if seen := self._seen_at(observation.point, along_error_m, since_m):
                self._keep(seen)
                self.matched_s = now_s
        elif self.contradicted_s > (self._rules.longest_jump_s if by_wheels else RIVALS_AFTER_S):
            self._keep(self._candidates + self._seen_at(observation.point, along_error_m, since_m))

    def face(self, heading: Point) -> None:
        """The driver's word on which way the front end faces. The other way is kept, in case it is wrong."""
        agreeing = [c if self.faces(c.position, heading) else c.turned() for c in self._candidates]
        self._keep(agreeing + [candidate.turned(handicap=2 * CONTENDER) for candidate in agreeing])

    def faces(self, position: Position, heading: Point) -> bool:
        east, north = self._station.heading_of(position)
        return east * heading[0] + north * heading[1] > 0

    def place(self, now_s: float, position: Position) -> bool:
        """The driver's word on where the antenna is. Refused if fresh fixes are sure of somewhere else."""
        placed = Candidate(position, self._rules.placing_error_m, matches=MATCHES_TO_CONFIRM)
        agreeing = [
            candidate
            for candidate in self._candidates
            if candidate.position.track == position.track
            and abs(candidate.position.offset_m - position.offset_m) <= candidate.error_m + placed.error_m
            and candidate.error_m < placed.error_m
        ]
        fresh = now_s - self.matched_s <= self._rules.satellite_timeout_s
        sure = fresh and self.state(self.intervals()) is State.LOCATED
        if sure and not agreeing and self._candidates[0].error_m < placed.error_m:
            return False
        self._keep(agreeing or [placed])
        self.face(self._station.heading_of(position))
        return True

    @property
    def _lies(self) -> Lies:
        return self._yard.lies if self._yard else {}

    def _held_to(self, yard: YardState, candidate: Candidate, elapsed_s: float) -> list[Candidate]:
        """Occupancy counts against a candidate in a clear section, and trims an interval that reaches into one."""
        candidate.unseen_s = (
            candidate.unseen_s + elapsed_s if self._evidence.rules_out(candidate, yard) else 0.0
        )
        rivalled = len(self._candidates) > 1
        if candidate.unseen_s > REPORT_DELAY_S or (
            rivalled and self._evidence.is_across_blades(candidate.position, yard)
        ):
            candidate.doubt += MISS_DOUBT_PER_S * elapsed_s
        ahead_m, behind_m = (
            self._evidence.room_m(candidate, 1, yard),
            self._evidence.room_m(candidate, -1, yard),
        )
        if ahead_m == behind_m:
            return [candidate]
        candidate.error_m = (ahead_m + behind_m) / 2
        return self._pulled(candidate, (ahead_m - behind_m) / 2)

    def _passes_guard(self, observation: Observation, motion: Motion, residuals: list[Residual]) -> bool:
        begins = self._guard.begins_a_run(observation)
        admitted = self._guard.admits(observation, motion, self._candidates, residuals)
        for candidate in self._candidates:
            if begins and candidate.matches:
                candidate.reckoned_m, candidate.pulled_m = candidate.declared_m, 0.0
            elif admitted and not self._guard.on_probation(observation.at_s):
                candidate.reckoned_m = candidate.pulled_m = 0.0
        return admitted

    def _match(self, error_m: float, along_error_m: float, step_s: float) -> bool:
        """Whether the fix, whose residual each candidate now holds, fits any of them."""
        beside_m = error_m + self._map_error_m + SWAY_M
        fits = [
            abs(c.last.left_m) <= beside_m
            and abs(c.last.ahead_m) <= c.declared_m + along_error_m + self._map_error_m
            for c in self._candidates
        ]
        if not any(fits):
            return False
        updated = []
        for candidate, fit in zip(self._candidates, fits, strict=True):
            if fit:
                self._weigh(candidate, error_m, along_error_m, step_s)
                updated += self._corrected(candidate, along_error_m)
            else:
                candidate.doubt += MISS_DOUBT_PER_S * step_s
                updated.append(candidate)
        self._keep(updated)
        return True

    def _weigh(self, candidate: Candidate, error_m: float, along_error_m: float, step_s: float) -> None:
        """Fixes may lie steadily beside the right track, but only a wrong one draws away from them."""
        ahead_m, left_m = candidate.last
        offset = left_m / ((error_m + self._map_error_m + SWAY_M) / 2)
        drift = (left_m - candidate.beside_m) / (error_m + self._map_error_m / 16 + SWAY_M / 2)
        lag = ahead_m / ((candidate.error_m + along_error_m) / 3)
        doubt_per_s = offset**2 / 2 / LATERAL_MEMORY_S + min((drift**2 + lag**2) / 2, MISS_DOUBT_PER_S)
        candidate.doubt += doubt_per_s * step_s
        candidate.beside_m += (left_m - candidate.beside_m) * step_s / (step_s + LATERAL_MEMORY_S)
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

    def _seen_at(self, point: Point, error_m: float, since_m: float) -> list[Candidate]:
        """A candidate on every track that the fix may be on, facing each way."""
        reach_m = min(error_m, self._rules.max_error_m) + self._map_error_m + SWAY_M
        seen, yard = [], self._yard
        for track, offset_m, left_m in self._station.index.near(point, reach_m):
            position = Position(track, offset_m, Direction.ALONG)
            along = Candidate(
                position, error_m, left_m, (left_m / (reach_m / 2)) ** 2 / 2, last=Residual(0.0, left_m)
            )
            if yard and self._evidence.rules_out(along, yard):
                along.doubt, along.unseen_s = along.doubt + 2 * CONTENDER, REPORT_DELAY_S
            for candidate in (along, along.turned()):
                seen += candidate.shifted(self._station, since_m, self._lies)
        return seen

    def _keep(self, candidates: list[Candidate]) -> None:
        if len(candidates) == 1 and candidates[0].error_m < ABANDONED_ERROR_M:  # as it nearly always is
            self._candidates, candidates[0].doubt = candidates, 0.0
            return
        candidates = sorted((c for c in candidates if c.error_m < ABANDONED_ERROR_M), key=lambda c: c.doubt)
        least = candidates[0].doubt if candidates else 0.0
        kept: list[Candidate] = []
        for candidate in candidates:
            candidate.doubt -= least
            twin = next((other for other in kept if other.is_twin_of(candidate)), None)
            if twin is None and candidate.doubt < DROPPED:
                kept.append(candidate)
            elif twin and candidate.doubt < CONTENDER:
                apart_m = abs(twin.position.offset_m - candidate.position.offset_m)
                twin.error_m = max(twin.error_m, apart_m + candidate.error_m)
        self._candidates = kept[:MAX_CANDIDATES]
