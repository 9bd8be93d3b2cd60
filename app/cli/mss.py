"""`shuntguard mss`."""

from pathlib import Path

import click

from app.cli import options
from app.cli.services import serve
from app.mss.program.config import load_mss
from app.mss.program.start import open_mss


@click.command("mss")
@options.config_file
def command(config_path: Path) -> None:
    """Run the maintenance support service, which watches the signalling equipment (T/CAMET 04011.7)."""
    config = load_mss(config_path)[0]
    serve("mss", config, lambda station: open_mss(station, config))
