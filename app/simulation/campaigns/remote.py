"""The remote-control campaign: seeded moves on lamp signals, each stop measured in the true world."""

from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from msgspec.structs import replace

from app.control import jog
from app.plans.plan import Hook
from app.protocols.driving import DrivingMode
from app.protocols.lamp import LampCode
from app.simulation.campaigns.ride import Ride, RideWatch, doubtful_truth, ride_summary, worst
from app.simulation.campaigns.trials import Trial, Trials
from app.simulation.shunter import CALLS
from app.simulation.simulation import Simulation
from app.simulation.world.interlocking import RefusedError
from app.simulation.world.world import World
from app.station.features import Lie, SpottingMark
from app.station.map_file import load_map
from app.station.position import Direction
from app.station.station import Station

STOPS = ("signal", "dead_end", "stop_sign", "station_limit")
# To the route's end; one call from rest; a push and then every call; and a jog to a spotting mark.
ORDERS = ("route", "route", "call", "calls", "spot")
OFF_THE_MARK_M = (0.3, 3.0)
CLEAR_M = 45.0  # of a called stop, short of whatever ends the route
LONGEST_RUN_M = 400.0


class Result(NamedTuple):
    order: str
    propelling: bool
    error_m: float | None  # positive beyond the mark
    tries: int
    ride: Ride
    allowance_m: float = 0.0  # by which the aim was drawn back, for wagons that may be longer than entered


class RemoteCampaign:
    def __init__(self, map_path: Path, seed: int) -> None:
        self._station, self._seed = load_map(map_path), seed
        self._trials = Trials(self._station)
        self._mark_m = 0.0  # of the run that was last set up, towards the front end

    def set_up(self, number: int) -> tuple[str, Trial, Simulation, Random]:
        random = Random(f"{self._seed}/{number}")
        order = random.choice(ORDERS)
        while True:
            trial = self._trials.draw(random, "careful")
            scenario, crew, consist = trial.scenario, trial.scenario.crew, trial.scenario.consist
            leading = "front" if crew.handle == "forward" else "rear"
            hauling = consist.wagons and consist.end != leading
            least_m = CLEAR_M + (CALLS[0][0] + 20 if order == "calls" else CALLS[-1][0])
            if (
                trial.kind not in STOPS
                or not least_m <= trial.run_up_m <= LONGEST_RUN_M
                or (hauling and order in ("call", "calls"))
            ):
                continue
            scenario = replace(
                scenario,
                consist=consist
                if consist.wagons
                else replace(consist, end="front" if leading == "front" else "rear"),
                truth=doubtful_truth(random),
                crew=replace(crew, driving=DrivingMode.REMOTE),
            )
            if simulation := self._stage(order, trial._replace(scenario=scenario), random):
                return order, trial, simulation, random

    def _stage(self, order: str, trial: Trial, random: Random) -> Simulation | None:
        station = self._with_mark(trial, random) if order == "spot" else self._station
        simulation = Simulation(station, trial.scenario, random.getrandbits(32))
        # Twice, since a last hook is ticked after a rest, and the next move would have no plan.
        simulation.issue((Hook(trial.way[-1].track, "顶"),) * 2)
        world, interlocking = simulation.world, simulation.world.interlocking
        try:
            interlocking.set_way(0.0, trial.way)
        except RefusedError:
            return None  # the consist itself fouls the route
        for turnout in station.turnouts:
            interlocking.lock(turnout)
        return simulation if order != "spot" or _is_free_both_ways(world) else None

    def _with_mark(self, trial: Trial, random: Random) -> Station:
        station, start = self._station, trial.scenario.start
        self._mark_m = random.choice((1, -1)) * random.uniform(*OFF_THE_MARK_M)
        lies = dict.fromkeys(station.turnouts, Lie.NORMAL) | dict.fromkeys(start.reverse, Lie.REVERSE)
        place = station.advance(
            start.position, trial.scenario.locomotive.locomotive.length_m / 2 + self._mark_m, lies
        )[0]
        mark = SpottingMark(
            name="mark",
            track=place.track,
            offset_m=place.offset_m,
            direction="along" if place.direction is Direction.ALONG else "against",
        )
        others = [feature for feature in station.features if not isinstance(feature, SpottingMark)]
        return Station(station.header, [*others, mark], station.checksum)

    def run_one(self, number: int) -> Result:
        order, trial, simulation, random = self.set_up(number)
        return self.work(order, trial, RideWatch(simulation), random)

    def work(self, order: str, trial: Trial, rider: RideWatch, random: Random) -> Result:
        world, scenario = rider.world, rider.simulation.scenario
        sense = 1 if scenario.crew.handle == "forward" else -1

        def call(distance_m: float, code: LampCode) -> float:
            world.lamp.give(code)
            return world.train.middle_m * sense + distance_m

        mark_m = None
        if order == "route":
            world.lamp.give(LampCode.FORWARD if sense > 0 else LampCode.BACKWARD)
        elif order == "calls":
            world.lamp.give(LampCode.PUSH)
            wagons_m = trial.run_up_m - CLEAR_M
            for distance_m, code in CALLS:
                rider.until(lambda: wagons_m - world.train.middle_m * sense <= distance_m)  # noqa: B023
                mark_m = call(distance_m, code)
        elif order == "call":
            mark_m = call(*random.choice([one for one in CALLS if one[0] <= trial.run_up_m - CLEAR_M]))
        else:
            mark_m = call(self._mark_m * sense, LampCode.LOCATE)
        if rider.to_rest() and not world.train.middle_m:
            rider.given_up = "refused"  # it was stood so near a closed signal that it may not have passed it
        error_m = (
            self._beyond_the_aim_m(rider, sense) if mark_m is None else world.train.middle_m * sense - mark_m
        )
        driving, propelling = rider.outputs.driving, bool(world.train.wagons) and world.train.side == sense
        return Result(
            order,
            propelling,
            None if rider.given_up else error_m,
            driving.tries if driving else 0,
            rider.ride,
            _allowance_m(rider) if mark_m is None else 0.0,
        )

    @staticmethod
    def _beyond_the_aim_m(rider: RideWatch, sense: int) -> float | None:
        interlocking, stop = rider.world.interlocking, rider.outputs.verdict.stop
        hazard = rider.world.judge.next_hazard(sense, interlocking.state, interlocking.blades)
        short_m = rider.simulation.settings.driving.short_m
        return stop.safety_m + short_m + _allowance_m(rider) - hazard.distance_m if hazard and stop else None


