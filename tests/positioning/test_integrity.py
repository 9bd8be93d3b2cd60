"""Each source of speed and place fails in turn, and the others must outvote it."""

import pytest

from app.positioning.estimate import State
from app.positioning.miscount import History, miscounting
from app.positioning.odometry import Odometry
from app.positioning.rules import PositioningRules
from app.positioning.sources import WHEELS, Reading, Readings, Source
from app.protocols.control_unit import Status, Wheel
from app.simulation.campaigns.faults.campaign import FaultCampaign
from app.simulation.campaigns.faults.watch import Told
from station_maps import TRAINING_YARD
from tests.positioning.rig import Run, frozen, frozen_place, with_speed
from tests.support import clause

FAULTS = {
    "frozen with a running clock": ({"spoil": frozen}, {Source.PLACES}),
    "frozen place": ({"spoil": frozen_place}, {Source.PLACES}),
    "speed always 0": ({"spoil": with_speed(lambda mps: 0.0)}, {Source.DOPPLER}),
    "clock back": ({"clock_s": -3}, {Source.CLOCK}),
    "clock forward": ({"clock_s": 18}, {Source.CLOCK}),
    "one wheel dead": ({"wheels": (1, 0)}, {Source.WHEEL_2}),
    "both dead": ({"wheels": (0, 0)}, set(WHEELS)),
    "one reversed": ({"wheels": (-1, 1)}, {Source.WHEEL_1}),
    "both reversed": ({"wheels": (-1, -1)}, set(WHEELS)),
    "one counts half": ({"wheels": (0.5, 1)}, {Source.WHEEL_1}),
    "one counts double": ({"wheels": (1, 2)}, {Source.WHEEL_2}),
    "TAX reads 0": ({"tax": 0}, {Source.TAX}),
}


@clause("VSTR 7.5.4")
@pytest.mark.parametrize("kmh_before", [0, 15], ids=["from rest", "moving"])
@pytest.mark.parametrize("name", FAULTS)
def test_a_failed_source_is_named_within_3_s_of_movement_and_misleads_nothing(name, kmh_before):
    fault, sources = FAULTS[name]
    run = Run(tax=1).go(kmh_before, kmh_before).set(**fault).go(15, 10)
    assert all(run.named[source] <= 3 for source in sources)
    assert run.named.keys() - sources <= ({Source.DOPPLER} if fault.get("spoil") is frozen else set())
    assert (run.outside_m, run.states) == (0, {State.LOCATED})
    assert run.under_mps < 0.5


@pytest.mark.parametrize("cab", [{}, {"tax": 1}, {"tax": 1, "wheels": None}, {"wheels": None}], ids=str)
def test_sound_sources_are_never_named(cab):
    run = Run(**cab).go(30, 30).go(-10, 45).go(0, 12)
    assert (run.named, run.outside_m) == ({}, 0)


@pytest.mark.parametrize("share", [0.9, 1.2])
def test_wheels_that_miscount_alike_are_set_aside_and_not_taken_back_at_a_low_speed(share):
    run = Run(wheels=(share, share)).go(20, 20).go(4, 40)
    assert (run.positioner.suspects, run.outside_m) == (set(WHEELS), 0)


def test_a_wheel_is_taken_back_only_after_10_s_of_agreeing_on_the_move():
    run = Run().go(10, 10).set(wheels=(0, 1)).go(0, 12).set(wheels=(1, 1)).go(0, 20).go(10, 11)
    assert run.positioner.suspects == {Source.WHEEL_1}
    assert run.go(10, 2).positioner.suspects == set()


def test_one_wild_speed_changes_nothing_but_is_named():
    run = Run().go(10, 12).set(spoil=with_speed(lambda mps: 473.0)).go(10, 0.2)
    assert run.estimate.motion.speed_mps + run.estimate.motion.speed_error_mps < 3
    assert (run.set(spoil=None).go(10, 2).named.keys(), run.outside_m) == ({Source.DOPPLER}, 0)


def test_a_receiver_that_zeroes_low_speeds_does_not_hide_a_creep():
    run = Run(spoil=with_speed(lambda mps: mps * (mps > 1))).go(3, 20)
    assert (run.outside_m, run.under_mps, run.named.keys()) == (0, 0, {Source.DOPPLER})


def test_with_no_majority_the_highest_speed_is_supervised_and_the_interval_holds_both():
    run = Run().go(15, 15).set(satellites=False).go(15, 3).set(wheels=(1, 0.6)).go(15, 5)
    assert (run.outside_m, run.under_mps, "disputed" in run.named) == (0, 0, True)


@pytest.mark.parametrize("cab", [{"tax": 1}, {}], ids=["with TAX", "alone"])
def test_without_wheels_a_receivers_speed_of_0_is_outvoted_by_its_places(cab):
    run = Run(wheels=None, **cab).go(15, 15).set(spoil=with_speed(lambda mps: 0.0)).go(15, 5)
    assert (run.outside_m, run.named.keys()) == (0, {Source.DOPPLER})
    assert run.under_mps < 0.5


