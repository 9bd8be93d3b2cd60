"""Reads pcap and pcapng a few megabytes at a time. Only the walk from one packet to the next is done in Python."""

import gzip
import struct
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from app.errors import InputError

Numbers: TypeAlias = NDArray[np.int64]

CHUNK_BYTES = 4 << 20
LARGEST_BLOCK = 16 << 20
PADDING = bytes(256)  # so that a header which was cut off can be read without a check at every byte
NANO = 10**9
PCAP = {  # by the first four bytes: the byte order, and the nanoseconds in a tick
    b"\xd4\xc3\xb2\xa1": ("<", 1000),
    b"\xa1\xb2\xc3\xd4": (">", 1000),
    b"\x4d\x3c\xb2\xa1": ("<", 1),
    b"\xa1\xb2\x3c\x4d": (">", 1),
}
SECTION, INTERFACE, OLD_PACKET, SIMPLE_PACKET, PACKET = 0x0A0D0D0A, 1, 2, 3, 6
RESOLUTION, OFFSET = 9, 14  # options of an interface


class Frames(NamedTuple):
    """Some packets, each as its place in `data`."""

    data: bytes
    starts: Numbers
    lengths: Numbers
    link_types: Numbers
    times_ns: Numbers


def field(data: bytes, places: Numbers, layout: str) -> Numbers:
    """The number at each place, such as ">u2"."""
    size = np.dtype(layout).itemsize
    everywhere = np.ndarray((len(data) - size + 1,), layout, data, strides=(1,))
    return np.asarray(everywhere[places], np.int64)


