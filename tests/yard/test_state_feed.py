from msgspec.structs import replace

from app.protocols.interlocking import FULL_STATE, NAMED_STATE, Frame, encode, station_mark
from app.station.yard_state import Aspect, YardState, decode_state, encode_state, state_size
from app.supervision.faults import YARD_RADIO
from app.yard.state_feed import YardFeed, YardFeeds
from tests.support import clause


@clause("VSTR 8.8.1")
def test_of_two_wires_that_differ_the_worse_news_counts(yard):
    behind = YardState({"D3": Aspect.WHITE, "D7": Aspect.WHITE}, {})
    ahead = replace(behind, aspects={"D3": Aspect.WHITE, "D1": Aspect.WHITE}, poor_shunt=frozenset({"5G"}))
    feeds = YardFeeds(yard, {"interlocking": ["1", "2"]})
    feeds.listen(
        0, {n: encode(Frame(FULL_STATE, encode_state(yard, s))) for n, s in (("1", behind), ("2", ahead))}
    )
    state = decode_state(yard, feeds.block)
    assert ([name for name, aspect in state.aspects.items() if aspect == "white"], state.poor_shunt) == (
        ["D3"],
        {"5G"},
    )


@clause("AUX 5.5.5")
def test_the_radio_ignores_another_station_and_a_sender_that_is_stuck(yard):
    radio, zeros = YardFeed(yard, YARD_RADIO), bytes(state_size(yard))
    radio.listen(
        0, encode(Frame(NAMED_STATE, station_mark("邻站", "1") + zeros)) + encode(Frame(FULL_STATE, zeros))
    )
    assert radio.block is None
    heard = []
    for second in range(1, 6):
        radio.listen(second, encode(Frame(NAMED_STATE, station_mark("海湾站", "1") + zeros, sent=7)))
        heard.append(radio.block)
    assert heard == [zeros] * 4 + [None]
