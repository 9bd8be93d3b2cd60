"""`shuntguard plan`."""

import json
import sys
from pathlib import Path
from typing import Any

import click
from msgspec.structs import asdict

from app.cli import options
from app.cli.options import FILE
from app.plans.checks import problems_in
from app.plans.plan import Hook
from app.plans.roads import Roads
from app.plans.sheet import load_sheet
from app.rolling_stock.consist import MAX_WAGONS, Consist
from app.rolling_stock.vehicles import catalogue
from app.station.features import StandingWagons
from app.station.map_file import load_map


@click.command("plan")
@click.argument("file", type=FILE)
@click.option(
    "--map", "map_path", type=FILE, help="Check it against this yard, and exit with 1 if it cannot be worked."
)
@click.option(
    "--wagons", type=click.IntRange(0, MAX_WAGONS), default=0, help="How many are held at the start."
)
@options.as_json
def command(file: Path, map_path: Path | None, wagons: int, as_json: bool) -> None:
    """Read a plan sheet (调车作业通知单): CSV, xlsx, xls, docx, a web page or text."""
    plan, warnings = load_sheet(file)
    for warning in warnings:
        click.echo(f"{file}: {warning}", err=True)
    header = {field: value for field, value in asdict(plan).items() if value and field != "hooks"}
    if as_json:
        click.echo(json.dumps(header | {"hooks": list(map(_plain, plan.hooks))}, ensure_ascii=False))
    else:
        options.show(
            header | {"hooks": [f"{n:>2}  {h} {h.note}".rstrip() for n, h in enumerate(plan.hooks, 1)]}, False
        )
    if map_path:
        station, stock = load_map(map_path), catalogue()
        consist, longest_m = Consist.usual(stock.wagon, wagons, 0, 0), stock.locomotives["DF7C"].length_m
        problems = problems_in(plan.hooks, Roads(station), station.all(StandingWagons), consist, longest_m)
        for index, text, fatal in problems:
            click.echo(f"{file}: hook {index + 1}: {'error' if fatal else 'warning'}: {text}", err=True)
        sys.exit(int(any(problem.fatal for problem in problems)))


def _plain(hook: Hook) -> dict[str, Any]:
    return {key: value for key, value in asdict(hook).items() if value or key != "wagons_word"}
