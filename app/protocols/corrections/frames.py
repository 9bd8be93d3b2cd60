"""What the three formats share."""

import math
from typing import NamedTuple

NONE, UNFINISHED = 0, -1  # in place of a frame's size

_FLATTENING = 1 / 298.257_222_101  # of CGCS2000
_LOWEST_M, _HIGHEST_M = 6.34e6, 6.40e6  # from the earth's centre


class Place(NamedTuple):
    lat: float
    lon: float


class Frame(NamedTuple):
    format: str
    type: int | None  # None for a frame that is only filler
    data: bytes


def place_of(x_m: float, y_m: float, z_m: float) -> Place | None:
    """None for a point that is not near the ground, as from a receiver that has not been surveyed in."""
    if not _LOWEST_M < math.hypot(x_m, y_m, z_m) < _HIGHEST_M:
        return None
    lat = math.atan2(z_m, math.hypot(x_m, y_m) * (1 - _FLATTENING) ** 2)
    return Place(math.degrees(lat), math.degrees(math.atan2(y_m, x_m)))


def bits(data: bytes, start: int, count: int, signed: bool = False) -> int:
    """The high bit first. What lies beyond the end reads as zeros."""
    size = (start + count + 7) // 8
    value = (
        int.from_bytes(data[:size].ljust(size, b"\0"), "big") >> (8 * size - start - count) & (1 << count) - 1
    )
    return value - (1 << count) if signed and value >> count - 1 else value
