"""Listens to the interlocking's own wire, for proving a code table. Nothing is ever sent on it."""

import math
from contextlib import suppress
from pathlib import Path

from app.errors import InputError
from app.ground.program.config import GroundConfig
from app.links.serial_port import Line, SerialPort
from app.protocols import interlocking
from app.service.config import load_config
from app.station.station import Station
from app.station.yard_state import YardState, decode_state, swap_polarity
from app.supervision.faults import INTERLOCKING
from app.yard.state_feed import YardFeed


def interlocking_line(map_path: Path) -> Line | None:
    """That of a ground host whose settings lie beside the map."""
    for path in sorted(map_path.parent.glob("ground*.toml")):
        with suppress(InputError, StopIteration):
            return next(iter(load_config(path, GroundConfig).feeds.sources["interlocking"].values()))
    return None


class InterlockingTap:
    def __init__(self, line: Line, station: Station) -> None:
        self._port, self._reader = SerialPort("interlocking", line), interlocking.Reader()
        self._frame = -math.inf, 0
        self.follow(station)

    @property
    def trouble(self) -> str | None:
        return self._port.trouble

    def follow(self, station: Station) -> None:
        self._station, self._feed = station, YardFeed(station, INTERLOCKING)
        self.yard: YardState | None = None
        self.sent: bytes | None = None  # as on the wire

    def frame_bytes(self, now_s: float) -> int | None:
        """Of the last whole state, if it is fresh, even if it does not fit the table."""
        return self._frame[1] if now_s - self._frame[0] <= INTERLOCKING.silence_s else None

    def listen(self, now_s: float) -> None:
        data = self._port.read()
        for frame in self._reader.feed(data):
            if frame.type == interlocking.FULL_STATE:
                self._frame = now_s, len(frame.data or b"")
        self._feed.listen(now_s, data)
        block = self._feed.block
        if (sent := block and swap_polarity(self._station, block)) != self.sent:
            self.sent, self.yard = sent, decode_state(self._station, block) if block else None

    def close(self) -> None:
        self._port.close()
