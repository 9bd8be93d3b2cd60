from itertools import count
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.protocols.mirror import MAX_PARTS, PART_SIZE, Mirror, TooLargeError
from app.protocols.sealing import MAX_DATAGRAM, Channel, OpeningResult
from tests.support import clause

pytestmark = clause("VSTR 8.9.2")

KEY, LIVES = bytes(range(32)), count(1)
GROUND_CLOCK_S = 9_000_000.0  # the two clocks have nothing in common


def channel(own, peer, key=KEY):
    return Channel(key, own, peer, next(LIVES).to_bytes(12, "little"))


class Link:
    def __init__(self):
        self.cab, self.ground, self.now_s = channel("L1", "A"), channel("A", "L1"), 0.0
        self.meet()

    def meet(self):
        for _ in range(2):
            self.now_s += 0.01
            if greeting := self.to_ground(self.from_cab(b"hello")).greeting:
                self.to_cab(greeting)
            if greeting := self.to_cab(self.from_ground(b"hello")).greeting:
                self.to_ground(greeting)

    def from_cab(self, payload):
        return self.cab.seal(self.now_s, payload)

    def from_ground(self, payload):
        return self.ground.seal(self.now_s + GROUND_CLOCK_S, payload)

    def to_cab(self, datagram):
        return self.cab.open(self.now_s, datagram)

    def to_ground(self, datagram):
        return self.ground.open(self.now_s + GROUND_CLOCK_S, datagram)


@pytest.fixture
def link():
    return Link()


def test_a_message_arrives_once_and_cannot_be_read_on_the_way(link):
    datagram = link.from_ground(b"D7 is white")
    assert (b"white" in datagram, link.to_cab(datagram).payload) == (False, b"D7 is white")
    assert link.to_cab(datagram)[:2] == (OpeningResult.REPEATED, b"")


def test_a_message_that_was_overtaken_is_refused(link):
    white, blue = link.from_ground(b"white"), link.from_ground(b"blue")
    assert [link.to_cab(d)[:2] for d in (blue, white)] == [
        (OpeningResult.ACCEPTED, b"blue"),
        (OpeningResult.REORDERED, b""),
    ]


@pytest.mark.parametrize(
    ("on_the_way_s", "fate"), [(0.9, OpeningResult.ACCEPTED), (1.1, OpeningResult.DELAYED)]
)
def test_a_late_message_is_refused_however_long_the_other_way_has_been_silent(link, on_the_way_s, fate):
    link.now_s += 8
    datagram = link.from_ground(b"white")
    link.now_s += on_the_way_s
    assert link.to_cab(datagram).fate is fate


def test_no_bit_can_be_changed_and_nothing_cut_off(link):
    datagram = link.from_ground(b"blue")
    flipped = [
        (int.from_bytes(datagram) ^ 1 << bit).to_bytes(len(datagram)) for bit in range(8 * len(datagram))
    ]
    damaged = [*flipped, *(datagram[:size] for size in range(len(datagram)))]
    assert {link.to_cab(other).fate for other in damaged} == {OpeningResult.FORGED}
    assert link.to_cab(datagram).payload == b"blue"


def test_another_key_another_device_and_our_own_echo_are_forgeries(link):
    others = [channel("A", "L1", bytes(32)), channel("A", "L2"), channel("B", "L1"), link.cab]
    assert {link.to_cab(other.seal(0, b"white"))[:3] for other in others} == {
        (OpeningResult.FORGED, b"", None)
    }


@pytest.mark.parametrize("restarted", [("cab",), ("ground",), ("cab", "ground")])
def test_nothing_from_before_a_restart_is_accepted_after_it_and_the_link_comes_back(link, restarted):
    down, up = link.from_ground(b"white"), link.from_cab(b"unlock")
    link.now_s += 0.01
    for end in restarted:
        setattr(link, end, channel("L1", "A") if end == "cab" else channel("A", "L1"))
    link.meet()
    assert (link.to_cab(down).payload, link.to_ground(up).payload) == (b"", b"")
    assert link.to_cab(link.from_ground(b"blue")).payload == b"blue"
    assert link.to_ground(link.from_cab(b"here")).payload == b"here"


def test_the_same_words_never_give_the_same_bytes_across_restarts():
    assert len({channel("A", "L1").seal(0, b"")[-20:] for _ in range(50)}) == 50


@given(st.lists(st.tuples(st.binary(max_size=3000), st.booleans(), st.booleans()), max_size=40))
def test_a_mirror_gives_only_the_senders_latest_document_whatever_is_lost(turns):
    sender, receiver = Mirror(), Mirror()
    for document, arrives, answered in [*turns, *[(b"last", True, True)] * 2]:
        sender.document, read = document, None
        for part in sender.write() if arrives else sender.write()[1:]:
            read = receiver.read(part)
            assert read in (None, document)
        if answered:
            sender.read(*receiver.write())
    assert read == b"last"


def test_a_small_change_to_a_large_document_costs_little_and_no_part_needs_fragmenting(link):
    sender, receiver = Mirror(), Mirror()
    sender.document = Random(1).randbytes(5000)
    parts = sender.write()
    assert max(len(link.from_ground(part)) for part in parts) <= MAX_DATAGRAM
    assert [receiver.read(part) for part in parts][-1] == sender.document
    sender.read(*receiver.write())
    sender.document = sender.document[:2000] + b"new" + sender.document[2000:]
    (change,) = sender.write()
    assert (len(change) < 100, receiver.read(change)) == (True, sender.document)
    sender.document = Random(2).randbytes(MAX_PARTS * PART_SIZE)
    with pytest.raises(TooLargeError):
        sender.write()
