"""Keeps the service's file on a thread, so that a slow or full disk delays no reply."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress

from app.errors import InputError
from app.mss.drift import Drift
from app.mss.entries import Alarm, Channel, Entry, Snapshot
from app.mss.equipment import Drifts
from app.mss.schema import HOUR_S
from app.mss.store import Store
from app.mss.store_reader import StoreReader
from app.mss.working_states import Working, voltage_name
from app.recording.database import DatabaseError

WRITE_S, RETRY_S = 0.5, 5.0
MOST_WAITING = 50_000  # then the oldest are lost

log = logging.getLogger(__name__)


class StoreThread:
    def __init__(
        self,
        opened: Callable[[], Store],
        channels: Sequence[Channel],
        standing: Collection[Alarm],
        clock: Callable[[], float] = time.time,
    ) -> None:
        self._opened, self._channels, self._clock = opened, channels, clock
        self._store: Store | None = None
        self._waiting: deque[Entry] = deque(maxlen=MOST_WAITING)
        self._unwritten: list[Entry] = []
        self._snapshot: Snapshot | None = None
        self._tidied_hour: int | None = None
        self._warned = {alarm.part.name for alarm in standing if alarm.source == "drifts"}
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="store", daemon=True)
        self.failure: str | None = None
        self.drifts: Drifts | None = None

    def start(self) -> None:
        self._thread.start()

    def write(self, entry: Entry) -> None:
        if isinstance(entry, Snapshot):
            self._snapshot = entry
        else:
            self._waiting.append(entry)

    def close(self) -> None:
        self._closing.set()
        if self._thread.is_alive():
            self._thread.join(timeout=10.0)
        else:
            self._run()

    def work(self) -> None:
        try:
            self._store = store = self._store or self._opened()
            room = MOST_WAITING - len(self._unwritten)
            self._unwritten += [self._waiting.popleft() for _ in range(min(len(self._waiting), room))]
            snapshot, self._snapshot = self._snapshot, None
            store.add([*self._unwritten, *([snapshot] if snapshot else ())])
            self._unwritten = []
            if (hour := int(self._clock() // HOUR_S)) != self._tidied_hour:
                store.tidy(self._clock())
                self._find_drifts(StoreReader(store.connection), hour * HOUR_S)
                self._tidied_hour = hour
        except (OSError, DatabaseError, InputError) as error:
            if self.failure is None:
                log.error("the equipment's file cannot be written, and is tried again: %s", error)
            self.failure = str(error)
            self._shut()
        else:
            if self.failure:
                log.info("the equipment's file is being written again")
            self.failure = None

    def _run(self) -> None:
        while not self._closing.wait(RETRY_S if self.failure else WRITE_S):
            self.work()
        self.work()
        self._shut()

    def _shut(self) -> None:
        store, self._store = self._store, None
        if store:
            with suppress(DatabaseError):
                store.close()

    def _find_drifts(self, reader: StoreReader, time_s: float) -> None:
        found: dict[tuple[str, Working], Drift] = {}
        for channel in self._channels:
            standing = [
                state for state in channel.limits_v if voltage_name(channel.name, state) in self._warned
            ]
            found |= {
                (channel.name, state): drift for state, drift in reader.drifts(channel, time_s, standing)
            }
        self.drifts, self._warned = found, {voltage_name(*key) for key in found}
