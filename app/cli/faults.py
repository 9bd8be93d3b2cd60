"""`shuntguard faults`."""

from collections.abc import Iterable, Sequence

import click

from app.supervision.faults import FAULTS, Fault, Reaction

HEADINGS = ("Fault", "Clause", "Period", "Failed after", "Limit", "Reaction")


@click.command("faults")
@click.option("--by-reaction", is_flag=True, help="Give each reaction once, above a table of its faults.")
def command(by_reaction: bool) -> None:
    """Print every fault's time limits and reaction, as a Markdown table."""
    if not by_reaction:
        _print(HEADINGS, (_row(fault, f"{fault.reaction.value}. {fault.then}".strip()) for fault in FAULTS))
        return
    for reaction in Reaction:
        faults = [fault for fault in FAULTS if fault.reaction is reaction]
        rows = []
        for then in dict.fromkeys(fault.then for fault in faults):
            first, *others = (fault for fault in faults if fault.then == then)
            rows += [_row(first, then), *(_row(fault, then and "The same as above.") for fault in others)]
        click.echo(f"### {reaction.value}\n")
        _print((*HEADINGS[:-1], "What else happens"), rows)
        click.echo()


def _row(fault: Fault, reaction: str) -> tuple[str, ...]:
    times = (f"{s:g} s" if s else "" for s in (fault.period_s, fault.silence_s, fault.within_s))
    return fault.name, fault.clause, *times, reaction


def _print(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    for row in (headings, ("---",) * len(headings), *rows):
        click.echo(f"| {' | '.join(row)} |")
