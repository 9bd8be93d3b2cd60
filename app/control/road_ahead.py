"""Turns a move, and what supervision sees ahead, into the regulator's task."""

import math

from app.control import jog
from app.control.dynamics import PERMILLE_MPS2
from app.control.move import Move
from app.control.pacing import Goal, Task
from app.control.picture import Picture
from app.control.regulator import BAND_MPS, SETTLING_S
from app.control.remote import CREEP_MPS
from app.control.rules import DrivingRules
from app.rolling_stock.consist import Consist, End
from app.rolling_stock.vehicles import Locomotive
from app.supervision.rules import Distances
from app.supervision.targets import Kind
from app.supervision.way import Way

GOALS_WITHIN_M, GRADIENTS_WITHIN_M, GRADIENT_SAMPLES = 1200.0, 400.0, 5
RESURVEY_M = 2.0
INSIDE_THE_STOP_POINT_M, BEFORE_A_LIMIT_M, INTO_THE_WAGONS_M = 0.8, 2.0, 1.0


def under(limit_mps: float) -> float:
    """Supervision allows for a worn wheel, and its first rung is only 0.2 km/h over the limit."""
    return max(0.96 * limit_mps - 0.1, 0.8 * limit_mps)


class RoadAhead:
    def __init__(self, locomotive: Locomotive, rules: DrivingRules, distances: Distances) -> None:
        self._locomotive, self._rules, self._distances = locomotive, rules, distances
        self._surveyed: tuple[float, End, Consist] | None = None
        self.gradient = self._worst_gradient = 0.0

    def room_m(self, picture: Picture) -> float:
        """The route's safe distance (进路安全距离), for where the leading end most likely is."""
        stop, way = picture.verdict.stop, picture.way
        if way is None:
            return 0.0
        doubt_m = way.extent.furthest_m - way.extent.lead_m
        return (
            stop.distance_m + min(doubt_m - self._rules.short_m, -INSIDE_THE_STOP_POINT_M)
            if stop
            else math.inf
        )

    def stop_m(self, picture: Picture, move: Move, trip_m: float) -> float:
        ends_m = [self.room_m(picture), move.left_m(trip_m)]
        if not move.past_the_list:
            beyond_m = INTO_THE_WAGONS_M if move.up_to_wagons else -self._distances.coupling_m
            way = picture.way  # wagons are met by the likely end of ours, and not by the furthest
            doubt_m = way.extent.furthest_m - way.extent.lead_m - way.error_m if way else 0.0
            ends_m += [
                r.object_m + doubt_m + beyond_m
                for r in picture.restrictions
                if r.kind is Kind.WAGONS and r.object_m + doubt_m > -INTO_THE_WAGONS_M
            ]
        return min(ends_m)

    def survey(self, picture: Picture, trip_m: float, stop_m: float) -> None:
        way, consist, leading, last = picture.way, picture.consist, picture.verdict.leading, self._surveyed
        if way is None or consist is None:
            return
        if last and abs(trip_m - last[0]) < RESURVEY_M and last[1] is leading and last[2] is consist:
            return
        self._surveyed, reach_m = (trip_m, leading, consist), min(max(stop_m, 0.0), GRADIENTS_WITHIN_M)
        samples = [
            self._mean_gradient(way, consist, leading, reach_m * index / (GRADIENT_SAMPLES - 1))
            for index in range(GRADIENT_SAMPLES)
        ]
        self.gradient, self._worst_gradient = samples[0], min(samples)
        if (stop := picture.verdict.stop) and stop.kind is Kind.CREST:  # the wagons will not be there
            self._worst_gradient = stop.gradient

    def forget(self) -> None:
        self._surveyed = None

    def task(
        self, picture: Picture, move: Move, stop_m: float, speed_mps: float, jog_m: float | None
    ) -> Task:
        """`jog_m` is the length of the jog that is under way."""
        (coming_mps,) = picture.permitted_ahead([min(speed_mps * SETTLING_S, max(stop_m, 0.0))])
        ladder, fall = picture.verdict.ladder, -picture.verdict.governing.gradient
        ceiling_mps = under(min(ladder.permitted, coming_mps))
        # Supervision adds what would be gained before a brake bites, and at a crawl its rungs are close.
        if fall > 0:
            gained_mps = fall * PERMILLE_MPS2 * SETTLING_S + BAND_MPS
            ceiling_mps = min(ceiling_mps, max(ladder.service - gained_mps, ceiling_mps / 2))
        ahead = [r for r in picture.restrictions if r.speed_mps and 0 < r.distance_m < GOALS_WITHIN_M]
        goals = [
            Goal(r.distance_m - BEFORE_A_LIMIT_M, under(r.speed_mps))
            for r in ahead
            if under(r.speed_mps) < max(move.speed_mps, speed_mps)
        ]
        goals += [
            Goal(r.object_m - BEFORE_A_LIMIT_M, CREEP_MPS)
            for r in picture.restrictions
            if r.kind is Kind.WAGONS
        ]
        return Task(
            move.speed_mps if jog_m is None else min(move.speed_mps, jog.SPEED_MPS),
            ceiling_mps,
            goals,
            stop_m,
            self._worst_gradient,
            sight_m=self._distances.ten_cars_m if move.on_call else math.inf,
            light_brake=jog.LIGHT_BRAKE if jog_m is not None and jog_m < jog.LIGHT_BRAKE_WITHIN_M else 0.0,
            jog=jog_m is not None,
        )

    def _mean_gradient(self, way: Way, consist: Consist, leading: End, further_m: float) -> float:
        """Weighted by mass, as the consist will stand so much further on."""
        locomotive, lead_m = self._locomotive, way.extent.lead_m + further_m
        ahead, behind = (
            (consist.length_at(end), consist.mass_t * consist.wagons_on(end) / (consist.wagons or 1))
            for end in (leading, leading.other)
        )
        weighted = 0.0
        for length_m, mass_t in (ahead, (locomotive.length_m, locomotive.mass_t), behind):
            tail_m = lead_m - length_m
            pieces = (
                (min(b, lead_m) - max(a, tail_m), rise)
                for a, b, rise in way.outlook.gradients
                if a < lead_m and b > tail_m
            )
            weighted += mass_t * sum(piece_m * rise for piece_m, rise in pieces) / (length_m or 1.0)
            lead_m = tail_m
        return weighted / (locomotive.mass_t + consist.mass_t)
