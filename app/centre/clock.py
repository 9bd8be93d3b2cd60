"""The clock of a centre's time limits, which never steps, and how centres read one another's."""

import math
import time
from typing import NamedTuple

FORGOTTEN_S = 30.0  # after which a silent centre's clock is no longer followed


class SteadyClock:
    """It starts at the time of day, which is what release 0.1 takes it for, and is never set."""

    def __init__(self) -> None:
        self._ahead_s = time.time() - time.monotonic()

    def now_s(self) -> float:
        return time.monotonic() + self._ahead_s

    def dated(self, at_s: float) -> float:
        """The time of day of that moment, as the computer's clock now has it."""
        return at_s + time.time() - self.now_s()


class Reading(NamedTuple):
    centre: str  # new at each start
    now_s: float
    others_s: dict[str, float]  # the least that each other centre's clock can read now


class PeerClocks:
    """Each centre tells the others their own time, as it last heard it. So news can only seem older than it is."""

    def __init__(self, centre: str) -> None:
        self._centre = centre
        self._heard: dict[str, tuple[float, float]] = {}  # its time, and ours when that came

    def reading(self, now_s: float) -> Reading:
        self._heard = {centre: pair for centre, pair in self._heard.items() if now_s - pair[1] < FORGOTTEN_S}
        others_s = {centre: its_s + now_s - own_s for centre, (its_s, own_s) in self._heard.items()}
        return Reading(self._centre, now_s, others_s)

    def hear(self, now_s: float, reading: Reading) -> bool:
        """Returns whether that centre is new to us."""
        is_new = reading.centre not in self._heard
        self._heard[reading.centre] = reading.now_s, now_s
        return is_new

    def sent_s(self, reading: Reading) -> float:
        """The earliest, by our clock, that it can have been sent."""
        return reading.others_s.get(self._centre, -math.inf)
