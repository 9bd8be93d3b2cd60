"""Copies a database that may be growing, and puts the copy in place only once it has been checked."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from app.errors import InputError
from app.files.state import settle
from app.recording import database
from app.recording.database import READ_ERRORS, Connection
from app.recording.day_file import DRAFT
from app.recording.files import SET_ASIDE

_FAILURES = (OSError, *READ_ERRORS)


def copy_checked(
    source: Connection, key: bytes | None, path: Path, check: Callable[[Path], None], set_aside: bool = False
) -> None:
    """`check` is given the draft, and raises InputError to refuse it."""
    draft = path.with_name(path.name + DRAFT)
    try:
        database.remove(draft)
        with closing(database.connect(draft, key, "mode=rwc")) as connection:
            source.backup(connection)
            connection.execute("PRAGMA journal_mode = MEMORY")
        check(draft)
        if set_aside:
            set_database_aside(path)
        for ending in database.COMPANIONS:  # a log of the old file would be applied to the new
            path.with_name(path.name + ending).unlink(missing_ok=True)
        draft.replace(path)
        settle(path.parent)
    except _FAILURES as error:
        raise InputError(f"{path}: cannot be written: {getattr(error, 'strerror', None) or error}") from error
    finally:
        if draft.exists():
            database.remove(draft)


def set_database_aside(path: Path) -> None:
    """With its log, which may be all that is left of it."""
    aside, endings = path.name + SET_ASIDE, ("", *database.COMPANIONS)
    while any(path.with_name(aside + ending).exists() for ending in endings):
        aside += SET_ASIDE
    for ending in endings:
        if (file := path.with_name(path.name + ending)).exists():
            file.replace(path.with_name(aside + ending))
