"""One client's connection, with the limits that keep it from holding up any other."""

import asyncio
import logging
import time
from collections.abc import Callable
from typing import Protocol

from app.files.text import MEGABYTE
from app.links.streams import keep_little_unsent

HEAD_S = 10.0  # in which a request must be whole
MOST_BYTES_A_SECOND = 4 * MEGABYTE  # beyond which a client is read more slowly
BYTES_A_READ = 2048  # is the least that any read counts for
MOST_UNSENT, UNSENT_S = MEGABYTE // 2, 10.0  # a client that falls further behind is dropped

log = logging.getLogger(__name__)


class Role(Protocol):
    """What a connection is for."""

    idle_s: float | None  # after which a silent client is dropped

    @property
    def is_allowed(self) -> bool:
        """Still, for a password can be changed and a device removed."""

    def receive(self, data: bytes) -> None: ...

    def end(self) -> None: ...


class Connection(asyncio.Protocol):
    def __init__(self, lines: set["Connection"], first_role: Callable[["Connection"], Role]) -> None:
        self._lines, self._first_role = lines, first_role
        self.heard_s = self._second_s = self._empty_s = time.monotonic()
        self._bytes = 0
        self.most_unsent = MOST_UNSENT

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport: asyncio.Transport = transport  # type: ignore[assignment]
        self.host: str = (transport.get_extra_info("peername") or ("",))[0]
        self.is_sealed = transport.get_extra_info("ssl_object") is not None
        self.name = self.host
        keep_little_unsent(transport)
        self._lines.add(self)
        self.role = self._first_role(self)

    def data_received(self, data: bytes) -> None:
        self.heard_s = now_s = time.monotonic()
        if now_s - self._second_s >= 1.0:
            self._second_s, self._bytes = now_s, 0
        self.role.receive(data)
        self.charge(max(len(data), BYTES_A_READ))

    def connection_lost(self, exc: Exception | None) -> None:
        self._lines.discard(self)
        self.role.end()

    @property
    def is_open(self) -> bool:
        return not self._transport.is_closing()

    def charge(self, cost: int) -> None:
        self._bytes += cost
        if self._bytes > MOST_BYTES_A_SECOND and self.is_open and self._transport.is_reading():
            self._transport.pause_reading()
            pause_s = self._second_s + self._bytes / MOST_BYTES_A_SECOND - time.monotonic()
            asyncio.get_running_loop().call_later(pause_s, self._resume)

    def _resume(self) -> None:
        if self.is_open:
            self._transport.resume_reading()

    def send(self, data: bytes) -> None:
        if self.is_open:
            if (unsent := self._transport.get_write_buffer_size()) > self.most_unsent:
                return self.drop("it does not keep up")
            if not unsent:
                self._empty_s = time.monotonic()
            self._transport.write(data)
        return None

    def finish(self, last: bytes = b"") -> None:
        self.send(last)
        self._transport.close()

    def drop(self, why: str) -> None:
        log.info("%s is dropped: %s", self.name, why)
        self._lines.discard(self)
        self._transport.abort()

    def review(self, now_s: float) -> None:
        if not self.role.is_allowed:
            self.drop("it is not allowed any longer")
        elif self.role.idle_s and now_s - self.heard_s > self.role.idle_s:
            self.drop(f"it has been silent for {self.role.idle_s:g} s")
        elif now_s - self._empty_s > UNSENT_S and self._transport.get_write_buffer_size():
            self.drop("it does not keep up")
