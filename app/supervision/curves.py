"""Braking curves (VSTR 7.1.4): the highest speed from which a consist can still meet a target."""

import math
from bisect import bisect_right
from functools import lru_cache

from msgspec.structs import astuple, replace

from app.rolling_stock.braking import Brake, BrakedTrain
from app.supervision.brake_feedback import NOT_POSTPONED, Postponement
from app.supervision.brake_reliance import IN_FULL, Reliance
from app.supervision.ladder import Ladder, Level
from app.supervision.rules import Rules
from app.supervision.targets import Descent
from app.units import to_kmh

STEP_MPS = 0.1
SPARE_MPS = 2.5  # the tables go this far above the highest limit
CREEP_TAPER = 0.5  # the share of each time margin that is kept while creeping
LEAST_RETARDATION = 0.5  # N/kN
LITTLE_IN_HAND = 3.0  # N/kN
WIDEST_GAP = 1.4  # between two rungs at a crawl, as a ratio
CURVES_KEPT = 256


class Curve:
    """Distance against speed: `lead_s` at a steady speed, `idle_s` gaining `gain_mps`, then slowing."""

    def __init__(
        self, slowing_m: list[float], lead_s: float, idle_s: float = 0.0, gain_mps: float = 0.0
    ) -> None:
        self._slowing_m = slowing_m
        self._spared_m: dict[float, float] = {}  # by slowing only to each limit
        speeds = (step * STEP_MPS for step in range(len(slowing_m)))
        needs = (v * lead_s + (v + gain_mps / 2) * idle_s + _at(slowing_m, v + gain_mps) for v in speeds)
        self._needs_m = [need_m for need_m in needs if need_m < math.inf]

    def keep_under(self, higher: "Curve", gap_mps: float) -> None:
        """Where the brakes have little in hand, some seconds' lead is no gap in speed that a driver could use."""
        speeds = (step * STEP_MPS for step in range(len(self._needs_m)))
        under_m = (higher.distance_m(min(v + gap_mps, v * WIDEST_GAP)) for v in speeds)
        self._needs_m = [need_m for need_m in map(max, self._needs_m, under_m) if need_m < math.inf]

    @property
    def can_stop(self) -> bool:
        return len(self._needs_m) > 1

    def distance_m(self, speed_mps: float, target_mps: float = 0.0) -> float:
        need_m = _at(self._needs_m, speed_mps)
        return need_m - _at(self._slowing_m, target_mps) if need_m < math.inf else need_m

    def speed_mps(self, distance_m: float, target_mps: float = 0.0) -> float:
        """A chord lies above the curve of distance, so reading between steps errs on the slow side."""
        needs_m, room_m = self._needs_m, distance_m
        if target_mps:
            room_m += self._spared_m.get(target_mps) or self._spared(target_mps)
        step = bisect_right(needs_m, room_m) - 1
        if 0 <= step < len(needs_m) - 1:
            return (step + (room_m - needs_m[step]) / (needs_m[step + 1] - needs_m[step])) * STEP_MPS
        return 0.0 if step < 0 or room_m == math.inf else step * STEP_MPS

    def _spared(self, target_mps: float) -> float:
        spared_m = self._spared_m[target_mps] = _at(self._slowing_m, target_mps)
        return spared_m


