"""Reads a record file of any version without changing it.

No read stays open, so a replay that is left on screen never keeps the write-ahead log from being emptied.
"""

import json
import math
import zlib
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any, Self, TypeVar

import msgspec
from sqlite_utils import Database

from app.errors import InputError
from app.files.decoding import UNDECODABLE
from app.recording import chain
from app.recording.database import READ_ERRORS, Keyring
from app.recording.files import named, record_files
from app.recording.schema import (
    ROWS_A_BLOCK,
    SCHEMA_VERSION,
    TABLE_OF,
    VERSION_1_COLUMNS,
    Event,
    LinkSample,
    Row,
    Sample,
    Tally,
)
from app.recording.segments import MAX_BLOCK_BYTES, SEGMENT_S, Cycle, DamagedRecordError, unwind

__all__ = ["DamagedRecordError", "Record", "open_record", "record_files"]

PAGE_ROWS = 600
LAST = 1 << 46  # beyond any block
_SIGNS_OF_A_CHAIN = """
SELECT 1 FROM sqlite_master WHERE name IN ('head', 'tallies', 'links')
UNION ALL SELECT 1 FROM pragma_table_info('cycles') WHERE name IN ('seal', 'new_reel', 'last_s')
UNION ALL SELECT 1 FROM meta WHERE key IN ('source', 'run', 'previous', 'serial')
"""

Kind = TypeVar("Kind", Event, Sample, Tally, LinkSample)


