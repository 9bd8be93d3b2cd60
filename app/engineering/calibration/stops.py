"""Finds the test stops in a run, and measures each one's block force and idle time by TB/T 1407."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from app.engineering.calibration.runs import Moment, Run
from app.rolling_stock.braking import PERMILLE_MPS2, Brake, BrakedTrain
from app.rolling_stock.consist import Consist
from app.units import GRAVITY_MPS2, from_kmh, to_kmh

SLOWEST_MPS = from_kmh(8)
APPLIED_KPA, STEADY_KPA, FULL_SERVICE_KPA, EMERGENCY_KPA = 20, 4, 100, 200
ORDERED_WITHIN_S = 2.0
AT_REST_MPS, NEARLY_AT_REST_MPS = 0.05, 0.6
FULL_SHARE, SHORTEST_S = 0.985, 1.0
TRAIN_FULL_AT = 0.6  # of the first speed. No gauge shows the wagons' cylinders.


class Stop(NamedTuple):
    run: Run
    time_s: float
    brake: Brake
    consist: Consist
    gradient: float
    distances_m: list[float]
    speeds_mps: list[float]
    force_kn: float  # of all the blocks, in an emergency application
    idle_s: float

    @property
    def entered(self) -> BrakedTrain:
        return BrakedTrain.of(self.run.locomotive, self.run.wagon, self.consist)

    @property
    def curve_m(self) -> float | None:
        """The distance that the figures in force give, before any margin."""
        return self.entered.stopping_distance_m(self.speeds_mps[0], self.brake, self.gradient)

    @property
    def late_s(self) -> float:
        """Than the standard's idle time."""
        return self.idle_s - replace(self.entered, late_s=0.0).idle_time_s(self.brake, self.gradient)


class Unmeasured(NamedTuple):
    time_s: float
    why: str


def stops_in(run: Run) -> Iterator[Stop | Unmeasured]:
    """From the fall of the brake pipe at speed, to a stand."""
    moments = [(moment, moment.status.pipe_kpa) for moment in run.moments if moment.status]
    index, charged, charged_kpa = 0, 0, 0
    while index < len(moments):
        moment, pipe_kpa = moments[index]
        if pipe_kpa >= charged_kpa - STEADY_KPA or abs(moment.speed_mps) < SLOWEST_MPS:
            charged, charged_kpa = (
                index,
                pipe_kpa if abs(moment.speed_mps) < SLOWEST_MPS else max(charged_kpa, pipe_kpa),
            )
        elif pipe_kpa < charged_kpa - APPLIED_KPA:
            while (
                charged
                and _is_ordered(moments[charged - 1][0])
                and moment.at_s - moments[charged][0].at_s < ORDERED_WITHIN_S
            ):
                charged -= 1
            while (
                index < len(moments) - 1
                and abs(moments[index][0].speed_mps) > AT_REST_MPS
                and moments[index][1] < charged_kpa - STEADY_KPA
            ):
                index += 1
            yield _measured(run, [each for each, _ in moments[charged : index + 1]], charged_kpa)
            charged_kpa = 0
        index += 1


def _is_ordered(moment: Moment) -> bool:
    return moment.order.service_brake or moment.order.emergency_brake


def _measured(run: Run, moments: Sequence[Moment], charged_kpa: int) -> Stop | Unmeasured:
    time_s, consist = run.origin_s + moments[0].at_s, moments[0].consist
    statuses = [moment.status for moment in moments if moment.status]
    fell_kpa = charged_kpa - min(status.pipe_kpa for status in statuses)
    speeds_mps = [abs(moment.speed_mps) for moment in moments]
    full_kpa = FULL_SHARE * max(status.cylinder_kpa for status in statuses)
    steady = [
        moment
        for moment, status in zip(moments, statuses, strict=True)
        if status.cylinder_kpa >= full_kpa
        and NEARLY_AT_REST_MPS
        < abs(moment.speed_mps)
        <= speeds_mps[0] * (TRAIN_FULL_AT if consist and consist.hoses else 1)
    ]
    is_emergency = fell_kpa > EMERGENCY_KPA
    hindrances = {
        "the brake was released before a stand": speeds_mps[-1] > AT_REST_MPS,
        "it was not a full application": fell_kpa < FULL_SERVICE_KPA,
        "power was on": any(
            s.notch and not m.order.traction_cut for m, s in zip(moments[2:], statuses[2:], strict=True)
        ),
        "the locomotive's own brake was on already": statuses[0].cylinder_kpa > APPLIED_KPA,
        "its place, and so its gradient, was not known": not all(moment.position for moment in steady),
        "it stopped before the brake was fully on": not steady
        or steady[-1].at_s - steady[0].at_s < SHORTEST_S,
    }
    if consist is None or any(hindrances.values()):
        return Unmeasured(
            time_s, next((why for why, holds in hindrances.items() if holds), "no consist was entered")
        )
    brake, gradient = Brake.EMERGENCY if is_emergency else Brake.SERVICE, _gradient(run, steady, consist)
    train = _as_measured(BrakedTrain.of(run.locomotive, run.wagon, consist), brake, steady, gradient)
    distances_m = list(accumulate((abs(moment.distance_m) for moment in moments[1:]), initial=0.0))
    gradient = _gradient(run, moments, consist)
    if (
        train.braking_ratio <= 0
        or (whole_m := train.stopping_distance_m(speeds_mps[0], brake, gradient)) is None
    ):
        return Unmeasured(time_s, "the brakes showed no force; is the gradient right?")
    idle_s = train.idle_time_s(brake, gradient) + (distances_m[-1] - whole_m) / speeds_mps[0]
    force_kn = train.braking_ratio * (run.locomotive.mass_t + consist.mass_t) * GRAVITY_MPS2
    return Stop(run, time_s, brake, consist, gradient, distances_m, speeds_mps, force_kn, idle_s)


def _as_measured(
    entered: BrakedTrain, brake: Brake, steady: Sequence[Moment], gradient: float
) -> BrakedTrain:
    speeds_mps = np.abs([moment.speed_mps for moment in steady])
    slowing_mps2 = -np.polyfit([moment.at_s - steady[0].at_s for moment in steady], speeds_mps, 1)[0]
    kmh = to_kmh(float(speeds_mps.mean()))
    unbraked, for_each_unit = (
        replace(entered, braking_ratio=ratio).retardation(kmh, brake, gradient) for ratio in (0.0, 1.0)
    )
    return replace(
        entered, braking_ratio=float(slowing_mps2 / PERMILLE_MPS2 - unbraked) / (for_each_unit - unbraked)
    )


def _gradient(run: Run, moments: Sequence[Moment], consist: Consist) -> float:
    """The mean under the consist, in the direction of travel."""
    station, rises = run.station, []
    for moment in moments[:: len(moments) // 20 + 1]:
        for share in (0.0, 0.25, 0.5, 0.75, 1.0) if moment.position else ():
            assert moment.position
            at = station.advance(moment.position, consist.length_m * consist.wagons_at * share, {})[0]
            at = at if moment.speed_mps >= 0 else at.reversed()
            rises.append(
                next(
                    (rise for _, to_m, rise in station.gradient_profile(at.leg) if station.run_m(at) <= to_m),
                    0.0,
                )
            )
    return sum(rises) / max(len(rises), 1)
