import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.ground.cycle.hump_feed import HumpFeed
from app.protocols import driving, hump
from app.protocols.driving import DeskReport, Drive, DrivingMode
from app.protocols.framing import with_crc
from app.protocols.hump import HumpAspect, HumpOrder, Receipt
from tests.support import clause

ORDER = HumpOrder(serial=258, signal="T1", locomotive="调1", aspect=HumpAspect.GREEN, speed_kmh=7, wagons=40)
RECEIPT = Receipt(
    serial=258, locomotive="5001", mode=DrivingMode.HUMP, obeying=True, speed_kmh=6.9, crest_m=-3
)
FRAMES = [
    (
        Drive(handle=-1, notch=3, independent_percent=30, sand=True),
        driving.encode_drive,
        driving.drive_reader,
        "a54101 ff 03 1e 00 05",
    ),
    (
        DeskReport(independent_percent=100, reduction_kpa=50, emergency=True),
        driving.encode_desk,
        driving.desk_reader,
        "a54401 00 00 64 32 01",
    ),
    (
        (9, ORDER),
        lambda sent: hump.encode_order(sent[1], sent[0]),
        hump.order_reader,
        f"a54801 09 0201 5431{'00' * 22} e8b08331{'00' * 20} 03 07 28",
    ),
    (RECEIPT, hump.encode_receipt, hump.receipt_reader, f"a55201 0201 35303031{'00' * 20} 02 01 4500 fdff"),
]


@clause("VSTR 8.1.6.4", "VSTR 8.8.4")
@pytest.mark.parametrize(("message", "encode", "reader", "written"), FRAMES)
@given(noise=st.binary(max_size=80), split=st.integers(0, 60), flipped=st.integers(0, 79))
def test_each_frame_is_as_documented_and_survives_noise_but_not_damage(
    message, encode, reader, written, noise, split, flipped
):
    frame, listening = with_crc(bytes.fromhex(written)), reader()
    assert encode(message) == frame
    assert listening.feed(noise + frame[:split]) + listening.feed(frame[split:]) == [message]
    damaged = (int.from_bytes(frame, "little") ^ 1 << flipped).to_bytes(len(frame), "little")
    assert reader().feed(damaged) == []


def test_an_aspect_that_is_not_known_reads_as_red():
    frame = bytearray(hump.encode_order(ORDER, 0)[:-2])
    frame[-3] = 8
    assert hump.order_reader().feed(with_crc(bytes(frame)))[0][1].aspect is HumpAspect.RED


@clause("VSTR 8.8.4")
def test_an_order_lapses_when_its_sender_sticks_and_a_restarted_sender_is_heard():
    feed, heard = HumpFeed(["one"]), []
    for at_s, sequence in ((0, 100), (0.5, 100), (1.5, 100), (1.6, 100), (2, 100), (2.5, 0)):
        feed.listen(at_s, {"one": hump.encode_order(ORDER, sequence)})
        heard.append(feed.order_for("调1") == ORDER)
    assert (heard, feed.order_for("5001")) == ([True, True, True, False, False, True], None)


def test_a_locomotive_that_two_crests_claim_gets_no_order():
    feed, other = HumpFeed(["one"]), HumpOrder(serial=1, signal="T2", locomotive="调1")
    feed.listen(0, {"one": hump.encode_order(ORDER, 1) + hump.encode_order(other, 1)})
    assert feed.order_for("调1") is None
