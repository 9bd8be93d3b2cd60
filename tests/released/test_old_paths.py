"""A program that was written against release 0.1 still finds every module and name."""

import ast
import subprocess
import sys
from importlib import import_module
from pkgutil import resolve_name

import pytest

from app.released.table import MOVED
from tests.support import ROOT

OLD_PROGRAM = """
import sys
import app.hosts.office.ledger
from app.hosts import onboard
from app.hosts.ground import GroundHost
from app.hosts.office.requests import *
from app.hosts.settings import Settings
from app.hosts.cycle import Inputs
from app.simulation.scenario import *
from app.station.importers import sources

scenario, station = load_scenario("blue-signal")
outputs = onboard.OnboardHost(station, Settings()).step(0.0, Inputs(ground=GroundHost(station).step(0.0, b"")))
print(outputs.verdict.ladder.permitted, Role.OPERATOR, SetRoute.__name__, app.hosts.office.ledger.Posting().grant)
print(sources is sys.modules["app.engineering.importers.sources"], "PySide6" in sys.modules)
"""


def run(program):
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, timeout=60, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_each_old_path_gives_the_very_thing_that_took_its_place():
    assert [old for old, new in MOVED.items() if resolve_name(old) is not resolve_name(new)] == []


def test_an_old_program_runs_unchanged():
    assert run(OLD_PROGRAM) == ["0.0", "operator", "SetRoute", "None", "True", "False"]


def test_an_old_path_of_the_windows_may_be_the_first_import():
    assert run("from ui.maintenance.grounds_pane import GroundsPane as P; print(P.__name__)") == [
        "ReasonPane"
    ]


def test_a_name_that_an_old_module_only_imported_is_still_there():
    assert resolve_name("app.hosts.onboard:EnterConsist") is resolve_name("app.hosts.commands:EnterConsist")
    assert "CabConfig" in dir(import_module("app.site.config"))


def test_an_old_path_is_reached_through_its_packages():
    program = "import app.simulation.run; print(app.hosts.journal.Recorder.__name__, app.site.keys.__name__)"
    assert run(program) == ["Recorder", "app.service.keys"]


def test_what_never_existed_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("app.hosts.signaller")
    with pytest.raises(AttributeError, match="Signaller"):
        resolve_name("app.simulation.scenario:Signaller")


def test_the_product_uses_no_old_path():
    used = set()
    for path in [*(ROOT / "app").rglob("*.py"), *(ROOT / "ui").rglob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module:
                used |= {
                    node.module,
                    *(f"{node.module}{by}{name.name}" for name in node.names for by in ".:"),
                }
    assert len(used) > 1000
    assert used & MOVED.keys() == set()
