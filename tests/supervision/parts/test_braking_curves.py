"""Curves, against formulas worked apart from their tables; and the envelope of several restrictions."""

import math

import pytest
from msgspec.structs import replace
from pytest import approx

from app.rolling_stock.braking import Brake, BrakedTrain
from app.rolling_stock.consist import Consist, End, Load
from app.supervision.curves import Curve
from app.supervision.envelope import (
    envelope_of,
    first_stop,
    ladder_for,
    permitted_ahead,
    permitted_along,
    time_to_braking_s,
)
from app.supervision.formation import Formation, worse_of
from app.supervision.ladder import Ladder, Level
from app.supervision.sudden_order import SuddenOrder
from app.supervision.targets import Kind
from app.units import from_kmh
from tests.supervision.parts.bench import ENGINE, RULES, WAGON, curves, limit, stop, wagons, way
from tests.support import clause

pytestmark = clause("VSTR 7.1.4")
TABLE = [step * step / 100 for step in range(101)]  # 0.5 m/s², so v² metres from v
TOP = limit(11, kind=Kind.SHUNTING)


@pytest.fixture
def light():
    return curves()


@pytest.fixture
def heavy():
    return curves(wagons(30, 30, 30))


@pytest.fixture
def unbraked():
    return curves(wagons(60, 60, 0))


def needed_m(consist, speed, brake, gradient, lead_s):
    entered = BrakedTrain.of(ENGINE, WAGON, consist)
    train = replace(entered, braking_ratio=entered.braking_ratio * 0.85, resistance_share=0.7)
    idle_s = train.idle_time_s(brake, gradient)
    top = speed + train.coasting_acceleration_mps2(gradient) * idle_s
    slowing_m = sum(
        train.step_distance_m((n + 1) * top * 0.018, n * top * 0.018, brake, gradient) for n in range(200)
    )
    return speed * (0.5 + lead_s) + (speed + top) / 2 * idle_s + slowing_m


def test_a_curve_adds_the_steady_the_idle_and_the_slowing_distances():
    curve = Curve(TABLE, 2, 3, 1)
    assert (curve.distance_m(4), curve.distance_m(4, 2), curve.distance_m(4.05)) == approx(
        (46.5, 42.5, 47.255)
    )
    assert (curve.speed_mps(46.5), curve.speed_mps(42.5, 2), curve.speed_mps(47.255)) == approx((4, 4, 4.05))
    assert Curve(TABLE, 2).distance_m(4) == approx(24)
    assert (Curve(TABLE, 2, 3).distance_m(4), Curve(TABLE, 2, gain_mps=1).distance_m(4)) == approx((36, 33))


def test_beyond_its_table_a_curve_permits_no_more_than_its_top():
    curve = Curve(TABLE, 2, 3, 1.05)
    assert (curve.distance_m(9), curve.distance_m(20, 20), curve.speed_mps(1e6)) == (
        math.inf,
        math.inf,
        approx(8.9),
    )
    assert (curve.speed_mps(2), curve.speed_mps(100, 20)) == (0, 0)
    assert [Curve(TABLE[:n], 1).can_stop for n in (2, 3)] == [False, True]
    assert Curve(TABLE, 2).speed_mps(0.105) == approx(0.05)


@pytest.mark.parametrize("gradient", [0, -6, 4])
def test_each_rung_to_a_stop_leaves_room_for_its_own_lead_and_brake(heavy, gradient):
    ladder = heavy.to_stop(200, 20, gradient)
    rungs = zip(ladder, [Brake.SERVICE] * 4 + [Brake.EMERGENCY], (6, 4, 1, 0, 0), strict=True)
    needs = [needed_m(wagons(30, 30, 30), speed, brake, gradient, lead_s) for speed, brake, lead_s in rungs]
    assert needs == approx([200, 200, 200, 200, 220], abs=0.1)
    assert heavy.permitted(200, 0, 20, gradient) == ladder.permitted


def test_at_the_stop_point_only_the_emergency_rung_has_room_left(light):
    for distance_m in (0, -5):
        *service, emergency = light.to_stop(distance_m, 20, -2)
        assert (service, needed_m(Consist(), emergency, Brake.EMERGENCY, -2, 0)) == (
            [0] * 4,
            approx(20 + distance_m, abs=0.05),
        )
    assert (
        light.permitted(0, 0, 20, 0),
        light.permitted(0, 4, 0, 0),
        light.to_stop(0.5, 20, 0).permitted > 0,
    ) == (0, 4, True)


