"""Awkward files under a cap on memory, and how the time of a long survey grows."""

import gzip
import resource
import subprocess
import sys
from pathlib import Path

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.survey import import_survey
from station_maps import TRAINING_YARD
from tests.benchmarks.figure import Figure, seconds
from tests.benchmarks.real_data import SCRATCH
from tests.sheet_files import as_csv, as_xlsx, word_body, zipped
from tests.support import ROOT

CAP_BYTES = 2 << 30
HOOK = [["股道", "摘挂"], [5, "+2"]]
ROWS = 2000


def files():
    plans = {
        "a workbook with one far cell": as_xlsx(HOOK, finish=lambda _, sheet: sheet.write("XFD1048576", 1)),
        "a workbook of 100,000 rows": as_xlsx(HOOK, finish=lambda _, s: s.write_column("A3", range(100_000))),
        "a Word table of 9,000 rows": zipped({"word/document.xml": word_body([[5, "+2"]] * 9000)}),
        "a web page nested 50,000 deep": b"<div>" * 50_000,
        "2,000 full rows of hooks": "\n".join(["5+2 " * 247] * 2000).encode(),
        "2,000 full rows that are not read": as_csv([[*HOOK[0], "品名"], *[["", "", "煤1" * 300]] * 1999]),
    }
    for name, content in plans.items():
        yield _answer(name, content, "plan")
    yield _answer("a TOML key 500,000 deep", b"a." * 500_000 + b"a = 1", "simulate", "dead-end", "--settings")
    swollen = gzip.compress(bytes(1 << 20)) * 3000
    yield _answer("a source that unpacks to 3 GB", swollen, "map", "import", "-o", Path(SCRATCH.name, "map"))
    yield _answer(
        "a log of 100,000 cut sentences", b"$GNGGA,0800\n" * 100_000, "locate", "--map", TRAINING_YARD
    )
    short_s, long_s = (min(_survey_s(rows) for _ in range(2)) for rows in (ROWS, 10 * ROWS))
    yield Figure(f"A survey of {10 * ROWS:,} rows on one line", long_s, "s")
    yield Figure("The same, against a tenth of the rows", long_s / short_s, "×", at_most=15)


def _answer(name, content, *command):
    (path := Path(SCRATCH.name, "awkward")).write_bytes(content)

    def run():
        done = subprocess.run(
            [sys.executable, ROOT / "main.py", *command, path],
            capture_output=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES)),
        )
        assert done.returncode in (0, 2), done.stderr

    return Figure(f"Read or refused: {name}", seconds(run), "s", at_most=2)


def _survey_s(count):
    """A point every metre, with a joint and a signal in every twenty."""
    rows = [["线别", "类型", "名称", "X", "Y", "高程", "方向", "里程"]]
    for n in range(count):
        kind = {5: "绝缘节", 15: "信号机"}.get(n % 20, "测点")
        rows.append([1, kind, f"P{n}", 4_000_000, 490_000 + n, n / 1000, "顺向", n])
    (path := Path(SCRATCH.name, "survey.csv")).write_bytes(as_csv(rows))
    return seconds(lambda: import_survey(path, Coordinates("EPSG:4548")))
