"""Lamp-signal frames (平调信令) from the locomotive's radio controller (VSTR appendix A)."""

import struct
from enum import IntEnum

from msgspec import Struct

from app.protocols.framing import FixedFrameReader, crc16

PERIOD_S = 0.3
START, END = b"\x10\x02", b"\x10\x03"
FRAME_SIZE = 14
SHUNTING_FUNCTION = 0x01
MAX_REPEATS = 100
HANDSETS = range(1, 16)
EMERGENCY_BASE, UNLOCK_BASE = 0x40, 0xC0

# Table A.1, bytes 3 to 10, which the CRC covers: function, reserved, sequence, changes, repeats, code.
# The text gives the sequence in both byte orders, so nothing depends on it.
_BODY = struct.Struct("<B2xHBBB")


class LampCode(IntEnum):
    """Table A.2, less the numbered emergency stops and their unlocks."""

    NONE = 0x3F
    STOP = 0x81
    PUSH = 0x82
    START = 0x83
    COUPLE = 0x84
    KICK = 0x85
    SLOW = 0x86
    TEN_CARS = 0x87
    FIVE_CARS = 0x88
    THREE_CARS = 0x89
    ONE_CAR = 0x8A
    HAND_OVER = 0x8B
    TAKE_BACK = 0x8C
    CAUTION = 0x8D
    FAULT_STOP = 0x8E
    HORN = 0x8F
    HORN_OFF = 0x90
    VENT = 0x91
    VENT_OFF = 0x92
    DEAD_END_DEVICE_ON = 0xA1
    DEAD_END_EMERGENCY = 0xA2
    DEAD_END_UNLOCK = 0xA3
    PLAN_FINISHED = 0xA4
    LOCATE = 0xB1
    ENTER_AUTOMATIC = 0xB2
    FORWARD = 0xB3
    BACKWARD = 0xB4


NAMES: dict[int, str] = {
    LampCode.NONE: "无码",
    LampCode.STOP: "停车",
    LampCode.PUSH: "推进",
    LampCode.START: "起动",
    LampCode.COUPLE: "连接",
    LampCode.KICK: "溜放",
    LampCode.SLOW: "减速",
    LampCode.TEN_CARS: "十车",
    LampCode.FIVE_CARS: "五车",
    LampCode.THREE_CARS: "三车",
    LampCode.ONE_CAR: "一车",
    LampCode.HAND_OVER: "放权",
    LampCode.TAKE_BACK: "收权",
    LampCode.CAUTION: "注意",
    LampCode.FAULT_STOP: "故障停车",
    LampCode.HORN: "鸣笛",
    LampCode.HORN_OFF: "停止鸣笛",
    LampCode.VENT: "排风",
    LampCode.VENT_OFF: "停止排风",
    LampCode.DEAD_END_DEVICE_ON: "尽头线设备启动",
    LampCode.DEAD_END_EMERGENCY: "尽头线紧急停车",
    LampCode.DEAD_END_UNLOCK: "尽头线设备解锁",
    LampCode.PLAN_FINISHED: "钩计划结束",
    LampCode.LOCATE: "定位",
    LampCode.ENTER_AUTOMATIC: "进入自控",
    LampCode.FORWARD: "前进",
    LampCode.BACKWARD: "后退",
    **{EMERGENCY_BASE + handset: f"紧急停车{handset}号" for handset in HANDSETS},
    **{UNLOCK_BASE + handset: f"解锁{handset}号" for handset in HANDSETS},
}


class LampFrame(Struct, frozen=True):
    code: int
    changes: int = 0  # counts new commands, so the same command given twice shows
    repeats: int = 0
    sequence: int = 0

    @property
    def name(self) -> str:
        return NAMES.get(self.code, "未知")


def emergency_handset(code: int) -> int | None:
    return code - EMERGENCY_BASE if code - EMERGENCY_BASE in HANDSETS else None


def unlock_handset(code: int) -> int | None:
    return code - UNLOCK_BASE if code - UNLOCK_BASE in HANDSETS else None


def encode(frame: LampFrame) -> bytes:
    repeats = min(frame.repeats, MAX_REPEATS)
    body = _BODY.pack(SHUNTING_FUNCTION, frame.sequence % 0x10000, frame.changes % 0x100, repeats, frame.code)
    return START + body + crc16(body).to_bytes(2, "little") + END


def reader() -> FixedFrameReader[LampFrame]:
    return FixedFrameReader(START, FRAME_SIZE, _parse)


def _parse(frame: bytes) -> LampFrame | None:
    body = frame[2:10]
    if frame[10:] != crc16(body).to_bytes(2, "little") + END:
        return None
    function, sequence, changes, repeats, code = _BODY.unpack(body)
    # Under another function code, byte 10 is not a shunting command.
    return LampFrame(code, changes, repeats, sequence) if function == SHUNTING_FUNCTION else None
