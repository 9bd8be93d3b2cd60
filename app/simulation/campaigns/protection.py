"""The protection campaign: many seeded moves, each judged in the true world."""

import statistics
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from app.simulation.campaigns.trials import SPEED_TARGETS, Trial, Trials
from app.simulation.run import Outcome, run
from app.simulation.scenario import Style
from app.simulation.simulation import Simulation
from app.simulation.world.interlocking import RefusedError
from app.simulation.world.train import INERTIA
from app.station.map_file import load_map

DRAWN_UP_M = 5.0
BEYOND_LIMIT_M = 80.0


class Result(NamedTuple):
    number: int
    kind: str
    driver: Style
    outcome: Outcome


class ProtectionCampaign:
    def __init__(self, map_path: Path, seed: int, protection: bool, driver: Style | None) -> None:
        self._station = load_map(map_path)
        self._trials = Trials(self._station)
        self._seed, self._protection, self._driver = seed, protection, driver

    def set_up(self, number: int) -> tuple[Trial, Simulation]:
        random = Random(f"{self._seed}/{number}")
        while True:
            trial = self._trials.draw(random, self._driver)
            simulation = Simulation(self._station, trial.scenario, random.getrandbits(32), self._protection)
            try:
                simulation.world.interlocking.set_way(0.0, trial.way)
            except RefusedError:
                continue  # the consist itself fouls the route
            return trial, simulation

    def run_one(self, number: int) -> Result:
        trial, simulation = self.set_up(number)
        world, closing = simulation.world, trial.closing

        def finished() -> bool:
            nonlocal closing
            to_go_m = trial.run_up_m - abs(world.train.middle_m)
            if closing and world.train.speed_mps and to_go_m <= last_moment_m(simulation):
                world.interlocking.cancel(world.now_s, closing)
                closing = None
            past_the_limit = trial.kind in SPEED_TARGETS and to_go_m < -BEYOND_LIMIT_M
            return past_the_limit or bool(world.judge.overruns)

        return Result(number, trial.kind, trial.scenario.crew.driver, run(simulation, finished=finished))


def summary(results: Sequence[Result]) -> dict[str, Any]:
    outcomes = [result.outcome for result in results]
    careful = [result.outcome for result in results if result.driver == "careful"]
    foreseen = [result.outcome for result in results if result.kind != "closing_signal"]
    margins_m = [o.stop_margin_m for o in foreseen if o.stop_margin_m is not None]
    short_m = [o.short_of_stop_point_m for o in careful if o.short_of_stop_point_m is not None]
    return {
        "runs": len(results),
        "overruns": sum(bool(o.overruns) for o in outcomes),
        "overspeeds": sum(bool(o.overspeeds) for o in outcomes),
        "needless_interventions": sum(o.interventions - o.ordered_stops for o in careful),
        "median_stop_margin_m": round(statistics.median(margins_m), 1) if margins_m else None,
        "least_stop_margin_m": round(min(margins_m), 1) if margins_m else None,
        "careful_runs": len(careful),
        "careful_stops": len(short_m),
        "careful_stops_within_5_m": sum(abs(metres) <= DRAWN_UP_M for metres in short_m),
        "refused_moves": sum(o.refused for o in outcomes),
        "runs_with_an_alarm": sum(bool(o.alarms) for o in outcomes),
        "simulated_s": round(sum(o.simulated_s for o in outcomes)),
        "runs_by_target": dict(sorted(Counter(result.kind for result in results).items())),
        "failed_runs": [r.number for r in results if r.outcome.overruns or r.outcome.overspeeds][:20],
    }


def last_moment_m(simulation: Simulation) -> float:
    """About the shortest warning on which this train can truly be stopped: any later, and no system could."""
    train = simulation.world.train
    speed_mps, sense = abs(train.speed_mps), 1 if train.speed_mps > 0 else -1
    delay_s = 1.0 + 2.5 + 0.06 * train.hoses  # the links, then the brake
    speed_mps += abs(train.effort_kn) / (train.mass_t * INERTIA)
    retarding_kn = train.train_block_kn * train.friction() + train.drag_kn() - train.gravity_kn() * sense
    return (
        1.15 * (speed_mps * delay_s + speed_mps**2 * train.mass_t * INERTIA / (2 * max(retarding_kn, 1.0)))
        + 5
    )
