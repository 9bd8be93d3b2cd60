"""Keeps one value on disk through a power cut, and watches that disk. A thread does the waiting."""

import logging
import os
import shutil
import threading
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import msgspec

from app.errors import InputError
from app.hosts.health import Health
from app.hosts.network.quality import LinkQuality
from app.hosts.recording_post import RecordingPost
from app.json_files import read_json
from app.text_files import MEGABYTE

Value = TypeVar("Value")

LIMIT_MB = 8
LOOK_S = 10.0
LEAST_FREE_MB = 1024

log = logging.getLogger(__name__)


class Machine(NamedTuple):
    """The computer that a host runs on."""

    clock: datetime
    free_mb: float | None = None  # None until the disk has answered
    disk_failure: str | None = None
    backup_failure: str | None = None

    def health(self, links: Iterable[LinkQuality]) -> Health:
        return Health(
            links=tuple(links),
            free_gb=None if self.free_mb is None else int(self.free_mb // 1024),
            disk_failed=bool(self.disk_failure),
            disk_low=self.free_mb is not None and self.free_mb < LEAST_FREE_MB,
            backup_failed=bool(self.backup_failure),
        )


def load_kept(path: Path, kind: type[Value], newest_version: int) -> Value | None:
    if not path.exists():
        return None
    stored = read_json(path, LIMIT_MB)
    version = stored.pop("version", None) if isinstance(stored, dict) else None
    if version not in range(1, newest_version + 1):
        raise InputError(f"{path}: has version {version!r}; this program reads up to {newest_version}")
    try:
        return msgspec.convert(stored, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"{path}: {error}") from error


def write_whole(path: Path, data: bytes) -> None:
    """A power cut leaves the old file or the new one, never part of either."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.new")
    with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
    if os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


class Keeper:
    def __init__(self, path: Path, version: int, then: Callable[[Any], None] = lambda _: None) -> None:
        """`then` is given each value that has been written, on the same thread."""
        self._path, self._version, self._then = path, version, then
        self._wanted: object = None
        self._written: object = None
        self._free_mb: float | None = None
        self._failure: str | None = None
        self._closing = False
        self._wake = threading.Event()
        self._thread = threading.Thread(target=self._run, name="keeper", daemon=True)
        self._thread.start()

    def machine(self, post: RecordingPost | None = None) -> Machine:
        recording, backup = (post.writer.failure, post.backup_failure) if post else (None, None)
        return Machine(datetime.now(UTC), self._free_mb, self._failure or recording, backup)

    def keep(self, value: object) -> None:
        if value != self._wanted:
            self._wanted = value
            self._wake.set()

    def close(self) -> None:
        self._closing = True
        self._wake.set()
        self._thread.join(timeout=3.0)

    def _run(self) -> None:
        while True:
            closing = self._closing
            try:
                self._write()
                self._failure = None
            except OSError as error:
                if self._failure is None:
                    log.error("%s cannot be written: %s", self._path, error)
                self._failure = f"{self._path.parent}: {error.strerror}"
            if closing:
                return
            self._wake.wait(LOOK_S)
            self._wake.clear()

    def _write(self) -> None:
        if (wanted := self._wanted) is not self._written:
            stored = {"version": self._version} | msgspec.to_builtins(wanted)
            write_whole(self._path, msgspec.json.format(msgspec.json.encode(stored), indent=1))
            self._then(wanted)
            self._written = wanted
        elif self._free_mb is None or self._failure:
            trial = self._path.with_name("disk-test")
            write_whole(trial, b"")
            trial.unlink()
        self._free_mb = shutil.disk_usage(self._path.parent).free / MEGABYTE
