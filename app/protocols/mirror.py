"""Keeps a copy of each end's document at the other end, over a link that loses datagrams.

A letter carries the whole of the latest document, deflated against one that the peer is known to hold. A small
change therefore costs a few bytes, and a lost letter needs no asking for: the next one supersedes it.
"""

import zlib

import msgspec

from app.files.decoding import UNDECODABLE

PART_SIZE = 1200
MAX_PARTS = 600
MAX_DOCUMENT = 8 << 20
PIECE, SLIP = (
    16_384,
    8_192,
)  # deflate looks back 32 kB, so a long document is set against its base piece by piece
REVISIONS_KEPT = 16


class TooLargeError(ValueError):
    pass


class _Message(msgspec.Struct, frozen=True, array_like=True):
    have: int  # the revision of the receiver's document that the sender holds
    revision: int
    base: int  # 0 for none, or `revision` itself if nothing has changed
    part: int
    parts: int
    data: bytes


_LETTER = msgspec.msgpack.Decoder(_Message)


class Mirror:
    def __init__(self) -> None:
        self._revision = 0
        self._sent: dict[int, bytes] = {}
        self.document = b""  # ours
        self.forget_peer()

    def forget_peer(self) -> None:
        """It has restarted, and holds nothing."""
        self._confirmed = self._have = 0
        self._received: dict[int, bytes] = {}
        self._gathering: tuple[int, int] = (0, 0)
        self._parts: dict[int, bytes] = {}

    def write(self) -> list[bytes]:
        """The parts of one letter."""
        if self._sent.get(self._revision) != self.document:
            self._revision += 1
            self._sent[self._revision] = self.document
            _trim(self._sent, keep=self._confirmed)
        base = self._confirmed if self._confirmed in self._sent else 0
        data = b"" if base == self._revision else _deflated(self.document, self._sent.get(base, b""))
        parts = [data[at : at + PART_SIZE] for at in range(0, len(data) or 1, PART_SIZE)]
        if len(parts) > MAX_PARTS or len(self.document) > MAX_DOCUMENT:
            raise TooLargeError(f"a document of {len(self.document)} bytes is too large to send")
        return [
            msgspec.msgpack.encode(_Message(self._have, self._revision, base, index, len(parts), part))
            for index, part in enumerate(parts)
        ]

    def read(self, payload: bytes) -> bytes | None:
        """The peer's document, each time that a letter is whole."""
        try:
            letter = _LETTER.decode(payload)
        except UNDECODABLE:
            return None
        self._confirmed = letter.have
        if not 0 <= letter.part < letter.parts <= MAX_PARTS:
            return None
        if letter.base and letter.base not in self._received:
            self._have = 0  # which asks for the document afresh
            return None
        if letter.revision not in self._received:
            document = self._gathered(letter)
            if document is None:
                return None
            self._received[letter.revision] = document
            _trim(self._received, keep=letter.base)
        self._have = letter.revision
        return self._received[letter.revision]

    def _gathered(self, letter: _Message) -> bytes | None:
        """Parts that were lost from one letter are made up from its repeats."""
        if self._gathering != (letter.revision, letter.base):
            self._gathering, self._parts = (letter.revision, letter.base), {}
        self._parts[letter.part] = letter.data
        if any(part not in self._parts for part in range(letter.parts)):
            return None
        data, self._parts = b"".join(self._parts[part] for part in range(letter.parts)), {}
        return _inflated(data, self._received.get(letter.base, b""))


def _deflated(document: bytes, base: bytes) -> bytes:
    size = PIECE if base else MAX_DOCUMENT
    data: list[bytes] = []
    for at in range(0, len(document) or 1, size):
        deflater = zlib.compressobj(wbits=-zlib.MAX_WBITS, zdict=_around(base, at))
        data += deflater.compress(document[at : at + size]), deflater.flush()
    return b"".join(data)


def _inflated(data: bytes, base: bytes) -> bytes | None:
    document = bytearray()
    for _ in range(MAX_DOCUMENT // PIECE):
        inflater = zlib.decompressobj(-zlib.MAX_WBITS, _around(base, len(document)))
        try:
            document += inflater.decompress(data, MAX_DOCUMENT + 1 - len(document))
        except zlib.error:
            return None
        if not inflater.eof or len(document) > MAX_DOCUMENT:
            return None
        if not (data := inflater.unused_data):
            return bytes(document)
    return None


def _around(base: bytes, at: int) -> bytes:
    return base[max(at - SLIP, 0) : at + PIECE + SLIP]


def _trim(revisions: dict[int, bytes], keep: int) -> None:
    if len(revisions) > REVISIONS_KEPT:
        del revisions[next(revision for revision in revisions if revision != keep)]
