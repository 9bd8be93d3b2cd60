"""One motion from all the sources of speed: the wheels if they are sound, else the receiver, else the TAX box."""

import math
from collections.abc import Sequence

from msgspec.structs import replace

from app.positioning.creep import Creep
from app.positioning.facing_check import FacingCheck
from app.positioning.integrity import IntegrityMonitor
from app.positioning.motion import Motion
from app.positioning.observation import Observation
from app.positioning.odometry import Odometry
from app.positioning.rules import PositioningRules
from app.positioning.satellite_motion import SatelliteMotion
from app.positioning.sources import FRESH_S, WHEELS, Source
from app.positioning.tax_motion import TaxMotion
from app.positioning.wheel_checks import ReversedWiring
from app.protocols.control_unit import WATCHDOG_S, Status
from app.protocols.tax import Running
from app.station.features import Point

UNNOTICED_S, UNNOTICED_M = 1.5, 0.5  # how long, and how far, wrong wheels may have been followed
MOVING_MPS = 0.5
RECEIVER_LATE_S = 1.3


class Speedometer:
    def __init__(self, rules: PositioningRules, wheel_diameter_m: float) -> None:
        self.monitor = IntegrityMonitor(rules)
        self._odometry = Odometry(wheel_diameter_m, rules)
        self._satellites, self._tax, self._creep = SatelliteMotion(), TaxMotion(), Creep()
        self._wiring, self._facing = ReversedWiring(), FacingCheck()
        self._wheels_read_s = -math.inf
        self._fix: Observation | None = None
        self._fix_is_repeated = False
        self._handle, self._pulling = 0, False
        self._speed_mps = 0.0
        self._sound = (True, True), False  # which wheels were in use, and whether in dispute
        self.can_reckon = False  # it has a source of its own besides the receiver, as a log has not
        self.is_known = False
        self.was_misled = False  # it has just found that the last moments' motion may have been wrong
        self.faces_backwards = False  # it has just found that the front end is the other one
        self.with_the_handle_m = 0.0  # how far the fixes have just gone its way; negative if against it

    @property
    def doubts_places(self) -> bool:
        unused, tied = self.monitor.unused, self.monitor.tied
        return self.can_reckon and bool(unused or tied) and Source.PLACES in unused | tied

    def step(
        self,
        now_s: float,
        elapsed_s: float,
        observations: Sequence[Observation],
        status: Status | None,
        tax: Running | None,
        front: Point | None,
    ) -> Motion:
        """`front` is the way that the front end faces, if that is known. `status` and `tax` have just come."""
        monitor = self.monitor
        self._hear(now_s, observations, status, tax, front)
        by_places = monitor.sense_of_places(now_s, front)
        sense = by_places or self._sense()
        self._tax.may_roll_back &= not by_places
        monitor.review(now_s, elapsed_s, sense)
        usable = WHEELS[0] not in monitor.unused, WHEELS[1] not in monitor.unused
        self._follow_fixes(observations)
        wheels = (
            self._odometry.use(usable) if any(usable) and now_s - self._wheels_read_s <= WATCHDOG_S else None
        )
        if wheels:
            self._tax.may_roll_back = False
            motion = wheels.advance(now_s) if status else wheels.coast(now_s, elapsed_s)
            self.is_known = True
            self._calibrate(now_s, observations)
        else:
            motion = self._without_wheels(now_s, elapsed_s, sense, front)
        if monitor.disputed_mps:
            motion = _spanning(motion, *monitor.disputed_mps, sense, elapsed_s)
        motion = self._with_past_error(motion, usable)
        self.faces_backwards = not wheels and self._facing.is_reversed(
            by_places, self._handle, self._pulling, abs(motion.speed_mps), elapsed_s
        )
        # With no wheel to show it, an unpowered move against the handle may be a roll-back.
        driven = self._pulling or (wheels is not None and motion.speed_mps * self._handle > 0)
        self.with_the_handle_m = by_places * self._handle * abs(motion.distance_m) if driven else 0.0
        self._speed_mps = -motion.speed_mps if self.faces_backwards else motion.speed_mps
        return motion

    def trust_the_tax_levers(self) -> None:
        self._tax.shows_the_levers = True

    def _hear(
        self,
        now_s: float,
        observations: Sequence[Observation],
        status: Status | None,
        tax: Running | None,
        front: Point | None,
    ) -> None:
        monitor, odometry = self.monitor, self._odometry
        for observation in observations:
            if observation.error_m is not None:
                self._hear_fix(now_s, observation)
        if tax:
            self.can_reckon, self._handle, self._pulling = True, tax.handle, tax.traction
            self._tax.hear(now_s, tax)
            monitor.hear_tax(now_s, tax.speed_mps)
        if status:
            if now_s - self._wheels_read_s > WATCHDOG_S:
                odometry.restart()
            self.can_reckon, self._handle, self._wheels_read_s = True, status.handle, now_s
            self._pulling = bool(status.notch)
            first_m, second_m = odometry.count(now_s, status)
            self._creep.count(abs(first_m) + abs(second_m))
            monitor.hear_wheels(now_s, odometry.speeds_mps, odometry.wear_doubt, odometry.may_slip)
            fix = self._fix if self._fix and now_s - self._fix.at_s <= FRESH_S else None
            counted_m = first_m + second_m if first_m * second_m >= 0 else 0.0
            if not monitor.unused and self._wiring.watch(counted_m / 2, status.handle, fix, front):
                monitor.set_aside_now(*WHEELS)
                self._wiring = ReversedWiring()

    def _hear_fix(self, now_s: float, observation: Observation) -> None:
        self._fix_is_repeated = self._fix is not None and self._fix.point == observation.point
        self._fix = observation
        self.monitor.hear_fix(observation)
        self._creep.observe(observation)
        if self._creep.unseen_by_wheels and now_s - self._wheels_read_s <= WATCHDOG_S:
            self.monitor.set_aside_now(*WHEELS)

    def _sense(self) -> int:
        """A move keeps its direction until it stops, and starts the way of the handle."""
        if abs(self._speed_mps) > MOVING_MPS or (self._speed_mps and not self._handle):
            return 1 if self._speed_mps > 0 else -1
        return self._handle

    def _follow_fixes(self, observations: Sequence[Observation]) -> None:
        unused = self.monitor.unused
        for observation in observations if Source.PLACES not in unused else ():
            self._satellites.observe(
                replace(observation, speed_mps=None) if Source.DOPPLER in unused else observation
            )

    def _calibrate(self, now_s: float, observations: Sequence[Observation]) -> None:
        monitor = self.monitor
        if not observations or self._fix_is_repeated or monitor.tied or Source.DOPPLER in monitor.unused:
            return
        for observation in observations:
            # A speed of exactly 0 may be one that the receiver has suppressed.
            if observation.speed_mps and observation.error_m is not None and observation.source:
                self._odometry.compare(now_s, observation.speed_mps, now_s - observation.at_s)
        for number in self._odometry.find_miscounting():
            monitor.set_aside_now(WHEELS[number])

    def _without_wheels(self, now_s: float, elapsed_s: float, sense: int, front: Point | None) -> Motion:
        satellites = self._satellites
        by_tax = self._tax.is_fresh(now_s) and Source.TAX not in self.monitor.unused
        self.is_known = by_tax or satellites.is_fresh(now_s)
        receiver_out = Source.PLACES in self.monitor.unused or satellites.age_s(now_s) > RECEIVER_LATE_S
        if by_tax and receiver_out:
            return self._tax.at_its_worst(self._tax.motion(now_s, elapsed_s, sense))
        motion = satellites.motion(now_s, elapsed_s, front, sense if self.can_reckon else 0)
        creep = self._creep.velocity(now_s) if self.can_reckon and not receiver_out else None
        if motion.speed_mps or creep is None or front is None:
            return self._tax.at_its_worst(motion)
        speed_mps = creep[0] * front[0] + creep[1] * front[1]
        return replace(motion, speed_mps=speed_mps, distance_m=speed_mps * elapsed_s)

    def _with_past_error(self, motion: Motion, usable: tuple[bool, bool]) -> Motion:
        (were_usable, was_disputed), disputed = self._sound, self.monitor.disputed_mps is not None
        self._sound = usable, disputed
        dropped = usable != were_usable and any(
            was > now for was, now in zip(were_usable, usable, strict=True)
        )
        self.was_misled = dropped or disputed > was_disputed
        if not self.was_misled:
            return motion
        wrong_mps = abs(motion.speed_mps - self._speed_mps) + motion.speed_error_mps
        error_m = UNNOTICED_M + min(wrong_mps, 2.5) * UNNOTICED_S
        return replace(motion, distance_error_m=motion.distance_error_m + error_m)


def _spanning(motion: Motion, low_mps: float, high_mps: float, sense: int, elapsed_s: float) -> Motion:
    """The highest speed, and an interval that holds every distance. A stand is doubted only for a real speed."""
    own_mps = abs(motion.speed_mps)
    spread_mps = max(high_mps - own_mps, own_mps - low_mps)
    speed_mps = motion.speed_mps or (math.copysign(high_mps, sense) if high_mps > MOVING_MPS else 0.0)
    return replace(
        motion,
        distance_error_m=motion.distance_error_m + spread_mps * elapsed_s,
        speed_mps=speed_mps,
        speed_error_mps=motion.speed_error_mps + max(high_mps - abs(speed_mps), 0.0) if speed_mps else 0.0,
    )
