"""Fixes that are wrong for a long time. 6G lies 5 m to the left of 5G."""

import pytest

from app.positioning.estimate import State
from app.positioning.sources import Source
from app.station.features import Lie
from app.station.position import Direction, Position
from tests.positioning.rig import Run
from tests.support import clause, training_yard


def come_in_by_the_throat():
    """Onto IG, so that its road is proved. 3G is 5 m to its left, and has wagons on it."""
    return Run("5DG.2", 60, others={"3G", "2G"}).go(15, 25)


@clause("VSTR 7.1.5")
def test_a_base_station_that_shifts_is_named_and_does_not_move_the_locomotive_to_the_next_road():
    run = come_in_by_the_throat()
    road = run.truth.track
    run.set(shift=(2, 5)).go(15, 40)
    assert (run.tracks, run.states, run.outside_m) == ({road}, {State.LOCATED}, 0)
    assert (run.named[Source.PLACES] <= 3, run.estimate.by_rtk, run.error_m > 5) == (True, False, True)
    run.set(shift=(0, 0)).go(15, 14)
    assert (run.positioner.suspects, run.estimate.by_rtk, run.error_m < 1) == (set(), True, True)


def test_on_a_road_that_is_not_proved_both_are_kept_until_the_driver_says_which():
    run = Run(others={"6G"}).go(10, 15).set(shift=(0, 5)).go(10, 15).go(0, 10)
    assert (run.tracks, run.located_on, run.estimate.split, run.outside_m) == ({"5G", "6G"}, {"5G"}, True, 0)
    assert run.place("5G")
    assert (run.set().go(10, 20).states, run.tracks, run.outside_m) == ({State.LOCATED}, {"5G"}, 0)


def test_fixes_that_drift_onto_the_next_road_do_not_move_a_standing_locomotive():
    run = Run(hears_yard=False).go(0, 15).set(shift=(0, 4.7)).go(0, 13)
    assert run.tracks == {"5G", "6G"}
    for step in range(1, 9):
        run.shift = (0, 4.7 + step / 10)
        run.go(0, 1)
    assert (run.go(0, 8).tracks, run.located_on, run.outside_m) == ({"5G", "6G"}, {"5G"}, 0)


@pytest.mark.parametrize("lie", list(Lie))
def test_a_lasting_bias_does_not_choose_between_the_branches_of_a_turnout(lie):
    run = Run("5DG.1", 5, hears_yard=False)
    run.lies["5"] = lie
    run.go(0, 15).set(satellites=False)
    while run.truth.track == "5DG.1":
        run.go(5, 1)
    run.go(5, 12).go(0, 5).set(satellites=True, shift=(30, 30)).go(0, 40)
    assert ({"5DG.2", "5DG.3"} <= run.tracks, run.outside_m) == (True, 0)


def test_a_next_road_that_shows_clear_is_no_rival():
    run = Run().go(10, 5).set(shift=(0, 5)).go(10, 20)
    assert (run.tracks, run.states) == ({"5G"}, {State.LOCATED})


def test_a_rival_is_given_up_when_the_fixes_go_back():
    run = Run(others={"6G"}).set(shift=(0, 5)).go(10, 10)
    assert run.tracks == {"5G", "6G"}
    assert (run.set(shift=(0, 0)).go(10, 2).tracks, run.positioner.suspects) == ({"5G"}, set())


@pytest.mark.parametrize("shift", [(0, 1), (-1.8, 0.7), (1.4, -1.4), (0, 2)], ids=str)
def test_a_bias_from_a_cold_start_gives_a_wider_interval(shift):
    run = Run(shift=shift).set().go(15, 20)
    assert (run.states, run.outside_m, run.named.keys()) == ({State.LOCATED}, 0, {Source.PLACES})
    assert 2 < run.error_m < 4


@pytest.mark.parametrize(
    ("shift", "others"),
    [((0, 2), {"6G"}), ((0, 4), {"6G"}), ((0, 5), set())],
    ids=["near", "nearer", "on it"],
)
def test_a_cold_start_beside_another_road_gives_several_candidates(shift, others):
    run = Run(shift=shift, others=others).set().go(15, 20)
    assert (run.tracks, run.states, run.outside_m) == ({"5G", "6G"}, {State.AMBIGUOUS}, 0)


def test_the_throat_shows_up_the_wrong_one_of_two_roads():
    run = Run("5G", 870, shift=(0, 2), others={"6G"}).set().go(15, 45)
    assert (run.tracks, run.estimate.state, run.outside_m) == ({run.truth.track}, State.LOCATED, 0)


@pytest.mark.parametrize("ahead_m", [-4, 25])
def test_a_lasting_step_along_the_track_leaves_both_places_supervised(ahead_m):
    run = Run().go(10, 15).set(shift=(ahead_m, 0)).go(10, 15)
    offset_m = run.truth.offset_m + ahead_m
    assert run.outside_m == 0
    assert any(abs(position.offset_m - offset_m) <= error_m for position, error_m in run.estimate.intervals)


def test_fixes_that_creep_along_the_track_do_not_carry_the_interval_away():
    run = Run().go(0, 13)
    for step in range(150):
        run.shift = (step * -0.02, 0)
        run.go(0, 0.2)
    assert (run.outside_m < 0.5, Source.PLACES in run.named) == (True, True)


def test_a_false_first_fix_is_forgotten_at_once():
    run = Run(satellites=False, faced=False, others={"6G"}).set(satellites=True, shift=(3, 5)).go(0, 0.6)
    assert (run.set(shift=(0, 0)).go(0, 0.8).tracks, run.estimate.state) == ({"5G"}, State.LOCATED)


