"""Yard work in the true world, through the whole system: both ends, running round, kicks, partings and neighbours."""

import json
from functools import cache

import pytest
from msgspec.structs import replace

from app.errors import InputError
from app.ground.cycle.neighbour_watch import Heard, NeighbourWatch
from app.ground.office.requests import SignOff
from app.network.locomotive_report import LocomotiveReport
from app.onboard.cycle.commands import ConfirmHook, EnterConsist, RequestUnlock
from app.onboard.cycle.settings import Engine
from app.protocols.neighbours import Whereabouts
from app.rolling_stock.consist import End
from app.simulation.events import CutLink, Detach, InjectFault, Kick, PartCoupler, SendTrain
from app.simulation.faults.catalogue import Fault
from app.simulation.run import run
from app.simulation.scenario import Crew, Other, Scenario, Standing, Start, Wagons
from app.simulation.scenario_files import load_scenario
from app.simulation.simulation import Simulation
from app.simulation.staging import enact
from app.simulation.world.desk import Desk
from app.simulation.world.truth import Truth
from app.simulation.world.world import Incident
from app.station.features import Derailer
from app.station.map_file import load_map
from app.station.position import Direction, Position
from app.station.yard_state import Aspect, YardState, encode_state
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock
from station_maps import PORT_YARD
from tests.support import Drive, clause


@cache
def port():
    return load_map(PORT_YARD)


def other(track, offset_m, facing="along", driver="asleep", **more):
    start = Start(track=track, offset_m=offset_m, facing=facing)
    return Other(
        locomotive=Engine(number="5002"), start=start, crew=Crew(driver=driver), **({"waits_s": 4.5} | more)
    )


def has_coupled(drive):
    return lambda: any(each.incident is Incident.COUPLED for each in drive.world.happenings)


@clause("VSTR 7.2.11")
def test_a_hook_couples_at_the_bare_end_and_the_next_move_stops_with_those_wagons_leading():
    standing = (Standing(track="5G", from_m=200, wagons=3),)
    drive = Drive.at("5G", 260, wagons=2, standing=standing, plan=("5道+3",), office=True)
    drive.up_to(3, handle=-1, notch=1).until(has_coupled(drive)).park().press(ConfirmHook(0)).wait(1)
    consist = drive.outputs.consist
    assert [consist.wagons_on(end) for end in End] == [2, 3]
    assert (drive.outputs.standing, drive.verdict.faults) == ((), ())
    drive.desk(handle=-1, notch=4).to_a_stand()
    assert 20 < drive.hazard.distance_m == pytest.approx(drive.verdict.stop.object_m + 2, abs=1)
    assert not drive.offences
    assert drive.happen(Detach(wagons=3, end="rear")).simulation.true_consist().wagons_on(End.FRONT) == 2


def test_wagons_are_left_and_taken_by_the_other_end_with_no_alarm():
    drive = Drive.at("5G", 400, wagons=2, end="rear", standing=(Standing(track="5G", from_m=450, wagons=3),))
    drive.happen(Detach(wagons=2)).wait(1).up_to(3, notch=1).until(has_coupled(drive)).park().wait(2)
    assert (drive.outputs.consist.wagons_on(End.FRONT), drive.outputs.consist.wagons) == (3, 3)
    assert Notice.CONSIST_END not in drive.notices
    assert max(drive.levels) < Level.TRACTION_CUT


def with_both_ends(*plan):
    """Stopped in 5道 with three wagons in front and two behind, once the first hook has coupled them."""
    standing = (Standing(track="5G", from_m=300, wagons=3),)
    drive = Drive.at("5G", 280, wagons=2, end="rear", standing=standing, plan=("5道+3", *plan), office=True)
    drive.up_to(3, notch=1).until(has_coupled(drive)).park().press(ConfirmHook(0)).wait(1)
    drive.simulation.enters_consist = False
    return drive.up_to(5, notch=2).wait(5).park().wait(1)


