"""溜放: the consist gains speed, the shunter lifts a coupler, and the cut rolls on while the rest is braked."""

import math

from app.protocols.lamp import LampCode
from app.rolling_stock.consist import Consist, End
from app.supervision.heading import Heading

LEAST_MPS = 1.0  # a cut that is let go any slower stays with the consist
LEAST_SLOWING_MPS2 = 0.012
LONGEST_ROLL_S = 300.0


class KickWatch:
    def __init__(self, heading: Heading) -> None:
        self._heading = heading
        self._top_mps: float | None = None  # since the signal, until the consist has stopped
        self._until_s = -math.inf
        self._signalled = False
        self.end = End.FRONT
        self.is_gaining = False  # so the cut has not left yet
        self.is_rolling = False  # a cut may be, and it occupies sections as our own wagons would
        self.unentered = False  # the consist has not been entered since

    @property
    def follows_the_cut(self) -> bool:
        """The kick is over, and the consist is heading after wagons that may be anywhere on their way."""
        return (
            self.is_rolling
            and self._top_mps is None
            and self._heading.leading is self.end
            and not self._signalled
        )

    def follow(self, now_s: float, lamp_code: int | None, consist: Consist | None) -> None:
        heading, signalled = self._heading, lamp_code == LampCode.KICK
        if signalled and not self._signalled:
            self._top_mps = 0.0
        self._signalled, self.is_gaining = signalled, False
        if self._top_mps is not None and consist:
            self._follow_the_run(now_s, heading.speed_mps * consist.is_propelled(heading.leading))
        self.is_rolling = now_s < self._until_s

    def _follow_the_run(self, now_s: float, speed_mps: float) -> None:
        top_mps = self._top_mps or 0.0
        if speed_mps > top_mps:
            self._top_mps, self.end, self.is_gaining = speed_mps, self._heading.leading, True
            if speed_mps >= LEAST_MPS:
                self._until_s = now_s + min(speed_mps / LEAST_SLOWING_MPS2, LONGEST_ROLL_S)
        elif not speed_mps and (top_mps >= LEAST_MPS or not self._signalled):
            self._top_mps, self.unentered = None, self.unentered or top_mps >= LEAST_MPS
