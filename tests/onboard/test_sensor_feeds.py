"""From the wires of the cab's sensors to what the driver is told."""

import pytest

from app.onboard.cycle.lamp_feed import LampFeed
from app.onboard.program.input_buffer import InputBuffer
from app.protocols import lamp, nmea
from app.protocols.fix import Fix, Quality
from app.protocols.lamp import LampFrame
from app.simulation.events import Reception
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from tests.support import Drive, clause


@clause("VSTR 8.8.6.3")
@pytest.mark.parametrize(
    ("sequences", "fault"),
    [
        (range(1, 9), None),
        ([1, 2, 3, 3, 3, 3, 3, 3], Notice.LAMP_STUCK),
        ([1, 2, 3, *[None] * 5], Notice.LAMP_LINK_LOST),
        ([0] * 8, None),
    ],
    ids=["sound", "stuck", "silent", "never numbered"],
)
def test_a_lamp_controller_must_send_new_frames(sequences, fault):
    feed = LampFeed(1.0)
    for number, sequence in enumerate(sequences):
        feed.listen(
            number * 0.3, b"" if sequence is None else lamp.encode(LampFrame(0x82, sequence=sequence))
        )
    assert feed.fault(2.1) is fault


@clause("VSTR 7.5.6")
def test_the_driver_is_told_while_rtk_is_lost_and_nothing_brakes():
    drive = Drive.at("IG", 100).happen(Reception(fix="rtk_float"), then_s=3)
    assert Notice.RTK_LOST in drive.verdict.notices
    assert (Notice.RTK_LOST in drive.happen(Reception()).verdict.notices, drive.levels) == (
        False,
        [Level.NONE],
    )


def test_the_cab_dates_a_long_epoch_from_when_its_first_sentence_came():
    fix = Fix(day=None, second=5, lat=35, lon=119, quality=Quality.RTK_FIXED, sigma_m=0.1)
    inbox, (first, *rest) = InputBuffer(), nmea.encode(fix).splitlines(keepends=True)
    inbox.add_bytes(10.01, {"gnss": first})
    inbox.add_bytes(10.09, {"gnss": b"".join(rest)})
    assert inbox.take(10.1, (), None).gnss_age_s == pytest.approx(0.09)