class Curves:
    """Every curve of one consist, relying on only part of the braking that was entered."""

    def __init__(self, entered: BrakedTrain, rules: Rules, reliance: Reliance = IN_FULL) -> None:
        self.train = relied_on(entered, rules, reliance)
        self._rules, self._service_air, self._unweighed = rules, reliance.service_air, reliance.unweighed
        self._in_emergency = self.train.with_brakes(1.0, reliance.emergency_air)
        # On a steeper fall than this, the service brake has next to nothing in hand.
        self.steepest = LEAST_RETARDATION - self.train.retardation(0.0, Brake.SERVICE, 0.0)
        self.idle_s = self.train.idle_time_s(Brake.SERVICE, 0.0)
        self.creep = Ladder.over(rules.speeds.creep_mps, rules.margins)
        self._ceilings: dict[float, Ladder] = {}
        self._tapers: dict[float, tuple[Curve, ...]] = {}
        self._reaches_m: dict[tuple[float, float], float] = {}
        self._costs: dict[tuple[float, float], tuple[float, float, float]] = {}
        self._by_gradient: dict[float, tuple[Curve, ...]] = {}

    def on(self, gradient: float) -> tuple[Curve, ...]:
        """A curve for each rung of the ladder."""
        if (curves := self._by_gradient.get(gradient)) is None:
            service, self._tapers[gradient] = _service_curves(self._serving(gradient), gradient, self._rules)
            in_emergency = self._doubted(self._in_emergency, 1.0, Brake.EMERGENCY, gradient)
            emergency = _emergency_curve(in_emergency, gradient, self._rules)
            curves = self._by_gradient[gradient] = (*service, emergency)
        return curves

    def holds(self, gradient: float) -> bool:
        return self.on(gradient)[Level.SERVICE].can_stop

    def reach_m(self, limit_mps: float, gradient: float) -> float:
        """A target further off than this cannot lower the ladder of that limit."""
        if (reach_m := self._reaches_m.get((limit_mps, gradient))) is None:
            highest_mps = limit_mps + self._rules.margins.emergency_mps
            reach_m = self._reaches_m[limit_mps, gradient] = self.on(gradient)[0].distance_m(highest_mps)
        return reach_m

    def as_even_m(self, distance_m: float, limit_mps: float, worst: float, descent: Descent) -> float:
        """The distance on the descent's mildest gradient that is worth no more than this one."""
        if (costs := self._costs.get((worst, descent.mildest))) is None:
            costs = self._costs[worst, descent.mildest] = self._costs_of(worst, descent.mildest)
        retardation, longer_s, gained_m = costs
        if retardation <= 0:
            return 0.0
        left_m = distance_m - 1000 * descent.drop_m / retardation - gained_m
        return left_m - longer_s * self.on(descent.mildest)[Level.SERVICE].speed_mps(left_m, limit_mps)

    def to_limit(
        self, distance_m: float, limit_mps: float, gradient: float, later: Postponement = NOT_POSTPONED
    ) -> Ladder:
        """Approaching a lower speed limit. It meets the limit's own ladder without a step."""
        if (ceiling := self._ceilings.get(limit_mps)) is None:
            ceiling = self._ceilings[limit_mps] = Ladder.over(limit_mps, self._rules.margins)
        if distance_m <= 0:
            return ceiling
        curves = self.on(gradient)
        speeds = [
            curves[rung].speed_mps(distance_m + (later_m if later_m < distance_m else distance_m), limit_mps)
            for rung, later_m in enumerate(later.rungs_m)
        ]
        hardest_mps = curves[-1].speed_mps(distance_m, ceiling.emergency)
        if later.speed_mps:
            speeds = _in_order(speeds, max(hardest_mps, curves[-2].speed_mps(distance_m, limit_mps)))
        return ceiling.highest((*speeds, max(hardest_mps, speeds[-1])))

    def to_stop(
        self, distance_m: float, safety_m: float, gradient: float, later: Postponement = NOT_POSTPONED
    ) -> Ladder:
        """The service brake holds the stop point, and the emergency brake what lies `safety_m` beyond it.

        A long train's brake is so slow to bite that its curve alone would never let it reach the stop point.
        At a creep that delay may run into the safety distance, but the braking itself may not.
        """
        emergency_mps = self.on(gradient)[Level.EMERGENCY].speed_mps(distance_m + safety_m)
        if distance_m <= 0:
            return Ladder(0.0, 0.0, 0.0, 0.0, emergency_mps)
        speeds = [
            self._before_stop(rung, distance_m, safety_m, gradient, later_m)
            for rung, later_m in enumerate(later.rungs_m)
        ]
        if later.speed_mps:
            usual_mps = self._before_stop(Level.SERVICE, distance_m, safety_m, gradient)
            speeds = _in_order(speeds, max(emergency_mps, usual_mps))
        speeds.append(max(emergency_mps, speeds[-1]))
        return Ladder._make(speeds)

    def permitted(
        self,
        distance_m: float,
        limit_mps: float,
        safety_m: float,
        gradient: float,
        later: Postponement = NOT_POSTPONED,
    ) -> float:
        """The lowest rung alone, of a limit or of a stop. The slower the consist will be, the less is postponed."""
        if distance_m <= 0:
            return limit_mps
        curve, later_m = self.on(gradient)[0], later.rungs_m[0]
        if later_m:
            later_m *= min(curve.speed_mps(distance_m + later_m, limit_mps) / later.speed_mps, 1.0)
        if limit_mps:
            return max(limit_mps, curve.speed_mps(distance_m + min(later_m, distance_m), limit_mps))
        return self._before_stop(0, distance_m, safety_m, gradient, later_m)

    def _before_stop(
        self, rung: int, distance_m: float, safety_m: float, gradient: float, later_m: float = 0.0
    ) -> float:
        curve, creep_mps = self._by_gradient[gradient][rung], self.creep[rung]
        speed_mps = curve.speed_mps(distance_m + later_m)
        if speed_mps >= creep_mps:
            return speed_mps
        tapered_mps = self._tapers[gradient][rung].speed_mps(distance_m)
        return max(speed_mps, min(creep_mps, tapered_mps, curve.speed_mps(distance_m + safety_m)))

    def _costs_of(self, worst: float, mildest: float) -> tuple[float, float, float]:
        """The least retardation that must make up for lost height, and the idle time and way that a fall adds."""
        train, top_kmh = self._serving(mildest), to_kmh(self._rules.speeds.hauling_mps)
        retardation = min(train.retardation(v, Brake.SERVICE, mildest) for v in (0.0, top_kmh / 2, top_kmh))
        idle_s, gain_mps = _idling(train, Brake.SERVICE, worst)
        return retardation, idle_s - train.idle_time_s(Brake.SERVICE, mildest), gain_mps * idle_s / 2

    def _serving(self, gradient: float) -> BrakedTrain:
        return self._doubted(self.train, self._service_air, Brake.SERVICE, gradient)

    def _doubted(self, train: BrakedTrain, air: float, brake: Brake, gradient: float) -> BrakedTrain:
        """Spent air and an unweighed load take half of the slowing at most, or a fall would leave no curve."""
        if air == self._unweighed == 1:
            return train
        doubted = (train.as_loaded() if self._unweighed < 1 else train).with_brakes(self._unweighed, air)
        full, least, unbraked = (
            each.retardation(0.0, brake, gradient) for each in (train, doubted, train.with_brakes(0.0, 0.0))
        )
        if least >= full / 2:
            return doubted
        share = 1 - max(full, 0.0) / 2 / (full - unbraked)
        return train.with_brakes(share, share)


