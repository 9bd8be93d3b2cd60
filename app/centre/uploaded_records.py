"""The locomotives' own record files, as they arrive piece by piece. They stay under their own keys."""

import os
import re
import shutil
from datetime import UTC, date, datetime
from pathlib import Path

from app.centre.messages import PIECE_BYTES, PutRecord, Stored
from app.errors import InputError
from app.files.state import settle
from app.files.text import MEGABYTE
from app.recording.backup_schedule import expire
from app.recording.files import named
from app.recording.schema import SUFFIX
from app.updates.package import sha256_of

FOLDER = "records"
LONGEST_MB, LEAST_FREE_MB = 1024, 512


def check(put: PutRecord) -> None:
    if not (re.fullmatch(rf"[\w+-]{{1,120}}{re.escape(SUFFIX)}", put.name) and named(Path(put.name))):
        raise InputError("that is not the name of a record")
    if not (0 < put.size <= LONGEST_MB * MEGABYTE and re.fullmatch(r"[0-9a-f]{64}", put.sha256)):
        raise InputError(f"a record is at most {LONGEST_MB} MB, and has a SHA-256")
    if put.offset + len(put.data) > put.size or len(put.data) > PIECE_BYTES:
        raise InputError("that piece does not fit its record")


class UploadedRecords:
    def __init__(self, data: Path, days: int) -> None:
        self._folder, self._days = data / FOLDER, days

    def progress(self, device: str, put: PutRecord) -> Stored:
        path, part = self._paths(device, put)
        if path.exists():  # and it is never written over
            return Stored(put.size, is_whole=True)
        return Stored(part.stat().st_size if part.exists() else 0)

    def add(self, device: str, put: PutRecord) -> Stored:
        """A piece that is here already, or that would leave a hole, changes nothing."""
        (path, part), before = self._paths(device, put), self.progress(device, put)
        if before.is_whole or not put.offset <= before.offset <= put.offset + len(put.data):
            return before
        part.parent.mkdir(parents=True, exist_ok=True)
        if shutil.disk_usage(part.parent).free < LEAST_FREE_MB * MEGABYTE:
            raise OSError(0, f"less than {LEAST_FREE_MB} MB is free")
        with part.open("ab") as file:
            file.write(put.data[before.offset - put.offset :])
            file.flush()
            os.fsync(file.fileno())
        if put.offset + len(put.data) == put.size:
            with part.open("rb") as file:
                is_sound = sha256_of(file) == put.sha256
            part.replace(path) if is_sound else part.unlink()
        if not put.offset or not part.exists():
            settle(part.parent)
        return self.progress(device, put)

    def expire(self, today: date) -> None:
        """With no key only names tell a record's age, and they can be wrong. So it stays `days` after it came, too."""
        for folder in self._folder.glob("*/"):
            came = {
                path.name: datetime.fromtimestamp(path.stat().st_mtime, UTC).date()
                for path in folder.glob(f"*{SUFFIX}")
            }
            lately = {name for name, day in came.items() if 0 <= (today - day).days <= self._days}
            expire(folder, self._days, today, kept=lately)

    def _paths(self, device: str, put: PutRecord) -> tuple[Path, Path]:
        path = self._folder / device / put.name
        return path, path.with_name(f"{put.name}.{put.sha256[:16]}.part")
