"""Seals datagrams between two devices that share a key (VSTR 8.9.2). docs/reference/network.md gives the format.

Each life of a program draws a random mark. Keys are derived from it, so no nonce is used twice across restarts.
A datagram is fresh if it echoes the receiver's own mark and a recent reading of the receiver's own clock, so the
two clocks never need to agree.
"""

import math
from collections import deque
from enum import StrEnum, auto
from typing import NamedTuple

import msgspec
from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from app.files.decoding import UNDECODABLE

VERSION = 1
KEY_SIZE, LIFE_SIZE, ECHO_SIZE, SEQUENCE_SIZE = 32, 12, 8, 6
MAX_DATAGRAM = 1400
MAX_NAME = 40
LIVES_REMEMBERED = 8
OLDEST_S = 1.0  # there and back
LONGEST_HELD_S = 30.0  # beyond this, the drift between the two clocks could hide a delay


class OpeningResult(StrEnum):
    ACCEPTED = auto()
    REPEATED = auto()  # the second network's copy too
    REORDERED = auto()
    DELAYED = auto()
    UNPROVEN = auto()  # genuine, but nothing shows that it was made in this life of ours
    FORGED = auto()  # or damaged: the two cannot be told apart


class Timing(NamedTuple):
    sequence: int
    sent_ms: int  # by the sender's clock
    round_trip_ms: int | None


class Opened(NamedTuple):
    fate: OpeningResult
    payload: bytes = b""
    greeting: bytes | None = None  # to be sent back whence the datagram came
    copy: bool = False  # of the one last accepted, and just as fresh
    timing: Timing | None = None  # of a genuine datagram from the life that is known


class _Contents(msgspec.Struct, frozen=True, array_like=True):
    clock_ms: int
    echo: bytes  # the start of the receiver's mark
    echo_ms: int
    held_ms: int  # since the echoed reading arrived
    payload: bytes


_CONTENTS = msgspec.msgpack.Decoder(_Contents)


def sender_of(datagram: bytes) -> str | None:
    """The name that it claims, which is proved only by opening it."""
    if not 2 <= len(datagram) <= MAX_DATAGRAM or datagram[0] != VERSION:
        return None
    return datagram[2 : 2 + datagram[1]].decode(errors="replace")


class Channel:
    """One end of a link. `life` must be random, and new each time that the program starts."""

    def __init__(self, key: bytes, own: str, peer: str, life: bytes) -> None:
        self._key, self._own, self._peer, self._life = key, own.encode(), peer.encode(), life
        self._header = bytes([VERSION, len(self._own)]) + self._own + life
        self._sealer = self._cipher(self._own, self._peer, life)
        self._sent = 0
        self._born_s: float | None = None
        self._peer_life, self._opener = b"", self._sealer
        self._accepted = self._peer_ms = 0
        self._accepted_s = -math.inf
        self._newest_echo_ms = -1
        self.lives = 0  # how many of the peer's have been met
        self.returns = 0  # of a life that had been left, which shows that two devices have the key
        self._left: deque[bytes] = deque(maxlen=LIVES_REMEMBERED)

    def seal(self, now_s: float, payload: bytes) -> bytes:
        """Until the peer has been met, it goes out empty, as a call."""
        if not self.lives:
            return self._sealed(_Contents(self._clock_ms(now_s), b"", 0, 0, b""))
        held_ms = math.floor((now_s - self._accepted_s) * 1000)
        echo = self._peer_life[:ECHO_SIZE]
        return self._sealed(_Contents(self._clock_ms(now_s), echo, self._peer_ms, held_ms, payload))

    def open(self, now_s: float, datagram: bytes) -> Opened:
        life_at = 2 + len(self._peer)
        sequence_at = life_at + LIFE_SIZE
        header, life = datagram[: sequence_at + SEQUENCE_SIZE], datagram[life_at:sequence_at]
        known = bool(self.lives) and life == self._peer_life
        opener = self._opener if known else self._cipher(self._peer, self._own, life)
        sequence = int.from_bytes(header[sequence_at:])
        try:
            contents = _CONTENTS.decode(
                opener.decrypt(sequence.to_bytes(12), datagram[len(header) :], header)
            )
        except (InvalidTag, *UNDECODABLE):
            return Opened(OpeningResult.FORGED)
        fate = self._freshness(now_s, contents, known)
        timing = Timing(sequence, contents.clock_ms, self._round_trip_ms(now_s, contents)) if known else None
        if known and sequence == self._accepted:
            return Opened(OpeningResult.REPEATED, copy=fate is OpeningResult.ACCEPTED, timing=timing)
        if known and sequence < self._accepted:
            return Opened(OpeningResult.REORDERED, timing=timing)
        if fate is not OpeningResult.ACCEPTED:
            return Opened(fate, greeting=self._greeting(now_s, life, contents), timing=timing)
        if not known:
            self.returns += life in self._left
            self._left.append(self._peer_life)
            self._peer_life, self._opener = life, opener
            self.lives += 1
        self._accepted, self._accepted_s, self._peer_ms = sequence, now_s, contents.clock_ms
        self._newest_echo_ms = max(self._newest_echo_ms, contents.echo_ms)
        return Opened(fate, contents.payload, timing=timing)

    def _freshness(self, now_s: float, contents: _Contents, known: bool) -> OpeningResult:
        round_trip_ms = self._round_trip_ms(now_s, contents)
        # A new life answers something newer than the last one did, so an earlier life can never come back.
        if round_trip_ms is None or (not known and contents.echo_ms <= self._newest_echo_ms):
            return OpeningResult.UNPROVEN
        late = round_trip_ms > OLDEST_S * 1000 or contents.held_ms > LONGEST_HELD_S * 1000
        return OpeningResult.DELAYED if late else OpeningResult.ACCEPTED

    def _round_trip_ms(self, now_s: float, contents: _Contents) -> int | None:
        if contents.echo != self._life[:ECHO_SIZE]:
            return None
        return self._clock_ms(now_s) - contents.echo_ms - contents.held_ms

    def _greeting(self, now_s: float, life: bytes, contents: _Contents) -> bytes | None:
        """Lets a live sender prove itself. It changes nothing here, so a replay gains nothing by it."""
        if contents.echo and not contents.payload:  # itself a greeting
            return None
        return self._sealed(_Contents(self._clock_ms(now_s), life[:ECHO_SIZE], contents.clock_ms, 0, b""))

    def _sealed(self, contents: _Contents) -> bytes:
        self._sent += 1
        header = self._header + self._sent.to_bytes(SEQUENCE_SIZE)
        return header + self._sealer.encrypt(
            self._sent.to_bytes(12), msgspec.msgpack.encode(contents), header
        )

    def _clock_ms(self, now_s: float) -> int:
        if self._born_s is None:
            self._born_s = now_s
        return math.floor((now_s - self._born_s) * 1000)

    def _cipher(self, sender: bytes, receiver: bytes, life: bytes) -> AESGCM:
        purpose = b"\0".join((b"ShuntGuard link 1", sender, receiver))
        return AESGCM(HKDF(SHA256(), KEY_SIZE, salt=life, info=purpose).derive(self._key))
