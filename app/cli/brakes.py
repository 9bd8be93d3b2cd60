"""`shuntguard brakes`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from app.analysis.recorded_runs import runs_in
from app.cli import options
from app.cli.options import FILE
from app.engineering.calibration.proposal import FEWEST_STOPS, proposal_from
from app.engineering.calibration.stops import Stop
from app.errors import InputError
from app.recording.periods import local
from app.service.record_keys import keyring_for
from app.units import to_kmh


@click.command("brakes")
@click.argument("records", type=FILE)
@click.option("--locomotive", metavar="NUMBER", help="Which one, if the records are of several.")
@click.option("--plot", type=FILE, metavar="FILE.png", help="Draw the stops against the curves.")
@options.record_keys
@options.as_json
def command(
    records: Path, locomotive: str | None, plot: Path | None, keys: Sequence[Path], as_json: bool
) -> None:
    """Measure test stops, and propose cautious figures. Exits with 1 if there are too few."""
    if plot and plot.suffix.lower() != ".png":
        raise InputError(f"{plot}: must end in .png")
    runs = runs_in(records, keyring_for([records], keys), locomotive)
    stops, unmeasured, *_ = proposal = proposal_from(runs)
    rows = list(map(_row, stops))
    if rows and not as_json:
        options.show_table([rows[0], *(row.values() for row in rows)])
    report = {"locomotive": runs[0].number, "type": runs[0].type} | proposal._asdict()
    report |= {
        "stops": rows if as_json else len(rows),
        "unmeasured": [f"{_time(at_s)}: {why}" for at_s, why in unmeasured],
    }
    options.show(report, as_json)
    if plot:
        from ui.workbench.stop_plot import save_stop_plot  # Qt loads only when it is needed

        save_stop_plot(proposal, plot)
    if proposal.block_force_kn is None:
        raise click.ClickException(
            f"a proposal takes {FEWEST_STOPS} full stops of the locomotive with no wagons"
        )


def _row(stop: Stop) -> dict[str, Any]:
    return {
        "time": _time(stop.time_s),
        "brake": stop.brake.value,
        "speed_kmh": round(to_kmh(stop.speeds_mps[0]), 1),
        "wagons": stop.consist.wagons,
        "gradient": round(stop.gradient, 1) + 0.0,
        "distance_m": round(stop.distances_m[-1], 1),
        "curve_m": stop.curve_m and round(stop.curve_m, 1),
        "block_force_kn": round(stop.force_kn),
        "idle_s": round(stop.idle_s, 1),
    }


def _time(time_s: float) -> str:
    return f"{local(time_s):%Y-%m-%d %H:%M:%S}"
