import pytest
from msgspec.structs import replace

from app.onboard.cycle.commands import Acknowledge, EnterConsist, EnterWork, RequestUnlock
from app.simulation.events import CutLink, Reception
from app.simulation.scenario import Crew
from app.simulation.world.truth import Truth
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.rules import Profile, Rules
from app.supervision.section_work import SectionWork
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock
from tests.support import Drive, clause

AUXILIARY = Rules(profile=Profile.AUXILIARY)
PROFILES = pytest.mark.parametrize("rules", [Rules(), AUXILIARY], ids=["control", "auxiliary"])
WORK = SectionWork(from_km=10.3, to_km=11.01, points_km=(10.8,), ends_in_s=420)


def without_signals(*start, **more):
    return Drive.at(*start, **more).happen(CutLink(link="radio"), then_s=3.6).press(Acknowledge())


@clause("AUX 5.3.1")
@PROFILES
def test_the_mode_follows_the_position_and_the_ground_link(rules):
    drive = Drive.at("IG", 100, rules=rules)
    assert drive.verdict.mode is Mode.SIGNALS
    assert (
        drive.happen(CutLink(link="radio"), then_s=3.6).press(Acknowledge()).verdict.mode is Mode.NO_SIGNALS
    )
    assert drive.happen(CutLink(link="radio", cut=False), then_s=1).verdict.mode is Mode.SIGNALS


@clause("AUX 5.3.2.3a")
@pytest.mark.parametrize(
    ("link", "notice"), [("radio", Notice.GROUND_LINK_LOST), ("interlocking", Notice.INTERLOCKING_LOST)]
)
def test_under_aux_lost_signals_leave_the_screen_at_once_and_nothing_brakes(link, notice):
    drive = Drive.at("IG", 100, rules=AUXILIARY).up_to(10).happen(CutLink(link=link), then_s=3.6)
    assert (drive.verdict.mode, drive.outputs.yard, drive.verdict.notices[0]) == (
        Mode.NO_SIGNALS,
        None,
        notice,
    )
    assert drive.wait(10).levels == [Level.NONE]


def test_under_vstr_a_signal_is_still_protected_until_the_loss_is_acknowledged():
    drive = Drive.at("IG", 900).happen(CutLink(link="radio"), then_s=3.6)
    assert (drive.outputs.yard, drive.verdict.stop.name) == (None, "XI")
    assert drive.wait(7).outputs.order.service_brake
    assert drive.press(Acknowledge()).press(Acknowledge()).verdict.stop.kind is not Kind.SIGNAL
    assert not drive.outputs.order.service_brake


@PROFILES
@pytest.mark.parametrize(
    "start",
    [
        pytest.param(("1DG.1", 20, "against"), marks=clause("AUX 5.3.2.1a"), id="station limit"),
        pytest.param(("D3G", 200, "against"), marks=clause("AUX 5.3.2.1b"), id="dead end"),
    ],
)
def test_without_signals_both_profiles_brake_for_the_limit_and_a_dead_end(start, rules):
    drive = without_signals(*start, rules=rules).by("asleep").to_a_stand()
    assert (drive.judge.overruns, Level.SERVICE in drive.levels) == ([], True)


@pytest.mark.parametrize(
    ("start", "more", "notice"),
    [
        pytest.param(("D4G", 380), {}, Notice.STOP_SIGN_AHEAD, marks=clause("AUX 5.3.2.1c")),
        pytest.param(
            ("D3G", 600, "against"),
            {"engine": "HXD3C"},
            Notice.CATENARY_END_AHEAD,
            marks=clause("AUX 5.3.2.1d"),
        ),
        pytest.param(("D4G", 150), {}, Notice.LIMIT_AHEAD, marks=clause("AUX 5.3.2.1g")),
        pytest.param(("IG", 30), {"wagons": 1}, Notice.SLOW_DOWN, marks=clause("AUX 5.3.2.1e")),
    ],
)
def test_aux_only_prompts_for_the_rest(start, more, notice):
    drive = without_signals(*start, **more, rules=AUXILIARY).desk(handle=1, notch=2)
    drive.until(lambda: drive.offences)
    assert {notice, Notice.SLOW_DOWN} <= drive.notices
    assert max(drive.levels) is Level.WARNING


@clause("AUX 5.3.2.2a")
def test_aux_brakes_for_a_closed_signal():
    drive = Drive.at("4G", 900, rules=AUXILIARY).by("asleep").to_a_stand()
    assert (drive.judge.overruns, drive.verdict.level >= Level.SERVICE) == ([], True)


@clause("AUX 5.3.2.1i")
def test_aux_unlocks_the_station_limit_by_distance_alone():
    drive = Drive.at("IAG", 40, "against", rules=AUXILIARY).up_to(8)
    drive.until(lambda: drive.verdict.stop.object_m < 55)
    assert drive.press(RequestUnlock(Unlock.STATION_LIMIT, "X站界")).permitted_kmh == 40


def test_without_signals_the_worst_branch_is_supervised():
    drive = without_signals("7-17DG.2", 20, "against")
    assert (drive.verdict.stop.name, drive.verdict.way_known) == ("机待", False)


