"""Writes a record file on its own thread, so that a slow disk never delays a cycle."""

import queue
import sqlite3
import threading
import zlib
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path
from typing import NamedTuple

import msgspec

from app.errors import InputError
from app.recording.schema import SCHEMA_VERSION, SUFFIX, TABLES, Event, Sample

CYCLES_A_BLOCK = 10
BACKLOG_CYCLES = 6000
IDLE_S = 0.5
START_AFTER_S = 1.0


class Entry(NamedTuple):
    at_s: float
    cycle: bytes  # MessagePack
    events: Sequence[Event]
    sample: Sample | None


class Writer:
    """Commits each second, and at once after an event. `failure` says why it has stopped, if it has."""

    def __init__(
        self, folder: Path, started: datetime, meta: Mapping[str, str], patient: bool = False
    ) -> None:
        """A `patient` writer makes the caller wait rather than give up: for runs that are not in real time."""
        self.path = _new_file(folder, started)
        self.failure: str | None = None
        self._started, self._patient = started, patient
        self._queue: queue.Queue[Entry | None] = queue.Queue(BACKLOG_CYCLES)
        self._hurry = threading.Event()
        if patient:
            self._hurry.set()
        self._thread = threading.Thread(target=self._run, args=(meta,), name="recorder", daemon=True)
        self._thread.start()

    def write(self, entry: Entry) -> None:
        if self.failure is None:
            try:
                self._queue.put(entry, block=self._patient)
            except queue.Full:
                self.failure = f"{self.path}: the disk has fallen {BACKLOG_CYCLES} cycles behind"

    def close(self) -> None:
        self._hurry.set()
        if self._thread.is_alive():
            self._queue.put(None)
            self._thread.join()

    def _run(self, meta: Mapping[str, str]) -> None:
        self._hurry.wait(START_AFTER_S)
        from sqlite_utils import Database  # slow to load, and the first picture should not wait for it

        try:
            database = Database(self.path)
            try:
                database.enable_wal()
                database.executescript(f"{TABLES} PRAGMA user_version = {SCHEMA_VERSION};")
                rows = {**meta, "started_utc": self._utc(0.0)}
                database.table("meta").insert_all({"key": key, "value": value} for key, value in rows.items())
                self._drain(database.conn)
                database.disable_wal()  # a finished record is one file, which opens on read-only media
                return
            finally:
                database.close()
        except (sqlite3.Error, OSError) as error:
            self.failure = f"{self.path}: cannot be written: {error}"
        while not self._queue.empty():  # a patient caller may be waiting for room
            self._queue.get()

    def _drain(self, connection: sqlite3.Connection) -> None:
        block: list[Entry] = []
        while True:
            try:
                entry = self._queue.get(timeout=IDLE_S)
            except queue.Empty:
                self._commit(connection, block)
                continue
            if entry is None:
                return self._commit(connection, block)
            block.append(entry)
            if entry.events or len(block) == CYCLES_A_BLOCK:
                self._commit(connection, block)

    def _commit(self, connection: sqlite3.Connection, block: list[Entry]) -> None:
        if not block:
            return
        data = zlib.compress(msgspec.msgpack.encode([msgspec.Raw(entry.cycle) for entry in block]))
        events = [(*event, self._utc(event.at_s)) for entry in block for event in entry.events]
        samples = [(*entry.sample, self._utc(entry.at_s)) for entry in block if entry.sample]
        with connection:
            connection.execute("INSERT INTO cycles VALUES (NULL, ?, ?, ?)", (block[0].at_s, len(block), data))
            connection.executemany(f"INSERT INTO events VALUES (?{', ?' * len(Event._fields)})", events)
            connection.executemany(f"INSERT INTO positions VALUES (?{', ?' * len(Sample._fields)})", samples)
        block.clear()

    def _utc(self, at_s: float) -> str:
        return (self._started + timedelta(seconds=at_s)).isoformat(timespec="milliseconds")


def _new_file(folder: Path, started: datetime) -> Path:
    """Never an existing one, however many runs begin in the same second."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        names = (folder / f"cab-{started:%Y%m%d-%H%M%S}-{number}{SUFFIX}" for number in count(1))
        path = next(path for path in names if not path.exists())
        path.touch(exist_ok=False)
    except OSError as error:
        raise InputError(f"{folder}: records cannot be written here: {error.strerror}") from error
    return path
