"""`shuntguard cab`."""

import sys
from pathlib import Path

import click

from app.cli import options
from app.cli.options import FILE
from app.cli.windows import screenshot_folder, window_options
from app.hosts.cycle import CYCLE_S
from app.hosts.journal import Recorder
from app.hosts.playback import Playback, playback_settings
from app.hosts.settings import Settings, load_settings
from app.hosts.worker import Worker
from app.protocols.gnss_log import read_gnss_log
from app.station.map_file import load_map

SCREENSHOT_AT_S = 60.0


@click.command("cab")
@click.option("--map", "map_path", type=FILE, required=True)
@click.option("--gnss-log", type=FILE, required=True, help="A receiver's log, NMEA or CSV.")
@click.option("--pace", type=click.IntRange(1, 16), default=1, help="Play this many times faster.")
@click.option("--record", type=FILE, metavar="DIR", help="Keep a record in this folder.")
@options.settings_file
@window_options
def command(
    map_path: Path,
    gnss_log: Path,
    pace: int,
    record: Path | None,
    settings_path: Path | None,
    lang: str | None,
    screenshot: Path | None,
    at_s: float | None,
) -> None:
    """Open the DMI, and play a receiver's log through the on-board host."""
    folder = screenshot_folder(screenshot, at_s)
    station, log = load_map(map_path), read_gnss_log(gnss_log)
    settings = playback_settings(load_settings(settings_path) if settings_path else Settings())
    from ui.application import run, save_screenshot, start  # Qt loads only when it is needed
    from ui.cab.window import CabWindow

    start(lang, offscreen=folder is not None)
    recorder = Recorder(record, station, settings, "playback", patient=folder is not None) if record else None
    playback = Playback(station, log, settings, recorder)
    worker = Worker(playback)
    window = CabWindow(station, settings, worker, playback.command)
    if folder:
        worker.tick(round((min(SCREENSHOT_AT_S, log[-1].at_s) if at_s is None else at_s) / CYCLE_S))
        window.dmi.show_view(playback.view())
        click.echo(save_screenshot(window, folder / "dmi.png"))
        worker.stop()
    else:
        worker.pace = pace
        sys.exit(run(window))
