"""Small files that a program keeps for itself, with a version, through a power cut."""

import os
from pathlib import Path
from typing import TypeVar

import msgspec

from app.errors import InputError
from app.json_files import read_json

Value = TypeVar("Value")

LIMIT_MB = 8


def load_kept(path: Path, kind: type[Value], newest_version: int) -> Value | None:
    if not path.exists():
        return None
    stored = read_json(path, LIMIT_MB)
    version = stored.pop("version", None) if isinstance(stored, dict) else None
    if version not in range(1, newest_version + 1):
        raise InputError(f"{path}: has version {version!r}; this program reads up to {newest_version}")
    try:
        return msgspec.convert(stored, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"{path}: {error}") from error


def save_kept(path: Path, value: object, version: int) -> None:
    stored = {"version": version} | msgspec.to_builtins(value)
    write_whole(path, msgspec.json.format(msgspec.json.encode(stored), indent=1))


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
