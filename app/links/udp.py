"""One UDP socket, on one network."""

import errno
import logging
import math
import socket
import time
from contextlib import suppress

from app.errors import InputError
from app.links.traffic import Address

READ_BYTES = 2048
MOST_AT_ONCE = 256  # so that a flood cannot hold up a cycle
BUFFER_BYTES = 1 << 20
RETRY_S = 1.0

log = logging.getLogger(__name__)


class AddressTakenError(InputError):
    pass


class UdpPort:
    """A network that is down at the start is tried again, since the other one can carry on alone."""

    def __init__(self, name: str, address: Address, longest: int = READ_BYTES) -> None:
        self._name, self._address, self._longest = name, address, longest
        self._socket: socket.socket | None = None
        self._tried_s = -math.inf
        self.trouble: str | None = None
        self.descriptor: int | None = None
        if (error := self._bind()) and error.errno != errno.EADDRNOTAVAIL:
            kind = AddressTakenError if error.errno == errno.EADDRINUSE else InputError
            raise kind(f"{self.trouble}; is the program already running?")

    @property
    def address(self) -> Address:
        return self._socket.getsockname() if self._socket else self._address

    def read(self) -> list[tuple[bytes, Address]]:
        if self._socket is None:
            if time.monotonic() - self._tried_s >= RETRY_S:
                self._bind()
            return []
        datagrams = []
        for _ in range(MOST_AT_ONCE):
            try:
                datagrams.append(self._socket.recvfrom(self._longest))
            except BlockingIOError:
                break
            except OSError:  # Windows reports here that an earlier datagram found nobody
                continue
        return datagrams

    def write(self, data: bytes, address: Address) -> None:
        if self._socket:
            with suppress(OSError):  # lost, as any datagram may be
                self._socket.sendto(data, address)

    def close(self) -> None:
        if self._socket:
            self._socket.close()
        self._socket = self.descriptor = None

    def _bind(self) -> OSError | None:
        self._tried_s, made = time.monotonic(), socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            made.bind(self._address)
        except OSError as error:
            made.close()
            if self.trouble is None:
                self.trouble = "{}:{}: {}".format(*self._address, error.strerror)
                log.warning("%s is down: %s", self._name, self.trouble)
            return error
        made.setblocking(False)
        made.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, BUFFER_BYTES)
        self._socket, self.descriptor, self.trouble = made, made.fileno(), None
        return None


def is_free(address: Address) -> bool:
    """For UDP and TCP alike."""
    try:
        for kind in (socket.SOCK_DGRAM, socket.SOCK_STREAM):
            with socket.socket(socket.AF_INET, kind) as trial:
                trial.bind(address)
    except OSError:
        return False
    return True
