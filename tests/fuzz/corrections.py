"""Targets for a base station's stream, and for NTRIP, which carries it."""

from contextlib import suppress
from http import HTTPStatus

from app.protocols import ntrip
from app.protocols.corrections import rtcm2, rtcm3, stream
from app.protocols.corrections.frames import Place
from app.simulation.feeds.beidou import observation_frame, station_frame
from tests.fuzz.streams import assert_recovers, read_alike, read_whole, reads_of

LONGEST_FRAME = 1029
STATION = station_frame(Place(39.0, 117.5))


def rtcm2_frame(message):
    """The first byte gives the type."""
    body = message[1:94].ljust((len(message[1:94]) + 2) // 3 * 3, b"\0")
    words = [rtcm2.PREAMBLE << 16 | message[0] % 64 << 10, len(body) // 3 << 3]
    words += (int.from_bytes(body[at : at + 3]) for at in range(0, len(body), 3))
    frame, carried = bytearray(), 0
    for data in words:
        word = (data ^ 0xFFFFFF * (carried & 1)) << 6 | rtcm2._parity(carried << 24 | data)
        frame += bytes(0x40 | int(f"{word >> shift & 0x3F:06b}"[::-1], 2) for shift in (24, 18, 12, 6, 0))
        carried = word & 3
    return bytes(frame)


def cmr_frame(message):
    content = bytes([0, 0x94, len(message[:255])]) + message[:255]
    return b"\2" + content + bytes([sum(content) % 256, 3])


def correction_samples():
    place = b"".join(cm.to_bytes(4, signed=True) for cm in (-229_180_000, 440_250_000, 399_230_000))
    observations = observation_frame(1124, 12, 0, bytes(20))
    return [STATION + observations, observations, rtcm2_frame(b"\3" + place) * 2, cmr_frame(b"\2\3" * 9) * 2]


def check_corrections(data):
    """The reads may matter beyond FORGOTTEN_BYTES, so the data is shorter."""
    found = read_alike(stream.Reader, data, LONGEST_FRAME - 1)
    assert all(frame.data in data for frame in found)
    assert_recovers(stream.Reader, data, STATION, gap=[bytes(stream.FORGOTTEN_BYTES + 1)] * 2)
    message, frames = data[3:1026] or b"\0", found[:8]
    for sound in (rtcm3.encode(message), rtcm2_frame(message), cmr_frame(message)):
        (frame,) = read_whole(stream.Reader(), sound)
        assert frame.data == sound
        frames.append(frame)
    for frame in frames:
        if place := stream.place_in(frame):
            assert abs(place.lat) <= 90 and abs(place.lon) <= 180
        if frame.format == rtcm3.NAME and (seen := rtcm3.satellites(frame)):
            assert 0 <= seen[1] <= 64
    return found


def ntrip_samples():
    chunks = ntrip.chunk(STATION) + b"3;note=1\r\nabc\r\n" + ntrip.LAST_CHUNK
    return [
        ntrip.request("GET", "基站 1", "5001", "pass:word", 1),
        ntrip.request("POST", "BASE1", "BASE1", "password", 2, **{"Transfer-Encoding": "chunked"}) + chunks,
        b"SOURCE a long password /BASE1\r\nSource-Agent: NTRIP\r\n\r\n" + STATION,
        ntrip.ICY + STATION,
        ntrip.response(HTTPStatus.OK, True, {"Transfer-Encoding": "chunked"}) + chunks,
        ntrip.source_table([ntrip.Stream("BASE1", "RTCM 3")], False),
    ]


def check_ntrip(data):
    """NtripError is how a head or a chunk is refused, and the connection then ends."""
    assert _unchunked(reads_of(ntrip.chunk(data or b"\0") + ntrip.LAST_CHUNK)) == (data or b"\0", True)
    try:
        answer = ntrip.answer_in(data)
    except ntrip.NtripError:
        return False
    if answer is None:
        assert len(data) < ntrip.LONGEST_HEAD
        return False
    head, body = answer
    assert data.endswith(body)
    assert ntrip.answer_in(data[: len(data) - len(body)]) == (head, b"")
    assert _unchunked(reads_of(body)) == _unchunked([body])
    with suppress(ntrip.NtripError):
        asked = ntrip.request_in(head)
        if asked.method == "GET" and asked.password is not None:
            again = ntrip.request(asked.method, asked.mountpoint, asked.user, asked.password, 1)
            assert ntrip.request_in(ntrip.split_head(again)[0])[:4] == asked[:4]
    return [head.is_chunked, ntrip.is_welcome(head)]


def _unchunked(reads):
    unchunker = ntrip.Unchunker()
    try:
        return b"".join(map(unchunker.feed, reads)), unchunker.is_over
    except ntrip.NtripError:
        return None
