"""Copies of record files (VSTR 8.9.3). Each is checked before it counts, and none is replaced by a worse."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from app.errors import InputError
from app.files.state import settle
from app.recording.copying import copy_checked
from app.recording.database import Keyring
from app.recording.files import SET_ASIDE
from app.recording.integrity import damage_of
from app.recording.name_clashes import free_name, is_namesake, twin_in
from app.recording.reader import Record, record_files


class Restored(NamedTuple):
    name: str
    outcome: str
    failed: bool = False


def back_up(path: Path, folder: Path, keyring: Keyring) -> None:
    """It may be growing. Nothing is copied if a sound backup already has it all."""
    _make(folder)
    update_copy(path, folder / path.name, keyring)


def update_copy(path: Path, copy: Path, keyring: Keyring, thorough: bool = True) -> str | None:
    """Says so if a copy was renewed or renamed. Unless `thorough`, two that end in one seal are not read through."""
    with Record(path, keyring) as record:
        if not copy.exists():
            _copy(record, copy)
            return None
        reached = _reached(copy, keyring)
        is_level = reached == str(record.head())
        if is_level and not thorough:
            return None
        is_held = is_level or bool(reached and record.reaches(reached))
        if not is_held and is_namesake(record, copy, keyring):
            name = _make_way(copy, path.parent, keyring)
            _copy(record, copy)
            return f"{copy}: was another record of the same name, and is kept as {name}"
        if damage := damage_in(copy, keyring):
            _copy(record, copy, set_aside=not is_held)  # it may be all that is left of some blocks
            return f"{copy}: was renewed from its original, because {damage}"
        if not is_held:
            raise InputError(
                f"{path}: no longer holds all that its backup does, and the backup has been kept"
            )
        if not is_level:
            _copy(record, copy)
        elif damage := damage_of(record):
            raise InputError(f"{path}: {damage}; its backup is sound, and `records restore` brings it back")
    return None


def damage_in(path: Path, keyring: Keyring) -> str | None:
    """It reads the whole file."""
    try:
        with Record(path, keyring) as record:
            return damage_of(record)
    except InputError as error:
        return f"it {str(error).removeprefix(f'{path}: ')}"


def restore(backup: Path, folder: Path, keyring: Keyring) -> Iterator[Restored]:
    """Brings back whatever is missing, damaged or cut short. What it replaces is set aside, not lost."""
    for path in record_files(backup):
        try:
            with Record(path, keyring) as record:
                place = _place_for(record, folder, keyring)
                outcome = _restore(record, place, keyring)
            if place.name != path.name:
                outcome += f" (it is {place.name} there, because two records have one name)"
            yield Restored(path.name, outcome)
        except InputError as error:
            yield Restored(path.name, str(error), failed=True)


def _place_for(record: Record, folder: Path, keyring: Keyring) -> Path:
    if twin := twin_in(folder, record, keyring):
        return twin
    if is_namesake(record, path := folder / record.path.name, keyring):
        return folder / free_name(path.name, folder, record.path.parent)
    return path


def _make_way(copy: Path, folder: Path, keyring: Keyring) -> str:
    """The copy is the one to be renamed, as the original may be open. It takes the name that a restore gave it."""
    with Record(copy, keyring) as record:
        twin = twin_in(folder, record, keyring)
    is_free = twin and not copy.with_name(twin.name).exists()
    name = twin.name if twin and is_free else free_name(copy.name, folder, copy.parent)
    try:
        copy.rename(copy.with_name(name))
        settle(copy.parent)
    except OSError as error:
        raise InputError(f"{copy}: cannot be renamed: {error.strerror}") from error
    return name


def _restore(record: Record, path: Path, keyring: Keyring) -> str:
    if not path.exists():
        _make(path.parent)
        _copy(record, path)
        return "restored"
    with suppress(InputError), Record(path, keyring) as present:
        if not damage_of(present) and (record.version == 1 or present.reaches(str(record.head()))):
            return "is sound, and was left"
    _copy(record, path, set_aside=True)
    return f"restored; the damaged one ends in {SET_ASIDE}"


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from error


def _reached(copy: Path, keyring: Keyring) -> str | None:
    try:
        with Record(copy, keyring) as record:
            return str(record.head())
    except InputError:
        return None


def _copy(record: Record, path: Path, set_aside: bool = False) -> None:
    def check(draft: Path) -> None:
        # A draft's name does not say what version it should be, so the original answers for that.
        fault = record.first_break() if record.version == 1 else None
        if fault := fault or damage_in(draft, Keyring([record.key])):
            raise InputError(f"{record.path}: was not copied, because {fault}")

    copy_checked(record.connection, record.key, path, check, set_aside)