@clause("AUX 5.3.2.1j")
@clause("AUX 5.3.2.3b")
@PROFILES
def test_without_signals_or_satellites_it_reckons_only_as_far_as_a_facing_turnout(rules):
    drive = without_signals("IAG", 20, rules=rules).up_to(10).happen(Reception(fix="invalid"))
    drive.until(lambda: drive.truth.track == "1DG.1" and drive.truth.offset_m > 35)
    assert drive.verdict.mode is Mode.NO_SIGNALS
    drive.until(lambda: drive.truth.track == "1DG.2").wait(1)
    assert (drive.verdict.mode, drive.verdict.notices[0]) == (Mode.DEGRADED, Notice.DISTANCE_UNKNOWN)
    assert drive.press(Acknowledge()).happen(Reception(), then_s=5).verdict.mode is Mode.NO_SIGNALS


@clause("AUX 5.3.2.2c")
@clause("VSTR 7.5.6")
def test_with_signals_it_reckons_through_turnouts_and_says_so():
    drive = Drive.at("D3G", 850, routes=[("D3", "D17")]).up_to(15).happen(Reception(fix="invalid"))
    drive.until(lambda: drive.truth.track == "6G" and drive.truth.offset_m > 15)
    ((position, error_m),) = drive.outputs.estimate.intervals
    assert (drive.verdict.mode, position.track, drive.levels) == (Mode.SIGNALS, "6G", [Level.NONE])
    assert abs(position.offset_m - drive.truth.offset_m) <= error_m
    assert Notice.SATELLITES_LOST in drive.verdict.notices


@clause("AUX 5.3.2.4a")
@clause("AUX 5.3.2.4c")
def test_a_rail_car_enters_section_work_past_the_limit_and_leaves_it_on_returning():
    drive = Drive.scenario("section-work").by("careful")
    drive.until(lambda: drive.verdict.mode is Mode.SECTION_WORK)
    assert (drive.truth.track, Notice.WORK_NEEDED in drive.verdict.notices) == ("XJG", True)
    assert drive.park().press(EnterWork(WORK)).verdict.work == WORK
    drive.desk(handle=-1, independent=1).wait(1).until(lambda: drive.verdict.stop.kind is Kind.WORK_POINT)
    drive.press(RequestUnlock(Unlock.STOP_SIGN, "K11+010")).up_to(3, handle=-1, notch=1)
    drive.until(lambda: drive.verdict.mode is Mode.SIGNALS)
    assert drive.verdict.work is None


@clause("AUX 5.3.2.4b")
def test_section_work_protects_its_points_and_ends_and_watches_its_time():
    crew = Crew(unlocks=(Unlock.STOP_SIGN,))
    drive = (
        Drive.at("XJG", 950, "against", engine="GC270", crew=crew)
        .press(EnterWork(WORK))
        .by("asleep")
        .to_a_stand()
    )
    assert (drive.verdict.stop.name, drive.truth.offset_m > 800 + 20) == ("K10+800", True)
    drive.by("careful").until(lambda: drive.verdict.stop.name == "K10+300")
    drive.until(lambda: drive.verdict.stop.distance_m < 1 and not drive.kmh)
    assert drive.truth.offset_m == pytest.approx(300 + 20 + 11, abs=2)
    drive.until(lambda: Notice.WORK_TIME_UP in drive.verdict.notices)
    assert Notice.WORK_TIME_SHORT in drive.notices


@pytest.mark.parametrize(
    ("engine", "work"), [("DF7C", WORK), ("GC270", SectionWork(from_km=10, to_km=99, ends_in_s=60))]
)
def test_work_that_cannot_be_protected_is_refused(engine, work):
    drive = Drive.at("XJG", 950, engine=engine).press(EnterWork(work))
    assert (drive.verdict.work, Notice.REFUSED_WORK in drive.notices) == (None, True)


def test_wagons_that_were_not_entered_are_noticed_and_protected():
    drive = Drive.scenario("wrong-length").by("careful")
    drive.until(lambda: Notice.CONSIST_LENGTH in drive.verdict.faults).to_the_stop_point()
    assert (drive.judge.overruns, drive.hazard.distance_m >= 20) == ([], True)
    assert drive.press(EnterConsist(drive.outputs.consist)).verdict.faults == (Notice.CONSIST_LENGTH,)
    counted = replace(drive.simulation.true_consist(), length_m=drive.world.train.wagons_m)
    assert drive.press(EnterConsist(counted)).verdict.faults == ()


@pytest.mark.parametrize(("length", "noticed"), [(1.5, True), (0.5, True), (1.003, False)])
def test_a_hauled_consist_is_measured_by_the_sections_that_it_clears(length, noticed):
    drive = Drive.at(
        "D3G", 870, routes=[("D3", "D17")], wagons=6, hoses=6, end="rear", truth=Truth(length=length)
    )
    drive.up_to(12, notch=3).until(lambda: drive.truth.track == "9-11DG.2" or drive.verdict.faults)
    assert (Notice.CONSIST_LENGTH in drive.notices) == noticed
