"""Other engines' moves, and track circuits that do not tell the truth.

Another move locks routes and occupies sections. It has no body: nothing can run into it.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

from app.simulation.world.interlocking import Interlocking, RefusedError, Why
from app.simulation.world.routes import find_way
from app.station.position import Leg
from app.station.station import Station

LENGTH_M = 20.0
SPEED_MPS = 15 / 3.6
BEFORE_SIGNAL_M = 10.0


class Traffic:
    def __init__(self, station: Station, interlocking: Interlocking) -> None:
        self._station, self._interlocking = station, interlocking
        self._stays: list[tuple[float, float, str]] = []  # from when until when a section is occupied
        self._falsely_occupied: set[str] = set()
        self._unshunted: set[str] = set()
        self._others: frozenset[str] = frozenset()
        self._changes_s = math.inf

    def send(
        self, now_s: float, start: str, end: str, length_m: float = LENGTH_M, speed_mps: float = SPEED_MPS
    ) -> None:
        """Sets the route between two signals, and runs a move over it. Raises RefusedError."""
        legs = find_way(self._station, self._station.signals[start], self._station.signals[end])
        if legs is None:
            raise RefusedError(Why.NO_ROUTE, f"{start}–{end}")
        self._interlocking.set_way(now_s, legs)
        head_m = self._station.run_m(self._station.signals[start].position) - BEFORE_SIGNAL_M
        self.run(now_s, legs, head_m, length_m, speed_mps, waits_s=self._interlocking.setting_s(now_s))

    def run(
        self,
        now_s: float,
        legs: Sequence[Leg],
        head_m: float,
        length_m: float = LENGTH_M,
        speed_mps: float = SPEED_MPS,
        waits_s: float = 0.0,
    ) -> float:
        """A move whose head is `head_m` along the legs runs to their end, and is gone. Returns when that is."""
        starts_s = clear_s = now_s + waits_s
        ends_m = accumulate((self._station.length_m(leg.track) for leg in legs), initial=0.0)
        for leg, (from_m, to_m) in zip(legs, pairwise(ends_m), strict=True):
            enters_s = starts_s + (from_m - head_m) / speed_mps if from_m > head_m else now_s
            clear_s = starts_s + (to_m + length_m - head_m) / speed_mps
            if clear_s > starts_s and (section := self._station.section_of.get(leg.track)):
                self.occupy(section, enters_s, clear_s)
        return clear_s

    def occupy(self, section: str, from_s: float = 0.0, until_s: float = math.inf) -> None:
        """Another engine stands in a section for a time."""
        self._stays.append((from_s, until_s, section))
        self._changes_s = -math.inf

    def show_occupied(self, section: str, failed: bool = True) -> None:
        """红光带: the section shows occupied with nothing in it."""
        (self._falsely_occupied.add if failed else self._falsely_occupied.discard)(section)

    def fail_to_shunt(self, section: str, failed: bool = True) -> None:
        """分路不良 that nobody has marked: the section shows clear whatever is in it."""
        (self._unshunted.add if failed else self._unshunted.discard)(section)

    def shown(self, now_s: float, occupied: frozenset[str]) -> frozenset[str]:
        """What the track circuits show, given the sections under our consist and the standing wagons."""
        if now_s >= self._changes_s:
            self._stays = [stay for stay in self._stays if now_s < stay[1]]
            self._others = frozenset(section for from_s, _, section in self._stays if from_s <= now_s)
            self._changes_s = min(
                (from_s if now_s < from_s else until_s for from_s, until_s, _ in self._stays),
                default=math.inf,
            )
        if self._others or self._unshunted or self._falsely_occupied:
            return (occupied | self._others) - self._unshunted | self._falsely_occupied
        return occupied
