"""Chooses what to say next. A more urgent prompt cuts in, and one that no longer holds is never said."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from app.supervision.notices import PRIORITY, Notice

REPEAT_S = 5.0
ALARMS = frozenset(notice for notice in Notice if PRIORITY[notice] <= PRIORITY[Notice.SLOW_DOWN]) - {
    Notice.RELEASE_BRAKE,
    Notice.LAMP_STOP,
}
CHIMED = frozenset({Notice.RELEASE_BRAKE, Notice.SIGNAL_OPENED, Notice.UNLOCK_OFFERED, Notice.SOUND_TEST})


class Prompt(NamedTuple):
    notice: Notice
    tone: str | None  # sounded first


class Prompter:
    def __init__(self) -> None:
        self._said_s: dict[Notice, float] = {}
        self._saying: Notice | None = None

    def next(self, now_s: float, showing: Sequence[Notice], speaking: bool) -> Prompt | None:
        """`showing` is most urgent first."""
        self._said_s = {notice: self._said_s.get(notice, -math.inf) for notice in showing}
        new = [notice for notice in showing if self._said_s[notice] == -math.inf]
        # The most urgent alarm repeats for as long as it stands, but lets the others be heard once.
        again = [n for n in showing[:1] if n in ALARMS and now_s - self._said_s[n] >= REPEAT_S]
        notice = next(iter(new + again), None)
        if notice is None or (speaking and self._saying and PRIORITY[notice] >= PRIORITY[self._saying]):
            return None
        if speaking and notice not in new:
            return None
        self._saying, self._said_s[notice] = notice, now_s
        return Prompt(notice, "alarm" if notice in ALARMS else "chime" if notice in CHIMED else None)
