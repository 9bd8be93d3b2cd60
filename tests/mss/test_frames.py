import json
from contextlib import suppress
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from app.protocols.mss import zc
from app.protocols.mss.chapters import CHAPTERS
from app.protocols.mss.crc import crc32
from app.protocols.mss.frames import BadFrameError, Flaw
from app.protocols.mss.stream import Reader
from tests.mss.frames import AGREED, EXAMPLES, SN, STAMP, VOBC, long_division, sealed
from tests.support import clause

CLAUSES = dict(zip(CHAPTERS, range(6, 15), strict=True))
each_example = pytest.mark.parametrize("example", EXAMPLES, ids=lambda e: f"table {e.table}")


def table(number):
    return next(example for example in EXAMPLES if example.table == number)


def flaw_of(peer, data, vendor=AGREED):
    with pytest.raises(BadFrameError) as refusal:
        CHAPTERS[peer].decode(data, vendor)
    return refusal.value.flaw


@pytest.mark.parametrize(
    "example",
    [pytest.param(e, id=f"table {e.table}", marks=clause(f"MSS {CLAUSES[e.peer]}")) for e in EXAMPLES],
)
def test_a_frame_written_from_the_standard_decodes_and_encodes_back(example):
    frame = CHAPTERS[example.peer].decode(example.data, AGREED)
    assert (frame.table.number, frame.fields) == (example.table, example.fields)
    assert frame.table.encode(example.fields, AGREED) == example.data


def test_every_table_that_is_a_frame_has_an_example():
    parts_of_others = {2, 3, 4, 20, 28}
    assert {example.table for example in EXAMPLES} == set(range(1, 33)) - parts_of_others


def test_each_crc_has_its_catalogued_check_value():
    checks = {"mpeg2": "0376e6e7", "bzip2": "fc891918", "jamcrc": "340bc6d9", "ieee": "cbf43926"}
    assert {variant: crc32(b"123456789", variant).hex() for variant in checks} == checks
    assert long_division(b"123456789").hex() == checks["mpeg2"]


@each_example
def test_no_cut_frame_is_taken(example):
    assert {flaw_of(example.peer, example.data[:size]) for size in range(1, len(example.data))} == {
        Flaw.LENGTH
    }
    assert flaw_of(example.peer, example.data + b"\0") is Flaw.LENGTH


@given(st.sampled_from([example for example in EXAMPLES if example.table != 18]), st.data())
def test_no_frame_with_a_crc_is_taken_with_a_burst_of_damage(example, draw):
    data, burst = bytearray(example.data), draw.draw(st.binary(min_size=1, max_size=3).filter(any))
    at = draw.draw(st.integers(0, len(data) - len(burst)))
    data[at : at + len(burst)] = bytes(a ^ b for a, b in zip(data[at:], burst, strict=False))
    assert flaw_of(example.peer, bytes(data)) in Flaw


@each_example
@given(st.data())
def test_any_rows_under_a_right_crc_are_read_or_refused_and_nothing_else(example, draw):
    layout = CHAPTERS[example.peer].table_of(example.data)
    body = bytearray(layout.envelope.unwrap(example.data, AGREED))
    body[draw.draw(st.integers(0, len(body) - 1))] = draw.draw(st.integers(0, 255))
    data = layout.envelope.wrap(bytes(body[: draw.draw(st.integers(4, len(body)))]), AGREED)
    with suppress(BadFrameError):
        frame = CHAPTERS[example.peer].decode(data, AGREED)
        assert len(frame.table.encode(frame.fields, AGREED)) == len(data)


@given(st.sampled_from(list(CHAPTERS)), st.binary(max_size=40), st.integers(1, 50), st.integers(1, 18))
def test_a_stream_gives_every_whole_frame_among_noise_and_cut_ones(peer, noise, read, cut):
    examples = [example for example in EXAMPLES if example.peer == peer]
    stream = b"".join(noise + example.data[:cut] + bytes(40) + example.data for example in examples)
    reader = Reader(CHAPTERS[peer], AGREED)
    frames = [frame for at in range(0, len(stream), read) for frame in reader.feed(stream[at : at + read])]
    assert [frame.data for frame in frames + reader.finish()] == [example.data for example in examples]
    assert (reader.held, reader.rejected > 0) == (0, True)


