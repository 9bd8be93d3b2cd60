"""The code keeps the layout that docs/architecture.md describes."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.support import ROOT, clause


@clause("VSTR 8.2.1")
def test_imports_keep_to_the_layers():
    command = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120, check=False)
    assert run.returncode == 0, run.stdout


def test_every_package_has_its_layer_and_the_manual_lists_them_in_order():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    layers = [set(layer.split(" | ")) for layer in settings["tool"]["importlinter"]["contracts"][0]["layers"]]
    packages = {f"app.{path.parent.name}" for path in (ROOT / "app").glob("*/__init__.py")}
    assert set().union(*layers) == packages - {"app.released"} | {"ui"}
    rows = re.findall(
        r"^\| (`(?:app/|ui`)[^|]*) \|", (ROOT / "docs/architecture.md").read_text("utf-8"), re.M
    )
    assert [set(re.findall(r"[\w.]+", row.replace("/", "."))) for row in rows] == layers


@pytest.mark.parametrize("folder", ["app", "docs"])
def test_at_most_six_files_lie_loose(folder):
    assert len([path for path in (ROOT / folder).iterdir() if path.suffix in (".py", ".md")]) <= 6
