"""Our own link to the hump system (VSTR 8.8.4), which has no public layout. See docs/reference/protocols.md."""

import struct
from enum import StrEnum

from msgspec import Struct

from app.protocols.driving import DrivingMode
from app.protocols.framing import FixedFrameReader, with_crc

VERSION = 1
PERIOD_S = 0.5
NAME_BYTES = 24

_ORDER_START, _RECEIPT_START = bytes([0xA5, 0x48, VERSION]), bytes([0xA5, 0x52, VERSION])
_ORDER = struct.Struct(f"<BH{NAME_BYTES}s{NAME_BYTES}sBBB")
_RECEIPT = struct.Struct(f"<H{NAME_BYTES}sBBHh")
_NO_COUNT, _NO_SPEED, _NO_DISTANCE = 0xFF, 0xFFFF, -0x8000


class HumpAspect(StrEnum):
    """On the wire, each is its place in this list."""

    RED = "red"  # 停止
    YELLOW = "yellow"  # 预推
    YELLOW_FLASHING = "yellow_flashing"  # 减速推进
    GREEN = "green"  # 定速推进
    GREEN_FLASHING = "green_flashing"  # 加速推进
    RED_FLASHING = "red_flashing"  # 后退
    WHITE = "white"  # 下峰
    WHITE_FLASHING = "white_flashing"  # 去禁溜线、迂回线


PUSHING = (HumpAspect.YELLOW_FLASHING, HumpAspect.GREEN, HumpAspect.GREEN_FLASHING)
SHUNTING = (HumpAspect.WHITE, HumpAspect.WHITE_FLASHING)


class HumpOrder(Struct, frozen=True, kw_only=True, array_like=True):
    serial: int  # changes with the aspect or the speed
    signal: str  # the hump signal
    locomotive: str  # empty while it has none to command
    aspect: HumpAspect = HumpAspect.RED
    speed_kmh: int = 0  # zero leaves it to the aspect
    wagons: int | None = None  # those that have not yet rolled off


class Receipt(Struct, frozen=True, kw_only=True):
    """回执 (VSTR 7.4.6.8)."""

    serial: int  # of the order
    locomotive: str
    mode: DrivingMode
    obeying: bool
    speed_kmh: float | None  # as measured
    crest_m: int | None  # from the far end of the wagons


def encode_order(order: HumpOrder, sequence: int) -> bytes:
    body = _ORDER.pack(
        sequence % 0x100,
        order.serial % 0x10000,
        order.signal.encode(),
        order.locomotive.encode(),
        list(HumpAspect).index(order.aspect),
        order.speed_kmh,
        _NO_COUNT if order.wagons is None else order.wagons,
    )
    return with_crc(_ORDER_START + body)


def encode_receipt(receipt: Receipt) -> bytes:
    body = _RECEIPT.pack(
        receipt.serial % 0x10000,
        receipt.locomotive.encode(),
        list(DrivingMode).index(receipt.mode),
        receipt.obeying,
        _NO_SPEED if receipt.speed_kmh is None else min(max(round(receipt.speed_kmh * 10), 0), _NO_SPEED - 1),
        _NO_DISTANCE if receipt.crest_m is None else min(max(receipt.crest_m, -0x7FFF), 0x7FFF),
    )
    return with_crc(_RECEIPT_START + body)


def order_reader() -> FixedFrameReader[tuple[int, HumpOrder]]:
    """Each order comes with its frame's sequence number."""
    return FixedFrameReader(_ORDER_START, len(_ORDER_START) + _ORDER.size + 2, _parse_order)


def receipt_reader() -> FixedFrameReader[Receipt]:
    return FixedFrameReader(_RECEIPT_START, len(_RECEIPT_START) + _RECEIPT.size + 2, _parse_receipt)


def _name(field: bytes) -> str:
    return field.rstrip(b"\0").decode(errors="replace")


def _parse_order(frame: bytes) -> tuple[int, HumpOrder] | None:
    if frame != with_crc(frame[:-2]):
        return None
    sequence, serial, signal, locomotive, aspect, speed_kmh, wagons = _ORDER.unpack_from(
        frame, len(_ORDER_START)
    )
    return sequence, HumpOrder(
        serial=serial,
        signal=_name(signal),
        locomotive=_name(locomotive),
        aspect=list(HumpAspect)[aspect] if aspect < len(HumpAspect) else HumpAspect.RED,
        speed_kmh=speed_kmh,
        wagons=None if wagons == _NO_COUNT else wagons,
    )


def _parse_receipt(frame: bytes) -> Receipt | None:
    serial, locomotive, mode, obeying, speed, crest_m = _RECEIPT.unpack_from(frame, len(_RECEIPT_START))
    if frame != with_crc(frame[:-2]) or mode >= len(DrivingMode):
        return None
    return Receipt(
        serial=serial,
        locomotive=_name(locomotive),
        mode=list(DrivingMode)[mode],
        obeying=bool(obeying),
        speed_kmh=None if speed == _NO_SPEED else speed / 10,
        crest_m=None if crest_m == _NO_DISTANCE else crest_m,
    )
