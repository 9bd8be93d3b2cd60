"""Small files that a program keeps for itself, with a version, through a power cut."""

import hashlib
import os
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from app.errors import InputError
from app.files.json_files import read_json

Value = TypeVar("Value")

LIMIT_MB = 8
CHECKSUM = "checksum"


class NewerVersionError(InputError):
    """The file is sound, so it must not be taken for a damaged one."""


def load_kept(path: Path, kind: type[Value], newest_version: int, needs: str = "") -> Value | None:
    """`needs` is a member that every version has written. A file with no checksum is taken as it is."""
    try:
        if not path.exists():
            return None
        stored = read_json(path, LIMIT_MB)
        version = stored.pop("version", None) if isinstance(stored, dict) else None
        is_whole = version is not None and stored.pop(CHECKSUM, None) in (None, _checksum(stored))
    except InputError:
        raise
    except (OSError, ValueError, OverflowError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from error
    if version not in range(1, newest_version + 1):
        is_newer = is_whole and isinstance(version, int) and version > newest_version
        kind_of_error = NewerVersionError if is_newer else InputError
        raise kind_of_error(f"{path}: has version {version!r}; this program reads up to {newest_version}")
    if not is_whole:
        raise InputError(f"{path}: does not fit its checksum")
    if needs and needs not in stored:
        raise InputError(f"{path}: has no `{needs}`")
    try:
        return msgspec.convert(stored, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"{path}: {error}") from error


def save_kept(path: Path, value: object, version: int, checked: bool = False) -> None:
    """A `checked` file carries a checksum, so that damage which still parses is noticed."""
    fields = msgspec.to_builtins(value)
    stored = {"version": version} | fields | ({CHECKSUM: _checksum(fields)} if checked else {})
    write_whole(path, msgspec.json.format(msgspec.json.encode(stored), indent=1))


def _checksum(fields: dict[str, Any]) -> str:
    return hashlib.sha256(msgspec.json.encode(fields, order="sorted")).hexdigest()


def write_whole(path: Path, data: bytes, mode: int | None = None) -> None:
    """A power cut leaves the old file or the new one, never part of either. With no `mode`, it is private."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.new")
    with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    if mode is not None:
        draft.chmod(mode)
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
