"""`shuntguard depot`."""

from pathlib import Path

import click

from app.centre.devices.config import DepotConfig
from app.centre.devices.depot import DepotAgent
from app.cli import options
from app.service.asyncio_loop import until_signal
from app.service.config import load_config
from app.service.logs import logging_to
from app.station.map_file import load_map


@click.command("depot")
@options.config_file
def command(config_path: Path) -> None:
    """Run depot equipment, which forwards a yard's state to the centre."""
    config = load_config(config_path, DepotConfig)
    station = load_map(config.map)
    with logging_to(config.data / "logs", "depot"):
        until_signal(DepotAgent(station, config).run)
