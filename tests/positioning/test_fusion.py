import math

import pytest

from app.onboard.cycle.commands import Acknowledge, SetDirection, SetPosition
from app.positioning.estimate import State
from app.positioning.odometry import Odometry
from app.positioning.rules import PositioningRules
from app.protocols.control_unit import Status, Wheel
from app.simulation.campaigns import positioning
from app.simulation.events import CutLink, Reception
from app.simulation.scenario import Scenario, Start
from app.simulation.world.truth import Truth
from app.station.position import Direction, Position
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from station_maps import TRAINING_YARD
from tests.support import Drive, clause

PULSE_M = math.pi * 1.05 / 200


def error_m(drive):
    position, declared_m = drive.outputs.estimate.intervals[0]
    found_m = positioning.along_track_m(drive.world.station, position, drive.truth, 50)
    assert found_m <= declared_m
    return found_m


def worst_error_m(drive, seconds):
    return max(error_m(drive.wait(0.1)) for _ in range(seconds * 10))


def never_fixed(track, offset_m, **more):
    return Drive(
        Scenario(
            start=Start(track=track, offset_m=offset_m),
            events=(Reception(fix="invalid"),),
            standing=(),
            **more,
        )
    )


def status(pulses, speed_mps, second_mps=None, notch=0):
    speeds = speed_mps, speed_mps if second_mps is None else second_mps
    return Status(tuple(Wheel(pulses % 2**32, speed / PULSE_M) for speed in speeds), 1, notch, 600, 0)


@clause("AUX 9.5.1")
@clause("AUX 5.4a")
def test_with_rtk_the_error_along_the_track_is_a_few_centimetres_at_full_speed():
    assert worst_error_m(Drive.at("IG", 100).up_to(35, notch=4), 20) < 0.25


@clause("VSTR 8.7.1.1")
def test_speed_is_good_to_a_tenth_of_a_kmh_each_cycle_once_wear_is_learnt():
    drive = Drive.at("IG", 100, truth=Truth(wheels=(0.98, 0.985))).up_to(20).wait(25)
    for _ in range(50):
        assert drive.wait(0.1).outputs.estimate.motion.speed_mps * 3.6 == pytest.approx(drive.kmh, abs=0.1)


@clause("VSTR 8.7.1.3")
def test_the_phases_give_the_direction_and_the_counter_may_wrap():
    odometry = Odometry(1.05, PositioningRules())
    odometry.read(0.0, status(3, -1.0))
    motion = odometry.read(0.1, status(-3, -1.0))
    assert (motion.speed_mps, motion.distance_m) == pytest.approx((-1.0, -6 * PULSE_M))


@clause("VSTR 8.7.1.4")
@pytest.mark.parametrize(
    ("speeds", "notch"),
    [((5.0, 6.5), 8), ((3.0, 5.0), 0), ((0.0, 5.0), 8)],
    ids=["slipping", "sliding", "dead"],
)
def test_of_two_wheels_that_disagree_the_sound_one_is_believed(speeds, notch):
    motion = Odometry(1.05, PositioningRules()).read(0.0, status(0, *speeds, notch=notch))
    assert (motion.speed_mps, motion.slipping) == (pytest.approx(5.0), True)


def test_spinning_wheels_mislead_neither_the_position_nor_the_speed():
    drive = (
        Drive.at("IG", 100, wagons=30, loaded=30, hoses=30, truth=Truth(adhesion=0.15))
        .desk(handle=1, notch=8)
        .wait(10)
    )
    assert drive.world.train.slip_mps > 0.9
    assert worst_error_m(drive, 10) < 0.4
    assert drive.outputs.estimate.motion.speed_mps * 3.6 == pytest.approx(drive.kmh, abs=0.6)


@clause("VSTR 7.1.5")
@pytest.mark.parametrize(
    ("east", "north"), [(0.8, 0.25), (9.5, 3.1), (-1.55, 4.75)], ids=["short", "along", "next track"]
)
def test_a_fix_that_claims_rtk_and_is_wrong_is_rejected(east, north):
    drive = Drive.at("IG", 100).up_to(20).wait(15).happen(Reception(east_m=east, north_m=north))
    assert worst_error_m(drive, 9) < 0.3
    assert (drive.outputs.estimate.rejecting, drive.outputs.estimate.state) == (True, State.LOCATED)
    assert not drive.happen(Reception()).outputs.estimate.rejecting


def test_a_step_in_float_fixes_is_not_held_against_the_rtk_fixes_that_follow():
    drive = Drive.at("IG", 100).up_to(10).happen(Reception(fix="rtk_float"), then_s=30)
    drive.happen(Reception(fix="rtk_float", east_m=0.75, north_m=0.25))
    assert drive.outputs.estimate.rejecting
    assert not drive.happen(Reception()).outputs.estimate.rejecting
    assert error_m(drive) < 0.2


