"""Options and output that several commands share."""

import json
import math
from collections.abc import Callable, Mapping
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar

import click

Function = TypeVar("Function", bound=Callable[..., Any])

FILE = click.Path(path_type=Path)

as_json = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
no_protection = click.option(
    "--no-protection", is_flag=True, help="Cut out the brake output, to see what it prevents."
)
settings_file = click.option(
    "--settings", "settings_path", type=FILE, help="Limits that differ from the defaults."
)
config_file = click.option(
    "--config", "config_path", type=FILE, required=True, help="Its file, as `site init` writes it."
)


class Number(click.FloatRange):
    """A range that also keeps out "nan"."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number: float = super().convert(value, param, ctx)
        if math.isnan(number):
            self.fail(f"{value} is not a number.", param, ctx)
        return number


def together(*options: Callable[[Function], Function]) -> Callable[[Function], Function]:
    """Several options as one decorator, listed in this order."""
    return lambda function: reduce(lambda decorated, option: option(decorated), reversed(options), function)


def show(result: Mapping[str, Any], as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(result, ensure_ascii=False))
        return
    for key, value in result.items():
        if isinstance(value, list | dict):
            click.echo(f"{key}:{'' if value else ' none'}")
            for item in value:
                click.echo(f"  {item}: {value[item]}" if isinstance(value, dict) else f"  {item}")
        else:
            click.echo(f"{key}: {'none' if value is None else value}")
