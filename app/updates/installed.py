"""What a device has installed. One small file says so, and replacing that file is the whole of a change.

Each payload has a folder of its own and is never written over, so a power cut leaves the old or the new.
That file is also all that keeps an older update out, so it has a copy, and with neither no update is taken.
"""

import logging
import os
import re
import shutil
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from app.errors import InputError
from app.files.state import load_kept, save_kept, settle
from app.updates import programs
from app.updates.package import Manifest, sha256_of

FOLDER, FILE, FORMAT_VERSION = "installed", "installed.json", 1  # the first program reads it too, however old
COPY = "installed-copy.json"  # outside the folder, so that it outlasts that
ALWAYS_WRITTEN = {"slots", "trial", "setbacks", "yard"}
PAYLOADS = {"map": "map.geojson", "settings": "settings.toml", "program": programs.EXECUTABLE}
MOST_TRIES = 3

log = logging.getLogger(__name__)


class Trial(Struct, frozen=True):
    """An update is in force, and has not yet passed the self-test."""

    manifest: Manifest
    before: Manifest | None
    failing: tuple[str, ...]  # what failed even before it
    has_begun: bool


class FailedUpdate(Struct, frozen=True):
    manifest: Manifest
    why: str
    tries: int


class Record(Struct, frozen=True):
    slots: dict[str, Manifest] = {}
    trial: Trial | None = None
    setbacks: dict[str, FailedUpdate] = {}
    yard: str | None = None  # whose map is in force; None for the one that the settings name
    serials: dict[str, int] = {}  # the highest that each slot has held, even if it is empty now
    least_serial: int = 0  # for every slot, as a person gave it after the record was lost
    mishap: str | None = None  # why the copy was used, until the centre has been reached

    @property
    def settled(self) -> dict[str, int]:
        """The serial in each slot, without one that is on trial and may yet be taken back."""
        trial = self.trial
        held = (trial.before if trial and m == trial.manifest else m for m in self.slots.values())
        return {manifest.slot: manifest.serial for manifest in held if manifest}

    def highest(self, slot: str) -> int:
        return max(self.serials.get(slot, 0), self.settled.get(slot, 0))

    def with_serials_of(self, other: "Record") -> "Record":
        slots = {*self.serials, *self.settled, *other.serials, *other.settled}
        return replace(
            self,
            serials={slot: max(self.highest(slot), other.highest(slot)) for slot in sorted(slots)},
            least_serial=max(self.least_serial, other.least_serial),
        )

    def is_behind(self, other: "Record") -> bool:
        """A first program of release 0.1 gives up one that cannot start, and keeps no serial of it."""
        return any(self.highest(slot) < n for slot, n in other.settled.items() if slot != "program")


