import pytest

from app.onboard.cycle.ground_feed import GroundFeed
from app.protocols.ground_link import YardReport, encode
from app.station.yard_state import state_size
from app.supervision.notices import Notice
from tests.support import clause

pytestmark = clause("VSTR 8.5.1.2")


def faults_each_half_second(station, sequences):
    feed, state = GroundFeed(station, 3.0), bytes(state_size(station))
    for tick, sequence in enumerate(sequences):
        feed.receive(
            tick / 2, [encode(YardReport(sequence=sequence, map_checksum=station.checksum, state=state))]
        )
        yield feed.fault(tick / 2)


def test_one_report_that_is_repeated_is_a_lost_link(yard):
    assert list(faults_each_half_second(yard, [50] * 20)) == [None] * 7 + [Notice.GROUND_LINK_LOST] * 13


@pytest.mark.parametrize("sequences", [range(9), [49, 48] * 4 + [49]], ids=["restarted", "replayed"])
def test_a_count_that_goes_back_is_believed_only_after_an_alarm(yard, sequences):
    faults = list(faults_each_half_second(yard, [50, *sequences]))
    assert faults == [None] * 7 + [Notice.GROUND_LINK_LOST, None, None]
