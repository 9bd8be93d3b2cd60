"""Backs a site's records up each hour, and deletes those that have expired. A thread does the waiting."""

import logging
import re
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

from app.errors import InputError
from app.recording import database
from app.recording.database import DatabaseError, Keyring
from app.recording.day_file import DRAFT
from app.recording.schema import SUFFIX

LEAST_DAYS = 92  # VSTR 7.6.2 asks for 90, and AUX 9.6f for three months
FIRST_ROUND_S, ROUND_S, AFTER_TROUBLE_S = 60.0, 3600.0, 300.0
DAY = re.compile(r".*-(\d{8})-\d{6}([+-]\d{4})?-\d+")

log = logging.getLogger(__name__)


class Keeping(NamedTuple):
    """How a site keeps its records."""

    key: Callable[[], bytes | None]  # asked each time, so that a key that was missing can be put back
    backup: Path | None = None
    days: int = LEAST_DAYS


def backup_folder_fault(folder: Path, keeping: Keeping) -> str | None:
    return None


def expire(folder: Path, days: int, today: date) -> list[Path]:
    """The newest `days` that have records stay whatever the clock says, so a wrong clock cannot empty the folder."""
    dated = {path: day for path in folder.glob(f"*{SUFFIX}") if (day := _day_of(path))}
    # Today is not yet a whole day.
    kept = sorted({day for day in dated.values() if day <= today})[-days - 1 :]
    oldest = min([today - timedelta(days), *kept])
    expired = sorted(path for path, day in dated.items() if day < oldest)
    for path in expired:
        database.remove(path)
        log.info("%s has expired", path)
    return expired


def keep_house(folder: Path, keeping: Keeping, today: date, in_use: Path | None = None) -> str | None:
    """One round. Returns the first thing that went wrong."""
    from app.recording.backups import (
        back_up,
    )  # the reader is slow to load, and a host's start should not wait

    troubles: list[str] = []
    try:
        key = keeping.key()
        expire(folder, keeping.days, today)
        _tidy(folder, key, in_use)
        if keeping.backup:
            keeping.backup.mkdir(parents=True, exist_ok=True)
            expire(keeping.backup, keeping.days, today)
            for path in sorted(folder.glob(f"*{SUFFIX}")):
                try:
                    back_up(path, keeping.backup, Keyring([key]))
                except InputError as error:
                    troubles.append(str(error))
    except InputError as error:
        troubles.append(str(error))
    except OSError as error:
        troubles.append(f"{error.filename}: {error.strerror}")
    return troubles[0] if troubles else None


class Housekeeper:
    def __init__(self, folder: Path, keeping: Keeping, in_use: Callable[[], Path | None]) -> None:
        self._folder, self._keeping, self._in_use = folder, keeping, in_use
        self._closing = threading.Event()
        self.trouble: str | None = None
        threading.Thread(target=self._run, name="housekeeper", daemon=True).start()

    def close(self) -> None:
        """A copy that is under way is left as a draft, which the next round replaces."""
        self._closing.set()

    def _run(self) -> None:
        pause_s = FIRST_ROUND_S
        while not self._closing.wait(pause_s):
            trouble = keep_house(self._folder, self._keeping, date(*time.localtime()[:3]), self._in_use())
            if trouble and trouble != self.trouble:
                log.error("backups and expiry: %s", trouble)
            self.trouble, pause_s = trouble, AFTER_TROUBLE_S if trouble else ROUND_S


def _day_of(path: Path) -> date | None:
    """A file that someone has renamed never expires."""
    with suppress(ValueError):
        return date.fromisoformat(name[1]) if (name := DAY.fullmatch(path.stem)) else None
    return None


def _tidy(folder: Path, key: bytes | None, in_use: Path | None) -> None:
    """After a power cut."""
    for draft in folder.glob(f"*{DRAFT}"):
        if time.time() - draft.stat().st_mtime > ROUND_S:
            database.remove(draft)
    for log_file in folder.glob(f"*{SUFFIX}-wal"):
        if (path := log_file.with_suffix(SUFFIX)) != in_use:
            with suppress(DatabaseError):
                database.finish(database.connect(path, key))
