import re

import pytest
from msgspec.structs import replace

from app.analysis.rerun import verify
from app.control import jog
from app.control.picture import Condition, ControlState
from app.control.remote import REACTIONS, Reaction, RemoteOrders, reaction_to
from app.control.rules import DrivingRules
from app.errors import InputError
from app.onboard.cycle.commands import Authorise, SelectDriving
from app.onboard.cycle.settings import load_settings
from app.protocols.driving import DrivingMode
from app.protocols.lamp import NAMES, LampCode
from app.recording.reader import open_record
from app.rolling_stock.consist import End
from app.simulation.campaigns import remote
from app.simulation.events import Detach
from app.simulation.scenario import Standing
from app.simulation.scenario_files import load_scenario
from app.simulation.simulation import Simulation
from app.simulation.world.truth import Truth
from app.simulation.world.world import Incident
from app.station.station import Station
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.rules import Distances
from app.training.exercise import Training
from station_maps import TRAINING_YARD
from tests.control.crew import Automatic, hump_yard
from tests.support import ROOT, clause, training_yard

pytestmark = clause("VSTR 7.4.5.2")


@pytest.mark.parametrize(
    ("code", "distance_m", "most_kmh"),
    [
        (LampCode.TEN_CARS, 110, 17),
        (LampCode.FIVE_CARS, 55, 12),
        (LampCode.THREE_CARS, 33, 7),
        (LampCode.ONE_CAR, 11, 3),
    ],
)
@clause("VSTR 7.4.5.1")
def test_a_call_runs_its_distance_within_its_speed_however_often_the_frame_repeats(
    code, distance_m, most_kmh
):
    drive = Automatic.remote(offset_m=500).give(code).parked()
    assert drive.run_m == pytest.approx(distance_m, abs=0.5)
    assert (0.5 * most_kmh < drive.top_kmh <= most_kmh, drive.intervened, drive.stands_for(5)) == (
        True,
        False,
        True,
    )


@clause("VSTR 8.7.2.3")
def test_a_push_ends_short_of_the_closed_signal():
    drive = Automatic.remote(offset_m=600, routes=[]).give(LampCode.PUSH).parked()
    assert (drive.hazard.name, drive.hazard.distance_m) == ("D3", pytest.approx(25, abs=1))
    assert (14 < drive.top_kmh < 15.5, drive.intervened) == (True, False)


@clause("VSTR 8.7.2.2")
def test_backward_hauls_to_the_end_of_the_route():
    drive = Automatic.remote(offset_m=200, routes=[]).give(LampCode.BACKWARD).parked()
    assert (drive.hazard.kind, drive.hazard.distance_m) == ("dead_end", pytest.approx(25, abs=0.5))


def test_a_stop_is_smooth_and_needs_no_driver_to_go_on():
    drive = Automatic.remote(offset_m=400).give(LampCode.PUSH).running(14).give(LampCode.STOP)
    levers = drive.world.levers
    assert (levers.notch, drive.driving.state) == (0, ControlState.STOPPING)
    assert (levers.independent < 0.5, levers.reduction_kpa) == (True, 60)
    assert (drive.wait(3).world.levers.independent, drive.world.levers.reduction_kpa) == (1, 110)
    assert drive.parked().give(LampCode.PUSH).running(5).intervened is False


@clause("VSTR 7.4.4")
def test_it_will_not_push_on_in_a_road_that_is_not_the_plans_but_will_back_out():
    drive = Automatic.remote("2G", 300, routes=[], standing=(Standing(track="2G", from_m=400, wagons=3),))
    assert (drive.give(LampCode.PUSH).stands_for(5), Condition.POSITION in drive.driving.lacking) == (
        True,
        True,
    )
    assert drive.give(LampCode.BACKWARD).running(3).run_m < 0


def test_a_controller_that_ignores_a_stop_is_braked_by_supervision():
    drive = Automatic.remote(offset_m=400).give(LampCode.PUSH).running(14)
    drive.simulation.onboard._driving._pilot.hear_lamp = lambda _: None
    drive.give(LampCode.STOP)
    drive.world.train.brake.step = lambda *_: 0.0
    at_m = drive.run_m
    drive.until(lambda: drive.verdict.level >= Level.SERVICE, within_s=30)
    assert drive.run_m - at_m < 80


