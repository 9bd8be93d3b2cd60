"""How far the brakes are relied on, from gauges and speeds that are given directly."""

import csv

import pytest
from msgspec.structs import replace
from pytest import approx

from app.protocols.control_unit import Status, Wheel
from app.rolling_stock.braking import BrakedTrain
from app.rolling_stock.consist import End
from app.supervision.brake_air import Air
from app.supervision.brake_reliance import Bounds, Evidence, Proof, Reliance
from app.supervision.brake_watch import BrakeWatch
from app.supervision.curves import Curves
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.steep_falls import first_fall
from app.supervision.targets import Kind
from tests.supervision.parts.bench import ENGINE, RULES, WAGON, Cab, bench, moving, wagons, way, yard
from tests.support import clause, real_data

pytestmark = clause("VSTR 7.1.4")
LEVEL, VERDICT, TWENTY = way(), Cab().step(), wagons(20, 20, 20)
UNPROVED = Reliance(wagons=0.0, proof=Proof.NONE)


class Gauges:
    """A consist on the level, whose pipe falls steadily and whose brakes bite at once."""

    def __init__(self, consist=TWENTY, piped=None, charged_kpa=600):
        self.watch, self.now_s = BrakeWatch(ENGINE, WAGON, RULES.braking), 0.0
        self.consist, self.verdict = consist, VERDICT
        self.charged_kpa = self.pipe_kpa = charged_kpa
        self.fall_s = 1.5 + 0.25 * (consist.hoses if piped is None else piped)
        self.speed_mps, self.told = 0.0, set()
        self.run(0.2)

    @property
    def reliance(self):
        return self.watch.reliance

    def run(self, seconds, reduction=0, own=False, notch=0, gaining=0.0, seen=LEVEL, slipping=False):
        watch = self.watch
        for _ in range(round(seconds * 10)):
            self.now_s += 0.1
            wanted_kpa = self.charged_kpa - max(reduction, 110 * watch.applying)
            self.pipe_kpa = max(min(wanted_kpa, self.pipe_kpa + 3), self.pipe_kpa - 11 / self.fall_s)
            self.speed_mps = max(self.speed_mps + gaining / 10, 0.0)
            motion = replace(moving(self.speed_mps), slipping=slipping)
            status = Status((Wheel(0, 0),) * 2, 1, notch, round(self.pipe_kpa), 302 * bool(own or reduction))
            watch.enter(self.consist, not self.speed_mps)
            watch.read(self.now_s, status, motion, seen)
            watch.review(self.now_s, motion, True)
            watch.hear(self.verdict)
            self.told |= watch.notices
        return self

    def read(self, cylinder_kpa, notch):
        self.now_s += 0.1
        self.watch.read(self.now_s, Status((Wheel(0, 0),) * 2, 1, notch, 600, cylinder_kpa), moving(5), LEVEL)

    def tried(self, seconds=12, **held):
        self.watch.try_brakes(self.now_s)
        return self.run(seconds, **held)

    def slowed(self, wagons_share, own_share=1.0, seconds=30, from_mps=14.0, **more):
        """By a full service application, or with no share for the wagons by the locomotive's brake."""
        self.speed_mps, consist = from_mps, self.consist
        blocks_kn = 340 * own_share + 145 * consist.hoses * (wagons_share or 0)
        for _ in range(seconds * 10):
            kmh = self.speed_mps * 3.6
            force_kn = blocks_kn * 0.67 * 0.322 * (kmh + 150) / (2 * kmh + 150)
            slowing = force_kn / (138 + consist.mass_t) / 1.06 + 0.011
            self.run(0.1, 110 * (wagons_share is not None), own=True, gaining=-slowing, **more)
        return self

    def pulled(self, true_t, seconds=12, **more):
        effort_kn, self.speed_mps = 0.0, 0.3
        for _ in range(seconds * 10):
            effort_kn += (min(214, 477 / self.speed_mps) - effort_kn) / 31
            self.run(0.1, notch=4, gaining=effort_kn / true_t / 1.06 - 0.01, **more)
        return self.run(8)


def test_wagons_count_for_nothing_until_a_trial_earns_half():
    gauges = Gauges()
    assert (gauges.reliance.wagons, gauges.watch.notices) == (0, {Notice.BRAKE_TRIAL_NEEDED})
    assert (gauges.watch.untried, gauges.watch.faults) == (True, ())
    assert gauges.tried(1).tried(0.1).watch.notices == {Notice.BRAKE_TRIAL_RUNNING}
    assert gauges.run(3).reliance.shown == (0.5, 1, Proof.PIPE, False)
    assert (Notice.BRAKES_PROVED in gauges.watch.notices, gauges.watch.applying) == (True, False)
    assert gauges.run(150).watch.notices == set()


