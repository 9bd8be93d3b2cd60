"""`shuntguard ground`."""

from pathlib import Path

import click

from app.cli import options
from app.cli.services import serve
from app.site.config import GroundConfig, load_config
from app.site.ground.program import open_ground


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
