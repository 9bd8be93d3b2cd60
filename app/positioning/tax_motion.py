"""Speed and distance from the TAX box, which gives whole km/h, late, and with no sign (AUX 5.3.2.1j)."""

import math

from msgspec.structs import replace

from app.positioning.motion import Motion
from app.protocols.tax import Running
from app.units import from_kmh

RESOLUTION_MPS = from_kmh(1)  # a box may round or truncate
WEAR_SHARE = 0.03
LATENESS_S = 0.8
FRESH_S = 1.5
CREEPING_S = 5.0  # for which a locomotive may still move after the box has said 0
SMOOTHING_S = 1.5
CAUGHT_MPS = from_kmh(2.5)  # below this, power decides which way a roll goes on


class TaxMotion:
    def __init__(self) -> None:
        self._heard_s = self._moved_s = -math.inf
        self._speed_mps = self._gaining_mps2 = self._unseen_m = 0.0
        self._handle = 0
        self.shows_the_levers = False
        self.may_roll_back = False  # it has moved off with no power, and nothing has shown which way

    def hear(self, now_s: float, running: Running) -> None:
        gained_mps, gap_s = running.speed_mps - self._speed_mps, now_s - self._heard_s
        if gap_s <= FRESH_S:
            self._gaining_mps2 += (gained_mps - self._gaining_mps2 * gap_s) / (gap_s + SMOOTHING_S)
        self._unseen_m = abs(gained_mps) * LATENESS_S / 2
        self._heard_s, self._speed_mps, self._handle = now_s, running.speed_mps, running.handle
        self.shows_the_levers |= running.is_driven
        if running.traction and running.speed_mps < CAUGHT_MPS:
            self.may_roll_back = False
        elif now_s - self._moved_s > CREEPING_S and gap_s <= FRESH_S:
            self.may_roll_back = self.shows_the_levers
        if running.speed_mps or running.traction:
            self._moved_s = now_s

    def is_fresh(self, now_s: float) -> bool:
        return now_s - self._heard_s <= FRESH_S

    def at_its_worst(self, motion: Motion) -> Motion:
        """A speed with no sign that may be a roll-back is taken for one, in an interval that holds either way."""
        if not (self.may_roll_back and motion.speed_mps):
            return motion
        sense, run_m = -self._handle or 1, abs(motion.distance_m)
        return replace(
            motion,
            distance_m=sense * run_m,
            distance_error_m=motion.distance_error_m + 2 * run_m,
            speed_mps=sense * abs(motion.speed_mps),
            acceleration_mps2=motion.acceleration_mps2 * math.copysign(1, sense * motion.speed_mps),
        )

    def motion(self, now_s: float, elapsed_s: float, sense: int) -> Motion:
        """With no `sense`, the movement may be either way."""
        speed_mps, unseen_m, self._unseen_m = self._speed_mps, self._unseen_m, 0.0
        doubt_mps = RESOLUTION_MPS * 0.75 * (now_s - self._moved_s < CREEPING_S) + WEAR_SHARE * speed_mps
        gaining_mps2 = self._gaining_mps2 if speed_mps else 0.0
        return Motion(
            distance_m=sense * speed_mps * elapsed_s,
            distance_error_m=(doubt_mps + (0.0 if sense else speed_mps)) * elapsed_s + unseen_m,
            speed_mps=math.copysign(speed_mps, sense),
            speed_error_mps=doubt_mps + max(gaining_mps2, 0.0) * LATENESS_S if speed_mps else 0.0,
            acceleration_mps2=gaining_mps2 * sense,
        )
