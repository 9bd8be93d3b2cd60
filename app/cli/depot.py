"""`shuntguard depot`."""

from pathlib import Path

import click

from app.cli import options
from app.site.config import load_config
from app.site.field.config import DepotConfig
from app.site.field.depot import DepotAgent
from app.site.field.running import until_signal
from app.site.logs import logging_to
from app.station.map_file import load_map


@click.command("depot")
@options.config_file
def command(config_path: Path) -> None:
    """Run depot equipment, which forwards a yard's state to the centre."""
    config = load_config(config_path, DepotConfig)
    station = load_map(config.map)
    with logging_to(config.data / "logs", "depot"):
        until_signal(DepotAgent(station, config).run)
