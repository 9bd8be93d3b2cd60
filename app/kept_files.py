"""Small files that a program keeps for itself, with a version, through a power cut."""

import os
import zlib
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from app.errors import InputError
from app.json_files import read_json

Value = TypeVar("Value")

LIMIT_MB = 8
CRC = "crc"


class NewerVersionError(InputError):
    """The file is sound, so it must not be taken for a damaged one."""


def load_kept(path: Path, kind: type[Value], newest_version: int, needs: str = "") -> Value | None:
    """`needs` is a member that every version has written."""
    if not path.exists():
        return None
    stored = read_json(path, LIMIT_MB)
    version = stored.pop("version", None) if isinstance(stored, dict) else None
    if version not in range(1, newest_version + 1):
        is_newer = type(version) is int and version > newest_version and _is_whole(stored, version)
        kind_of_error = NewerVersionError if is_newer else InputError
        raise kind_of_error(f"{path}: has version {version!r}; this program reads up to {newest_version}")
    if not _is_whole(stored, version) or (needs and needs not in stored):
        raise InputError(f"{path}: is damaged: it is not as it was written")
    try:
        return msgspec.convert(stored, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"{path}: {error}") from error


def save_kept(path: Path, value: object, version: int, checked: bool = False) -> None:
    """A `checked` file carries a CRC, so that a changed digit is found."""
    stored = {"version": version} | msgspec.to_builtins(value)
    stored |= {CRC: _crc(stored)} if checked else {}
    write_whole(path, msgspec.json.format(msgspec.json.encode(stored), indent=1))


def _is_whole(stored: dict[str, Any], version: object) -> bool:
    """Takes the CRC out."""
    return CRC not in stored or stored.pop(CRC) == _crc({"version": version} | stored)


def _crc(stored: dict[str, Any]) -> int:
    try:
        return zlib.crc32(msgspec.json.encode(stored))
    except (UnicodeEncodeError, OverflowError):  # which only damage brings
        return -1


def write_whole(path: Path, data: bytes) -> None:
    """A power cut leaves the old file or the new one, never part of either."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.new")
    with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
    settle(path.parent)


def settle(path: Path) -> None:
    """Makes a folder's new names outlast a power cut."""
    if os.name == "posix":
        folder = os.open(path, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
