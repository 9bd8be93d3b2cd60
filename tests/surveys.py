"""One small yard as several surveys give it, for tests of a change of map."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from app.engineering.importers.sources import Options, import_map
from tests.support import ROOT

DEGREES_A_METRE = 1 / 111_000
JOINT = "I道,绝缘节,J0,38.97999980,117.71350000,4.560,,XAG,,,,"


def _with_a_joint(rows):
    """Every later track gets another id."""
    return [*rows[:1], JOINT.split(","), *rows[1:]]


def _split(rows):
    """A new joint divides 3G in the middle."""
    return [
        ["3道", "绝缘节", "J9", *row[3:7], "3BG", *row[8:]] if row[:2] == ["3道", "测点"] else row
        for row in rows
    ]


def _moved(north_m):
    def move(rows):
        return [[*row[:3], f"{float(row[3]) + north_m * DEGREES_A_METRE:.8f}", *row[4:]] for row in rows]

    return move


def _without_road_3(rows):
    return [
        [row[0], "测点", "", *row[3:6], *[""] * 6] if row[1] == "道岔" else row
        for row in rows
        if row[0] != "3道"
    ]


def _renamed(rows):
    return [[{"3G": "5G", "3道": "5道"}.get(cell, cell) for cell in row] for row in rows]


CHANGES = {
    "first": [],
    "renumbered": [_with_a_joint],
    "resurveyed": [_with_a_joint, _moved(0.4)],
    "slipped": [_moved(-5.0)],  # so that road 3 lies where road I did
    "far off": [_moved(500.0)],
    "split": [_split],
    "lifted": [_without_road_3],
    "renamed": [_renamed],
}


@cache
def surveyed(name):
    heading, *lines = (ROOT / "station_maps/survey_example.csv").read_text(encoding="utf-8-sig").splitlines()
    rows = [line.split(",") for line in lines]
    for change in CHANGES[name]:
        rows = change(rows)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "yard.csv"
        path.write_text("\n".join([heading, *map(",".join, rows)]), encoding="utf-8")
        return import_map(path, Options())[0]
