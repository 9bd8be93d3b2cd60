"""Tells the centre a device's status each second, and hears its answers."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from msgspec.structs import replace

from app.centre.client.connector import BROKEN, Connector
from app.centre.client.link import Link, linked
from app.centre.messages import PERIOD_S, Reply, Status, StatusReply
from app.errors import InputError
from app.links.traffic import Address

ANSWER_S = 2.5  # and then the next centre is tried
SHORTEST_S = 0.05
GOODBYE_S = 0.5


class Reporting:
    def __init__(
        self,
        caller: Connector,
        status: Callable[[], Status],
        hear: Callable[[StatusReply], None] = lambda _: None,
    ) -> None:
        self._caller, self._status, self._hear = caller, status, hear
        self._has_news = asyncio.Event()
        self.link: Link | None = None
        self.tidings: StatusReply | None = None

    def hurry(self) -> None:
        self._has_news.set()

    async def run(self) -> NoReturn:
        await self._caller.keep_calling("the link", self._talk)

    async def say_goodbye(self) -> None:
        status = self._status()
        with suppress(*BROKEN, InputError):
            if self.link:
                await self.link.ask(
                    replace(status, condition=replace(status.condition, is_leaving=True)),
                    StatusReply,
                    GOODBYE_S,
                )

    async def _talk(self, address: Address) -> None:
        loop = asyncio.get_running_loop()
        async with linked(self._caller, address, self._heard) as link:
            link.reading.add_done_callback(lambda _: self.hurry())
            self.link = link
            try:
                while True:
                    self._has_news.clear()
                    timer = loop.call_later(PERIOD_S, self.hurry)
                    self._heard(await link.ask(self._status(), StatusReply, ANSWER_S))
                    await asyncio.sleep(SHORTEST_S)
                    await self._has_news.wait()
                    timer.cancel()
            except asyncio.CancelledError:
                await self.say_goodbye()
                raise
            finally:
                self.link = None

    def _heard(self, reply: Reply) -> None:
        if isinstance(reply, StatusReply):
            self.tidings = reply
            self._hear(reply)
