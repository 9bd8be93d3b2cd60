import math

import pytest

from app.control.move import Move
from app.control.picture import Condition
from app.control.rules import DrivingRules
from app.control.shunter_orders import ShunterOrders
from app.control.steps import HumpYard, StepKind, Work
from app.onboard.cycle.commands import Acknowledge
from app.plans.hook_text import hook_from_cells
from app.protocols.driving import DrivingMode
from app.protocols.hump import HumpAspect
from app.protocols.lamp import EMERGENCY_BASE, UNLOCK_BASE, LampCode
from app.rolling_stock.consist import End
from app.simulation.campaigns import hump
from app.simulation.events import CutLink, SetRoute
from app.simulation.run import run
from app.simulation.scenario_files import hump_scenarios, load_scenario
from app.simulation.simulation import Simulation
from app.simulation.world.truth import Truth
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.outlook import ruling_gradients
from app.units import to_kmh
from tests.control.crew import Automatic, hump_yard
from tests.support import clause

RED, YELLOW, SLOW, GREEN, FAST, BACK, WHITE, ASIDE = HumpAspect


def wagons_left(drive, count):
    return drive.until(lambda: len(drive.world.train.wagons) == count)


@clause("VSTR 7.4.6.1")
def test_a_plan_splits_into_steps():
    hooks = [
        hook_from_cells(text) for text in ("推2 牵", "1道-2", "2道-1", "禁溜线-1", "3道-2", "4道-1 下峰")
    ]
    assert [tuple(step) for step in HumpYard(hump_yard()).steps_in(hooks)] == [
        ("draw_out", 0, 0),
        *[(kind, 1, 2) for kind in ("pre_push", "push", "stop")],
        *[(kind, 3, 3) for kind in ("set_back", "hand_over")],
        *[(kind, 4, 4) for kind in ("pre_push", "push", "stop")],
        *[(kind, 5, 5) for kind in ("set_back", "hand_over")],
        ("park", 6, 6),
    ]


@pytest.mark.parametrize(
    ("note", "work"), [("禁溜", Work.BELOW), ("禁止溜放", Work.BELOW), ("禁峰", Work.ELSEWHERE)]
)
def test_wagons_that_must_not_roll_are_never_a_cut(note, work):
    assert HumpYard(hump_yard()).work_in(hook_from_cells(f"1道-2 {note}")) is work


@clause("VSTR 7.4.6.1", "VSTR 7.4.6.2")
@pytest.mark.parametrize("name", hump_scenarios())
def test_a_whole_train_is_humped_from_either_layout(name):
    scenario, station = load_scenario(name)
    simulation, steps, horns = Simulation(station, scenario), [], []

    def observe(_, __, outputs):
        if outputs.hump and outputs.driving and outputs.driving.step is not None:
            steps.append(outputs.hump.steps[outputs.driving.step].kind)
        horns.append(simulation.world.control_unit.horn)

    outcome, world = run(simulation, observe), simulation.world
    assert (outcome.overruns, outcome.overspeeds, outcome.hardest < Level.TRACTION_CUT, outcome.alarms) == (
        [],
        [],
        True,
        frozenset(),
    )
    assert list(dict.fromkeys(steps)) == ["draw_out"] * ("beside" in name) + [
        "pre_push",
        "push",
        "stop",
        "park",
    ]
    assert (world.train.wagons, simulation.onboard.supervisor.consist.wagons) == ((), 0)
    assert (simulation.onboard.duty.work.assignment.is_finished, world.levers.independent, any(horns)) == (
        True,
        1,
        True,
    )


@clause("VSTR 7.4.6.1")
def test_it_sands_a_wet_rail_and_needs_to():
    drive = Automatic.humping(
        "P2G",
        130,
        wagons=50,
        loaded=50,
        routes=[("D4", "T2")],
        plan=("1道-全",),
        truth=Truth(adhesion=0.16, mass=1.2),
    )
    drive.show(GREEN, 6, "T2").until(lambda: drive.world.levers.sand, within_s=20)
    assert drive.running(1).world.train.effort_kn > 0.16 * 138 * 9.81


@clause("VSTR 7.4.6.3", "VSTR 7.4.6.4")
def test_each_aspect_has_its_band_of_speeds_in_steps_of_one():
    speeds = {
        a: [round(to_kmh(DrivingRules().pushing_mps(a, kmh))) for kmh in (0, 1, 4, 7, 14, 15, 40)]
        for a in (SLOW, GREEN, FAST)
    }
    assert speeds == {
        SLOW: [3, 3, 4, 5, 5, 5, 5],
        GREEN: [6, 3, 4, 7, 8, 8, 8],
        FAST: [9, 3, 4, 7, 14, 15, 15],
    }


