"""A BeiDou short-message terminal's sentences, and the two messages by which a stored map is confirmed."""

import hmac
import re
import struct
from functools import reduce
from operator import xor
from typing import NamedTuple

from app.protocols.framing import StreamReader
from app.protocols.nmea import sentence

PERIOD_S = 60.0  # a card may send once in so long
LONGEST_MESSAGE = 78  # on BDS-2
NONCE_BYTES = SEAL_BYTES = MAC_BYTES = 8
QUESTION, ANSWER = b"S\1?", b"S\1!"  # with the format's version between

_LONGEST_SENTENCE = 600
_SENTENCE = re.compile(rb"\$((?:CCTCQ|BDTCI|BDFKI),[ -#%-)+-~]{0,590})\*([0-9A-Fa-f]{2})")
_ASKED = struct.Struct(f">{NONCE_BYTES}s{SEAL_BYTES}sii")


class Outgoing(NamedTuple):
    to: str
    data: bytes


class Incoming(NamedTuple):
    sender: str
    data: bytes


class Outcome(NamedTuple):
    """Of the last attempt to send."""

    was_sent: bool
    wait_s: int


def encode(message: Outgoing | Incoming | Outcome, own_card: str = "", clock: str = "000000") -> bytes:
    match message:
        case Outgoing(to, data):
            return sentence(f"CCTCQ,{to},2,1,2,{data.hex().upper()},0")
        case Incoming(sender, data):
            return sentence(f"BDTCI,{sender},{own_card},2,{clock},2,0,{data.hex().upper()}")
    return sentence(f"BDFKI,{clock},TCQ,{'Y,0' if message.was_sent else 'N,1'},{message.wait_s}")


class Reader(StreamReader[Outgoing | Incoming | Outcome]):
    def feed(self, data: bytes) -> list[Outgoing | Incoming | Outcome]:
        stream, messages, used = self._held + data, [], 0
        for match in _SENTENCE.finditer(stream):
            used = match.end()
            try:
                if reduce(xor, match[1]) != int(match[2], 16):
                    raise ValueError
                messages.append(_message(match[1].decode().split(",")))
            except (ValueError, IndexError):
                self.rejected += 1
        self._held = stream[max(used, len(stream) - _LONGEST_SENTENCE) :]
        return messages


def _message(fields: list[str]) -> Outgoing | Incoming | Outcome:
    if fields[0] == "BDFKI":
        return Outcome(fields[3] == "Y", int(fields[5] or 0))
    if not (fields[1].isdigit() and len(fields[1]) <= 10):
        raise ValueError
    return (
        Outgoing(fields[1], bytes.fromhex(fields[5]))
        if fields[0] == "CCTCQ"
        else Incoming(fields[1], bytes.fromhex(fields[7]))
    )


class Question(NamedTuple):
    """Is this the present map of the place where I am?"""

    device: str
    nonce: bytes
    map_seal: bytes
    lat: float
    lon: float

    def encode(self, key: bytes) -> bytes:
        place = round(self.lat * 1e6), round(self.lon * 1e6)
        content = QUESTION + _ASKED.pack(self.nonce, self.map_seal, *place) + self.device.encode()
        return content + _mac(key, content)

    def answer(self, key: bytes, is_present: bool) -> bytes:
        """It is sealed together with the question, so that an old one is of no use."""
        content = ANSWER + bytes([is_present])
        return content + _mac(key, self.encode(key) + content)

    def verdict_in(self, key: bytes, data: bytes) -> bool | None:
        return next(
            (verdict for verdict in (True, False) if hmac.compare_digest(data, self.answer(key, verdict))),
            None,
        )


def question_in(data: bytes) -> Question | None:
    """Not yet to be believed: whoever has that device's key must find that it encodes to the same bytes."""
    if not data.startswith(QUESTION) or len(data) <= len(QUESTION) + _ASKED.size + MAC_BYTES:
        return None
    nonce, seal, lat, lon = _ASKED.unpack_from(data, len(QUESTION))
    return Question(
        data[len(QUESTION) + _ASKED.size : -MAC_BYTES].decode(errors="replace"),
        nonce,
        seal,
        lat / 1e6,
        lon / 1e6,
    )


def map_seal(checksum: str) -> bytes:
    return bytes.fromhex(checksum.partition(":")[2])[:SEAL_BYTES]


def _mac(key: bytes, content: bytes) -> bytes:
    return hmac.digest(key, content, "sha256")[:MAC_BYTES]