class Capture:
    """One file, gzipped or not. What precedes a cut or any damage is still read, and `warnings` say so."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.warnings: list[str] = []
        self.packets = 0
        self._order, self._tick_ns, self._link_type = "<", 1000, 0
        self._interfaces: list[
            tuple[int, int, int]
        ] = []  # the link type, ticks in a second, and seconds to add
        self._damage: str | None = None

    def frames(self, advanced: Callable[[int], object], chunk_bytes: int = CHUNK_BYTES) -> Iterator[Frames]:
        """`advanced` is told of each further so many bytes of the file."""
        try:
            with self.path.open("rb") as raw:
                file: IO[bytes] | gzip.GzipFile = (
                    gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
                )
                held = self._read(file, 24)
                walk, held = self._begin(held)
                told = 0
                while not self._damage and ((more := self._read(file, chunk_bytes)) or held):
                    data = b"".join((held, more, PADDING))
                    frames, used = walk(data, len(data) - len(PADDING))
                    held, self.packets = data[used : -len(PADDING)], self.packets + len(frames.starts)
                    advanced(raw.tell() - told)
                    told = raw.tell()
                    yield frames
                    if held and not (more or used):
                        self._damage = self._damage or "it is cut short"
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror or error}") from error
        if self._damage:
            self.warnings.append(f"{self.path}: {self._damage}, after packet {self.packets}")

    def _read(self, file: IO[bytes] | gzip.GzipFile, size: int) -> bytes:
        parts: list[bytes] = []
        try:
            while size > 0 and (part := file.read1(size)):  # type: ignore[union-attr]
                parts.append(part)
                size -= len(part)
        except (EOFError, zlib.error):
            if not parts:
                self._damage = "it is cut short"
        return b"".join(parts)

    def _begin(self, header: bytes) -> tuple[Callable[[bytes, int], tuple[Frames, int]], bytes]:
        if header[:4] == SECTION.to_bytes(4):
            return self._walk_pcapng, header
        if header[:4] not in PCAP:
            what = "is neither pcap nor pcapng" if header else "is empty"
            raise InputError(f"{self.path}: {what}")
        self._order, self._tick_ns = PCAP[header[:4]]
        if len(header) < 24:
            self._damage = "it is cut short"
        else:
            self._link_type = struct.unpack_from(f"{self._order}I", header, 20)[0] & 0xFFFF
        return self._walk_pcap, b""

    def _walk_pcap(self, data: bytes, size: int) -> tuple[Frames, int]:
        length_at, word = struct.Struct(f"{self._order}8xI").unpack_from, f"{self._order}u4"
        found: list[int] = []
        at, note = 0, found.append
        while at <= size - 16:
            note(at)
            at += 16 + length_at(data, at)[0]
        if at > size:
            if at - found[-1] > LARGEST_BLOCK:
                self._damage = "it is damaged"
            at = found.pop()
        heads = np.array(found, np.int64)
        lengths, ticks = field(data, heads + 8, word), field(data, heads + 4, word) * self._tick_ns
        # Zeros, as a power cut leaves, would read as empty packets.
        if len(wrong := np.flatnonzero((lengths == 0) | (ticks > NANO))):
            self._damage, heads, lengths, ticks = (
                "it is damaged",
                *(a[: wrong[0]] for a in (heads, lengths, ticks)),
            )
        times_ns = field(data, heads, word) * NANO + ticks
        return Frames(data, heads + 16, lengths, np.full(len(heads), self._link_type), times_ns), at

    def _walk_pcapng(self, data: bytes, size: int) -> tuple[Frames, int]:
        """It stops before a new section, whose byte order and interfaces may differ."""
        if data[:4] == SECTION.to_bytes(4) and size >= 12:
            self._order, self._interfaces = ">" if data[8:12] == b"\x1a\x2b\x3c\x4d" else "<", []
        head_at = struct.Struct(f"{self._order}II").unpack_from
        found: list[int] = []
        at, note = 0, found.append
        while at <= size - 12:
            kind, length = head_at(data, at)
            if kind == PACKET and 32 <= length <= size - at and not length % 4:
                note(at)
            elif (kind == SECTION and at) or not self._take_block(data, at, kind, length, size, note):
                break
            at += length
        return self._packets_at(data, np.array(found, np.int64)), at

    def _take_block(
        self, data: bytes, at: int, kind: int, length: int, size: int, note: Callable[[int], None]
    ) -> bool:
        if (
            not {PACKET: 32, OLD_PACKET: 32, INTERFACE: 20}.get(kind, 12) <= length <= LARGEST_BLOCK
            or length % 4
        ):
            self._damage = "it is damaged"
            return False
        if at + length > size:
            return False
        if kind == OLD_PACKET:
            note(at)
        elif kind == INTERFACE:
            self._interfaces.append(self._interface(data[at + 8 : at + length - 4]))
        elif kind == SIMPLE_PACKET and not self.warnings:
            self.warnings.append(f"{self.path}: has packets with no time, which are left out")
        return True

    def _interface(self, body: bytes) -> tuple[int, int, int]:
        options, at = {}, 8
        while at + 4 <= len(body):
            code, length = struct.unpack_from(f"{self._order}HH", body, at)
            options[code], at = body[at + 4 : at + 4 + length], at + 4 + (length + 3) // 4 * 4
        power = (options.get(RESOLUTION) or b"\x06")[0]
        ticks = 2 ** min(power & 0x7F, 62) if power & 0x80 else 10 ** min(power, 18)
        offset_s = int.from_bytes(
            options.get(OFFSET, b"")[:8], "big" if self._order == ">" else "little", signed=True
        )
        return struct.unpack_from(f"{self._order}H", body)[0], ticks, offset_s

    def _packets_at(self, data: bytes, heads: Numbers) -> Frames:
        word = f"{self._order}u4"
        interface = field(data, heads + 8, word)
        if (old := field(data, heads, word) == OLD_PACKET).any():
            interface[old] = field(data, heads[old] + 8, f"{self._order}u2")
        lengths, block = field(data, heads + 20, word), field(data, heads + 4, word)
        if len(wrong := np.flatnonzero((interface >= len(self._interfaces)) | (lengths + 32 > block))):
            self._damage, heads, interface, lengths = (
                "it is damaged",
                *(a[: wrong[0]] for a in (heads, interface, lengths)),
            )
        link_types, rates, offsets_s = np.array(self._interfaces, np.int64).reshape(-1, 3)[interface].T
        seconds, ticks = np.divmod(field(data, heads + 12, word) << 32 | field(data, heads + 16, word), rates)
        times_ns = (seconds + offsets_s) * NANO + np.rint(ticks * (NANO / rates)).astype(np.int64)
        return Frames(data, heads + 28, lengths, link_types, times_ns)
