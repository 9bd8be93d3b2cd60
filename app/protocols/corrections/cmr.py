"""Trimble's CMR and CMR+: 02, status, type, length, the message, a sum, and 03."""

from app.protocols.corrections.frames import NONE, UNFINISHED, Frame

NAME, STARTS = "CMR", b"\x02"
HEAD_BYTES, END = 4, 0x03
TYPES = (0x00, 0x01, 0x02, 0x03, 0x04, 0x93, 0x94, 0x98)


def size_at(stream: bytes, at: int) -> int:
    if at + HEAD_BYTES > len(stream):
        return UNFINISHED
    if stream[at + 2] not in TYPES:
        return NONE
    end = at + HEAD_BYTES + stream[at + 3] + 2
    if end > len(stream):
        return UNFINISHED
    return (
        end - at if (sum(stream[at + 1 : end - 2]) % 256, END) == (stream[end - 2], stream[end - 1]) else NONE
    )


def frame(data: bytes) -> Frame:
    return Frame(NAME, data[2], data)
