"""Cycles as bytes. A segment is half a minute: one Zstandard stream, flushed for each block that is committed.

So a block is small although it is written at once, and a seek never reads more than one segment.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import msgspec
import numpy as np
from numpy.typing import NDArray

from app.recording.differences import Paces, patch_between, patched
from app.recording.schema import Entry

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

SEGMENT_S = 30.0
MAX_BLOCK_BYTES = 16 << 20
MICRO = 1_000_000
CHANGE = 1  # a MessagePack extension
_PACKING: dict[int, int] = {
    zstd.CompressionParameter.compression_level: 16,
    zstd.CompressionParameter.window_log: 20,
    zstd.CompressionParameter.hash_log: 17,
    zstd.CompressionParameter.chain_log: 17,
}


class DamagedRecordError(Exception):
    """The file is a record, but part of it is missing or unreadable."""


class Cycle(NamedTuple):
    at_s: float
    heard: Any
    shown: Any


class _Block(msgspec.Struct, array_like=True):
    """Like is kept with like, which packs better than cycle by cycle."""

    times: list[int | float]  # whole microseconds since the one before, or else the seconds themselves
    heard: dict[str, list[Any]]
    patches: list[Any]
    steps: list[int]


def plain(value: object) -> Any:
    return msgspec.to_builtins(value, builtin_types=(bytes,))


class _Reads:
    """A device's frames are nearly alike, so a read is kept less the last one of its length, byte by byte."""

    def __init__(self) -> None:
        self._last: dict[tuple[str, int], bytes] = {}

    def packed(self, wire: str, read: object) -> object:
        if type(read) is not bytes:
            return read
        last, self._last[wire, len(read)] = self._last.get((wire, len(read))), read
        change = (_octets(read) - _octets(last)).tobytes() if last else b""
        return msgspec.msgpack.Ext(CHANGE, change) if 2 * change.count(0) > len(read) else read

    def unpacked(self, wire: str, read: object) -> object:
        if isinstance(read, msgspec.msgpack.Ext):
            change = _octets(bytes(read.data))
            read = (_octets(self._last[wire, len(change)]) + change).tobytes()
        if type(read) is bytes:
            self._last[wire, len(read)] = read
        return read


class SegmentPacker:
    """Packs one segment."""

    def __init__(self, began_s: float) -> None:
        self.began_s = began_s
        self._packer = zstd.ZstdCompressor(options=_PACKING)
        self._shown: Any = None
        self._paces: Paces = {}
        self._reads = _Reads()

    def pack(self, entries: Sequence[Entry]) -> bytes:
        heard = [plain(entry.heard) for entry in entries]
        wires = dict.fromkeys(wire for one in heard for wire in one)
        columns = {wire: [self._reads.packed(wire, one.get(wire)) for one in heard] for wire in wires}
        block = _Block(_times(entries), columns, [], [])
        for entry in entries:
            before, self._shown = self._shown, plain(entry.shown)
            block.patches.append(patch_between(before, self._shown, self._paces, block.steps))
        return self._packer.compress(msgspec.msgpack.encode(block), zstd.ZstdCompressor.FLUSH_BLOCK)


def unwind(blocks: Iterable[tuple[int, float, bytes]]) -> Iterator[list[Cycle]]:
    """The cycles of each block of one segment, from its number, its first time and its bytes."""
    unpacker, reads, shown, paces = zstd.ZstdDecompressor(), _Reads(), None, Paces()
    for number, first_s, data in blocks:
        cycles = []
        try:
            block = msgspec.msgpack.decode(unpacker.decompress(data, MAX_BLOCK_BYTES), type=_Block)
            steps, whole = iter(block.steps), all(type(time) is int for time in block.times)
            first = round(first_s * MICRO)
            times_s = (
                [(first + micros) / MICRO for micros in accumulate(block.times)] if whole else block.times
            )
            for index, (at_s, patch) in enumerate(zip(times_s, block.patches, strict=True)):
                shown = patched(shown, patch, paces, steps)
                heard = {
                    wire: reads.unpacked(wire, came[index])
                    for wire, came in block.heard.items()
                    if came[index] is not None
                }
                cycles.append(Cycle(at_s, heard, shown))
        except Exception as error:  # damage can break any step of this
            raise DamagedRecordError(f"block {number} of the cycles cannot be unpacked") from error
        yield cycles


def _octets(read: bytes) -> NDArray[np.uint8]:
    return np.frombuffer(read, np.uint8)


def _times(entries: Sequence[Entry]) -> list[Any]:
    micros = [round(entry.at_s * MICRO) for entry in entries]
    if any(count / MICRO != entry.at_s for count, entry in zip(micros, entries, strict=True)):
        return [float(entry.at_s) for entry in entries]
    return [after - before for before, after in pairwise(micros[:1] + micros)]
