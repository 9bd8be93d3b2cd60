"""The entered consist as a claim: coupled wagons, a wrong end, a wrong length, and other moves."""

import pytest
from msgspec.structs import replace
from pytest import approx

from app.positioning.estimate import State
from app.rolling_stock.consist import Consist, End
from app.station.features import Joint, Lie, Section, Signal, StandingWagons, StationLimit, Turnout
from app.supervision.formation import Doubt
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from tests.supervision.parts.bench import Cab, at, bench, located, moving, station_of, wagons, yard
from tests.support import clause

pytestmark = clause("VSTR 7.1.4")
LIGHT, AT_THE_REAR = Consist(), wagons(4, 4, 0, End.REAR)
FOUR = StandingWagons(name="cut", track="A", from_m=700, to_m=740, wagons=4, loaded=True)
LISTED = {"standing": (FOUR,)}


def to_the_signal_m(cab):
    return min(found.object_m for found in cab.of(Kind.SIGNAL))


def suspected_m(cab):
    return cab.supervisor._consists.check.length.excess_m


def coupled(consist=LIGHT, listed=LISTED):
    """The leading end has come to rest against the wagons at 700 m."""
    cab = Cab(consist).place(684 - consist.length_m * (consist.wagons_at is End.FRONT))
    cab.run(10, **listed)
    for _ in range(2):
        cab.stand(**listed)
    return cab


def test_listed_wagons_that_were_met_lead_unbraked_wherever_they_are_pushed_and_whatever_the_list_says():
    cab = coupled()
    verdict = cab.run(100)
    assert (verdict.notices[-1], to_the_signal_m(cab)) == (Notice.WAGONS_COUPLED, approx(160 - 1 - 2.28))
    assert cab.supervisor.longest_consist == cab.supervisor.coupled_consist == wagons(4, 4, 0)
    cab.supervisor.enter_consist(wagons(4, 4, 4))
    assert Notice.WAGONS_COUPLED not in cab.stand().notices


def test_wagons_that_are_not_reached_or_that_were_left_touching_are_not_coupled():
    short, leaving = Cab().place(670), Cab().place(694)
    short.run(20, **LISTED)
    short.stand(**LISTED)
    leaving.stand(**LISTED)
    leaving.run(-20, **LISTED)
    assert short.supervisor.longest_consist == leaving.supervisor.longest_consist == LIGHT


def test_a_cut_with_several_entries_is_met_whole_and_a_further_one_when_it_is_reached():
    listed = {"standing": (FOUR, replace(FOUR, from_m=741, to_m=781), replace(FOUR, from_m=820, to_m=860))}
    cab = coupled(listed=listed)
    assert cab.supervisor.longest_consist.wagons == 8
    cab.run(45, **listed)
    assert cab.supervisor.longest_consist.wagons == 12


def test_wagons_that_are_met_by_the_bare_end_lead_at_that_end():
    cab = coupled(wagons(end=End.REAR))
    cab.run(100, **LISTED)
    assert (cab.supervisor.longest_consist.wagons, to_the_signal_m(cab)) == (14, approx(159 - 4 * 0.57))


def test_closing_on_wagons_uses_half_the_safety_distance_for_the_doubt_of_our_length_and_no_more():
    tight = {"standing": (replace(FOUR, from_m=945, to_m=985),)}
    cab = Cab(wagons(30, 0, 30))
    stop = cab.step(600, **tight).stop
    assert stop.distance_m == approx(stop.object_m - 40 - 10)
    assert cab.step(600, **tight).unlockable == "S1"


@pytest.mark.parametrize(("drawn_m", "count", "most"), [(0, 1, 4), (0, 0, 4), (0, 4, 4), (20, 1, 1)])
def test_wagons_that_an_entry_leaves_out_are_pushed_too_unless_it_has_drawn_away(drawn_m, count, most):
    cab = coupled()
    cab.run(-drawn_m, **LISTED)
    for _ in range(2):
        cab.supervisor.enter_consist(wagons(count, count, 0))
    cab.run(0.8, **LISTED)
    cab.stand(**LISTED)
    cab.run(2, **LISTED)
    assert cab.supervisor.longest_consist.wagons == most
    assert bool(cab.of(Kind.WAGONS)) == (count < 4)


