"""The frames by which a control unit lets the host drive (VSTR 8.1.6.4). See docs/reference/protocols.md."""

import struct
from enum import StrEnum

from msgspec import Struct

from app.protocols.framing import FixedFrameReader, with_crc

VERSION = 1
NOTCHES, FULL_SERVICE_KPA = 8, 110

_DRIVE_START, _DESK_START = bytes([0xA5, 0x41, VERSION]), bytes([0xA5, 0x44, VERSION])
_BODY = struct.Struct("<bBBBB")  # reverser, notch, locomotive brake, train brake, switches
_SIZE = len(_DRIVE_START) + _BODY.size + 2


class DrivingMode(StrEnum):
    """VSTR 7.4.1, in the order of priority."""

    MANUAL = "manual"  # 人工驾驶监控
    REMOTE = "remote"  # 信令遥控
    HUMP = "hump"  # 推峰自动控制


class Levers(Struct, frozen=True, kw_only=True):
    handle: int = 0  # the reverser: 1 forward, 0 neutral, −1 backward
    notch: int = 0
    independent_percent: int = 0  # 单阀
    reduction_kpa: int = 0  # 自阀


class DeskReport(Levers, frozen=True, kw_only=True):
    """Where the driver has left his own levers."""

    emergency: bool = False


class Drive(Levers, frozen=True, kw_only=True):
    """What the host asks for. Supervision's order overrules it."""

    in_control: bool = True
    horn: bool = False
    sand: bool = False


HANDED_BACK = Drive(in_control=False)


def encode_drive(drive: Drive) -> bytes:
    return _encode(_DRIVE_START, drive, drive.in_control | drive.horn << 1 | drive.sand << 2)


def encode_desk(desk: DeskReport) -> bytes:
    return _encode(_DESK_START, desk, desk.emergency)


def drive_reader() -> FixedFrameReader[Drive]:
    return FixedFrameReader(_DRIVE_START, _SIZE, _parse_drive)


def desk_reader() -> FixedFrameReader[DeskReport]:
    return FixedFrameReader(_DESK_START, _SIZE, _parse_desk)


def _encode(start: bytes, levers: Levers, switches: int) -> bytes:
    return with_crc(
        start
        + _BODY.pack(levers.handle, levers.notch, levers.independent_percent, levers.reduction_kpa, switches)
    )


def _parse(frame: bytes) -> tuple[dict[str, int], int] | None:
    handle, notch, percent, kpa, switches = _BODY.unpack_from(frame, len(_DRIVE_START))
    if frame != with_crc(frame[:-2]) or abs(handle) > 1 or notch > NOTCHES or percent > 100:
        return None
    return {"handle": handle, "notch": notch, "independent_percent": percent, "reduction_kpa": kpa}, switches


def _parse_drive(frame: bytes) -> Drive | None:
    if (parsed := _parse(frame)) is None:
        return None
    levers, switches = parsed
    return Drive(**levers, in_control=bool(switches & 1), horn=bool(switches & 2), sand=bool(switches & 4))


def _parse_desk(frame: bytes) -> DeskReport | None:
    parsed = _parse(frame)
    return DeskReport(**parsed[0], emergency=bool(parsed[1] & 1)) if parsed else None
