"""The ground host: listens to the interlocking and reports the yard to locomotives. `step` is pure."""

import math
from collections.abc import Iterable

from app.protocols import ground_link, interlocking
from app.station.features import StandingWagons
from app.station.station import Station
from app.station.yard_state import state_size

INTERLOCKING_TIMEOUT_S = 1.5  # three periods (VSTR 8.8.1.5)


class GroundHost:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._reader = interlocking.Reader()
        self._block: bytearray | None = None
        self._next_frame = 0
        self._heard_s = self._sent_s = -math.inf
        self._standing = tuple(station.all(StandingWagons))
        self._sequence = 0
        self._reported: tuple[bytes | None, tuple[StandingWagons, ...]] | None = None

    def enter_standing_wagons(self, standing: Iterable[StandingWagons]) -> None:
        self._standing = tuple(standing)

    def step(self, now_s: float, from_interlocking: bytes) -> tuple[bytes, ...]:
        """The datagrams to send: one each period, and one at once for a change."""
        for frame in self._reader.feed(from_interlocking):
            self._take(now_s, frame)
        if now_s - self._heard_s > INTERLOCKING_TIMEOUT_S:
            self._block = None
        news = (None if self._block is None else bytes(self._block), self._standing)
        if news == self._reported and now_s - self._sent_s < ground_link.PERIOD_S:
            return ()
        self._reported, self._sent_s = news, now_s
        self._sequence += 1
        report = ground_link.YardReport(
            sequence=self._sequence,
            map_checksum=self._station.checksum,
            state=news[0],
            standing_wagons=news[1],
        )
        return (ground_link.encode(report),)

    def _take(self, now_s: float, frame: interlocking.Frame) -> None:
        in_turn, self._next_frame = frame.sent == self._next_frame, (frame.sent + 1) % 256
        if frame.type == interlocking.FULL_STATE and len(frame.data or b"") == state_size(self._station):
            self._block, self._heard_s = bytearray(frame.data or b""), now_s
        elif frame.type == interlocking.CHANGES and self._block is not None:
            changes = frame.changes()
            # After a missed frame the picture has a hole, and only a full state can mend it.
            if not in_turn or any(index >= len(self._block) for index, _ in changes):
                self._block = None
                return
            self._heard_s = now_s
            for index, state in changes:
                self._block[index] = state
