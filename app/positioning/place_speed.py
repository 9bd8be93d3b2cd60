"""The speed that the receiver's places show by themselves."""

import math
from collections import deque

from app.positioning.observation import Observation
from app.positioning.sources import Reading
from app.station.features import Point

WINDOW_S, LONGEST_GAP_S = 0.75, 1.1
WANDER_SHARE = 0.6  # of its error bound, that a sound fix may wander in a second
LEAST_TOLERANCE_MPS, TIMING_SHARE = 0.1, 0.02
SPEED_CHANGE_MPS = 0.5  # between the halves of a window


class PlaceSpeed:
    def __init__(self) -> None:
        self._recent: deque[Observation] = deque()
        self.velocity: Point = (0.0, 0.0)  # of the last reading

    def observe(self, observation: Observation) -> Reading | None:
        """None until there is a window of fixes with no step in it."""
        recent = self._recent
        if recent and not (
            recent[-1].source == observation.source
            and 0 < observation.at_s - recent[-1].at_s <= LONGEST_GAP_S
        ):
            recent.clear()
        recent.append(observation)
        while len(recent) > 3 and observation.at_s - recent[1].at_s >= WINDOW_S:
            recent.popleft()
        first, middle = recent[0], recent[len(recent) // 2]
        if len(recent) < 3 or observation.at_s - first.at_s < WINDOW_S:
            return None
        if first.point == middle.point == observation.point:
            self.velocity = 0.0, 0.0
            return Reading(first.at_s, observation.at_s, 0.0, 2 * LEAST_TOLERANCE_MPS, repeated=True)
        velocity = _velocity(first, observation)
        speed_mps = math.hypot(*velocity)
        tolerance_mps = (
            LEAST_TOLERANCE_MPS + WANDER_SHARE * (observation.error_m or 0.0) + TIMING_SHARE * speed_mps
        )
        change_mps = math.dist(_velocity(first, middle), _velocity(middle, observation))
        if change_mps > SPEED_CHANGE_MPS + 2 * tolerance_mps:
            return None
        self.velocity = velocity
        return Reading(first.at_s, observation.at_s, speed_mps, tolerance_mps)


def _velocity(start: Observation, end: Observation) -> Point:
    elapsed_s = end.at_s - start.at_s
    return (end.point[0] - start.point[0]) / elapsed_s, (end.point[1] - start.point[1]) / elapsed_s
