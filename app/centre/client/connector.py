"""Calls one centre after another until one answers, for a stream or for a link."""

import asyncio
import logging
import random
import time
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, NoReturn

from app.errors import InputError
from app.links import streams
from app.links.traffic import Address
from app.protocols import ntrip
from app.service.keys import load_password
from app.service.link_config import Login

ANSWER_S = 4.0
FIRST_PAUSE_S, LONGEST_PAUSE_S, REFUSED_PAUSE_S = 0.2, 2.0, 15.0
STEADY_S = 5.0
BROKEN = (OSError, EOFError, TimeoutError, ntrip.NtripError)

log = logging.getLogger(__name__)


class RefusedError(ConnectionError):
    """The name or the password. Calling again at once would only get it shut out."""


class Call(NamedTuple):
    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter
    answer: ntrip.Head
    begun: bytes  # what came with the answer


class Connector:
    def __init__(
        self,
        addresses: Sequence[Address],
        name: str,
        password: str,
        certificate: Path | None = None,
        password_file: Path | None = None,
    ) -> None:
        """`password_file` is read again before each new round of calls, so that a new password needs no restart."""
        self._password_file = password_file
        self.name, self.password = name, password
        self._tls = streams.client_tls(certificate)
        self._addresses = list(addresses)

    @classmethod
    def of(cls, login: Login) -> "Connector":
        return cls(
            [one.address for one in login.addresses],
            login.name,
            load_password(login.password),
            login.certificate,
            login.password,
        )

    @property
    def addresses(self) -> Sequence[Address]:
        return self._addresses

    async def call(self, address: Address, method: str, path: str, version: int = 2, **headers: str) -> Call:
        async with asyncio.timeout(ANSWER_S):
            reader, writer = await streams.connect(address, self._tls)
            try:
                headers["Host"] = streams.address_text(address)
                writer.write(ntrip.request(method, path, self.name, self.password, version, **headers))
                heard = b""
                while (answer := ntrip.answer_in(heard)) is None:
                    if not (data := await reader.read(ntrip.LONGEST_HEAD)):
                        raise ntrip.NtripError("it hung up without an answer")
                    heard += data
                if not ntrip.is_welcome(answer[0]):
                    raise _refusal(*answer)
            except BaseException:
                writer.transport.abort()
                raise
        return Call(reader, writer, *answer)

    async def keep_calling(self, what: str, talk: Callable[[Address], Awaitable[None]]) -> NoReturn:
        """The next centre is tried at once. Only when all have failed is there a pause."""
        pause_s, said = FIRST_PAUSE_S, dict[Address, str]()
        while True:
            was_refused = True
            for address in self._addresses:
                began_s = time.monotonic()
                try:
                    await talk(address)
                except (*BROKEN, InputError) as error:
                    was_refused &= isinstance(error, RefusedError)
                    if time.monotonic() - began_s > STEADY_S:
                        pause_s, said = FIRST_PAUSE_S, {}
                    if said.get(address) != (cause := streams.cause_of(error)):
                        log.warning("%s, %s: %s", what, streams.address_text(address), cause)
                    said[address] = cause
            await asyncio.sleep((REFUSED_PAUSE_S if was_refused else pause_s) * random.uniform(0.5, 1.0))
            if self._password_file:
                with suppress(InputError):  # it is being replaced
                    self.password = load_password(self._password_file)
            pause_s = min(2 * pause_s, LONGEST_PAUSE_S)


def _refusal(answer: ntrip.Head, body: bytes) -> Exception:
    said = "".join(filter(str.isprintable, answer.first_line))[:80]
    if any(sign in said for sign in (" 401", " 403", " 429", "Bad Password")):
        return RefusedError("".join(filter(str.isprintable, body.decode(errors="replace")))[:120] or said)
    return ntrip.NtripError("it has no such mountpoint" if said.startswith("SOURCETABLE") else said)


async def forever(what: str, work: Callable[[], Awaitable[object]]) -> NoReturn:
    """A fault in one of an agent's jobs ends no other, and that one starts again."""
    while True:
        try:
            await work()
        except Exception:
            log.exception("%s has failed", what)
        await asyncio.sleep(STEADY_S)
