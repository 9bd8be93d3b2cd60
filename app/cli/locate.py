"""`shuntguard locate`."""

import csv
import sys
from pathlib import Path

import click

from app.cli.options import FILE
from app.positioning.estimate import State
from app.positioning.log_matching import locate
from app.protocols.fix import Quality
from app.protocols.gnss_log import read_receiver_log
from app.station.map_file import load_map


@click.command("locate")
@click.argument("log", type=FILE)
@click.option("--map", "map_path", type=FILE, required=True)
def command(log: Path, map_path: Path) -> None:
    """Put each fix of a receiver's log (NMEA, GPX or a table) on a track. Prints CSV."""
    station, (fixes, not_used) = load_map(map_path), read_receiver_log(log)
    for warning in not_used:
        click.echo(warning, err=True)
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(("time", "state", "track", "offset_m", "error_m"))
    placed = 0
    for entry, estimate in zip(fixes, locate(station, fixes), strict=True):
        if estimate.state is State.UNKNOWN or entry.fix.quality is Quality.INVALID:
            table.writerow((entry.time, State.UNKNOWN, "", "", ""))
        else:
            (track, offset_m, _), error_m = estimate.intervals[0]
            table.writerow((entry.time, estimate.state, _as_text(track), f"{offset_m:.2f}", f"{error_m:.2f}"))
            placed += 1
    if not placed:
        click.echo(
            f"{log}: no fix lies on {map_path}; is it the right map, with latitude before longitude?",
            err=True,
        )


def _as_text(name: str) -> str:
    """A spreadsheet would run a name that begins like a formula."""
    return f"'{name}" if name[0] in "=+-@\t" and not name[1:].isdigit() else name
