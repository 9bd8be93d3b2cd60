"""One host's writer, and on a site its backups."""

from pathlib import Path

import msgspec

from app import __version__
from app.errors import InputError
from app.recording.backup_schedule import BackupSchedule, StoragePolicy
from app.recording.files import source_name
from app.recording.writer import Writer
from app.station.map_file import map_text
from app.station.station import Station


class HostRecorder:
    def __init__(
        self,
        folder: Path,
        station: Station,
        role: str,
        name: str,
        settings: object,
        patient: bool = False,
        keeping: StoragePolicy | None = None,
    ) -> None:
        """With no `keeping` the files are plain and stay for ever, and a folder that cannot be made is refused."""
        meta = {
            "program": __version__,
            "role": role,
            "map": map_text(station),
            "map_checksum": station.checksum,
            "settings": msgspec.json.encode(settings).decode(),
        }
        if keeping is None:
            _make(folder)
        key = keeping.key if keeping else lambda: None
        self.writer = writer = Writer(folder, source_name(role, name), meta, key, patient)
        self._backups = BackupSchedule(folder, keeping, lambda: writer.path) if keeping else None

    @property
    def backup_failure(self) -> str | None:
        return self._backups.trouble if self._backups else None

    def close(self) -> None:
        self.writer.close()
        if self._backups:
            self._backups.close()


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: records cannot be written here: {error.strerror}") from error
