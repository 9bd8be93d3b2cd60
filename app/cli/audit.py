"""`shuntguard audit`."""

from pathlib import Path

import click

from app.cli import options
from app.cli.options import FILE
from app.files.spreadsheets import write_table
from app.ground.program.config import GroundConfig
from app.recording import audit
from app.service.config import load_config


@click.command("audit")
@options.config_file
@click.option("-o", "--output", type=FILE, help="Write it to this CSV or xlsx file.")
def command(config_path: Path, output: Path | None) -> None:
    """Print a ground host's whole audit trail: who did what, and when."""
    entries = list(audit.read(load_config(config_path, GroundConfig).data / audit.FILE))
    if output:
        write_table(output, [("utc", "user", "source", "text"), *entries])
    else:
        for entry in entries:
            click.echo("".join(c for c in "\t".join(entry) if c.isprintable() or c == "\t"))
