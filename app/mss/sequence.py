"""Follows a peer's sequence numbers, through their wrap and its restarts."""

from collections import deque
from enum import Enum, auto

from app.protocols.mss.frames import Frame, Table

REMEMBERED = 64  # a number further behind than this is from a peer that has started again
LONGEST_GAP = 100_000  # and so is one further ahead


class Arrival(Enum):
    NEW = auto()
    LATE = auto()  # a newer report of its table has overtaken it
    REPEATED = auto()  # as on a second network


class Sequence:
    def __init__(self, last_sn: int, counts_each_table: bool) -> None:
        self._last_sn, self._counts_each_table = last_sn, counts_each_table
        self._recent: deque[int] = deque(maxlen=REMEMBERED)
        self._newest_of: dict[Table, int] = {}
        self._counters: dict[Table | None, tuple[int, frozenset[int]]] = {}  # the newest, and those missing
        self.lost = 0

    def forget(self) -> None:
        """After a silence, any number may come. Those that were skipped are still counted."""
        self._recent.clear()
        self._newest_of.clear()

    def take(self, frame: Frame) -> Arrival:
        if (mark := hash(frame.data)) in self._recent:
            return Arrival.REPEATED
        self._recent.append(mark)
        overdue = self._count(frame.table if self._counts_each_table else None, frame.sn)
        behind = self._ahead(frame.sn, self._newest_of.get(frame.table, frame.sn))
        if 0 < behind < REMEMBERED and (overdue or frame.sn != 1):
            return Arrival.LATE
        if frame.sn == 1 and not overdue:
            self._newest_of.clear()
        self._newest_of[frame.table] = frame.sn
        return Arrival.NEW

    def _count(self, counter: Table | None, sn: int) -> bool:
        """Returns whether this number had been given up for lost."""
        newest, missing = self._counters.get(counter, (sn, frozenset()))
        step = self._ahead(newest, sn)
        if sn in missing:
            self._counters[counter], self.lost = (newest, missing - {sn}), self.lost - 1
        elif step <= LONGEST_GAP:
            # Table 27 wraps one number early.
            self.lost += max(step - 1, 0) - (sn == 1 and newest == self._last_sn - 1)
            skipped = {(sn - n - 1) % self._last_sn + 1 for n in range(1, min(step, REMEMBERED))}
            still = {number for number in missing if self._ahead(number, sn) < REMEMBERED}
            self._counters[counter] = sn, frozenset(still | skipped)
        elif sn == 1 or self._ahead(sn, newest) >= REMEMBERED or not self._newest_of:
            self._counters[counter] = sn, frozenset()
        return sn in missing

    def _ahead(self, earlier: int, later: int) -> int:
        return (later - earlier) % self._last_sn
