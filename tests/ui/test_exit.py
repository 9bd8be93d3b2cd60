"""A program that has drawn plots ends cleanly. Only a process of its own can show that."""

import shutil
import subprocess
import sys

from tests.support import ROOT

LOOK_AT_TRENDS = """
import sys
from pathlib import Path
from ui.application import start
from ui.equipment.source import Source
from ui.equipment.trends_page import TrendsPage
from app.recording.database import Keyring
from app.site.keys import load_key

start("en", offscreen=True)
folder = Path(sys.argv[1])
page = TrendsPage(Source(folder / "equipment.db", Keyring([load_key(folder / "example.key")])))
page.show()
page.open()
page.job.wait()
for span in ("year", "month", "day"):
    page.span.buttons[span].click()
    page.job.wait()
    page.grab()
page.close()
"""


def test_a_process_that_showed_trends_exits_without_a_crash(tmp_path):
    folder = shutil.copytree(ROOT / "tests/formats/v1/mss", tmp_path / "mss")
    ended = subprocess.run(
        [sys.executable, "-c", LOOK_AT_TRENDS, folder], cwd=ROOT, capture_output=True, timeout=120
    )
    assert ended.returncode == 0, ended.stderr
