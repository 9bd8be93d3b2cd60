"""Keeps one value on disk through a power cut, and watches that disk. A thread does the waiting."""

import logging
import math
import shutil
import threading
import time
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from app.hosts.health import Health
from app.hosts.network.quality import LinkQuality
from app.hosts.recording_post import RecordingPost
from app.kept_files import load_kept, save_kept, write_whole
from app.text_files import MEGABYTE

__all__ = ["Keeper", "Machine", "load_kept", "write_whole"]

LOOK_S = 10.0
RENEWED_S = 15.0  # long enough for the alarm to reach the duty officer
LEAST_FREE_MB = 1024
NOTHING = ()

Value = TypeVar("Value")

log = logging.getLogger(__name__)


class Machine(NamedTuple):
    """The computer that a host runs on."""

    clock: datetime
    free_mb: float | None = None  # None until the disk has answered
    disk_failure: str | None = None
    backup_failure: str | None = None
    stored: object = None  # the last value to reach the disk. None where each is written at once.

    def health(self, links: Iterable[LinkQuality]) -> Health:
        return Health(
            links=tuple(links),
            free_gb=None if self.free_mb is None else int(self.free_mb // 1024),
            disk_failed=bool(self.disk_failure),
            disk_low=self.free_mb is not None and self.free_mb < LEAST_FREE_MB,
            backup_failed=bool(self.backup_failure),
        )

    def on_disk(self, latest: Value) -> Value | None:
        """The newest of the values that were given to be kept, up to `latest`, that a power cut would leave."""
        if self.stored is None:
            return None if self.disk_failure else latest
        return self.stored if isinstance(self.stored, type(latest)) else None


class Keeper:
    def __init__(
        self,
        path: Path,
        version: int,
        then: Callable[[Any], None] = lambda _: None,
        backup: "Keeper | None" = None,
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
        self._thread = threading.Thread(target=self._run, name="keeper", daemon=True)
        self._thread.start()

    def machine(self, post: RecordingPost | None = None) -> Machine:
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
