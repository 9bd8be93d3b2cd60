"""The maintenance support service's file, as the pages see it."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from app.errors import InputError
from app.mss.entries import Snapshot
from app.mss.parts import State
from app.mss.store_reader import StoreReader, open_reader
from app.recording.database import Keyring
from app.station.station import Station
from ui.equipment.wording import moment
from ui.error_wording import error_text
from ui.language import tr
from ui.maintenance.wording import NOTHING

Answer = TypeVar("Answer")

POLL_MS = 1000


class Source(QObject):
    changed = Signal()

    def __init__(self, path: Path, keyring: Keyring, clock: Callable[[], float] = time.time) -> None:
        super().__init__()
        self.path, self._keyring, self.clock = path, keyring, clock
        self.snapshot, self.is_running = Snapshot(0.0), False
        self.station: Station | None = None
        self._failure: str | None = None
        self.timer = QTimer(self, interval=POLL_MS)
        self.timer.timeout.connect(self.poll)

    def ask(self, question: Callable[[StoreReader], Answer]) -> Answer:
        """From any thread. Raises InputError."""
        with open_reader(self.path, self._keyring) as reader:
            return question(reader)

    def poll(self) -> None:
        try:
            was_running, self._failure = self.is_running, None
            self.snapshot, self.is_running = self.ask(lambda reader: reader.snapshot(self.clock()))
            if self.station is None or self.is_running > was_running:  # it may have started with another map
                self.station = self.ask(StoreReader.station)
        except InputError as error:
            self.snapshot, self.is_running = Snapshot(0.0), False
            self._failure = str(error) if self.path.exists() else None
        self.changed.emit()

    @property
    def trouble(self) -> str:
        if self._failure:
            return error_text(self._failure)
        if self.is_running:
            return ""
        last = moment(self.snapshot.time_s) if self.snapshot.time_s else NOTHING
        return tr(
            "The MSS service is not running, or cannot write: start `shuntguard mss`. Last heard: {}"
        ).format(last)

    @property
    def alarms(self) -> int:
        parts = (part for peer in self.snapshot.peers for part in peer.parts)
        return sum(part.state >= State.WARNING for part in (*parts, *self.snapshot.own))
