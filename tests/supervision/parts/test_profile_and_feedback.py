"""Curves over an uneven profile, and the credit for a brake that is already on."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from pytest import approx

from app.rolling_stock.braking import PERMILLE_MPS2, Brake
from app.rolling_stock.consist import End
from app.supervision.brake_feedback import NOT_POSTPONED, BrakeFeedback
from app.supervision.descent import over_the_profile
from app.supervision.envelope import ladder_for, permitted_ahead, time_to_braking_s
from app.supervision.targets import Descent
from app.units import to_kmh
from tests.supervision.parts.bench import RULES, Cab, bench, curves, limit, stop, wagons, way
from tests.supervision.parts.test_brakes import Gauges
from tests.support import clause

pytestmark = clause("VSTR 7.1.4")
UNPIPED = wagons(10, 10, 0, End.REAR)


def profile(*pieces, spread_m=0.0):
    """The tail is at 100 and the leading end at 202."""
    return replace(way(gradients=sorted(pieces, key=lambda piece: piece[2])), spread_m=spread_m)


def test_only_the_height_that_is_lost_beyond_the_mildest_gradient_counts_and_a_rise_counts_as_level():
    uneven = profile((0, 400, -1.0), (400, 450, -7.0), (450, 900, -1.0))
    assert over_the_profile(stop(500, gradient=-7), uneven).descent == Descent(-1, 0.3)
    assert over_the_profile(stop(500, gradient=-7), profile((0, 400, 3.0), (400, 450, -7.0))).descent == (
        0,
        0.35,
    )
    for even in (stop(100, gradient=-1), stop(0, gradient=-7), stop(500)):
        assert over_the_profile(even, uneven) is even
    assert over_the_profile(stop(500, gradient=-7), profile()).descent == (0, 0)


def test_a_fall_under_the_tail_is_felt_only_by_the_part_of_the_mass_that_can_be_there():
    pieces = (0, 120, -10.0), (120, 900, 0.0)
    gathered, spread = (
        over_the_profile(stop(500, gradient=-10), profile(*pieces, spread_m=m)) for m in (0, 100)
    )
    assert (gathered.descent.drop_m, spread.descent.drop_m) == (0.2, 0.02)


def test_a_fall_far_off_costs_its_height_and_not_its_slope_all_the_way():
    def permitted_kmh(*gradients):
        return to_kmh(Cab(UNPIPED, bench(A={"gradients": gradients})).step(300).ladder.permitted)

    level, short, throughout = permitted_kmh(), permitted_kmh((700, -5), (800, 0)), permitted_kmh((0, -5))
    assert throughout + 8 < short < level
    assert short > 0.9 * level


def test_a_descent_is_worth_nothing_where_even_its_mildest_gradient_is_beyond_the_brakes():
    assert curves(UNPIPED).as_even_m(500, 0, -30, Descent(-20, 0.1)) == 0
    hopeless = stop(50, gradient=-6, descent=Descent(0, 5.0))
    assert ladder_for(hopeless, curves(UNPIPED)) == ladder_for(
        replace(hopeless, descent=None), curves(UNPIPED)
    )


@given(
    st.lists(st.tuples(st.integers(20, 300), st.integers(-60, 30)), min_size=2, max_size=6),
    st.integers(30, 800),
    st.sampled_from([0, 10]),
    st.sampled_from([0.0, 2.0]),
)
def test_from_the_service_curve_a_point_mass_meets_its_target_over_the_real_profile(
    pieces, distance_m, hoses, to_mps
):
    starts_m = [100 + sum(length_m for length_m, _ in pieces[:index]) for index in range(len(pieces))]
    spans = [(a, b, rise / 10) for (a, b), (_, rise) in zip(pairwise([*starts_m, 5000]), pieces, strict=True)]
    worst = min(rise for a, _, rise in spans if a < 202 + distance_m + 20)
    target = limit(to_mps, distance_m, gradient=worst) if to_mps else stop(distance_m, gradient=worst)
    braking = curves(wagons(10, 10, hoses))
    speed_mps = ladder_for(over_the_profile(target, profile(*spans)), braking).service
    if speed_mps <= max(braking.creep.service, to_mps + RULES.margins.service_mps):
        return  # at a creep the idle time may run into the safety distance
    train, at_m, elapsed_s = braking.train, 202.0, 0.0
    while at_m < 202 + distance_m and speed_mps > to_mps:
        gradient = next(rise for a, b, rise in spans if a <= at_m < b)
        braked = elapsed_s >= train.idle_time_s(Brake.SERVICE, gradient)
        slowing = train.with_brakes(braked, braked).retardation(to_kmh(speed_mps), Brake.SERVICE, gradient)
        speed_mps, elapsed_s = speed_mps - slowing * PERMILLE_MPS2 * 0.1, elapsed_s + 0.1
        at_m += speed_mps * 0.1
    assert speed_mps <= to_mps + RULES.margins.service_mps


def braked_for(metres, applied=0.5, feedback=None):
    """At 5 m/s, with an idle time of 4 s."""
    feedback = feedback or BrakeFeedback(RULES.margins)
    return [feedback.follow(applied, 4.0, 5.0, 0.5) for _ in range(2 * metres)]


def test_the_permitted_speed_gains_no_more_than_is_run_and_leaves_room_to_release():
    steps = braked_for(40)
    assert [step.rungs_m[0] for step in steps[:3]] == [0.5, 1.0, 1.5]
    assert (steps[0].rungs_m[-1], steps[-1].rungs_m[0]) == (10, approx(0.8 * 6 * 5))


def test_a_release_takes_the_service_brakes_credit_back_at_once_and_the_drivers_by_degrees():
    feedback = BrakeFeedback(RULES.margins)
    braked_for(40, feedback=feedback)
    released = braked_for(50, 0.0, feedback)
    assert (released[0].rungs_m[-1], released[0].rungs_m[0]) == (0, approx(23.75))
    assert released[-1] == feedback.follow(1.0, 4.0, 0.0, 0.0) == NOT_POSTPONED


@pytest.mark.parametrize("target", [stop(60), limit(2.0, 50)], ids=["stop", "limit"])
def test_feedback_raises_every_rung_but_the_emergency_brakes_and_the_plot_follows_the_dial(target):
    later, light = braked_for(40)[-1], curves()
    usual, postponed = ladder_for(target, light), ladder_for(target, light, later=later)
    assert all(new > old for new, old in zip(postponed[:4], usual, strict=False))
    assert (postponed.emergency, list(postponed)) == (usual.emergency, sorted(postponed))
    assert permitted_ahead([target], light, 0, later) == approx(postponed.permitted, rel=0.03)
    assert time_to_braking_s(target, light, 4, later) == approx(time_to_braking_s(target, light, 4) + 2.5)


def test_automatic_driving_gets_no_credit():
    manual, automatic = (Cab().step(900, 5, applied=1.0, automatic=on).ladder.service for on in (False, True))
    assert automatic == Cab().step(900, 5).ladder.service < manual


def test_only_force_that_is_relied_on_and_surely_acts_is_counted():
    def applied(consist, *cylinders_kpa, notch=0):
        gauges = Gauges(consist)
        for kpa in cylinders_kpa:
            gauges.read(cylinder_kpa=kpa, notch=notch)
        return gauges.watch.applied

    assert applied(UNPIPED, 150) == approx(0.5, abs=0.01)
    assert applied(UNPIPED, 160, 150) == approx(100 / 301.5, abs=0.01)  # it is emptying
    assert applied(UNPIPED, 150, notch=1) == applied(UNPIPED, 10) == 0
