"""The lamp controller's frames, and whether it is still working (VSTR 8.8.6.3, table A.1)."""

import math

from app.protocols import lamp
from app.protocols.lamp import LampFrame
from app.supervision.notices import Notice


class LampFeed:
    def __init__(self, timeout_s: float) -> None:
        self._timeout_s = timeout_s
        self._reader = lamp.reader()
        self._last: LampFrame | None = None
        self._heard_s = self._changed_s = -math.inf
        self._numbers_frames = False

    def listen(self, now_s: float, data: bytes) -> list[LampFrame]:
        frames = self._reader.feed(data)
        for frame in frames:
            # Some controllers leave the sequence at zero. Theirs cannot be told from one that is stuck.
            self._numbers_frames |= bool(frame.sequence)
            if frame != self._last or not self._numbers_frames:
                self._changed_s = now_s
            self._last, self._heard_s = frame, now_s
        return frames

    def fault(self, now_s: float) -> Notice | None:
        if now_s - self._changed_s <= self._timeout_s:
            return None
        repeating = self._heard_s > self._changed_s and now_s - self._heard_s <= self._timeout_s
        return Notice.LAMP_STUCK if repeating else Notice.LAMP_LINK_LOST
