"""Our own link from the station information system (VSTR 8.8.5), in the interlocking's frames. We only listen."""

import struct
from typing import NamedTuple

from app.protocols import interlocking
from app.protocols.framing import StreamReader
from app.protocols.interlocking import Frame

ALIVE, SHEET_PART = 0xE6, 0xE7
PART_SIZE, MOST_PARTS = 900, 32

_PART = struct.Struct("<IBB")  # the sheet's number, this part from 0, and how many there are


class SentSheet(NamedTuple):
    number: int
    data: bytes  # text, as a file would hold it


def alive_frame() -> bytes:
    return interlocking.encode(Frame(ALIVE))


def sheet_frames(sheet: SentSheet) -> bytes:
    parts = [sheet.data[at : at + PART_SIZE] for at in range(0, len(sheet.data), PART_SIZE)]
    if not 0 < len(parts) <= MOST_PARTS:
        raise ValueError(f"a sheet is 1 to {PART_SIZE * MOST_PARTS} bytes")
    headed = (_PART.pack(sheet.number, index, len(parts)) + part for index, part in enumerate(parts))
    return b"".join(interlocking.encode(Frame(SHEET_PART, data)) for data in headed)


class Reader(StreamReader[SentSheet | None]):
    """Gives None for each frame that shows only that the link is alive."""

    def __init__(self) -> None:
        super().__init__()
        self._frames = interlocking.Reader()
        self._gathering = (0, 0)
        self._parts: dict[int, bytes] = {}

    def feed(self, data: bytes) -> list[SentSheet | None]:
        return [self._take(frame) for frame in self._frames.feed(data) if frame.type in (ALIVE, SHEET_PART)]

    def _take(self, frame: Frame) -> SentSheet | None:
        data = frame.data or b""
        if frame.type == ALIVE or len(data) <= _PART.size:
            return None
        number, index, count = _PART.unpack_from(data)
        if not index < count <= MOST_PARTS:
            return None
        if self._gathering != (number, count):
            self._gathering, self._parts = (number, count), {}
        self._parts[index] = data[_PART.size :]
        if len(self._parts) < count:
            return None
        parts, self._parts = self._parts, {}
        return SentSheet(number, b"".join(parts[index] for index in range(count)))
