"""Which files a round reads from end to end. Three months of them are too much to read every hour."""

import random
import time
from collections.abc import Sequence
from pathlib import Path

ROUND_BYTES = 800 << 20  # so a locomotive's 92 days and their backups take about a day
AGAIN_S = 12 * 3600.0

Copies = tuple[Path, ...]  # a record and its backup


class Inspections:
    def __init__(self) -> None:
        self._passed: dict[Copies, tuple[float, object]] = {}  # when, and the state that they were in
        self._failed: set[Copies] = set()

    def due(self, files: Sequence[Copies]) -> set[Copies]:
        """All that failed or have been touched since they passed, and as many of the longest unread as fit."""
        self._passed = {copies: self._passed[copies] for copies in files if copies in self._passed}
        self._failed &= set(files)
        due = self._failed | {c for c, (_, state) in self._passed.items() if state != _state(c)}
        # At random, so that a host that is switched off each day does not always read the same ones.
        unread = [copies for copies in random.sample(files, len(files)) if copies not in self._passed]
        stale = [c for c, (at_s, _) in self._passed.items() if time.monotonic() - at_s > AGAIN_S]
        left = ROUND_BYTES
        for copies in (*unread, *sorted(stale, key=lambda copies: self._passed[copies][0])):
            if left > 0 and copies not in due:
                due.add(copies)
                left -= sum(size for size, _ in _state(copies))
        return due

    def passed(self, copies: Copies) -> None:
        self._failed.discard(copies)
        self._passed[copies] = time.monotonic(), _state(copies)

    def failed(self, copies: Copies) -> None:
        self._failed.add(copies)


def _state(copies: Copies) -> list[tuple[int, int]]:
    return [(status.st_size, status.st_ctime_ns) for status in (p.stat() for p in copies if p.exists())]