@clause("VSTR 7.2.11")
@pytest.mark.parametrize(("end", "handle", "after"), [("rear", 1, [3, 0]), ("front", -1, [1, 2])])
def test_wagons_that_either_end_could_have_left_are_those_that_the_consist_draws_away_from(
    end, handle, after
):
    drive = with_both_ends("5道-2").happen(Detach(wagons=2, end=end)).press(ConfirmHook(1)).wait(1)
    assert (drive.outputs.duty.plan.either_end, drive.outputs.consist.wagons) == (True, 5)
    drive.up_to(5, handle=handle, notch=2).wait(12).press(ConfirmHook(1)).wait(1)
    assert [drive.outputs.consist.wagons_on(each) for each in End] == after
    (listed,), (true,) = drive.outputs.standing, drive.world.cuts[0].as_entered()
    assert abs(listed.from_m - true.from_m) < listed.doubt_m + 2 < 14


def test_an_entry_says_which_end_left_the_wagons():
    drive = with_both_ends("5道-2").happen(Detach(wagons=2, end="rear"))
    drive.press(EnterConsist(drive.simulation.true_consist())).wait(1)
    (listed,), (true,) = drive.outputs.standing, drive.world.cuts[0].as_entered()
    assert abs(listed.from_m - true.from_m) < listed.doubt_m + 2 < 14


def test_a_driver_who_pushes_on_with_the_wagons_of_a_hook_is_asked_to_confirm_it():
    drive = Drive.at(
        "5G", 280, standing=(Standing(track="5G", from_m=300, wagons=3),), plan=("5道+3",), office=True
    )
    drive.up_to(3, notch=1).until(has_coupled(drive)).park().wait(1)
    assert Notice.CONFIRM_HOOK not in drive.verdict.notices
    assert Notice.CONFIRM_HOOK in drive.up_to(4, notch=2).wait(12).verdict.notices


@pytest.mark.parametrize(("loosed_by", "derailed"), [(Kick(wagons=2), False), (PartCoupler(wagons=2), True)])
def test_a_brakeman_stops_a_cut_before_a_derailer_and_one_with_no_brakeman_is_derailed(loosed_by, derailed):
    derailer = port().all(Derailer)[0]
    scenario = Scenario(
        start=Start(track=derailer.track, offset_m=derailer.offset_m - 170),
        consist=Wagons(wagons=2, loaded=2),
        standing=(),
    )
    world = Simulation(port(), scenario, protection=False).world
    world.train.speed_mps = 3.0
    enact(world, loosed_by)
    world.desk = Desk(emergency=True)
    while world.now_s < 5 or world.yard.rolling:
        world.step()
    assert [each.kind for each in world.yard.collisions] == ["derailer"] * derailed


def test_a_kicked_cut_is_listed_where_it_stops():
    scenario = replace(load_scenario("kicking")[0], standing=())
    drive = Drive(scenario, office=True).up_to(12, notch=4).happen(Kick(wagons=2)).park()
    assert Notice.CONFIRM_HOOK in drive.verdict.notices
    drive.press(ConfirmHook(0)).until(lambda: not drive.world.yard.rolling)
    (listed,), (true,) = drive.outputs.standing, drive.world.cuts[0].as_entered()
    assert (listed.track, listed.wagons, drive.outputs.consist.wagons) == (true.track, 2, 3) == ("5G", 2, 3)
    assert abs(listed.from_m - true.from_m) < listed.doubt_m / 2
    assert drive.alarms == ["Wagons on 5道 are listed by reckoning. Enter where they stand."]
    assert max(drive.levels) < Level.TRACTION_CUT


def test_with_no_plan_the_brakeman_reports_a_cut_that_he_has_brought_up_to_other_wagons():
    standing = (Standing(track="5G", from_m=100, wagons=3),)
    drive = Drive(replace(load_scenario("kicking")[0], standing=standing, plan=()))
    drive.up_to(14, notch=4).happen(Kick(wagons=2)).park().until(lambda: not drive.world.yard.rolling).wait(1)
    assert [entry.to_m for entry in drive.outputs.standing] == pytest.approx([142.9, 100], abs=0.5)


def test_a_parting_of_piped_wagons_is_named_at_once_in_the_cab_and_to_the_duty_officer():
    drive = Drive.at("5G", 300, wagons=8, hoses=8, end="rear", office=True).up_to(10, notch=4)
    drive.happen(PartCoupler(wagons=3), then_s=3)
    assert "The consist of locomotive 5001 may have parted." in drive.alarms
    assert Notice.CONSIST_PARTED in drive.until(lambda: not drive.kmh).verdict.faults


def test_the_drivers_own_emergency_brake_is_no_parting():
    drive = Drive.at("5G", 300, wagons=8, hoses=8, end="rear").up_to(10, notch=4)
    assert Notice.CONSIST_PARTED not in drive.desk(handle=1, emergency=True).wait(10).notices