@pytest.mark.parametrize("charged_kpa", [500, 600])
@pytest.mark.parametrize(
    ("hoses", "piped", "proof"),
    [
        *((20, 16, "pipe"), (20, 24, "pipe"), (1, 0.8, "pipe"), (50, 60, "pipe")),
        *((20, 0, "failed"), (20, 12, "failed"), (1, 0, "failed"), (20, 999, "failed")),
    ],
)
def test_the_pipes_fall_shows_how_many_wagons_it_reaches(hoses, piped, proof, charged_kpa):
    gauges = Gauges(wagons(hoses, hoses, hoses), piped, charged_kpa).tried()
    assert (gauges.reliance.proof, Notice.BRAKE_TRIAL_FAILED in gauges.told) == (proof, proof == "failed")


def test_a_gauge_that_only_shows_the_order_or_a_pipe_that_is_held_down_proves_nothing():
    prompt = Gauges()
    prompt.fall_s = 0.01
    assert prompt.run(1, 50).told == {Notice.BRAKE_TRIAL_NEEDED}
    assert prompt.run(5).tried().reliance.shown == (0, 1, Proof.UNCLEAR, False)
    held = Gauges(replace(TWENTY, hoses=0)).tried(9, reduction=110)
    held.consist = TWENTY
    assert held.run(1, 110).tried(reduction=110).reliance.proof is Proof.UNCLEAR


def test_the_drivers_own_application_at_rest_is_a_trial_and_moving_off_ends_one():
    assert Gauges().run(6, 50).reliance.proof is Proof.PIPE
    gauges = Gauges().tried(1).run(0.1, gaining=1)
    assert (gauges.watch.applying, gauges.reliance.proof) == (False, Proof.NONE)


def test_what_was_shown_is_forgotten_when_the_hoses_may_have_changed():
    def after(consist, speed_mps=0.0):
        gauges = Gauges().tried()
        gauges.consist, gauges.speed_mps = consist, speed_mps
        return gauges.run(0.2)

    assert after(replace(TWENTY, length_m=210)).reliance.wagons == 0.5
    assert after(replace(TWENTY, wagons_at=End.REAR)).reliance.wagons == 0
    assert after(wagons(22, 22, 22), 1.0).reliance.wagons == 0
    humped = after(wagons(18, 18, 18), 1.0)
    assert (humped.reliance.wagons, humped.run(2, gaining=-1).reliance.wagons) == (0.5, 0)
    coupled = after(TWENTY)
    coupled.verdict = replace(VERDICT, notices=(Notice.WAGONS_COUPLED,))
    assert (coupled.run(1).reliance.wagons, coupled.tried().reliance.wagons) == (0, 0.5)


@pytest.mark.parametrize("share", [0.9, 1.0, 1.1])
def test_a_sound_slowing_earns_the_rest_but_not_while_the_brake_is_on(share):
    gauges = Gauges().slowed(share, share, 25)
    assert gauges.reliance.wagons == 0
    reliance = gauges.run(1).reliance
    assert (reliance.wagons >= 0.9, reliance.proof, reliance.weak) == (True, Proof.SLOWING, False)
    assert gauges.run(60).slowed(0, seconds=0, from_mps=0).tried().reliance.wagons == reliance.wagons


@clause("VSTR 7.5.4")
def test_a_short_slowing_lowers_the_curves_at_once_until_a_sound_one():
    gauges = Gauges().slowed(1.0).run(120).slowed(0.4)
    assert (gauges.reliance.wagons, gauges.watch.faults) == (approx(0.35, abs=0.06), (Notice.BRAKES_WEAK,))
    assert gauges.run(60, gaining=-1).tried().reliance.wagons < 0.5
    assert gauges.run(120).slowed(1.0).run(1).reliance.shown == (1, 1, Proof.SLOWING, False)


def test_a_weak_locomotive_brake_lowers_every_share():
    reliance = Gauges(wagons(3, 3, 3)).tried().run(60).slowed(None, 0.5).reliance
    assert (reliance.wagons, reliance.own, reliance.weak) == (0.2, approx(0.45, abs=0.06), True)
    assert 0.2 <= Gauges(wagons(3, 3, 3)).slowed(0.0, 0.3).reliance.own <= 0.3


def test_a_cab_with_no_gauges_takes_every_wagon_as_loaded():
    watch = BrakeWatch(ENGINE, WAGON, RULES.braking)
    watch.enter(wagons(10, 0, 0), at_rest=True)
    watch.review(0.0, moving(), has_status=False)
    assert watch.reliance.own == approx((138 + 200) / (138 + 800))
    assert Gauges(wagons(10, 0, 0)).reliance.own == 1


