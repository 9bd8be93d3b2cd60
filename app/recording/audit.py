"""The audit trail on a ground host's disk. The ledger holds only its newest entries; this file holds them all."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, TypeAlias

from app.errors import InputError
from app.files.state import NewerVersionError
from app.phrases import Phrase

SCHEMA_VERSION = 1
FILE = "audit.sqlite"
LAST_ROW = 2**63 - 1

Row: TypeAlias = tuple[int, str, str, str, str, str]  # as in the table

_TABLE = """CREATE TABLE IF NOT EXISTS audit (
    serial INTEGER NOT NULL, utc TEXT NOT NULL, user TEXT NOT NULL, source TEXT NOT NULL,
    text TEXT NOT NULL, phrase TEXT NOT NULL, PRIMARY KEY (serial, text))"""


def append(path: Path, entries: Iterable[tuple[int, int, str, str, Phrase]]) -> None:
    """Each is its serial, time, user, source and text. One that is there already is passed over."""
    add_rows(
        path,
        [
            (
                serial,
                datetime.fromtimestamp(time_s, UTC).isoformat(),
                user,
                source,
                str(text),
                json.dumps([text.text, *text.blanks]),
            )
            for serial, time_s, user, source, text in entries
        ],
    )


def add_rows(path: Path, rows: Iterable[Row]) -> None:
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
    return _query(path, "SELECT utc, user, source, text FROM audit ORDER BY serial")


def digest(path: Path) -> tuple[int, int]:
    """Equal for two trails that hold the same entries."""
    ((count, total),) = _query(path, "SELECT count(*), coalesce(sum(serial % 1000003), 0) FROM audit")
    return count, total


def page(path: Path, before: int, most: int) -> tuple[list[Row], int]:
    """The rows that were added last before that one, and where the next page begins."""
    rows = list(
        _query(path, "SELECT rowid, * FROM audit WHERE rowid < ? ORDER BY rowid DESC LIMIT ?", before, most)
    )
    return [row[1:] for row in rows], rows[-1][0] if rows else 0


def fill(path: Path, source: Path) -> None:
    """With whatever it lacks of another trail."""
    add_rows(path, list(_query(source, "SELECT * FROM audit")))


def damage_in(path: Path) -> str | None:
    try:
        ((said,),) = _query(path, "PRAGMA quick_check(1)")
        digest(path)
    except NewerVersionError:
        raise
    except InputError as error:
        return str(error)
    return None if said == "ok" else f"{path}: is damaged: {said}"


def _query(path: Path, statement: str, *values: object) -> Iterator[Any]:
    # A power cut in mid-write leaves a journal, which only a writer can roll back.
    mode = "rw" if path.with_name(f"{path.name}-journal").exists() else "ro"
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode={mode}", uri=True)) as connection:
            _version(connection, path)
            yield from connection.execute(statement, values)
    except sqlite3.Error as error:
        raise InputError(f"{path}: is not a readable audit trail: {error}") from error


def _version(connection: sqlite3.Connection, path: Path) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > SCHEMA_VERSION:
        raise NewerVersionError(f"{path}: has schema version {version}; this program reads {SCHEMA_VERSION}")
    return version
