"""What the commands that open a window share."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import click

from app.cli.options import FILE, Number

Function = TypeVar("Function", bound=Callable[..., None])


def window_options(function: Function) -> Function:
    for option in (
        click.option(
            "--at", "at_s", type=Number(0, 86_400), metavar="SECONDS", help="The moment of the screenshot."
        ),
        click.option(
            "--screenshot",
            type=FILE,
            metavar="DIR",
            help="Save every window as PNG, with no display, and exit.",
        ),
        click.option("--lang", type=click.Choice(["zh", "en"]), help="By the locale if left out."),
    ):
        function = option(function)
    return function


def screenshot_folder(screenshot: Path | None, at_s: float | None) -> Path | None:
    """Where to save screenshots instead of opening a window, if that is asked for or is all that can be done."""
    if screenshot is None and at_s is not None:
        raise click.UsageError("--at goes with --screenshot.")
    chosen = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if screenshot is None and sys.platform == "linux" and not chosen:
        click.echo(
            "There is no display, so the demonstration runs by itself and is saved as screenshots.", err=True
        )
        return Path("screenshots")
    return screenshot
