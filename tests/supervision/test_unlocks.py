import pytest

from app.onboard.cycle.commands import RequestUnlock
from app.simulation.events import CloseSignal, SetRoute
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.rules import Rules, Window, Windows
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock
from tests.support import Drive, clause

# Each start is 75 m from what is protected, a little outside the window.
CASES = [
    pytest.param(Unlock.APPROACH, "D14", ("4G", 995.6), marks=clause("VSTR 7.3.2a1")),
    pytest.param(Unlock.STOP_SIGN, "道口东行", ("D4G", 355.6), marks=clause("VSTR 7.3.2b")),
    pytest.param(Unlock.STATION_LIMIT, "X站界", ("IAG", 34.4, "against"), marks=clause("VSTR 7.3.2c")),
    pytest.param(
        Unlock.DEAD_END,
        "牵1",
        ("D3G", 94.4, "against"),
        marks=[clause("VSTR 7.3.2d"), clause("AUX 5.3.2.1h")],
    ),
]


def before_d14(**more):
    return Drive.at("4G", 1030, **more)


@pytest.mark.parametrize(("unlock", "target", "start"), CASES)
def test_an_unlock_is_offered_only_within_its_distance_and_speed(unlock, target, start):
    drive = Drive.at(*start).press(RequestUnlock(unlock, target))
    assert (drive.verdict.offered, drive.verdict.granted) == ((), ())
    assert Notice.REFUSED_UNLOCK in drive.verdict.notices
    drive.up_to(6, notch=1).until(lambda: abs(drive.world.train.middle_m) > 17)
    assert (drive.kmh > 5, drive.verdict.offered) == (True, ())
    drive.desk(handle=1, independent=0.6).until(lambda: drive.kmh < 4.8).press(RequestUnlock(unlock, target))
    assert drive.verdict.granted == (unlock,)


@clause("VSTR 7.3.2a1")
def test_the_approach_unlock_draws_up_to_the_signal_at_5_kmh_but_not_past_it():
    drive = before_d14().press(RequestUnlock(Unlock.APPROACH, "D14"))
    assert drive.permitted_kmh == pytest.approx(5)
    assert 0 < drive.to_the_stop_point().hazard.distance_m < 3
    assert drive.by("reckless").wait(30).offences == []


@clause("VSTR 7.3.2a2")
def test_a_blue_signal_is_unlocked_only_at_rest_and_only_once():
    drive = before_d14(reverse=("8", "10")).up_to(2, notch=1)
    assert drive.verdict.offered == (Unlock.APPROACH,)
    drive.park().press(RequestUnlock(Unlock.PASS_SIGNAL, "D14"))
    assert (drive.verdict.stop.name, drive.permitted_kmh) == ("D6", pytest.approx(10))
    drive.by("careful").until(lambda: drive.truth.track != "4G")
    assert (drive.verdict.granted, drive.offences, max(drive.levels) <= Level.WARNING) == ((), [], True)


@pytest.mark.parametrize(("unlock", "target", "start"), CASES[1:3])
def test_a_board_may_be_passed_once_unlocked(unlock, target, start):
    drive = Drive.at(*start).to_the_stop_point().press(RequestUnlock(unlock, target)).wait(30)
    assert abs(drive.world.train.middle_m) > 80
    assert (drive.offences, max(drive.levels) <= Level.WARNING) == ([], True)


@clause("VSTR 7.3.2d")
def test_the_dead_end_unlock_runs_at_5_kmh_almost_to_the_buffers():
    drive = (
        Drive.at("D3G", 60, "against").press(RequestUnlock(Unlock.DEAD_END, "牵1")).by("reckless").wait(150)
    )
    assert drive.top_kmh <= 6
    assert 0 < drive.hazard.distance_m < 5
    assert drive.world.happenings == []


def test_an_unlock_lapses_on_reversing():
    drive = before_d14().press(RequestUnlock(Unlock.PASS_SIGNAL, "D14"))
    drive.desk(handle=-1, independent=1).wait(0.3).desk(handle=1, independent=1).wait(0.3)
    assert (drive.verdict.granted, drive.verdict.stop.name) == ((), "D14")


def test_an_unlock_does_not_outlive_the_signal_opening():
    drive = before_d14().press(RequestUnlock(Unlock.PASS_SIGNAL, "D14"))
    drive.happen(SetRoute(start="D14", end="D6"), then_s=4).happen(CloseSignal(signal="D14"))
    assert (drive.verdict.granted, drive.verdict.stop.kind) == ((), Kind.SIGNAL)


def test_an_unlock_for_something_else_is_refused():
    drive = before_d14().press(
        RequestUnlock(Unlock.PASS_SIGNAL, "D16"), RequestUnlock(Unlock.DEAD_END, "D14")
    )
    assert drive.verdict.granted == ()


def test_the_windows_are_settings():
    rules = Rules(unlocks=Windows(approach=Window(distance_m=100)))
    assert Drive.at("4G", 980, rules=rules).verdict.offered == (Unlock.APPROACH,)
