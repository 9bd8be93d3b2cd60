"""A ground host's ledger and audit trail on its disk, in its backup, and back again."""

import logging
import time
from pathlib import Path

from msgspec.structs import replace

from app.errors import InputError
from app.files.state import load_kept
from app.ground.office.ledger import FORMAT_VERSION, Ledger
from app.ground.office.restrictions_from_cabs import begun_afresh
from app.ground.program.config import GroundConfig
from app.phrases import phrase
from app.recording import audit
from app.service.record_keys import state_backup
from app.service.state_backup import recover, set_aside
from app.station.station import Station

LEDGER_FILE = "ledger.json"
FILLED_S = 60.0

log = logging.getLogger(__name__)


def backup_folder(config: GroundConfig) -> Path:
    return state_backup(config.records, config.data, f"ground-{config.name.lower()}")


def restore_stores(station: Station, config: GroundConfig) -> Ledger:
    """What was missing or damaged is a check for the duty officer. A later release's files stop the host."""
    backup, time_s = backup_folder(config), int(time.time())
    found, had_failed = recover(config.data / LEDGER_FILE, backup, _load, refuses_newer=True)
    ledger = found or Ledger.opening(station)
    if had_failed and found:
        text = phrase(
            "Ground host {} had lost its ledger, and has its backup. Check what is in force.", config.name
        )
        ledger = replace(ledger.with_check(time_s, text), author=0)
    elif had_failed:
        ledger = begun_afresh(ledger, time_s)
    if ledger.trail and _restore_trail(config.data / audit.FILE, backup / audit.FILE):
        text = phrase(
            "Ground host {} had lost its audit trail, and has taken what it could from its backup.",
            config.name,
        )
        ledger = replace(ledger.with_check(time_s, text), author=0)
    return ledger


def load_backup(path: Path) -> list[Ledger]:
    try:
        return list(filter(None, [_load(path)]))
    except InputError as error:
        log.error("%s; the backup is of no use", error)
        return []


class AuditTrailWriter:
    """Adds the ledger's trail to the file beside it. The host's and the backup's each fill the other."""

    def __init__(self, data: Path) -> None:
        self._own = data / audit.FILE
        self._due_s = 0.0

    def keep(self, folder: Path, ledger: Ledger) -> None:
        path = folder / audit.FILE
        is_due = path != self._own and time.monotonic() >= self._due_s and self._own.exists()
        try:
            if is_due and path.exists() and (damage := audit.damage_in(path)):
                set_aside(path)
                raise InputError(f"{damage}; it is being renewed")
            audit.append(path, ((e.serial, e.time_s, e.user, e.source, e.text) for e in ledger.trail))
            if is_due and audit.digest(path) != audit.digest(self._own):
                audit.fill(path, self._own)
                audit.fill(self._own, path)
        except InputError as error:
            raise OSError(0, str(error)) from error
        self._due_s = time.monotonic() + FILLED_S if is_due else self._due_s


def _load(path: Path) -> Ledger | None:
    return load_kept(path, Ledger, FORMAT_VERSION, needs="stops")


def _restore_trail(path: Path, copy: Path) -> bool:
    """Returns whether it had to be."""
    if path.exists():
        if (damage := audit.damage_in(path)) is None:
            return False
        log.error("%s; it is set aside as %s", damage, set_aside(path).name)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        audit.fill(path, copy)
    except (OSError, InputError) as error:
        log.error("the audit trail cannot be restored: %s", error)
    return True
