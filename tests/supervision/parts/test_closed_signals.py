"""A closed signal near the leading end: still a target, passed with authority, or overrun."""

import pytest
from msgspec.structs import replace
from pytest import approx

from app.positioning.estimate import Interval, State
from app.rolling_stock.consist import Consist, End
from app.station.features import Signal
from app.supervision.formation import Doubt
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.situation import Cause
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock
from app.units import from_kmh
from tests.supervision.parts.bench import Cab, at, bench, located, wagons, yard
from tests.support import clause

pytestmark = clause("VSTR 7.3.1a")
BEFORE, ACROSS = ["AG"], ["AG", "BG"]
BLUE, WHITE = yard(occupied=BEFORE), yard("S1", occupied=BEFORE)
BLUE_ACROSS, WHITE_ACROSS = yard(occupied=ACROSS), yard("S1", occupied=ACROSS)
# Its entered end is at S1 when the antenna is at 794 m. It may be 11.4 m out, and the position 1 m.
TWENTY = wagons(20, 0, 20)


def signals(cab):
    return [found.name for found in cab.of(Kind.SIGNAL)]


def tripped(consist=None):
    cab = Cab(consist or Consist()).place(985 - (consist.length_m if consist else 0))
    cab.run(9, yard=BLUE)
    cab.run(4, yard=BLUE_ACROSS)
    return cab


@pytest.mark.parametrize(("offset_m", "targets"), [(806, ["S1"]), (807, [])])
def test_a_signal_is_a_target_until_the_shortest_that_the_wagons_can_be_is_beyond_it(offset_m, targets):
    cab = Cab(TWENTY)
    cab.step(offset_m, yard=BLUE_ACROSS)
    assert signals(cab) == targets


def test_a_signal_that_holds_a_standing_consist_does_not_come_and_go_with_the_noise_of_the_fixes():
    cab, seen = Cab(TWENTY), []
    for offset_m in (806.3, 806.5, 806.3, 807.2, 807.6):
        cab.step(offset_m, yard=BLUE_ACROSS)
        seen.append(signals(cab))
    assert seen == [["S1"]] * 4 + [[]]


@pytest.mark.parametrize(("closes_at_m", "targets"), [(795, []), (760, ["S1"]), (850, ["S1"])])
def test_a_signal_that_closes_just_as_wagons_in_doubt_reach_it_is_behind_the_consist(closes_at_m, targets):
    cab, doubt = Cab().place(740), Doubt(TWENTY, ())
    cab.run(closes_at_m - 740, yard=WHITE, doubt=doubt)
    cab.run(2, yard=BLUE_ACROSS, doubt=doubt)
    assert sorted(set(signals(cab))) == targets


def test_a_signal_that_was_passed_stays_so_when_wagons_are_ticked_off_the_other_end():
    cab = Cab(wagons(3, 3, 3, end=End.REAR)).place(985)
    cab.run(7, yard=WHITE)
    cab.run(0.5, yard=BLUE_ACROSS)
    cab.supervisor.change_consist(Consist())
    assert (cab.run(0.5, yard=BLUE_ACROSS).level, signals(cab)) == (Level.NONE, [])


@clause("VSTR 7.3.2a")
def test_a_driver_who_is_held_by_a_signal_that_may_be_behind_him_can_unlock_it():
    cab = Cab(TWENTY).place(800)
    verdict = cab.stand(yard=BLUE_ACROSS)
    assert (verdict.ladder.permitted, verdict.unlockable) == (0, "S1")
    assert cab.supervisor.unlock(Unlock.PASS_SIGNAL, "S1")
    assert cab.run(3, yard=BLUE_ACROSS).ladder.permitted == from_kmh(10)
    verdict = cab.run(10, yard=BLUE_ACROSS)
    assert (verdict.ladder.permitted, verdict.faults, verdict.level) == (from_kmh(30), (), Level.NONE)


