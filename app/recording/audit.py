"""The audit trail on a ground host's disk. The ledger holds only its newest entries; this file holds them all."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from app.errors import InputError
from app.phrases import Phrase

SCHEMA_VERSION = 1
FILE = "audit.sqlite"

_TABLE = """CREATE TABLE IF NOT EXISTS audit (
    serial INTEGER NOT NULL, utc TEXT NOT NULL, user TEXT NOT NULL, source TEXT NOT NULL,
    text TEXT NOT NULL, phrase TEXT NOT NULL, PRIMARY KEY (serial, text))"""


def append(path: Path, entries: Iterable[tuple[int, int, str, str, Phrase]]) -> None:
    """Each is its serial, time, user, source and text. One that is there already is passed over."""
    rows = [
        (
            serial,
            datetime.fromtimestamp(time_s, UTC).isoformat(),
            user,
            source,
            str(text),
            json.dumps([text.text, *text.blanks]),
        )
        for serial, time_s, user, source, text in entries
    ]
    try:
        with closing(sqlite3.connect(path)) as connection, connection:
            if not _version(connection, path):
                connection.execute(_TABLE)
                connection.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
            connection.executemany("INSERT OR IGNORE INTO audit VALUES (?, ?, ?, ?, ?, ?)", rows)
    except (sqlite3.Error, InputError) as error:
        raise OSError(0, f"{path.name}: {error}") from error


def read(path: Path) -> Iterator[tuple[str, str, str, str]]:
    """The time, user, source and text of each entry, oldest first."""
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
            _version(connection, path)
            yield from connection.execute("SELECT utc, user, source, text FROM audit ORDER BY serial")
    except sqlite3.Error as error:
        raise InputError(f"{path}: is not a readable audit trail: {error}") from error


def _version(connection: sqlite3.Connection, path: Path) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > SCHEMA_VERSION:
        raise InputError(f"{path}: has schema version {version}; this program reads {SCHEMA_VERSION}")
    return version
