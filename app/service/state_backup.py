"""Where a host keeps its ledger or its memory, and how it gets that back from the backup (VSTR 8.9.3, 8.10.2)."""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from app.errors import InputError
from app.files.state import NewerVersionError
from app.recording.backup_schedule import StoragePolicy, backup_folder_fault
from app.recording.files import SET_ASIDE
from app.recording.schema import SUFFIX
from app.service.record_keys import FOLDER as RECORDS
from app.service.state_file import StateFile

EARLIER = ".earlier"

Value = TypeVar("Value")

log = logging.getLogger(__name__)


class Recovered(NamedTuple, Generic[Value]):
    value: Value | None
    had_failed: bool = False  # the file was missing or damaged, so any value is the backup's


def recover(
    path: Path, backup: Path | None, load: Callable[[Path], Value | None], refuses_newer: bool
) -> Recovered[Value]:
    """`backup` is the folder of its copy. A damaged file is set aside, and never deleted."""
    try:
        if (value := load(path)) is not None:
            return Recovered(value)
        if not _has_run(path, backup):
            return Recovered(None)
        log.error("%s is missing, though this host has run before", path)
    except InputError as error:
        if refuses_newer and isinstance(error, NewerVersionError):
            raise
        log.error("%s; it is set aside as %s", error, set_aside(path).name)
    try:
        value = load(backup / path.name) if backup else None
    except InputError as error:
        log.error("%s; the backup is of no use", error)
        value = None
    return Recovered(value, had_failed=True)


def open_state_file(
    path: Path,
    version: int,
    keeping: StoragePolicy,
    folder: Path,
    then: Callable[[Path, Any], None] = lambda *_: None,
    found_late: Callable[[Path], None] | None = None,
    has_news: Callable[[Path], bool] = lambda _: True,
) -> StateFile:
    """It writes a copy in `folder` too, on another thread. `then` is given each folder and the value that is there.

    The backup's disk may come up only after the start, and its copy may be the newer. So a copy that `has_news` is
    set aside and passed to `found_late`, and is not written over.
    """
    copy = folder / path.name

    def obstacle() -> str | None:
        nonlocal found_late
        if fault := backup_folder_fault(path.parent / RECORDS, keeping):
            return fault
        if found_late and copy.exists() and has_news(copy):
            copy.replace(earlier := _free_name(copy, EARLIER))
            found_late(earlier)
        found_late = None
        return None

    backup = StateFile(copy, version, partial(then, folder), obstacle=obstacle)
    return StateFile(path, version, partial(then, path.parent), backup)


def set_aside(path: Path) -> Path:
    aside = _free_name(path, SET_ASIDE)
    with suppress(OSError):
        path.replace(aside)
    return aside


def _free_name(path: Path, ending: str) -> Path:
    names = (path.with_name(f"{path.name}{ending}{f'-{n}' * (n > 1)}") for n in count(1))
    return next(name for name in names if not name.exists())


def _has_run(path: Path, backup: Path | None) -> bool:
    """Any file that only a running host leaves."""
    traces = [
        (path.parent, f"*{SUFFIX}"),
        (path.parent, f"{path.name}{SET_ASIDE}*"),
        (path.parent / RECORDS, f"*{SUFFIX}"),
    ]
    traces += [(backup, f"{path.name}*"), (backup, f"*{SUFFIX}")] if backup else []
    return any(any(folder.glob(pattern)) for folder, pattern in traces)
