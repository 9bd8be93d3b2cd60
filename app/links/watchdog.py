"""Tells systemd that the program is up and that its cycle still turns, as sd_notify(3) does."""

import math
import os
import socket
import time
from contextlib import suppress

BEAT_S = 0.5


class Watchdog:
    """It does nothing unless systemd has started the program."""

    def __init__(self) -> None:
        address = os.environ.get("NOTIFY_SOCKET", "") if hasattr(socket, "AF_UNIX") else ""
        self._address = "\0" + address[1:] if address.startswith("@") else address
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) if address else None
        self._sent_s = -math.inf

    def beat(self) -> None:
        if self._socket and time.monotonic() - self._sent_s >= BEAT_S / 2:
            self._sent_s = time.monotonic()
            self._send(b"READY=1\nWATCHDOG=1")

    def allow_start(self, seconds: float) -> None:
        """Asks for this long until the first beat."""
        self._send(b"EXTEND_TIMEOUT_USEC=%d" % (seconds * 1e6))

    def close(self) -> None:
        if self._socket:
            self._socket.close()

    def _send(self, message: bytes) -> None:
        if self._socket:
            with suppress(OSError):  # the cycle never waits for it
                self._socket.sendto(message, socket.MSG_DONTWAIT, self._address)
