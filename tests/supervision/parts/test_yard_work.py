"""Wagons at both ends, kicks, partings, and setting back under a signal."""

import pytest
from msgspec.structs import replace

from app.protocols.lamp import LampCode
from app.rolling_stock.consist import End
from app.station.features import Joint, Lie, Section, StandingWagons, Turnout
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock
from app.units import from_kmh
from tests.supervision.parts.bench import Cab, at, located, moving, station_of, wagons, yard
from tests.support import clause

BOTH = wagons(10).with_opposite(4)


def listed(from_m, to_m, count, **more):
    return [StandingWagons(name="A", track="A", from_m=from_m, to_m=to_m, wagons=count, **more)]


def test_with_wagons_at_both_ends_every_move_is_propelled_by_its_own_wagons():
    cab = Cab(BOTH)
    forward, backward = cab.step(500), cab.step(500, handle=-1)
    assert forward.stop.object_m == pytest.approx(1000 - 500 - 6 - 60 - 6 * 0.57 - 1)
    assert backward.stop.object_m == pytest.approx(500 - 14 - 40 - 4 * 0.57 - 1)
    assert forward.ceiling_mps == backward.ceiling_mps == from_kmh(30)


def coupled_at_the_rear():
    cab, seen = Cab(wagons(6)), {"standing": listed(400, 440, 4)}
    cab.run(-50, **seen)
    assert Notice.WAGONS_COUPLED in cab.stand(handle=-1, **seen).notices
    return cab


def test_wagons_met_at_the_bare_end_are_kept_there_and_may_be_entered_so():
    cab = coupled_at_the_rear()
    coupled = cab.supervisor.coupled_consist
    assert [(coupled.wagons_on(end), coupled.length_at(end)) for end in End] == [(6, 60), (4, 40)]
    cab.supervisor.enter_consist(BOTH)
    assert not cab.stand().faults
    cab.supervisor.enter_consist(wagons(9).with_opposite(3))
    assert not cab.stand().faults


def test_wagons_that_are_added_at_the_end_which_met_none_are_challenged():
    cab = coupled_at_the_rear()
    cab.supervisor.enter_consist(BOTH)
    cab.run(-10)
    cab.supervisor.enter_consist(wagons(12).with_opposite(4))
    verdict = cab.stand(handle=-1)
    assert Notice.CONSIST_END in verdict.faults
    assert verdict.stop.object_m < 440 - 14 - 120
    cab.supervisor.enter_consist(BOTH)
    assert not cab.stand(handle=-1).faults


@pytest.mark.parametrize(("entered_m", "challenged"), [(143, False), (137, False), (110, True)])
def test_the_listed_length_of_coupled_wagons_outlasts_a_shorter_entry(entered_m, challenged):
    cab, seen = Cab(), {"standing": listed(520, 663, 10)}
    cab.run(18, **seen)
    cab.stand(**seen)
    cab.supervisor.enter_consist(replace(wagons(10), length_m=entered_m))
    verdict = cab.stand()
    assert (Notice.CONSIST_LENGTH in verdict.faults) is challenged
    assert verdict.stop.object_m <= 1000 - 518 - 6 - 142


def test_kicked_wagons_are_approached_at_the_coupling_speed_wherever_they_may_stand():
    seen = {"standing": listed(700, 730, 3, doubt_m=100)}
    assert Cab().step(500, **seen).ladder.permitted <= from_kmh(18)
    assert Cab().step(590, **seen).ladder.permitted == Cab().step(800, **seen).ladder.permitted == from_kmh(6)


def test_after_a_kick_the_cut_is_followed_slowly_and_the_consist_is_asked_for():
    cab = Cab(wagons(5))
    cab.hear(LampCode.KICK)
    cab.stand()
    assert cab.run(10).ladder.permitted > from_kmh(6)
    assert Notice.WAGONS_KICKED in cab.stand().notices
    cab.hear(LampCode.PUSH)
    assert cab.stand().ladder.permitted == from_kmh(6)
    assert cab.stand(handle=-1).ladder.permitted > from_kmh(6)
    cab.supervisor.enter_consist(wagons(3))
    verdict = cab.step(510, after_s=200)
    assert (Notice.WAGONS_KICKED in verdict.notices, verdict.ladder.permitted > from_kmh(6)) == (False, True)


def kicked_at(antenna_m, slowing_for_m):
    """The entered end, of five wagons, reaches S1 with the antenna at 944 m."""
    cab, white = Cab(wagons(5)).place(antenna_m - 10), yard("S1", occupied=["AG"])
    cab.hear(LampCode.KICK)
    cab.run(10, yard=white)
    for metres in range(1, slowing_for_m):
        estimate = cab.place(antenna_m + metres).estimate(1.5, 1.0)
        cab.step(estimate=estimate, after_s=0.5, yard=white)
    return cab


@clause("VSTR 7.3.1a")
@pytest.mark.parametrize(("antenna_m", "level"), [(935, Level.EMERGENCY), (955, Level.NONE)])
def test_a_signal_that_was_ahead_when_the_cut_left_is_a_stop_once_the_cut_closes_it(antenna_m, level):
    cab = kicked_at(antenna_m, slowing_for_m=8)
    verdict = cab.step(estimate=cab.estimate(1.5, 0.0), after_s=0.1, yard=yard(occupied=["AG", "BG"]))
    assert (verdict.level, verdict.stop.name == "S1") == (level, level is Level.EMERGENCY)