def test_wagons_that_the_tail_gauge_finds_were_not_taken_are_dropped():
    cab = coupled(wagons(), {"standing": (FOUR,)})
    cab.place(1110).step(estimate=cab.estimate(-1, sense=-1), yard=yard(occupied=["AG", "BG"]), handle=-1)
    assert cab.supervisor.longest_consist.wagons == 14
    cab.step(estimate=cab.estimate(-1, sense=-1), yard=yard(occupied=["BG"]), handle=-1)
    assert cab.supervisor.coupled_consist == wagons()


@pytest.mark.parametrize("listed", [LISTED, {}], ids=["listed", "by the move alone"])
def test_an_end_that_disagrees_with_the_coupling_is_protected_at_both_until_it_is_corrected(listed):
    cab = coupled(listed=listed)
    for _ in range(2):
        cab.supervisor.enter_consist(AT_THE_REAR)
        assert (cab.stand().faults, to_the_signal_m(cab)) == ((Notice.CONSIST_END,), approx(260 - 1 - 2.28))
    assert min(found.hardest for found in cab.of(Kind.SIGNAL)) is Level.EMERGENCY
    cab.run(-1, handle=-1)
    assert [found.object_m for found in cab.of(Kind.DEAD_END)] == approx([693 - 54 - 1 - 2.28, 693 - 14 - 1])
    cab.supervisor.enter_consist(wagons(4, 4, 0))
    assert cab.stand().faults == ()


@pytest.mark.parametrize(("drawn_m", "faults"), [(25, ()), (40, (Notice.CONSIST_END,))])
def test_new_wagons_may_be_drawn_a_little_before_they_are_entered(drawn_m, faults):
    cab = coupled(listed={})
    cab.run(-drawn_m)
    cab.supervisor.enter_consist(wagons())
    assert cab.stand().faults == faults
    cab.run(3)
    cab.supervisor.enter_consist(wagons())
    assert cab.stand().faults == ()


def test_a_plans_hook_is_not_challenged_by_the_move_that_draws_its_wagons_away():
    cab = coupled(listed={})
    cab.run(-100)
    for consist in (wagons(), wagons(5, 5, 5)):
        cab.supervisor.change_consist(consist)
        assert (cab.stand().faults, cab.supervisor.consist) == ((), consist)


def test_a_challenge_ends_when_a_section_shows_clear_where_the_wagons_would_be():
    cab = coupled(listed={})
    cab.supervisor.enter_consist(AT_THE_REAR)
    assert cab.place(950).stand().faults == (Notice.CONSIST_END,)
    cab.place(980).stand()
    assert cab.stand().faults == ()


@pytest.mark.parametrize(
    ("end", "offset_m", "faults"),
    [(End.FRONT, 950, (Notice.CONSIST_LENGTH, Notice.CONSIST_END)), (End.REAR, 950, ())],
)
def test_a_clear_section_under_the_entered_wagons_challenges_their_end_even_at_rest(end, offset_m, faults):
    cab = Cab(wagons(end=end)).place(offset_m)
    cab.stand()
    assert cab.stand().faults == faults


@pytest.mark.parametrize(("left", "faults"), [(False, (Notice.CONSIST_END,)), (True, ())])
def test_wagons_whose_end_was_proved_change_ends_only_if_they_were_left(left, faults):
    cab = Cab(wagons(end=End.REAR)).place(950)
    cab.stand()
    state = yard(occupied=["BG"] if left else ["AG", "BG"])
    cab.place(1020).stand(yard=state)
    cab.supervisor.enter_consist(wagons())
    assert cab.stand(yard=state).faults == faults


def test_a_section_that_shows_clear_under_the_locomotive_is_not_blamed_on_the_entry():
    cab = Cab(wagons())
    assert [cab.stand(yard=yard()).faults for _ in range(2)] == [(), ()]


def test_a_section_entered_with_no_room_for_another_locomotive_alarms_at_once():
    cab = Cab().place(975)
    for held in (["AG"], ["AG", "BG"], ["AG", "BG"]):
        verdict = cab.run(1, yard=yard("S1", occupied=held))
    assert verdict.faults == (Notice.CONSIST_LENGTH,)


def entering(*white, consist=LIGHT, **more):
    """BG is entered while our entered end is 94 m short of it. S3 is closed, 400 m beyond."""
    cab = Cab(consist, bench(Signal(name="S3", track="C", offset_m=200, direction="along"))).place(898)
    cab.run(1, yard=yard(*white, occupied=["AG"], locked=["BG"], **more))
    cab.run(1, yard=yard(*white, occupied=["AG", "BG"], locked=["BG"], **more))
    return cab


