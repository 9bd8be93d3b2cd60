"""The hump campaign: a seeded train is pre-pushed and then humped, and its true speed is held against the command."""

import math
from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple

from app.onboard.cycle.settings import Engine
from app.protocols.driving import DrivingMode
from app.protocols.hump import HumpAspect
from app.rolling_stock.vehicles import catalogue
from app.simulation.campaigns.ride import Ride, RideWatch, doubtful_truth, ride_summary, worst
from app.simulation.campaigns.trials import MAX_WAGONS
from app.simulation.events import SetRoute, ShowHump
from app.simulation.scenario import Crew, Scenario, Start, Wagons
from app.simulation.simulation import Simulation
from app.station.features import Crest, Lie
from app.station.map_file import load_map
from app.station.position import Direction
from app.units import to_kmh
from station_maps import HUMP_YARD

BOWL, LONGEST_CUT = ("1", "2", "3", "4", "5", "6"), 5
RUN_UP_M = (2.0, 20.0)  # behind the approach signal's stop point
# The locomotive must be able to stop at the crest, so the last wagons go over slowly: so many left, and km/h.
EASING = ((3, 5), (8, 8), (15, 11), (MAX_WAGONS, 15))
WHOLE_SHARE, FIRST_CUTS = 0.2, 6  # the other runs end at a red signal, after so many cuts
PRE_PUSH_WITHIN_M = 15.0  # VSTR 7.4.6.7
CHANGE_SHARE, RED_SHARE = 0.15, 0.03  # of the cuts, after which the operator does that


class Result(NamedTuple):
    pre_push_error_m: float | None
    squares_kmh2: float
    samples: int
    commands_kmh: frozenset[int]  # those that were reached
    ride: Ride


class _SpeedWatch:
    """From the moment that each commanded speed is first reached, until the next command or the last cut."""

    def __init__(self, rider: RideWatch) -> None:
        self._train = rider.world.train
        self._kmh, self._side = 0, 0.0
        self.squares_kmh2, self.samples, self.reached = 0.0, 0, set[int]()

    def command(self, kmh: int) -> None:
        self._kmh, self._side = kmh, math.copysign(1, self._error_kmh(kmh))

    def sample(self) -> None:
        error_kmh = self._error_kmh(self._kmh)
        if self._kmh and self._train.wagons and error_kmh * self._side <= 0:
            self._side = 0.0
            self.squares_kmh2, self.samples = self.squares_kmh2 + error_kmh**2, self.samples + 1
            self.reached.add(self._kmh)

    def _error_kmh(self, kmh: int) -> float:
        return to_kmh(abs(self._train.speed_mps)) - kmh


