"""Reads a record file without changing it."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sqlite_utils import Database

from app.errors import InputError
from app.recording.schema import SCHEMA_VERSION, SUFFIX, Event, Sample

MAX_BLOCK_BYTES = 16 << 20


class DamagedRecordError(Exception):
    """The file is a record, but part of it is missing or unreadable."""


def record_files(records: Path) -> list[Path]:
    files = sorted(records.rglob(f"*{SUFFIX}")) if records.is_dir() else [records]
    if not files or not files[0].is_file():
        raise InputError(f"{records}: holds no record ({SUFFIX})")
    return files


class Record:
    def __init__(self, database: Database) -> None:
        self._database = database
        self.meta: dict[str, str] = dict(database.execute("SELECT key, value FROM meta").fetchall())

    def blocks(self) -> Iterator[bytes]:
        """Each is a MessagePack list of cycles."""
        rows = self._database.execute("SELECT id, data FROM cycles ORDER BY id")
        for expected, (number, data) in enumerate(rows, 1):
            if number != expected:
                raise DamagedRecordError(f"block {expected} of the cycles is missing")
            unpacker, block = zlib.decompressobj(), b""
            with suppress(zlib.error, TypeError):
                block = unpacker.decompress(data, MAX_BLOCK_BYTES)
            if not unpacker.eof:
                raise DamagedRecordError(f"block {number} of the cycles cannot be unpacked")
            yield block

    def events(self) -> Iterator[Event]:
        return map(
            Event._make,
            self._database.execute(f"SELECT {', '.join(Event._fields)} FROM events ORDER BY rowid"),
        )

    def samples(self) -> Iterator[Sample]:
        columns = ", ".join(Sample._fields)
        return map(Sample._make, self._database.execute(f"SELECT {columns} FROM positions ORDER BY rowid"))


@contextmanager
def open_record(path: Path) -> Iterator[Record]:
    connection = None
    try:
        connection = sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version != SCHEMA_VERSION:
            raise InputError(f"{path}: has schema version {version}; this program reads {SCHEMA_VERSION}")
        connection.execute("BEGIN")  # one view of a file that may still be growing
        yield Record(Database(connection))
    except sqlite3.Error as error:
        raise InputError(f"{path}: is not a readable record: {error}") from error
    finally:
        if connection:
            connection.close()
