"""The keys that a site's records are encrypted with: how a host keeps its records, and how a reader finds the keys."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from app.errors import InputError
from app.recording.backup_schedule import StoragePolicy
from app.recording.database import Keyring
from app.service.config import Records
from app.service.keys import load_key, make_key

FOLDER = "records"
SITE_DEPTH = 4  # from data/cab-5001/records/FILE up to the site's folder

log = logging.getLogger(__name__)


def key_name(host: str) -> str:
    return f"records-{host}.key"


def backup_of(records: Records, data: Path) -> Path:
    return records.backup or data / "backup"


def state_backup(records: Records, data: Path, host: str) -> Path:
    """Of all that a host stores but its records. Several hosts may share one backup disk."""
    return backup_of(records, data) / f"state-{host}"


def keeping(records: Records, data: Path, keys: Path, host: str) -> StoragePolicy:
    """A file with no `[records]` gets a key among its others, and backups in its data folder."""

    def key() -> bytes:
        path = records.key or keys / key_name(host)
        if records.key is None and not path.exists():
            with suppress(FileExistsError):
                make_key(path)
                log.warning("%s is the new key of the records; keep a copy of it", path)
        return load_key(path)

    return StoragePolicy(key, backup_of(records, data), records.days, makes_backup=not records.backup)


def given_keys(given: Iterable[Path]) -> list[Path]:
    """`given` are keys, or folders of them."""
    return [file for path in given for file in (sorted(path.glob("*.key")) if path.is_dir() else [path])]


def site_keys(records: Iterable[Path]) -> Iterator[Path]:
    """Those of the site's folder that the records lie in."""
    for path in records:
        for folder in (path.resolve(), *path.resolve().parents[:SITE_DEPTH]):
            yield from (folder / "keys").glob(key_name("*"))


def keyring_for(records: Iterable[Path], given: Iterable[Path] = ()) -> Keyring:
    """`given` are keys, or folders of them. With none, those of the site's folder that the records lie in."""
    keys = [load_key(file) for file in given_keys(given)]
    for file in () if keys else site_keys(records):
        with suppress(InputError):
            keys.append(load_key(file))
    return Keyring(keys)
