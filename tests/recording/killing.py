"""A recorder in a process of its own, killed without warning."""

import os
import subprocess
import sys
import time

from app.recording.database import Keyring
from app.recording.reader import open_record
from tests.support import ROOT

KEY = bytes(range(32))
RECORDING = """
import itertools, os, sys, time
from pathlib import Path
from app.recording.schema import Entry, Event
from app.recording.writer import Writer
writer, began_s = Writer(Path(sys.argv[1]), "cab-1", {"map": "x" * 50_000}, lambda: bytes(range(32))), time.monotonic()
for cycle in itertools.count():
    rows = [Event(cycle / 10, "notice", "slow_down")] * (cycle % 7 == 0)
    writer.write(Entry(cycle / 10, time.time(), {"gnss": os.urandom(200)}, {"cycle": cycle}, rows))
    os.write(1, b".")
    time.sleep(max(began_s + (cycle + 1) / 10 - time.monotonic(), 0))
"""


def kill_once(folder, after_s):
    """Checks every file in the folder, and returns the seconds of cycles that were given and are not there."""
    before = set(folder.glob("*.sqlite"))
    command = [sys.executable, "-c", RECORDING, folder]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, cwd=ROOT, env=os.environ | {"TZ": _noon()}
    ) as process:
        given = len(process.stdout.read(1))
        time.sleep(after_s)
        process.kill()
        given += len(process.stdout.read())
    kept = []
    for path in folder.glob("*.sqlite"):
        with open_record(path, Keyring([KEY])) as record:
            assert record.first_break() is None
            kept += [] if path in before else [cycle.shown["cycle"] for cycle in record.cycles()]
    assert given and kept == list(range(len(kept)))
    return max(given - len(kept), 0) / 10


def _noon():
    """A zone in which no file is ended by midnight."""
    return f"NOON{time.gmtime().tm_hour - 12:+}"