@clause("VSTR 7.4.6.4", "VSTR 7.4.6.8", "VSTR 8.7.2.1")
def test_it_holds_each_commanded_speed_and_its_receipt_carries_the_measured_one():
    drive = Automatic.humping("P2G", 560, wagons=20, loaded=10, routes=[("D4", "T2")], plan=("1道-2",) * 10)
    for aspect, kmh in ((SLOW, 3), (GREEN, 7), (FAST, 11)):
        drive.show(aspect, kmh, "T2").running(kmh)
        errors = [drive.wait(0.5).kmh - kmh for _ in range(30)]
        assert math.sqrt(sum(error**2 for error in errors) / len(errors)) < 0.3
        receipt = drive.simulation.hump.receipt
        assert (receipt.serial, receipt.mode, receipt.obeying) == (
            drive.simulation.hump.order.serial,
            "hump",
            True,
        )
        assert receipt.speed_kmh == pytest.approx(drive.kmh, abs=0.5)


@clause("VSTR 7.4.6.5")
def test_only_a_locomotive_with_its_push_route_set_obeys():
    drive = Automatic.humping(offset_m=100, routes=[]).show(GREEN, 7)
    assert (
        Condition.SIGNAL in drive.driving.lacking,
        drive.stands_for(6),
        drive.simulation.hump.receipt.obeying,
    ) == (True, True, False)
    drive = Automatic.humping().show(GREEN, 7, "T2")
    assert (drive.outputs.hump, Condition.POSITION in drive.driving.lacking, drive.stands_for(6)) == (
        None,
        True,
        True,
    )
    assert Automatic.humping(end="rear").show(GREEN, 7).outputs.hump is None


@clause("VSTR 7.4.6.7")
def test_a_pre_push_stops_where_the_map_says():
    drive = Automatic.humping().show(YELLOW, 5).parked()
    assert (drive.hazard.name, drive.hazard.distance_m) == ("T1", pytest.approx(30, abs=1))
    assert (4.7 < drive.top_kmh < 5.4, drive.present_step, drive.stands_for(5)) == (
        True,
        StepKind.PRE_PUSH,
        True,
    )


@clause("VSTR 7.4.6.9")
def test_red_reaches_the_cab_within_a_second_with_an_alarm_and_the_push_goes_on_after_it():
    drive = wagons_left(Automatic.humping().show(GREEN, 7), 3).show(RED)
    assert (
        drive.outputs.hump.aspect,
        Notice.HUMP_STOP in drive.verdict.notices,
        drive.world.levers.notch,
    ) == (RED, True, 0)
    wagons_left(drive.parked().show(SLOW, 4), 0).parked()
    assert (drive.intervened, drive.offences, drive.present_step) == (False, [], StepKind.PARK)


@clause("VSTR 7.4.4b")
@pytest.mark.parametrize(
    "codes",
    [
        (LampCode.STOP, LampCode.NONE, LampCode.START, LampCode.KICK, LampCode.SLOW, LampCode.BACKWARD),
        (EMERGENCY_BASE + 2, LampCode.PUSH, UNLOCK_BASE + 2),
    ],
    ids=["stop", "emergency"],
)
def test_a_push_that_a_shunter_stopped_needs_the_shunters_go(codes):
    drive = Automatic.humping().show(GREEN, 7).running(3).give(codes[0]).parked()
    for code in codes[1:]:
        drive.give(code)
    assert (drive.stands_for(5), Notice.GO_NEEDED in drive.verdict.notices) == (True, True)
    drive.show(RED).show(GREEN, 6).press(Acknowledge()).engage(DrivingMode.MANUAL).engage(DrivingMode.HUMP)
    assert (drive.stands_for(5), drive.driving.lacking) == (True, (Condition.COMMAND,))
    assert Notice.GO_NEEDED not in drive.give(LampCode.PUSH).running(4).verdict.notices


@clause("VSTR 7.4.4b")
def test_a_stop_from_manual_driving_holds_a_push_unless_the_driver_was_given_a_go():
    orders, push = ShunterOrders(), Move(leading=End.FRONT, speed_mps=2.0)
    for code, allowed in ((LampCode.STOP, None), (LampCode.NONE, None), (LampCode.START, push)):
        orders.receive(code, by_hand=True)
        assert orders.allowed(push) == allowed


@clause("VSTR 7.4.1")
def test_a_push_slows_for_the_shunter_until_the_next_go():
    drive = Automatic.humping(offset_m=100).show(GREEN, 7).running(6).give(LampCode.SLOW).wait(12)
    assert 1.5 < drive.give(LampCode.NONE).wait(5).kmh < 3
    assert not drive.give(LampCode.PUSH).running(6).intervened


@clause("VSTR 8.8.4")
def test_a_silent_hump_system_stops_the_push_within_three_seconds():
    drive = wagons_left(Automatic.humping().show(GREEN, 7), 3).happen(CutLink(link="hump"), then_s=2.4)
    assert (drive.outputs.hump.aspect, Notice.HUMP_STOP in drive.notices, drive.world.levers.independent) == (
        None,
        True,
        1,
    )