def test_a_creep_may_spend_the_brakes_delay_in_the_safety_distance_but_never_beyond(heavy):
    plain, creep = heavy.on(0)[0].speed_mps, from_kmh(3)
    assert plain(6) < heavy.to_stop(6, 20, 0).permitted == approx(creep)
    assert heavy.to_stop(6, 20, 0).service == approx(from_kmh(3.6))
    assert (heavy.to_stop(6, 0, 0).permitted, heavy.to_stop(6, 1, 0).permitted) == (plain(6), plain(7))
    speed = heavy.permitted(0.8, 0, 20, 0)
    slowing_m = heavy.on(0)[0].distance_m(speed) - heavy.on(0)[0].distance_m(speed, speed)
    assert 3 * speed + slowing_m == approx(0.8)
    assert heavy.to_stop(3, 0.5, 0).emergency >= heavy.to_stop(3, 0.5, 0).service


def test_the_approach_to_a_limit_meets_its_ladder_without_a_step(heavy):
    ceiling = Ladder.over(4, RULES.margins)
    assert heavy.to_limit(0, 4, 0) == heavy.to_limit(1, 4, 0) == ceiling
    assert heavy.permitted(1, 4, 0, 0) == 4
    ladder, rungs = heavy.to_limit(200, 4, -3), heavy.on(-3)
    needs = [rungs[n].distance_m(ladder[n], 4 if n < 4 else ceiling.emergency) for n in range(5)]
    assert (needs, heavy.permitted(200, 4, 0, -3)) == (approx([200] * 5), ladder.permitted)


def test_the_tables_reach_above_every_limit_and_end_where_the_brakes_fail_to_hold(light, unbraked):
    assert light.to_stop(1e5, 20, 0).permitted == approx(from_kmh(43) + 2.5, abs=0.11)
    assert (
        light.reach_m(5, -2)
        == light.reach_m(5, -2)
        == approx(needed_m(Consist(), 5 + from_kmh(3), Brake.SERVICE, -2, 6), abs=0.1)
    )
    assert (unbraked.to_stop(3000, 20, -30), unbraked.on(-30)[Level.SERVICE].can_stop) == ((0,) * 5, False)


def test_a_restriction_has_no_rungs_above_its_hardest_and_nears_as_we_go(heavy):
    assert ladder_for(stop(300, gradient=-2), heavy, 100) == heavy.to_stop(200, 20, -2)
    assert ladder_for(limit(4, 200, gradient=-2, hardest=Level.SERVICE), heavy) == (
        *heavy.to_limit(200, 4, -2)[:4],
        math.inf,
    )


def test_the_envelope_takes_the_lowest_of_each_rung_and_names_what_sets_the_permitted_speed(heavy):
    soft, ahead = limit(3, hardest=Level.WARNING), stop(120)
    envelope = envelope_of([TOP, limit(12), stop(5000), soft, limit(3), limit(2, 0.5), ahead], heavy)
    assert (envelope.governing, envelope.ceiling_mps, envelope.cannot_stop) == (limit(2, 0.5), 3, False)
    envelope = envelope_of([TOP, soft, limit(3, hardest=Level.NONE), ahead], heavy)
    assert (envelope.governing, envelope.ladder) == (
        soft,
        (3, 3 + from_kmh(0.2), *heavy.to_stop(120, 20, 0)[2:]),
    )
    assert envelope_of([TOP], heavy).ladder == Ladder.over(11, RULES.margins)


def test_a_consist_that_could_not_stop_on_a_fall_ahead_is_held(unbraked):
    falling = stop(3000, gradient=-30)
    assert envelope_of([TOP, falling, stop(50)], unbraked).cannot_stop
    for others in ([stop(50)], [stop(0, gradient=-30)], [limit(4, 500, gradient=-30)]):
        assert envelope_of([TOP, *others], unbraked).cannot_stop is False


def test_the_countdown_is_the_room_before_the_service_curve_at_the_present_speed(heavy):
    service = heavy.on(-2)[Level.SERVICE]
    assert time_to_braking_s(stop(400, gradient=-2), heavy, 5) == (400 - service.distance_m(5)) / 5
    assert (
        time_to_braking_s(limit(0.5, 40, gradient=-2), heavy, 0.9)
        == (40 - service.distance_m(0.9, 0.5)) / 0.9
    )
    assert [time_to_braking_s(r, heavy, 5) for r in (stop(0), limit(5, 100), stop(0.5))] == [None, None, 0]
    assert time_to_braking_s(stop(4), heavy, heavy.creep.service) == 4 / heavy.creep.service
    assert (
        time_to_braking_s(stop(9, safety_m=1, gradient=-2), heavy, 0.5)
        == (10 - service.distance_m(0.5)) / 0.5
    )


def test_the_first_stop_is_a_place_and_the_plot_shows_the_lowest_curve(heavy):
    found = [TOP, stop(0, Kind.LAMP), stop(300), stop(200, name="near", gradient=-2), limit(4, 100)]
    assert (first_stop(found).name, first_stop(found[:2])) == ("near", None)
    assert [permitted_ahead(found[2:], heavy, m) for m in (100, 195)] == [4, heavy.permitted(5, 0, 20, -2)]
    assert permitted_ahead([], heavy, 0) == math.inf


