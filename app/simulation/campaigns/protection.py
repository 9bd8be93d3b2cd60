"""The protection campaign: many seeded moves, each judged in the true world."""

import statistics
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from app.onboard.cycle.inputs_outputs import Inputs, Outputs
from app.simulation.campaigns.other_moves import OtherMoves
from app.simulation.campaigns.refusals import could_have_stopped
from app.simulation.campaigns.trial_yard import BEYOND_LIMIT_M as BEYOND_LIMIT_M
from app.simulation.campaigns.trial_yard import TrialYard
from app.simulation.campaigns.trials import Trial, Trials
from app.simulation.run import Outcome, run
from app.simulation.scenario import Style
from app.simulation.simulation import Simulation
from app.simulation.world.interlocking import RefusedError
from app.station.map_file import load_map
from app.supervision.notices import Notice

DRAWN_UP_M = 5.0
MOVED_OFF_M = 1.0


class Result(NamedTuple):
    number: int
    kind: str
    driver: Style
    outcome: Outcome
    other_moves: int = 0
    run_m: float | None = None
    needlessly_refused: bool = False


class ProtectionCampaign:
    def __init__(self, map_path: Path, seed: int, protection: bool, driver: Style | None) -> None:
        self._station = load_map(map_path)
        self._trials = Trials(self._station, harder=True)
        self._others = OtherMoves(self._station)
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
        yard = TrialYard(trial, simulation.world, self._others, Random(f"{self._seed}/{number}/yard"))
        able: list[bool] = []

        def judge_a_refusal(now_s: float, inputs: Inputs, outputs: Outputs) -> None:
            if not able and Notice.CANNOT_STOP in outputs.verdict.notices:
                able.append(could_have_stopped(simulation.world, outputs.verdict.leading))

        outcome = run(simulation, judge_a_refusal, yard.step)
        driver = trial.scenario.crew.driver
        return Result(number, trial.kind, driver, outcome, yard.other_moves, yard.run_m, any(able))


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
        "needlessly_refused_moves": sum(result.needlessly_refused for result in results),
        "runs_that_never_moved": sum(r.run_m is not None and r.run_m < MOVED_OFF_M for r in results),
        "other_moves": sum(result.other_moves for result in results),
        "runs_with_an_alarm": sum(bool(o.alarms) for o in outcomes),
        "simulated_s": round(sum(o.simulated_s for o in outcomes)),
        "runs_by_target": dict(sorted(Counter(result.kind for result in results).items())),
        "needlessly_braked_runs": [
            r.number
            for r in results
            if r.driver == "careful" and r.outcome.interventions > r.outcome.ordered_stops
        ][:20],
        "failed_runs": [r.number for r in results if r.outcome.overruns or r.outcome.overspeeds][:20],
    }
