"""The standard gives a polynomial and a start, which leaves four CRCs open. Read literally, it is MPEG-2."""

import zlib
from typing import Literal, TypeAlias, get_args

Variant: TypeAlias = Literal["mpeg2", "bzip2", "jamcrc", "ieee"]
VARIANTS: tuple[Variant, ...] = get_args(Variant)

_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def crc32(data: bytes, variant: Variant) -> bytes:
    """zlib takes the low bit first, so the two that take the high bit first go through it in a mirror."""
    high_first = variant in ("mpeg2", "bzip2")
    value = zlib.crc32(data.translate(_MIRRORED) if high_first else data)
    if variant in ("mpeg2", "jamcrc"):
        value ^= 0xFFFF_FFFF
    return value.to_bytes(4, "little").translate(_MIRRORED) if high_first else value.to_bytes(4, "big")