def _allowance_m(rider: RideWatch) -> float:
    """How far beyond its entered length the host supervises the leading end."""
    onboard, consist = rider.simulation.onboard, rider.outputs.consist
    if not (consist and (way := onboard.supervisor.way)):
        return 0.0
    entered_m = onboard.settings.locomotive.body.reach_m(consist, rider.outputs.verdict.leading)
    return way.extent.furthest_m - way.error_m - way.antenna_m - entered_m


def _is_free_both_ways(world: World) -> bool:
    """A jog may go either way."""
    train, station, blades = world.train, world.station, world.interlocking.blades
    hazards = [world.judge.next_hazard(sense, world.interlocking.state, blades) for sense in (1, -1)]
    near_ends = [
        leg
        for sense in (1, -1)
        for start_m, leg in train.footprint.way_from(train.end_m(sense), sense, blades, CLEAR_M)
        if start_m + station.length_m(leg.track) < CLEAR_M
    ]
    return all(hazard is None or hazard.distance_m >= CLEAR_M for hazard in hazards) and all(
        any(passage.is_set(blades) for passage in station.passages(leg)) for leg in near_ends
    )


def summary(results: Sequence[Result]) -> dict[str, Any]:
    stops = [(result, result.error_m) for result in results if result.error_m is not None]
    spots = [(result.tries, error_m) for result, error_m in stops if result.order == "spot"]
    return ride_summary([result.ride for result in results]) | {
        "stops": len(stops),
        "max_stop_error_m": worst([error_m for _, error_m in stops]),
        "max_stop_error_light_or_hauling_m": worst(
            [error_m for result, error_m in stops if not result.propelling]
        ),
        "max_stop_error_propelling_m": worst([error_m for result, error_m in stops if result.propelling]),
        "max_length_allowance_m": worst([result.allowance_m for result, _ in stops]),
        "spottings": len(spots),
        "spottings_within_0_3_m": sum(abs(error_m) <= jog.TOLERANCE_M for _, error_m in spots),
        "spottings_by_tries": [sum(tries == count for tries, _ in spots) for count in range(jog.TRIES + 1)],
    }
