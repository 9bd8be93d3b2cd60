"""`shuntguard onboard`."""

from pathlib import Path

import click

from app.cli import options
from app.cli.services import Restart, run_updatable
from app.onboard.centre_link.installed_updates import in_force
from app.onboard.program.config import CabConfig
from app.onboard.program.start import open_cab
from app.service.config import load_config
from app.service.logs import logging_to


@click.command("onboard")
@options.config_file
def command(config_path: Path) -> None:
    """Run the on-board host with no window. Its DMIs attach with `cab --config FILE --end I`, and II."""
    own = load_config(config_path, CabConfig)

    def work() -> int:
        restart = Restart()
        with logging_to(own.data / "logs", "onboard"):
            service = open_cab(*in_force(own), own=own, restart=restart.ask)
            restart.stop = service.stop
            return restart.status(0 if service.run_until_signal() else 1)

    run_updatable(own.data if own.centre else None, work)
