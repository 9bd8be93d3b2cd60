"""The two displays, a power cut, the TAX box and the train-control output."""

import pytest

from app.onboard.cycle.commands import Acknowledge, EnterConsist, Resume, TakeControl
from app.onboard.program.train_control_advice import advice_for
from app.protocols import train_control
from app.rolling_stock.consist import Consist
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from tests.support import Drive, clause

THREE = Consist(wagons=3, mass_t=200, length_m=42)


@clause("VSTR 8.1.7.4")
def test_both_ends_show_the_same_but_only_the_active_one_commands(site):
    site.ready().type("driver to=parked").start("II").wait(4)
    site.press(EnterConsist(THREE), TakeControl("I"), end="II").press(TakeControl("II"), Resume())
    assert (site.outputs.consist, site.outputs.active_end, site.order.service_brake) == (
        Consist(),
        "I",
        False,
    )
    assert site["II"].view().outputs.verdict == site["I"].view().outputs.verdict
    site.press(TakeControl("II"), end="II").press(EnterConsist(THREE))
    assert (site.outputs.consist, site.outputs.active_end) == (Consist(), "II")
    assert site.press(EnterConsist(THREE), end="II").outputs.consist == THREE


@clause("VSTR 8.1.7.4")
def test_changing_ends_is_refused_while_moving(site):
    site.moving().start("II").wait(1).press(TakeControl("II"), end="II")
    assert (site.outputs.active_end, Notice.REFUSED_MOVING in site.seen_notices) == ("I", True)


@clause("VSTR 7.5.5")
@pytest.mark.parametrize("how", ["kill", "freeze"])
def test_losing_the_active_display_cuts_traction_at_once_and_then_brakes(site, how):
    getattr(site.moving().start("II").wait(1), how)("I")
    assert site.seconds_until(lambda: site.order.traction_cut) <= 1.7
    assert site.press(Acknowledge(), end="II")["II"].view().outputs.verdict.mode is Mode.WITHDRAWN
    assert site.seconds_until(lambda: site.order.service_brake) <= 7
    site.until(lambda: not site.kmh).wait(0.5).press(TakeControl("II"), end="II").press(
        Acknowledge(), end="II"
    )
    assert (site.verdict.faults, site.verdict.mode, site.order.service_brake) == ((), Mode.SIGNALS, False)


def test_losing_the_idle_display_changes_nothing(site):
    site.moving().start("II").wait(1).kill("II").wait(4)
    assert (site.seen_faults, site.hardest) == (set(), Level.NONE)


def test_a_key_pressed_while_the_link_is_down_does_not_act_when_it_returns(site):
    site.start().wait(2).cut_between.add(frozenset(("I", "cab")))
    site.press(EnterConsist(THREE)).wait(1).cut_between.clear()
    assert site.wait(2).outputs.consist is None


@clause("VSTR 8.10.2")
def test_after_a_power_cut_the_host_is_braked_until_the_stored_consist_is_confirmed(site):
    site.ready(THREE).type("driver to=parked").wait(2).kill("cab").wait(1)
    orders = []
    site.after_cycle = lambda outputs: orders.append(outputs.order.service_brake)
    site.start("cab").wait(4).press(Acknowledge()).kill("cab").start("cab").wait(4)
    outputs = site["I"].view().outputs
    assert (all(orders), outputs.consist, outputs.offered_consist) == (True, None, THREE)
    assert outputs.verdict.notices[0] is Notice.CONFIRM_CONSIST
    assert not site.press(EnterConsist(THREE)).press(Acknowledge()).order.service_brake


@clause("VSTR 8.10.2")
def test_a_shunters_emergency_stop_outlasts_a_power_cut(site):
    site.ready().type("lamp code=0x43").wait(0.5).type("lamp code=0x3F").kill("cab").start("cab").ready()
    assert (site.outputs.emergency_handsets, site.order.emergency_brake) == ((3,), True)


@clause("VSTR 8.10.2")
def test_a_trip_outlasts_a_power_cut_and_a_new_entry(site):
    site.ready()["cab"].host.supervisor.resume(site.outputs.consist, [], "D3")
    site.wait(0.5).kill("cab").start("cab").ready()
    assert (Notice.SIGNAL_PASSED in site.outputs.verdict.faults, site.order.emergency_brake) == (True, True)


@clause("VSTR 8.8.6")
def test_a_lamp_stop_does_not_wait_for_the_next_cycle(site):
    site.moving().type("lamp code=0x41").until(lambda: site.world.lamp.wire.next_s < 1e9)
    site.until(lambda: site.world.lamp.wire.next_s > 1e9)
    assert site.seconds_until(lambda: site.order.emergency_brake) < 0.01


@clause("AUX 9.5.2")
@clause("AUX 5.5.6")
def test_the_display_has_what_the_tax_box_says_until_it_falls_silent(site):
    outputs = site.moving()["I"].view().outputs
    assert (outputs.train_number, outputs.tax.locomotive_number, outputs.tax.handle) == ("51001", 5001, 1)
    assert outputs.tax.speed_mps * 3.6 == pytest.approx(site.kmh, abs=1.5)
    outputs = site.type("silence port=tax").wait(6.5)["I"].view().outputs
    assert (outputs.train_number, outputs.tax) == (None, None)


@clause("AUX 5.5.7")
def test_train_control_is_given_the_warning_point_and_absolute_stop_of_a_buffer():
    drive = Drive.at("D3G", 300, "against")
    (advice,) = train_control.reader().feed(train_control.encode(advice_for(drive.verdict, 300)))
    assert (advice.ahead, advice.sequence) == (train_control.Ahead.BUFFER_STOP, 44)
    assert drive.hazard.distance_m - 1 < advice.absolute_stop_m <= drive.hazard.distance_m
    assert advice.absolute_stop_m - advice.warning_point_m == pytest.approx(20, abs=0.11)