def test_entering_the_same_figures_again_calls_for_a_new_trial():
    gauges = Gauges().tried()
    gauges.watch.forget()
    assert gauges.run(0.2).reliance.wagons == 0


@pytest.mark.parametrize("doubt", [{"slipping": True}, {"seen": None}])
def test_nothing_is_learnt_from_a_speed_or_a_track_in_doubt(doubt):
    for share in (0.2, 1.0):
        assert Gauges().slowed(share, **doubt).run(1).reliance.shown == (0, 1, Proof.NONE, False)


def test_a_throttle_that_is_worked_under_the_brake_does_not_hide_a_short_slowing():
    gauges = Gauges().tried()
    gauges.verdict = replace(VERDICT, level=Level.SERVICE)
    for second in range(30):
        gauges.slowed(0.2, seconds=1, from_mps=gauges.speed_mps or 14.0, notch=8 * (second % 2))
    assert gauges.reliance.weak


def test_a_slowing_that_no_brake_could_give_earns_nothing():
    assert Gauges().slowed(3.0, seconds=12).run(1).reliance.wagons == 0


def test_loaded_wagons_that_were_entered_as_empty_are_found_by_the_first_pull():
    empty = wagons(10, 0, 0)
    assert not Gauges(empty).pulled(338 * 1.25).reliance.weak
    reliance = Gauges(empty).pulled(938).reliance
    assert (reliance.own, reliance.weak) == (approx(338 / 938, abs=0.08), True)


def test_a_pull_that_is_lost_in_the_doubt_of_the_gradient_weighs_nothing():
    uneven = way(gradients=[(0, 150, -400.0), (150, 300, 400.0)])
    reliance = Gauges(wagons(10, 0, 0)).pulled(938, seen=uneven).reliance
    assert (reliance.own, reliance.weak) == (1, False)


def test_a_longer_pull_corrects_the_first_and_a_sound_slowing_overrules_both():
    evidence = Evidence()
    evidence.pulled(Bounds(0.0, 0.2, 0.6))
    evidence.pulled(Bounds(0.35, 0.4, 0.45))
    assert (evidence.own, evidence.weak) == (0.35, True)
    evidence.slowed_by_locomotive(Bounds(0.9, 1.0, 1.1))
    evidence.settle()
    evidence.pulled(Bounds(0.0, 0.2, 0.3))
    assert (evidence.own, evidence.weak) == (1, False)


def test_no_more_air_is_counted_on_than_an_outside_model_has():
    with real_data("brakes/reapplication.csv").open() as file:
        charged, *rows = csv.DictReader(file)
    for row in rows:
        gauges = Gauges().run(20, 110).run(int(row["seconds_after_release"]))
        share = float(row["middle_cylinder_kpa"]) / float(charged["middle_cylinder_kpa"])
        assert share - 0.25 < gauges.reliance.service_air <= share + 0.02


def test_spent_air_lowers_the_emergency_curve_at_once_and_the_service_curves_only_with_room():
    gauges = Gauges().run(20, 110)
    gauges.verdict = replace(VERDICT, countdown_s=8)
    assert gauges.run(7).reliance.shares == (0.5, 1, 1, 0.85, 1)
    gauges.verdict = VERDICT
    assert (gauges.run(1).reliance.service_air, gauges.watch.notices) == (0.6, {Notice.AIR_RECHARGING})
    assert gauges.run(150).reliance.shares == (0.5, 1, 1, 1, 1)


def test_spent_air_lowers_no_service_curve_under_a_consist_that_is_already_held_to_a_crawl():
    gauges = Gauges().run(20, 110)
    gauges.verdict, gauges.speed_mps = replace(VERDICT, ladder=VERDICT.ladder._replace(permitted=0.15)), 0.03
    assert gauges.run(7).reliance.service_air == 1
    gauges.speed_mps = 0.0
    assert gauges.run(1).reliance.service_air == 0.6


def test_the_pipes_setting_is_read_from_its_gauge():
    def after(*readings):
        air = Air()
        for seconds, pipe_kpa, cylinder_kpa in readings:
            for _ in range(seconds):
                air.follow(1.0, pipe_kpa, cylinder_kpa)
        return air

    assert (after((5, 500, 0)).emergency_share, after((5, 600, 0)).emergency_share) == (0.83, 1)
    assert after((5, 490, 300), (1, 540, 0)).emergency_share == 0.85  # it was found with the brake on
    assert [after((5, 600, 0), (12, 500, own)).charged_kpa for own in (0, 250)] == [500, 600]
    vented = after((5, 500, 0), (20, 0, 450))
    assert (vented.least, vented.most) == (approx(5 / 6), 1)


