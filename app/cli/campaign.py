"""`shuntguard campaign`."""

import os
from pathlib import Path

import click
from tqdm import tqdm

from app.cli import options
from app.cli.options import FILE
from app.simulation.campaign import Campaign, summary
from app.simulation.scenario import Style
from app.simulation.trials import DRIVERS
from station_maps import TRAINING_YARD


@click.group("campaign")
def command() -> None:
    """Many seeded runs, judged in the simulated world."""


@command.command("protection")
@click.option("--runs", type=click.IntRange(1, 1_000_000), default=100, show_default=True)
@click.option("--seed", type=int, default=1, show_default=True)
@click.option("--map", "map_path", type=FILE, default=TRAINING_YARD, help="The training yard if left out.")
@click.option("--driver", type=click.Choice(DRIVERS), help="One driver for every run. All four if left out.")
@click.option("--jobs", type=click.IntRange(1, 61), default=min(os.cpu_count() or 1, 61), help="Processes to use.")
@options.no_protection
@options.as_json
def protection(
    runs: int, seed: int, map_path: Path, driver: Style | None, jobs: int, no_protection: bool, as_json: bool
) -> None:
    """Drive at every kind of target. Exits with 1 if protection was on and failed."""
    results = Campaign(map_path, seed, not no_protection, driver).results(runs, jobs)
    report = summary(list(tqdm(results, total=runs, unit="run", disable=None)))
    options.show(report, as_json)
    if not no_protection and (report["overruns"] or report["overspeeds"]):
        raise click.ClickException("protection failed in the runs listed under failed_runs")