@pytest.mark.parametrize(
    ("at_m", "own", "other", "lie"),
    [(900, "AG", "BG", Lie.NORMAL), (1100, "BG", "CG", None)],
    ids=["signal", "turnout"],
)
def test_a_section_beyond_one_of_our_stops_is_entered_by_another_move(at_m, own, other, lie):
    cab = Cab().place(at_m)
    for held in ([own], [own, other], [own, other]):
        verdict = cab.run(1, yard=yard(occupied=held, locked=[other], lie=lie))
    assert (verdict.faults, verdict.level, suspected_m(cab)) == ((), Level.NONE, {})


@pytest.mark.parametrize(("lie", "suspected"), [(Lie.NORMAL, False), (Lie.REVERSE, True)])
def test_a_section_that_is_locked_with_a_turnout_against_us_is_entered_by_another_move(lie, suspected):
    station = station_of(
        {"A": 1000, "B": 200, "C": 500, "D": 300},
        Joint(name="AB", ends=("A:end", "B:start")),
        Turnout(name="1", toe=("C:start",), normal=("D:end",), reverse=("B:end",), length_m=30),
        Section(name="AG", tracks=("A",)),
        Section(name="1DG", tracks=("B", "C", "D")),
    )
    cab = Cab(station=station).place(900)
    for held in (["AG"], ["AG", "1DG"]):
        cab.run(1, yard=yard(occupied=held, locked=["1DG"], lie=lie))
    assert bool(suspected_m(cab)) == suspected


def test_the_engine_ahead_neither_alarms_nor_hides_the_signal_that_closes_behind_it():
    cab = entering("S1")
    verdict = cab.run(5, yard=yard(occupied=["AG", "BG"]))
    assert (verdict.faults, verdict.stop.name, verdict.stop.object_m) == ((), "S1", approx(88))
    assert (cab.run(40, yard=yard(occupied=["AG"])).faults, suspected_m(cab)) == ((), {})


@pytest.mark.parametrize(
    ("consist", "fault"), [(LIGHT, Notice.CONSIST_LENGTH), (wagons(end=End.REAR), Notice.CONSIST_END)]
)
def test_the_same_extra_length_at_a_second_joint_alarms_and_is_supervised(consist, fault):
    cab = entering("S1", consist=consist)
    assert cab.run(199, yard=yard("S1", occupied=["AG", "BG"])).faults == ()
    verdict = cab.run(2, yard=yard("S1", occupied=["AG", "BG", "CG"]))
    assert (verdict.faults, verdict.stop.object_m) == ((fault,), approx(190, abs=2))
    cab.supervisor.enter_consist(wagons())
    assert cab.stand(yard=yard("S1", occupied=["AG", "BG", "CG"])).faults == ()


def test_a_signal_that_closed_as_its_section_was_entered_stays_behind_the_suspected_end_if_the_error_grows():
    cab, entered = Cab().place(898), yard(occupied=["AG", "BG"], locked=["BG"])
    cab.run(1, yard=yard("S1", occupied=["AG"], locked=["BG"]))
    cab.run(0.2, yard=entered)
    cab.run(0.1, yard=entered)
    wider = cab.estimate(2.0, 0.1)
    wider = replace(wider, intervals=(wider.intervals[0]._replace(error_m=4.0),))
    verdict = cab.step(estimate=wider, after_s=0.1, yard=entered)
    assert (bool(suspected_m(cab)), verdict.faults, verdict.level) == (True, (), Level.NONE)


def test_an_engine_that_gains_on_us_between_two_joints_is_not_supervised():
    cab = entering("S1")
    cab.run(150, yard=yard("S1", occupied=["AG", "BG"]))
    verdict = cab.run(2, yard=yard("S1", occupied=["AG", "BG", "CG"]))
    assert (verdict.faults, suspected_m(cab)) == ((), {})


def test_a_length_at_the_bare_end_that_is_not_that_of_the_wagons_waits_for_a_second_joint():
    cab = entering("S1", consist=wagons(2, 2, 2, End.REAR))
    cab.run(1, yard=yard("S1", occupied=["AG", "BG"]))
    assert len(cab.supervisor._consists.formations) == 1


def test_a_suspected_length_is_alarmed_and_supervised_before_it_could_pass_a_stop():
    cab = Cab(station=bench(Signal(name="S3", track="B", offset_m=100, direction="along"))).place(898)
    for held, run_m in ((["AG"], 1), (["AG", "BG"], 1), (["AG", "BG"], 70)):
        verdict = cab.run(run_m, yard=yard("S1", occupied=held))
    assert (verdict.faults, verdict.stop.name, verdict.stop.object_m < 30) == (
        (Notice.CONSIST_LENGTH,),
        "S3",
        True,
    )


