"""`shuntguard base`."""

from pathlib import Path

import click

from app.centre.devices.base import BaseAgent
from app.centre.devices.config import BaseConfig
from app.cli import options
from app.cli.services import run_updatable
from app.service.asyncio_loop import until_signal
from app.service.config import load_config
from app.service.logs import logging_to
from app.updates.handover import RESTART


@click.command("base")
@options.config_file
def command(config_path: Path) -> None:
    """Run a base station's agent: it uploads its receiver's corrections, and keeps them."""
    config = load_config(config_path, BaseConfig)

    def work() -> int:
        with logging_to(config.data / "logs", "base"):
            agent = BaseAgent(config)
            until_signal(agent.run, agent.must_restart)
        return RESTART if agent.must_restart.is_set() else 0

    run_updatable(config.data, work)
