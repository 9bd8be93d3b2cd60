from itertools import pairwise

import pytest

from app.rolling_stock.braking import Brake, BrakedTrain
from app.rolling_stock.vehicles import catalogue
from app.simulation.events import CloseSignal, ConnectHoses, Detach, FailTurnout, SetRoute, Throw
from app.simulation.scenario import Standing
from app.simulation.world.interlocking import Why
from app.simulation.world.truth import Truth
from app.simulation.world.world import Incident
from app.station.features import Lie
from app.station.yard_state import Aspect
from tests.support import Drive


def shown(drive):
    return drive.world.interlocking.state


def white(drive):
    return {name for name, aspect in shown(drive).aspects.items() if aspect is Aspect.WHITE}


@pytest.mark.parametrize(("wagons", "hoses"), [(0, 0), (20, 20), (10, 2)])
def test_the_physics_and_tbt_1407_agree_though_they_share_no_code(wagons, hoses):
    as_entered = Truth(braking=1, mass=1)
    drive = Drive.at("IG", 230, wagons=wagons, loaded=wagons, hoses=hoses, truth=as_entered, protection=False)
    drive.up_to(20, notch=7).wait(5)
    train = drive.world.train
    speed_mps, from_m = train.speed_mps, train.middle_m
    drive.desk(handle=1, emergency=True).until(lambda: not drive.kmh)
    formula = BrakedTrain.of(train.locomotive, catalogue().wagon, drive.outputs.consist)
    assert train.middle_m - from_m == pytest.approx(
        formula.stopping_distance_m(speed_mps, Brake.EMERGENCY, -1), rel=0.12
    )


def test_a_long_route_throws_its_turnouts_before_its_signals_clear():
    drive = Drive.at("D3G", 850).happen(SetRoute(start="D3", end="D15"), then_s=1)
    assert (white(drive), "7" in shown(drive).lies) == ({"D3"}, False)
    assert white(drive.wait(3)) == {"D3", "D7"}
    assert shown(drive).locked == {"3DG", "7-17DG", "9-11DG", "5G"}
    assert [shown(drive).lies[name] for name in ("7", "9", "11")] == [Lie.REVERSE, Lie.NORMAL, Lie.REVERSE]


def test_a_signal_closes_behind_the_whole_consist_and_the_route_releases_section_by_section():
    drive = Drive.at("D3G", 800, routes=[("D3", "D15")], wagons=4, hoses=4).up_to(14)
    locked = [shown(drive).locked]
    while locked[-1] and drive.world.now_s < 200:
        drive.wait(0.1)
        assert ("D3" in white(drive)) == ("D3G" in shown(drive).occupied)
        locked += [shown(drive).locked] * (shown(drive).locked != locked[-1])
    released = [sorted(before - after) for before, after in pairwise(locked)]
    assert released == [["3DG"], ["7-17DG"], ["5G", "9-11DG"]]


@pytest.mark.parametrize(
    ("event", "why", "name"),
    [
        (SetRoute(start="D13", end="D5"), Why.LOCKED, "9-11DG"),
        (SetRoute(start="D1", end="D7"), Why.LOCKED, "3DG"),
        (Throw(turnout="9", lie=Lie.REVERSE), Why.LOCKED, "9-11DG"),
        (Throw(turnout="6", lie=Lie.REVERSE), Why.OCCUPIED, "6DG"),
        (SetRoute(start="D2", end="X2"), Why.OCCUPIED, "6DG"),
        (SetRoute(start="X", end="D9"), Why.TRAIN_SIGNAL, "X"),
        (SetRoute(start="D9", end="D15"), Why.NO_ROUTE, "D9–D15"),
    ],
)
def test_conflicts_are_refused_and_change_nothing(event, why, name):
    drive = Drive.at(
        "D3G", 800, routes=[("D3", "D15")], standing=(Standing(track="6DG.2", from_m=5, wagons=2),)
    )
    before = shown(drive)
    drive.happen(event)
    assert ([refusal[1:] for refusal in drive.simulation.refusals], shown(drive)) == ([(why, name)], before)


def test_a_cancelled_route_stays_locked_while_a_train_approaches():
    drive = Drive.at("D3G", 800, routes=[("D3", "D15")]).happen(
        CloseSignal(signal="D3"), CloseSignal(signal="D7")
    )
    assert (white(drive), shown(drive).locked) == (set(), {"3DG"})
    assert shown(drive.wait(30)).locked == frozenset()


def test_a_signal_closes_for_good_when_a_turnout_loses_its_indication():
    drive = Drive.at("D3G", 800, routes=[("D3", "D15")]).happen(FailTurnout(turnout="9"))
    assert white(drive.happen(FailTurnout(turnout="9", failed=False))) == {"D3"}


def test_wagons_are_coupled_piped_and_left_and_the_dmi_is_kept_up_to_date():
    drive = Drive.at(
        "IG", 300, wagons=2, hoses=2, standing=(Standing(track="IG", from_m=350, wagons=3),)
    ).up_to(3)
    drive.until(lambda: drive.world.happenings).park().wait(1)
    assert (drive.outputs.consist.wagons, drive.outputs.consist.hoses, drive.outputs.standing) == (5, 2, ())
    assert drive.happen(ConnectHoses(hoses=9)).outputs.consist.hoses == 5
    (left,) = drive.happen(Detach(wagons=4), then_s=1).outputs.standing
    assert (drive.outputs.consist.wagons, left.wagons, round(left.to_m - left.from_m)) == (1, 4, 57)
    drive.up_to(5, handle=-1)
    assert [happening.incident for happening in drive.world.happenings] == [
        Incident.COUPLED,
        Incident.DETACHED,
    ]


def test_the_judge_sees_what_an_unprotected_train_does():
    drive = Drive.at("4G", 700, protection=False).desk(handle=1, notch=8)
    drive.until(lambda: any(h.incident is Incident.HIT_THE_END for h in drive.world.happenings))
    assert [(o.kind, o.name) for o in drive.judge.overruns][:3] == [
        ("signal", "D14"),
        ("turnout_against", "10"),
        ("turnout_against", "8"),
    ]
    assert drive.judge.overspeeds[0].name == "hauling"
    assert drive.world.happenings[0][1:3] == (Incident.RAN_THROUGH, "10")
