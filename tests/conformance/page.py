"""Makes docs/conformance.md from clauses.txt and the clause marks of the tests that have passed."""

import re
from collections import Counter, defaultdict
from pathlib import Path

import pytest

from tests.support import ROOT

PAGE = ROOT / "docs" / "conformance.md"
HEADING = """# Conformance

`make conformance` writes this page from the tests that passed. It is the project's own reading, and no certificate.

| Status | Means | Rows |
|---|---|---|
| Met | The software does it, and a test shows so against simulated equipment | {Met} |
| Partly met | A test shows part of it, and the note says what is lacking | {Partly met} |
| Hardware only | It asks nothing of the software | {Hardware only} |
| Not met | No test shows it | {Not met} |
"""


class Marks:
    """A plugin for a run of every test. It writes the page, or else fails the run if the page is out of date."""

    def __init__(self, writes):
        self.writes, self.skipped = writes, 0
        self.files = defaultdict(set)

    def pytest_runtest_logreport(self, report):
        clauses = [value for name, value in report.user_properties if name == "clause"]
        self.skipped += bool(clauses and report.skipped)
        for clause in clauses if report.when == "call" and report.passed else ():
            self.files[clause].add(report.nodeid.partition("::")[0])

    def pytest_sessionfinish(self, session):
        if session.exitstatus:
            return
        say = session.config.get_terminal_writer().line
        if self.writes:
            PAGE.write_text(page(self), encoding="utf-8")
        elif self.skipped:
            say(f"\n{self.skipped} marked tests were skipped, so the conformance page was not compared")
        elif PAGE.read_text(encoding="utf-8") != page(self):
            say("\ndocs/conformance.md is out of date: run `make conformance`")
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def of(self, clause):
        within = re.compile(rf"{re.escape(clause)}(?!\d)")
        return sorted({file for named, files in self.files.items() if within.match(named) for file in files})


def page(marks):
    lines, counts, standard = [], Counter(), None
    for line in Path(__file__).with_name("clauses.txt").read_text(encoding="utf-8").splitlines():
        if heading := re.fullmatch(r"\[(\w+)\] (.+)", line):
            standard = heading[1]
            lines += [
                "",
                f"## {standard}: {heading[2]}",
                "",
                "| Clause | Subject | Status | Tests |",
                "|---|---|---|---|",
            ]
        elif line and not line.startswith("#"):
            number, subject, lack = [*line.split(" | "), ""][:3]
            files, note = marks.of(f"{standard} {number}"), "" if lack in ("", "hardware") else f". {lack}"
            status = (
                "Hardware only"
                if lack == "hardware"
                else "Not met"
                if not files
                else "Partly met"
                if lack
                else "Met"
            )
            counts[status] += 1
            names = ", ".join(
                f"`{file.removeprefix('tests/').replace('test_', '').removesuffix('.py')}`" for file in files
            )
            lines.append(f"| {number} | {subject} | {status}{note} | {names} |")
    return HEADING.format_map(counts) + "\n".join(lines) + "\n"
