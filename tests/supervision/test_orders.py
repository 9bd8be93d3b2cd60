"""What the duty officer lays over the map, or lifts from it."""

import pytest

from app.ground.office.requests import (
    EndLeave,
    EnterStanding,
    GrantLeave,
    Lift,
    Place,
    SetLimit,
    SetStop,
    SignOff,
)
from app.onboard.cycle.commands import AcceptLeave, Acknowledge
from app.protocols.orders import LeaveKind
from app.simulation.events import CutLink, Reception
from app.station.position import Direction, Position
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from tests.support import Drive, clause


def test_a_temporary_limit_holds_a_reckless_driver_until_it_is_lifted():
    drive = Drive.at("IG", 100, office=True).order(SetLimit("I", 10, (300, 400))).by("reckless")
    drive.until(lambda: drive.truth.offset_m > 290).top_kmh = 0
    drive.until(lambda: drive.truth.offset_m > 380)
    assert (drive.top_kmh <= 11, drive.verdict.governing.kind) == (True, Kind.TEMPORARY_LIMIT)
    assert drive.order(Lift(drive.outputs.duty.limits[0].serial)).permitted_kmh == pytest.approx(40)


def test_a_limit_laid_under_a_fast_train_brakes_it_but_not_in_emergency():
    drive = Drive.at("IG", 100, office=True).up_to(25, notch=5).order(SetLimit("I", 10)).wait(3)
    assert (max(drive.levels), Notice.LIMITS_CHANGED in drive.notices) == (Level.SERVICE, True)


@pytest.mark.parametrize(("offset_m", "facing"), [(300, "along"), (700, "against")])
def test_a_protection_stop_holds_both_ways_with_no_unlock_and_with_no_ground(offset_m, facing):
    drive = Drive.at("IG", offset_m, facing, wagons=3, office=True).order(SetStop("I", 500, "换轨"))
    drive.happen(CutLink(link="radio"), then_s=4).press(Acknowledge()).by("reckless").to_a_stand().wait(30)
    train = drive.world.train
    gap_m = abs(500 - train.footprint.position_at(train.end_m(1)).offset_m)
    assert (drive.verdict.mode, drive.verdict.stop.kind, drive.verdict.offered) == (
        Mode.NO_SIGNALS,
        Kind.PROTECTION,
        (),
    )
    assert (10 < gap_m < 45, abs(drive.truth.offset_m - offset_m) < 200) == (True, True)


def test_wagons_that_the_duty_officer_enters_are_slowed_for():
    drive = Drive.at("4G", 100, office=True).order(EnterStanding("4", 150, 3, 43, loaded=True))
    assert (drive.verdict.governing.kind, drive.permitted_kmh <= 13) == (Kind.WAGONS, True)


def near_the_limit():
    return Drive.at("SJG", 15, office=True)


def accept(drive):
    return drive.press(AcceptLeave(drive.outputs.duty.leave.leave.serial))


@clause("VSTR 7.2.10")
def test_leave_to_pass_the_station_limit_acts_only_once_the_driver_accepts_and_ends_with_its_time():
    drive = near_the_limit().order(GrantLeave("5001", LeaveKind.BEYOND_LIMIT, "S站界", minutes=1))
    assert (drive.verdict.stop.kind, Notice.LEAVE_OFFERED in drive.verdict.notices) == (
        Kind.STATION_LIMIT,
        True,
    )
    assert accept(drive).verdict.stop.kind is Kind.MAP_EDGE
    assert drive.happen(CutLink(link="radio"), then_s=60).verdict.stop.kind is Kind.STATION_LIMIT


@clause("VSTR 7.2.10")
def test_a_locomotive_that_is_still_outside_when_its_time_ends_is_alarmed_at_both_ends():
    drive = accept(near_the_limit().order(GrantLeave("5001", LeaveKind.BEYOND_LIMIT, "S站界", minutes=1)))
    drive.up_to(10).until(lambda: drive.truth.offset_m > 80).park().wait(45)
    assert ({Notice.LEAVE_ENDING, Notice.LEAVE_ENDED} <= drive.notices, drive.offences) == (True, [])
    assert "The leave of locomotive 5001 is over, and it is not known to be back." in drive.alarms
    drive.by("careful").simulation.driver.reverse()
    drive.until(lambda: drive.truth.offset_m < 33).wait(1.5)
    assert (drive.outputs.duty.leave, drive.office.posting.grant) == (None, None)


@clause("VSTR 7.2.10")
def test_a_following_move_is_stopped_within_its_distance_even_after_its_leave_is_ended():
    drive = accept(
        near_the_limit().order(GrantLeave("5001", LeaveKind.FOLLOWING, "S站界", 20, distance_m=500))
    )
    drive.by("reckless").until(lambda: drive.truth.offset_m > 100).order(EndLeave("5001")).wait(150)
    train = drive.world.train
    assert (drive.verdict.stop.kind, drive.verdict.offered) == (Kind.FOLLOWING_LIMIT, ())
    assert 450 < train.footprint.position_at(train.end_m(1)).offset_m - 50 < 500


@clause("VSTR 7.2.5")
def test_the_duty_officer_places_a_locomotive_that_has_no_satellites_but_cannot_overrule_them():
    drive = (
        Drive.at("4G", 300, office=True).order(Place("5001", Position("6G", 100, Direction.ALONG))).wait(1)
    )
    assert (
        drive.outputs.estimate.intervals[0].position.track,
        "did not take the place" in drive.alarms[0],
    ) == ("4G", True)
    drive.happen(Reception(fix="invalid"), then_s=5).order(
        Place("5001", Position("6G", 100, Direction.ALONG))
    )
    assert (drive.outputs.estimate.intervals[0].position.track, Notice.PLACED in drive.notices) == (
        "6G",
        True,
    )


@clause("VSTR 7.2.5")
def test_a_locomotive_that_is_signed_off_is_told_so_and_is_still_protected():
    drive = Drive.at("4G", 300, office=True).order(SignOff("5001"), SetStop("4", 400))
    assert (Notice.NOT_ADMITTED in drive.verdict.notices, drive.verdict.stop.kind) == (True, Kind.PROTECTION)
