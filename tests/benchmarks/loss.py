"""`loss` beside tshark, on the same million packets."""

import json
import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from tests import captures
from tests.benchmarks.figure import Figure, command_seconds, seconds
from tests.support import ROOT

PACKETS = 1_000_000
PERIODS_S = (0.01, 0.01, 0.02, 0.02, 0.05, 0.05, 0.1, 0.1)
FIELDS = ("frame.time_epoch", "ip.src", "udp.srcport", "ip.dst", "udp.dstport")


def against_tshark():
    with TemporaryDirectory() as folder:
        path = Path(folder) / "million.pcap"
        removed = _write(path)
        with subprocess.Popen(
            [sys.executable, ROOT / "main.py", "loss", path, "--json"], stdout=subprocess.PIPE
        ) as run:
            found = {flow["source"]: flow["lost"] for flow in json.load(run.stdout)["flows"]}
            peak_mb = _peak_mb(path)
        wrong = sum(abs(found[source] - lost) for source, lost in removed.items())
        yield Figure("loss: packets miscounted", wrong, at_most=0, peer=f"of {sum(removed.values())} removed")
        ours_s = sorted(command_seconds("loss", path, "--json") for _ in range(3))[1]
        yield Figure("loss: a million packets", ours_s, "s", peer=f"in {peak_mb:.0f} MB of memory")
        if not shutil.which("tshark"):
            yield Figure("loss against tshark", None, peer="tshark is not installed")
            return
        command = ["tshark", "-n", "-r", path, "-T", "fields", *(word for f in FIELDS for word in ("-e", f))]
        theirs_s = seconds(lambda: subprocess.run(command, check=True, capture_output=True))
        yield Figure(
            "loss against tshark -T fields", theirs_s / ours_s, "×", at_least=10, peer=f"{theirs_s:.1f} s"
        )


def _write(path):
    random, span_s, timed, removed = Random(1), 1.001 * PACKETS / sum(1 / p for p in PERIODS_S), [], {}
    for index, period_s in enumerate(PERIODS_S):
        times_s = list(captures.beats(period_s, round(span_s / period_s), seed=index))
        gone = set(random.sample(range(1, len(times_s) - 1), len(times_s) // 1000))
        frame = captures.framed(captures.datagram(f"10.2.{index}.213", 17224, 0, size=100))
        timed += ((time_s, frame) for number, time_s in enumerate(times_s) if number not in gone)
        removed[f"10.2.{index}.213:17224"] = len(gone)
    with captures.write(path, ()).open("ab") as file:
        file.writelines(
            struct.pack("<4I", int(t), int(t % 1 * 1e6), len(f), len(f)) + f for t, f in sorted(timed)
        )
    return removed


def _peak_mb(path):
    """As the process itself sees it: a child's figure would count this one's memory at the fork."""
    script = (
        "import sys, pathlib; from app.analysis.loss import find_losses; find_losses([pathlib.Path(sys.argv[1])]);"
        "print(pathlib.Path('/proc/self/status').read_text().split('VmHWM:')[1].split()[0])"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return int(subprocess.check_output([sys.executable, "-c", script, path], env=environment)) / 1024