def test_unpiped_wagons_that_part_in_the_throat_show_by_occupancy():
    drive = Drive.at("D3G", 840, wagons=6, end="rear", routes=[("D3", "D15")]).up_to(8, notch=2)
    drive.until(lambda: "D3G" not in drive.world.occupied()).park().up_to(1)
    drive.happen(PartCoupler(wagons=4)).up_to(20, notch=3)
    drive.until(lambda: Notice.CONSIST_PARTED in drive.notices, within_s=40)


def test_setting_back_into_a_released_section_waits_for_leave_and_is_then_slow():
    drive = Drive.at("D3G", 840, routes=[("D3", "D15")]).up_to(10)
    drive.until(lambda: drive.truth.track.startswith("9-11DG")).wait(8).park()
    drive.desk(handle=-1, notch=2).wait(30)
    assert (drive.verdict.stop.kind, drive.kmh) == (Kind.RELEASED, 0)
    drive.desk(handle=-1).press(RequestUnlock(Unlock.WALKING_PACE, drive.verdict.unlockable))
    assert drive.permitted_kmh == pytest.approx(5)


@pytest.mark.parametrize("protection", [True, False])
def test_two_sleeping_drivers_head_on_are_both_stopped(protection):
    drive = Drive.at("5G", 300, others=(other("5G", 700, "against"),), protection=protection)
    collisions = drive.by("asleep").wait(90).world.yard.collisions
    assert [(each.kind, each.is_harmful) for each in collisions] == [("end_on", True)] * (not protection)
    assert drive.top_kmh > 15


@pytest.mark.parametrize("protection", [True, False])
def test_two_sleeping_drivers_who_converge_on_hand_points_do_not_meet(protection):
    second = other("码1", 50, "against", consist=Wagons(wagons=8, end="rear"))
    drive = Drive.at("衡1", 125, "against", station=port(), others=(second,), protection=protection)
    assert bool(drive.by("asleep").wait(40).world.yard.collisions) is not protection


def test_a_silent_locomotive_is_anywhere_on_its_road_until_it_is_signed_off():
    silent = other("5G", 600, driver="careful", waits_s=999, events=(CutLink(link="radio", at_s=6),))
    drive = Drive.at("5G", 200, others=(silent,), office=True)
    assert drive.verdict.stop.kind is Kind.CONSIST
    assert (drive.wait(50).verdict.stop.kind, drive.permitted_kmh) == (Kind.UNHEARD_CONSIST, 0)
    assert {span.track for span in drive.outputs.neighbours[0].body} == {"5G"}
    assert drive.order(SignOff("5002")).wait(1).verdict.stop.kind is Kind.SIGNAL


def test_a_train_comes_in_under_yellow_and_leaves_again():
    drive = Drive.at("D2G", 130, station=port()).happen(SendTrain(start="X", end="D10"), then_s=5)
    assert drive.world.interlocking.state.aspects["X"] is Aspect.YELLOW
    drive.until(lambda: drive.world.occupied() == {"IG", "D2G"}).until(lambda: not drive.world.yard.passing)
    assert (drive.wait(1).world.occupied(), drive.world.interlocking.state.locked) == ({"D2G"}, set())
    assert drive.happen(SendTrain(start="D2", end="SI")).simulation.refusals


def test_the_shipped_scenario_makes_a_careful_driver_wait_for_the_other_locomotive():
    scenario, station = load_scenario("three-engines")
    simulation, stops = Simulation(station, replace(scenario, duration_s=60)), set()
    outcome = run(simulation, lambda _, __, out: stops.add(out.verdict.stop and out.verdict.stop.kind))
    assert Kind.FOUL_CONSIST in stops
    assert (outcome.interventions, simulation.world.yard.collisions) == (0, [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('locomotive = {}\nstart = { track = "6G", offset_m = 50 }', "another locomotive is 5001 too"),
        (
            'locomotive = { number = "2" }\nstart = { track = "9X", offset_m = 50 }',
            r"others\[0\].start.track",
        ),
        ('locomotive = { number = "2" }\nstart = { track = "3G", offset_m = 105 }', r"others\[0\].start"),
    ],
)
def test_a_mistake_in_another_locomotive_is_named(tmp_path, text, cause):
    (path := tmp_path / "s.toml").write_text(f'[start]\ntrack = "3G"\noffset_m = 100\n[[others]]\n{text}')
    with pytest.raises(InputError, match=cause):
        scenario, station = load_scenario(str(path))
        Simulation(station, scenario)


