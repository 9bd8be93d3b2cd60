"""A user's session with a centre, for a window: it keeps the overview fresh, and answers questions from any thread."""

import asyncio
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TypeVar

from app.centre.authentication import AS_USER
from app.centre.client.connector import BROKEN, Connector, RefusedError
from app.centre.client.link import Link, linked
from app.centre.messages import (
    PERIOD_S,
    PIECE_BYTES,
    Catalogue,
    Done,
    Fetch,
    Look,
    Overview,
    Piece,
    Publish,
    PutPiece,
    Request,
    Survey,
)
from app.errors import InputError
from app.files.json_files import parse_json
from app.files.text import decode_text
from app.links.streams import address_text, cause_of
from app.links.traffic import Address
from app.service.asyncio_loop import on_a_thread
from app.station.map_file import station_from
from app.station.station import Station
from app.updates.package import open_package

Wanted = TypeVar("Wanted")

STALE_S = 3.5


class UserSession:
    def __init__(
        self, addresses: Sequence[Address], certificate: Path | None, name: str, password: str
    ) -> None:
        self.name, self._caller = name, Connector(addresses, name, password, certificate)
        self._link: Link | None = None
        self._latest: tuple[float, Overview] | None = None
        self._stations: dict[str, Station] = {}
        self._wake = asyncio.Event()
        self._chosen: str | None = None
        self.address = self.trouble = ""
        self.is_refused = False  # and it has given up
        self._stack = ExitStack()
        self._loop = self._stack.enter_context(on_a_thread(self._run))

    @property
    def overview(self) -> Overview | None:
        return latest[1] if (latest := self._latest) and time.monotonic() - latest[0] <= STALE_S else None

    def close(self) -> None:
        self._stack.close()

    def choose(self, device: str | None) -> None:
        """Whose detail the overview is to have."""
        self._chosen = device
        if not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._wake.set)

    def ask(self, request: Request, wanted: type[Wanted]) -> Wanted:
        """It waits, so it is not for the window's own thread. Raises InputError."""
        if (link := self._link) is None:
            raise InputError(self.trouble or "no centre is connected")
        try:
            return asyncio.run_coroutine_threadsafe(link.ask(request, wanted), self._loop).result()
        except BROKEN as error:
            raise InputError(f"{self.address}: {cause_of(error)}") from error

    def known_station(self, checksum: str) -> Station | None:
        return self._stations.get(checksum)

    def station(self, checksum: str) -> Station | None:
        """None if no such map is published."""
        for manifest, _, _ in () if checksum in self._stations else self.ask(Survey(), Catalogue).releases:
            if checksum and manifest.map_checksum == checksum:
                pieces = (
                    self.ask(Fetch(manifest.sha256, at), Piece).data
                    for at in range(0, manifest.size, PIECE_BYTES)
                )
                document = parse_json(decode_text(b"".join(pieces), manifest.slot), manifest.slot)
                self._stations = dict([*self._stations.items()][-8:]) | {
                    checksum: station_from(document, manifest.slot)
                }
                break
        return self._stations.get(checksum)

    def publish(self, path: Path, to: Sequence[str], progress: Callable[[float], object]) -> None:
        signed, manifest, start = open_package(path)
        with path.open("rb") as file:
            file.seek(start)
            for offset in range(0, manifest.size, PIECE_BYTES):
                self.ask(PutPiece(manifest.sha256, offset, file.read(PIECE_BYTES)), Done)
                progress(offset / manifest.size)
        self.ask(Publish(signed, tuple(to)), Done)

    async def _run(self) -> None:
        while True:
            for address in self._caller.addresses:
                try:
                    await self._watch(address)
                except (*BROKEN, InputError) as error:
                    self.trouble = f"{address_text(address)}: {cause_of(error)}"
                    if isinstance(error, RefusedError):
                        self.trouble, self.is_refused = str(error), True
                        return
            await asyncio.sleep(PERIOD_S)

    async def _watch(self, address: Address) -> None:
        async with linked(self._caller, address, lambda _: None, **{AS_USER: "1"}) as link:
            self._link, self.address, self.trouble = link, address_text(address), ""
            try:
                while True:
                    self._wake.clear()
                    overview = await link.ask(Look(self._chosen), Overview, STALE_S)
                    self._latest = time.monotonic(), overview
                    timer = self._loop.call_later(PERIOD_S, self._wake.set)
                    await self._wake.wait()
                    timer.cancel()
            finally:
                self._link = None
