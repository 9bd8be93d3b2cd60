"""`shuntguard mss`."""

from pathlib import Path

import click

from app.cli import options
from app.cli.services import serve
from app.site.mss.config import load_mss
from app.site.mss.program import open_mss


@click.command("mss")
@options.config_file
def command(config_path: Path) -> None:
    """Run the maintenance support service, which watches the signalling equipment (T/CAMET 04011.7)."""
    config = load_mss(config_path)[0]
    serve("mss", config, lambda station: open_mss(station, config))
