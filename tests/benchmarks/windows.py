import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from PySide6.QtGui import QImage

from app.training.scenario_list import ScenarioList
from tests.benchmarks.figure import Figure, seconds
from tests.benchmarks.real_data import NO_DATA, SCRATCH, imported
from tests.support import DATA, ROOT
from ui.application import start
from ui.diagram.scene import Overlay, Scene
from ui.diagram.view import Diagram

# The real command, which tells when the message line and then the plot are first painted.
UNTIL_PAINTED = """
import os, sys, time
from ui.cab.dmi import Dmi
from ui.cab.message_line import MessageLine
from app.cli import main
draw, add_plot, painted = MessageLine.draw, Dmi.add_plot, []
def timed_draw(self, canvas):
    draw(self, canvas)
    painted.append(time.time())
def timed_plot(self):
    add_plot(self)
    self.plot.grab()
    print(painted[0], time.time(), flush=True)
    os._exit(0)
MessageLine.draw, Dmi.add_plot = timed_draw, timed_plot
sys.argv = ["shuntguard", "train", "--lesson", "first-move", "--record", sys.argv[1]]
main()
"""


def start_up():
    command, times_s = [sys.executable, "-c", UNTIL_PAINTED, SCRATCH.name], []
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    for _ in range(5):
        started = time.time()
        printed = subprocess.run(
            command, cwd=ROOT, env=environment, check=True, capture_output=True, timeout=60
        )
        times_s.append([float(moment) - started for moment in printed.stdout.split()])
    up_s, whole_s = map(median, zip(*times_s, strict=True))
    yield Figure("From the command to a painted DMI, in training", up_s, "s", at_most=2)
    yield Figure("The same, with its speed–distance plot", whole_s, "s")


def packaged():
    """To the picture's being saved, which is later than its being painted."""
    program = ROOT / "dist" / "shuntguard" / "shuntguard"
    if not program.exists():
        yield Figure("The packaged program", None, peer="run `make package` first")
        return
    site, times_s = Path(SCRATCH.name) / "packaged", []
    subprocess.run([program, "site", "init", site, "--sockets"], check=True, capture_output=True, timeout=60)
    for _ in range(5):
        command = [program, "cab", "--config", site / "cab.toml", "--screenshot", site, "--at", "0"]
        started = time.time()
        subprocess.run(command, check=True, capture_output=True, timeout=60)
        times_s.append((site / "dmi.png").stat().st_mtime - started)
    yield Figure("Packaged: from `cab` to a picture of the DMI", median(times_s), "s", at_most=2)


def repaint():
    if not DATA.exists():
        yield Figure("Repaint of Gremberg", None, peer=NO_DATA)
        return
    start("zh", offscreen=True)
    course = ScenarioList(imported(DATA / "yards" / "gremberg.osm", training_signals=True))
    view = course.begin("free").view()
    diagram, image = Diagram(Scene(course.station)), QImage(1920, 1080, QImage.Format.Format_RGB32)
    diagram.resize(image.size())
    diagram.show_overlay(Overlay(yard=view.yard, consists=[view.outline]))

    def median_ms(afresh):
        def paint():
            if afresh:
                diagram.redraw()
            diagram.render(image)

        return 1000 * median(seconds(paint) for _ in range(15))

    yield Figure("Full repaint of all Gremberg at 1920×1080", median_ms(afresh=True), "ms", at_most=16)
    steps = []
    for _ in range(6):
        diagram.zoom(1.5, diagram.view.map(diagram.scene.anchor(view.outline.middle).point))
        steps.append((median_ms(afresh=True), median_ms(afresh=False)))
    yield Figure(
        "Zoomed in, worst of six steps: a full repaint", max(ms for ms, _ in steps), "ms", at_most=16
    )
    yield Figure(
        "Zoomed in, worst of six steps: a consist moves", max(ms for _, ms in steps), "ms", at_most=16
    )
