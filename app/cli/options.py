"""Options and output that several commands share."""

import json
import math
import sys
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar
from unicodedata import east_asian_width

import click

from app.files.text import decode_text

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
centre_data = click.option("--data", type=FILE, required=True, metavar="DIR", help="The centre's folder.")
record_keys = click.option(
    "--key",
    "keys",
    type=FILE,
    multiple=True,
    help="A key of encrypted records, or a folder of keys. The site's own if left out.",
)


class Number(click.FloatRange):
    """A range that also keeps out "nan"."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number: float = super().convert(value, param, ctx)
        if math.isnan(number):
            self.fail(f"{value} is not a number.", param, ctx)
        return number


def password_from_stdin() -> str:
    line = sys.stdin.buffer.readline(1024)
    return decode_text(line, "standard input").strip()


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


def show_table(rows: Iterable[Iterable[object]], indent: str = "") -> None:
    """In columns. A control character in a name is not passed on to the terminal."""
    texts = [
        ["".join(filter(str.isprintable, "–" if cell is None else str(cell))) for cell in row] for row in rows
    ]
    widths = [max(map(_width, column)) for column in zip(*texts, strict=True)]
    for row in texts:
        cells = (text + " " * (width - _width(text)) for text, width in zip(row, widths, strict=True))
        click.echo(indent + "  ".join(cells).rstrip())


def _width(text: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)
