"""`shuntguard check`."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from app.cli import options
from app.errors import InputError
from app.hosts.findings import Finding, Result, failed
from app.phrases import phrase
from app.site.cab.in_force import in_force
from app.site.config import CabConfig, Config, GroundConfig, load_config
from app.site.self_test.checker import run_check
from app.station.map_file import load_map

QUESTION = (
    "The brake test releases and applies the train brake.\n"
    "Is the locomotive at rest, with its own brake on, and is everyone clear of it?"
)
COLOURS = {Result.PASS: "green", Result.FAIL: "red", Result.SKIPPED: "yellow"}


@click.command("check")
@options.config_file
@click.option(
    "--brakes/--no-brakes",
    default=None,
    help="Confirm that the locomotive is secured and its brakes may be worked. It asks if left out.",
)
@options.as_json
def command(config_path: Path, brakes: bool | None, as_json: bool) -> None:
    """Test a locomotive or a ground host, whether or not it is running. Exits with 1 if anything fails."""
    config: Config = load_config(config_path, CabConfig, GroundConfig)
    assert isinstance(config, CabConfig | GroundConfig)
    if brakes is None and isinstance(config, CabConfig) and config.ports.control_unit and sys.stdin.isatty():
        brakes = click.confirm(QUESTION, err=True)
    click.echo("Listening to each input…", err=True)
    findings = []
    for finding in _findings(config, bool(brakes)):
        findings.append(finding)
        if not as_json:
            _print(finding)
    failures = sum(finding.result is Result.FAIL for finding in findings)
    if as_json:
        click.echo(
            json.dumps({"passed": not failures, "findings": list(map(_plain, findings))}, ensure_ascii=False)
        )
    else:
        click.echo(f"{failures} of {len(findings)} failed." if failures else "Nothing failed.")
    sys.exit(1 if failures else 0)


def _findings(config: CabConfig | GroundConfig, brakes: bool) -> Iterator[Finding]:
    try:
        station, config = (
            in_force(config) if isinstance(config, CabConfig) else (load_map(config.map), config)
        )
    except InputError as error:
        yield failed(phrase("Map"), phrase("{}", error), phrase("Install the same map on both."))
        return
    yield from run_check(station, config, brakes)
    if isinstance(config, CabConfig):
        from ui.voice.sound_check import check_sound

        yield check_sound()


def _print(finding: Finding) -> None:
    result = click.style(f"{finding.result.upper():<8}", fg=COLOURS[finding.result])
    click.echo(f"{result}{finding.item!s:<30} {finding.detail}")
    if finding.remedy:
        click.echo(f"{'':<39}→ {finding.remedy}")


def _plain(finding: Finding) -> dict[str, str | None]:
    remedy = str(finding.remedy) if finding.remedy else None
    return {
        "item": str(finding.item),
        "result": finding.result,
        "detail": str(finding.detail),
        "remedy": remedy,
    }
