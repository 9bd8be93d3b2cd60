"""`shuntguard records`."""

from pathlib import Path

import click

from app.cli.options import FILE
from app.hosts.rerun import verify
from app.recording.reader import record_files


@click.group("records")
def command() -> None:
    """Work with recordings."""


@command.command("verify")
@click.argument("records", type=FILE)
@click.pass_context
def verify_records(context: click.Context, records: Path) -> None:
    """Re-run a record, or every record in a folder. Exits with 1 unless the outputs are identical."""
    identical = True
    for path in record_files(records):
        cycles, difference = verify(path)
        click.echo(f"{path}: {difference or f'identical over {cycles} cycles'}")
        identical &= difference is None
    context.exit(0 if identical else 1)
