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
from app.station.station import Station
from app.station.yard_state import YardState

ASTRAY_M = 30.0
HANDOVER_S = 1.1


class Positioner:
    def __init__(self, station: Station, rules: PositioningRules, wheel_diameter_m: float = 1.0) -> None:
        self._station = station
        self._rules = rules
        self._receiver = Receiver(station.plane, rules)
        self._beacons = Receiver(station.plane, rules, beacons=True)
        self._odometry = Odometry(wheel_diameter_m, rules)
        self._satellite_motion = SatelliteMotion()
        self._locator = Locator(station, rules)
        self._now_s: float | None = None
        self._wheels_read_s = self._fix_at_s = self._sure_at_s = self._beacon_at_s = -math.inf
        self._fix: Fix | None = None
        self._astray = False
        self._front: tuple[float, float] | None = None

    def step(
        self,
        now_s: float,
        fixes: Sequence[Fix],
        status: Status | None = None,
        yard: YardState | None = None,
        fix_age_s: float = 0.0,
        beacon_fixes: Sequence[Fix] = (),
    ) -> Estimate:
        """`fix_age_s` is how long before this cycle the fixes came off the wire. A stale `yard` is None."""
        elapsed_s = 0.0 if self._now_s is None else now_s - self._now_s
        self._now_s = now_s
        from_satellites = self._observations(now_s, fixes, now_s - fix_age_s)
        observations = self._better_source(now_s, from_satellites, beacon_fixes)
        for observation in observations:
            self._satellite_motion.observe(observation)
        wheels = self._wheel_motion(now_s, elapsed_s, status)
        motion = wheels or self._satellite_motion.motion(now_s, elapsed_s, self._front)
        self._locator.travel(now_s, elapsed_s, motion, yard)
        for observation in observations:
            self._locator.observe(now_s, observation, motion, by_wheels=wheels is not None)
        if wheels:
            self._astray = False
            for observation in from_satellites:
                if observation.speed_mps is not None and observation.error_m is not None:
                    self._odometry.compare(now_s, observation.speed_mps, now_s - observation.at_s)
        elif observations:
            # Without wheels, nothing speaks for the candidates against a receiver that is somewhere else.
            best = self._locator.best
            self._astray = (
                not best or math.dist(self._station.point_of(best), observations[-1].point) > ASTRAY_M
            )
        return self._estimate(now_s, motion if wheels or self._satellite_motion.is_fresh(now_s) else None)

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
                observations.append(observation)
        return observations

    def _better_source(
        self, now_s: float, from_satellites: list[Observation], beacon_fixes: Sequence[Fix]
    ) -> list[Observation]:
        """The beacons stand in while the satellites are less sure than they are (VSTR 8.3.7)."""
        if any(o.error_m and o.error_m <= self._rules.beacon_error_m for o in from_satellites):
            self._sure_at_s = now_s
        from_beacons = [o for fix in beacon_fixes if (o := self._beacons.observe(fix, now_s))]
        if now_s - self._sure_at_s <= HANDOVER_S:
            self._beacon_at_s = -math.inf
        elif from_beacons:
            self._beacon_at_s = now_s
        return from_beacons if now_s - self._beacon_at_s <= HANDOVER_S else from_satellites

    def _wheel_motion(self, now_s: float, elapsed_s: float, status: Status | None) -> Motion | None:
        silent = now_s - self._wheels_read_s > WATCHDOG_S
        if status is None:
            return None if silent else self._odometry.coast(now_s, elapsed_s)
        if silent:
            self._odometry.restart()
        self._wheels_read_s = now_s
        return self._odometry.read(now_s, status)

    def _estimate(self, now_s: float, motion: Motion | None) -> Estimate:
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
            state=State.UNKNOWN if self._astray else self._locator.state(intervals),
            intervals=intervals,
            oriented=oriented,
            turned_round=turned_round,
            motion=motion,
            rejecting=self._locator.contradicted_s > 0,
            by_beacon=now_s - self._beacon_at_s <= HANDOVER_S,
            matched=now_s - self._locator.matched_s <= self._rules.satellite_timeout_s,
            fix=self._fix if now_s - self._fix_at_s <= self._rules.satellite_timeout_s else None,
        )
