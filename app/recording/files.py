"""The names of record files, which say whose each is and when it began, so that a list needs none opened."""

import errno
import os
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

from app.errors import InputError
from app.recording import audit
from app.recording.schema import SUFFIX

SET_ASIDE = ".damaged"
OWN_RECORD = "own-record"  # the maintenance terminal's folder

_NAME = re.compile(r"(?P<source>.+)-(?P<time>\d{8}-\d{6})(?P<zone>[+-]\d{4})?-(?P<number>\d+)")


class Named(NamedTuple):
    """In the order in which they were begun."""

    began: datetime
    number: int
    source: str  # such as cab-5001 or ground-A
    path: Path


def named(path: Path) -> Named | None:
    """None for one that has been renamed, and for version 1, whose names had no zone and no locomotive."""
    parts = _NAME.fullmatch(path.stem)
    if not (parts and parts["zone"]):
        return None
    try:
        began = datetime.strptime(parts["time"] + parts["zone"], "%Y%m%d-%H%M%S%z")
    except ValueError:
        return None
    return Named(began, int(parts["number"]), parts["source"], path)


def source_name(role: str, name: str) -> str:
    return re.sub(r"[^\w-]", "_", f"{role}-{name}")


def files_of(folder: Path, source: str | None = None) -> list[Named]:
    found = filter(None, map(named, folder.glob(f"*{SUFFIX}")))
    return sorted(file for file in found if source in (None, file.source))


def names_for(folder: Path, source: str, time_s: float) -> Iterator[Path]:
    began = datetime.fromtimestamp(time_s, UTC).astimezone()
    return (folder / f"{source}-{began:%Y%m%d-%H%M%S%z}-{number}{SUFFIX}" for number in count(1))


def record_files(records: Path) -> list[Path]:
    """A terminal's own record repeats the ground's, so it is read only when its folder is the one named."""
    if not records.exists():
        raise InputError(f"{records}: holds no record ({SUFFIX}): {os.strerror(errno.ENOENT)}")
    files = sorted(records.rglob(f"*{SUFFIX}")) if records.is_dir() else [records]
    files = [file for file in files if file.parent.name != OWN_RECORD or records in (file, file.parent)]
    if not (files := [file for file in files if file.name != audit.FILE and file.is_file()]):
        raise InputError(f"{records}: holds no record ({SUFFIX})")
    return files
