"""A lasting error in the receiver's places, such as a base station that has been moved.

The offset is taken off each fix, so that the fixes still show how the locomotive moves. Whether they were right
before it or are right now cannot be known, so the interval is widened to hold both.
"""

from __future__ import annotations

import math

from app.positioning.motion import Motion
from app.positioning.sighting import Sighting
from app.station.features import Point

CREDIBLE_M = 10.0  # a fix further out says nothing of where on the track the locomotive is
LEAST_UNSEEN_M, UNSEEN_SHARE = 2.0, 1.5  # along the track, of a bias that shows only beside it
FOLLOWED_M = 20.0  # slow enough for a wrong branch to draw away
VANISHED_M = 0.2
PRECISE_M = 0.5
NOISE_M, CREEP_M = 0.2, 0.75  # how far noise usually pulls a candidate one way, and more than it can


class Bias:
    def __init__(self) -> None:
        self.offset: Point | None = None
        self._along_m = 0.0
        self._crept_m = 0.0
        self.is_guessed = False  # the fixes have never been nearer this track than they might be to another

    @classmethod
    def beside(cls, offset: Point, guessed: bool) -> Bias:
        """Of fixes that have lain beside the track from the first."""
        bias = cls()
        bias.offset, bias._along_m = offset, max(LEAST_UNSEEN_M, UNSEEN_SHARE * math.hypot(*offset))
        bias.is_guessed = guessed
        return bias

    @property
    def along_m(self) -> float:
        """What it adds to the interval."""
        crept_m = abs(self._crept_m)
        if crept_m <= NOISE_M:
            return self._along_m
        return self._along_m + (crept_m if crept_m > CREEP_M else crept_m - NOISE_M)

    @property
    def size_m(self) -> float:
        return math.hypot(*self.offset) if self.offset else 0.0

    @property
    def is_credible(self) -> bool:
        return self.size_m <= CREDIBLE_M

    def taken_from(self, point: Point) -> Point:
        return (point[0] - self.offset[0], point[1] - self.offset[1]) if self.offset else point

    def add(self, step: Point, unmeasured_m: float) -> None:
        """The step was measured from a place that was itself out by up to `unmeasured_m`."""
        east, north = self.offset or (0.0, 0.0)
        self.offset = east + step[0], north + step[1]
        self._along_m = max(self._along_m, min(self.size_m, CREDIBLE_M)) + unmeasured_m

    def widen(self, along_m: float) -> None:
        self._along_m = max(self._along_m, along_m)

    def follow(self, beside: Point, run_m: float, fix: Sighting) -> None:
        """A curve turns the part of the offset that lay along the track into one that can be seen."""
        if self.offset and fix.error_m <= PRECISE_M:
            share = run_m / (run_m + FOLLOWED_M)
            self.offset = self.offset[0] + beside[0] * share, self.offset[1] + beside[1] * share
            if self.size_m < VANISHED_M:
                self.offset, self._along_m = None, 0.0

    def note_pull(self, pulled_m: float, fix: Sighting) -> None:
        """Fixes that drift make no step, but they keep pulling one way, by more than the wheels can be out."""
        if fix.error_m <= PRECISE_M:
            self._crept_m += pulled_m

    def travel(self, motion: Motion) -> None:
        if self._crept_m:
            self._crept_m -= math.copysign(min(motion.distance_error_m, abs(self._crept_m)), self._crept_m)
