"""Finds frames in a noisy stream."""

from binascii import crc_hqx
from collections.abc import Callable
from typing import Generic, TypeVar

Message = TypeVar("Message")


def crc16(data: bytes) -> int:
    """CRC-16/XMODEM."""
    return crc_hqx(data, 0)


def with_crc(content: bytes) -> bytes:
    return content + crc_hqx(content, 0).to_bytes(2, "little")


class StreamReader(Generic[Message]):
    """Takes its bytes in reads of any size, and holds at most one frame between them."""

    def __init__(self) -> None:
        self._held = b""
        self.rejected = 0

    @property
    def held(self) -> int:
        return len(self._held)

    def feed(self, data: bytes) -> list[Message]:
        raise NotImplementedError

    def finish(self) -> list[Message]:
        """What the end of a file leaves open."""
        return []


class FixedFrameReader(StreamReader[Message]):
    """`parse` gives None for bytes that only look like a frame. It is not asked again about a repeated one."""

    def __init__(self, start: bytes, size: int, parse: Callable[[bytes], Message | None]) -> None:
        super().__init__()
        self._start, self._size, self._parse = start, size, parse
        self._last_frame = b""
        self._last_message: Message | None = None

    def feed(self, data: bytes) -> list[Message]:
        if not data:
            return []
        stream, messages, at = self._held + data, [], 0
        if stream == self._last_frame and self._last_message is not None:
            self._held = b""
            return [self._last_message]
        size, length = self._size, len(stream)
        while 0 <= (found := stream.find(self._start, at)) <= length - size:
            if (frame := stream[found : found + size]) != self._last_frame:
                self._last_frame, self._last_message = frame, self._parse(frame)
            if (message := self._last_message) is None:
                # With no escaping, a real frame may begin inside this false one.
                self.rejected += 1
                at = found + 1
            else:
                messages.append(message)
                at = found + size
                if at == length:  # as most reads end
                    self._held = b""
                    return messages
        self._held = stream[found if found >= 0 else max(at, length - len(self._start) + 1) :]
        return messages
