from random import Random

from app.simulation.campaigns.other_moves import OtherMoves
from app.simulation.campaigns.trial_yard import TrialYard
from app.simulation.campaigns.trials import Trials
from app.simulation.scenario import Scenario, Start, Wagons
from app.simulation.staging import world_for
from app.simulation.world.desk import Desk
from app.simulation.world.interlocking import RefusedError
from app.simulation.world.truth import Truth
from app.station.yard_state import Aspect
from tests.support import training_yard


def world_at(track, offset_m, wagons=0, **truth):
    start, consist = Start(track=track, offset_m=offset_m), Wagons(wagons=wagons, end="front")
    world = world_for(
        training_yard(), Scenario(start=start, consist=consist, standing=(), truth=Truth(**truth)), Random(1)
    )
    world.control_unit.isolated = True
    return world


def shown_after(world, seconds):
    for _ in range(round(seconds * 10)):
        world.step()
    return world.interlocking.state


def test_another_move_locks_its_route_occupies_it_in_turn_and_leaves_it_free():
    world, entered = world_at("IG", 300), []
    world.traffic.send(0.0, "D3", "D15", speed_mps=20.0)
    assert "9-11DG" in shown_after(world, 1).locked
    for _ in range(900):
        entered += sorted(shown_after(world, 0.1).occupied - {"IG", *entered})
    assert [section for section in entered if section.endswith("DG")] == ["3DG", "7-17DG", "9-11DG"]
    assert (world.interlocking.state.occupied, world.interlocking.state.locked) == ({"IG"}, set())


def test_a_track_circuit_may_show_what_is_not_there_and_miss_what_is():
    world = world_at("IG", 300)
    world.traffic.show_occupied("3DG")
    world.traffic.fail_to_shunt("IG")
    assert shown_after(world, 0.1).occupied == {"3DG"}
    world.traffic.show_occupied("3DG", False)
    world.traffic.fail_to_shunt("IG", False)
    assert shown_after(world, 0.1).occupied == {"IG"}


def test_a_signal_may_close_behind_the_first_wagon_and_that_is_no_overrun():
    world = world_at("D3G", 780, wagons=4, signals_close_early=True, slack_m=0.03, wagon_length_m=14.85)
    world.interlocking.set_route(0.0, "D3", "D15")
    world.desk = Desk(handle=1, notch=2)
    while "3DG" not in (shown := shown_after(world, 0.1)).occupied:
        assert shown.aspects["D3"] is Aspect.WHITE
    assert (shown.aspects["D3"], "D3G" in shown.occupied) == (Aspect.BLUE, True)
    assert (shown_after(world, 3).locked >= {"3DG", "5G"}, world.judge.overruns) == (True, [])


def test_other_moves_come_up_to_a_trials_way_but_never_change_where_it_ends():
    station, random = training_yard(), Random(1)
    trials, others, sent, left_ahead = Trials(station, harder=True), OtherMoves(station), 0, 0
    for _ in range(40):
        trial = trials.draw(random, "careful")
        world, sense = (
            world_for(station, trial.scenario, random),
            1 if trial.scenario.crew.handle == "forward" else -1,
        )
        interlocking = world.interlocking
        try:
            interlocking.set_way(0.0, trial.way)
        except RefusedError:
            continue
        before = world.judge.next_hazard(sense, shown_after(world, 0.1), interlocking.blades)
        yard = TrialYard(trial, world, others, random)
        left_ahead += yard.other_moves
        sent += not yard.other_moves and others.send_near(world, sense, random)
        for _ in range(300):
            world.step()
            yard.step()
        assert world.judge.next_hazard(sense, interlocking.state, interlocking.blades) == before
    assert (sent > 5, left_ahead > 0) == (True, True)