class HumpCampaign:
    def __init__(self, seed: int) -> None:
        self._station, self._seed = load_map(HUMP_YARD), seed

    def set_up(self, number: int) -> tuple[Crest, Simulation, Random]:
        station, random, engine = self._station, Random(f"{self._seed}/{number}"), Engine()
        crest, wagons, forward = (
            random.choice(station.all(Crest)),
            random.randint(0, MAX_WAGONS),
            random.random() < 0.5,
        )
        back_m = (
            20
            + random.uniform(*RUN_UP_M)
            + wagons * catalogue().wagon.length_m
            + engine.locomotive.length_m / 2
        )
        lies = dict.fromkeys(station.turnouts, Lie.NORMAL)
        (middle,) = station.advance(station.signals[crest.approach].position, -back_m, lies)
        facing = middle.direction if forward else middle.direction.opposite
        scenario = Scenario(
            start=Start(
                track=middle.track,
                offset_m=middle.offset_m,
                facing="along" if facing is Direction.ALONG else "against",
            ),
            consist=Wagons(
                wagons=wagons,
                loaded=random.choice((0, wagons, random.randint(0, wagons))),
                hoses=random.choice((0, 0, min(wagons, 5))),  # the cuts have been bled
                end="front" if forward else "rear",
            ),
            truth=doubtful_truth(random),
            crew=Crew(driving=DrivingMode.HUMP),
            events=(SetRoute(start=crest.approach, end=crest.signal),),
            plan=_cuts(random, wagons) or (f"{BOWL[0]}道-全",),
        )
        return crest, Simulation(station, scenario, random.getrandbits(32)), random

    def run_one(self, number: int) -> Result:
        crest, simulation, random = self.set_up(number)
        return self.work(crest, RideWatch(simulation), random)

    def work(self, crest: Crest, rider: RideWatch, random: Random) -> Result:
        world, train, watch = rider.world, rider.world.train, _SpeedWatch(rider)
        rider.simulation.happen(
            ShowHump(signal=crest.signal, aspect=HumpAspect.YELLOW, speed_kmh=random.randint(5, 15))
        )
        error_m = None
        if rider.to_rest():
            hazard = world.judge.next_hazard(train.side, world.interlocking.state, world.interlocking.blades)
            signal_to_crest_m = self._station.run_m(crest.position)
            error_m = crest.pre_push_m - signal_to_crest_m - hazard.distance_m if hazard else None

        def command(kmh: int) -> int:
            aspects = (
                HumpAspect.RED,
                HumpAspect.YELLOW_FLASHING,
                HumpAspect.GREEN,
                HumpAspect.GREEN_FLASHING,
            )
            aspect = aspects[sum(kmh > slower for slower in (0, 5, 8))]
            rider.simulation.happen(ShowHump(signal=crest.signal, aspect=aspect, speed_kmh=kmh))
            watch.command(kmh)
            return kmh

        rider.each_step, kmh = watch.sample, 0
        last = (
            0
            if random.random() < WHOLE_SHARE
            else sum(hook.wagons or 0 for hook in rider.simulation.scenario.hooks[FIRST_CUTS:])
        )
        while (left := len(train.wagons)) > last and not rider.given_up:
            most_kmh, luck = _most_kmh(rider), random.random()
            if kmh and luck < RED_SHARE:
                kmh = command(0)
                rider.to_rest()
            elif not 0 < kmh <= most_kmh or luck < CHANGE_SHARE:
                kmh = command(most_kmh if kmh > most_kmh else random.randint(3, most_kmh))
            if kmh:
                rider.until(lambda: len(train.wagons) < left)
        if last:
            command(0)
        rider.to_rest()
        return Result(error_m, watch.squares_kmh2, watch.samples, frozenset(watch.reached), rider.ride)


def _cuts(random: Random, wagons: int) -> tuple[str, ...]:
    counts = []
    while wagons:
        counts.append(min(random.choice((1, 1, 2, random.randint(1, LONGEST_CUT))), wagons))
        wagons -= counts[-1]
    return tuple(f"{random.choice(BOWL)}道-{count}" for count in counts)


def _most_kmh(rider: RideWatch) -> int:
    """For the wagons that will be left after the next cut."""
    plan = rider.outputs.duty.plan if rider.outputs.duty else None
    left, hooks = len(rider.world.train.wagons), plan.assignment.plan.hooks if plan else ()
    after = 0
    for hook in reversed(hooks):
        if after + (hook.wagons or 0) >= left:
            break
        after += hook.wagons or 0
    return next(kmh for wagons, kmh in EASING if after <= wagons)


def summary(results: Sequence[Result]) -> dict[str, Any]:
    pushes = [result for result in results if result.samples]
    squares_kmh2, samples = sum(push.squares_kmh2 for push in pushes), sum(push.samples for push in pushes)
    errors_m = [r.pre_push_error_m for r in results if r.pre_push_error_m is not None]
    each_kmh = [math.sqrt(push.squares_kmh2 / push.samples) for push in pushes]
    return ride_summary([result.ride for result in results]) | {
        "max_stop_error_m": worst(errors_m),
        "max_stop_beyond_m": worst([max(error_m, 0.0) for error_m in errors_m]),
        "stops_over_15_m_off": sum(abs(error_m) > PRE_PUSH_WITHIN_M for error_m in errors_m),
        "speed_rms_kmh": round(math.sqrt(squares_kmh2 / samples), 3) if samples else None,
        "worst_run_speed_rms_kmh": worst(each_kmh),
        "runs_over_0_3_kmh": sum(rms_kmh > 0.3 for rms_kmh in each_kmh),
        "commands_reached_kmh": sorted({kmh for push in pushes for kmh in push.commands_kmh}),
    }