@pytest.mark.parametrize(("from_m", "longer"), [(995, True), (1060, False)])
def test_a_section_that_clears_late_behind_us_counts_only_if_we_were_in_it(from_m, longer):
    cab = Cab().place(from_m)
    cab.run(1100 - from_m, yard=yard("S1", occupied=["AG", "BG"]))
    cab.run(1, yard=yard(occupied=["BG"]))
    assert (
        cab.run(1, yard=yard(occupied=["BG"])).faults,
        bool(suspected_m(cab)),
    ) == ((), longer)


def test_two_joints_that_clear_behind_the_wagons_narrow_their_length():
    cab = Cab(wagons(30, 0, 30, End.REAR)).place(1290)
    tails_m = []
    for run_m, held in ((23, "AG BG CG"), (200, "BG CG"), (2, "CG")):
        cab.run(run_m, yard=yard(occupied=held.split()))
        tails_m.append(cab.supervisor.way.antenna_m - cab.supervisor.way.extent.tail_m)
    assert tails_m == approx([314 + 17.1 + 1, 314 + 17.1 + 1, 319], abs=0.3)


def test_a_hook_in_doubt_hides_the_prompt_to_enter_the_consist():
    cab = coupled()
    assert Notice.WAGONS_COUPLED not in cab.stand(doubt=Doubt(wagons(4, 4, 0), ())).notices


class TestAStopUnderTheEnteredWagons:
    """The station limit is at 600 m, and the locomotive's own front end at 506 m."""

    STATION = bench(StationLimit(name="L", track="A", offset_m=600, direction="along"))

    def to_the_limit_m(self, cab):
        return [round(found.object_m) for found in cab.of(Kind.STATION_LIMIT)]

    def lengthened(self):
        cab = Cab(wagons(5, 5, 5), self.STATION)
        cab.stand()
        cab.supervisor.enter_consist(wagons(12, 12, 12))
        cab.stand()
        return cab

    def test_a_longer_entry_does_not_pass_it_and_the_former_length_keeps_its_doubt(self):
        cab = self.lengthened()
        cab.run(10)
        assert self.to_the_limit_m(cab) == [round(600 - 566 - 5 * 0.57 - 1)]

    def test_a_former_end_with_no_wagons_has_no_doubt(self):
        cab = Cab(wagons(12, 12, 12, End.REAR), self.STATION)
        cab.stand()
        cab.supervisor.enter_consist(wagons(12, 12, 12))
        cab.stand()
        assert self.to_the_limit_m(cab) == [600 - 506 - 1]

    @pytest.mark.parametrize("moves_m", [[-40, 1], [-15, 1]], ids=["clear of it", "part of the way"])
    def test_drawing_the_wagons_away_leaves_the_entered_end_alone(self, moves_m):
        cab = self.lengthened()
        for move_m in moves_m:
            cab.run(move_m)
        assert all(to_go_m < 15 for to_go_m in self.to_the_limit_m(cab))

    def test_a_challenge_outlasts_a_power_cut_and_the_bare_end_is_then_supervised_too(self):
        cab = Cab(None, self.STATION)
        cab.supervisor.resume(wagons(12, 12, 12), (), challenged_end=End.FRONT)
        assert cab.supervisor.challenged_end is End.FRONT
        cab.supervisor.enter_consist(wagons(12, 12, 12))
        assert (cab.stand().faults, self.to_the_limit_m(cab)) == ((Notice.CONSIST_END,), [600 - 506 - 1])


@pytest.mark.parametrize("entry", [wagons(4, 4, 0), wagons(10, end=End.REAR), LIGHT])
def test_wagons_that_an_entry_drops_still_lead_until_the_consist_has_drawn_away(entry):
    cab = Cab(wagons()).place(600)
    cab.stand()
    cab.supervisor.enter_consist(entry)
    assert Notice.WAGONS_DETACHED in cab.run(10).notices
    assert to_the_signal_m(cab) == approx(1000 - 610 - 6 - 100 - 5.7 - 1)
    cab.run(-4)
    assert Notice.WAGONS_DETACHED in cab.run(4).notices
    assert Notice.WAGONS_DETACHED not in cab.run(-6).notices + cab.run(6).notices
    assert to_the_signal_m(cab) > 330


