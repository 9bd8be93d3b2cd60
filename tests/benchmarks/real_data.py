import os
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from statistics import median

import numpy as np

from app.engineering.importers.sources import Options, import_map
from app.positioning.log_matching import locate
from app.protocols.gnss_log import read_gnss_log
from app.station.map_file import load_map, save_map
from station_maps import TRAINING_YARD
from tests.benchmarks.core import cycle_times_ms, recorded_runs
from tests.benchmarks.figure import Figure, command_seconds, seconds
from tests.real_runs import PATHS, accuracy
from tests.support import DATA, ROOT

SCRATCH = tempfile.TemporaryDirectory()
NETWORK = DATA / "train-runs" / "network_airport.geojson"
NO_DATA = "needs ../shared/data"
PEER = "tp-lib==0.0.6"
PEER_RUN = """
import sys, time, tp_lib
started = time.perf_counter()
for log in sys.argv[2:]:
    tp_lib.calculate_train_path(log, "EPSG:4326", sys.argv[1])
print(time.perf_counter() - started)
"""


@cache
def imported(source, training_signals=False):
    path = Path(SCRATCH.name) / f"{source.stem}-{training_signals}.geojson"
    save_map(import_map(source, Options(training_signals=training_signals))[0], path)
    return path


def peer_python():
    """tp-lib needs Python 3.12 or newer, so it gets an environment of its own. PEER_PYTHON names one."""
    python = ROOT / "build" / "peer" / "bin" / "python"
    if (
        python.exists()
        and not subprocess.run([python, "-c", "import tp_lib"], capture_output=True).returncode
    ):
        return python
    own = [sys.executable] * (sys.version_info >= (3, 12))
    from_pyenv = sorted(Path.home().glob(".pyenv/versions/3.1[2-9]*/bin/python"))
    for candidate in filter(None, [os.environ.get("PEER_PYTHON"), *own, *from_pyenv, "python3.12"]):
        try:
            subprocess.run([candidate, "-m", "venv", python.parent.parent], check=True, capture_output=True)
            subprocess.run([python, "-m", "pip", "install", "--quiet", PEER], check=True, capture_output=True)
        except (OSError, subprocess.CalledProcessError):
            continue
        return python
    return None


def locating():
    if not DATA.exists():
        yield Figure("locate", None, peer=NO_DATA)
        return
    paths, map_path = [DATA / "train-runs" / f"run_{run}.csv" for run in PATHS], imported(NETWORK)
    logs = [read_gnss_log(path) for path in paths]
    for (run, path), log in zip(PATHS.items(), logs, strict=True):
        score = accuracy(load_map(map_path), log, path)
        share = 100 * score.put_on_path / score.rtk_near_path if score.rtk_near_path else None
        off = f"{score.located_off_path} of {score.located} located rows off it"
        note = off if share else f"it has none near the path; {off}"
        yield Figure(f"locate {run}: RTK fixes put on the path", share, "%", at_least=80, peer=note)

    def from_the_files():
        """As the peer does, reading the map afresh for each log."""
        for path in paths:
            list(locate(load_map(map_path), read_gnss_log(path)))

    fixes, python, ours, theirs = sum(map(len, logs)), peer_python(), [], []
    for _ in range(3):
        ours.append(fixes / seconds(from_the_files))
        if python:
            printed = subprocess.run(
                [python, "-c", PEER_RUN, NETWORK, *paths], check=True, capture_output=True
            )
            theirs.append(fixes / float(printed.stdout.split()[-1]))
    yield Figure(
        "locate, fixes a second",
        median(ours),
        "/s",
        peer=f"tp-lib {median(theirs):,.0f} /s" if theirs else "",
    )
    ratio = median(ours) / median(theirs) if theirs else None
    yield Figure(
        "locate against tp-lib",
        ratio,
        "×",
        at_least=5,
        peer="" if theirs else "set PEER_PYTHON to Python 3.12",
    )


def importing():
    for name, most_s in (("gremberg.osm", 5), ("cologne-railway.osm.pbf", 30)):
        source, output = DATA / "yards" / name, Path(SCRATCH.name) / name
        taken_s = command_seconds("map", "import", source, "-o", output) if source.exists() else None
        yield Figure(f"map import {name}", taken_s, "s", at_most=most_s, peer="" if taken_s else NO_DATA)


def large_yard():
    if not DATA.exists():
        yield Figure("Cycle on Gremberg", None, peer=NO_DATA)
        return
    small, large = [], []
    gremberg = imported(DATA / "yards" / "gremberg.osm", training_signals=True)
    # In turn, so that a change in the machine's load falls on both.
    for here, there in zip(recorded_runs(TRAINING_YARD), recorded_runs(gremberg), strict=True):
        small += cycle_times_ms(*here)
        large += cycle_times_ms(*there)
    yield Figure(
        "Mean cycle, Gremberg against the training yard", np.mean(large) / np.mean(small), "×", at_most=1.5
    )
    yield Figure("Cycle on Gremberg, 99th percentile", np.percentile(large, 99), "ms", at_most=0.5)
