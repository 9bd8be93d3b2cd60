"""Who is enrolled and what is published, in one SQLite file that a running centre and the command line share.

Each entry carries the time at which it was made, and the later of two wins. So centres need only pass entries on.
"""

import os
import sqlite3
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from app.errors import InputError

FILE, SCHEMA_VERSION = "registry.db", 1

_TABLES = f"""
CREATE TABLE IF NOT EXISTS entries (
    change INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT UNIQUE NOT NULL, made_ns INTEGER NOT NULL,
    is_shared INTEGER NOT NULL, value BLOB);
CREATE INDEX IF NOT EXISTS unshared ON entries (change) WHERE NOT is_shared;
CREATE TABLE IF NOT EXISTS shelves (name TEXT PRIMARY KEY, made TEXT NOT NULL, sequence INTEGER NOT NULL);
PRAGMA user_version = {SCHEMA_VERSION};
"""
_PUT = "REPLACE INTO entries (key, made_ns, is_shared, value) VALUES (?, ?, ?, ?)"
PIECES = "piece "  # begins the key of each part of a payload


class Entry(NamedTuple):
    key: str
    made_ns: int
    value: bytes | None  # None for one that has been removed


class Registry:
    """For one thread at a time."""

    def __init__(self, data: Path, must_exist: bool = False) -> None:
        self.path = data / FILE
        if must_exist and not self.path.exists():
            raise InputError(f"{data}: is not a centre's data folder: it has no {FILE}")
        try:
            data.mkdir(parents=True, exist_ok=True)
            if not self.path.exists():
                os.close(os.open(self.path, os.O_WRONLY | os.O_CREAT, 0o600))
            self._connection = sqlite3.connect(self.path, timeout=10.0, check_same_thread=False)
            version = self._connection.execute("PRAGMA user_version").fetchone()[0]
            if version > SCHEMA_VERSION:
                raise InputError(
                    f"{self.path}: has schema version {version}; this program reads up to {SCHEMA_VERSION}"
                )
            if not version:
                self._connection.executescript(
                    f"PRAGMA journal_mode = WAL; BEGIN IMMEDIATE; {_TABLES} COMMIT"
                )
        except (OSError, sqlite3.Error) as error:
            raise InputError(
                f"{self.path}: cannot be opened: {getattr(error, 'strerror', None) or error}"
            ) from error

    def close(self) -> None:
        self._connection.close()

    def get(self, key: str) -> bytes | None:
        row = self._connection.execute("SELECT value FROM entries WHERE key = ?", (key,)).fetchone()
        return row[0] if row else None

    def put(self, values: Iterable[tuple[str, bytes | None]]) -> None:
        """All of them, or none."""
        try:
            with self._connection:
                for key, value in values:
                    self._connection.execute(
                        _PUT, (key, max(time.time_ns(), self._made_ns(key) + 1), False, value)
                    )
        except sqlite3.Error as error:
            raise InputError(f"{self.path}: cannot be written: {error}") from error

    def keys(self, prefix: str) -> list[str]:
        query = "SELECT key FROM entries WHERE key >= ?1 AND key < ?1 || x'ff' AND length(value) IS NOT NULL"
        return [key for (key,) in self._connection.execute(query, (prefix,))]

    def changes_after(self, change: int) -> Iterator[tuple[int, str, bytes | None]]:
        """A piece comes without its value."""
        query = f"SELECT change, key, iif(key LIKE '{PIECES}%', NULL, value) FROM entries WHERE change > ? ORDER BY 1"
        return iter(self._connection.execute(query, (change,)).fetchall())

    def unshared(self, most: int) -> list[Entry]:
        query = "SELECT key, made_ns, value FROM entries WHERE NOT is_shared ORDER BY change LIMIT ?"
        return [Entry(*row) for row in self._connection.execute(query, (most,))]

    def mark_shared(self, entries: Iterable[Entry]) -> None:
        with self._connection:
            query = "UPDATE entries SET is_shared = 1 WHERE key = ? AND made_ns = ?"
            self._connection.executemany(query, [entry[:2] for entry in entries])

    def merge(self, entries: Iterable[Entry]) -> None:
        """From the bus. If it has an older one than ours, ours is passed on again."""
        with self._connection:
            for entry in entries:
                if (own_ns := self._made_ns(entry.key)) < entry.made_ns:
                    self._connection.execute(_PUT, (entry.key, entry.made_ns, True, entry.value))
                elif own_ns > entry.made_ns:
                    self._connection.execute("UPDATE entries SET is_shared = 0 WHERE key = ?", (entry.key,))

    def position(self, shelf: str, made: str) -> int | None:
        """How far it has been read. None if it is not the one that was being read before."""
        query = "SELECT sequence FROM shelves WHERE name = ? AND made = ?"
        row = self._connection.execute(query, (shelf, made)).fetchone()
        return row[0] if row else None

    def set_position(self, shelf: str, made: str, sequence: int) -> None:
        with self._connection:
            self._connection.execute("REPLACE INTO shelves VALUES (?, ?, ?)", (shelf, made, sequence))

    def unshare_all(self) -> None:
        with self._connection:
            self._connection.execute("UPDATE entries SET is_shared = 0")

    def _made_ns(self, key: str) -> int:
        row = self._connection.execute("SELECT made_ns FROM entries WHERE key = ?", (key,)).fetchone()
        return row[0] if row else 0
