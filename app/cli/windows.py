"""What the commands that open a window share."""

import os
import sys
from pathlib import Path

import click

from app.cli.options import FILE, Number, together

LIVE_SCREENSHOT_AT_S = 5.0


def _note_language(context: click.Context, _: click.Parameter, language: str | None) -> str | None:
    """So that a window which cannot open says why in it."""
    context.meta["lang"] = language
    return language


window_options = together(
    click.option(
        "--lang",
        type=click.Choice(["zh", "en"]),
        callback=_note_language,
        help="As last chosen, or by the locale, if left out.",
    ),
    click.option(
        "--theme",
        type=click.Choice(["day", "night"]),
        expose_value=False,
        callback=lambda context, _, name: context.meta.update(theme=name),
        help="As last chosen, or night, if left out.",
    ),
    click.option(
        "--screenshot", type=FILE, metavar="DIR", help="Save every window as PNG, with no display, and exit."
    ),
    click.option(
        "--at", "at_s", type=Number(0, 86_400), metavar="SECONDS", help="The moment of the screenshot."
    ),
)


def chosen_theme() -> str | None:
    context = click.get_current_context(silent=True)
    return context.meta.get("theme") if context else None


def has_display() -> bool:
    chosen = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return chosen or sys.platform != "linux"


def screenshot_folder(screenshot: Path | None, at_s: float | None) -> Path | None:
    """Where to save screenshots instead of opening a window, if that is asked for or is all that can be done."""
    if screenshot is None and at_s is not None:
        raise click.UsageError("--at goes with --screenshot.")
    if screenshot is None and not has_display():
        click.echo(
            "There is no display, so the demonstration runs by itself and is saved as screenshots.", err=True
        )
        return Path("screenshots")
    return screenshot