def test_the_driver_may_dispute_a_road_that_only_the_fixes_speak_for_and_then_insist():
    run = Run(shift=(0, 5), others={"6G"})
    assert (run.tracks, run.place("5G"), run.go(0, 5).tracks) == ({"6G"}, True, {"5G", "6G"})
    assert run.place("5G")
    assert (run.set().go(10, 20).states, run.tracks, run.outside_m) == ({State.LOCATED}, {"5G"}, 0)


def test_a_wrong_placing_gives_way_to_fixes_that_keep_fitting_far_from_it():
    run = Run(satellites=False, faced=False)
    assert run.place("5G", ahead_m=80)
    assert len(run.set(satellites=True).go(0, 5).estimate.intervals) == 2
    assert (run.go(0, 13).estimate.state, run.set().go(0, 1).outside_m) == (State.LOCATED, 0)


@clause("VSTR 7.5.6")
def test_a_track_circuit_that_fails_to_shunt_is_outvoted_and_named():
    run = come_in_by_the_throat()
    run.set(unshunted={run.truth.track}).go(15, 8)
    assert (run.states, run.named.keys(), run.outside_m) == ({State.LOCATED}, {Source.OCCUPANCY}, 0)


@clause("AUX 5.3.2.3b")
def test_after_an_outage_over_a_turnout_the_first_fixes_do_not_settle_the_road():
    run = Run("IAG", 60, hears_yard=False).go(10, 10).set(satellites=False).go(10, 18).go(0, 10)
    both, (x, y) = run.tracks, run.station.point_of(run.truth)
    (wrong,) = (run.station.point_of(p) for p, _ in run.estimate.intervals if p.track != run.truth.track)
    east_m, north_m = wrong[0] - x, wrong[1] - y
    shift = east_m * run.east + north_m * run.north, north_m * run.east - east_m * run.north
    assert (run.set(satellites=True, shift=shift).go(0, 8).tracks, run.states) == (both, {State.AMBIGUOUS})
    run.shift = 0, 0
    assert (run.go(0, 25).located_on, run.outside_m) == ({run.truth.track}, 0)


class TestAfterAPowerCut:
    def parked(self, *place):
        return Run(*place).go(5, 5).go(0, 10).positioner.parked

    def test_a_base_station_that_has_shifted_meanwhile_does_not_move_it_to_the_next_road(self):
        run = Run(parked=self.parked(), others={"6G"}, shift=(0, 5)).go(0, 20).go(10, 15)
        assert (run.tracks, run.located_on, run.outside_m) == ({"5G", "6G"}, set(), 0)
        assert Source.PLACES in run.positioner.suspects

    @pytest.mark.parametrize(
        ("place", "others"),
        [(("5G", 193), {"6G"}), (("6G", 200), set())],
        ids=["where it was", "hauled to the next road"],
    )
    def test_sound_fixes_locate_it_at_once_with_no_alarm(self, place, others):
        run = Run(parked=self.parked(*place), others=others)
        assert (run.estimate.state, run.tracks, run.named) == (State.LOCATED, {"5G"}, {})

    def test_the_place_is_not_rewritten_while_it_stands_and_is_not_kept_while_it_moves(self):
        run = Run()
        parked = run.positioner.parked
        assert parked.offset_m == pytest.approx(200, abs=0.1)
        assert run.go(0, 20).positioner.parked is parked
        assert run.go(5, 3).positioner.parked is None


def test_a_far_shift_from_a_cold_start_finds_the_occupied_road_once_the_yard_is_heard():
    run = Run(shift=(0, 7.7), hears_yard=False).set(hears_yard=True).go(0, 5)
    assert run.tracks == {"5G"}


def test_false_fixes_that_drift_are_named_as_soon_as_those_that_stand():
    run = Run(tax=1).go(0, 15)
    for step in range(28):
        run.set(shift=(40 + 0.035 * step, 0)).go(0, 0.1)
    assert Source.PLACES in run.positioner.suspects


@pytest.mark.parametrize("shift_m", [5, -25, 40, 150])
def test_a_base_that_shifts_along_the_track_while_the_power_is_off_is_named_and_both_places_are_kept(shift_m):
    run = Run(parked=Position("5G", 200, Direction.ALONG), shift=(shift_m, 0)).go(10, 30)
    assert Source.PLACES in run.positioner.suspects
    assert any(abs(at.offset_m - run.truth.offset_m) <= error_m for at, error_m in run.estimate.intervals)


def test_a_locomotive_that_was_towed_while_the_power_was_off_is_placed_by_its_driver():
    run = Run(parked=Position("5G", 150, Direction.ALONG))
    assert (run.estimate.state, run.place("5G")) == (State.AMBIGUOUS, True)
    assert (run.set().go(10, 10).states, run.outside_m) == ({State.LOCATED}, 0)
    assert Run(parked=Position("6G", 50, Direction.ALONG)).estimate.state is State.LOCATED  # it shows clear


@pytest.mark.parametrize(("offset_m", "shift_m"), [(8, 1.0), (12, 1.5), (14, 2.0)])
def test_a_start_whose_bias_fits_the_other_road_of_a_turnout_keeps_the_road_that_is_set(offset_m, shift_m):
    lies = dict.fromkeys(training_yard().turnouts, Lie.NORMAL) | {"7": Lie.REVERSE, "11": Lie.REVERSE}
    run = Run("9-11DG.5", offset_m, shift=(0, shift_m), lies=lies, others={"8G"}).go(14, 40)
    assert run.truth.track == "5G" and "5G" in run.tracks