def test_a_signal_that_a_cut_has_closed_holds_until_the_consist_is_entered_and_can_be_left_backwards():
    cab, closed = kicked_at(935, slowing_for_m=20), yard(occupied=["AG", "BG"])
    assert cab.stand(yard=closed).ladder.permitted == 0
    assert cab.stand(yard=closed, handle=-1).ladder.permitted > 0
    cab.supervisor.enter_consist(wagons(1, 1, 1))
    assert cab.stand(yard=closed).stop.object_m == pytest.approx(1000 - 954 - 6 - 10.57 - 1)


def test_a_kick_that_is_called_off_or_hauled_sends_nothing_off():
    cab = Cab(wagons(5))
    cab.hear(LampCode.KICK)
    cab.step(500, speed=0.5)
    cab.run(-10)
    cab.hear(LampCode.STOP)
    assert Notice.WAGONS_KICKED not in cab.stand().notices
    assert not cab.supervisor.yard_work.kick.is_rolling


@pytest.mark.parametrize(
    ("speed", "called", "piped", "parted"),
    [(2, False, True, True), (0, False, True, False), (2, True, True, False), (2, False, False, False)],
)
def test_a_pipe_that_empties_by_itself_on_the_move_is_a_parting(speed, called, piped, parted):
    cab = Cab(wagons(10))
    cab.step(500, speed)
    cab.supervisor.yard_work.parting.read_pipe(cab.now_s, 600, called, piped)
    cab.supervisor.yard_work.parting.read_pipe(cab.now_s + 2, 200, False, piped)
    verdict = cab.step(500)
    assert (Notice.CONSIST_PARTED in verdict.faults, verdict.ladder.permitted == from_kmh(6)) == (
        parted,
        parted,
    )
    cab.supervisor.enter_consist(wagons(6))
    assert Notice.CONSIST_PARTED not in cab.step(500).faults


@pytest.mark.parametrize(("left_in", "parted"), [(["BG"], True), ([], False)])
def test_a_turnouts_section_that_stays_occupied_behind_a_clear_one_is_a_parting(left_in, parted):
    station = station_of(
        {"A": 1000, "B": 50, "C": 50, "D": 300, "E": 500},
        *(Joint(name=a + b, ends=(f"{a}:end", f"{b}:start")) for a, b in ("AB", "CE")),
        Turnout(name="1", toe=("B:end",), normal=("C:start",), reverse=("D:start",)),
        *(Section(name=f"{track}G", tracks=(track,)) for track in "ABCDE"),
    )
    cab = Cab(wagons(3, end=End.REAR), station)
    for track, at_m, occupied in (
        ("A", 990, ["AG"]),
        ("B", 10, ["AG", "BG"]),
        ("C", 5, ["BG", "CG"]),
        ("E", 5, ["CG", "EG", *left_in]),
        ("E", 45, ["EG", *left_in]),
        ("E", 46, ["EG", *left_in]),
    ):
        verdict = cab.step(estimate=located(at(track, at_m), motion=moving(2)), yard=yard(occupied=occupied))
    assert (Notice.CONSIST_PARTED in verdict.faults) is parted


def turned_back():
    """Eastwards through the turnout's section B into D, which has no signal to return by."""
    cab = Cab()
    for track, at_m, occupied in (("B", 150, "BG"), ("B", 190, "BG"), ("D", 40, "DG")):
        state = yard(lie=Lie.REVERSE, occupied=[occupied], locked=["BG"])
        cab.step(estimate=located(at(track, at_m), motion=moving(2, 40)), yard=state)
    return cab


def setting_back(cab, track, at_m, moved_m=0.0, *white, **sections):
    estimate = located(at(track, at_m), motion=moving(-1.0 if moved_m else 0.0, -moved_m))
    return cab.step(estimate=estimate, handle=-1, yard=yard(*white, lie=Lie.REVERSE, **sections))


def test_a_move_turns_back_freely_into_a_section_that_is_still_locked_for_it():
    assert setting_back(turned_back(), "D", 40, locked=["BG"]).stop.kind is Kind.DEAD_END


def test_a_released_section_is_a_stop_even_if_it_has_been_locked_again():
    cab = turned_back()
    assert setting_back(cab, "D", 40).stop.kind is Kind.RELEASED
    verdict = setting_back(cab, "D", 35, 5, locked=["BG"])
    assert (verdict.stop.name, verdict.stop.distance_m) == ("BG", 35 - 14 - 1 - 10)
    assert Notice.ROUTE_RELEASED in verdict.notices


def test_with_leave_it_sets_back_at_walking_pace_until_the_turnouts_are_behind_it():
    cab = turned_back()
    setting_back(cab, "D", 40)
    assert cab.supervisor.unlock(Unlock.WALKING_PACE, "BG")
    assert setting_back(cab, "D", 30, 10).ladder.permitted == from_kmh(5)
    assert setting_back(cab, "B", 100, 130).ladder.permitted == from_kmh(5)
    for at_m in (990, 980, 970):
        verdict = setting_back(cab, "A", at_m, 10)
    assert verdict.ladder.permitted > from_kmh(15)


def test_a_white_signal_under_the_consist_is_authority_to_go_back():
    cab = Cab()
    cab.step(estimate=located(at("C", 10), motion=moving(2, 40)), yard=yard())
    back = located(at("C", 10))
    assert cab.step(estimate=back, handle=-1, yard=yard("S2")).stop.kind is Kind.DEAD_END
