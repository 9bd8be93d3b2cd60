"""`shuntguard feeds`."""

from pathlib import Path

import click

from app.cli import options
from app.cli.services import serve
from app.service.config import load_config
from app.service.loop import Service
from app.simulation.feeds.config import FeedsConfig
from app.simulation.feeds.console import usage
from app.simulation.feeds.program import Feeds, scenario_for
from app.station.station import Station


@click.command("feeds", epilog=f"Events, one a line on standard input: {usage()}")
@options.config_file
def command(config_path: Path) -> None:
    """Play a site's equipment on pseudo-terminals and loopback."""
    config = load_config(config_path, FeedsConfig)

    def opened(station: Station) -> Service:
        feeds = Feeds(station, config, scenario_for(station, config, config_path.parent))
        feeds.read_keyboard()
        return feeds.service

    serve("feeds", config, opened)
