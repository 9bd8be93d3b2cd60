"""A locomotive's NTRIP client. It works with our centre and with other casters, of either version."""

import asyncio
import time
from collections.abc import Callable
from typing import NoReturn

from app.centre.client.connector import Call, Connector
from app.links.traffic import Address
from app.protocols import ntrip
from app.protocols.corrections.stream import Reader

GGA_S, SILENCE_S = 5.0, 10.0


class NtripClient:
    def __init__(
        self, caller: Connector, mountpoint: str, gga: Callable[[], bytes], take: Callable[[bytes], None]
    ) -> None:
        """`take` is given whole frames only, so that a break never leaves the receiver with half of one."""
        self._caller, self._mountpoint, self._gga, self._take = caller, mountpoint, gga, take
        self._versions: dict[Address, int] = {}

    async def run(self) -> NoReturn:
        await self._caller.keep_calling("corrections", self._listen)

    async def _call(self, address: Address) -> Call:
        """RTKLIB's caster hangs up on version 2."""
        headers = {"Ntrip-GGA": gga.decode().strip()} if (gga := self._gga()) else {}
        version = self._versions.get(address, 2)
        try:
            return await self._caller.call(address, "GET", self._mountpoint, version, **headers)
        except (ntrip.NtripError, ConnectionResetError):
            self._versions[address] = 3 - version
            return await self._caller.call(address, "GET", self._mountpoint, 3 - version, **headers)

    async def _listen(self, address: Address) -> None:
        call = await self._call(address)
        chunks, frames = ntrip.Unchunker() if call.answer.is_chunked else None, Reader()
        telling, data = asyncio.create_task(self._tell_position(call)), call.begun
        try:
            async with asyncio.timeout(SILENCE_S) as patience:
                while True:
                    if whole := frames.feed(chunks.feed(data) if chunks else data):
                        self._take(b"".join(frame.data for frame in whole))
                        patience.reschedule(time.monotonic() + SILENCE_S)
                    if not (data := await call.reader.read(1 << 16)):
                        raise ConnectionError("the caster has hung up")
        finally:
            telling.cancel()
            call.writer.transport.abort()

    async def _tell_position(self, call: Call) -> None:
        while not call.writer.is_closing():
            call.writer.write(gga := self._gga())
            await asyncio.sleep(GGA_S if gga else 0.2)
