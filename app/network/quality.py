"""Loss, delay and jitter of each link, over a few seconds at a time (VSTR 8.5.2.5)."""

import math
from collections import deque
from collections.abc import Mapping
from typing import Any

from msgspec import Struct

from app.protocols.framing import StreamReader
from app.protocols.sealing import Timing

WINDOW_S = 5.0
REMEMBERED = 64  # sequence numbers, to tell a late datagram from a repeated one
SMOOTHING = 16  # as in RFC 3550


class LinkQuality(Struct, frozen=True, array_like=True):
    """Of what arrives from one peer on one network, or on one wire."""

    link: str
    network: int | None
    heard: int
    lost: int  # known only when the next one comes
    delay_ms: int | None = None  # half the way there and back
    jitter_ms: int | None = None

    @property
    def loss(self) -> float:
        return self.lost / (self.heard + self.lost) if self.heard else 1.0


class Gauge:
    def __init__(self) -> None:
        self._heard = self._lost = 0
        self._jitter_ms = 0.0
        self._last_ms: float | None = None

    def _read(self, link: str, network: int | None, delay_ms: int | None) -> LinkQuality:
        heard, lost, self._heard, self._lost = self._heard, self._lost, 0, 0
        return LinkQuality(
            link, network, heard, max(lost, 0), delay_ms, round(self._jitter_ms) if heard else None
        )

    def _vary(self, lag_ms: float) -> None:
        if self._last_ms is not None:
            self._jitter_ms += (abs(lag_ms - self._last_ms) - self._jitter_ms) / SMOOTHING
        self._last_ms = lag_ms


class DatagramGauge(Gauge):
    """Every datagram goes out on every network, so a number that is missing on one was lost there."""

    def __init__(self) -> None:
        super().__init__()
        self._recent: deque[int] = deque(maxlen=REMEMBERED)
        self._newest: int | None = None
        self._round_trips_ms = self._timed = 0

    def hear(self, now_s: float, timing: Timing) -> None:
        newest = timing.sequence - 1 if self._newest is None else self._newest
        if timing.sequence in self._recent or timing.sequence <= newest - REMEMBERED:
            return
        self._recent.append(timing.sequence)
        self._newest, self._heard = max(newest, timing.sequence), self._heard + 1
        self._lost += max(timing.sequence - newest - 1, -1)
        self._vary(now_s * 1000 - timing.sent_ms)
        if timing.round_trip_ms is not None:
            self._round_trips_ms, self._timed = self._round_trips_ms + timing.round_trip_ms, self._timed + 1

    def read(self, link: str, network: int) -> LinkQuality:
        delay_ms = max(round(self._round_trips_ms / self._timed / 2), 0) if self._timed else None
        self._round_trips_ms = self._timed = 0
        return self._read(link, network, delay_ms)


class WireGauge(Gauge):
    """A wire has no clock to give a delay. A loss is a period that passed with no valid frame."""

    def __init__(self, reader: StreamReader[Any], period_s: float) -> None:
        super().__init__()
        self._reader, self._period_s = reader, period_s
        self._heard_s: float | None = None

    def hear(self, now_s: float, data: bytes) -> None:
        if not (frames := len(self._reader.feed(data))):
            return
        if self._heard_s is not None:
            periods = round((gap_s := now_s - self._heard_s) / self._period_s)
            self._lost += max(periods - frames, 0)
            if periods == 1:
                self._vary(gap_s * 1000)
        self._heard, self._heard_s = self._heard + frames, now_s

    def read(self, link: str) -> LinkQuality:
        return self._read(link, None, None)


class Meter:
    """A host's wires, and the beat on which all its gauges are read."""

    def __init__(self, wires: Mapping[str, WireGauge]) -> None:
        self._wires = wires
        self._due_s = math.inf

    def hear(self, now_s: float, serial: Mapping[str, bytes]) -> None:
        self._due_s = min(self._due_s, now_s + WINDOW_S)
        for port in serial.keys() & self._wires.keys():
            self._wires[port].hear(now_s, serial[port])

    def read(self, now_s: float) -> list[LinkQuality] | None:
        """None until the window is over."""
        if now_s < self._due_s:
            return None
        self._due_s = now_s + WINDOW_S
        return [gauge.read(port) for port, gauge in self._wires.items()]