def test_wagons_that_are_left_stop_another_locomotive_before_their_hook_is_ticked():
    waiting = other("5G", 700, "against", driver="careful", waits_s=999)
    drive = Drive.at("5G", 300, wagons=4, plan=("5道-4", "6道+1"), others=(waiting,), office=True)
    far_m = drive.up_to(3).park().wait(3).world.train.spans()[0].to_m
    drive.happen(Detach(wagons=4)).up_to(8, handle=-1).wait(15).park().wait(2)
    (known,) = drive.simulation.fleet.others[0].onboard.supervisor.yard_work.others.supervised
    assert not drive.outputs.standing
    assert max(span.to_m for span in known.body) == pytest.approx(far_m, abs=8)


def test_a_consist_that_has_kicked_all_its_wagons_has_no_slack_left_running():
    drive = Drive.at("5G", 200, wagons=2, truth=Truth(slack_m=0.04)).up_to(12, notch=4)
    assert drive.happen(Kick(wagons=2)).park().world.train.slack.gaining_mps == 0


@pytest.mark.parametrize(("speed_mps", "reaches"), [(0.0, False), (1.0, True)])
def test_the_doubt_of_a_standing_consist_stays_out_of_a_section_that_another_locomotive_enters(
    yard, speed_mps, reaches
):
    def heard(number, place, front_m, speed_mps):
        where = Whereabouts((place,), front_m, 10)
        report = LocomotiveReport(
            type="DF7C", length_m=20, mode=Mode.SIGNALS, middle=place, speed_mps=speed_mps, whereabouts=where
        )
        return Heard(number, report, 0.0, True)

    standing = Position("D3G", yard.length_m("D3G") - 100, Direction.ALONG)
    (beyond,) = yard.advance(standing, 104, {})
    watch, both = NeighbourWatch(yard), [heard("1", standing, 105, speed_mps), heard("2", beyond, 10, 3.0)]
    for now_s, tracks in enumerate((["D3G"], ["D3G", beyond.track], ["D3G", beyond.track])):
        state = YardState({}, {}, occupied=frozenset(map(yard.section_of.get, tracks)))
        watch.review(now_s, encode_state(yard, state), both)
    assert any(span.track == beyond.track for span in watch.others("2")[0].body) == reaches


@clause("VSTR 7.3.1f")
@pytest.mark.parametrize("at_s", [24, 27])
def test_a_base_station_that_shifts_on_hand_points_leaves_both_roads_supervised(at_s):
    scenario = Scenario(
        start=Start(track="联络线", offset_m=100, reverse=("101", "103")),
        events=(InjectFault(at_s=at_s, fault=Fault.BASE_SHIFTED, size=5, bearing_deg=-90),),
        standing=(),
    )
    simulation = Simulation(port(), scenario)
    while simulation.world.now_s < 60:
        outputs = simulation.step()
    assert "码1" in {place.track for place, _ in outputs.estimate.intervals}
    assert Notice.RECEIVER_PLACE_FAULT in outputs.verdict.faults


def test_two_careful_drivers_who_reach_a_fouling_point_together_are_not_braked():
    scenario = Scenario(
        start=Start(track="衡1", offset_m=120, facing="against"),
        others=(other("码1", 75, "against", "careful"),),
        duration_s=45,
    )
    simulation = Simulation(port(), scenario)
    assert (run(simulation).interventions, simulation.world.yard.collisions) == (0, [])


def test_simulate_reports_a_collision_between_two_locomotives(cli, tmp_path):
    path = tmp_path / "head-on.toml"
    path.write_text(
        """map = "port"
        duration_s = 40
        start = { track = "IG", offset_m = 100 }
        crew = { driver = "asleep" }
        [[others]]
        locomotive = { number = "5002" }
        start = { track = "IG", offset_m = 200 }
        crew = { driver = "absent" }
        """,
        encoding="utf-8",
    )
    results = [
        json.loads(cli("simulate", path, "--json", *flag).stdout) for flag in (["--no-protection"], [])
    ]
    assert [bool(result["collisions"]) for result in results] == [True, False]
    assert "end_on 5001 and 5002" in results[0]["offences"][0]
