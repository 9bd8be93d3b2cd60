import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.protocols import tax
from tests.support import clause

pytestmark = [clause("AUX 5.5.6"), clause("AUX 9.5.2")]


def summed(size, fields):
    frame = bytearray(size)
    for at, text in fields.items():
        frame[at : at + len(text) // 2] = bytes.fromhex(text)
    frame[-1] = -sum(frame) % 256
    return bytes(frame)


TRAIN = summed(32, {0: "38", 6: "2020204b", 28: "e80300"})
# 2026-03-02 09:15:30; 23 km/h; forward under power; K12+345; 1,200 t; 换长 19.5; 15 wagons; 5001; 600 kPa; shunting
RUNNING = summed(
    40,
    {0: "3930", 3: "de93c468", 7: "170000", 11: "14", 15: "393000", 18: "b004c3000f", 32: "89136e580204"},
)


def test_frames_written_out_by_hand_are_read_and_written_alike(cli, tmp_path):
    (tmp_path / "tax.bin").write_bytes(b"\x38\x39" + RUNNING + b"\x39" + TRAIN)
    running, train = map(json.loads, cli("decode", "tax", tmp_path / "tax.bin").stdout.splitlines())
    assert train == {"type": 0x38, "train": "K1000", "letters": "K", "digits": 1000}
    assert running == {
        **{"type": 0x39, "time": "2026-03-02T09:15:30+08:00", "speed_kmh": 23, "handle": 1, "post_m": 12345},
        **{"zero": False, "braking": False, "traction": True, "degraded": False, "shunting": True},
        **{"mass_t": 1200, "length_m": 214.5, "huanchang": 19.5, "wagons": 15, "pipe_kpa": 600},
        **{"locomotive_number": 5001, "locomotive_type": 110},
    }
    assert b"".join(map(tax.encode, tax.Reader().feed(TRAIN + RUNNING))) == TRAIN + RUNNING


@pytest.mark.parametrize(("mark", "frames"), [("c5", 1), ("50", 0)])
def test_the_second_byte_must_begin_with_3_or_c_and_the_clock_may_be_unset(mark, frames):
    assert tax.Reader().feed(summed(40, {0: "39" + mark})) == [tax.Running()] * frames


@given(st.binary(max_size=300), st.integers(1, 50))
def test_frames_are_found_after_any_noise_in_reads_of_any_size(noise, size):
    reader, stream, frames = tax.Reader(), noise + (TRAIN + RUNNING) * 3, []
    for at in range(0, len(stream), size):
        frames += reader.feed(stream[at : at + size])
        assert reader.held < 40
    assert frames[-4:] == tax.Reader().feed(TRAIN + RUNNING) * 2
