"""The schematic, and an edit in the workbench, on real yards."""

import shutil
from pathlib import Path

from PySide6.QtWidgets import QApplication

from app.engineering.editing import tracks
from app.engineering.editing.rebuild import Key
from app.engineering.editing.session import Session
from app.engineering.schematic.diagram import signalling_diagram
from app.station.map_file import load_map
from tests.benchmarks.figure import Figure, seconds
from tests.benchmarks.real_data import NO_DATA, SCRATCH, imported
from tests.diagrams import false_crossings, shares
from tests.support import DATA
from ui.application import start
from ui.workbench.window import Workbench

EDITS = 20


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
