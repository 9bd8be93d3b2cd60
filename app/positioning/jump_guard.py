"""Catches fixes that claim to be good and are wrong.

Multipath and a false RTK solution move the fixes by a step that the wheels did not make. Everything after
such a step is rejected until the fixes step back, or for as long as a jump may last. A run of fixes that has
only just begun may have begun wrong, so for a while it is on probation.
"""

import math
from collections.abc import Sequence

from app.positioning.candidate import Candidate, Residual
from app.positioning.motion import Motion
from app.positioning.observation import Observation
from app.positioning.rules import PositioningRules

UNBROKEN_S = 1.1
USUAL_SHARE = 0.6  # of its error bound, that a source stays within nearly always
TIMING_JITTER_S = 0.01
MAP_SLOPE_PER_M = 0.05  # how fast a drawn track may wander from the real one, for each metre of its error


class JumpGuard:
    def __init__(self, rules: PositioningRules, map_error_m: float) -> None:
        self._rules = rules
        self._map_error_m = map_error_m
        self._map_slope = 0.02 + MAP_SLOPE_PER_M * map_error_m
        self._last: Observation | None = None
        self._began_s = self._jumped_s = -math.inf
        self._noise_m = 0.0
        self._drift_m = 0.0  # how far a sound fix may have moved against the wheels since the last

    def travel(self, motion: Motion) -> None:
        self._drift_m += motion.distance_error_m + abs(motion.distance_m) * self._map_slope

    def excuse_the_step(self) -> None:
        self._jumped_s = -math.inf

    def forget(self) -> None:
        """The next fix begins a run."""
        self._last, self._jumped_s = None, -math.inf

    def on_probation(self, now_s: float) -> bool:
        """It runs from when the fixes are first admitted."""
        longest_s = self._rules.longest_jump_s
        return now_s - max(self._began_s, self._jumped_s + longest_s) < longest_s

    def step_has_lasted(self, now_s: float) -> bool:
        """The fixes are admitted because its time is up, and not because they have stepped back."""
        return self._rules.longest_jump_s <= now_s - self._jumped_s < math.inf

    def begins_a_run(self, observation: Observation) -> bool:
        last = self._last
        return not (last and last.source == observation.source and observation.at_s - last.at_s <= UNBROKEN_S)

    def admits(
        self,
        observation: Observation,
        motion: Motion,
        candidates: Sequence[Candidate],
        residuals: Sequence[Residual],
    ) -> bool:
        now_s, pairs = observation.at_s, list(zip(candidates, residuals, strict=True))
        noise_m = math.sqrt(self._rules.rtk_fixed_error_m * (observation.error_m or 0.0))
        noise_m += abs(motion.speed_mps) * TIMING_JITTER_S
        suspect = now_s - self._jumped_s < self._rules.longest_jump_s
        begins = self.begins_a_run(observation)
        noise_m, self._noise_m = max(noise_m, self._noise_m), noise_m  # a step has two ends
        stepped, has_matched = True, False
        for candidate, residual in pairs:
            stepped &= math.dist(residual, candidate.last) > noise_m + self._drift_m
            has_matched |= candidate.matches > 0
        if begins:
            self._began_s = now_s
            # A step that a worse source could have made by itself is no case against a better one.
            usual_m = USUAL_SHARE * (self._last.error_m or 0.0) if self._last else 0.0
            suspect &= all(math.hypot(*residual) > usual_m for residual in residuals)
        if not has_matched:
            self._jumped_s = -math.inf
        elif stepped if suspect else begins:
            plausible = any(
                self._is_plausible(c, residual, observation, self._noise_m) for c, residual in pairs
            )
            self._jumped_s = -math.inf if plausible else self._jumped_s if suspect else now_s
        elif stepped and not (self.on_probation(now_s) and _is_better(*pairs[0], noise_m)):
            self._jumped_s = now_s
        self._last, self._drift_m = observation, 0.0
        return now_s - self._jumped_s >= self._rules.longest_jump_s

    def _is_plausible(
        self, candidate: Candidate, residual: Residual, observation: Observation, noise_m: float
    ) -> bool:
        """Stricter than the locator's own gate: a good fix that fails it costs only a little reckoning."""
        error_m = max(observation.error_m or 0.0, noise_m)
        return (
            abs(residual.left_m) <= (observation.error_m or 0.0) + self._map_error_m / 2
            and abs(residual.ahead_m) <= error_m + candidate.error_m
        )


def _is_better(candidate: Candidate, residual: Residual, noise_m: float) -> bool:
    """Whether a step has brought the fixes nearer to the track and to where the wheels alone would have been."""

    def misfit(seen: Residual) -> float:
        off_reckoning = (
            (candidate.pulled_m + seen.ahead_m) / candidate.reckoned_m if candidate.reckoned_m else 0.0
        )
        return math.hypot(seen.left_m / noise_m, off_reckoning)

    return misfit(residual) < misfit(candidate.last)
