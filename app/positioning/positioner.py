"""One cycle of positioning: the wheels move the candidates, then the fixes correct them."""

import math
from collections.abc import Sequence

from app.positioning.estimate import Estimate, State
from app.positioning.facing_proof import FacingProof
from app.positioning.initial_hypotheses import PARKED_M
from app.positioning.locator import Locator
from app.positioning.motion import Motion
from app.positioning.observation import Observation, Receiver
from app.positioning.rules import PositioningRules
from app.positioning.sources import Source
from app.positioning.speedometer import Speedometer
from app.protocols.control_unit import Status
from app.protocols.fix import Fix
from app.protocols.tax import Running
from app.station.features import Point
from app.station.position import Position
from app.station.station import Station
from app.station.yard_state import YardState

ASTRAY_M = 30.0
HANDOVER_S = 1.1
REJECTED_S, REJECTED_M = 2.3, 0.5  # for how long, and how far out, before the receiver's places are named
STEPPED_M = 1.0  # a failed sensor of speed is disputed before the fixes are this far from its reckoning


class Positioner:
    def __init__(self, station: Station, rules: PositioningRules, wheel_diameter_m: float = 1.0) -> None:
        self._station = station
        self._rules = rules
        self._receiver = Receiver(station.plane, rules)
        self._beacons = Receiver(station.plane, rules, beacons=True)
        self._speedometer = Speedometer(rules, wheel_diameter_m)
        self._locator = Locator(station, rules)
        self._now_s: float | None = None
        self._fix_at_s = self._sure_at_s = self._beacon_at_s = -math.inf
        self._fix: Fix | None = None
        self._astray = False
        self._withheld_s = 0.0  # for how long rejected fixes have been kept from the locator
        self._front: Point | None = None
        self._proof = FacingProof()
        self._last_point: Point | None = None
        self.parked: Position | None = None  # where the antenna stands, to be kept through a power cut

    @property
    def suspects(self) -> set[Source]:
        """The sources that are to be named as failed."""
        locator, suspects = self._locator, set(self._speedometer.monitor.set_aside)
        rejected_s = locator.contradicted_s + self._withheld_s
        rejected = rejected_s > REJECTED_S and locator.misfit_m > REJECTED_M and locator.best
        if rejected or locator.is_biased:
            suspects.add(Source.PLACES)
        if locator.section_shows_clear:
            suspects.add(Source.OCCUPANCY)
        if self._now_s is not None and self._receiver.clock_has_stepped(self._now_s):
            suspects.add(Source.CLOCK)
        return suspects

    @property
    def speed_is_disputed(self) -> bool:
        return self._speedometer.monitor.undecided

    def step(
        self,
        now_s: float,
        fixes: Sequence[Fix],
        status: Status | None = None,
        yard: YardState | None = None,
        fix_age_s: float = 0.0,
        beacon_fixes: Sequence[Fix] = (),
        tax: Running | None = None,
    ) -> Estimate:
        """`fix_age_s` is how long before this cycle the fixes came off the wire. A stale `yard` is None."""
        elapsed_s = 0.0 if self._now_s is None else now_s - self._now_s
        self._now_s = now_s
        from_satellites = self._observations(now_s, fixes, now_s - fix_age_s)
        observations = self._better_source(now_s, from_satellites, beacon_fixes)
        speedometer, locator = self._speedometer, self._locator
        turned = self._turn_round() if speedometer.faces_backwards else False
        motion = speedometer.step(now_s, elapsed_s, observations, status, tax, self._front)
        if speedometer.was_misled:
            locator.doubt_the_wheels()
        locator.travel(now_s, elapsed_s, motion, yard)
        for observation in observations:
            frozen, self._last_point = observation.point == self._last_point, observation.point
            if not (speedometer.doubts_places or (frozen and motion.speed_mps and speedometer.can_reckon)):
                locator.observe(now_s, observation, motion, by_wheels=speedometer.can_reckon)
        if not locator.contradicted_s:
            self._withheld_s = 0.0
        elif speedometer.doubts_places and locator.misfit_m > STEPPED_M:
            self._withheld_s += (
                elapsed_s  # false fixes that drift are disputed too, which must not delay their name
            )
        if observations and not speedometer.can_reckon:
            # Without wheels, nothing speaks for the candidates against a receiver that is somewhere else.
            best = locator.best
            self._astray = (
                not best or math.dist(self._station.point_of(best), observations[-1].point) > ASTRAY_M
            )
        self._astray &= not speedometer.can_reckon
        self._follow_parking(motion)
        estimate = self._estimate(now_s, motion if speedometer.is_known else None, turned)
        if motion.speed_mps:
            self._proof.count(speedometer.with_the_handle_m)
            self._proof.follow(motion.distance_m, estimate.oriented)
        if estimate.turned_round:
            self._proof.forget()
        return estimate

    def resume(self, parked: Position | None) -> None:
        self.parked = self._locator.parked = parked

    def trust_the_tax_levers(self) -> None:
        """The box showed them before the power was cut."""
        self._speedometer.trust_the_tax_levers()

    def face(self, position: Position) -> bool:
        """The front end faces as `position` does, unless movement has proved otherwise."""
        if self._locator.best is None or not self._may_face(self._now_s or 0.0, position):
            return False
        self._locator.face(self._take_front(position))
        return True

    def place(self, now_s: float, position: Position) -> bool:
        if not (self._may_face(now_s, position) and self._locator.place(now_s, position)):
            return False
        self._take_front(position)
        self._astray = False
        return True

    def _may_face(self, now_s: float, position: Position) -> bool:
        return self._faces_as_before(position) or self._proof.gives_way(now_s)

    def _faces_as_before(self, position: Position) -> bool:
        return self._front is None or self._locator.faces(position, self._front)

    def _take_front(self, position: Position) -> Point:
        if not self._faces_as_before(position):
            self._proof.forget()
        self._front = self._station.heading_of(position)
        return self._front

    def _follow_parking(self, motion: Motion) -> None:
        """It changes seldom, since each change is written to a disk."""
        best, parked, point_of = self._locator.best, self.parked, self._station.point_of
        if motion.speed_mps:
            self.parked = None
        elif best and not (parked and math.dist(point_of(parked), point_of(best)) < PARKED_M):
            self.parked = best

    def _turn_round(self) -> bool:
        if best := self._locator.best:
            self._locator.face(self._take_front(best.reversed()))
        return best is not None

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
        for observation in from_satellites:
            if observation.error_m and observation.error_m <= self._rules.beacon_error_m:
                self._sure_at_s = now_s
        from_beacons = [o for fix in beacon_fixes if (o := self._beacons.observe(fix, now_s))]
        if now_s - self._sure_at_s <= HANDOVER_S:
            self._beacon_at_s = -math.inf
        elif from_beacons:
            self._beacon_at_s = now_s
        return from_beacons if now_s - self._beacon_at_s <= HANDOVER_S else from_satellites

    def _estimate(self, now_s: float, motion: Motion | None, turned_round: bool) -> Estimate:
        intervals = self._locator.intervals()
        oriented = False
        if intervals:
            heading = self._station.heading_of(intervals[0].position)
            oriented = len(intervals) == 1 or all(self._locator.faces(p, heading) for p, _ in intervals[1:])
            if oriented:
                front = self._front or heading
                turned_round |= heading[0] * front[0] + heading[1] * front[1] <= 0
                self._front = heading
        return Estimate(
            state=State.UNKNOWN if self._astray else self._locator.state(intervals),
            intervals=intervals,
            oriented=oriented,
            turned_round=turned_round,
            motion=motion,
            rejecting=self._locator.contradicted_s > 0 or self._speedometer.doubts_places,
            biased=self._locator.is_biased,
            split=self._locator.is_split(intervals),
            facing_unproved=not self._proof.is_proved,
            by_beacon=now_s - self._beacon_at_s <= HANDOVER_S,
            matched=now_s - self._locator.matched_s <= self._rules.satellite_timeout_s,
            fix=self._fix if now_s - self._fix_at_s <= self._rules.satellite_timeout_s else None,
        )
