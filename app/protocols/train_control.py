"""Our own output to the locomotive's train-control equipment (AUX interface G). See docs/reference/protocols.md."""

import math
import struct
from enum import IntEnum

from msgspec import Struct

from app.protocols.framing import FixedFrameReader, with_crc
from app.units import from_kmh, to_kmh

VERSION = 1

_START = bytes([0xA5, 0x47, VERSION])
_BODY = struct.Struct("<BBbHBii")


class Ahead(IntEnum):
    UNKNOWN = 0
    BUFFER_STOP = 1
    SIGNAL = 2
    OTHER_STOP = 3


class Advice(Struct, frozen=True, kw_only=True):
    """Distances are from the leading end, and mean nothing while what is ahead is unknown."""

    sequence: int = 0
    level: int  # the rung of the ladder, from 0 for none to 4 for the emergency brake
    leading: int  # 1 the front end, −1 the rear
    permitted_mps: float
    ahead: Ahead = Ahead.UNKNOWN
    warning_point_m: float = 0.0  # 预警点: where the consist should come to rest
    absolute_stop_m: float = 0.0  # 绝对停车点: what it must not pass


def encode(advice: Advice) -> bytes:
    """Nothing is rounded up."""
    body = _BODY.pack(
        advice.sequence % 256,
        advice.level,
        advice.leading,
        math.floor(to_kmh(advice.permitted_mps) * 10 + 1e-6),
        advice.ahead,
        math.floor(advice.warning_point_m * 10),
        math.floor(advice.absolute_stop_m * 10),
    )
    return with_crc(_START + body)


def reader() -> FixedFrameReader[Advice]:
    return FixedFrameReader(_START, len(_START) + _BODY.size + 2, _parse)


def _parse(frame: bytes) -> Advice | None:
    sequence, level, leading, permitted, ahead, warning, stop = _BODY.unpack_from(frame, len(_START))
    if frame != with_crc(frame[:-2]) or ahead > max(Ahead):
        return None
    return Advice(
        sequence=sequence,
        level=level,
        leading=leading,
        permitted_mps=from_kmh(permitted / 10),
        ahead=Ahead(ahead),
        warning_point_m=warning / 10,
        absolute_stop_m=stop / 10,
    )
