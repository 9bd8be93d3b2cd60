"""`shuntguard onboard`."""

from pathlib import Path

import click

from app.cli import options
from app.cli.services import serve
from app.site.cab.program import open_cab
from app.site.config import CabConfig, load_config


@click.command("onboard")
@options.config_file
def command(config_path: Path) -> None:
    """Run the on-board host with no window. Its DMIs attach with `cab --config FILE --end I`, and II."""
    config = load_config(config_path, CabConfig)
    serve("onboard", config, lambda station: open_cab(station, config))
