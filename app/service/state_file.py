"""Keeps one value on disk through a power cut, and watches that disk. A thread does the waiting."""

import logging
import math
import shutil
import threading
import time
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from app.files.state import save_kept, write_whole
from app.files.text import MEGABYTE
from app.recording.host_recorder import HostRecorder
from app.service.machine import Machine

LOOK_S = 10.0
RENEWED_S = 15.0  # long enough for the alarm to reach the duty officer
NOTHING = ()


log = logging.getLogger(__name__)


class StateFile:
    def __init__(
        self,
        path: Path,
        version: int,
        then: Callable[[Any], None] = lambda _: None,
        backup: "StateFile | None" = None,
        obstacle: Callable[[], str | None] = lambda: None,
    ) -> None:
        """`then` is given the value that is on the disk, on the same thread, after each write and at each look.

        A `backup` keeps each value too. An `obstacle` says why nothing may be written at present.
        """
        self._path, self._version, self._then = path, version, then
        self._backup, self._obstacle = backup, obstacle
        self._wanted: object = NOTHING
        self._written: object = NOTHING
        self._bytes: bytes | None = None  # as they were written
        self._renewed_s = -math.inf
        self._free_mb: float | None = None
        self._failure: str | None = None
        self._closing = False
        self._wake = threading.Event()
        self._thread = threading.Thread(target=self._run, name="state file", daemon=True)
        self._thread.start()

    def machine(self, post: HostRecorder | None = None) -> Machine:
        recording, backup = (post.writer.failure, post.backup_failure) if post else (None, None)
        backup = backup or (self._backup.trouble if self._backup else None)
        return Machine(datetime.now(UTC), self._free_mb, self.trouble or recording, backup, self._written)

    @property
    def trouble(self) -> str | None:
        is_renewed = time.monotonic() < self._renewed_s + RENEWED_S
        return self._failure or (
            f"{self._path}: was changed or deleted, and has been written again" if is_renewed else None
        )

    def keep(self, value: object) -> None:
        if value != self._wanted:
            self._wanted = value
            self._wake.set()
            if self._backup:
                self._backup.keep(value)

    def close(self) -> None:
        self._closing = True
        self._wake.set()
        self._thread.join(timeout=3.0)
        if self._backup:
            self._backup.close()

    def _run(self) -> None:
        while True:
            closing = self._closing
            try:
                if (failure := self._obstacle()) is None:
                    self._write()
            except OSError as error:
                failure = f"{self._path.parent}: {error.strerror}"
            if failure and self._failure is None:
                log.error("%s cannot be written: %s", self._path, failure)
            self._failure = failure
            if closing:
                return
            self._wake.wait(LOOK_S)
            self._wake.clear()

    def _write(self) -> None:
        wanted = self._wanted
        is_spoilt = self._bytes is not None and self._read() != self._bytes
        if is_spoilt:
            log.error("%s was changed or deleted, and is written again", self._path)
            self._renewed_s = time.monotonic()
        if wanted is not self._written or is_spoilt:
            self._bytes = (
                self._bytes if is_spoilt else None
            )  # a write that fails may or may not have replaced it
            save_kept(self._path, wanted, self._version, checked=True)
            self._written, self._bytes = wanted, self._read()
        elif self._free_mb is None or self._failure:
            trial = self._path.with_name("disk-test")
            write_whole(trial, b"")
            trial.unlink()
        if wanted is not NOTHING:
            self._then(wanted)
        self._free_mb = shutil.disk_usage(self._path.parent).free / MEGABYTE

    def _read(self) -> bytes:
        try:
            return self._path.read_bytes()
        except OSError:
            return b""
