"""`shuntguard loss`."""

import json
from collections.abc import Sequence
from pathlib import Path

import click
from tqdm import tqdm

from app.analysis.loss import FlowLoss, find_losses, time_text
from app.cli import options
from app.cli.options import FILE

GAPS_SHOWN = 10


@click.command("loss")
@click.argument("captures", metavar="CAPTURE...", type=FILE, nargs=-1, required=True)
@options.as_json
def command(captures: Sequence[Path], as_json: bool) -> None:
    """Find the UDP packets that are missing from pcap or pcapng files, or a folder of them, as one timeline."""
    with tqdm(total=100, bar_format="{l_bar}{bar}| {remaining}", disable=None, leave=False, delay=0.5) as bar:
        flows, warnings = find_losses(captures, lambda share: bar.update(100 * share - bar.n))
    for warning in warnings:
        click.echo(warning, err=True)
    if as_json:
        click.echo(
            json.dumps({"flows": [flow.plain() for flow in flows], "warnings": warnings}, ensure_ascii=False)
        )
    elif flows:
        _print(flows)
    else:
        click.echo("There is no UDP in it.")


def _print(flows: Sequence[FlowLoss]) -> None:
    options.show_table(
        [
            ("source", "destination", "packets", "period_ms", "lost", "loss", "gaps"),
            *((*f[:3], f.period_ms, f.lost, f"{f.loss:.2%}", len(f.gaps)) for f in flows),
        ]
    )
    for flow in (flow for flow in flows if flow.gaps):
        longest = sorted(flow.gaps, key=lambda gap: -gap.lost)[:GAPS_SHOWN]
        some = f", the {GAPS_SHOWN} longest (--json gives all)" if len(flow.gaps) > GAPS_SHOWN else ""
        click.echo(f"\nGaps from {flow.source} to {flow.destination}{some}:")
        options.show_table(((time_text(gap.time_ns), f"{gap.lost} lost") for gap in longest), indent="  ")
