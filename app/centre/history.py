"""What the fleet has done, in a file for each day of UTC, so that expiry is deleting a file (AUX 6.2e, 6.2i)."""

import sqlite3
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from datetime import UTC, date, datetime
from pathlib import Path
from typing import NamedTuple, TypeVar

import msgspec

from app.centre.messages import (
    DepotStatus,
    Event,
    Events,
    LocoStatus,
    Past,
    Replay,
    Report,
    Search,
    Total,
    Totals,
)
from app.errors import InputError
from app.recording import database

Status = TypeVar("Status", LocoStatus, DepotStatus)

FOLDER, SCHEMA_VERSION = "history", 1
DAY_S, MOST_EVENTS, LONGEST_REPLAY_S = 86_400, 500, 3600

_TABLES = f"""
CREATE TABLE spells (source TEXT NOT NULL, minute INTEGER NOT NULL, yard TEXT, statuses BLOB NOT NULL);
CREATE INDEX spells_by_source ON spells (source, minute);
CREATE TABLE events (time_s REAL NOT NULL, device TEXT NOT NULL, kind TEXT NOT NULL, what TEXT NOT NULL, yard TEXT);
CREATE INDEX events_by_time ON events (time_s);
CREATE TABLE totals (
    hour INTEGER, device TEXT, heard_s REAL, moving_s REAL, distance_m REAL, interventions INTEGER, alarms INTEGER,
    PRIMARY KEY (hour, device)) WITHOUT ROWID;
PRAGMA user_version = {SCHEMA_VERSION};
"""
_SUMS = Total.__struct_fields__[1:]
_ADD_TOTAL = "INSERT INTO totals VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET " + ", ".join(
    f"{column} = {column} + excluded.{column}" for column in _SUMS
)


class DeviceMinute(NamedTuple):
    """Of one device within one minute."""

    minute: int
    yard: str | None
    total: Total
    statuses: Sequence[tuple[float, msgspec.Raw]]
    is_of_yard: bool  # a station's is filed under its yard