def test_a_signal_under_entered_wagons_is_a_target_while_the_section_beyond_it_shows_clear():
    cab = Cab(TWENTY)
    assert (cab.step(900, yard=BLUE).ladder.permitted, signals(cab)[0]) == (0, "S1")


@pytest.mark.parametrize("closing", [[WHITE_ACROSS, BLUE_ACROSS], [BLUE_ACROSS]])
def test_a_signal_that_closes_behind_our_first_wagon_is_passed_until_we_draw_back(closing):
    cab = Cab(TWENTY).place(780)
    cab.run(5, yard=WHITE)
    for state in closing:
        verdict = cab.run(1, yard=state)
    assert (signals(cab), verdict.signal, verdict.level) == ([], None, Level.NONE)
    cab.run(-0.2, yard=BLUE_ACROSS, handle=1)
    cab.stand(yard=BLUE_ACROSS)
    assert signals(cab) == []
    cab.run(-2.5, yard=BLUE_ACROSS)
    cab.stand(yard=BLUE_ACROSS)
    assert signals(cab) == ["S1"]


def test_a_signal_that_closes_with_its_section_clear_is_ahead_wherever_the_end_is_thought_to_be():
    cab = Cab(TWENTY).place(795)
    cab.run(5, yard=WHITE)
    assert cab.run(1, yard=BLUE).level is Level.EMERGENCY


@pytest.mark.parametrize(("from_m", "run_m", "targets"), [(785, 1, ["S1"]), (795, 1, []), (795, 0, ["S1"])])
def test_where_the_section_cannot_show_us_entering_the_likely_end_of_a_move_decides(from_m, run_m, targets):
    cab = Cab(TWENTY).place(from_m)
    cab.stand(yard=WHITE_ACROSS)
    cab.run(run_m, yard=BLUE_ACROSS) if run_m else cab.stand(yard=BLUE_ACROSS)
    assert signals(cab) == targets


def test_a_wide_interval_keeps_a_signal_on_the_track_behind_the_antenna():
    cab, wide = Cab(), replace(located(), intervals=(Interval(at("B", 3), 10.0),))
    cab.step(estimate=wide, yard=BLUE_ACROSS)
    assert signals(cab) == ["S1"]


@clause("VSTR 7.3.2")
def test_in_the_degraded_mode_each_place_in_question_has_its_signal_unlocked_in_turn():
    cab = Cab(station=bench(Signal(name="S3", track="C", offset_m=100, direction="along")))
    doubtful = located(at("A", 960), at("C", 70), state=State.UNKNOWN)
    for name in ("S3", "S1"):
        verdict = cab.step(estimate=doubtful)
        assert (verdict.mode, verdict.unlockable) == (Mode.DEGRADED, name)
        assert cab.supervisor.unlock(Unlock.PASS_SIGNAL, name)
    assert cab.step(estimate=doubtful).ladder.permitted == from_kmh(10)


@clause("VSTR 7.3.2")
def test_an_unlock_outlasts_a_roll_back_but_not_a_reversal():
    cab = Cab().place(960)
    cab.stand()
    cab.supervisor.unlock(Unlock.APPROACH, "S1")
    assert cab.run(-0.1, handle=1).offered == ()
    assert cab.stand(handle=0).granted == (Unlock.APPROACH,)
    assert cab.stand(handle=-1).granted == ()


@pytest.mark.parametrize("consist", [None, TWENTY])
def test_passing_a_closed_signal_holds_the_emergency_brake_whatever_is_confirmed_or_entered(consist):
    cab = tripped(consist)
    verdict = cab.run(30, yard=BLUE_ACROSS)
    assert (verdict.faults, verdict.offered) == ((Notice.SIGNAL_PASSED,), ())
    cab.supervisor.enter_consist(Consist())
    for _ in range(3):
        cab.supervisor.acknowledge(cab.now_s)
        verdict = cab.step(estimate=located(state=State.UNKNOWN), yard=WHITE, handle=-1)
    assert (verdict.level, verdict.cause, verdict.notices[0]) == (
        Level.EMERGENCY,
        Cause.SIGNAL_PASSED,
        Notice.SIGNAL_PASSED,
    )