def test_emergency_stops_are_held_by_handset_and_their_unlocks_release_the_brake():
    drive = Automatic.remote(offset_m=400).give(LampCode.PUSH).running(10).give(0x42)
    assert drive.outputs.order.emergency_brake
    drive.give(0x45).until(lambda: not drive.kmh).give(0xC2).give(0xC7).wait(1)
    assert (drive.outputs.order.emergency_brake, drive.outputs.emergency_handsets) == (True, (5,))
    assert (drive.give(0xC5).wait(1).verdict.level, drive.stands_for(5)) == (Level.NONE, True)
    assert drive.give(LampCode.THREE_CARS).running(2).driving.lacking == ()


def test_slow_keeps_the_distance_and_start_and_kick_change_nothing():
    drive = Automatic.remote(offset_m=500)
    assert drive.give(LampCode.START).give(LampCode.KICK).give(LampCode.SLOW).stands_for(6)
    drive.give(LampCode.FIVE_CARS).running(7).give(LampCode.KICK).give(LampCode.SLOW).wait(15)
    assert (1.5 < drive.kmh < 3, drive.parked().run_m) == (True, pytest.approx(55, abs=0.5))


@clause("VSTR 7.4.5.3")
def test_the_last_signal_governs_and_one_from_before_the_authority_starts_nothing():
    drive = (
        Automatic.at("D3G", 500, plan=("5道+6",)).give(LampCode.PUSH).press(SelectDriving(DrivingMode.REMOTE))
    )
    assert drive.give(LampCode.PUSH).press(Authorise()).stands_for(6)
    drive.give(LampCode.THREE_CARS).until(lambda: drive.run_m > 15).give(LampCode.FIVE_CARS)
    assert drive.parked().run_m == pytest.approx(70, abs=1)


def test_a_push_stops_a_car_short_of_listed_wagons_and_a_call_couples_them_gently():
    drive = Automatic.remote(offset_m=500, routes=[], standing=(Standing(track="D3G", from_m=680, wagons=2),))
    drive.give(LampCode.PUSH).parked()
    assert drive.world.wagons_ahead(1)[0] == pytest.approx(11.5, abs=1)
    (met,) = drive.give(LampCode.THREE_CARS).parked().world.happenings
    assert (met.incident, met.speed_kmh < 3, drive.intervened) == (Incident.COUPLED, True, False)


@pytest.mark.parametrize(("hook", "wagons", "after"), [("5道+12", 0, 12), ("5道-10", 10, 0)])
def test_it_drives_on_while_a_hook_leaves_the_mass_in_doubt(hook, wagons, after):
    standing = (Standing(track="5G", from_m=200, wagons=12, loaded=True),) * (not wagons)
    drive = Automatic.remote(
        "5G",
        165,
        wagons=wagons,
        loaded=wagons,
        hoses=0,
        routes=[],
        plan=(hook, "7道+1"),
        standing=standing,
        office=True,
    )
    drive.give(LampCode.THREE_CARS).parked().happen(*[Detach(wagons=10)] * bool(wagons))
    assert (len(drive.world.train.wagons), drive.outputs.duty.doubt.wagons) == (after, after)
    drive.give(LampCode.BACKWARD).parked()
    assert (drive.hazard.name, drive.hazard.distance_m, drive.intervened) == (
        "D15",
        pytest.approx(25, abs=2),
        False,
    )


def test_the_horn_sounds_before_each_start_and_on_the_shunters_word():
    drive = Automatic.remote().give(LampCode.HORN)
    assert (drive.world.control_unit.horn, drive.give(LampCode.HORN_OFF).world.control_unit.horn) == (
        True,
        False,
    )
    assert (drive.give(LampCode.PUSH).world.control_unit.horn, drive.kmh) == (True, 0)
    assert not drive.running(1).world.control_unit.horn


def test_venting_holds_the_train_brake_until_it_is_ended():
    drive = Automatic.remote().give(LampCode.VENT).give(LampCode.PUSH)
    assert (drive.world.levers.reduction_kpa, drive.stands_for(6)) == (110, True)
    assert drive.give(LampCode.VENT_OFF).give(LampCode.PUSH).running(1).world.levers.reduction_kpa == 0


def test_every_other_code_stops_a_move_and_the_manual_names_each_code():
    for code in set(range(256)) - REACTIONS.keys():
        orders = RemoteOrders(DrivingRules(), Distances())
        for each in (LampCode.PUSH, code):
            orders.receive(each, 0.0, End.FRONT, True, None)
        assert (reaction_to(code), orders.move) == (Reaction.STOP, None)
    manual = (ROOT / "docs/drivers/automatic-driving.md").read_text(encoding="utf-8")
    assert [name for name in NAMES.values() if re.sub(r"\d+号", "", name) not in manual] == []


