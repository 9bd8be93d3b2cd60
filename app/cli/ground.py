"""`shuntguard ground`."""

from pathlib import Path

import click

from app.cli import options
from app.cli.services import serve
from app.ground.program.config import GroundConfig
from app.ground.program.start import open_ground
from app.service.config import load_config


@click.command("ground")
@options.config_file
def command(config_path: Path) -> None:
    """Run one of a site's two ground hosts."""
    config = load_config(config_path, GroundConfig)
    serve(
        f"ground-{config.name.lower()}",
        config,
        lambda station: open_ground(station, config, config_path=config_path),
    )
