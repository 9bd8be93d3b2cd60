from itertools import pairwise

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from app.rolling_stock.braking import Brake, BrakedTrain
from app.rolling_stock.consist import Consist
from app.rolling_stock.vehicles import catalogue
from app.supervision.curves import Curves
from app.supervision.ladder import Ladder, Level
from app.supervision.rules import Rules
from tests.support import clause

pytestmark = clause("VSTR 7.1.4")

RULES = Rules()
GRADIENTS = st.sampled_from([-2.0, -1.0, 0.0, 2.5])
DISTANCES = st.floats(0.01, 1500)
LIMITS = st.floats(1.4, 8.4)


def entered(wagons, loaded, hoses):
    wagon = catalogue().wagon
    return BrakedTrain.of(catalogue().locomotives["DF7C"], wagon, Consist.usual(wagon, wagons, loaded, hoses))


@st.composite
def trains(draw):
    wagons = draw(st.integers(0, 50))
    return entered(wagons, draw(st.integers(0, wagons)), draw(st.integers(0, wagons)))


def permitted(train, gradient=0.0):
    return Curves(train, RULES).to_stop(200, 20, gradient).permitted


def test_the_curve_follows_wagons_load_hoses_and_gradient():
    assert permitted(entered(10, 10, 0)) > permitted(entered(30, 30, 0))
    assert permitted(entered(20, 0, 0)) > permitted(entered(20, 20, 0))
    assert permitted(entered(20, 20, 10)) > permitted(entered(20, 20, 0))
    assert (
        permitted(entered(20, 20, 2), 2.5)
        > permitted(entered(20, 20, 2))
        > permitted(entered(20, 20, 2), -2.5)
    )


@given(trains(), DISTANCES, LIMITS, GRADIENTS)
def test_the_rungs_are_in_order(train, distance, limit, gradient):
    curves = Curves(train, RULES)
    for ladder in (curves.to_stop(distance, 20, gradient), curves.to_limit(distance, limit, gradient)):
        assert all(low <= high + 1e-9 for low, high in pairwise(ladder))


@given(trains(), DISTANCES, GRADIENTS)
def test_permitted_speed_falls_without_a_step_to_zero_at_the_stop_point(train, distance, gradient):
    curves = Curves(train, RULES)
    here, nearer = (curves.to_stop(d, 20, gradient).permitted for d in (distance, distance - 0.01))
    assert 0 <= here - nearer < 0.01
    assert curves.to_stop(0, 20, gradient).service == 0


@given(trains(), LIMITS, GRADIENTS)
def test_a_curve_meets_its_limit_without_a_step(train, limit, gradient):
    assert Curves(train, RULES).to_limit(1e-6, limit, gradient) == pytest.approx(
        Ladder.over(limit, RULES.margins)
    )


@given(trains(), DISTANCES, GRADIENTS)
def test_from_each_brakes_rung_tbt_1407_stops_in_time(train, distance, gradient):
    curves = Curves(train, RULES)
    assume(curves.on(gradient)[Level.SERVICE].can_stop)
    ladder = curves.to_stop(distance, 20, gradient)
    assert train.stopping_distance_m(ladder.emergency, Brake.EMERGENCY, gradient) <= distance + 20
    creeping = ladder.service <= curves.creep.service
    assert train.stopping_distance_m(ladder.service, Brake.SERVICE, gradient) <= distance + 20 * creeping


def test_a_consist_that_cannot_stop_is_permitted_nothing():
    curves = Curves(entered(50, 50, 0), RULES)
    assert not curves.on(-6.0)[Level.SERVICE].can_stop
    assert curves.to_stop(1000, 20, -6.0) == (0, 0, 0, 0, 0)