@clause("VSTR 7.3.2a")
def test_a_trip_ends_by_an_unlock_at_rest_and_the_move_is_then_restricted_for_20_m():
    cab = tripped()
    assert not cab.supervisor.unlock(Unlock.PASS_SIGNAL, "S1")
    verdict = cab.stand(yard=BLUE_ACROSS)
    assert (verdict.offered, verdict.unlockable) == ((Unlock.PASS_SIGNAL,), "S1")
    assert cab.supervisor.unlock(Unlock.PASS_SIGNAL, "S1")
    assert cab.stand(yard=BLUE_ACROSS).granted == (Unlock.PASS_SIGNAL,)
    cab.supervisor.acknowledge(cab.now_s)
    verdict = cab.run(19, yard=BLUE_ACROSS)
    assert (verdict.level, verdict.faults, verdict.ceiling_mps) == (Level.NONE, (), from_kmh(10))
    assert cab.run(2, yard=BLUE_ACROSS).ceiling_mps == from_kmh(40)


def test_a_trip_is_restored_after_a_power_cut():
    cab = Cab(None)
    cab.supervisor.resume(Consist(), [], tripped().supervisor.passed_signal)
    cab.supervisor.enter_consist(Consist())
    assert (cab.step().level, cab.step().unlockable) == (Level.EMERGENCY, "S1")


@pytest.mark.parametrize(
    ("state", "run_m"),
    [(yard(occupied=BEFORE, poor_shunt=["BG"]), 12), (BLUE, 25)],
    ids=["marked", "unmarked"],
)
def test_the_wheels_alone_trip_where_the_section_beyond_does_not_shunt(state, run_m):
    cab = Cab().place(985)
    cab.run(8, yard=state)
    assert cab.supervisor.passed_signal is None
    cab.run(run_m - 8, yard=state)
    assert cab.supervisor.passed_signal == "S1"


@pytest.mark.parametrize(
    "doubt",
    [{"faults": {Notice.GROUND_LINK_LOST}}, {"yard_age_s": 2.5}, {"state": State.AMBIGUOUS}],
    ids=["lost link", "old yard", "doubtful track"],
)
def test_nothing_trips_on_doubtful_grounds(doubt):
    cab = Cab().place(985)
    cab.run(9, yard=BLUE, **doubt)
    cab.run(20, yard=BLUE_ACROSS, **doubt)
    assert cab.supervisor.passed_signal is None


def test_a_position_that_is_corrected_past_a_closed_signal_does_not_trip():
    cab = Cab().place(975)
    cab.run(2, yard=BLUE_ACROSS)
    assert cab.place(1005).run(30, yard=BLUE_ACROSS).faults == ()


@pytest.mark.parametrize(("state", "passed"), [(BLUE_ACROSS, "S1"), (yard(poor_shunt=ACROSS), None)])
def test_wagons_that_only_may_be_there_trip_only_if_the_section_shows_them(state, passed):
    cab, doubt = Cab().place(880), Doubt(wagons(), ())
    cab.run(12, yard=BLUE if passed else state, doubt=doubt)
    verdict = cab.run(15, yard=state, doubt=doubt)
    assert (cab.supervisor.passed_signal, verdict.stop.object_m) == (passed, approx(86))


def test_a_signal_that_closes_over_wagons_which_its_section_never_shows_is_ahead_again():
    cab = Cab(TWENTY).place(800)
    cab.run(10, yard=WHITE)
    cab.run(1, yard=BLUE)
    assert signals(cab) == []
    assert (cab.run(20, yard=BLUE).level, set(signals(cab))) == (Level.EMERGENCY, {"S1"})