def test_a_clear_section_or_the_same_length_again_shows_that_no_wagons_were_dropped():
    mistyped, restored = Cab(wagons(30)).place(800), Cab(wagons()).place(600)
    mistyped.supervisor.enter_consist(wagons(3, 3, 3))
    for consist in (LIGHT, wagons()):
        restored.supervisor.enter_consist(consist)
    for cab in (mistyped, restored):
        assert Notice.WAGONS_DETACHED not in cab.run(2).notices


@pytest.mark.parametrize(
    ("consist", "at_m", "joints"),
    [
        (wagons(5, 5, 5), 500, 1),
        (wagons(), 200, 3),
        (wagons(end=End.REAR), 850, 2),
        (wagons(end=End.REAR), 500, 3),
        (LIGHT, 500, 1),
    ],
)
def test_each_slip_that_an_early_joint_would_imply_takes_one_more_joint_to_believe(consist, at_m, joints):
    cab = Cab(consist).place(at_m)
    cab.run(2, yard=yard("S1", occupied=["AG"]))
    cab.run(1, yard=yard("S1", occupied=["AG", "BG"]))
    check = cab.supervisor._consists.check
    found, believed = check.length.suspicions[End.FRONT], []
    for count in (1, 2, 3):
        check.length.suspicions[End.FRONT] = found._replace(joints=count)
        believed.append(bool(check.suspected_ways([cab.supervisor.way])))
    assert believed == [count >= joints for count in (1, 2, 3)]


def test_a_corrected_entry_that_holds_the_consist_at_rest_says_so_and_is_ended_by_entering_it_again():
    cab, right = Cab(wagons(30, 30, 30)).place(670), wagons(30, 30, 30, End.REAR)
    cab.supervisor.enter_consist(right)
    held = cab.stand(yard=yard(occupied=["AG", "BG"]))
    assert (held.ladder.permitted, Notice.WAGONS_DETACHED in held.notices) == (0, True)
    cab.supervisor.enter_consist(right)
    assert cab.stand().ladder.permitted > 5


def test_detached_wagons_that_are_listed_too_count_once():
    listed = {"standing": (replace(FOUR, from_m=666, to_m=706),)}
    cab = Cab(wagons()).place(600)
    cab.supervisor.enter_consist(wagons(6, 6, 6))
    assert cab.stand(**listed).stop.distance_m == approx(1000 - 706 - 5.7 - 1 - 20)


@pytest.mark.parametrize(
    ("entry", "faults"), [(wagons(), (Notice.CONSIST_LENGTH,)), (wagons(12, 12, 12), ())]
)
def test_a_length_that_a_joint_has_shown_outlasts_an_entry_that_still_falls_short(entry, faults):
    cab, entered = Cab(wagons()).place(870), yard("S1", occupied=["AG", "BG"])
    cab.run(2, yard=yard("S1", occupied=["AG"]))
    assert cab.run(2, yard=entered).faults == (Notice.CONSIST_LENGTH,)
    cab.supervisor.enter_consist(entry)
    assert cab.stand(yard=entered).faults == faults


@pytest.mark.parametrize(("offset_m", "level"), [(20, Level.TRACTION_CUT), (48, Level.SERVICE)])
def test_a_less_likely_place_behind_a_turnout_that_is_against_it_brings_no_emergency_brake(offset_m, level):
    places = at("C", offset_m, -1), at("D", offset_m, -1)
    estimate = located(*places, state=State.AMBIGUOUS, motion=moving(3))
    assert Cab().step(estimate=estimate, yard=yard("S2")).level is level


def test_a_coupling_is_named_as_soon_as_the_leading_end_may_have_reached_the_wagons():
    cab = Cab().place(685)
    assert [Notice.WAGONS_COUPLED in cab.run(metres, **LISTED).notices for metres in (7, 1.5)] == [
        False,
        True,
    ]


def test_wagons_before_a_turnout_that_is_against_the_move_are_not_pushed_towards_its_fouling_point():
    cut = StandingWagons(name="cut", track="C", from_m=40, to_m=80, wagons=4)
    verdict = Cab(wagons(30, 0, 30)).step(
        estimate=located(at("C", 450, -1)), yard=yard("S2", lie=Lie.REVERSE), standing=(cut,)
    )
    assert verdict.stop.distance_m == approx(verdict.stop.object_m - 40 - 36 - 1)


def test_wagons_that_leave_the_list_while_they_are_being_closed_on_keep_their_length():
    cab = Cab(wagons(30, 30, 30)).place(370)
    before_m = cab.run(10, **LISTED).stop.distance_m
    cab.stand()
    assert cab.stand().stop.distance_m <= before_m