class History:
    def __init__(self, data: Path, days: int) -> None:
        self._folder, self._days = data / FOLDER, days
        self._open: tuple[int, sqlite3.Connection] | None = None

    def add(self, entries: Iterable[DeviceMinute | Event]) -> None:
        by_day: dict[int, list[DeviceMinute | Event]] = defaultdict(list)
        for entry in entries:
            by_day[int(entry.time_s if isinstance(entry, Event) else entry.minute * 60) // DAY_S].append(
                entry
            )
        for day, its in sorted(by_day.items()):
            with self._writing(day) as connection:
                for entry in its:
                    _insert(connection, entry)

    def close(self) -> None:
        if self._open:
            self._open[1].close()
        self._open = None

    def search(self, asked: Search) -> Events:
        query = """SELECT * FROM events WHERE time_s >= ?1 AND time_s < ?2 AND (?3 IS NULL OR kind = ?3)
            AND instr(lower(device || ' ' || coalesce(yard, '')), lower(?4)) ORDER BY time_s DESC LIMIT ?5"""
        found: list[Event] = []
        for connection in self._reading(asked.from_s, asked.to_s):
            if (room := MOST_EVENTS + 1 - len(found)) <= 0:
                break
            found += (
                Event(*row)
                for row in connection.execute(
                    query, (asked.from_s, asked.to_s, asked.kind, asked.words, room)
                )
            )
        return Events(found[:MOST_EVENTS], len(found) <= MOST_EVENTS)

    def replay(self, asked: Replay) -> Past:
        from_s, to_s = asked.from_s, min(asked.to_s, asked.from_s + LONGEST_REPLAY_S)
        statuses, yards = self._statuses(asked.device, from_s, to_s, LocoStatus)
        states = [
            state for yard in yards for state in self._statuses(f" {yard}", from_s, to_s, DepotStatus)[0]
        ]
        query = "SELECT DISTINCT minute FROM spells WHERE source = ?"
        minutes = [
            m
            for one in self._reading(from_s - DAY_S, to_s + DAY_S)
            for (m,) in one.execute(query, (asked.device,))
        ]
        return Past(statuses, sorted(states, key=lambda state: state[0]), sorted(minutes))

    def report(self, asked: Report) -> Totals:
        """By whole hours."""
        sums: dict[str, list[float]] = defaultdict(lambda: [0] * len(_SUMS))
        summed = ", ".join(f"sum({column})" for column in _SUMS)
        query = f"SELECT device, {summed} FROM totals WHERE hour >= ? AND hour < ? GROUP BY 1"
        for connection in self._reading(asked.from_s, asked.to_s):
            for device, *row in connection.execute(query, (asked.from_s // 3600, asked.to_s / 3600)):
                sums[device] = [a + b for a, b in zip(sums[device], row, strict=True)]
        return Totals([msgspec.convert([device, *sums[device]], Total) for device in sorted(sums)])

    def _statuses(
        self, source: str, from_s: float, to_s: float, kind: type[Status]
    ) -> tuple[list[tuple[float, Status]], set[str]]:
        query = "SELECT yard, statuses FROM spells WHERE source = ? AND minute BETWEEN ? AND ?"
        rows = [
            row
            for one in self._reading(from_s, to_s)
            for row in one.execute(query, (source, from_s // 60, to_s // 60))
        ]
        decoder = msgspec.msgpack.Decoder(list[tuple[float, kind]])  # type: ignore[valid-type]
        statuses = [status for _, packed in rows for status in decoder.decode(zlib.decompress(packed))]
        return sorted(statuses, key=lambda status: status[0]), {yard for yard, _ in rows if yard}

    def _path(self, day: int) -> Path:
        return self._folder / f"{datetime.fromtimestamp(day * DAY_S, UTC):%Y-%m-%d}.db"

    def _files(self) -> list[Path]:
        return sorted(self._folder.glob("[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9].db"))

    def _writing(self, day: int) -> sqlite3.Connection:
        if self._open is None or self._open[0] != day:
            self.close()
            self._folder.mkdir(parents=True, exist_ok=True)
            connection = sqlite3.connect(self._path(day), check_same_thread=False)
            self._open = day, connection
            if not _version(connection, self._path(day)):
                connection.executescript(f"PRAGMA journal_mode = WAL; BEGIN; {_TABLES} COMMIT")
            connection.execute("PRAGMA synchronous = NORMAL")
            for path in self._files()[: -self._days - 1]:  # by the files and not by the clock
                if path != self._path(day):
                    database.remove(path)
        return self._open[1]

    def _reading(self, from_s: float, to_s: float) -> Iterator[sqlite3.Connection]:
        """The newest first."""
        first, last = (datetime.fromtimestamp(max(time_s, 0), UTC).date() for time_s in (from_s, to_s))
        for path in reversed(self._files()):
            if first <= date.fromisoformat(path.stem) <= last:
                with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
                    if _version(connection, path):
                        yield connection


def _version(connection: sqlite3.Connection, path: Path) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > SCHEMA_VERSION:
        raise InputError(f"{path}: has schema version {version}; this program reads up to {SCHEMA_VERSION}")
    return version


def _insert(connection: sqlite3.Connection, entry: DeviceMinute | Event) -> None:
    if isinstance(entry, Event):
        connection.execute("INSERT INTO events VALUES (?, ?, ?, ?, ?)", msgspec.structs.astuple(entry))
        if entry.kind in ("alarm", "intervention"):
            counts = int(entry.kind == "intervention"), int(entry.kind == "alarm")
            connection.execute(_ADD_TOTAL, (int(entry.time_s // 3600), entry.device, 0, 0, 0, *counts))
        return
    connection.execute(_ADD_TOTAL, (entry.minute // 60, *msgspec.structs.astuple(entry.total)))
    if entry.statuses:
        source = f" {entry.yard}" if entry.is_of_yard else entry.total.device  # no device's name has a space
        packed = zlib.compress(msgspec.msgpack.encode(entry.statuses))
        connection.execute(
            "INSERT INTO spells VALUES (?, ?, ?, ?)", (source, entry.minute, entry.yard, packed)
        )
