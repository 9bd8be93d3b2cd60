"""The serial link on which an interlocking reports the yard. We only listen (VSTR 8.8.1.4)."""

import re

import construct
from msgspec import Struct

from app.protocols.framing import crc16

START, END, ESCAPE = b"\x7d", b"\x7e", b"\x7f"
MAX_FRAME = 1024
FULL_STATE, CHANGES = 0x85, 0x8A

_CONTENT = construct.Struct(
    construct.Const(b"\x04\x11"),
    "sent" / construct.Int8ul,
    "acknowledged" / construct.Int8ul,
    "type" / construct.Int8ul,
    "data" / construct.Optional(construct.Prefixed(construct.Int16ul, construct.GreedyBytes)),
    construct.Terminated,
)
_CHANGE = construct.Struct("index" / construct.Int16ub, "state" / construct.Int8ub)
_FRAME = re.compile(rb"\x7d([^\x7d\x7e]*)\x7e")


class Frame(Struct, frozen=True):
    type: int
    data: bytes | None = None
    sent: int = 0
    acknowledged: int = 0

    def changes(self) -> list[tuple[int, int]]:
        """The byte index and new value of each entry in a CHANGES frame."""
        return [
            (entry.index, entry.state) for entry in construct.GreedyRange(_CHANGE).parse(self.data or b"")
        ]


def changes_data(old: bytes, new: bytes) -> bytes:
    pairs = enumerate(zip(old, new, strict=True))
    return b"".join(_CHANGE.build({"index": index, "state": b}) for index, (a, b) in pairs if a != b)


def encode(frame: Frame) -> bytes:
    fields = {"sent": frame.sent % 256, "acknowledged": frame.acknowledged % 256, "type": frame.type}
    content: bytes = _CONTENT.build(fields | {"data": frame.data})
    content += crc16(content).to_bytes(2, "little")
    return START + re.sub(rb"[\x7d-\x7f]", lambda byte: ESCAPE + bytes([byte[0][0] | 0x80]), content) + END


class Reader:
    """Holds at most one frame between reads."""

    def __init__(self) -> None:
        self._held = b""
        self.rejected = 0

    @property
    def held(self) -> int:
        return len(self._held)

    def feed(self, data: bytes) -> list[Frame]:
        stream = self._held + data
        frames = [_parse(match[1]) for match in _FRAME.finditer(stream)]
        start = stream.rfind(START)
        unfinished = start > stream.rfind(END) and len(stream) - start <= 2 * MAX_FRAME
        self._held = stream[start:] if unfinished else b""
        self.rejected += frames.count(None)
        return [frame for frame in frames if frame]


def _parse(escaped: bytes) -> Frame | None:
    content = re.sub(rb"\x7f([\xfd-\xff])", lambda pair: bytes([pair[1][0] & 0x7F]), escaped)
    if len(content) + 2 > MAX_FRAME or content[-2:] != crc16(content[:-2]).to_bytes(2, "little"):
        return None
    try:
        fields = _CONTENT.parse(content[:-2])
    except construct.ConstructError:
        return None
    if fields.type == CHANGES and len(fields.data or b"") % _CHANGE.sizeof():
        return None
    return Frame(fields.type, fields.data, fields.sent, fields.acknowledged)
