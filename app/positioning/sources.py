"""The sources of speed and place, and what each has lately said of the speed."""

import math
from collections import deque
from enum import StrEnum, auto

from msgspec import Struct

FRESH_S = 1.6  # a receiver may speak once a second
REMEMBERED = 32
TIMING_S, EDGE_S = 0.1, 0.05


class Source(StrEnum):
    WHEEL_1 = auto()
    WHEEL_2 = auto()
    PLACES = auto()  # the receiver's
    DOPPLER = auto()  # the receiver's speed
    CLOCK = auto()  # the receiver's
    TAX = auto()
    OCCUPANCY = auto()


WHEELS = (Source.WHEEL_1, Source.WHEEL_2)


class Reading(Struct, frozen=True):
    """At some moment between the two times, the speed was within the tolerance. It has no sign."""

    from_s: float
    to_s: float
    speed_mps: float
    tolerance_mps: float
    repeated: bool = False  # it is a copy of the one before, as a frozen receiver would give


class Readings:
    """One source's, newest last. Sources differ in delay, so they are compared at the time of measuring."""

    def __init__(self) -> None:
        self._recent: deque[Reading] = deque(maxlen=REMEMBERED)
        self.latest = Reading(-math.inf, -math.inf, 0.0, 0.0)

    def add(self, reading: Reading) -> None:
        self._recent.append(reading)
        self.latest = reading

    def is_fresh(self, now_s: float) -> bool:
        return now_s - self.latest.to_s <= FRESH_S

    def between(self, from_s: float, to_s: float) -> tuple[float, float]:
        """The least and the greatest speed, with the nearest reading on either side."""
        low_mps = high_mps = self.latest.speed_mps
        for reading in reversed(self._recent):
            speed_mps = reading.speed_mps
            if reading.from_s >= to_s:
                low_mps = high_mps = speed_mps
            elif speed_mps < low_mps:
                low_mps = speed_mps
            elif speed_mps > high_mps:
                high_mps = speed_mps
            if reading.to_s <= from_s:
                break
        return low_mps, high_mps

    def mean(self, from_s: float, to_s: float) -> float | None:
        """Of the readings that were made between the two times, if there are any."""
        first_s, last_s = from_s - EDGE_S, to_s + EDGE_S
        speeds = []
        for reading in reversed(self._recent):
            if reading.from_s < first_s:
                break
            if reading.from_s <= last_s:
                speeds.append(reading.speed_mps)
        return sum(speeds) / len(speeds) if speeds else None

    def agrees_with(self, other: "Readings") -> bool:
        older, newer = (self, other) if self.latest.from_s <= other.latest.from_s else (other, self)
        reading = older.latest
        speed_mps, tolerance_mps = reading.speed_mps, reading.tolerance_mps + newer.latest.tolerance_mps
        if abs(speed_mps - newer.latest.speed_mps) <= tolerance_mps:
            return True
        low_mps, high_mps = newer.between(reading.from_s - TIMING_S, reading.to_s + TIMING_S)
        return low_mps - tolerance_mps <= speed_mps <= high_mps + tolerance_mps
