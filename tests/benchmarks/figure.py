import subprocess
import sys
import time
from typing import NamedTuple

from tests.support import ROOT


class Figure(NamedTuple):
    name: str
    value: float | None  # None if it could not be measured; `peer` then says why
    unit: str = ""
    at_most: float | None = None
    at_least: float | None = None
    peer: str = ""

    @property
    def missed(self):
        if self.value is None:
            return False
        too_high = self.at_most is not None and self.value > self.at_most
        return bool(too_high or (self.at_least is not None and self.value < self.at_least))

    def __str__(self):
        value = (
            "skipped" if self.value is None else f"{self.value:,.{2 if self.value < 100 else 0}f} {self.unit}"
        )
        target = (
            f"≥ {self.at_least:g}"
            if self.at_least
            else ""
            if self.at_most is None
            else f"≤ {self.at_most:.4g}"
        )
        return f"{self.name:<52}{value:>16}  {target:<8}{'MISSED  ' * self.missed}{self.peer}"


def seconds(action):
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def command_seconds(*arguments):
    """Of the whole program, from starting Python to its exit."""
    command = [sys.executable, ROOT / "main.py", *arguments]
    return seconds(lambda: subprocess.run(command, check=True, capture_output=True))
