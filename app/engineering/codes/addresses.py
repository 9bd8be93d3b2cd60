"""Where a bit is found: in a frame, in a Modbus device, or on an OPC UA server."""

import re

from app.protocols.interlocking import MAX_STATE
from app.station.features import Header

_IN_A_FRAME = re.compile(r"([0-9]{1,4})(?:\.([0-9]+))?")
_MODBUS = re.compile(r"[01][0-9]{4,5}|[34][0-9]{4,5}(?:\.([0-9]{1,2}))?")
_NODE = re.compile(r"(ns=\d+;|nsu=[^;]+;)?[isgb]=.+")
REGISTER_BITS = 16


def address_of(header: Header, bit: int) -> str:
    return header.addresses[bit] if header.addresses else f"{bit // 8}.{bit % 8}"


def read_address(text: str) -> int | str:
    """The bit's place in a frame, or else its address on a field bus. A spreadsheet saves 3.0 as 3."""
    if modbus := _MODBUS.fullmatch(text):
        if int(modbus[1] or 0) >= REGISTER_BITS:
            raise ValueError(f"{text!r}: a register has bits 0 to {REGISTER_BITS - 1}")
        return f"{text.partition('.')[0]}.{int(modbus[1] or 0)}" if text[0] in "34" else text
    if _NODE.fullmatch(text):
        return text
    if not (place := _IN_A_FRAME.fullmatch(text)):
        raise ValueError(
            f"{text[:40]!r} is not byte.bit, a Modbus reference or an OPC UA node id" if text else "is empty"
        )
    if len(place[2] or "") > 2 or int(place[2] or 0) > 7:
        raise ValueError(f"{text[:40]!r}: a byte has bits 0 to 7")
    if int(place[1]) >= MAX_STATE:
        raise ValueError(f"{text!r}: a frame has bytes 0 to {MAX_STATE - 1}")
    return int(place[1]) * 8 + int(place[2] or 0)
