"""One map under edit: its sealed version, the work since, and sealing that work."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from app.engineering import site_files
from app.engineering.editing.renaming import Rename, net_names
from app.engineering.site_files import FileChange
from app.engineering.versions import gis
from app.engineering.versions.differences import Differences, differences
from app.engineering.versions.store import Draft, Versions
from app.errors import InputError
from app.phrases import Phrase, phrase
from app.station import map_file
from app.station.features import AnyFeature
from app.station.station import Station


class Work(NamedTuple):
    """All that an undo puts back."""

    station: Station
    renames: tuple[Rename, ...] = ()  # since the last seal
    source: Sequence[AnyFeature] | None = None  # what was imported since then


class Session:
    def __init__(self, path: Path) -> None:
        """With no file there yet, it has no work until something is imported."""
        self.path, self.versions = path, Versions(path)
        self.sealed: Station | None = None
        self.work: Work | None = None
        self.notes: list[Phrase] = []
        self._on_disk = self._file_checksum()
        if path.exists():
            self._open()
        self.as_opened = self.work
        self._recover()

    @property
    def is_sealed(self) -> bool:
        work, sealed = self.work, self.sealed
        return bool(work and sealed) and _content(work and work.station) == _content(sealed)

    @property
    def source(self) -> Sequence[AnyFeature] | None:
        return (self.work and self.work.source) or self.versions.source()

    def next_version(self) -> str:
        assert self.work
        return (
            self.versions.next_version((self.sealed or self.work.station).header.data_version)
            if self.path.exists()
            else "1"
        )

    def changes(self) -> Differences | None:
        return differences(self.sealed, self.work.station) if self.sealed and self.work else None

    def site_changes(self) -> list[FileChange]:
        return site_files.following_renames(self.path, net_names(self.work.renames if self.work else ()))

    def keep_draft(self) -> None:
        """So that a crash loses nothing."""
        if self.work is None or self.is_sealed:
            return self.versions.keep_draft(None)
        station, renames, source = self.work
        return self.versions.keep_draft(
            Draft(
                sealed=self._on_disk,
                header=station.header,
                features=station.features,
                renames=renames,
                source=source,
            )
        )

    def seal(self, data_version: str) -> None:
        assert self.work
        if self.sealed and data_version == self.sealed.header.data_version:
            raise InputError(f"{self.path}: already has data version {data_version}; an edit needs a new one")
        if self._file_checksum() != self._on_disk:
            self._on_disk = self._file_checksum()
            raise InputError(
                f"{self.path}: has changed since it was opened. Seal again to replace it; it will be kept"
            )
        changes = self.site_changes()
        self.sealed = self.versions.seal(self.work.station, data_version, self.work.source)
        self.work, self._on_disk = Work(self.sealed), self.sealed.checksum
        self.keep_draft()
        for change in changes:
            site_files.write(change.path, change.text)

    def _file_checksum(self) -> str:
        try:
            return map_file.checksum_of(*map_file.contents_of(gis.read_document(self.path), str(self.path)))
        except InputError:
            return ""

    def _open(self) -> None:
        if self.path.suffix.lower() == ".gpkg":
            raise InputError(f"{self.path}: is a GeoPackage; import it into a .geojson map")
        document = gis.read_document(self.path)
        station, self.notes = gis.opened_for_editing(document, self.path)
        stated = document[map_file.MEMBER].get("checksum")
        if stated == self._on_disk:
            self.sealed = (
                station
                if station.checksum == stated
                else map_file.unchecked_station_from(document, str(self.path))
            )
        else:
            self.sealed = self.versions.sealed_as(stated)
            self.notes.append(phrase("This map was edited elsewhere, and has not been sealed since."))
        self.work = Work(station)

    def _recover(self) -> None:
        try:
            draft = self.versions.draft()
        except InputError as error:
            return self.notes.append(phrase("{}", error))
        if draft and draft.sealed != self._on_disk:
            aside = self.versions.set_draft_aside()
            self.notes.append(phrase("Unsealed work on an earlier version has been set aside as {}.", aside))
        elif draft:
            self.work = Work(Station(draft.header, draft.features), tuple(draft.renames), draft.source)
            self.notes.append(phrase("Work that was not sealed has been recovered."))
        return None


def _content(station: Station | None) -> object:
    return station and (station.header, station.features)
