"""Writes docs/conformance.md from the tests' clause marks and clauses.txt. With --check, it only compares."""

import io
import re
import sys
from collections import Counter, defaultdict
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from tests.support import ROOT

PAGE = ROOT / "docs" / "conformance.md"
HEADING = """# Conformance

`make conformance` writes this page. It is the project's own reading, and no certificate.

| Status | Means | Rows |
|---|---|---|
| Met | The software does it, and a test shows so against simulated equipment | {Met} |
| Partly met | A test shows part of it, and the note says what is lacking | {Partly met} |
| Hardware only | It asks nothing of the software | {Hardware only} |
| Not met | No test shows it | {Not met} |
"""


class Marks:
    def __init__(self):
        self.files = defaultdict(set)

    def pytest_collection_modifyitems(self, items):
        for item in items:
            for mark in item.iter_markers("clause"):
                for clause in mark.args:
                    self.files[clause].add(item.path.relative_to(ROOT).as_posix())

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


with redirect_stdout(io.StringIO()) as said:
    failed = pytest.main([str(ROOT / "tests"), "--collect-only", "--quiet"], [marks := Marks()])
if failed:
    sys.exit(said.getvalue())
if "--check" not in sys.argv:
    PAGE.write_text(page(marks), encoding="utf-8")
elif PAGE.read_text(encoding="utf-8") != page(marks):
    sys.exit("docs/conformance.md is out of date: run `make conformance`")
