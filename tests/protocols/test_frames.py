import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.protocols import control_unit, ground_link, interlocking, lamp
from app.protocols.control_unit import Order, Status, Wheel
from app.protocols.framing import crc16
from app.protocols.lamp import LampFrame
from tests.support import clause

PUBLISHED = {
    "停车": "10 02 01 00 00 00 00 01 00 81 4A F1 10 03",
    "推进": "10 02 01 00 00 00 00 02 00 82 79 98 10 03",
    "起动": "10 02 01 00 00 00 00 03 00 83 68 BF 10 03",
    "连接": "10 02 01 00 00 00 00 04 00 84 1F 4A 10 03",
    "减速": "10 02 01 00 00 00 00 05 00 86 6D 5D 10 03",
    "定位": "10 02 01 00 00 00 00 06 00 B1 89 42 10 03",
    "进入自控": "10 02 01 00 00 00 00 07 00 B2 DA 45 10 03",
}
BYTE = st.integers(0, 255)
PULSES = st.builds(Wheel, st.integers(0, 2**32 - 1), st.integers(-9999, 9999).map(float))
LINKS = {
    "lamp": (
        lamp.reader,
        lamp.encode,
        st.builds(LampFrame, BYTE, BYTE, st.integers(0, 100), st.integers(0, 0xFFFF)),
    ),
    "interlocking": (
        interlocking.Reader,
        interlocking.encode,
        st.builds(
            interlocking.Frame,
            st.just(0x85),
            st.binary(max_size=40) | st.just(b"\x7d\x7e\x7f\xfd"),
            BYTE,
            BYTE,
        ),
    ),
    "status": (
        control_unit.status_reader,
        control_unit.encode_status,
        st.builds(Status, st.tuples(PULSES, PULSES), st.integers(-1, 1), BYTE, BYTE, BYTE),
    ),
    "order": (control_unit.order_reader, control_unit.encode_order, st.builds(Order, *[st.booleans()] * 3)),
}


@clause("VSTR A.2")
@pytest.mark.parametrize(("name", "text"), PUBLISHED.items())
def test_the_standards_examples_are_read_and_written(name, text):
    (frame,) = lamp.reader().feed(bytes.fromhex(text))
    assert frame.name == name
    assert lamp.encode(frame) == bytes.fromhex(text)


@clause("VSTR A.3")
def test_every_code_of_table_a2_has_its_name():
    assert len(lamp.NAMES) == 57
    assert [lamp.NAMES[code] for code in (0x3F, 0x87, 0x4F, 0xC1)] == [
        "无码",
        "十车",
        "紧急停车15号",
        "解锁1号",
    ]


@clause("VSTR A.2")
def test_start_and_end_marks_may_lie_inside_a_lamp_frame():
    frame = LampFrame(code=0x87, changes=0x10, repeats=0x03, sequence=0x0210)
    assert lamp.encode(frame).count(b"\x10\x02") == 2
    assert lamp.reader().feed(lamp.encode(frame)[5:] + lamp.encode(frame)) == [frame]


def test_a_frame_of_another_function_is_not_a_command():
    body = bytes([0x08, 0, 0, 0, 0, 0, 0, 0x82])
    assert lamp.reader().feed(b"\x10\x02" + body + crc16(body).to_bytes(2, "little") + b"\x10\x03") == []


def test_the_published_interlocking_frames():
    data = bytes.fromhex("7D 04 11 00 00 12 66 D6 7E 7D 04 11 65 BF 8A 03 00 00 B7 10 28 81 7E")
    first, second = interlocking.Reader().feed(data)
    assert (first.type, first.data, second.changes()) == (0x12, None, [(0xB7, 0x10)])
    assert interlocking.encode(first) + interlocking.encode(second) == data


@pytest.mark.parametrize("link", LINKS)
@given(data=st.data())
def test_frames_survive_noise_and_split_reads(link, data):
    make_reader, encode, messages = LINKS[link]
    sent = data.draw(st.lists(messages, max_size=4))
    stream = b"".join(data.draw(st.binary(max_size=20)) + encode(message) for message in sent)
    size, reader = data.draw(st.integers(1, 30)), make_reader()
    assert [m for at in range(0, len(stream), size) for m in reader.feed(stream[at : at + size])] == sent


@pytest.mark.parametrize("link", LINKS)
@given(data=st.data())
def test_one_flipped_bit_loses_the_frame(link, data):
    make_reader, encode, messages = LINKS[link]
    message = data.draw(messages)
    frame = bytearray(encode(message))
    frame[data.draw(st.integers(0, len(frame) - 1))] ^= 1 << data.draw(st.integers(0, 7))
    assert make_reader().feed(bytes(frame)) == []


@pytest.mark.parametrize("link", LINKS)
def test_a_frame_that_never_ends_is_not_hoarded(link):
    reader = LINKS[link][0]()
    reader.feed(b"\x7d\x10\x02")
    for _ in range(50):
        reader.feed(bytes(100))
    assert reader.held <= 2 * interlocking.MAX_FRAME


def test_an_order_of_all_zeros_is_the_emergency_brake():
    assert control_unit.encode_order(Order(True, True, True))[3] == 0


@given(st.binary(max_size=60))
def test_noise_is_no_yard_report(noise):
    assert ground_link.decode(noise) is None
