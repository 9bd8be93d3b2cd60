"""`shuntguard faults`."""

import click

from app.supervision.faults import FAULTS

HEADINGS = ("Fault", "Clause", "Period", "Failed after", "Limit", "Reaction")


@click.command("faults")
def command() -> None:
    """Print every fault's time limits and reaction, as a Markdown table."""
    rows = [
        (
            fault.name,
            fault.clause,
            *(f"{s:g} s" if s else "" for s in (fault.period_s, fault.silence_s, fault.within_s)),
            f"{fault.reaction.value}. {fault.then}".strip(),
        )
        for fault in FAULTS
    ]
    for row in (HEADINGS, ("---",) * len(HEADINGS), *rows):
        click.echo(f"| {' | '.join(row)} |")