class Installed:
    def __init__(self, data: Path) -> None:
        self.folder, self._copy = data / FOLDER, data / COPY
        self.record = Record()
        self.loss: str | None = None  # why it is not known what was installed
        self._is_on_disk = False  # in each file that should have it, just as it is held
        self._load()
        if self.loss:
            log.error("%s; no update is in force, and none is taken until `updates recover`", self.loss)
        elif self.record.mishap:
            log.error("%s; its copy is used", self.record.mishap)

    def mend(self) -> None:
        """Writes again whichever file is wanting. After a loss, it looks whether a person has put that right."""
        if self.loss:
            self._load()
        if not self._is_on_disk and self.record != Record():
            self._save()

    def recover(self, least_serial: int) -> None:
        if not self.loss:
            raise InputError(f"{self.folder / FILE}: is not lost, so there is nothing to recover")
        self.loss = None
        try:
            self._save(least_serial=least_serial)
        except OSError as error:
            raise InputError(f"{self.folder}: cannot be written: {error.strerror}") from error

    def forget_mishap(self) -> None:
        if self.record.mishap:
            self._save(mishap=None)

    def path_of(self, manifest: Manifest) -> Path:
        return self.folder / manifest.sha256[:16] / PAYLOADS[manifest.kind]

    def path_in(self, slot: str) -> Path | None:
        return self.path_of(manifest) if (manifest := self.record.slots.get(slot)) else None

    def part_of(self, manifest: Manifest) -> Path:
        """Where a download gathers, and goes on from after a break."""
        self.folder.mkdir(parents=True, exist_ok=True)
        if not self._is_on_disk:  # or a first payload would look like one whose record is lost
            self._save()
        return self.folder / f"{manifest.sha256[:16]}.part"

    def wants(self, manifest: Manifest) -> bool:
        present, setback = self.record.slots.get(manifest.slot), self.record.setbacks.get(manifest.slot)
        given_up = setback and setback.manifest == manifest and setback.tries >= MOST_TRIES
        is_newer = present is None or manifest.serial > present.serial
        return is_newer and not (self.loss or given_up or self.is_too_old(manifest))

    def is_too_old(self, manifest: Manifest) -> bool:
        return manifest.serial < max(self.record.highest(manifest.slot), self.record.least_serial)

    def unpack(self, manifest: Manifest) -> None:
        """A whole download. It takes its folder's name only when all of it is on the disk."""
        part, path = self.part_of(manifest), self.path_of(manifest)
        draft = part.with_suffix(".new")
        try:
            with part.open("rb+") as file:
                if sha256_of(file) != manifest.sha256:
                    raise InputError("its contents are not those that were signed")
                os.fsync(file.fileno())
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            if manifest.kind == "program":
                programs.unpack(part, draft)
            else:
                part.replace(draft / path.name)
            settle(draft)
            draft.replace(path.parent)
            settle(self.folder)
        finally:
            part.unlink(missing_ok=True)

    def put(self, manifest: Manifest) -> None:
        """Of a map that is not in force, which nothing depends on yet."""
        self._save(slots=self.record.slots | {manifest.slot: manifest}, setbacks=self._without(manifest))

    def enter(self, yard: str) -> None:
        self._save(yard=yard)

    def begin_trial(self, manifest: Manifest, failing: Collection[str]) -> None:
        trial = Trial(
            manifest, self.record.slots.get(manifest.slot), tuple(failing), manifest.kind != "program"
        )
        self._save(slots=self.record.slots | {manifest.slot: manifest}, trial=trial)

    def start_up(self) -> None:
        """A trial that had begun before this start was cut short, by a crash or a power cut."""
        self.mend()
        if (trial := self.record.trial) and trial.has_begun:
            self.roll_back("it did not finish its self-test", may_retry=True)
        elif trial:
            self._save(trial=replace(trial, has_begun=True))

    def commit(self) -> None:
        if trial := self.record.trial:
            self._save(trial=None, setbacks=self._without(trial.manifest))

    def roll_back(self, why: str, may_retry: bool = False) -> None:
        if trial := self.record.trial:
            slots = {slot: m for slot, m in self.record.slots.items() if slot != trial.manifest.slot}
            slots |= {trial.before.slot: trial.before} if trial.before else {}
            self._save(slots=slots, trial=None, setbacks=self._with_setback(trial.manifest, why, may_retry))

    def refuse(self, manifest: Manifest, why: str, may_retry: bool = False) -> None:
        self._save(setbacks=self._with_setback(manifest, why, may_retry))

    def forget_setbacks(self, offered: Collection[Manifest]) -> None:
        """Of updates that have been withdrawn or overtaken."""
        setbacks = {slot: one for slot, one in self.record.setbacks.items() if one.manifest in offered}
        if setbacks != self.record.setbacks:
            self._save(setbacks=setbacks)

    def forget(self, slot: str) -> None:
        self._save(slots={name: manifest for name, manifest in self.record.slots.items() if name != slot})

    def prune(self, also_keep: Collection[Manifest]) -> None:
        if self.loss:  # the payloads may be all that shows it
            return
        trial = self.record.trial
        kept = [*self.record.slots.values(), *also_keep, *([trial.before] if trial and trial.before else ())]
        names = {FILE.partition(".")[0], *(manifest.sha256[:16] for manifest in kept)}
        for path in self.folder.glob("*"):
            if path.name.partition(".")[0] not in names and not Path(__file__).is_relative_to(path.resolve()):
                shutil.rmtree(path, ignore_errors=True) if path.is_dir() else path.unlink()

    def _with_setback(self, manifest: Manifest, why: str, may_retry: bool) -> dict[str, FailedUpdate]:
        log.error("%s %s is not installed: %s", manifest.slot, manifest.version, why)
        last = self.record.setbacks.get(manifest.slot)
        tries = 1 + (last.tries if last and last.manifest == manifest else 0) if may_retry else MOST_TRIES
        return self.record.setbacks | {manifest.slot: FailedUpdate(manifest, why[:300], tries)}

    def _without(self, manifest: Manifest) -> dict[str, FailedUpdate]:
        return {slot: setback for slot, setback in self.record.setbacks.items() if slot != manifest.slot}

    def _save(self, **changes: object) -> None:
        record = replace(self.record, **changes).with_serials_of(self.record)
        if self.loss:  # a sound file would hide it
            return
        save_kept(self.folder / FILE, record, FORMAT_VERSION, checked=True)
        self.record, self._is_on_disk = record, bool(record.trial)
        if record.trial:  # the copy stays as it was before, which is what a trial cut short comes back to
            return
        with suppress(OSError):  # the change is made, and `mend` tries again
            save_kept(self._copy, record, FORMAT_VERSION, checked=True)
            self._is_on_disk = True

    def _load(self) -> None:
        # The copy is written last and read first, so that it is never ahead while another program writes.
        copy, own = _read(self._copy), _read(self.folder / FILE)
        if isinstance(own, Record) and isinstance(copy, Record) and own.is_behind(copy):
            own = f"{self.folder / FILE}: lacks an update that was installed"
        why = own if isinstance(own, str) else f"{self.folder / FILE}: is missing"
        self.loss = None
        if isinstance(own, Record):
            self.record = own.with_serials_of(copy) if isinstance(copy, Record) else own
        elif isinstance(copy, Record):
            self.record = replace(self._with_payloads(copy), mishap=why)
        elif own or copy or self._has_payloads():
            self.loss = why
        self._is_on_disk = bool(self.record.trial) or own == copy == self.record

    def _with_payloads(self, record: Record) -> Record:
        """What has gone with the file is fetched again."""
        slots = {slot: m for slot, m in record.slots.items() if _is_there(self.path_of(m))}
        return replace(record, slots=slots).with_serials_of(record)

    def _has_payloads(self) -> bool:
        with suppress(OSError):
            return any(re.fullmatch(r"[0-9a-f]{16}", path.name) for path in self.folder.iterdir())
        return False


def _read(path: Path) -> Record | str | None:
    """The record, or what is wrong with the file, or None if there is none."""
    try:
        if (contents := load_kept(path, dict[str, Any], FORMAT_VERSION)) is None:
            return None
        if lacking := ALWAYS_WRITTEN - contents.keys():
            return f"{path}: has no {min(lacking)}"
        return msgspec.convert(contents, Record)
    except msgspec.ValidationError as error:
        return f"{path}: {error}"
    except InputError as error:
        return str(error)


def _is_there(path: Path) -> bool:
    with suppress(OSError):
        return path.exists()
    return False