def relied_on(entered: BrakedTrain, rules: Rules, reliance: Reliance = IN_FULL) -> BrakedTrain:
    """A consist whose locomotive slows it less than it should may be loaded, whatever was entered."""
    share, train = rules.braking.force_share, entered.as_loaded() if reliance.own < 1 else entered
    train = train.with_brakes(share * reliance.own, share * reliance.wagons)
    return replace(train, resistance_share=rules.braking.resistance_share)


@lru_cache(CURVES_KEPT)
def _service_curves(
    train: BrakedTrain, gradient: float, rules: Rules
) -> tuple[tuple[Curve, ...], tuple[Curve, ...]]:
    """For each rung below the emergency brake: its curve, and its taper for a creep."""
    margins, slowing_m = rules.margins, _slowing_table(train, Brake.SERVICE, gradient, rules)
    leads_s = margins.permitted_s, margins.warning_s, margins.traction_cut_s, 0.0
    idle_s, gain_mps = _idling(train, Brake.SERVICE, gradient)
    slow_m = slowing_m[: math.ceil((rules.speeds.creep_mps + margins.emergency_mps) / STEP_MPS)]
    curves = tuple(
        Curve(slowing_m, rules.braking.reaction_s + lead_s, idle_s, gain_mps) for lead_s in leads_s
    )
    if train.retardation(0.0, Brake.SERVICE, gradient) < LITTLE_IN_HAND:
        for curve, over_mps in zip(curves, Ladder.over(0.0, margins)[: Level.SERVICE], strict=False):
            curve.keep_under(curves[Level.SERVICE], margins.service_mps - over_mps)
    return curves, tuple(Curve(slow_m, CREEP_TAPER * lead_s) for lead_s in leads_s)


@lru_cache(CURVES_KEPT)
def _emergency_curve(train: BrakedTrain, gradient: float, rules: Rules) -> Curve:
    slowing_m = _slowing_table(train, Brake.EMERGENCY, gradient, rules)
    return Curve(slowing_m, rules.braking.reaction_s, *_idling(train, Brake.EMERGENCY, gradient))


def _in_order(speeds: list[float], emergency_mps: float) -> list[float]:
    """No rung is postponed beyond the one above it."""
    permitted, warning, traction_cut, service = speeds
    service = service if service < emergency_mps else emergency_mps
    traction_cut = traction_cut if traction_cut < service else service
    warning = warning if warning < traction_cut else traction_cut
    return [permitted if permitted < warning else warning, warning, traction_cut, service]


def _idling(train: BrakedTrain, brake: Brake, gradient: float) -> tuple[float, float]:
    """How long the consist runs on as if unbraked, and the speed that it gains meanwhile."""
    idle_s = train.idle_time_s(brake, gradient)
    return idle_s, train.coasting_acceleration_mps2(gradient) * idle_s


def _slowing_table(train: BrakedTrain, brake: Brake, gradient: float, rules: Rules) -> list[float]:
    """The distance to rest from each step of speed with the brakes on, up to the speed where they fail to hold."""
    table, step_kmh = [0.0], to_kmh(STEP_MPS)
    top_mps = max(astuple(rules.speeds)) + rules.margins.emergency_mps + SPARE_MPS
    for step in range(math.ceil(top_mps / STEP_MPS)):
        step_m = train.step_distance_m((step + 1) * step_kmh, step * step_kmh, brake, gradient)
        if step_m is None:
            break
        table.append(table[-1] + step_m)
    return table


def _at(table: list[float], speed_mps: float) -> float:
    steps = speed_mps / STEP_MPS
    if (index := math.floor(steps)) + 1 >= len(table):
        return math.inf
    return table[index] + (steps - index) * (table[index + 1] - table[index])
