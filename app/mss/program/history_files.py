"""The service's two files: how each is backed up, and how it is restored at a start (VSTR 8.9.3, 8.10.2)."""

import logging
import os
from enum import Enum, auto
from pathlib import Path

from app.errors import InputError
from app.files.state import NewerVersionError, load_kept, save_kept
from app.mss import references, schema
from app.mss.copies import copy_file, damage_in, holds_all_of
from app.mss.program.config import MssConfig
from app.mss.references import References
from app.recording.backup_schedule import StoragePolicy, backup_folder_fault
from app.recording.copying import set_database_aside
from app.recording.files import SET_ASIDE
from app.service.state_backup import recover, set_aside

READ_THROUGH_BYTES = 200 << 20  # a larger file would delay every start, so its backup finds any damage

log = logging.getLogger(__name__)


class Outcome(Enum):
    SOUND = auto()
    RESTORED = auto()
    LOST = auto()  # and there was no backup to be had
    RENEWED = auto()  # its copy was damaged
    NO_FOLDER = auto()
    DAMAGED = auto()
    EMPTIER = auto()
    FAILED = auto()


def folder_fault(config: MssConfig) -> str | None:
    policy = StoragePolicy(lambda: None, config.backup_folder, makes_backup=not config.backup)
    return backup_folder_fault(config.data / schema.FILE, policy)


class EquipmentFile:
    def __init__(self, config: MssConfig, key: bytes | None) -> None:
        self.path, self.copy, self._key = config.data / schema.FILE, config.copies / schema.FILE, key
        # Two empty files, which tell the next start what the backups have found.
        self._seen, self._suspect = (config.data / f"{schema.FILE}.{word}" for word in ("seen", "suspect"))

    def restore(self) -> Outcome:
        """Raises InputError if it has another key or a later version."""
        size = self.path.stat().st_size if self.path.is_file() else 0
        if size:
            thorough = size <= READ_THROUGH_BYTES or self._suspect.exists()
            damage = damage_in(self.path, self._key, self.copy, thorough)
        else:
            damage = f"{self.path}: is missing or empty" if self._has_run() else None
        if damage:
            log.error("%s; what is left of it is set aside as %s", damage, SET_ASIDE)
            set_database_aside(self.path)
        if self._suspect.exists():
            self._suspect.unlink()
        return self._take_copy() if damage else Outcome.SOUND

    def back_up(self) -> Outcome:
        rot = damage_in(self.copy, self._key, self.path) if self.copy.exists() else None
        try:
            if self.copy.exists() and not rot and not holds_all_of(self.path, self.copy, self._key):
                return Outcome.EMPTIER
            copy_file(self.path, self.copy, self._key, set_aside=bool(rot))
        except InputError:
            if not (damage := damage_in(self.path, self._key, self.copy)):
                raise
            log.error("%s", damage)
            self._suspect.touch()
            return Outcome.DAMAGED
        if rot:
            log.error("%s; it has been set aside and renewed", rot)
        return Outcome.RENEWED if rot else Outcome.SOUND

    def note_seen(self) -> None:
        """So that its loss is noticed even while there is no backup."""
        if self.path.exists():
            self._seen.touch()

    def _has_run(self) -> bool:
        traces = self._seen, self.copy, self.path.with_name(f"{schema.FILE}-wal")
        return any(map(os.path.exists, traces)) or any(self.path.parent.glob(f"{schema.FILE}{SET_ASIDE}*"))

    def _take_copy(self) -> Outcome:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            copy_file(self.copy, self.path, self._key)
        except (InputError, OSError) as error:
            log.error("the equipment's history is begun afresh, since it cannot be restored: %s", error)
            return Outcome.LOST
        log.warning("%s has been restored from %s", self.path, self.copy)
        return Outcome.RESTORED


class ReferencesFile:
    """The terminal writes it, once a reference has been chosen."""

    def __init__(self, config: MssConfig) -> None:
        self.path, self.copy = config.data / references.FILE, config.copies / references.FILE

    def restore(self) -> Outcome:
        """Raises InputError if it has a later version."""
        if self.path.exists() and not os.access(self.path, os.R_OK):  # another user's, and not damaged
            return Outcome.SOUND
        found, had_failed = recover(self.path, self.copy.parent, _load, refuses_newer=True)
        if not had_failed:
            return Outcome.SOUND
        _save(self.path, found or References())
        return Outcome.RESTORED if found else Outcome.LOST

    def back_up(self) -> Outcome:
        try:
            own = _load(self.path)
        except InputError as error:
            if isinstance(error, NewerVersionError) or not os.access(self.path, os.R_OK):
                raise
            log.error("%s", error)
            return Outcome.DAMAGED
        try:
            copied, outcome = _load(self.copy), Outcome.SOUND
        except InputError as error:
            if isinstance(error, NewerVersionError) or own is None:
                raise
            log.error("%s; it is set aside as %s, and renewed", error, set_aside(self.copy).name)
            copied, outcome = None, Outcome.RENEWED
        # A reference is only ever replaced by another, so one that is absent has been lost.
        if copied and not all(own and own.of(one.machine, one.direction) for one in copied.throws):
            return Outcome.EMPTIER
        if own and own != copied:
            _save(self.copy, own)
        return outcome


def _load(path: Path) -> References | None:
    return load_kept(path, References, references.FORMAT_VERSION, needs="throws")


def _save(path: Path, chosen: References) -> None:
    save_kept(path, chosen, references.FORMAT_VERSION, checked=True)
