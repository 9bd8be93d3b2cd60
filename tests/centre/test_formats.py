import json
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyrtcm import RTCMReader

from app.protocols import ntrip, short_message
from app.protocols.corrections.stream import Reader, place_in
from app.protocols.short_message import Incoming, Outcome, Outgoing, Question
from tests.centre.harness import WEST, epoch
from tests.support import clause, real_data


def cmr(kind, message):
    content = bytes([0, kind, len(message)]) + message
    return b"\2" + content + bytes([sum(content) % 256, 3])


@clause("AUX 8.3")
def test_decode_finds_the_frames_that_pyrtcm_finds(cli):
    for name, count in (("GMSD7_20121014.rtcm3", 1143), ("testglo.rtcm3", 429)):
        lines = cli("decode", "rtcm", path := real_data(f"rtcm/{name}")).stdout.splitlines()
        with path.open("rb") as file:
            theirs = [raw[3] << 4 | raw[4] >> 4 for raw, _ in RTCMReader(file, parsed=False, quitonerror=0)]
        assert ([json.loads(line)["type"] for line in lines], len(lines)) == (theirs, count)


def test_rtcm_2_and_rtcm_3_from_one_receiver_give_one_place():
    frames = [Reader().feed(real_data(f"rtcm/testglo.rtcm{n}").read_bytes()) for n in (2, 3)]
    old, new = (next(filter(None, map(place_in, its))) for its in frames)
    assert old == pytest.approx(new, abs=1e-6)
    assert Counter(frame.type for frame in frames[0]).keys() >= {3, 18, 19}


@given(
    st.binary(max_size=50),
    st.integers(1, 300),
    st.sampled_from([epoch(WEST, b"\xd3\2f"), cmr(0x94, b"\2\3" * 40)]),
)
def test_whole_frames_come_out_whatever_the_noise_and_the_reads(noise, read, frames):
    stream, reader = noise + frames[:9] + frames * 3, Reader()
    found = [frame for at in range(0, len(stream), read) for frame in reader.feed(stream[at : at + read])]
    assert b"".join(frame.data for frame in found + reader.finish()).endswith(frames * 3)


@given(st.lists(st.binary(min_size=1, max_size=40), max_size=5), st.integers(1, 30))
def test_chunk_marks_never_reach_the_stream(chunks, read):
    stream, unchunker = (
        b"".join(b"%X;note=1\r\n%s\r\n" % (len(c), c) for c in chunks) + b"0\r\n\r\n",
        ntrip.Unchunker(),
    )
    assert b"".join(unchunker.feed(stream[at : at + read]) for at in range(0, len(stream), read)) == b"".join(
        chunks
    )
    assert unchunker.is_over


def test_the_published_short_message_sentences():
    lines = b"""$CCTCQ,1881210,2,1,2,0123456789ABCDEF,0*72\r
        $BDTCI,1881210,1881210,2,165052,2,0,0123456789ABCDEF*47\r\n$BDFKI,085051,TCQ,Y,0,0*78\r\n"""
    data = bytes.fromhex("0123456789ABCDEF")
    assert short_message.Reader().feed(lines) == [
        Outgoing("1881210", data),
        Incoming("1881210", data),
        Outcome(True, 0),
    ]
    assert lines.startswith(short_message.encode(Outgoing("1881210", data)))


def test_a_question_fits_bds_2_and_its_answer_fits_no_other_question():
    key, question = bytes(32), Question("N" * 32, b"12345678", b"abcdefgh", -33.5, 151.25)
    assert len(question.encode(key)) <= 78
    assert short_message.question_in(question.encode(key)) == question
    assert [question.verdict_in(key, question.answer(key, verdict)) for verdict in (True, False)] == [
        True,
        False,
    ]
    assert question._replace(nonce=b"87654321").verdict_in(key, question.answer(key, True)) is None
    assert question.verdict_in(key, question.answer(b"\1" * 32, True)) is None
