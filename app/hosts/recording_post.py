"""One host's writer, and on a site its housekeeper."""

from pathlib import Path

import msgspec

from app import __version__
from app.errors import InputError
from app.recording.files import source_name
from app.recording.housekeeper import Housekeeper, Keeping
from app.recording.writer import Writer
from app.station.map_file import map_text
from app.station.station import Station


class RecordingPost:
    def __init__(
        self,
        folder: Path,
        station: Station,
        role: str,
        name: str,
        settings: object,
        patient: bool = False,
        keeping: Keeping | None = None,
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
        self._housekeeper = Housekeeper(folder, keeping, lambda: writer.path) if keeping else None

    @property
    def backup_failure(self) -> str | None:
        return self._housekeeper.trouble if self._housekeeper else None

    def close(self) -> None:
        self.writer.close()
        if self._housekeeper:
            self._housekeeper.close()


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: records cannot be written here: {error.strerror}") from error
