"""The target for every chapter of the MSS's frames. The first byte chooses the chapter and the vendor."""

from contextlib import suppress
from functools import partial

from app.protocols.mss.chapters import CHAPTERS
from app.protocols.mss.crc import crc32
from app.protocols.mss.frames import BEFORE_BODY, CRC_BYTES, BadFrameError
from app.protocols.mss.stream import Reader
from app.protocols.mss.vendor import USUAL
from tests.fuzz.streams import assert_recovers, read_alike
from tests.mss.frames import AGREED, EXAMPLES

LONGEST_FRAME = 0xFFFF + 4
PEERS = list(CHAPTERS)
SOUND = {example.peer: example.data for example in EXAMPLES}


def samples():
    return [bytes([PEERS.index(example.peer)]) + example.data for example in EXAMPLES]


def check(data):
    choice, stream = int.from_bytes(data[:1]), data[1:]
    peer, vendor = PEERS[choice % len(PEERS)], USUAL if choice & 0x80 else AGREED
    new_reader = partial(Reader, CHAPTERS[peer], vendor)
    frames = read_alike(new_reader, stream, LONGEST_FRAME - 1)
    assert_recovers(new_reader, stream, SOUND[peer], gap=[bytes(LONGEST_FRAME)])
    with suppress(BadFrameError):
        frames.append(CHAPTERS[peer].decode(_repaired(peer, stream, vendor), vendor))
    for frame in frames[-1:]:
        assert repr(frame.table.decode(frame.table.encode(frame.fields, vendor), vendor).fields) == repr(
            frame.fields
        )
    return frames


def _repaired(peer, frame, vendor):
    """Its LEN, END and CRC, and the CRC of the status within a VOBC's frame."""
    envelope = CHAPTERS[peer].table_of(frame).envelope
    body = frame[BEFORE_BODY : BEFORE_BODY - len(envelope.wrap(b"", vendor))]
    if peer == "vobc":
        start = 16  # after the header, the count of messages, and the first one's id and length
        end = start + int.from_bytes(body[start - 2 : start]) - CRC_BYTES
        if start <= end <= len(body) - CRC_BYTES:
            body = body[:end] + crc32(body[start:end], vendor.crc) + body[end + CRC_BYTES :]
    return envelope.wrap(body, vendor)
