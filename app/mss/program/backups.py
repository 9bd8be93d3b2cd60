"""Backs the service's files up each day on a thread, and says how they stand as parts of the equipment tree."""

import logging
import threading
import time
from collections.abc import Iterable, Sequence

from app.errors import InputError
from app.mss.drift import DAY_S
from app.mss.entries import OWN_SOURCE, Alarm
from app.mss.parts import Part, State
from app.mss.program.config import MssConfig
from app.mss.program.history_files import EquipmentFile, Outcome, ReferencesFile, folder_fault
from app.mss.readings.common import UNKNOWN
from app.phrases import Phrase, phrase
from app.recording.backup_schedule import AFTER_TROUBLE_S, FIRST_ROUND_S

AFTER_FAILURE_S = 3600.0  # each try may read gigabytes
BACKUP, RESTORATION, RENEWAL = phrase("Backup"), phrase("Restoration"), phrase("Renewal of the backup")
HISTORY, REFERENCES = phrase("Equipment history"), phrase("Reference curves")
FAILURES = {
    Outcome.NO_FOLDER: phrase("Failed: its folder is missing or not mounted"),
    Outcome.DAMAGED: phrase("Failed: the file is damaged; restart the service to restore it"),
    Outcome.EMPTIER: phrase("Failed: the file holds less than its backup, which is kept"),
    Outcome.FAILED: phrase("Failed: see the service's log"),
}
EVENTS = {
    Outcome.RESTORED: (RESTORATION, State.WARNING, phrase("Restored; anything since the backup is missing")),
    Outcome.LOST: (RESTORATION, State.FAULT, phrase("Lost, with no usable backup; begun afresh")),
    Outcome.RENEWED: (RENEWAL, State.WARNING, phrase("It was damaged; check its disk")),
}

log = logging.getLogger(__name__)


class Backups:
    """`now_s` is by a steady clock, from the service's start."""

    def __init__(self, config: MssConfig, key: bytes | None) -> None:
        self._config, self._equipment = config, EquipmentFile(config, key)
        self._files: dict[Phrase, EquipmentFile | ReferencesFile] = {
            HISTORY: self._equipment,
            REFERENCES: ReferencesFile(config),
        }
        self._results = {name: Part(name, BACKUP, State.UNKNOWN, UNKNOWN) for name in self._files}
        self._events_until_s: dict[Part, float] = {}
        self._closing = threading.Event()
        self.due_s = FIRST_ROUND_S
        self.parts: Sequence[Part] = list(self._results.values())  # replaced whole, as the cycle reads it

    def restore(self) -> None:
        """Before anything else opens the files. Raises InputError for another key or a later version."""
        for name, file in self._files.items():
            try:
                self._note_event(0.0, name, file.restore())
            except OSError as error:
                raise InputError(f"{file.path}: cannot be checked or restored: {error.strerror}") from error
        self._publish(0.0)

    def resume(self, standing: Iterable[Alarm], time_s: float) -> None:
        """A restart does not cut short the day for which an event stands."""
        for alarm in standing:
            if alarm.source == OWN_SOURCE and alarm.part.name != BACKUP:
                self._events_until_s.setdefault(alarm.part, DAY_S - max(time_s - alarm.onset_s, 0.0))
        self._publish(0.0)

    def start(self) -> None:
        threading.Thread(target=self._run, name="backups", daemon=True).start()

    def close(self) -> None:
        """A copy that is under way is left as a draft, which the next round replaces."""
        self._closing.set()

    def work(self, now_s: float) -> None:
        """A round, if one is due."""
        if now_s >= self.due_s:
            outcomes = {name: self._back_up(file) for name, file in self._files.items()}
            for name, outcome in outcomes.items():
                self._note_event(now_s, name, outcome)
                state = State.FAULT if outcome in FAILURES else State.NORMAL
                result = Part(name, BACKUP, state, FAILURES.get(outcome))
                if result.says and result != self._results[name]:
                    log.error("the backup in %s: %s: %s", self._config.copies, name, result.says)
                self._results[name] = result
            pause_s = AFTER_FAILURE_S if FAILURES.keys() & outcomes.values() else DAY_S
            self.due_s = now_s + (AFTER_TROUBLE_S if Outcome.NO_FOLDER in outcomes.values() else pause_s)
        self._publish(now_s)

    def _run(self) -> None:
        started_s = time.monotonic()
        while not self._closing.wait(FIRST_ROUND_S):
            self.work(time.monotonic() - started_s)

    def _back_up(self, file: EquipmentFile | ReferencesFile) -> Outcome:
        try:
            self._equipment.note_seen()
            if folder_fault(self._config):
                return Outcome.NO_FOLDER
            self._config.copies.mkdir(exist_ok=True)
            return file.back_up()
        except (InputError, OSError) as error:
            log.error("%s cannot be backed up: %s", file.path, error)
        except Exception:  # backups must never end unnoticed
            log.exception("%s cannot be backed up", file.path)
        return Outcome.FAILED

    def _note_event(self, now_s: float, name: Phrase, outcome: Outcome) -> None:
        if outcome in EVENTS:
            self._events_until_s[Part(name, *EVENTS[outcome])] = now_s + DAY_S

    def _publish(self, now_s: float) -> None:
        events = (part for part, until_s in self._events_until_s.items() if now_s < until_s)
        self.parts = [*self._results.values(), *events]
