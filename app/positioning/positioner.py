"""One cycle of positioning: the wheels move the candidates, then the fixes correct them."""

import math
from collections.abc import Sequence

from app.positioning.estimate import Estimate, State
from app.positioning.locator import Locator
from app.positioning.motion import Motion
from app.positioning.observation import Observation, Receiver
from app.positioning.odometry import Odometry
from app.positioning.rules import PositioningRules
from app.positioning.satellite_motion import SatelliteMotion
from app.protocols.control_unit import WATCHDOG_S, Status
from app.protocols.fix import Fix
from app.station.position import Position
from app.station.station import Lies, Station

ASTRAY_M = 30.0


class Positioner:
    def __init__(self, station: Station, rules: PositioningRules, wheel_diameter_m: float = 1.0) -> None:
        self._station = station
        self._rules = rules
        self._receiver = Receiver(station.plane, rules)
        self._odometry = Odometry(wheel_diameter_m, rules)
        self._satellite_motion = SatelliteMotion()
        self._locator = Locator(station, rules)
        self._now_s: float | None = None
        self._wheels_read_s = self._fix_at_s = -math.inf
        self._fix: Fix | None = None
        self._astray = False
        self._front: tuple[float, float] | None = None

    def step(
        self, now_s: float, fixes: Sequence[Fix], status: Status | None, lies: Lies, fix_age_s: float = 0.0
    ) -> Estimate:
        """`fix_age_s` is how long before this cycle the fixes came off the wire."""
        elapsed_s = 0.0 if self._now_s is None else now_s - self._now_s
        self._now_s = now_s
        observations = self._observations(now_s, fixes, now_s - fix_age_s)
        wheels = self._wheel_motion(now_s, elapsed_s, status)
        motion = wheels or self._satellite_motion.motion(now_s, elapsed_s, self._front)
        self._locator.travel(motion, lies)
        for observation in observations:
            if wheels and observation.speed_mps is not None and observation.error_m is not None:
                self._odometry.compare(now_s, observation.speed_mps, now_s - observation.at_s)
            self._locator.observe(now_s, observation, motion, lies)
            best = self._locator.best
            self._astray = not best or math.dist(self._station.point_of(best), observation.point) > ASTRAY_M
        known = wheels or self._satellite_motion.is_fresh(now_s)
        # Without wheels, nothing speaks for the candidates against a receiver that is somewhere else.
        return self._estimate(now_s, motion if known else None, lost=self._astray and not wheels)

    def face(self, position: Position) -> bool:
        """The front end faces as `position` does."""
        if self._locator.best is None:
            return False
        self._front = self._station.heading_of(position)
        self._locator.face(self._front)
        return True

    def place(self, now_s: float, position: Position) -> bool:
        if not self._locator.place(now_s, position):
            return False
        self._front, self._astray = self._station.heading_of(position), False
        return True

    def _observations(self, now_s: float, fixes: Sequence[Fix], arrived_s: float) -> list[Observation]:
        observations = []
        for fix in fixes:
            if observation := self._receiver.observe(fix, arrived_s):
                self._fix, self._fix_at_s = fix, now_s
                self._satellite_motion.observe(observation)
                observations.append(observation)
        return observations

    def _wheel_motion(self, now_s: float, elapsed_s: float, status: Status | None) -> Motion | None:
        silent = now_s - self._wheels_read_s > WATCHDOG_S
        if status is None:
            return None if silent else self._odometry.coast(now_s, elapsed_s)
        if silent:
            self._odometry.restart()
        self._wheels_read_s = now_s
        return self._odometry.read(now_s, status)

    def _estimate(self, now_s: float, motion: Motion | None, lost: bool) -> Estimate:
        intervals = self._locator.intervals()
        oriented = turned_round = False
        if intervals:
            heading = self._station.heading_of(intervals[0].position)
            oriented = all(self._locator.faces(position, heading) for position, _ in intervals[1:])
            if oriented:
                turned_round = bool(
                    self._front and not self._locator.faces(intervals[0].position, self._front)
                )
                self._front = heading
        return Estimate(
            state=State.UNKNOWN if lost else self._locator.state(intervals),
            intervals=intervals,
            oriented=oriented,
            turned_round=turned_round,
            motion=motion,
            fix=self._fix if now_s - self._fix_at_s <= self._rules.satellite_timeout_s else None,
        )
