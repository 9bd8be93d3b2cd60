"""What a device has installed. One small file says so, and replacing that file is the whole of a change.

Each payload has a folder of its own and is never written over, so a power cut leaves the old or the new.
"""

import logging
import os
import shutil
from collections.abc import Collection
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from app.errors import InputError
from app.kept_files import load_kept, save_kept, settle
from app.updates import programs
from app.updates.package import Manifest, sha256_of

FOLDER, FILE, FORMAT_VERSION = "installed", "installed.json", 1
PAYLOADS = {"map": "map.geojson", "settings": "settings.toml", "program": programs.EXECUTABLE}
MOST_TRIES = 3

log = logging.getLogger(__name__)


class Trial(Struct, frozen=True):
    """An update is in force, and has not yet passed the self-test."""

    manifest: Manifest
    before: Manifest | None
    failing: tuple[str, ...]  # what failed even before it
    has_begun: bool


class Setback(Struct, frozen=True):
    manifest: Manifest
    why: str
    tries: int


class Record(Struct, frozen=True):
    slots: dict[str, Manifest] = {}
    trial: Trial | None = None
    setbacks: dict[str, Setback] = {}
    yard: str | None = None  # whose map is in force; None for the one that the settings name


class Installed:
    def __init__(self, data: Path) -> None:
        self.folder = data / FOLDER
        try:
            self.record = load_kept(self.folder / FILE, Record, FORMAT_VERSION) or Record()
        except InputError as error:
            log.error("%s; no update is in force", error)
            self.record = Record()

    def path_of(self, manifest: Manifest) -> Path:
        return self.folder / manifest.sha256[:16] / PAYLOADS[manifest.kind]

    def path_in(self, slot: str) -> Path | None:
        return self.path_of(manifest) if (manifest := self.record.slots.get(slot)) else None

    def part_of(self, manifest: Manifest) -> Path:
        """Where a download gathers, and goes on from after a break."""
        self.folder.mkdir(parents=True, exist_ok=True)
        return self.folder / f"{manifest.sha256[:16]}.part"

    def wants(self, manifest: Manifest) -> bool:
        present, setback = self.record.slots.get(manifest.slot), self.record.setbacks.get(manifest.slot)
        given_up = setback and setback.manifest == manifest and setback.tries >= MOST_TRIES
        return not given_up and (present is None or manifest.serial > present.serial)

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
        trial = self.record.trial
        kept = [*self.record.slots.values(), *also_keep, *([trial.before] if trial and trial.before else ())]
        names = {FILE.partition(".")[0], *(manifest.sha256[:16] for manifest in kept)}
        for path in self.folder.glob("*"):
            if path.name.partition(".")[0] not in names and not Path(__file__).is_relative_to(path.resolve()):
                shutil.rmtree(path, ignore_errors=True) if path.is_dir() else path.unlink()

    def _with_setback(self, manifest: Manifest, why: str, may_retry: bool) -> dict[str, Setback]:
        log.error("%s %s is not installed: %s", manifest.slot, manifest.version, why)
        last = self.record.setbacks.get(manifest.slot)
        tries = 1 + (last.tries if last and last.manifest == manifest else 0) if may_retry else MOST_TRIES
        return self.record.setbacks | {manifest.slot: Setback(manifest, why[:300], tries)}

    def _without(self, manifest: Manifest) -> dict[str, Setback]:
        return {slot: setback for slot, setback in self.record.setbacks.items() if slot != manifest.slot}

    def _save(self, **changes: object) -> None:
        record = replace(self.record, **changes)
        save_kept(self.folder / FILE, record, FORMAT_VERSION)
        self.record = record
