"""Braking curves (VSTR 7.1.4): the highest speed from which a consist can still meet a target."""

import math
from bisect import bisect_right

from msgspec.structs import astuple, replace

from app.rolling_stock.braking import Brake, BrakedTrain
from app.supervision.ladder import STOP, Ladder, Level
from app.supervision.rules import Rules
from app.units import to_kmh

STEP_MPS = 0.1
SPARE_MPS = 2.5  # the tables go this far above the highest limit
CREEP_TAPER = 0.5  # the share of each time margin that is kept while creeping


class Curve:
    """Distance against speed: `lead_s` at a steady speed, `idle_s` gaining `gain_mps`, then slowing."""

    def __init__(
        self, slowing_m: list[float], lead_s: float, idle_s: float = 0.0, gain_mps: float = 0.0
    ) -> None:
        self._slowing_m = slowing_m
        speeds = (step * STEP_MPS for step in range(len(slowing_m)))
        needs = (v * lead_s + (v + gain_mps / 2) * idle_s + _at(slowing_m, v + gain_mps) for v in speeds)
        self._needs_m = [need_m for need_m in needs if need_m < math.inf]

    @property
    def can_stop(self) -> bool:
        return len(self._needs_m) > 1

    def distance_m(self, speed_mps: float, target_mps: float = 0.0) -> float:
        need_m = _at(self._needs_m, speed_mps)
        return need_m - _at(self._slowing_m, target_mps) if need_m < math.inf else need_m

    def speed_mps(self, distance_m: float, target_mps: float = 0.0) -> float:
        """A chord lies above the curve of distance, so reading between steps errs on the slow side."""
        room_m = distance_m + _at(self._slowing_m, target_mps) if target_mps else distance_m
        step = bisect_right(self._needs_m, room_m)
        if step == 0 or room_m == math.inf:
            return 0.0
        if step == len(self._needs_m):
            return (step - 1) * STEP_MPS
        low_m, high_m = self._needs_m[step - 1], self._needs_m[step]
        return (step - 1 + (room_m - low_m) / (high_m - low_m)) * STEP_MPS


class Curves:
    """Every curve of one consist, relying on only part of the braking that was entered."""

    def __init__(self, entered: BrakedTrain, rules: Rules) -> None:
        self.train = relied_on(entered, rules)
        self._rules = rules
        self._leads_s = (
            rules.margins.permitted_s,
            rules.margins.warning_s,
            rules.margins.traction_cut_s,
            0.0,
        )
        self._top_mps = max(astuple(rules.speeds)) + rules.margins.emergency_mps + SPARE_MPS
        self.creep = Ladder.over(rules.speeds.creep_mps, rules.margins)
        self._tapers: dict[float, tuple[Curve, ...]] = {}
        self._reaches_m: dict[tuple[float, float], float] = {}
        self._by_gradient: dict[float, tuple[Curve, ...]] = {}

    def on(self, gradient: float) -> tuple[Curve, ...]:
        """A curve for each rung of the ladder."""
        if gradient not in self._by_gradient:
            service, emergency = (
                _slowing_table(self.train, brake, gradient, self._top_mps) for brake in Brake
            )
            self._by_gradient[gradient] = (
                *(self._curve(service, Brake.SERVICE, gradient, lead_s) for lead_s in self._leads_s),
                self._curve(emergency, Brake.EMERGENCY, gradient, 0.0),
            )
            slow = service[: math.ceil(self.creep.emergency / STEP_MPS)]
            self._tapers[gradient] = tuple(Curve(slow, CREEP_TAPER * lead_s) for lead_s in self._leads_s)
        return self._by_gradient[gradient]

    def reach_m(self, limit_mps: float, gradient: float) -> float:
        """A target further off than this cannot lower the ladder of that limit."""
        if (limit_mps, gradient) not in self._reaches_m:
            highest_mps = limit_mps + self._rules.margins.emergency_mps
            self._reaches_m[limit_mps, gradient] = self.on(gradient)[0].distance_m(highest_mps)
        return self._reaches_m[limit_mps, gradient]

    def to_limit(self, distance_m: float, limit_mps: float, gradient: float) -> Ladder:
        """Approaching a lower speed limit. It meets the limit's own ladder without a step."""
        ceiling = Ladder.over(limit_mps, self._rules.margins)
        if distance_m <= 0:
            return ceiling
        *service, emergency = self.on(gradient)
        speeds = [curve.speed_mps(distance_m, limit_mps) for curve in service]
        hardest = max(emergency.speed_mps(distance_m, ceiling.emergency), speeds[-1])
        return ceiling.highest(Ladder._make([*speeds, hardest]))

    def to_stop(self, distance_m: float, safety_m: float, gradient: float) -> Ladder:
        """The service brake holds the stop point, and the emergency brake what lies `safety_m` beyond it.

        A long train's brake is so slow to bite that its curve alone would never let it reach the stop point.
        At a creep that delay may run into the safety distance, but the braking itself may not.
        """
        emergency_mps = self.on(gradient)[Level.EMERGENCY].speed_mps(distance_m + safety_m)
        if distance_m <= 0:
            return STOP._replace(emergency=emergency_mps)
        speeds = [self._before_stop(rung, distance_m, safety_m, gradient) for rung in range(Level.EMERGENCY)]
        return Ladder._make([*speeds, max(emergency_mps, speeds[-1])])

    def permitted(self, distance_m: float, limit_mps: float, safety_m: float, gradient: float) -> float:
        """The lowest rung alone, of a limit or of a stop."""
        if distance_m <= 0:
            return limit_mps
        curve = self.on(gradient)[0]
        if limit_mps:
            return max(limit_mps, curve.speed_mps(distance_m, limit_mps))
        return self._before_stop(0, distance_m, safety_m, gradient)

    def _before_stop(self, rung: int, distance_m: float, safety_m: float, gradient: float) -> float:
        curve, creep_mps = self._by_gradient[gradient][rung], self.creep[rung]
        speed_mps = curve.speed_mps(distance_m)
        if speed_mps >= creep_mps:
            return speed_mps
        tapered_mps = self._tapers[gradient][rung].speed_mps(distance_m)
        return max(speed_mps, min(creep_mps, tapered_mps, curve.speed_mps(distance_m + safety_m)))

    def _curve(self, slowing_m: list[float], brake: Brake, gradient: float, lead_s: float) -> Curve:
        idle_s = self.train.idle_time_s(brake, gradient)
        gain_mps = self.train.coasting_acceleration_mps2(gradient) * idle_s
        return Curve(slowing_m, self._rules.braking.reaction_s + lead_s, idle_s, gain_mps)


def relied_on(entered: BrakedTrain, rules: Rules) -> BrakedTrain:
    ratio = entered.braking_ratio * rules.braking.force_share
    return replace(entered, braking_ratio=ratio, resistance_share=rules.braking.resistance_share)


def _slowing_table(train: BrakedTrain, brake: Brake, gradient: float, top_mps: float) -> list[float]:
    """The distance to rest from each step of speed with the brakes on, up to the speed where they fail to hold."""
    table = [0.0]
    for step in range(math.ceil(top_mps / STEP_MPS)):
        step_m = train.step_distance_m(
            to_kmh((step + 1) * STEP_MPS), to_kmh(step * STEP_MPS), brake, gradient
        )
        if step_m is None:
            break
        table.append(table[-1] + step_m)
    return table


def _at(table: list[float], speed_mps: float) -> float:
    step, share = divmod(speed_mps / STEP_MPS, 1)
    index = int(step)
    if index + 1 >= len(table):
        return math.inf
    return table[index] + share * (table[index + 1] - table[index])
