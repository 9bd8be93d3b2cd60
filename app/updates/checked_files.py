"""A kept file with a checksum, so that damage which still parses is noticed."""

import hashlib
from pathlib import Path
from typing import Any

import msgspec

from app.errors import InputError
from app.kept_files import load_kept, save_kept

CHECKSUM = "checksum"


def load_checked(path: Path, newest_version: int) -> dict[str, Any] | None:
    """One with no checksum is taken as it is, since release 0.1 writes none."""
    try:
        fields = load_kept(path, dict[str, Any], newest_version)
        if fields is None:
            return None
        stated = fields.pop(CHECKSUM, None)
        if stated not in (None, _checksum(fields)):
            raise InputError(f"{path}: does not fit its checksum")
    except InputError:
        raise
    except (OSError, ValueError, OverflowError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from error
    return fields


def save_checked(path: Path, value: object, version: int) -> None:
    fields = msgspec.to_builtins(value)
    save_kept(path, fields | {CHECKSUM: _checksum(fields)}, version)


def _checksum(fields: dict[str, Any]) -> str:
    return hashlib.sha256(msgspec.json.encode(fields, order="sorted")).hexdigest()
