"""The other branches of a turnout, when the yard's state is lost during a move."""

import pytest

from app.station.features import StandingWagons
from app.supervision.ladder import Level
from app.supervision.targets import Kind
from tests.supervision.parts.bench import Cab, yard

SET, SPEED_MPS = yard("S1", "S2", occupied=["BG"]), 6.5


def cut(track, from_m):
    return (StandingWagons(name=track, track=track, from_m=from_m, to_m=from_m + 30, wagons=2),)


def run(cab, at_m, state, standing, speed_mps=SPEED_MPS):
    estimate = cab.place(at_m).estimate(speed_mps, speed_mps)
    return cab.step(estimate=estimate, yard=state, standing=standing)


def steps_m(cab):
    return [round(each.distance_m) for each in cab.of(Kind.WAGONS)]


def test_wagons_on_the_other_branch_brake_only_a_driver_who_does_not_slow():
    cab, standing = Cab(), cut("D", 50)
    assert run(cab, 1130, SET, standing).level is Level.NONE
    levels = [run(cab, 1130 + SPEED_MPS * second, None, standing).level for second in range(1, 11)]
    assert levels[0] is Level.NONE
    assert levels[-1] >= Level.SERVICE


def test_no_room_is_given_to_a_move_that_never_knew_its_route_or_has_stopped_since():
    blind, stopped, standing = Cab(), Cab(), cut("D", 90)
    run(stopped, 1130, SET, standing)
    run(stopped, 1135, None, standing)
    run(stopped, 1140, None, standing, speed_mps=0.0)
    for cab in (blind, stopped):
        assert run(cab, 1150, None, standing).level >= Level.SERVICE


def test_no_room_is_given_for_wagons_that_were_in_view():
    lost, known, standing = Cab(), Cab(), cut("C", 90)
    for cab, state in ((lost, None), (known, SET)):
        run(cab, 1130, SET, standing)
        run(cab, 1140, state, standing)
    assert steps_m(lost) == steps_m(known) == [33, 88, 110, 132]


def test_a_locked_route_is_held_for_15_s_from_when_it_was_last_heard():
    cab = Cab().place(1100)
    cab.step(estimate=cab.estimate(), yard=yard("S1", locked=["BG"]), yard_age_s=3.0)
    stops = [cab.step(estimate=cab.estimate(), yard=None, after_s=5).stop.kind for _ in range(4)]
    assert stops == [Kind.DEAD_END] * 2 + [Kind.MAP_EDGE] * 2


@pytest.mark.parametrize(("locked", "age_s"), [([], 0.0), (["BG"], 15.0)])
def test_a_turnout_that_was_free_or_last_heard_long_ago_is_not_held(locked, age_s):
    cab = Cab().place(1100)
    cab.step(estimate=cab.estimate(), yard=yard("S1", locked=locked), yard_age_s=age_s)
    assert cab.step(estimate=cab.estimate(), yard=None).stop.kind is Kind.MAP_EDGE


def test_no_room_reaches_beyond_the_wagons():
    cab, standing = Cab(), cut("D", 45)
    run(cab, 1185, SET, standing)
    assert run(cab, 1190, None, standing).level >= Level.SERVICE
    assert steps_m(cab)[1:] == [1245 - 1197] * 3
