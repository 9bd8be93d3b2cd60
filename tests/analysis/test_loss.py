import gzip
import json
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.analysis import capture_files
from app.analysis.loss import find_losses
from app.errors import InputError
from tests import captures
from tests.captures import BEGAN_S, beats, datagram, framed, write
from tests.support import clause, real_data


def flow(source="10.2.1.213", period_s=0.05, count=400, gone=(), link=captures.ETHERNET, tags=0, **manner):
    times_s = beats(period_s, count, **manner)
    return [
        (t, framed(datagram(source, 5000, n), link, tags)) for n, t in enumerate(times_s) if n not in gone
    ]


def gaps_of(found, period_s=0.05):
    """Each as the number of its first missing packet, and its count."""
    return [(round((gap.time_ns / 1e9 - BEGAN_S) / period_s) - 1, gap.lost) for gap in found.gaps]


@clause("VSTR 8.5.2.5")
def test_it_finds_exactly_the_packets_that_were_removed_across_files_in_any_order(tmp_path, cli):
    timed = sorted(flow(gone={7, 198, 199, 200, 201, *range(300, 336)}) + flow("fd00::5", 0.02, 1000, {500}))
    first, second = ([p for p in timed if (p[0] < BEGAN_S + 10.03) == half] for half in (True, False))
    done = cli("loss", write(tmp_path / "a.pcapng", second), write(tmp_path / "b.pcap", first), "--json")
    worst, other = json.loads(done.stdout)["flows"]
    assert (worst["source"], worst["destination"]) == ("10.2.1.213:5000", "239.195.0.215:17224")
    assert (worst["packets"], worst["lost"], worst["period_ms"]) == (359, 41, pytest.approx(50, abs=0.1))
    assert [gap["count"] for gap in worst["gaps"]] == [1, 4, 36]
    assert worst["gaps"][1]["time"].startswith("2026-03-01T21:20:09.9")
    assert (other["source"], other["lost"]) == ("[fd00::5]:5000", 1)
    assert "36 lost" in cli("loss", tmp_path).stdout


def test_real_captures(cli):
    flows = json.loads(cli("loss", real_data("pcap/periodic-udp.pcap"), "--json").stdout)["flows"]
    assert [(f["packets"], round(f["period_ms"], 1), f["lost"], f["gaps"]) for f in flows] == [
        (64, 1.6, 0, []),
        (11, 10.0, 0, []),
    ]
    assert json.loads(cli("loss", real_data("pcap/tcp-only.pcap"), "--json").stdout)["flows"] == []


@pytest.mark.parametrize(
    ("link", "tags"),
    [(1, 1), (1, 2), (captures.COOKED, 0), (captures.COOKED, 1), (captures.COOKED_2, 0), (101, 0)],
)
@pytest.mark.parametrize("name", ["a.pcap", "a.pcapng"])
def test_every_kind_of_frame(tmp_path, link, tags, name):
    (found,), warnings = find_losses(
        [write(tmp_path / name, flow(count=60, gone={9}, link=link, tags=tags), link)]
    )
    assert (gaps_of(found), warnings) == ([(9, 1)], [])


def test_big_endian_nanoseconds_gzip_and_two_sections(tmp_path):
    timed = flow(gone={9, 350})
    big = captures.write_big_endian(tmp_path / "big.pcap", timed)
    (packed := tmp_path / "big.pcap.gz").write_bytes(gzip.compress(big.read_bytes()))
    parts = [write(tmp_path / "part.pcapng", part).read_bytes() for part in (timed[:200], timed[200:])]
    (joined := tmp_path / "joined.pcapng").write_bytes(b"".join(parts))
    assert [gaps_of(find_losses([path]).flows[0]) for path in (big, packed, joined)] == [
        [(9, 1), (350, 1)]
    ] * 3


def test_files_that_overlap_count_each_packet_once(tmp_path):
    timed = flow(gone={250})
    (found,), _ = find_losses(
        [write(tmp_path / "a.pcap", timed[:300]), write(tmp_path / "b.pcap", timed[100:])]
    )
    assert (found.packets, found.copies, gaps_of(found)) == (399, 200, [(250, 1)])


def test_packets_that_were_held_up_are_not_lost(tmp_path):
    timed = flow(gone={300})
    timed[100:140] = [(timed[140][0] - 0.02 + n / 2500, frame) for n, (_, frame) in enumerate(timed[100:140])]
    timed[200] = (timed[200][0] + 0.04, timed[200][1])
    assert gaps_of(find_losses([write(tmp_path / "a.pcap", timed)]).flows[0]) == [(300, 1)]


@pytest.mark.parametrize(("share", "wandering"), [(0.01, False), (0.01, True), (0.6, False)])
def test_a_long_flow_is_counted_exactly_in_small_pieces(tmp_path, monkeypatch, share, wandering):
    monkeypatch.setattr(capture_files.Capture.frames, "__defaults__", (70_001,))
    gone = {*Random(2).sample(range(1, 11_999), round(12_000 * share)), *range(9000, 9500)}
    timed, shares = flow(count=12_000, gone=gone, wandering=wandering, jitter=0.05), []
    (found,), _ = find_losses([write(tmp_path / "a.pcapng", timed)], shares.append)
    assert (found.lost, found.packets) == (len(gone), len(timed))
    assert (len(shares) > 5, shares == sorted(shares), shares[-1]) == (True, True, 1)


def test_a_flow_with_no_period_has_no_losses(tmp_path):
    random = Random(1)
    timed = [(BEGAN_S + random.uniform(0, 60), framed(datagram("10.0.0.1", 53, n))) for n in range(300)]
    (found,), _ = find_losses([write(tmp_path / "a.pcap", timed)])
    assert (found.packets, found.period_ms, found.lost) == (300, None, 0)


@pytest.mark.parametrize("name", ["a.pcap", "a.pcapng"])
@pytest.mark.parametrize(("tail", "said"), [(b"", "cut short"), (bytes(500), "damaged")])
def test_a_file_that_is_cut_short_is_read_as_far_as_it_goes(tmp_path, cli, name, tail, said):
    path = write(tmp_path / name, flow(count=50, gone={9}))
    path.write_bytes(path.read_bytes()[: None if tail else -30] + tail)
    done = cli("loss", path, "--json")
    assert (done.exit_code, json.loads(done.stdout)["flows"][0]["lost"]) == (0, 1)
    assert f"{said}, after packet {49 if tail else 48}" in done.stderr


def test_what_is_not_a_capture_is_refused_by_name(tmp_path, cli):
    (tmp_path / "notes.pcap").write_text("not a capture, whatever its name may say")
    for name, cause in (("notes.pcap", "is neither pcap nor pcapng"), ("absent.pcap", "cannot be read")):
        done = cli("loss", tmp_path / name)
        assert (done.exit_code, f"{name}: {cause}" in done.stderr) == (2, True)


@given(
    st.sampled_from(("a.pcap", "a.pcapng")),
    st.dictionaries(st.integers(0, 1500), st.integers(0, 255), max_size=8),
)
def test_damage_anywhere_is_read_around_or_refused(tmp_path, name, damage):
    data = bytearray(write(tmp_path / name, flow(count=10) + flow("fd00::5", count=10)).read_bytes())
    for place, value in damage.items():
        data[place] = value
    (tmp_path / name).write_bytes(data)
    try:
        assert sum(found.plain()["packets"] for found in find_losses([tmp_path / name]).flows) <= 20
    except InputError as error:
        assert name in str(error)
