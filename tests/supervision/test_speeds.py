"""Speed limits, lamp signals and movement that nobody asked for."""

import pytest

from app.onboard.cycle.commands import Acknowledge
from app.protocols.lamp import LampCode
from app.simulation.events import GiveLamp
from app.simulation.scenario import Crew, Standing
from app.simulation.world.world import Incident
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from tests.support import Drive, clause


def lamp(drive, code):
    return drive.happen(GiveLamp(code=code), then_s=0.3)


@pytest.mark.parametrize(
    ("consist", "kmh"),
    [
        pytest.param({}, 40, marks=clause("VSTR 7.3.1e")),
        pytest.param({"wagons": 3, "hoses": 3, "end": "rear"}, 40, marks=clause("VSTR 7.3.1e")),
        pytest.param({"wagons": 3, "hoses": 3}, 30, marks=clause("VSTR 7.3.1e")),
        *(
            pytest.param(
                {"wagons": 3, "hoses": 3, "end": "rear", "load": load}, 15, marks=clause("VSTR 7.3.1i")
            )
            for load in ("passengers", "explosives", "gases", "out_of_gauge")
        ),
    ],
)
def test_a_reckless_driver_is_held_to_the_shunting_limit(consist, kmh):
    drive = Drive.at("IG", 100, **consist)
    assert drive.permitted_kmh == pytest.approx(kmh)
    assert kmh - 4 < drive.by("reckless").wait(45).top_kmh <= kmh + 1


@clause("VSTR 7.3.1f")
def test_a_diverging_turnout_is_taken_at_its_own_speed():
    drive = Drive.at("3G", 650, routes=[("X3", "D2")]).by("reckless")
    drive.until(lambda: drive.truth.track == "4DG.1")
    assert (drive.top_kmh > 36, drive.verdict.governing.kind, drive.offences) == (
        True,
        Kind.TURNOUT_SPEED,
        [],
    )
    assert drive.kmh <= 31


@clause("VSTR 7.3.1g")
def test_a_fixed_limit_holds_until_the_tail_has_cleared_it():
    drive = Drive.at("D4G", 215, "against", routes=[("D4", "X3")], wagons=6, hoses=6, end="rear").by(
        "reckless"
    )
    drive.until(lambda: drive.permitted_kmh > 15.01)
    tail = drive.world.train.footprint.position_at(drive.world.train.end_m(-1))
    assert 194 < tail.offset_m <= 200
    assert drive.top_kmh <= 16


@clause("VSTR 7.3.1h")
def test_stored_wagons_bring_the_speed_down_by_ten_five_and_three_cars():
    wagons = Standing(track="IG", from_m=600, wagons=4)
    drive = Drive.at("IG", 200, wagons=4, hoses=4, standing=(wagons,)).by("reckless")
    for metres, kmh in ((110, 18), (55, 13), (33, 8), (11, 6)):
        drive.until(lambda metres=metres: drive.world.wagons_ahead(1)[0] <= metres)
        assert drive.permitted_kmh <= kmh
        assert drive.kmh <= kmh + 1
    drive.until(lambda: drive.world.happenings)
    assert drive.world.happenings[0].incident is Incident.COUPLED
    assert drive.world.happenings[0].speed_kmh <= 7


@clause("VSTR 7.3.1a")
def test_wagons_that_stand_before_a_signal_are_not_pushed_past_it():
    wagons = Standing(track="IG", from_m=1110, wagons=4)
    drive = Drive.at("IG", 900, wagons=8, loaded=8, standing=(wagons,))
    assert drive.verdict.stop.object_m - drive.verdict.stop.distance_m == pytest.approx(20 + 4 * 14.3)
    drive.simulation.enters_consist = False
    drive.by("asleep").until(lambda: drive.world.happenings or drive.verdict.level >= Level.SERVICE)
    drive.by("reckless").until(lambda: drive.world.happenings).until(lambda: not drive.kmh)
    assert (drive.judge.overruns, drive.hazard.distance_m > 10) == ([], True)


def test_a_long_train_on_a_fall_still_creeps_up_to_a_stop_point_with_wagons_beyond_it():
    wagons = Standing(track="D4G", from_m=439, wagons=4)
    drive = Drive.at("D4G", 395, wagons=36, loaded=36, hoses=36, end="rear", standing=(wagons,))
    assert max(drive.to_the_stop_point().levels) <= Level.WARNING


