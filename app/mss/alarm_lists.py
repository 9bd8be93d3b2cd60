"""Puts together a list of alarms that came in several frames with one sequence number."""

from typing import NamedTuple

from app.protocols.mss.frames import Frame
from app.protocols.mss.rows import Fields

GATHERING_S = 0.5
MOST_ALARMS = 20_000


class Gathered(NamedTuple):
    alarms: list[Fields]
    is_whole: bool  # only then has an alarm that it lacks recovered


class AlarmList:
    """A part's ALARM_NUM is the whole list's with some makers, and the part's own with others.

    With the second kind nothing shows that a part is missing, so a list in fewer parts than the last is not
    believed whole until the next one agrees.
    """

    def __init__(self) -> None:
        self._sn, self._began_s = 0, 0.0
        self._alarms: list[Fields] = []
        self._parts = self._last_parts = 0
        self._total: int | None = None
        self.broken = 0

    def add(self, now_s: float, frame: Frame) -> list[Gathered]:
        done = self._close() if frame.sn != self._sn else []
        if not self._parts:
            self._sn, self._began_s = frame.sn, now_s
        alarms, number = frame.fields["alarms"], frame.fields["alarm_num"]
        self._alarms += alarms[: MOST_ALARMS - len(self._alarms)]
        self._parts += 1
        if number > len(alarms):
            self._total = number
        return done + (self._close() if self._total and len(self._alarms) >= self._total else [])

    def overdue(self, now_s: float) -> list[Gathered]:
        return self._close() if now_s - self._began_s >= GATHERING_S else []

    def _close(self) -> list[Gathered]:
        if not self._parts:
            return []
        is_whole = len(self._alarms) >= self._total if self._total else self._parts >= self._last_parts
        self.broken += bool(self._total and not is_whole)
        gathered = Gathered(self._alarms, is_whole)
        self._last_parts = 0 if self._total else self._parts
        self._alarms, self._parts, self._total = [], 0, None
        return [gathered]