def test_fixes_that_stay_away_are_in_the_end_taken_seriously():
    drive = Drive.at("IG", 100).wait(10).happen(Reception(east_m=28.5, north_m=9.27), then_s=14)
    assert any(
        abs(position.offset_m - drive.truth.offset_m - 30) < 1
        for position, _ in drive.outputs.estimate.intervals
    )


def test_the_interval_widens_in_an_outage_and_holds_the_truth():
    drive = (
        Drive.at("IG", 100, truth=Truth(wheels=(0.98, 0.985)))
        .up_to(20)
        .wait(10)
        .happen(Reception(fix="invalid"))
    )
    assert worst_error_m(drive, 60) < 2
    assert 1 < drive.outputs.estimate.intervals[0].error_m < 10


def test_both_branches_are_kept_at_a_turnout_of_unknown_lie_until_the_fixes_decide():
    drive = (
        Drive.at("IAG", 50, reverse=("1", "3"))
        .happen(CutLink(link="radio"), then_s=4)
        .press(Acknowledge())
        .up_to(8)
    )
    drive.until(lambda: drive.outputs.estimate.state is State.AMBIGUOUS)
    assert {position.track for position, _ in drive.outputs.estimate.intervals} == {"1DG.2", "1DG.3"}
    drive.until(lambda: drive.outputs.estimate.state is State.LOCATED, within_s=8)
    assert drive.outputs.estimate.intervals[0].position.track == "1DG.3"


@clause("VSTR 7.1.5")
def test_occupancy_picks_the_track_that_a_plain_fix_cannot():
    drive = Drive(
        Scenario(start=Start(track="6G", offset_m=400), events=(Reception(fix="single"),), standing=())
    ).wait(4)
    assert (drive.outputs.estimate.state, drive.outputs.estimate.intervals[0].position.track) == (
        State.LOCATED,
        "6G",
    )


@clause("VSTR 7.1.5")
def test_a_clear_section_trims_the_interval():
    drive = never_fixed("6G", 885).press(SetPosition(Position("6G", 895, Direction.AGAINST)))
    position, declared_m = drive.wait(1).outputs.estimate.intervals[0]
    assert position.offset_m + declared_m <= 900.3
    assert declared_m < 3.5


def test_the_driver_places_a_locomotive_that_has_no_fix():
    drive = never_fixed("6G", 400)
    assert drive.outputs.estimate.state is State.UNKNOWN
    drive.press(SetPosition(Position("6G", 403, Direction.ALONG)))
    assert (drive.verdict.stop.name, error_m(drive)) == ("D18", pytest.approx(3))


@pytest.mark.parametrize("place", [Position("5G", 400, Direction.ALONG), Position("9G", 0, Direction.ALONG)])
def test_a_placing_that_rtk_contradicts_is_refused(place):
    drive = Drive.at("6G", 400).press(SetPosition(place))
    assert (Notice.REFUSED_POSITION in drive.notices, error_m(drive) < 0.2) == (True, True)


def test_a_wrong_direction_is_corrected_within_a_few_metres():
    drive = Drive.at("6G", 400).press(SetDirection(Position("6G", 400, Direction.AGAINST)))
    assert drive.verdict.stop.name == "D17"
    drive.desk(handle=1, notch=1).until(lambda: Notice.DIRECTION_CORRECTED in drive.notices)
    assert (drive.verdict.stop.name, drive.world.train.middle_m < 3) == ("D18", True)


@clause("VSTR 8.3.7")
def test_beacons_stand_in_for_the_satellites():
    drive = Drive.at("IG", 100, beacons=True).up_to(15).happen(Reception(fix="invalid"), then_s=60)
    estimate = drive.outputs.estimate
    assert (estimate.by_beacon, estimate.intervals[0].error_m < 1.2, error_m(drive) < 0.7) == (
        True,
        True,
        True,
    )
    assert not drive.happen(Reception()).outputs.estimate.by_beacon
    assert drive.levels == [Level.NONE]


@clause("AUX 5.4a")
def test_a_small_campaign_keeps_the_truth_inside_the_interval():
    campaign = positioning.PositioningCampaign(TRAINING_YARD, seed=1)
    report = positioning.summary([campaign.run_one(number) for number in range(2)])
    assert (report["samples"], report["wrong_track"], report["outside_interval"]) == (12_000, 0, 0)
    assert report["along_track_p9999_m"] <= 0.5
    assert min(report["multipath_samples"], report["reversals"], report["errors_m"]["outage"]["samples"]) > 0


def test_false_fixes_that_drift_over_10_m_out_do_not_choose_a_turnouts_road():
    """They last through turnout 20, whose lie is not heard, and come to fit its other road."""
    counts = positioning.PositioningCampaign(TRAINING_YARD, seed=109).run_one(29).counts
    assert (counts["wrong_track"], counts["outside_interval"]) == (0, 0)
