"""Checks the service's file, and copies it to its backup and back (VSTR 8.9.3)."""

import math
from contextlib import closing, suppress
from pathlib import Path

from app.errors import InputError
from app.files.state import NewerVersionError
from app.mss import schema
from app.mss.drift import DAY_S
from app.mss.store import LEAST_KEEP
from app.mss.store_reader import open_reader
from app.recording.cipher_pages import has_another_key, salt_of
from app.recording.copying import copy_checked
from app.recording.database import READ_ERRORS, Connection, Keyring

_TIMES_S = {
    "hours": f"hour * {schema.HOUR_S}",
    "alarms": "onset_s",
    "operations": "time_s",
    "throws": "time_s",
    "insulation": "time_s",
}


def damage_in(path: Path, key: bytes | None, twin: Path | None = None, thorough: bool = True) -> str | None:
    """Raises InputError for a file that has another key or a later version, since that may well be sound.

    `twin` is its copy or its original. Unless `thorough`, only what a start needs is read.
    """
    if not path.stat().st_size:  # SQLite would delete its log
        return f"{path}: is empty"
    try:
        connection = Keyring([key]).open(path)[0]
    except InputError:
        if has_another_key(path, key, _salts(twin, key)):
            raise
        return f"{path}: is damaged, and does not open"
    try:
        with closing(connection):
            said = _first_complaint(connection) if schema.version_of(connection, path) and thorough else None
        with open_reader(path, Keyring([key])) as reader:
            reader.alarms(standing=True)
            reader.last_frames()
    except NewerVersionError:
        raise
    except InputError as error:
        return str(error)
    except READ_ERRORS as error:
        said = str(error)
    return f"{path}: is damaged: {' '.join(said.split())}" if said else None


def copy_file(source: Path, path: Path, key: bytes | None, set_aside: bool = False) -> None:
    """`source` is read as it stood at one moment, so its writer does not wait."""

    def check(draft: Path) -> None:
        if damage := damage_in(draft, key):
            raise InputError(f"{source}: was not copied, because {damage}")

    connection, fitted = Keyring([key]).open(source)
    with closing(connection):
        if fitted != key:
            raise InputError(f"{source}: is not encrypted, though the settings give a key")
        # With one salt for both, either can show that the other is damaged and has no other key.
        copy_checked(connection, key and key + salt_of(connection), path, check, set_aside)


def holds_all_of(path: Path, copy: Path, key: bytes | None) -> bool:
    """Whether it has as many entries as the copy over the copy's times, but for those that may have expired."""
    keyring = Keyring([key])
    with closing(keyring.open(path)[0]) as own, closing(keyring.open(copy)[0]) as copied:
        try:
            from_s = _unexpired_from_s(own)
            for table, time_s in _TIMES_S.items():
                query = f"SELECT count(*), max({time_s}) FROM {table} WHERE {time_s} BETWEEN ? AND ?"
                number, to_s = copied.execute(query, (from_s, math.inf)).fetchone()
                if number and own.execute(query, (from_s, to_s)).fetchone()[0] < number:
                    return False
        except READ_ERRORS as error:
            raise InputError(f"{path}: cannot be held against its backup: {error}") from error
    return True


def _unexpired_from_s(connection: Connection) -> float:
    """Whatever the settings and the clock have been, `Store` has deleted nothing later."""
    days, years = LEAST_KEEP
    query = "SELECT DISTINCT hour / 24 FROM samples ORDER BY 1 DESC LIMIT 1 OFFSET ?"
    row = connection.execute(query, (days,)).fetchone()
    return float(row[0] + days - 366 * years) * DAY_S if row else -math.inf


def _first_complaint(connection: Connection) -> str | None:
    """SQLCipher's check adds the free pages, which a copy reads too."""
    said: str = connection.execute("PRAGMA integrity_check(1)").fetchone()[0]
    if said == "ok" and salt_of(connection):
        return next((str(row[0]) for row in connection.execute("PRAGMA cipher_integrity_check")), None)
    return None if said == "ok" else said


def _salts(path: Path | None, key: bytes | None) -> list[bytes]:
    if path and path.is_file() and path.stat().st_size:
        with suppress(InputError), closing(Keyring([key]).open(path)[0]) as connection:
            return [salt_of(connection)]
    return []
