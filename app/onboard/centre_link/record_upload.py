"""Sends a locomotive's finished records to the centre. After a break it goes on from where the centre has got to."""

import asyncio
import logging
from collections.abc import Callable
from pathlib import Path

from msgspec import Struct

from app.centre.client.link import Link
from app.centre.messages import PIECE_BYTES, PutRecord, Stored
from app.errors import InputError
from app.files.state import load_kept, save_kept
from app.recording.files import files_of
from app.updates.package import sha256_of

FILE, FORMAT_VERSION = "uploaded.json", 1
LOOK_S, CATCHING_UP_S, MOST_PASSES = 5.0, 0.5, 20

log = logging.getLogger(__name__)


class Uploaded(Struct, frozen=True):
    names: frozenset[str] = frozenset()


class Uploader:
    def __init__(self, records: Path, in_use: Callable[[], Path | None]) -> None:
        self._records, self._in_use, self._list = records, in_use, records.with_name(FILE)
        try:
            self._done = set((load_kept(self._list, Uploaded, FORMAT_VERSION) or Uploaded()).names)
        except InputError:  # the centre will say which it has
            self._done = set()
        self._passed_over: set[str] = set()

    async def run(self, link: Link) -> None:
        while not link.reading.done():
            for path in await asyncio.to_thread(self._waiting):
                try:
                    await send_record(link, path)
                    self._done = {name for name in self._done if (self._records / name).exists()} | {
                        path.name
                    }
                    await asyncio.to_thread(
                        save_kept, self._list, Uploaded(frozenset(self._done)), FORMAT_VERSION
                    )
                except (InputError, FileNotFoundError) as error:  # and it does not hold up the others
                    if path.name not in self._passed_over:
                        log.warning("%s is not uploaded yet: %s", path.name, error)
                    self._passed_over.add(path.name)
            await link.pause(LOOK_S)

    def _waiting(self) -> list[Path]:
        """One with a write-ahead log is still being written, or has yet to be tidied after a power cut."""
        paths = (file.path for file in files_of(self._records) if file.path.name not in self._done)
        return [p for p in paths if p != self._in_use() and not p.with_name(f"{p.name}-wal").exists()]


async def send_record(link: Link, path: Path, acknowledged: Callable[[int], object] = lambda _: None) -> None:
    with path.open("rb") as file:
        sha256 = await asyncio.to_thread(sha256_of, file)
        whole = path.name, file.tell(), sha256
        for _ in range(MOST_PASSES):
            stored = await link.ask(PutRecord(*whole), Stored)
            if stored.is_whole:
                return
            while not stored.is_whole and file.seek(stored.offset) < whole[1]:
                stored = await link.ask(PutRecord(*whole, stored.offset, file.read(PIECE_BYTES)), Stored)
                acknowledged(stored.offset)
                if not stored.offset:
                    raise InputError("it has changed, or was damaged on the way")
            await asyncio.sleep(
                0 if stored.is_whole else CATCHING_UP_S
            )  # this centre reads it back from the bus
    raise InputError("the centre has not finished storing it")
