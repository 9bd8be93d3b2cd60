"""The locomotive's knowledge of the yard, from the ground host's reports."""

import math
from collections.abc import Iterable

from app.protocols import ground_link
from app.station.features import StandingWagons
from app.station.station import Station
from app.station.yard_state import decode_state, state_size
from app.supervision.notices import Notice


class GroundFeed:
    def __init__(self, station: Station, timeout_s: float) -> None:
        self._station = station
        self._timeout_s = timeout_s
        self._sequence = -1
        self._heard_s = -math.inf
        self._complaint: Notice | None = None
        self._block = bytes(state_size(station))
        self.state = decode_state(station, self._block)  # at its most restrictive until the first report
        self.standing = tuple(station.all(StandingWagons))

    def receive(self, now_s: float, datagrams: Iterable[bytes]) -> None:
        for report in filter(None, map(ground_link.decode, datagrams)):
            # After a silence the ground may have restarted, and begun to count again.
            if report.sequence <= self._sequence and not self._is_silent(now_s):
                continue
            self._sequence, self._heard_s = report.sequence, now_s
            if report.map_checksum != self._station.checksum:
                self._complaint = Notice.MAP_MISMATCH
            elif report.state is None or len(report.state) != len(self._block):
                self._complaint = Notice.INTERLOCKING_LOST
            else:
                self._complaint, self.standing = None, report.standing_wagons
                if report.state != self._block:
                    self._block, self.state = report.state, decode_state(self._station, report.state)

    def fault(self, now_s: float) -> Notice | None:
        return Notice.GROUND_LINK_LOST if self._is_silent(now_s) else self._complaint

    def fresh_block(self, now_s: float) -> bytes | None:
        return None if self.fault(now_s) else self._block

    def _is_silent(self, now_s: float) -> bool:
        return now_s - self._heard_s > self._timeout_s