@pytest.mark.parametrize(
    ("peer", "text", "flaw"),
    [
        ("zc", f"AB 00 10 [21 {STAMP} {SN} 55]", Flaw.HEADER),
        ("zc", f"AA 00 10 [91 {STAMP} {SN} 55]", Flaw.MSG_ID),
        ("zc", f"AA 00 10 [21 {STAMP} {SN} 56]", Flaw.END),
        ("zc", f"AA [00 10 21 {STAMP} {SN} 55]", Flaw.CRC),
        ("ats", f"AA 00 10 [50 {STAMP} {SN} 55]", Flaw.CRC),
        ("zc", f"AA 00 10 [21 1A0D02091E2D {SN} 55]", Flaw.FIELDS),
        ("monitor", f"AA [00 17 0009 40 43 {STAMP} {SN} 0002 01F3 55]", Flaw.MSG_ID),
        ("axle", f"AA 00 1C 70 {STAMP} {SN} 0005 010203 AA55 0001 AA AA55 01 AA", Flaw.FIELDS),
        ("vobc", VOBC.text.replace("[CA", "CA").replace("00]", "00 00000000"), Flaw.CRC),
    ],
)
def test_a_bad_frame_has_its_cause(peer, text, flaw):
    assert flaw_of(peer, sealed(text)) is flaw


def test_a_peer_may_use_another_crc():
    other = replace(AGREED, crc="ieee")
    data = zc.REPLY.encode(table(6).fields, other)
    assert (zc.CHAPTER.decode(data, other).sn, flaw_of("zc", data)) == (0x102, Flaw.CRC)


def test_a_stamp_is_beijing_time_and_a_dead_clock_is_none():
    assert (
        zc.REPLY.encode({"time": datetime(2026, 3, 2, 1, 30, 45, tzinfo=UTC), "sn": 0x102}) == table(6).data
    )
    assert (
        zc.CHAPTER.decode(zc.REPLY.encode({"time": datetime(1970, 1, 1, tzinfo=UTC), "sn": 1})).time is None
    )


@pytest.mark.parametrize("peer", CHAPTERS)
def test_decode_reads_both_directions_with_nothing_agreed(peer, cli, tmp_path):
    examples = [example for example in EXAMPLES if example.peer == peer]
    (path := tmp_path / "线路.bin").write_bytes(
        b"\0\1".join(e.data + e.data[:9] + bytes(200) for e in examples)
    )
    result = cli("decode", "mss", path, "--peer", peer)
    lines = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(line["msg_id"], line["sn"], line["time"]) for line in lines] == [
        (example.rows["msg_id"], example.fields["sn"], "2026-03-02T09:30:45+08:00") for example in examples
    ]
    assert "damaged messages were passed over" in result.stderr


def test_decode_divides_a_vendors_bytes_only_when_it_has_the_counts(cli, site, tmp_path):
    (path := tmp_path / "leu.bin").write_bytes(table(24).data)
    bare = json.loads(cli("decode", "mss", path, "--peer", "leu").stdout)
    assert (bare["leus"], bare["private"][:10]) == (None, "0200000001")
    agreed = json.loads(
        cli("decode", "mss", path, "--peer", "leu", "--config", site.folder / "mss.toml").stdout
    )
    assert (agreed["leus"], agreed["private"]) == (table(24).rows["leus"], "")


def test_decode_says_that_dcs_is_unsupported(cli, tmp_path):
    result = cli("decode", "mss", tmp_path / "any", "--peer", "dcs")
    assert (result.exit_code, "DCS is not supported" in result.stderr) == (2, True)