def formation(consist, *restrictions):
    made = Formation(consist, ENGINE, WAGON, RULES)
    made.restrictions += restrictions
    return made


@clause("VSTR 7.3.1e")
def test_the_shunting_limit_follows_the_leading_end_and_the_load():
    limits = [
        formation(wagons(load=load)).shunting_limit(end)
        for load in (Load.ORDINARY, Load.GASES)
        for end in End
    ]
    assert limits == [limit(from_kmh(kmh), kind=Kind.SHUNTING) for kmh in (30, 40, 15, 15)]


def test_a_formation_feels_the_worst_fall_of_any_of_its_ways():
    made = formation(wagons(), TOP, stop(100))
    assert (made.gradient_within(100), made.coasting_mps2(), list(made.gradients_ahead())) == (0, 0, [])
    made.ways = [way(gradients=[(202.5, 400, -9), (0, 202, -4)]), way(gradients=[(0, 500, -6)])]
    assert (made.gradient_within(0), made.gradient_within(1)) == (-6, -9)
    assert made.coasting_mps2() == made.curves.train.coasting_acceleration_mps2(-6) > 0
    assert (list(made.gradients_ahead()), made.permitted_ahead(100)) == ([(0.5, 198, -9)], 0)


def test_of_two_formations_the_worse_governs_and_each_rung_is_the_lower():
    first = formation(Consist(), TOP, limit(5))
    second = formation(wagons(), TOP, limit(3, 0.5, hardest=Level.WARNING))
    for pair in ((first, second), (second, first)):
        governing, envelope = worse_of(pair)
        assert (governing, envelope.governing.speed_mps, envelope.ceiling_mps, envelope.cannot_stop) == (
            second,
            3,
            5,
            False,
        )
        assert envelope.ladder == approx((3, 3 + from_kmh(0.2), *Ladder.over(5, RULES.margins)[2:]))
    assert worse_of([first, formation(wagons(), TOP, limit(5))])[0] is first
    held, halted = (
        formation(wagons(60, 60, 0), TOP, stop(900, gradient=-30)),
        formation(Consist(), TOP, stop(0)),
    )
    assert worse_of([halted, held])[1].cannot_stop
    assert worse_of([held, halted])[1].cannot_stop


def test_an_order_to_an_automatic_move_gets_room_once_from_the_speed_at_which_it_came(heavy, unbraked):
    grace, order = SuddenOrder(), limit(1, 5, gradient=-2)
    assert grace.eased(stop(0), heavy) == stop(0)
    room_m = heavy.on(-2)[0].distance_m(4.3, 1) * 1.25 + 2
    grace.follow("slow", 4, -3)
    assert grace.eased(order, heavy) == replace(order, distance_m=room_m - 3)
    grace.follow("slow", 6, 10)
    assert (grace.eased(order, heavy).distance_m, grace.eased(limit(1, 900), heavy).distance_m) == (
        room_m - 13,
        900,
    )
    assert (grace.eased(limit(4.3), heavy), grace.eased(stop(0, gradient=-30), unbraked).distance_m) == (
        limit(4.3),
        0,
    )
    grace.follow("stop", 4, 0)
    assert grace.eased(order, heavy).distance_m == room_m
    grace.follow("stop", 0, 0)
    assert grace.eased(stop(0), heavy) == stop(0)


@pytest.mark.parametrize(
    "consist", [None, wagons(30, 30, 30), wagons(60, 60, 0)], ids=["light", "heavy", "unbraked"]
)
def test_the_emergency_brake_never_acts_before_the_service_brake(consist):
    its = curves(consist)
    for distance_m in (0.5, 2, 10, 50, 200, 1000):
        ladders = [its.to_stop(distance_m, safety_m, 0.0) for safety_m in (0, 20)]
        ladders += [its.to_limit(distance_m, limit_mps, 0.0) for limit_mps in (1, 4)]
        assert [list(ladder) for ladder in ladders] == [sorted(ladder) for ladder in ladders]


@pytest.mark.parametrize("in_force", [[], [TOP], [TOP, limit(4, -30)], [limit(4, 0.5)], [stop(0)]])
def test_the_plot_is_the_same_with_its_short_cut_as_point_by_point(light, in_force):
    restrictions, distances_m = [*in_force, limit(12, 50), limit(3, 200), stop(400)], range(0, 500, 20)
    assert permitted_along(restrictions, light, distances_m) == [
        permitted_ahead(restrictions, light, further_m) for further_m in distances_m
    ]


def test_the_rungs_stay_apart_where_the_brakes_have_next_to_nothing_in_hand():
    weak = curves(wagons(15, 15, 0))
    ladder = weak.to_stop(600, 20, weak.steepest + 0.1)
    assert ladder.service - ladder.permitted == approx(RULES.margins.service_mps, abs=0.01)
    assert list(ladder) == sorted(ladder)
