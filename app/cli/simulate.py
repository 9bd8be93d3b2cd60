"""`shuntguard simulate`."""

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import click

from app.cli import options
from app.cli.options import FILE
from app.errors import InputError
from app.onboard.cycle.settings import load_settings
from app.onboard.record import Recorder
from app.plans.place_names import with_place_names
from app.simulation.drivers import STYLES
from app.simulation.run import recording, run
from app.simulation.scenario import Style
from app.simulation.scenario_files import load_scenario
from app.simulation.simulation import Simulation


@click.command("simulate")
@click.argument("scenario_name", metavar="SCENARIO")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--driver", type=click.Choice(list(STYLES)), help="In place of the scenario's own.")
@click.option("--record", type=FILE, metavar="DIR", help="Keep a record of the run in this folder.")
@options.no_protection
@options.settings_file
@options.as_json
def command(
    scenario_name: str,
    seed: int,
    driver: Style | None,
    record: Path | None,
    no_protection: bool,
    settings_path: Path | None,
    as_json: bool,
) -> None:
    """Run a scenario, by name or from a file, with no window."""
    scenario, station = load_scenario(scenario_name)
    settings = load_settings(settings_path) if settings_path else None
    try:
        simulation = Simulation(station, scenario, seed, not no_protection, settings)
    except InputError as error:
        raise InputError(f"{scenario_name}: {error}") from error
    if driver:
        simulation.hand_over(driver)
    recorder = Recorder(record, station, simulation.settings, "simulation", patient=True) if record else None
    started_s = time.perf_counter()
    try:
        outcome = run(simulation, recording(simulation, recorder) if recorder else None)
    finally:
        if recorder:
            recorder.close()
    wall_s = time.perf_counter() - started_s
    if recorder and recorder.writer.failure:
        raise InputError(recorder.writer.failure)
    for at_s, why, name in simulation.refusals:
        click.echo(
            f"{scenario_name}: at {at_s:g} s the interlocking refused: {why.replace('_', ' ')}: {name}",
            err=True,
        )
    collisions = [each for each in simulation.world.yard.collisions if each.is_harmful]
    # A program may look an id up in the map.
    named = str if as_json else partial(with_place_names, simulation.world.station)
    result = {
        "overruns": len(outcome.overruns),
        "overspeeds": len(outcome.overspeeds),
        "collisions": len(collisions),
        "interventions": outcome.interventions,
        "simulated_s": outcome.simulated_s,
        "wall_s": round(wall_s, 3),
        "hardest": outcome.hardest.name.lower(),
        "stop_margin_m": None if outcome.stop_margin_m is None else round(outcome.stop_margin_m, 1),
        "offences": [
            f"{at_s:.1f} s: {named(what)} at {kmh:.1f} km/h"
            for at_s, what, kmh in sorted(_offences(simulation))
        ],
    }
    options.show(result, as_json)


def _offences(simulation: Simulation) -> Iterator[tuple[float, str, float]]:
    """Those of the other locomotives are listed too, under their numbers."""
    for each in (simulation, *(simulation.fleet.others if simulation.fleet else ())):
        whose, judge = "" if each is simulation else f"{each.number}: ", each.world.judge
        for at_s, kind, name, kmh in (*judge.overruns, *judge.overspeeds):
            yield at_s, f"{whose}{kind} {name}", kmh
    for at_s, kind, names, kmh in simulation.world.yard.collisions:
        yield at_s, f"{kind} {' and '.join(names)}", kmh
