"""`shuntguard campaign`."""

import math
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click
from tqdm import tqdm

from app.cli import options
from app.cli.options import FILE
from app.simulation.campaigns import hooks, hump, pool, positioning, protection, remote
from app.simulation.campaigns.faults import report as fault_report
from app.simulation.campaigns.faults.campaign import FaultCampaign
from app.simulation.campaigns.faults.run import Observer, Run
from app.simulation.campaigns.faults.story import Story
from app.simulation.campaigns.shift import campaign as shift
from app.simulation.campaigns.trials import DRIVERS
from app.simulation.faults.catalogue import Fault
from app.simulation.scenario import Style
from station_maps import HUMP_YARD, PORT_YARD, TRAINING_YARD

MOST_JOBS = 61  # all that Windows can wait for

Result = TypeVar("Result")


_seed = click.option("--seed", type=int, default=1, show_default=True)
_jobs = click.option("--jobs", type=click.IntRange(1, MOST_JOBS), default=min(os.cpu_count() or 1, MOST_JOBS))
_campaign_options = options.together(
    click.option("--runs", type=click.IntRange(1, 1_000_000), default=100, show_default=True),
    _seed,
    click.option(
        "--map", "map_path", type=FILE, default=TRAINING_YARD, help="The training yard if left out."
    ),
    _jobs,
    options.as_json,
)


def _run(make: Callable[[], pool.Campaign[Result]], runs: int, jobs: int) -> list[Result]:
    return list(tqdm(pool.results(make, runs, jobs), total=runs, unit="run", disable=None))


@click.group("campaign")
def command() -> None:
    """Many seeded runs, judged in the simulated world."""


@command.command("protection")
@_campaign_options
@click.option("--driver", type=click.Choice(DRIVERS), help="One driver for every run. All four if left out.")
@options.no_protection
def protection_campaign(
    runs: int, seed: int, map_path: Path, jobs: int, as_json: bool, driver: Style | None, no_protection: bool
) -> None:
    """Drive at every kind of target. Exits with 1 if protection was on and failed."""
    make = partial(protection.ProtectionCampaign, map_path, seed, not no_protection, driver)
    report = protection.summary(_run(make, runs, jobs))
    options.show(report, as_json)
    if not no_protection and (report["overruns"] or report["overspeeds"]):
        raise click.ClickException("protection failed in the runs listed under failed_runs")


@command.command("faults")
@_campaign_options
@click.option(
    "--fault",
    "names",
    type=click.Choice([fault.value for fault in Fault]),
    metavar="NAME",
    multiple=True,
    help="Only this fault. May be given again. All of them if left out.",
)
@click.option("--singly", is_flag=True, help="Leave the pairs out.")
@click.option("--replay", type=click.IntRange(0), metavar="RUN", help="Tell the story of this one run.")
@options.no_protection
def faults_campaign(
    runs: int,
    seed: int,
    map_path: Path,
    jobs: int,
    as_json: bool,
    names: tuple[str, ...],
    singly: bool,
    replay: int | None,
    no_protection: bool,
) -> None:
    """Try every fault and wrong entry. Exits with 1 if one alone overran or went unreported."""
    make = partial(
        FaultCampaign, map_path, seed, [Fault(name) for name in names], not singly, not no_protection
    )
    failed = _show_faults(make, runs, jobs, as_json) if replay is None else _replay(make(), replay, as_json)
    if failed and not no_protection:
        raise click.ClickException("a single fault overran or went unreported")


def _show_faults(make: Callable[[], FaultCampaign], runs: int, jobs: int, as_json: bool) -> bool:
    report = fault_report.summary(_run(make, runs, jobs))
    if not as_json:
        rows = report.pop("by_fault")
        headings = ["fault", *next(iter(rows.values()), ())]
        options.show_table([headings, *([fault, *row.values()] for fault, row in rows.items())])
    options.show(report, as_json)
    return bool(report["failed_runs"])


def _replay(campaign: FaultCampaign, number: int, as_json: bool) -> bool:
    stories: list[Story] = []

    def tell(run: Run) -> Observer:
        stories.append(Story(run))
        return stories[0]

    result = campaign.replay(number, tell)
    options.show({"story": stories[0].lines, "outcome": fault_report.describe(result)}, as_json)
    return fault_report.has_failed(result)


@command.command("shift")
@click.option(
    "--hours", type=click.FloatRange(0.01, 100_000), default=1.0, show_default=True, help="The yard's."
)
@_seed
@click.option("--map", "map_path", type=FILE, default=PORT_YARD, help="The port yard if left out.")
@_jobs
@options.no_protection
@options.as_json
def shift_campaign(
    hours: float, seed: int, map_path: Path, jobs: int, no_protection: bool, as_json: bool
) -> None:
    """Three locomotives work plans in one yard. Exits with 1 after an overrun, a collision or a deadlock."""
    if math.isnan(hours):
        raise click.BadParameter("must be a number", param_hint="--hours")
    make = partial(shift.ShiftCampaign, map_path, seed, hours, not no_protection)
    report = shift.summary(_run(make, math.ceil(hours), jobs))
    options.show(report, as_json)
    if not no_protection and any(report[harm] for harm in shift.HARMS):
        raise click.ClickException("protection failed in the shifts listed under findings")


@command.command("positioning")
@_campaign_options
def positioning_campaign(runs: int, seed: int, map_path: Path, jobs: int, as_json: bool) -> None:
    """Wander under bad reception, 6,000 samples a run. Exits with 1 if a sample was on a wrong track."""
    report = positioning.summary(_run(partial(positioning.PositioningCampaign, map_path, seed), runs, jobs))
    options.show(report, as_json)
    if report["wrong_track"]:
        raise click.ClickException("a sample was located on a wrong track")


@command.command("hooks")
@_campaign_options
def hooks_campaign(runs: int, seed: int, map_path: Path, jobs: int, as_json: bool) -> None:
    """Work seeded plans, and hold each tick against what the crew really did."""
    if map_path != TRAINING_YARD:
        raise click.UsageError("The plans are made for the training yard alone.")
    options.show(hooks.summary(_run(partial(hooks.HookCampaign, seed), runs, jobs)), as_json)


@command.command("remote")
@_campaign_options
def remote_campaign(runs: int, seed: int, map_path: Path, jobs: int, as_json: bool) -> None:
    """Drive by lamp signals, and measure each stop. Exits with 1 after an overrun or an intervention."""
    _show_rides(remote.summary(_run(partial(remote.RemoteCampaign, map_path, seed), runs, jobs)), as_json)


@command.command("hump")
@_campaign_options
def hump_campaign(runs: int, seed: int, map_path: Path, jobs: int, as_json: bool) -> None:
    """Pre-push and hump trains on the hump yard. Exits with 1 after an overrun or an intervention."""
    if map_path not in (TRAINING_YARD, HUMP_YARD, PORT_YARD):
        raise click.UsageError("The trains are made for the hump yard that ships, and for no other map.")
    _show_rides(hump.summary(_run(partial(hump.HumpCampaign, seed), runs, jobs)), as_json)


def _show_rides(report: dict[str, Any], as_json: bool) -> None:
    options.show(report, as_json)
    if report["failed_runs"]:
        raise click.ClickException("automatic driving failed in the runs listed under failed_runs")
