"""With no display, the reverser stands in for the 确认 key (safety rule 14)."""

import math

from app.positioning.motion import Motion

IN_NEUTRAL_S = 3.0  # longer than it takes to pass through neutral
PRESSED_S = 0.5  # long enough to answer an alarm and then release its brake


class ReverserKey:
    def __init__(self) -> None:
        self._neutral_s: float | None = None
        self._pressed_s = -math.inf

    def confirms(self, now_s: float, handle: int | None, motion: Motion | None) -> bool:
        """Whether the reverser has just left neutral, after a pause there at rest."""
        if handle is None or motion is None or motion.speed_mps:
            self._neutral_s = None
            return False
        if not handle:
            self._neutral_s = now_s if self._neutral_s is None else self._neutral_s
        elif self._neutral_s is not None:
            self._pressed_s = now_s if now_s - self._neutral_s >= IN_NEUTRAL_S else self._pressed_s
            self._neutral_s = None
        return now_s - self._pressed_s < PRESSED_S