@clause("VSTR 8.7.2.4")
@pytest.mark.parametrize("off_m", [-2.5, -0.6, 0.8, 20])
def test_the_jog_puts_the_locomotive_on_the_spotting_mark(off_m):
    drive = Automatic.remote(
        "7G", 200 - 9.4 - off_m, wagons=8, loaded=8, hoses=8, routes=[], station=hump_yard(), plan=("1道+1",)
    )
    drive.give(LampCode.LOCATE)
    drive.until(lambda: drive.kmh).wait(0.1)
    assert (drive.world.levers.independent >= jog.LIGHT_BRAKE) == (abs(off_m) < 1)
    assert (drive.parked().run_m, drive.intervened) == (pytest.approx(off_m, abs=0.3), False)


@clause("VSTR 8.7.2.4")
def test_the_jog_gives_up_after_three_tries():
    drive = Automatic.remote(
        "7G", 189, wagons=0, loaded=0, hoses=0, routes=[], station=hump_yard(), plan=("1道+1",)
    )
    drive.world.train.brake._slowness = 12  # a brake so slow that every try runs past
    drive.give(LampCode.LOCATE).until(lambda: Notice.SPOTTING_MISSED in drive.notices)
    assert (drive.driving.tries, drive.stands_for(10)) == (3, True)


@pytest.mark.parametrize("mass", [0.8, 1.2])
def test_it_estimates_the_mass(mass):
    drive = Automatic.remote(
        offset_m=300, wagons=20, loaded=20, hoses=20, truth=Truth(mass=mass, braking=1 / mass)
    )
    drive.give(LampCode.FIVE_CARS).parked()
    assert drive.driving.mass_t == pytest.approx(drive.world.train.mass_t, rel=0.05)


def test_a_consist_that_it_cannot_move_is_reported_and_left_braked():
    drive = Automatic.remote(offset_m=100, wagons=40, loaded=40, hoses=0, routes=[], truth=Truth(power=0.1))
    drive.give(LampCode.ONE_CAR).until(lambda: Notice.STALLED in drive.notices).wait(0.5)
    assert (drive.world.levers.notch, drive.world.levers.independent, drive.run_m) == (0, 1, 0)


def test_a_propelling_speed_beyond_the_standards_is_refused(tmp_path):
    (tmp_path / "own.toml").write_text("version = 1\n[driving]\npropelling_kmh = 31")
    with pytest.raises(InputError, match="propelling_kmh must be from 3 to 30"):
        load_settings(tmp_path / "own.toml")


@clause("VSTR 8.7.2.2", "VSTR 8.7.2.3")
def test_runs_of_the_campaign_stop_within_our_figures():
    campaign = remote.RemoteCampaign(TRAINING_YARD, 1)
    # In 79 a fall comes into view beyond the called wagons, 338 crawls on a fall, and 353 jogs back.
    report = remote.summary([campaign.run_one(number) for number in (0, 6, 79, 338, 353)])
    assert (report["stops"], report["failed_runs"], report["power_against_the_brake_s"]) == (5, [], 0)
    assert (report["max_stop_error_light_or_hauling_m"] < 2, report["max_stop_error_m"] < 3.5) == (True, True)


@pytest.mark.parametrize(("code", "distance_m"), [(LampCode.ONE_CAR, 11), (LampCode.FIVE_CARS, 55)])
def test_on_a_fall_that_its_own_brake_cannot_hold_the_train_brake_makes_the_stop(code, distance_m):
    yard = training_yard()
    features = [replace(f, gradients=((0.0, -5.0),)) if f is yard.tracks["D3G"] else f for f in yard.features]
    station, truth = Station(yard.header, features, yard.checksum), Truth(mass=1.2, braking=0.75)
    drive = Automatic.remote(offset_m=100, wagons=30, loaded=30, hoses=30, station=station, truth=truth)
    drive.give(code).parked()
    assert (drive.run_m, drive.intervened, drive.stands_for(30)) == (
        pytest.approx(distance_m, abs=1),
        False,
        True,
    )


def test_an_automatic_move_is_recorded_and_reruns_to_the_same_outputs(tmp_path):
    scenario, station = load_scenario("remote-control")
    training = Training(Simulation(station, scenario), tmp_path)
    for _ in range(250):
        training.step()
    training.close()
    (path,) = tmp_path.glob("*.sqlite")
    with open_record(path) as record:
        changes = [(event.name, event.detail) for event in record.events() if event.kind == "driving"]
    assert (changes[-1], verify(path)) == (("remote", '{"lacking":[]}'), (250, None))