class Record:
    def __init__(self, path: Path, keyring: Keyring | None = None) -> None:
        self.path = path
        self.connection, self.key = (keyring or Keyring()).open(path)
        self._database = Database(self.connection, execute_plugins=False)
        try:
            self.version: int = self.query("PRAGMA user_version")[0][0]
            if not 1 <= self.version <= SCHEMA_VERSION:
                raise InputError(
                    f"{path}: has schema version {self.version}; this program reads 1 to {SCHEMA_VERSION}"
                )
            # The chain does not cover the version, so a file's own tables overrule it.
            self._is_mismarked = self.version == 1 and bool(self.query(_SIGNS_OF_A_CHAIN))
            self.version += self._is_mismarked
            self.origin_s = self._origin_s()
        except InputError:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.connection.close()

    def query(self, sql: str, values: Sequence[object] = ()) -> list[Any]:
        try:
            return self._database.execute(sql, list(values)).fetchall()
        except READ_ERRORS as error:
            raise InputError(f"{self.path}: is not a readable record: {error}") from error

    @cached_property
    def meta(self) -> dict[str, str]:
        return dict(self.query("SELECT key, value FROM meta"))

    def fact(self, key: str) -> str:
        """One entry of `meta`, without reading the map."""
        return next(
            (str(value) for (value,) in self.query("SELECT value FROM meta WHERE key = ?", [key])), ""
        )

    @cached_property
    def locomotive(self) -> str | None:
        """None in a ground host's record, whose rows each name theirs."""
        with suppress(ValueError, KeyError, TypeError):
            return str(json.loads(self.fact("settings"))["locomotive"]["number"])
        return None

    def span_s(self) -> tuple[float, float] | None:
        """From its first cycle to its last, as it stands now."""
        last = "last_s" if self.version > 1 else "first_s + (count - 1) / 10.0"
        ends = self.query(
            f"SELECT (SELECT first_s FROM cycles ORDER BY id LIMIT 1), {last} FROM cycles ORDER BY id DESC LIMIT 1"
        )
        return ends[0] if ends else None

    def reel_at(self, at_s: float) -> tuple[int, int]:
        """The first block of the segment that holds that time, and the first of the next."""
        if self.version == 1:
            starts = self._version_1_segments
            index = max(bisect_right(starts, (at_s, LAST)) - 1, 0)
            ids = [*(block for _, block in starts[index : index + 2]), LAST, LAST]
            return ids[0], ids[1]
        segment = "SELECT id FROM cycles INDEXED BY reels WHERE new_reel AND "
        ((first,),) = self.query(f"{segment} first_s <= ? ORDER BY first_s DESC LIMIT 1", [at_s]) or [(1,)]
        after = self.query(f"{segment} first_s > ? AND id > ? ORDER BY first_s LIMIT 1", [at_s, first])
        return first, after[0][0] if after else LAST

    def reel(self, first: int, end: int) -> Iterator[list[Cycle]]:
        """Block by block, so that what comes before any damage can still be used."""
        blocks = _in_order(
            first, self.query("SELECT id, first_s, data FROM cycles WHERE id >= ? AND id < ?", [first, end])
        )
        return (
            unwind(blocks)
            if self.version > 1
            else (_version_1_cycles(number, data) for number, _, data in blocks)
        )

    def cycles(self, from_s: float = 0.0) -> Iterator[Cycle]:
        """From the start of the segment that holds that time."""
        first = self.reel_at(from_s)[0] if from_s > 0 else 1
        return (cycle for block in self._blocks(first) for cycle in block)

    def blocks(self) -> Iterator[bytes]:
        """Each is a MessagePack list of a cab's cycles: its time, inputs and outputs."""
        for block in filter(None, self._blocks()):
            yield msgspec.msgpack.encode([(at_s, heard, shown["outputs"]) for at_s, heard, shown in block])

    def rows(
        self,
        kind: type[Kind],
        from_s: float = -math.inf,
        to_s: float = math.inf,
        where: str = "1",
        values: Sequence[object] = (),
        backwards: bool = False,
    ) -> Iterator[Kind]:
        """A page at a time. `where` is SQL of our own, and whatever a user typed goes in `values`."""
        if (table := self.table(kind)) is None:
            return
        low, high = self.ids_between(from_s, to_s)
        select = (
            f"SELECT id, {', '.join(kind._fields)} FROM {table} WHERE id >= ? AND id < ? "
            f"AND at_s >= ? AND at_s < ? AND ({where}) ORDER BY id {'DESC' * backwards} LIMIT {PAGE_ROWS}"
        )
        while page := self.query(select, [low, high, from_s, to_s, *values]):
            yield from (kind(*row[1:]) for row in page)
            if len(page) < PAGE_ROWS:
                return
            low, high = (low, page[-1][0]) if backwards else (page[-1][0] + 1, high)

    def table(self, kind: type[Row]) -> str | None:
        """What to select from. Version 1's tables are given today's columns."""
        if self.version > 1:
            return TABLE_OF[kind]
        if kind not in VERSION_1_COLUMNS:
            return None
        added = "".join(f", NULL AS {column}" for column in kind._fields[VERSION_1_COLUMNS[kind] :])
        return f"(SELECT rowid AS id, *{added} FROM {TABLE_OF[kind]})"

    def ids_between(self, from_s: float, to_s: float) -> tuple[int, int]:
        """Rows are in the order of time, so they need no index for it."""
        if self.version == 1:
            return 0, LAST
        low = self.reel_at(from_s - 1)[0] if from_s > 0 else 0
        return low * ROWS_A_BLOCK, (self.reel_at(to_s)[1] if to_s < math.inf else LAST) * ROWS_A_BLOCK

    def events(self) -> Iterator[Event]:
        return self.rows(Event)

    def samples(self) -> Iterator[Sample]:
        return self.rows(Sample)

    def first_break(self) -> str | None:
        """In its chain. Version 1 has none, so no later file may pass for one."""
        if self.version == 1 and not named(self.path):
            return None
        fault = chain.first_break(self.connection) if self.version > 1 else None
        if self.version == 1 or self._is_mismarked:
            return "it is marked as version 1, but was written with a chain" + (f"; {fault}" if fault else "")
        return fault

    def head(self) -> chain.Link | None:
        with suppress(*READ_ERRORS):
            return chain.head_of(self.connection)
        return None

    def reaches(self, link: str) -> bool:
        """Whether its chain passes through that link, as `str` gives it."""
        block = link.partition(":")[0]
        with suppress(ValueError, *READ_ERRORS):
            return str(chain.link_at(self.connection, int(block))) == link
        return False

    def _origin_s(self) -> float:
        try:
            return datetime.fromisoformat(self.fact("started_utc")).timestamp()
        except ValueError as error:
            raise InputError(
                f"{self.path}: is not a readable record: it does not say when it began"
            ) from error

    def _blocks(self, expected: int = 1) -> Iterator[list[Cycle]]:
        if self.version == 1:
            starts = [block for _, block in self._version_1_segments]
        else:
            starts = [
                block for (block,) in self.query("SELECT id FROM cycles INDEXED BY reels WHERE new_reel")
            ]
        ((last,),) = self.query("SELECT coalesce(max(id), 0) FROM cycles")
        starts = [start for start in starts if start >= expected]
        for first, end in zip(starts, [*starts[1:], last + 1], strict=False):
            if first != expected:
                break
            for block in self.reel(first, end):
                expected += 1
                yield block
        if expected <= last:
            raise DamagedRecordError(f"block {expected} of the cycles is missing")

    @cached_property
    def _version_1_segments(self) -> list[tuple[float, int]]:
        return self.query(
            f"SELECT min(first_s), min(id) FROM cycles GROUP BY CAST(first_s / {SEGMENT_S} AS INT)"
        )


def open_record(path: Path, keyring: Keyring | None = None) -> Record:
    """To be closed, or used in `with`."""
    return Record(path, keyring)


def _in_order(first: int, blocks: list[tuple[int, float, bytes]]) -> Iterator[tuple[int, float, bytes]]:
    for expected, block in enumerate(blocks, first):
        if block[0] != expected:
            raise DamagedRecordError(f"block {expected} of the cycles is missing")
        yield block


def _version_1_cycles(number: int, data: bytes) -> list[Cycle]:
    """Whole cycles, under zlib."""
    try:
        cycles = msgspec.msgpack.decode(
            zlib.decompressobj().decompress(data, MAX_BLOCK_BYTES), type=list[tuple[float, Any, Any]]
        )
    except (zlib.error, TypeError, *UNDECODABLE) as error:
        raise DamagedRecordError(f"block {number} of the cycles cannot be unpacked") from error
    return [Cycle(at_s, inputs, {"outputs": outputs}) for at_s, inputs, outputs in cycles]