def test_a_driver_who_pushes_on_against_red_or_over_the_crest_is_braked():
    drive = Automatic.humping()
    wagons_left(drive.show(GREEN, 7), 3).desk(handle=1, notch=1).show(RED).until(lambda: not drive.kmh)
    assert max(drive.levels) is Level.SERVICE
    drive = Automatic.humping().show(GREEN, 7).desk(handle=1, notch=1).to_a_stand()
    assert (drive.verdict.stop.kind, drive.intervened, drive.offences) == ("crest", True, [])


@clause("VSTR 7.4.6.6", "VSTR 7.4.6.10")
def test_setting_back_stops_before_the_arrival_throat_unless_a_route_is_set():
    plan = ("1道-全",)
    drive = (
        Automatic.humping(offset_m=60, wagons=22, loaded=0, hoses=22, routes=[], plan=plan)
        .show(BACK)
        .parked()
    )
    assert (drive.hazard.name, drive.hazard.distance_m, drive.intervened) == (
        "D1",
        pytest.approx(25, abs=1),
        False,
    )
    assert Condition.SIGNAL in drive.driving.lacking
    drive.happen(SetRoute(start="D1", end="TF1")).wait(4).parked()
    assert (drive.outputs.hump.approach_m, drive.offences) == (pytest.approx(30, abs=1), [])


@pytest.mark.parametrize(
    ("hook", "aspect", "wrong", "end", "track"),
    [
        pytest.param("4道-3 下峰", WHITE, ASIDE, "D24", "4G", marks=clause("VSTR 7.4.6.11")),
        pytest.param("禁溜线-1", ASIDE, WHITE, "D5", "JLG", marks=clause("VSTR 7.4.6.12")),
    ],
)
def test_after_its_cuts_it_sets_back_and_hands_over_to_remote_control(hook, aspect, wrong, end, track):
    drive = Automatic.humping(loaded=0, hoses=3, plan=("1道-2", hook)).show(SLOW, 5)
    assert (wagons_left(drive, 3).parked().present_step, Condition.PLAN in drive.driving.lacking) == (
        StepKind.SET_BACK,
        True,
    )
    assert drive.show(BACK).parked().present_step is StepKind.HAND_OVER
    assert drive.show(aspect).wait(3).driving.mode is DrivingMode.HUMP  # no route yet
    drive.show(wrong).happen(SetRoute(start="D3", end=end)).wait(5)
    assert drive.driving.mode is DrivingMode.HUMP
    assert drive.show(aspect).wait(1).driving.mode is DrivingMode.REMOTE
    drive.give(LampCode.PUSH).until(lambda: drive.world.train.footprint.legs[-1].track == track)
    drive.give(LampCode.STOP).parked().give(LampCode.ENTER_AUTOMATIC)
    assert (drive.driving.mode, drive.intervened, drive.offences) == (DrivingMode.HUMP, False, [])
    assert Condition.COMMAND not in drive.show(BACK).driving.lacking  # the shunter's stop has lapsed


def test_a_cut_that_does_not_part_stops_the_push():
    drive = Automatic.humping(hoses=5)
    drive.simulation.hump.load([])
    drive.show(SLOW, 4).to_a_stand()
    assert (Condition.POSITION in drive.driving.lacking, drive.outputs.consist.wagons) == (True, 5)


def test_a_wrong_count_does_not_shorten_a_consist_that_is_nowhere_near_the_crest():
    drive = Automatic.humping(offset_m=100)
    drive.world.train.wagons = drive.world.train.wagons[:3]
    drive.simulation.enters_consist = False
    assert (drive.show(GREEN, 7).wait(5).outputs.hump.order.wagons, drive.outputs.consist.wagons) == (3, 5)


def test_a_consist_feels_only_the_mean_of_a_short_slope_and_never_less_than_it_truly_does():
    profile = [(0.0, 40.0, -35.0), (40.0, 70.0, -10.0), (70.0, 900.0, -1.0), (-45.0, 0.0, 10.0)]
    assert [rise for *_, rise in ruling_gradients(profile, 100.0)] == [-17.5, -10.0, -1.0, 10.0]
    assert ruling_gradients(profile, 30.0)[0][2] == -35


@clause("VSTR 8.7.2.1")
def test_runs_of_the_campaign_hold_our_figures():
    campaign = hump.HumpCampaign(1)
    report = hump.summary([campaign.run_one(number) for number in (7, 20, 21)])
    assert (report["failed_runs"], report["runs_given_up"]) == ([], {})
    assert (report["worst_run_speed_rms_kmh"] < 0.3, report["max_stop_beyond_m"] < 3) == (True, True)
    # A long train stops short, since its end may be nearer the closed hump signal than was entered.
    assert report["stops_over_15_m_off"] == 0
