"""`shuntguard cluster`."""

import os
import sys
from pathlib import Path

import click

from app.cli.options import FILE
from app.service.loop import on_stop_signal
from app.site.launcher import Launcher
from app.site.local_cluster import local_cluster


@click.command("cluster")
@click.argument("folder", metavar="DIR", type=FILE)
@click.option(
    "--ntrip-port",
    type=click.IntRange(1024, 65_000),
    default=2101,
    show_default=True,
    help="The first of three.",
)
@click.option(
    "--bus-port", type=click.IntRange(1024, 65_000), default=4222, show_default=True, help="The first of six."
)
def command(folder: Path, ntrip_port: int, bus_port: int) -> None:
    """Run three centres and three NATS servers on loopback, each with its data in DIR, until Ctrl-C."""
    programs = local_cluster(folder, range(ntrip_port, ntrip_port + 3), range(bus_port, bus_port + 6))
    launcher = Launcher(programs, dict(os.environ), click.echo)
    on_stop_signal(launcher.stop)
    sys.exit(launcher.run())
