"""The centre's end of a link: it cuts the bytes into requests, and answers each."""

import logging
from collections.abc import Awaitable

from app.centre import messages
from app.centre.connection import BYTES_A_READ, Connection
from app.centre.messages import LENGTH_BYTES, LONGEST_REQUEST, Fetch, Piece, Refused, Reply, Request
from app.centre.registry_editor import piece_key
from app.centre.shared_state import SharedState
from app.errors import InputError
from app.files.decoding import UNDECODABLE

IDLE_S = 30.0
MOST_UNANSWERED = 4

log = logging.getLogger(__name__)


class RequestHandler:
    idle_s: float | None = IDLE_S

    def __init__(self, hub: SharedState, line: Connection) -> None:
        self.hub, self.line = hub, line
        self._held, self._unanswered = bytearray(), 0

    def answer(self, request: Request, size: int) -> Reply | Awaitable[Reply]:
        raise NotImplementedError

    def receive(self, data: bytes) -> None:
        self._held += data
        while len(self._held) >= LENGTH_BYTES and self.line.is_open:
            if (size := int.from_bytes(self._held[:LENGTH_BYTES], "big")) > LONGEST_REQUEST:
                return self.line.drop(f"a message is longer than {LONGEST_REQUEST} bytes")
            if len(self._held) < LENGTH_BYTES + size:
                break
            try:
                number, request = messages.REQUESTS.decode(self._held[LENGTH_BYTES : LENGTH_BYTES + size])
            except UNDECODABLE as error:
                return self.line.drop(f"a message cannot be read: {error}")
            del self._held[: LENGTH_BYTES + size]
            self.line.charge(BYTES_A_READ)
            self._take(number, request, size)
        return None

    def end(self) -> None:
        pass

    async def piece(self, asked: Fetch) -> Reply:
        disk = self.hub.disk
        data = await disk.on("registry", disk.registry.get, piece_key(asked.sha256, asked.offset))
        return Piece(data) if data else Refused("the centre does not have that piece yet")

    def _take(self, number: int, request: Request, size: int) -> None:
        reply = (
            self.answer(request, size) if self._unanswered < MOST_UNANSWERED else Refused("too many at once")
        )
        if isinstance(reply, messages.Message):
            self.line.send(messages.framed(number, reply))
        else:
            self._unanswered += 1
            self.hub.start(self._send_when_ready(number, reply))

    async def _send_when_ready(self, number: int, coming: Awaitable[Reply]) -> None:
        try:
            reply = await coming
        except InputError as error:
            reply = Refused(str(error))
        except Exception as error:  # one strange file must not leave a client waiting
            log.exception("a request of %s has failed", self.line.name)
            reply = Refused(f"{type(error).__name__}: {error}")
        self._unanswered -= 1
        self.line.send(messages.framed(number, reply))
