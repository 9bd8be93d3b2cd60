"""Backs a site's records up each hour, and deletes those that have expired. A thread does the waiting."""

import logging
import threading
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from datetime import date
from glob import escape
from pathlib import Path
from typing import NamedTuple

from app.errors import InputError
from app.recording import database
from app.recording.database import READ_ERRORS, Keyring
from app.recording.day_file import DRAFT
from app.recording.expiry import expired_files
from app.recording.files import SET_ASIDE, files_of, named
from app.recording.inspections import Copies, Inspections
from app.recording.mounts import missing_mount
from app.recording.schema import SUFFIX
from app.recording.sequence import series_in

LEAST_DAYS = 92  # VSTR 7.6.2 asks for 90, and AUX 9.6f for three months
FIRST_ROUND_S, ROUND_S, AFTER_TROUBLE_S = 60.0, 3600.0, 300.0

log = logging.getLogger(__name__)


class StoragePolicy(NamedTuple):
    """How a site keeps its records."""

    key: Callable[[], bytes | None]  # asked each time, so that a key that was missing can be put back
    backup: Path | None = None
    days: int = LEAST_DAYS
    makes_backup: bool = True  # its folder, and even then only beside the records' own


class _Trouble(NamedTuple):
    text: str
    is_mended: bool = False


def backup_folder_fault(folder: Path, keeping: StoragePolicy) -> str | None:
    """Why nothing may be written to the backup of the records in `folder`, or None. It can wait on a disk.

    A folder that is absent may be on a disk that is not mounted, and making it would fill the wrong one.
    """
    if (backup := keeping.backup) is None:
        return f"{folder}: has no backup folder"
    try:
        if keeping.makes_backup and backup.parent.resolve() == folder.parent.resolve():
            backup.mkdir(parents=True, exist_ok=True)
        if not backup.is_dir():
            return f"{backup}: the backup folder is not there; mount its disk, or make the folder"
        point = missing_mount(backup)
    except OSError as error:
        return f"{backup}: {error.strerror}"
    return f"{backup}: the backup folder's disk is not mounted at {point}" if point else None


def expire(
    folder: Path, days: int, today: date, keyring: Keyring | None = None, kept: Collection[str] = ()
) -> list[Path]:
    """If `keyring` opens none of the files, they go by their names alone. `kept` are names that must stay."""
    expired = expired_files(folder, days, today, keyring or Keyring(), kept)
    _remove(expired)
    return sorted(expired)


def back_up_and_expire(
    folder: Path, keeping: StoragePolicy, today: date, in_use: Path | None = None
) -> str | None:
    """One round. Returns the first thing that went wrong, which may be a backup that had to be renewed."""
    troubles = _round(folder, keeping, today, in_use, Inspections())
    return troubles[0].text if troubles else None


class BackupSchedule:
    def __init__(self, folder: Path, keeping: StoragePolicy, in_use: Callable[[], Path | None]) -> None:
        self._folder, self._policy, self._in_use = folder, keeping, in_use
        self._closing = threading.Event()
        self._inspections = Inspections()
        self._troubles: list[_Trouble] = []
        self._renewal: tuple[float, str] | None = None
        self.trouble: str | None = None
        threading.Thread(target=self._run, name="backups", daemon=True).start()

    def close(self) -> None:
        """A copy that is under way is left as a draft, which the next round replaces."""
        self._closing.set()

    def work(self, now_s: float, today: date) -> None:
        """One round. A renewal stays a trouble for an hour, so that a cab out of radio range still reports it."""
        troubles = _round(self._folder, self._policy, today, self._in_use(), self._inspections)
        for trouble in troubles:
            if trouble.is_mended or trouble not in self._troubles:
                log.error("backups and expiry: %s", trouble.text)
            if trouble.is_mended:
                self._renewal = now_s, trouble.text
        if self._renewal and now_s - self._renewal[0] > ROUND_S:
            self._renewal = None
        self._troubles = troubles
        self.trouble = troubles[0].text if troubles else self._renewal[1] if self._renewal else None

    def _run(self) -> None:
        pause_s = FIRST_ROUND_S
        while not self._closing.wait(pause_s):
            try:
                self.work(time.monotonic(), date(*time.localtime()[:3]))
            except Exception as error:  # backups must never end unnoticed
                log.exception("backups and expiry have failed")
                self.trouble = f"{self._folder}: backups and expiry have failed: {error!r}"
            pause_s = AFTER_TROUBLE_S if self.trouble else ROUND_S


def _round(
    folder: Path, policy: StoragePolicy, today: date, in_use: Path | None, inspections: Inspections
) -> list[_Trouble]:
    """What still needs someone comes first."""
    troubles: list[_Trouble] = []
    try:
        keyring = Keyring([key := policy.key()])
        own = {one[0].name.source for one in series_in(folder, keyring) if one[0].series is not None}
        expired = expire(folder, policy.days, today, keyring)
        _tidy(folder, key, in_use)
        if backup := policy.backup:
            if fault := backup_folder_fault(folder, policy):
                raise InputError(fault)
            # Hosts may share the folder, and a restore from it may have brought another's files here.
            _remove(backup / path.name for path in expired if not (name := named(path)) or name.source in own)
            troubles += _back_up(folder, backup, keyring, inspections)
            kept = {path.name for path in folder.glob(f"*{SUFFIX}")}
            _remove(expired_files(backup, policy.days, today, keyring, kept, own))
    except InputError as error:
        troubles.append(_Trouble(str(error)))
    except OSError as error:
        troubles.append(_Trouble(f"{error.filename}: {error.strerror}"))
    return sorted(troubles, key=lambda trouble: trouble.is_mended)


def _back_up(folder: Path, backup: Path, keyring: Keyring, inspections: Inspections) -> Iterator[_Trouble]:
    from app.recording.backups import damage_in, update_copy  # slow to load, and a start should not wait

    names = {path.name for path in folder.glob(f"*{SUFFIX}")}
    sources = {file.source for file in files_of(folder)}  # another host's copies need another key
    names |= {file.path.name for file in files_of(backup) if file.source in sources}
    files: list[Copies] = [(folder / name, backup / name) for name in sorted(names)]
    due = inspections.due(files)
    for copies in files:
        path, copy = copies
        try:
            if path.exists():
                if renewal := update_copy(path, copy, keyring, copies in due):
                    yield _Trouble(renewal, is_mended=True)
            elif copies in due and (damage := damage_in(copy, keyring)):
                raise InputError(f"{copy}: has no original to be renewed from, and {damage}")
            if copies in due:
                inspections.passed(copies)
        except InputError as error:
            inspections.failed(copies)
            yield _Trouble(str(error))


def _remove(expired: Iterable[Path]) -> None:
    """With their logs and drafts, and whatever was set aside as damaged."""
    for path in expired:
        database.remove(path)
        for ending in (DRAFT, SET_ASIDE):
            for left in path.parent.glob(f"{escape(path.name)}{ending}*"):
                left.unlink()
        log.info("%s has expired", path)


def _tidy(folder: Path, key: bytes | None, in_use: Path | None) -> None:
    """After a power cut."""
    for draft in folder.glob(f"*{DRAFT}"):
        if time.time() - draft.stat().st_mtime > ROUND_S:
            database.remove(draft)
    for log_file in folder.glob(f"*{SUFFIX}-wal"):
        if (path := log_file.with_suffix(SUFFIX)) != in_use:
            with suppress(*READ_ERRORS):
                database.finish(database.connect(path, key))
