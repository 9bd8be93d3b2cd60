"""A serial port that is opened again, for as long as it takes, whenever it fails."""

import logging
import os
import threading
import time
from contextlib import suppress
from typing import NamedTuple

import serial

RETRY_S = 0.5
APPEARS_WITHIN_S = 3.0  # devices that are powered up with us are not logged as missing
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
        self._thread = threading.Thread(target=self._keep_open, name=f"port {name}", daemon=True)
        self._logged: str | None = None
        self._quiet_until_s = time.monotonic() + APPEARS_WITHIN_S
        self.trouble: str | None = "not opened yet"
        self.descriptor: int | None = None  # where it has one that can be waited on
        self._thread.start()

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
        self._thread.join(timeout=1.0)

    def _fail(self, error: Exception) -> None:
        self._port = self.descriptor = None
        self._report(error)
        self._failed.set()

    def _report(self, error: Exception) -> None:
        self.trouble = f"{self._line.url}: {_cause(error)}"
        if self.trouble != self._logged and time.monotonic() >= self._quiet_until_s:
            log.warning("port %s is down: %s", self._name, self.trouble)
            self._logged = self.trouble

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
        if self._logged:
            log.info("port %s is open again", self._name)
        self._logged, self._quiet_until_s = None, 0.0
        with suppress(OSError):
            self.descriptor = port.fileno()
        self._port, self.trouble = port, None
        self._failed.wait()
        self._failed.clear()
        with suppress(OSError):
            port.close()


def _cause(error: Exception) -> str:
    if "exclusively lock" in str(error):
        return "another program has it"
    if "returned no data" in str(error):
        return "it has been unplugged"
    number = getattr(error, "errno", None)
    return os.strerror(number) if number else str(error)