def test_each_share_lengthens_its_own_curves():
    def distances_m(gradient=0.0, consist=TWENTY, **shares):
        curves = Curves(BrakedTrain.of(ENGINE, WAGON, consist), RULES, Reliance(**shares)).on(gradient)
        return [curve.distance_m(5.0) for curve in curves[Level.SERVICE :]]

    service_m, emergency_m = distances_m()
    assert distances_m(wagons=0.0)[0] > 2 * service_m
    assert [a > b for a, b in zip(distances_m(service_air=0.6), distances_m(), strict=True)] == [True, False]
    assert distances_m(emergency_air=0.8)[1] > emergency_m
    assert distances_m(-15)[0] < distances_m(-15, service_air=0.5)[0] < 2.5 * distances_m(-15)[0]


class TestFalls:
    """6 ‰ from 600 m on, which 30 loaded wagons outweigh on the locomotive's brake alone."""

    STATION = bench(A={"gradients": ((0, 0), (600, -6))})

    def verdict(self, offset_m, brakes=UNPROVED, hoses=30, count=30, speed=0.0):
        cab = Cab(wagons(count, count, hoses, End.REAR), self.STATION)
        return cab.step(offset_m, speed, brakes=brakes, yard=yard())

    def test_unproved_brakes_are_stopped_before_the_fall_and_proved_ones_are_not(self):
        verdict = self.verdict(400, speed=1.5)
        assert (verdict.stop.kind, verdict.stop.object_m, verdict.level) == (Kind.FALL, 193, Level.NONE)
        assert Notice.CANNOT_STOP not in verdict.notices
        assert self.verdict(400, Reliance(wagons=0.5)).stop.kind is Kind.SIGNAL

    def test_more_hoses_are_asked_for_where_no_trial_would_help(self):
        for verdict in (self.verdict(400, hoses=0), self.verdict(400, replace(UNPROVED, weak=True))):
            assert (verdict.stop.kind, Notice.CANNOT_STOP in verdict.notices) == (Kind.FALL, True)
        assert self.verdict(950, hoses=0).ladder.permitted == 0

    def test_a_running_trial_is_a_creep_and_needs_a_trial_first_if_the_locomotive_could_not_hold(self):
        untried = replace(UNPROVED, running_trial_m=30)
        tried = replace(untried, proof=Proof.UNCLEAR)
        cases = (573, UNPROVED), (573, untried), (900, untried), (900, tried)
        creep_mps = RULES.speeds.creep_mps
        assert [self.verdict(*case).ladder.permitted for case in cases] == [0, creep_mps, 0, creep_mps]

    def test_the_first_fall_is_the_nearest_that_is_too_steep(self):
        ways = [way(gradients=[(0, 300, -1.0), (300, 400, -4.0), (400, 900, -6.0)])]
        assert [first_fall(ways, steepest) for steepest in (-3, -5, -7)] == [(98, -1), (198, -4), None]

    def test_a_roll_on_the_fall_meets_the_service_brake_first(self):
        assert self.verdict(900, speed=0.3).level is Level.SERVICE

    def test_a_fall_that_is_barely_held_may_be_entered_and_one_that_is_not_is_a_stop(self):
        assert [self.verdict(200, hoses=0, count=count).stop.kind for count in (13, 14)] == [
            Kind.SIGNAL,
            Kind.FALL,
        ]


def test_wagons_that_were_entered_as_empty_are_not_taken_as_light_until_a_pull_has_shown_it():
    empties = wagons(10, 0, 0)
    unweighed, weighed = Gauges(empties).reliance, Gauges(empties).pulled(338).reliance
    assert (unweighed.unweighed, weighed.unweighed, Gauges(wagons()).reliance.unweighed) == (0.7, 1, 1)
    before, after = (Curves(BrakedTrain.of(ENGINE, WAGON, empties), RULES, r) for r in (unweighed, weighed))
    assert before.to_stop(200, 20, 0).emergency < 0.9 * after.to_stop(200, 20, 0).emergency
    assert before.holds(after.steepest + 3)


def test_the_key_makes_a_trial_though_the_handle_has_just_been_touched():
    gauges = Gauges(piped=0).run(0.3, 12).tried()
    assert (gauges.reliance.proof, Notice.BRAKE_TRIAL_FAILED in gauges.told) == (Proof.FAILED, True)


def test_an_application_in_two_steps_does_not_pass_for_a_long_pipe():
    assert Gauges(piped=0).run(3, 20).run(3, 60).reliance.shown == (0, 1, Proof.UNCLEAR, False)


def test_a_slight_slowing_of_a_long_consist_that_was_entered_as_empty_is_named():
    gauges = Gauges(wagons(34, 0, 0))
    gauges.speed_mps = 2.0
    assert gauges.run(13, own=True, gaining=-0.034).watch.faults == (Notice.BRAKES_WEAK,)
