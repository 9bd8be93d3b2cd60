"""Whether the explanation of each intervention in the faults campaign names what truly brought it about.

`python -m tests.benchmarks.first_causes --seed 7 --runs 300` also gives the figures for each fault.
"""

import argparse
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from app.simulation.campaigns.faults.campaign import FaultCampaign
from station_maps import TRAINING_YARD
from tests.analysis.explained_runs import Outcome, judged_run
from tests.benchmarks.figure import Figure

SEED, RUNS = 122, 300


def first_causes(seed=SEED, runs=RUNS, jobs=2, tell=lambda line: None):
    with ProcessPoolExecutor(jobs) as pool:
        judged = [
            (n, one) for n, run in enumerate(pool.map(partial(_judged, seed), range(runs))) for one in run
        ]
    by_cause = defaultdict(Counter)
    for number, one in judged:
        truth = one.truth
        others = [*sorted(truth.faults), *["closing signal"] * bool(truth.signals)]
        for cause in ["late driver" + " and more" * bool(others)] if truth.driver else others or ["order"]:
            by_cause[cause][one.outcome] += 1
        if one.outcome not in (Outcome.TRUE, Outcome.HIDDEN):
            said = f"{one.told.origin} {one.told.subject}"
            tell(
                f"run {number}, {one.at_s:.1f} s: {said}; truly {' or '.join(others + ['driver'] * truth.driver)}"
            )
    for cause, outcomes in sorted(by_cause.items()):
        tell(f"{cause:<24}" + ", ".join(f"{n} {outcome.name.lower()}" for outcome, n in outcomes.items()))
    every = [one for _, one in judged]
    yield _share("causes: all interventions, named truly", every, 98)
    yield _share(
        "causes: the driver had no part, named truly", [one for one in every if not one.truth.driver], 90
    )
    in_face = [one for one in every if one.truth.signals and not (one.truth.driver or one.truth.faults)]
    yield _share("causes: a closing signal alone, named truly", in_face, 100)
    shown = {
        cause: (each[Outcome.TRUE], each.total() - each[Outcome.HIDDEN]) for cause, each in by_cause.items()
    }
    short = [f"{cause} {true} of {count}" for cause, (true, count) in sorted(shown.items()) if true < count]
    kinds = sum(count > 0 for _, count in shown.values())
    yield Figure(
        "causes: kinds that were always named truly",
        kinds - len(short),
        peer=f"of {kinds}; {', '.join(short)}",
    )
    outcomes = Counter(one.outcome for one in every)
    yield Figure(
        "causes: a careful driver blamed",
        100 * outcomes[Outcome.BLAMED] / len(every),
        "%",
        at_most=0.1,
        peer=f"{outcomes[Outcome.BLAMED]} times",
    )
    yield Figure(
        "causes: faults that nothing on board showed", outcomes[Outcome.HIDDEN], peer="left out above"
    )


def _share(name, judged, at_least):
    shown = [one for one in judged if one.outcome is not Outcome.HIDDEN]
    true = sum(one.outcome is Outcome.TRUE for one in shown)
    share = 100 * true / len(shown) if shown else None
    return Figure(name, share, "%", at_least=at_least, peer=f"{true} of {len(shown)}")


@cache
def _campaign(seed):
    return FaultCampaign(TRAINING_YARD, seed)


def _judged(seed, number):
    with TemporaryDirectory() as folder:
        return judged_run(_campaign(seed), number, Path(folder))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for option, usual in (("--seed", SEED), ("--runs", RUNS), ("--jobs", 2)):
        parser.add_argument(option, type=int, default=usual)
    figures = list(first_causes(**vars(parser.parse_args()), tell=print))
    print(*figures, sep="\n")
    sys.exit(any(figure.missed for figure in figures))
