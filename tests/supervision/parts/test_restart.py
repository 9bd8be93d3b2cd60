"""What has been shown against an entry outlasts a restart, and the same entry made again."""

import msgspec
import pytest

from app.protocols.control_unit import Status, Wheel
from app.supervision.cut_out import CutOutWatch
from app.supervision.doubts import Doubts
from app.supervision.notices import Notice
from tests.supervision.parts.bench import LIGHT, Cab, wagons, yard
from tests.supervision.parts.test_brakes import Gauges
from tests.support import clause

pytestmark = clause("VSTR 8.10.2")


def restarted(cab, at_m):
    stored = msgspec.json.decode(msgspec.json.encode(cab.supervisor.doubts), type=Doubts)
    again = Cab(None).place(at_m)
    again.supervisor.resume(cab.supervisor.consist, (), doubts=stored)
    again.supervisor.enter_consist(cab.supervisor.consist)
    return again


def test_a_length_that_a_joint_has_shown_is_still_alarmed_and_supervised():
    cab, across = Cab(wagons(5, 5, 5)).place(922), yard("S1", occupied=["AG", "BG"])
    cab.run(1, yard=yard("S1", occupied=["AG"]))
    cab.run(1, yard=across)
    before = cab.run(1, yard=across)
    after = restarted(cab, 925).stand(yard=across)
    assert before.faults == after.faults == (Notice.CONSIST_LENGTH,)
    assert after.stop.object_m == pytest.approx(before.stop.object_m)


def test_wagons_that_an_entry_left_out_still_lead():
    cab = Cab(wagons(12))
    before = cab.stand()
    cab.supervisor.enter_consist(wagons(6, 6, 6))
    assert restarted(cab, 500).stand().stop.object_m == before.stop.object_m


@pytest.mark.parametrize(
    ("measured", "entered", "weak"),
    [
        (LIGHT, LIGHT, True),
        (LIGHT, wagons(2, 2, 0), True),
        (wagons(2, 0, 0), wagons(2, 0, 2), True),
        (wagons(2, 0, 0), wagons(2, 2, 0), False),
    ],
)
def test_a_weak_locomotive_brake_stays_weak_unless_the_wagons_that_it_was_measured_with_change(
    measured, entered, weak
):
    gauges = Gauges(measured).slowed(None, own_share=0.4, seconds=10).run(0.2, gaining=-200)
    share, fresh = gauges.reliance.own, Gauges(LIGHT)
    fresh.watch.resume(gauges.watch.shortfall)
    for each in (gauges, fresh):
        each.consist = entered
        each.watch.forget()
        assert (each.run(0.2).reliance.weak, each.reliance.own) == (weak, share if weak else 1.0)


def test_a_brake_that_is_ordered_in_the_first_cycle_has_its_time_to_answer():
    watch, released = CutOutWatch(), Status((Wheel(0, 0),) * 2, 1, 0, 600, 0)
    seen = []
    for now_s in (1000.0, 1004.0, 1005.0):
        watch.follow(now_s, True, released, True)
        seen.append(watch.faults)
    assert seen == [(), (), (Notice.CUT_OUT,)]
