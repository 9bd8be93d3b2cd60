"""Whether a record is sound. `verify` and the backups ask the same questions."""

from collections import deque

from app.errors import InputError
from app.recording.reader import DamagedRecordError, Record
from app.recording.schema import tables

_DEFINITIONS = "SELECT sql FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"


def damage_of(record: Record) -> str | None:
    """It reads the whole file."""
    try:
        if fault := record.first_break():
            return fault
        if record.version == 1:
            deque(record.cycles(), maxlen=0)
    except (InputError, DamagedRecordError) as error:
        return _damaged(record, error)
    return damage_outside_chain(record)


def damage_outside_chain(record: Record) -> str | None:
    """The chain covers every row, but not how `utc` is worked out, nor the indexes that a search relies on."""
    try:
        written = tables(record.origin_s)
        if record.version > 1 and not all(sql in written for (sql,) in record.query(_DEFINITIONS)):
            return "the definition of its tables has been changed"
        ((said,), *_) = record.query("PRAGMA integrity_check(1)")
    except InputError as error:
        return _damaged(record, error)
    return None if said == "ok" else f"it is damaged: {' '.join(said.split())}"


def _damaged(record: Record, error: Exception) -> str:
    return f"it is damaged: {str(error).removeprefix(f'{record.path}: ')}"
