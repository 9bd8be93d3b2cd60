"""A serial port that is opened again, for as long as it takes, whenever it fails."""

import logging
import os
import threading
from contextlib import suppress
from typing import NamedTuple

import serial

RETRY_S = 0.5
READ_BYTES = 4096
WRITE_S = 0.02  # a port that takes longer to accept a frame has failed

log = logging.getLogger(__name__)


class Line(NamedTuple):
    url: str  # a device, or anything else that pyserial's `serial_for_url` takes
    baud: int


class SerialPort:
    """Opening and closing can take seconds, so a thread does them. Reading and writing never wait."""

    def __init__(self, name: str, line: Line) -> None:
        self._name, self._line = name, line
        self._port: serial.SerialBase | None = None
        self._failed, self._closing = threading.Event(), threading.Event()
        self._keeper = threading.Thread(target=self._keep_open, name=f"port {name}", daemon=True)
        self.trouble: str | None = "not opened yet"
        self.descriptor: int | None = None  # where it has one that can be waited on
        self._keeper.start()

    def read(self) -> bytes:
        try:
            return self._port.read(READ_BYTES) if self._port else b""
        except OSError as error:
            self._fail(error)
            return b""

    def write(self, data: bytes) -> None:
        try:
            if self._port:
                self._port.write(data)
        except OSError as error:
            self._fail(error)

    def close(self) -> None:
        self._port = self.descriptor = None
        self._closing.set()
        self._failed.set()

    def wait_closed(self) -> None:
        self._keeper.join(timeout=1.0)

    def _fail(self, error: Exception) -> None:
        self._port = self.descriptor = None
        self._report(error)
        self._failed.set()

    def _report(self, error: Exception) -> None:
        number = getattr(error, "errno", None)
        locked = "exclusively lock" in str(error)
        cause = "another program has it" if locked else os.strerror(number) if number else str(error)
        if (trouble := f"{self._line.url}: {cause}") != self.trouble:
            log.warning("port %s is down: %s", self._name, trouble)
        self.trouble = trouble

    def _keep_open(self) -> None:
        while not self._closing.is_set():
            try:
                port = serial.serial_for_url(
                    self._line.url, self._line.baud, timeout=0, write_timeout=WRITE_S, exclusive=True
                )
            except Exception as error:  # termios and each kind of URL have errors of their own
                self._report(error)
            else:
                self._serve(port)
            self._closing.wait(RETRY_S)

    def _serve(self, port: serial.SerialBase) -> None:
        log.info("port %s is open: %s", self._name, self._line.url)
        with suppress(OSError):
            self.descriptor = port.fileno()
        self._port, self.trouble = port, None
        self._failed.wait()
        self._failed.clear()
        with suppress(OSError):
            port.close()
