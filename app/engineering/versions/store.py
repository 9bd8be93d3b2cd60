"""The folder beside a map that keeps its earlier versions, the source that it came from, and unsealed work."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from app.engineering.editing.renaming import Rename
from app.errors import InputError
from app.files.state import write_whole
from app.files.text import read_bytes
from app.station import checks, map_file
from app.station.features import AnyFeature, Header
from app.station.map_file import BrokenMapError
from app.station.station import Station

FORMAT_VERSION = 1
SUFFIX = ".versions"


class Draft(Struct, frozen=True, kw_only=True):
    """Edits that have not been sealed."""

    version: int = FORMAT_VERSION
    sealed: str  # the checksum of the version that they began from
    header: Header
    features: Sequence[AnyFeature]
    renames: Sequence[Rename] = ()
    source: Sequence[AnyFeature] | None = None


class _Source(Struct, frozen=True):
    features: Sequence[AnyFeature]
    version: int = FORMAT_VERSION


class Versions:
    def __init__(self, map_path: Path) -> None:
        self.path, self.folder = map_path, map_path.with_name(map_path.stem + SUFFIX)
        self._draft, self._source = self.folder / "draft.json", self.folder / "source.json"
        self._own_draft = b""  # as it was last read or written here

    def sealed_as(self, checksum: object) -> Station | None:
        for path in sorted(
            self.folder.glob("*.geojson"), key=lambda path: path.stat().st_mtime, reverse=True
        ):
            with suppress(InputError):
                if isinstance(checksum, str) and checksum.encode() in read_bytes(path, map_file.LIMIT_MB):
                    return map_file.load_map(path)
        return None

    def next_version(self, after: str) -> str:
        """Its last number goes up, past any that has been used."""
        stem = after.rstrip("0123456789")
        digits = after.removeprefix(stem)
        names = (f"{stem[:60]}{'' if digits else '.'}{n:0{len(digits)}}" for n in count(int(digits or 1) + 1))
        return next(name for name in names if not self._copy(name).exists())

    def seal(
        self, station: Station, data_version: str, source: Sequence[AnyFeature] | None = None
    ) -> Station:
        """Refuses a map with errors."""
        if errors := checks.errors(station):
            raise BrokenMapError(str(self.path), errors)
        if self.path.exists() and self._copy(data_version).exists():
            raise InputError(
                f"{self.path}: has had data version {data_version} before; an edit needs a new one"
            )
        return self.write(station, data_version, source)

    def write(
        self, station: Station, data_version: str, source: Sequence[AnyFeature] | None = None
    ) -> Station:
        """Both the file that it replaces and the new one are kept. `source` is what an import has just read."""
        header = replace(station.header, data_version=data_version)
        sealed = map_file.build_station(header, station.features, str(self.path))
        if self.path.is_file():
            self._keep(read_bytes(self.path, map_file.LIMIT_MB))
        map_file.save_map(sealed, self.path)
        self._keep(map_file.map_text(sealed).encode())
        if source is not None:
            self._write(self._source, msgspec.json.encode(_Source(source)))
        return sealed

    def source(self) -> Sequence[AnyFeature] | None:
        """As it was last imported. With it, a re-import can tell the source's changes from the engineer's."""
        with suppress(InputError, msgspec.DecodeError):
            return msgspec.json.decode(read_bytes(self._source, map_file.LIMIT_MB), type=_Source).features
        return None

    def draft(self) -> Draft | None:
        """One that cannot be read is set aside."""
        if not self._draft.exists():
            return None
        try:
            draft = msgspec.json.decode(data := read_bytes(self._draft, map_file.LIMIT_MB), type=Draft)
            if draft.version > FORMAT_VERSION or checks.broken_references(draft.header, draft.features):
                raise msgspec.DecodeError("it is damaged, or a later release wrote it")
        except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
            aside = self.set_draft_aside()
            raise InputError(
                f"{self._draft}: cannot be recovered: {error}. It is kept as {aside.name}"
            ) from error
        self._own_draft = data
        return draft

    def keep_draft(self, draft: Draft | None) -> None:
        """One that another window has written is never lost."""
        is_anothers = self._draft.exists() and self._draft.read_bytes() != self._own_draft
        if draft:
            if is_anothers:
                self.set_draft_aside()
            self._write(self._draft, data := msgspec.json.encode(draft))
            self._own_draft = data
        elif not is_anothers:
            self._draft.unlink(missing_ok=True)

    def set_draft_aside(self) -> Path:
        aside = next(path for n in count(1) if not (path := self.folder / f"draft-{n}.json").exists())
        return self._draft.replace(aside)

    def _copy(self, data_version: str, number: int = 1) -> Path:
        safe = re.sub(r"[^\w.-]", "_", data_version)
        return self.folder / f"v{safe}{f'({number})' * (number > 1)}.geojson"

    def _keep(self, data: bytes) -> None:
        said = re.search(r'"data_version":\s*"([^"]{1,80})"', data.decode(errors="ignore"))
        paths = (self._copy(said[1] if said else "unknown", number) for number in count(1))
        if not (path := next(p for p in paths if not p.exists() or p.read_bytes() == data)).exists():
            self._write(path, data)

    def _write(self, path: Path, data: bytes) -> None:
        try:
            write_whole(path, data)
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from error
