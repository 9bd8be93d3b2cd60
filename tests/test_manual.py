"""The manual leads where it says, and the code keeps the layout that it describes."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, clause

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\(docs/([\w.-]+\.md)", PAGES[0].read_text(encoding="utf-8")))
    assert listed == {page.name for page in PAGES[1:]}


def test_every_hazard_names_tests_that_exist():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    tables = re.findall(
        r"^\| Hazard .*\n.*\n((?:\|.*\n)+)", (ROOT / "docs/hazards.md").read_text(encoding="utf-8"), re.M
    )
    rows = re.findall(r"\| ([^|]*) \|$", "".join(tables), re.M)
    assert len(rows) > 20
    for row in rows:
        assert all(f"def test_{name.strip('`')}(" in source for name in row.split("<br>")), row


@clause("VSTR 8.2.1")
def test_imports_keep_to_the_layers():
    command = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120, check=False)
    assert run.returncode == 0, run.stdout
