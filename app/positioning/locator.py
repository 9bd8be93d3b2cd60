"""Matches fixes to the track graph as they arrive.

Candidates ride the rails, so none can make a move that a wheel cannot. Each fix that fits one narrows its
interval; a fix that fits none is rejected, whatever it claims to be.
"""

import math

from app.positioning.candidate import Candidate, Residual
from app.positioning.estimate import Interval, State
from app.positioning.motion import Motion
from app.positioning.observation import Observation
from app.positioning.rules import PositioningRules
from app.station.features import Point
from app.station.position import Direction, Position
from app.station.station import Lies, Station

# Doubt is a negative log likelihood. Up to CONTENDER a candidate is supervised; up to DROPPED it is kept.
CONTENDER, DROPPED = 6.0, 24.0
MISS_DOUBT_PER_S = 8.0
LATERAL_MEMORY_S = 5.0  # an offset beside the track is the same error for this long, and counts once
SWAY_M = 0.25  # of an antenna on the roof
RIVALS_AFTER_S = 3.0
MAX_CANDIDATES = 24
ABANDONED_ERROR_M = 150.0
MAX_STEP_S = 1.0


class Locator:
    def __init__(self, station: Station, rules: PositioningRules) -> None:
        self._station = station
        self._rules = rules
        self._map_error_m = 2 * station.header.accuracy_m
        self._candidates: list[Candidate] = []  # likeliest first
        self._observed_s = self._matched_s = -math.inf

    @property
    def best(self) -> Position | None:
        return self._candidates[0].position if self._candidates else None

    def intervals(self) -> tuple[Interval, ...]:
        return tuple(
            Interval(candidate.position, candidate.error_m + self._map_error_m)
            for candidate in self._candidates
            if candidate.doubt < CONTENDER
        )

    def state(self, intervals: tuple[Interval, ...]) -> State:
        if not intervals or intervals[0].error_m > self._rules.max_error_m:
            return State.UNKNOWN
        best, error_m = intervals[0]
        agree = all(
            p.track == best.track and abs(p.offset_m - best.offset_m) <= error_m for p, _ in intervals
        )
        return State.LOCATED if agree else State.AMBIGUOUS

    def travel(self, motion: Motion, lies: Lies) -> None:
        if motion.distance_m or motion.distance_error_m:
            self._keep(
                [
                    moved
                    for candidate in self._candidates
                    for moved in candidate.moved(
                        self._station, motion.distance_m, motion.distance_error_m, lies
                    )
                ]
            )

    def observe(self, now_s: float, observation: Observation, motion: Motion, lies: Lies) -> None:
        if observation.error_m is None:
            return
        step_s, self._observed_s = min(observation.at_s - self._observed_s, MAX_STEP_S), observation.at_s
        if step_s <= 0:  # a receiver that repeats itself has learnt nothing
            return
        since_m = motion.travelled_in(now_s - observation.at_s)
        along_error_m = observation.error_m + abs(motion.speed_mps) * self._rules.latency_error_s
        residuals = [c.residual(self._station, observation.point, since_m, lies) for c in self._candidates]
        fits = [
            self._fits(candidate, residual, observation.error_m, along_error_m)
            for candidate, residual in zip(self._candidates, residuals, strict=True)
        ]
        if any(fits):
            self._matched_s = now_s
            updated = []
            for candidate, residual, fit in zip(self._candidates, residuals, fits, strict=True):
                if fit:
                    self._weigh(candidate, residual, observation.error_m, along_error_m, step_s)
                    updated += self._corrected(candidate, residual, along_error_m, lies)
                else:
                    candidate.doubt += MISS_DOUBT_PER_S * step_s
                    updated.append(candidate)
            self._keep(updated)
        elif self.state(self.intervals()) is State.UNKNOWN:
            self._keep(self._seen_at(observation.point, observation.error_m, since_m) or self._candidates)
        elif now_s - self._matched_s > RIVALS_AFTER_S:
            self._keep(self._candidates + self._seen_at(observation.point, observation.error_m, since_m))

    def face(self, heading: Point) -> None:
        """The driver's word on which way the front end faces. The other way is kept, in case it is wrong."""
        agreeing = [c if self.faces(c.position, heading) else c.turned() for c in self._candidates]
        self._keep(agreeing + [candidate.turned(handicap=2 * CONTENDER) for candidate in agreeing])

    def faces(self, position: Position, heading: Point) -> bool:
        east, north = self._station.heading_of(position)
        return east * heading[0] + north * heading[1] > 0

    def place(self, now_s: float, position: Position) -> bool:
        """The driver's word on where the antenna is. Refused if fresh fixes are sure of somewhere else."""
        placed = Candidate(position, self._rules.placing_error_m)
        agreeing = [
            candidate
            for candidate in self._candidates
            if candidate.position.track == position.track
            and abs(candidate.position.offset_m - position.offset_m) <= candidate.error_m + placed.error_m
            and candidate.error_m < placed.error_m
        ]
        fresh = now_s - self._matched_s <= self._rules.satellite_timeout_s
        sure = fresh and self.state(self.intervals()) is State.LOCATED
        if sure and not agreeing and self._candidates[0].error_m < placed.error_m:
            return False
        self._keep(agreeing or [placed])
        self.face(self._station.heading_of(position))
        return True

    def _fits(self, candidate: Candidate, residual: Residual, error_m: float, along_error_m: float) -> bool:
        return (
            abs(residual.left_m) <= error_m + self._map_error_m + SWAY_M
            and abs(residual.ahead_m) <= candidate.error_m + along_error_m + self._map_error_m
        )

    def _weigh(
        self, candidate: Candidate, residual: Residual, error_m: float, along_error_m: float, step_s: float
    ) -> None:
        """Fixes may lie steadily beside the right track, but only a wrong one draws away from them."""
        offset = residual.left_m / ((error_m + self._map_error_m + SWAY_M) / 2)
        drift = (residual.left_m - candidate.beside_m) / (error_m + self._map_error_m / 16 + SWAY_M / 2)
        lag = residual.ahead_m / ((candidate.error_m + along_error_m) / 3)
        doubt_per_s = offset**2 / 2 / LATERAL_MEMORY_S + min((drift**2 + lag**2) / 2, MISS_DOUBT_PER_S)
        candidate.doubt += doubt_per_s * step_s
        candidate.beside_m += (residual.left_m - candidate.beside_m) * step_s / (step_s + LATERAL_MEMORY_S)

    def _corrected(
        self, candidate: Candidate, residual: Residual, error_m: float, lies: Lies
    ) -> list[Candidate]:
        """A blend of two bounded errors is bounded by the same blend, however they are correlated."""
        gain = candidate.error_m**2 / (candidate.error_m**2 + error_m**2)
        narrowing_m = gain * (max(error_m, abs(residual.ahead_m) - candidate.error_m) - candidate.error_m)
        return candidate.moved(self._station, gain * residual.ahead_m, narrowing_m, lies)

    def _seen_at(self, point: Point, error_m: float, since_m: float) -> list[Candidate]:
        """A candidate on every track that the fix may be on, facing each way."""
        reach_m = min(error_m, self._rules.max_error_m) + self._map_error_m + SWAY_M
        seen = []
        for track, offset_m, left_m in self._station.index.near(point, reach_m):
            doubt = (left_m / (reach_m / 2)) ** 2 / 2
            along = Candidate(
                Position(track, offset_m, Direction.ALONG), error_m + abs(since_m), left_m, doubt
            )
            seen += [along, along.turned()]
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
