"""Things that must not be passed, driven at through the whole system."""

import pytest

from app.onboard.cycle.commands import Acknowledge
from app.simulation.events import CloseSignal, CutLink, FailTurnout, SetRoute
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.rules import Braking, Distances, Rules
from app.supervision.targets import Kind
from tests.support import Drive, clause

PROPELLED, HAULED = (
    {"wagons": 8, "loaded": 8, "hoses": 2},
    {"wagons": 8, "loaded": 8, "hoses": 2, "end": "rear"},
)
TARGETS = [
    pytest.param(
        ("4G", 800), Kind.SIGNAL, {}, marks=[clause("VSTR 7.3.1a"), clause("AUX 5.3.2.2a")], id="blue"
    ),
    pytest.param(("IG", 930), Kind.SIGNAL, {}, marks=clause("VSTR 7.3.1a"), id="red"),
    pytest.param(("D4G", 170), Kind.STOP_SIGN, {}, marks=clause("VSTR 7.3.1b"), id="stop sign"),
    pytest.param(("1DG.2", 5, "against"), Kind.STATION_LIMIT, {}, marks=clause("VSTR 7.3.1c"), id="limit"),
    pytest.param(("D3G", 290, "against"), Kind.DEAD_END, {}, marks=clause("VSTR 7.3.1d"), id="dead end"),
    pytest.param(
        ("D3G", 670, "against"),
        Kind.CATENARY_END,
        {"engine": "HXD3C"},
        marks=clause("AUX 5.3.2.1d"),
        id="wire",
    ),
    pytest.param(("XJG", 290, "against"), Kind.MAP_EDGE, {}, id="edge"),
]


@pytest.mark.parametrize("consist", [PROPELLED, HAULED], ids=["propelling", "hauling"])
@pytest.mark.parametrize(("start", "kind", "more"), TARGETS)
def test_a_sleeping_driver_is_stopped_short(start, kind, more, consist):
    drive = Drive.at(*start, **consist, **more).by("asleep")
    drive.until(
        lambda: drive.verdict.level >= Level.SERVICE or (Level.TRACTION_CUT in drive.levels and not drive.kmh)
    )
    drive.until(lambda: not drive.kmh)
    assert drive.verdict.stop.kind is kind
    assert drive.offences == []
    assert drive.hazard.distance_m > 15


@pytest.mark.parametrize(("start", "kind", "more"), TARGETS)
def test_without_protection_the_same_driver_overruns(start, kind, more):
    drive = Drive.at(*start, **PROPELLED, **more, protection=False).by("asleep")
    drive.until(lambda: drive.judge.overruns)
    assert drive.judge.overruns[0].kind == ("dead_end" if kind is Kind.MAP_EDGE else kind)


def test_the_ladder_climbs_rung_by_rung_and_the_driver_is_told_first():
    drive = Drive.scenario("blue-signal", proved=True).by("asleep")
    drive.until(lambda: drive.verdict.level is Level.WARNING)
    assert Notice.SIGNAL_AHEAD in drive.notices
    assert 2 < drive.verdict.countdown_s < 8
    drive.until(lambda: drive.outputs.order.service_brake).until(lambda: not drive.kmh)
    assert drive.levels == [Level.NONE, Level.WARNING, Level.TRACTION_CUT, Level.SERVICE]


@clause("VSTR 8.6")
@pytest.mark.parametrize("consist", [{}, {"wagons": 50, "loaded": 50, "hoses": 50}], ids=["light", "longest"])
def test_a_careful_driver_draws_up_to_20_m_before_a_signal_untroubled(consist):
    drive = Drive.at("IG", 950 if not consist else 300, **consist).to_the_stop_point()
    doubt_m = 0.57 * consist.get("wagons", 0)  # they might have been so much longer
    assert 20 <= drive.hazard.distance_m <= 25 + doubt_m
    assert max(drive.levels) <= Level.WARNING


@clause("VSTR 8.6")
def test_the_safety_distance_is_a_setting():
    drive = Drive.at("4G", 900, rules=Rules(distances=Distances(safety_m=35)))
    assert drive.verdict.stop.object_m - drive.verdict.stop.distance_m == pytest.approx(35)


@clause("VSTR 7.3.3")
def test_the_stop_point_of_a_dead_end_is_20_m_before_a_point_10_m_from_the_buffers():
    drive = Drive.at("D3G", 109.4, "against")
    assert (drive.verdict.stop.object_m, drive.verdict.stop.distance_m) == pytest.approx(
        (99.6, 69.6), abs=0.2
    )


@clause("VSTR 8.6")
def test_a_short_dead_end_takes_a_locomotive_clear_of_its_signal_at_5_kmh():
    drive = Drive.scenario("short-spur").by("careful")
    drive.until(lambda: "D11G" in drive.world.occupied())
    assert drive.permitted_kmh <= 5
    drive.to_the_stop_point()
    assert drive.world.occupied() & {"D11G", "7-17DG"} == {"D11G"}
    assert drive.offences == []