def test_wagons_against_a_buffer_stop_can_still_be_coupled():
    drive = Drive.at("D12G", 120, standing=(Standing(track="D12G", from_m=190, wagons=4),)).by("careful")
    assert drive.until(lambda: drive.world.happenings).world.happenings[0].speed_kmh < 3


@clause("VSTR 7.3.1h")
@pytest.mark.parametrize(("code", "kmh"), [(0x87, 18), (0x88, 13), (0x89, 8), (0x8A, 6), (0x84, 6)])
def test_each_lamp_call_sets_its_limit(code, kmh):
    drive = lamp(Drive.at("IG", 100), code)
    assert drive.verdict.ceiling_mps * 3.6 == pytest.approx(kmh)
    assert lamp(drive, LampCode.PUSH).permitted_kmh == 40


@clause("VSTR 7.3.1h")
def test_the_calls_alone_bring_a_careful_driver_gently_onto_wagons_that_nobody_entered():
    wagons = Standing(track="IG", from_m=400, wagons=4, stored=False)
    drive = Drive.at("IG", 200, wagons=4, hoses=4, standing=(wagons,), crew=Crew(shunter=True)).by("careful")
    drive.until(lambda: drive.world.happenings)
    assert {Notice.TEN_CARS, Notice.FIVE_CARS, Notice.THREE_CARS} <= drive.notices
    assert drive.world.happenings[0].speed_kmh <= 6


def test_a_call_holds_for_the_move_that_is_then_chosen_and_ends_on_reversing():
    drive = lamp(Drive.at("IG", 600), LampCode.THREE_CARS).up_to(2, handle=-1, notch=1)
    assert drive.permitted_kmh <= 8
    assert drive.park().desk(handle=1, independent=1).wait(0.3).permitted_kmh == 40


@clause("VSTR A.3")
def test_repeated_frames_do_not_restart_the_distance():
    drive = lamp(Drive.at("IG", 100).up_to(9), LampCode.TEN_CARS).wait(10)
    assert drive.verdict.governing.object_m < 85


def test_a_call_at_too_high_a_speed_leaves_three_seconds_to_brake():
    drive = lamp(Drive.at("IG", 100).up_to(20), LampCode.FIVE_CARS)
    assert drive.wait(2.5).verdict.level is Level.TRACTION_CUT
    assert drive.wait(0.6).verdict.level is Level.SERVICE


def test_the_shunters_stop_brakes_at_once_and_holds():
    drive = lamp(Drive.at("IG", 100).up_to(10), LampCode.STOP)
    assert drive.verdict.level is Level.SERVICE
    assert drive.until(lambda: not drive.kmh).wait(1).press(Acknowledge()).outputs.order.service_brake
    assert lamp(drive, LampCode.START).press(Acknowledge()).verdict.level is Level.NONE


@clause("VSTR A.3")
def test_an_emergency_stop_is_freed_only_by_its_own_handset():
    drive = lamp(Drive.at("IG", 100), 0x43)
    for code in (0xC2, LampCode.PUSH, LampCode.NONE, LampCode.DEAD_END_UNLOCK):
        assert lamp(drive, code).press(Acknowledge()).outputs.order.emergency_brake
    assert not lamp(drive, 0xC3).press(Acknowledge()).outputs.order.emergency_brake


def test_rolling_away_is_stopped():
    drive = Drive.scenario("roll-away").desk().to_a_stand()
    assert (Notice.ROLL_AWAY in drive.notices, drive.levels[-1]) == (True, Level.EMERGENCY)
    assert drive.world.train.middle_m < 6


def test_rolling_against_the_handle_is_stopped():
    drive = Drive.scenario("roll-away").desk(handle=-1).to_a_stand()
    assert (Notice.AGAINST_HANDLE in drive.notices, drive.levels[-1]) == (True, Level.EMERGENCY)


def test_coasting_on_in_neutral_is_not_rolling_away():
    assert Drive.at("IG", 100).up_to(10).desk().wait(10).levels == [Level.NONE]


def test_power_returns_only_from_notch_zero():
    drive = Drive.at("IG", 100).desk(handle=1, notch=8)
    drive.until(lambda: drive.outputs.order.traction_cut).desk(handle=1, notch=8, independent=1)
    drive.until(lambda: drive.kmh < 25).press(Acknowledge())
    assert (drive.outputs.order.traction_cut, drive.outputs.order.service_brake) == (True, False)
    assert not drive.desk(handle=1).wait(0.2).outputs.order.traction_cut
