"""Copies of record files (VSTR 8.9.3). Each is checked before it counts, and none is replaced by a worse."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from app.errors import InputError
from app.recording import chain, database
from app.recording.database import DatabaseError, Keyring
from app.recording.day_file import DRAFT
from app.recording.reader import Record, record_files

SET_ASIDE = ".damaged"


class Restored(NamedTuple):
    name: str
    outcome: str
    failed: bool = False


def back_up(path: Path, folder: Path, keyring: Keyring) -> None:
    """It may be growing. Nothing is copied if the backup already has it all."""
    copy = folder / path.name
    with Record(path, keyring) as record:
        if (reached := _reached(copy, keyring)) == str(record.head()):
            return
        if reached and not record.reaches(reached):
            raise InputError(
                f"{path}: no longer holds all that its backup does, and the backup has been kept"
            )
        _copy(record, copy)


def restore(backup: Path, folder: Path, keyring: Keyring) -> Iterator[Restored]:
    """Brings back whatever is missing, damaged or cut short. What it replaces is set aside, not lost."""
    for path in record_files(backup):
        try:
            with Record(path, keyring) as record:
                outcome = _restore(record, folder / path.name, keyring)
            yield Restored(path.name, outcome)
        except InputError as error:
            yield Restored(path.name, str(error), failed=True)


def _restore(record: Record, path: Path, keyring: Keyring) -> str:
    if not path.exists():
        _copy(record, path)
        return "restored"
    try:
        with Record(path, keyring) as present:
            if not present.first_break() and (record.version == 1 or present.reaches(str(record.head()))):
                return "is sound, and was left"
    except InputError:
        pass
    _copy(record, path, set_aside=True)
    return f"restored; the damaged one ends in {SET_ASIDE}"


def _reached(copy: Path, keyring: Keyring) -> str | None:
    try:
        with Record(copy, keyring) as record:
            return str(record.head())
    except InputError:
        return None


def _copy(record: Record, path: Path, set_aside: bool = False) -> None:
    draft = path.with_name(path.name + DRAFT)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        database.remove(draft)
        with closing(database.connect(draft, record.key, "mode=rwc")) as connection:
            record.connection.backup(connection)
            connection.execute("PRAGMA journal_mode = MEMORY")
            if record.version > 1 and (fault := chain.first_break(connection)):
                raise InputError(f"{record.path}: was not copied, because {fault}")
        if set_aside:
            _set_aside(path)
        draft.replace(path)
    except (OSError, DatabaseError) as error:
        raise InputError(f"{path}: cannot be written: {getattr(error, 'strerror', None) or error}") from error
    finally:
        if draft.exists():
            database.remove(draft)


def _set_aside(path: Path) -> None:
    aside = path.name + SET_ASIDE
    while path.with_name(aside).exists():
        aside += SET_ASIDE
    for ending in ("", *database.COMPANIONS):
        if (file := path.with_name(path.name + ending)).exists():
            file.replace(path.with_name(aside + ending))
