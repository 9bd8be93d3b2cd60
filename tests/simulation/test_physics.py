"""The train alone, on the level: its air, its slack and its stops."""

from itertools import pairwise

import pytest

from app.onboard.cycle.settings import Engine
from app.protocols.control_unit import Order
from app.simulation.world import STEP_S
from app.simulation.world.air_brake import FULL_SERVICE
from app.simulation.world.desk import Desk
from app.simulation.world.footprint import Footprint
from app.simulation.world.train import Train, TrueWagon
from app.simulation.world.truth import Truth
from app.station.position import Direction, Position
from tests.support import training_yard

SERVICE, EMERGENCY, RELEASED = Desk(reduction_kpa=110), Desk(emergency=True), Desk()
WAGON = TrueWagon(mass_t=80, length_m=14.3, block_force_kn=145, loaded=True)


class Level(Footprint):
    def height_m(self, at_m):
        return 0.0


class Bench:
    def __init__(self, wagons, kmh=0.0, **truth):
        rails = Level(training_yard(), Position("IG", 230, Direction.ALONG))
        self.train = Train(Engine().locomotive, rails, Truth(**{"braking": 1, "mass": 1} | truth))
        self.train.marshal([WAGON] * wagons, 1, wagons)
        self.train.speed_mps, self.now_s = kmh / 3.6, 0.0

    def step(self, desk):
        self.now_s += STEP_S
        self.train.step(self.now_s, desk, Order())

    def hold(self, desk, seconds):
        for _ in range(round(seconds / STEP_S)):
            self.step(desk)
        return self

    def seconds_until(self, desk, done):
        began_s = self.now_s
        while not done(self.train):
            self.step(desk)
        return self.now_s - began_s

    def stopping_m(self, desk):
        self.seconds_until(desk, lambda train: not train.speed_mps)
        return self.train.middle_m

    def wagons_share(self):
        """Of their emergency force, under the call that is in force."""
        train = self.train
        force_kn = train.brake.step(self.now_s, train.brake.call, 0.0)
        wagons_kn = force_kn - train.own_block_kn * train.brake.locomotive_fill
        return wagons_kn / (WAGON.block_force_kn * len(train.wagons))


# The outside model is lnaz01/train-propulsion-simulator; see docs/developers/simulator.md.
@pytest.mark.parametrize(
    ("wagons", "kmh", "desk", "outside_m", "share"),
    [(50, 30, EMERGENCY, 104, 0.99), (20, 15, SERVICE, 52, 0.93), (5, 30, SERVICE, 152, 0.81)],
)
def test_stops_stand_to_an_outside_models_as_the_docs_say(wagons, kmh, desk, outside_m, share):
    assert Bench(wagons, kmh, slack_m=0.02).stopping_m(desk) / outside_m == pytest.approx(share, abs=0.02)


@pytest.mark.parametrize(("released_s", "outside_share"), [(10, 0.65), (20, 0.85), (90, 0.98)])
def test_air_comes_back_as_slowly_as_in_an_outside_model(released_s, outside_share):
    bench = Bench(20).hold(SERVICE, 20).hold(RELEASED, released_s).hold(SERVICE, 20)
    assert bench.wagons_share() / FULL_SERVICE == pytest.approx(outside_share, abs=0.06)


def test_after_an_emergency_a_long_train_has_no_service_brake_to_add_and_a_weaker_emergency():
    bench = Bench(50).hold(EMERGENCY, 15).hold(RELEASED, 10)
    assert bench.train.brake.charge < 0.1
    assert bench.hold(EMERGENCY, 15).wagons_share() < 0.85


def test_a_500_kpa_pipe_weakens_the_emergency_brake_alone():
    service, emergency = (Bench(20, pipe_kpa=500).hold(desk, 20) for desk in (SERVICE, EMERGENCY))
    assert (service.train.brake.pipe_kpa, emergency.train.brake.pipe_kpa) == (390, 0)
    assert (service.wagons_share(), emergency.wagons_share()) == pytest.approx((FULL_SERVICE, 5 / 6))


@pytest.mark.parametrize(("cock", "piped"), [(None, 30), (10, 10), (0, 0)])
def test_a_closed_cock_shortens_the_pipe_and_leaves_the_wagons_beyond_it_unbraked(cock, piped):
    bench = Bench(30)
    bench.train.close_cock(cock)
    falling_s = bench.seconds_until(SERVICE, lambda train: train.brake.pipe_kpa == 490)
    assert (falling_s, bench.train.hoses) == (pytest.approx(1.5 + 0.25 * piped, abs=0.15), 30)
    assert bench.hold(SERVICE, 20).wagons_share() == pytest.approx(FULL_SERVICE * piped / 30)


def test_weak_wagons_leave_the_pipe_and_the_locomotive_as_they_were():
    weak, sound = (Bench(20, wagon_braking=share).hold(SERVICE, 4) for share in (0.5, 1))
    assert weak.train.brake.pipe_kpa == sound.train.brake.pipe_kpa
    assert weak.train.brake.locomotive_fill == sound.train.brake.locomotive_fill
    assert weak.wagons_share() == pytest.approx(sound.wagons_share() / 2)


def test_the_far_end_starts_only_once_the_slack_is_in_and_runs_out_again_under_the_locomotives_brake():
    bench, push = Bench(40, slack_m=0.03), Desk(handle=1, notch=5)
    train, start_m = bench.train, bench.train.end_m(1)
    bench.seconds_until(push, lambda train: train.end_m(1) > start_m + 1e-6)
    assert train.middle_m == pytest.approx(0.6, abs=0.03)
    bench.hold(push, 20)
    pushed_m = train.end_m(1) - train.middle_m
    bench.stopping_m(Desk(independent=1.0))
    assert train.end_m(1) - train.middle_m - pushed_m == pytest.approx(1.2)


def test_the_locomotive_feels_the_slack_though_the_train_keeps_its_momentum():
    def speeds_mps(slack_m):
        bench = Bench(40, kmh=10, slack_m=slack_m).hold(Desk(handle=1, notch=6), 15)
        return [bench.hold(Desk(independent=1.0), STEP_S).train.speed_mps for _ in range(250)]

    loose, rigid = speeds_mps(0.03), speeds_mps(0.0)
    assert max(b - a for a, b in zip(loose, rigid, strict=True)) > 0.1
    assert all(abs(b - a) < 0.3 for a, b in pairwise(loose))
    assert loose[-1] == pytest.approx(rigid[-1], abs=0.02)
