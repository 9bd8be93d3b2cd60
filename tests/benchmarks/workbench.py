"""The schematic and an edit in the workbench, on real yards, and the figures that `brakes` proposes."""

import json
import shutil
from pathlib import Path
from random import Random
from statistics import median

from click.testing import CliRunner
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication

from app.cli import shuntguard
from app.engineering.editing import tracks
from app.engineering.editing.rebuild import Key
from app.engineering.editing.session import Session
from app.engineering.schematic.diagram import signalling_diagram
from app.simulation.campaigns.trials import draw_harder_truth
from app.station.map_file import load_map
from tests.benchmarks.figure import Figure, seconds
from tests.benchmarks.real_data import NO_DATA, SCRATCH, imported
from tests.diagrams import false_crossings, shares
from tests.recorded_stops import TRUE_IDLE_S, recorded_stops
from tests.support import DATA
from ui.application import start
from ui.workbench.window import Workbench

EDITS = 20
ENGINES, BRAKES_SEED = 40, 2


def schematics():
    if not DATA.exists():
        yield Figure("Schematics", None, peer=NO_DATA)
        return
    for name in ("niehl_port", "godorf_port", "gremberg"):
        station, lines = load_map(imported(DATA / "yards" / f"{name}.osm")), {}
        taken_s = seconds(lambda station=station, lines=lines: lines.update(signalling_diagram(station)))
        level, regular = shares(lines)
        yield Figure(f"{name}: laying out", taken_s, "s", at_most=20)
        yield Figure(f"{name}: level", 100 * level, "%", at_least=60)
        yield Figure(f"{name}: level, upright or on the diagonal", 100 * regular, "%", at_least=99)
        yield Figure(f"{name}: false crossings and overlaps", len(false_crossings(station, lines)), at_most=0)


def editing():
    """From the edit to the painted window, with its findings."""
    if not DATA.exists():
        yield Figure("An edit on Gremberg", None, peer=NO_DATA)
        return
    start("en", offscreen=True)
    gremberg = imported(DATA / "yards" / "gremberg.osm", training_signals=True)
    window = Workbench(Session(shutil.copy(gremberg, Path(SCRATCH.name, "edited.geojson"))))
    window.show()
    document = window.document
    longest = sorted(document.station.tracks, key=document.station.length_m)[-EDITS:]

    def worst_ms(edit, things):
        def answer(thing):
            edit(thing)
            QApplication.processEvents()

        window.grab()
        return 1000 * max(seconds(lambda thing=thing: answer(thing)) for thing in things)

    edits = {
        "a rename": (
            lambda name: document.rename(Key("signal", name), f"X{name}"),
            list(document.station.signals)[:EDITS],
        ),
        "a split": (
            lambda track: document.edit("", lambda station: tracks.split(station, track, 100)),
            longest,
        ),
        "an undo": (lambda _: document.stack.undo(), range(2 * EDITS)),
    }
    for name, (edit, things) in edits.items():
        yield Figure(f"Gremberg: the slowest answer to {name}", worst_ms(edit, things), "ms", at_most=100)
    window.close()


def brakes():
    """Five stops of each of many light engines, each with its own true brakes, wheels, mass and adhesion."""
    random, shares_of_truth, spare_s = Random(BRAKES_SEED), [], []
    for number in range(ENGINES):
        truth = replace(
            draw_harder_truth(random), braking=random.uniform(0.7, 1.2), brake_time=random.uniform(0.8, 1.4)
        )
        true_kn = recorded_stops(folder := Path(SCRATCH.name, f"stops-{number}"), truth, seed=number)
        found = json.loads(CliRunner().invoke(shuntguard, ["brakes", str(folder), "--json"]).stdout)
        if found["block_force_kn"]:
            shares_of_truth.append(100 * found["block_force_kn"] / true_kn)
            spare_s.append(found["idle_s"] - TRUE_IDLE_S * truth.brake_time)
    yield Figure("Engines for which `brakes` proposed figures", len(shares_of_truth), at_least=ENGINES)
    yield Figure("Block force against the truth: least", min(shares_of_truth), "%", at_least=95)
    yield Figure("Block force against the truth: median", median(shares_of_truth), "%")
    yield Figure("Block force against the truth: most", max(shares_of_truth), "%", at_most=100)
    yield Figure("Idle time over the truth: least", min(spare_s), "s", at_least=0)
    yield Figure("Idle time over the truth: most", max(spare_s), "s")
