import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.rolling_stock.braking import Brake, BrakedTrain
from app.rolling_stock.consist import Consist
from app.rolling_stock.vehicles import catalogue
from app.units import from_kmh
from tests.support import clause

WAGON, DF7C = catalogue().wagon, catalogue().locomotives["DF7C"]


def loaded_train(wagons, ratio):
    return BrakedTrain(
        locomotive_t=138, loaded_t=80 * wagons, empty_t=0, braked_wagons=wagons, braking_ratio=ratio
    )


@clause("VSTR 7.1.4")
@pytest.mark.parametrize(
    ("kmh", "wagons", "ratio", "gradient", "metres"),
    [(40, 50, 0.18, 0, 182.8), (30, 20, 0.18, -2.5, 99.8), (30, 20, 0.02, 0, 560.1)],
)
def test_emergency_distance_agrees_with_the_cross_checks(kmh, wagons, ratio, gradient, metres):
    distance = loaded_train(wagons, ratio).stopping_distance_m(from_kmh(kmh), Brake.EMERGENCY, gradient)
    assert distance == pytest.approx(metres, abs=0.1)


def test_a_train_that_the_gradient_outweighs_cannot_stop():
    assert loaded_train(20, 0.02).stopping_distance_m(5, Brake.EMERGENCY, -10) is None


def test_a_light_engine_runs_on_for_two_and_a_half_seconds():
    assert loaded_train(0, 0.25).idle_time_s(Brake.EMERGENCY, 3) == 2.5


def test_hoses_are_taken_to_reach_the_empty_wagons_first():
    train = BrakedTrain.of(DF7C, WAGON, Consist.usual(WAGON, wagons=10, loaded=6, hoses=5))
    assert train.braking_ratio == pytest.approx((340 + 4 * 50 + 145) / ((138 + 6 * 80 + 4 * 23) * 9.81))


@given(st.floats(0.5, 12), st.integers(0, 50), st.floats(0.05, 0.3), st.floats(-5, 5))
def test_distance_is_longer_when_faster_downhill_or_on_the_service_brake(speed, wagons, ratio, gradient):
    train = loaded_train(wagons, ratio)
    distance = train.stopping_distance_m(speed, Brake.EMERGENCY, gradient)
    assert train.stopping_distance_m(speed + 0.5, Brake.EMERGENCY, gradient) > distance
    assert train.stopping_distance_m(speed, Brake.EMERGENCY, gradient - 1) > distance
    assert train.stopping_distance_m(speed, Brake.SERVICE, gradient) > distance


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({}, None),
        ({"wagons": -1}, "wagons"),
        ({"loaded": 3}, "loaded"),
        ({"hoses": 3}, "hoses"),
        ({"mass_t": float("nan")}, "mass_t"),
        ({"length_m": 2.6}, "length_m"),
    ],
)
def test_an_impossible_consist_names_its_field(changes, field):
    assert Consist(**{"wagons": 2, "mass_t": 50, "length_m": 28} | changes).wrong_field() == field
