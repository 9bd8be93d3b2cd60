"""The file that is being written. It ends at midnight, so that expiry is deleting a file."""

from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path

from app.recording import chain, database
from app.recording.database import Keyring
from app.recording.files import names_for
from app.recording.schema import ROWS_A_BLOCK, SCHEMA_VERSION, TABLE_OF, Entry, Row, tables
from app.recording.segments import SEGMENT_S, SegmentPacker
from app.recording.sequence import succession

DRAFT = ".part"
LOG_LIMIT_BYTES = 8 << 20  # what the write-ahead log shrinks to, if a reader has made it grow

_INSERTS = {
    kind: f"INSERT INTO {table} (id, {', '.join(kind._fields)}) VALUES (?{', ?' * len(kind._fields)})"
    for kind, table in TABLE_OF.items()
}


class DayFile:
    def __init__(
        self,
        folder: Path,
        source: str,
        first: Entry,
        meta: Mapping[str, str],
        key: bytes | None,
        after: Mapping[str, str] | None = None,
    ) -> None:
        """It takes its name only once it is whole, so that a power cut never leaves one that will not open."""
        self.origin_s = round(first.time_s - first.at_s, 3)
        self._winder: SegmentPacker | None = None
        folder.mkdir(parents=True, exist_ok=True)
        started = datetime.fromtimestamp(self.origin_s, UTC).isoformat(timespec="milliseconds")
        place = succession(folder, source, meta.get("run", ""), Keyring([key]), after)
        self._series, self._serial = place.get("series", ""), int(place.get("serial", 0))
        meta = {**place, **meta, "source": source, "started_utc": started}
        self.path, draft = _reserve(folder, source, first.time_s, after["previous"] if after else None)
        try:
            with closing(database.connect(draft, key)) as connection:
                connection.executescript(f"PRAGMA journal_mode = MEMORY; BEGIN; {tables(self.origin_s)}")
                connection.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
                connection.executemany("INSERT INTO meta VALUES (?, ?)", meta.items())
                self.head = chain.first_link(connection)
                connection.execute("INSERT INTO head VALUES (?, ?)", self.head)
                connection.commit()
                connection.execute("PRAGMA journal_mode = WAL")
            draft.replace(self.path)
        finally:
            database.remove(draft)
        self._connection = database.connect(self.path, key)
        self._connection.execute(f"PRAGMA journal_size_limit = {LOG_LIMIT_BYTES}")
        self._opened = _identity(self.path)

    def is_in_place(self) -> bool:
        """SQLite goes on writing to a file that has been moved or deleted, and says nothing."""
        with suppress(OSError):
            return _identity(self.path) == self._opened
        return False

    def place_after(self) -> dict[str, str]:
        """For the next file's `meta`."""
        return {
            "previous": self.path.name,
            "previous_seal": str(self.head),
            "series": self._series,
            "serial": str(self._serial + 1),
        }

    def append(self, entries: Sequence[Entry], rows: Sequence[Row], at_s: float) -> None:
        """One block, whole or not at all. `at_s` is its time if it has rows alone."""
        first_s, last_s = (entries[0].at_s, entries[-1].at_s) if entries else (at_s, at_s)
        winder = self._winder
        if winder is None or (entries and first_s - winder.began_s >= SEGMENT_S):
            winder = SegmentPacker(first_s)
        cycles = (
            self.head.block + 1,
            first_s,
            last_s,
            len(entries),
            winder is not self._winder,
            winder.pack(entries),
        )
        self._winder, connection = winder, self._connection
        with connection:
            connection.execute("INSERT INTO cycles VALUES (?, ?, ?, ?, ?, ?, zeroblob(16))", cycles)
            for number, row in enumerate(rows[:ROWS_A_BLOCK], cycles[0] * ROWS_A_BLOCK):
                connection.execute(_INSERTS[type(row)], (number, *row))
            head = chain.next_link(connection, self.head)
            connection.execute("UPDATE cycles SET seal = ? WHERE id = ?", (head.seal, head.block))
            connection.execute("UPDATE head SET block = ?, seal = ?", head)
        self.head = head

    def close(self) -> None:
        database.finish(self._connection)


def _identity(path: Path) -> list[tuple[int, int]]:
    """With its log, which holds the last minutes."""
    return [(status.st_dev, status.st_ino) for status in (path.stat(), Path(f"{path}-wal").stat())]


def _reserve(folder: Path, source: str, time_s: float, previous: str | None) -> tuple[Path, Path]:
    """Never an existing name, however many runs begin in the same second, nor that of a file just lost."""
    for path in names_for(folder, source, time_s):
        draft = path.with_name(path.name + DRAFT)
        with suppress(FileExistsError):
            draft.touch(exist_ok=False)
            if not path.exists() and path.name != previous:
                return path, draft
            draft.unlink()
    raise AssertionError
