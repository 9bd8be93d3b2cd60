"""A base station's own copy of what its receiver says: a file for each hour of UTC, byte for byte (AUX 8.3a)."""

import logging
import shutil
from datetime import datetime
from pathlib import Path

from app.files.text import MEGABYTE

FOLDER, SUFFIX = "raw", ".raw"
LEAST_FREE_MB = 200  # below which the oldest go early

log = logging.getLogger(__name__)


class RawData:
    def __init__(self, data: Path) -> None:
        self._folder = data / FOLDER
        self.failure: str | None = None
        self.free_gb: int | None = None

    def keep(self, clock: datetime, data: bytes, days: int) -> None:
        path = self._folder / f"{clock:%Y%m%d-%H}{SUFFIX}"
        try:
            if not path.exists():
                self._folder.mkdir(parents=True, exist_ok=True)
                self._make_room(days)
            with path.open("ab") as file:
                file.write(data)
            self.failure, self.free_gb = None, shutil.disk_usage(self._folder).free // (1024 * MEGABYTE)
        except OSError as error:
            if self.failure is None:
                log.error("%s cannot be written: %s", path, error.strerror)
            self.failure = str(error.strerror)

    def _make_room(self, days: int) -> None:
        """By the number of files and not by the clock, so that a wrong clock deletes nothing."""
        files = sorted(self._folder.glob(f"*{SUFFIX}"), reverse=True)
        while len(files) > 24 * days or (
            files and shutil.disk_usage(self._folder).free < LEAST_FREE_MB * MEGABYTE
        ):
            files.pop().unlink()
