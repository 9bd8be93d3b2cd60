"""The TAX box (机车安全信息综合监测装置), which tells of the locomotive and its train. We only listen (AUX 5.5.6)."""

import re
from contextlib import suppress
from datetime import datetime, timedelta, timezone
from typing import Any, TypeAlias

from msgspec import Struct

from app.protocols.framing import StreamReader
from app.units import HUANCHANG_M, from_kmh, to_kmh

BEIJING = timezone(timedelta(hours=8))
TRAIN, RUNNING = 0x38, 0x39
SIZES = {TRAIN: 32, RUNNING: 40}
RUNNING_MARKS = (0x3, 0xC)  # the high nibble of byte 1

# Each field's first byte, its first bit there, and its width in bits.
TRAIN_DIGITS = (28, 0, 24)
TRAIN_LETTERS = slice(6, 10)
FIELDS = {
    "second": (3, 0, 6),
    "minute": (3, 6, 6),
    "hour": (3, 12, 5),
    "day": (3, 17, 5),
    "month": (3, 22, 4),
    "year": (3, 26, 6),
    "speed_kmh": (7, 0, 10),
    "zero": (11, 0, 1),
    "backward": (11, 1, 1),
    "forward": (11, 2, 1),
    "braking": (11, 3, 1),
    "traction": (11, 4, 1),
    "post_m": (15, 0, 22),
    "mass_t": (18, 0, 16),
    "huanchang_tenths": (20, 0, 16),
    "wagons": (22, 0, 8),
    "locomotive_number": (32, 0, 16),
    "locomotive_type": (34, 0, 8),
    "pipe_kpa": (35, 0, 10),
    "degraded": (37, 0, 1),
    "shunting": (37, 2, 1),
}
_AS_THEY_ARE = ("post_m", "mass_t", "wagons", "locomotive_number", "locomotive_type", "pipe_kpa")
_FLAGS = ("zero", "braking", "traction", "degraded", "shunting")
_START = re.compile(rb"[\x38\x39]")
_LETTERS = re.compile(rb"[ -~\0]{4}")


class TrainNumber(Struct, frozen=True):
    letters: str
    digits: int

    def __str__(self) -> str:
        return f"{self.letters}{self.digits}"


class Running(Struct, frozen=True, kw_only=True):
    time: datetime | None = None  # None while the box's clock is not set
    speed_mps: float = 0.0
    handle: int = 0  # 1 forward, 0 neutral, −1 backward
    zero: bool = False
    braking: bool = False
    traction: bool = False
    post_m: int = 0
    mass_t: int = 0
    length_m: float = 0.0
    wagons: int = 0
    locomotive_number: int = 0
    locomotive_type: int = 0
    pipe_kpa: int = 0
    degraded: bool = False
    shunting: bool = False

    @property
    def is_driven(self) -> bool:
        return self.traction and bool(self.handle)


Frame: TypeAlias = TrainNumber | Running


class Reader(StreamReader[Frame]):
    def feed(self, data: bytes) -> list[Frame]:
        return self._scan(self._held + data, ended=False) if data else []

    def finish(self) -> list[Frame]:
        return self._scan(self._held, ended=True)

    def _scan(self, stream: bytes, ended: bool) -> list[Frame]:
        frames, at, self._held = [], 0, b""
        while start := _START.search(stream, at):
            at, size = start.start(), SIZES[start[0][0]]
            if at + size > len(stream) and not ended:
                self._held = stream[at:]
                break
            if at + size <= len(stream) and (frame := _parse(stream[at : at + size])):
                frames.append(frame)
                at += size
            else:
                self.rejected += 1
                at += 1
        return frames


def encode(frame: Frame) -> bytes:
    if isinstance(frame, TrainNumber):
        letters = int.from_bytes(frame.letters.rjust(4).encode("ascii"), "little")
        return _summed(TRAIN, letters << 8 * TRAIN_LETTERS.start | _placed(frame.digits, *TRAIN_DIGITS))
    values = {name: int(getattr(frame, name)) for name in _AS_THEY_ARE + _FLAGS} | {
        "speed_kmh": round(to_kmh(frame.speed_mps)),
        "forward": frame.handle > 0,
        "backward": frame.handle < 0,
        "huanchang_tenths": round(frame.length_m / HUANCHANG_M * 10),
    }
    if frame.time:
        time = frame.time.astimezone(BEIJING)
        values |= {name: getattr(time, name) for name in ("second", "minute", "hour", "day", "month")}
        values["year"] = time.year - 2000
    bits = sum(_placed(value, *FIELDS[name]) for name, value in values.items())
    return _summed(RUNNING, bits | RUNNING_MARKS[0] << 12)


def _parse(frame: bytes) -> Frame | None:
    if sum(frame) % 256:
        return None
    bits = int.from_bytes(frame, "little")
    if frame[0] == RUNNING:
        values = {name: _taken(bits, *place) for name, place in FIELDS.items()}
        return _running(values) if frame[1] >> 4 in RUNNING_MARKS else None
    # One byte of sum is little proof, so the letters must be letters too.
    if not _LETTERS.fullmatch(letters := frame[TRAIN_LETTERS]):
        return None
    return TrainNumber(letters.decode("ascii").strip(" \0"), _taken(bits, *TRAIN_DIGITS))


def _running(values: dict[str, int]) -> Running:
    time = None
    with suppress(ValueError):
        month, day, hour, minute, second = (values[n] for n in ("month", "day", "hour", "minute", "second"))
        time = datetime(2000 + values["year"], month, day, hour, minute, second, tzinfo=BEIJING)
    plain: dict[str, Any] = {n: values[n] for n in _AS_THEY_ARE} | {n: bool(values[n]) for n in _FLAGS}
    return Running(
        time=time,
        speed_mps=from_kmh(values["speed_kmh"]),
        handle=values["forward"] - values["backward"],
        length_m=values["huanchang_tenths"] / 10 * HUANCHANG_M,
        **plain,
    )


def _taken(bits: int, byte: int, bit: int, width: int) -> int:
    return bits >> 8 * byte + bit & (1 << width) - 1


def _placed(value: int, byte: int, bit: int, width: int) -> int:
    return (value & (1 << width) - 1) << 8 * byte + bit


def _summed(kind: int, bits: int) -> bytes:
    content = (bits | kind).to_bytes(SIZES[kind] - 1, "little")
    return content + bytes([-sum(content) % 256])
