"""`shuntguard train`."""

import sys
from pathlib import Path

import click
from platformdirs import user_data_path

from app.cli import options
from app.cli.options import FILE
from app.cli.windows import screenshot_folder, window_options
from app.hosts.settings import load_settings
from app.simulation.course import Course


@click.command("train")
@click.option("--map", "map_path", type=FILE, help="Another yard to drive in.")
@click.option("--scenario", metavar="NAME", help="A scenario that ships, or a file.")
@click.option(
    "--record", type=FILE, metavar="DIR", help="Where records go. The user's data folder if left out."
)
@options.settings_file
@window_options
def command(
    map_path: Path | None,
    scenario: str | None,
    record: Path | None,
    settings_path: Path | None,
    lang: str | None,
    screenshot: Path | None,
    at_s: float | None,
) -> None:
    """Open training mode."""
    folder = screenshot_folder(screenshot, at_s)
    records = record or (None if folder else user_data_path("shuntguard", appauthor=False) / "training")
    course = Course(map_path, scenario, load_settings(settings_path) if settings_path else None, records)
    from ui.application import run, start  # Qt loads only when it is needed
    from ui.training.demonstration import save_demonstration
    from ui.training.window import TrainingWindow

    start(lang, offscreen=folder is not None)
    if folder:
        for line in save_demonstration(course, folder, at_s):
            click.echo(line)
    else:
        sys.exit(run(TrainingWindow(course)))
