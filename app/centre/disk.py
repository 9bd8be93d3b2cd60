"""All that the centre keeps, and the threads that wait for it. The relay never does."""

import asyncio
import logging
import sqlite3
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from app.centre.history import DeviceMinute, History
from app.centre.messages import Event
from app.centre.registry import Registry
from app.centre.registry_editor import RegistryEditor
from app.centre.uploaded_records import UploadedRecords
from app.errors import InputError

Result = TypeVar("Result")

MOST_UNWRITTEN = 20_000

log = logging.getLogger(__name__)


class Disk:
    def __init__(self, data: Path, days: int) -> None:
        self.registry, self.history, self.vault = (
            Registry(data),
            History(data, days),
            UploadedRecords(data, days),
        )
        self.registrar = RegistryEditor(self.registry)
        self._threads = {
            name: ThreadPoolExecutor(1, name)
            for name in ("registry", "history", "vault", "queries", "passwords")
        }
        self._unwritten: deque[DeviceMinute | Event] = deque(maxlen=MOST_UNWRITTEN)
        self.failure: str | None = None

    def write(self, entry: DeviceMinute | Event) -> None:
        self._unwritten.append(entry)

    async def on(self, thread: str, work: Callable[..., Result], *arguments: Any) -> Result:
        """Raises InputError for whatever a disk can do wrong."""
        try:
            return await asyncio.get_running_loop().run_in_executor(
                self._threads[thread], partial(work, *arguments)
            )
        except (OSError, sqlite3.Error) as error:
            raise InputError(f"the centre's disk: {getattr(error, 'strerror', None) or error}") from error

    async def flush(self) -> None:
        entries = [self._unwritten.popleft() for _ in range(len(self._unwritten))]
        try:
            await self.on("history", self.history.add, entries)
            self.failure = None if entries else self.failure
        except InputError as error:
            if self.failure is None:
                log.error("%s; the history is tried again", error)
            self.failure = str(error)
            self._unwritten = deque([*entries, *self._unwritten], MOST_UNWRITTEN)
            await self.on("history", self.history.close)

    def close(self) -> None:
        for thread in self._threads.values():
            thread.shutdown(cancel_futures=True)
        self.history.close()
        self.registry.close()
