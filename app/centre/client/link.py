"""A device's or a terminal's end of a link with the centre."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from itertools import count
from typing import TypeVar

from app.centre import messages
from app.centre.client.connector import BROKEN, Call, Connector
from app.centre.messages import LENGTH_BYTES, LONGEST_REPLY, Refused, Reply, Request
from app.errors import InputError
from app.files.decoding import UNDECODABLE
from app.links.traffic import Address

Wanted = TypeVar("Wanted")

ANSWER_S = 30.0


class Link:
    def __init__(self, call: Call, unasked: Callable[[Reply], None]) -> None:
        self._call, self._unasked, self._numbers = call, unasked, count(1)
        self._waiting: dict[int, asyncio.Future[Reply]] = {}
        self.reading = asyncio.create_task(self._read())

    @property
    def own_host(self) -> str:
        return str((self._call.writer.get_extra_info("sockname") or ("",))[0])

    async def ask(self, request: Request, wanted: type[Wanted], within_s: float = ANSWER_S) -> Wanted:
        """Raises InputError if it is refused."""
        if self.reading.done():
            raise ConnectionError("the centre has hung up")
        number = next(self._numbers)
        self._waiting[number] = coming = asyncio.get_running_loop().create_future()
        self._call.writer.write(messages.framed(number, request))
        try:
            async with asyncio.timeout(within_s):
                reply = await coming
        finally:
            del self._waiting[number]
        if not isinstance(reply, wanted):
            raise InputError(
                reply.why if isinstance(reply, Refused) else "the centre's answer makes no sense"
            )
        return reply

    async def pause(self, seconds: float) -> None:
        """It ends early if the link breaks."""
        await asyncio.wait([self.reading], timeout=seconds)

    async def _read(self) -> None:
        reader, why = self._call.reader, "the centre has hung up"
        try:
            while (size := int.from_bytes(await reader.readexactly(LENGTH_BYTES), "big")) <= LONGEST_REPLY:
                number, reply = messages.REPLIES.decode(await reader.readexactly(size))
                if not number:
                    self._unasked(reply)
                elif (coming := self._waiting.get(number)) and not coming.done():
                    coming.set_result(reply)
        except BROKEN:
            pass
        except UNDECODABLE as error:
            why = f"the centre's answer cannot be read: {error}"
        for coming in self._waiting.values():
            if not coming.done():
                coming.set_exception(ConnectionError(why))


@asynccontextmanager
async def linked(
    caller: Connector, address: Address, unasked: Callable[[Reply], None] = lambda _: None, **headers: str
) -> AsyncIterator[Link]:
    call = await caller.call(
        address, "GET", messages.PATH, 2, Connection="Upgrade", Upgrade=messages.UPGRADE, **headers
    )
    link = Link(call, unasked)
    try:
        yield link
    finally:
        link.reading.cancel()
        call.writer.transport.abort()