def test_a_diesel_runs_on_past_the_end_of_the_wire():
    assert Drive.at("D3G", 670, "against").verdict.stop.kind is Kind.DEAD_END


def test_a_reckless_driver_cannot_pass_a_signal_by_inches():
    drive = Drive.at("4G", 1030).by("reckless").wait(150)
    assert drive.hazard.distance_m > 15
    assert drive.outputs.order.traction_cut or not drive.world.desk.notch


@clause("VSTR 7.3.4")
@clause("AUX 5.4b")
def test_a_signal_that_closes_in_the_face_brakes_within_a_second():
    drive = Drive.at("D3G", 760, routes=[("D3", "D17")]).up_to(25, notch=3)
    drive.until(lambda: drive.verdict.signal[0] == "D7" and drive.verdict.signal[1] < 55)
    drive.happen(CloseSignal(signal="D7"), then_s=0.7)
    assert drive.outputs.order.emergency_brake
    assert drive.verdict.notices[0] is Notice.SIGNAL_CLOSED_IN_FACE
    drive.press(Acknowledge())
    assert drive.outputs.order.emergency_brake  # it releases only at rest
    drive.until(lambda: not drive.kmh).happen(CloseSignal(signal="D7")).desk(handle=-1).wait(0.3).press(
        Acknowledge()
    )
    assert (drive.offences, drive.verdict.level) == ([], Level.NONE)


def test_a_signal_that_closes_behind_the_leading_end_does_not_brake():
    drive = Drive.at("D3G", 760, routes=[("D3", "D17")], **PROPELLED).up_to(10, notch=4)
    drive.until(lambda: "3DG" in drive.world.occupied()).wait(2).happen(CloseSignal(signal="D3")).wait(5)
    assert drive.levels == [Level.NONE]


def test_an_opening_signal_moves_the_target_on():
    drive = Drive.scenario("blue-signal").happen(SetRoute(start="D7", end="D17"), then_s=4)
    assert (drive.verdict.stop.name, Notice.SIGNAL_OPENED in drive.notices) == ("D18", True)


def test_reversing_across_a_signal_supervises_the_other_end():
    drive = Drive.at("D3G", 850, routes=[("D3", "D7")], **PROPELLED | {"wagons": 2, "loaded": 2}).up_to(6)
    drive.until(lambda: drive.truth.track == "3DG.2").park().desk(handle=-1, independent=1).wait(0.5)
    assert (drive.verdict.stop.name, drive.permitted_kmh) == ("牵1", 40)
    drive.up_to(8, handle=-1).until(lambda: drive.world.occupied() == {"D3G"}).wait(1)
    assert (drive.levels, drive.world.interlocking.state.locked) == ([Level.NONE], frozenset())


def test_a_trailing_turnout_set_against_the_move_is_not_run_through():
    drive = Drive.scenario("trailing-turnout").by("reckless").wait(70)
    assert (drive.verdict.stop.kind, drive.verdict.stop.name) == (Kind.TURNOUT_AGAINST, "7")
    assert (drive.offences, drive.world.happenings) == ([], [])


def test_a_turnout_with_no_indication_is_a_stop():
    drive = Drive.at("9-11DG.2", 10).happen(FailTurnout(turnout="13"))
    assert (drive.verdict.stop.kind, drive.verdict.stop.name) == (Kind.TURNOUT_UNKNOWN, "13")


def test_a_consist_that_could_not_stop_on_its_route_is_stopped_before_the_fall():
    cautious = Rules(braking=Braking(force_share=0.6))
    drive = (
        Drive.at("3G", 1150, routes=[("X3", "D24")], wagons=16, loaded=16, end="rear", rules=cautious)
        .desk(handle=1, notch=8)
        .wait(10)
    )
    assert Notice.CANNOT_STOP in drive.verdict.notices
    assert drive.until(lambda: not drive.kmh).verdict.stop.kind is Kind.FALL
    assert (drive.verdict.stop.object_m > 0, max(drive.levels)) == (True, Level.SERVICE)


@clause("VSTR 7.3.5")
def test_an_unknown_distance_alarms_and_brakes_after_7_s_unless_acknowledged():
    def lost():
        drive = Drive.at("1DG.1", 12).happen(CutLink(link="radio"), then_s=4).press(Acknowledge())
        drive.happen(CutLink(link="gnss")).up_to(8)
        return drive.until(lambda: Notice.DISTANCE_UNKNOWN in drive.verdict.notices)

    drive = lost()
    assert (drive.verdict.stop, drive.verdict.countdown_s) == (None, 7)
    assert not drive.wait(6.8).outputs.order.service_brake
    assert drive.wait(0.3).outputs.order.service_brake
    drive = lost().press(Acknowledge()).wait(8)
    assert (drive.outputs.order.service_brake, drive.permitted_kmh) == (False, pytest.approx(15))