@clause("AUX 5.3.2.1j")
@clause("AUX 5.3.2.2c")
@pytest.mark.parametrize("then_kmh", [15, -5], ids=["onwards", "reversing"])
def test_a_cab_with_only_satellites_and_tax_reckons_through_an_outage(then_kmh):
    run = Run(wheels=None, tax=1).go(15, 15).set(satellites=False).go(then_kmh, 35)
    assert (run.states, run.outside_m, run.named) == ({State.LOCATED}, 0, {})
    assert run.estimate.motion.speed_mps * 3.6 == pytest.approx(then_kmh, abs=1.01)
    assert run.set(satellites=True).go(then_kmh, 13).error_m < 1


@pytest.mark.parametrize(("shares", "named"), [((0.91, 1), {Source.WHEEL_1}), ((1.09, 1.09), set(WHEELS))])
def test_a_count_that_is_a_tenth_out_is_named_within_3_s_at_15_kmh(shares, named):
    run = Run().go(15, 20).set(wheels=shares).go(15, 3)
    assert run.named.keys() - {"disputed"} == named


def test_a_receiver_that_freezes_at_a_crawl_is_not_taken_for_a_spin_of_the_wheels():
    run = Run().go(1.2, 5).set(wheels=(1.1, 1.3), spoil=frozen).go(20, 3.5)
    assert Source.PLACES in run.named


def test_the_faster_wheel_is_believed_under_the_brake_though_the_throttle_is_open():
    def speed_mps(cylinder_kpa):
        status = Status((Wheel(0, 200), Wheel(0, 300)), 1, 4, 600, cylinder_kpa)
        return Odometry(1.05, PositioningRules()).read(0.0, status).speed_mps

    assert speed_mps(300) == pytest.approx(1.5 * speed_mps(0))


def test_wear_of_5_percent_is_no_fault():
    assert Run(wheels=(1.05, 1.05)).go(25, 40).named == {}


def test_a_creep_that_dead_wheels_miss_is_named_and_followed():
    run = Run(wheels=(0, 0)).go(0.7, 60)
    assert (run.positioner.suspects, run.outside_m) == (set(WHEELS), 0)
    assert run.estimate.motion.speed_mps > 0.1


def test_a_section_that_shows_clear_under_the_locomotive_is_named():
    run = Run().go(10, 15).set(unshunted={"5G"}).go(10, 3)
    assert run.named.keys() == {Source.OCCUPANCY}


def test_with_no_wheel_sensors_the_handle_corrects_a_wrong_direction():
    run = Run(wheels=None, tax=1, faced=False)
    run.positioner.face(run.truth.reversed())
    run.go(10, 10)
    assert run.estimate.intervals[0].position.direction is run.truth.direction


@pytest.fixture
def hard_start(monkeypatch):
    monkeypatch.setattr("tests.positioning.rig.ACCELERATION_MPS2", 1.2)


@pytest.mark.parametrize("share", [0.75, 1.39])
def test_wheels_that_miscount_alike_are_named_during_a_hard_start(hard_start, share):
    assert Run(wheels=(share, share)).go(30, 3.8).positioner.suspects >= set(WHEELS)


@pytest.mark.parametrize(("at_first", "found"), [((1.16, 1.13), set(WHEELS)), ((1.0, 1.0), set())])
def test_wheels_that_keep_in_step_under_power_are_miscounting_and_not_spinning(at_first, found):
    history, voters = History(), {}
    for first_mps, second_mps in (at_first, (4.64, 4.52)):
        history.hear_wheels(first_mps, second_mps, may_slip=(1,))
    history.hear_doppler(1.0, 4.0)
    for source, mps in zip((*WHEELS, Source.PLACES, Source.DOPPLER), (4.64, 4.52, 4, 4), strict=True):
        voters[source] = Readings()
        voters[source].add(Reading(1.0, 1.0, mps, 0.2))
    assert miscounting(voters, history) == found


def test_wheels_that_begin_to_spin_under_power_are_not_named():
    assert Run().go(30, 8).set(wheels=(1.25, 1.14)).go(30, 5).named == {}


def test_a_tax_box_that_miscounts_is_named_during_a_hard_start(hard_start):
    assert Run(tax=0.78).go(40, 6).named.keys() == {Source.TAX}


def test_sound_sources_are_not_named_during_a_hard_start_and_stop(hard_start):
    assert Run(tax=1).go(40, 12).go(0, 12).named == {}


def test_spinning_wheels_do_not_excuse_a_receiver_that_froze_at_rest():
    run = Run().set(spoil=frozen, wheels=(1.8, 1.44)).go(2, 4)
    assert Source.PLACES in run.positioner.suspects


def test_a_clear_section_is_named_as_soon_though_another_of_its_tracks_is_entered():
    campaign = FaultCampaign(TRAINING_YARD, 104)
    assert campaign.run_one(3177).findings[0].told is Told.REPORTED
