"""Speed and distance from one fix to the next, for a log or a locomotive with no wheel sensor."""

import math

from app.positioning.motion import Motion
from app.positioning.observation import Observation
from app.station.features import Point

MAX_ACCELERATION_MPS2 = 1.5
MAX_GAP_S = 3.0
MAX_SPEED_MPS = 100.0
SPEED_ERROR_MPS = 0.5
JITTER_MPS = 1.5  # a change beyond this and the acceleration is a jump in the fixes, not in the speed
STILL_MPS = 0.3
UNSEEN_DROP_MPS = 0.7
SMOOTHING_S = 1.0


class SatelliteMotion:
    def __init__(self) -> None:
        self._last: Observation | None = None
        self._velocity: Point | None = None
        self._speed_mps = self._gaining_mps2 = 0.0
        self._measured_s = -math.inf
        self._by_doppler = False

    def observe(self, observation: Observation) -> None:
        last, self._last = self._last, observation
        if last is None or not 0 < (gap_s := observation.at_s - last.at_s) <= MAX_GAP_S:
            return
        velocity = (
            (observation.point[0] - last.point[0]) / gap_s,
            (observation.point[1] - last.point[1]) / gap_s,
        )
        change_mps = math.dist(velocity, self._velocity or velocity)
        if change_mps > JITTER_MPS + MAX_ACCELERATION_MPS2 * (observation.at_s - self._measured_s):
            return
        speed_mps = math.hypot(*velocity) if observation.speed_mps is None else observation.speed_mps
        if (kept_mps := min(math.hypot(*velocity), self._speed_mps)) > speed_mps + UNSEEN_DROP_MPS:
            speed_mps = kept_mps  # the receiver's speed has dropped, and its places have not slowed
        if speed_mps <= MAX_SPEED_MPS:
            self._by_doppler = observation.speed_mps is not None
            speed_mps = speed_mps if speed_mps > STILL_MPS else 0.0
            gap_s, gained_mps = (
                min(observation.at_s - self._measured_s, MAX_GAP_S),
                speed_mps - self._speed_mps,
            )
            self._gaining_mps2 += (gained_mps - self._gaining_mps2 * gap_s) / (gap_s + SMOOTHING_S)
            self._gaining_mps2 = min(max(self._gaining_mps2, -MAX_ACCELERATION_MPS2), MAX_ACCELERATION_MPS2)
            self._velocity, self._measured_s, self._speed_mps = velocity, observation.at_s, speed_mps

    def age_s(self, now_s: float) -> float:
        return now_s - self._measured_s

    def is_fresh(self, now_s: float) -> bool:
        return now_s - self._measured_s <= MAX_GAP_S

    def motion(self, now_s: float, elapsed_s: float, heading: Point | None, sense: int = 0) -> Motion:
        """In that `sense`, else along `heading`, else forward. The doubt grows with the age of the last speed."""
        velocity = self._velocity or (0.0, 0.0)
        backward = heading is not None and velocity[0] * heading[0] + velocity[1] * heading[1] < 0
        sense = sense or (-1 if backward else 1)
        speed_mps = sense * self._speed_mps + 0.0
        doubt_mps = min(SPEED_ERROR_MPS + MAX_ACCELERATION_MPS2 * (now_s - self._measured_s), MAX_SPEED_MPS)
        return Motion(
            distance_m=speed_mps * elapsed_s,
            distance_error_m=doubt_mps * elapsed_s,
            speed_mps=speed_mps,
            speed_error_mps=SPEED_ERROR_MPS if speed_mps else 0.0,
            acceleration_mps2=sense * self._gaining_mps2 if speed_mps and self._by_doppler else 0.0,
        )
