"""Prints a self-test's findings."""

import json
import sys
from collections.abc import Iterable
from typing import NoReturn

import click

from app.network.self_test_report import Finding, Result

COLOURS = {Result.PASS: "green", Result.FAIL: "red", Result.SKIPPED: "yellow"}


def report(coming: Iterable[Finding], as_json: bool) -> NoReturn:
    """Each as it is made. Exits with 1 if any has failed."""
    findings = []
    for finding in coming:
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
