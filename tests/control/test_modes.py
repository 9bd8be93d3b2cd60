import pytest
from msgspec.structs import replace

from app.control.picture import Condition, ControlState
from app.ground.office.requests import WithdrawPlan
from app.onboard.cycle.commands import Acknowledge, Authorise, RequestUnlock, SelectDriving
from app.protocols.driving import HANDED_BACK, Drive, DrivingMode, encode_drive
from app.protocols.lamp import LampCode
from app.simulation.events import CloseSignal, CutLink, LockTurnout, Reception
from app.simulation.world.desk import PARKED, Desk
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.unlocks import Unlock
from tests.control.crew import Automatic, hump_yard
from tests.support import clause, training_yard


@clause("VSTR 7.4.1", "VSTR 7.4.2.1")
@clause("VSTR 7.1.2")
def test_the_switch_chooses_among_three_modes_and_manual_is_the_first():
    drive = Automatic.at("D3G", 760)
    assert (drive.driving, drive.outputs.drive) == (None, None)
    for mode in (DrivingMode.REMOTE, DrivingMode.HUMP, DrivingMode.MANUAL):
        assert drive.press(SelectDriving(mode)).driving.mode is mode
    assert Notice.REFUSED_AUTHORITY in drive.press(Authorise()).verdict.notices


@clause("VSTR 7.4.2.1")
def test_an_automatic_mode_begins_only_at_rest_with_the_desk_left_safe():
    drive = Automatic.at("D3G", 400).desk().wait(0.5).press(SelectDriving(DrivingMode.REMOTE))
    assert (drive.driving, Notice.REFUSED_DESK in drive.verdict.notices) == (None, True)
    drive.up_to(4).press(SelectDriving(DrivingMode.REMOTE))
    assert (drive.driving, Notice.REFUSED_MOVING in drive.verdict.notices) == (None, True)


@clause("VSTR 7.4.2.2", "VSTR 7.4.3")
@pytest.mark.parametrize(
    "touch", [{"handle": 1}, {"independent": 0.8}, {"reduction_kpa": 50}, {"emergency": True}]
)
def test_any_lever_cuts_automatic_power_in_the_same_cycle(touch):
    drive = Automatic.remote().give(LampCode.PUSH).running(3)
    assert drive.outputs.drive.notch
    drive.world.desk = replace(PARKED, **touch)
    drive.step()
    assert (drive.world.levers, drive.outputs.drive, drive.driving) == (drive.world.desk, HANDED_BACK, None)
    assert Notice.AUTOMATIC_OFF in drive.wait(0.2).notices
    drive.until(lambda: not drive.kmh)
    assert drive.give(LampCode.PUSH).stands_for(8)


@clause("VSTR 7.4.3")
def test_a_stop_beats_a_go_and_supervision_beats_the_controller():
    drive = Automatic.remote().give(0x41).give(LampCode.PUSH)
    assert drive.stands_for(10)
    # A controller that has gone wrong asks for full power, all the way to a closed signal.
    drive = Automatic.at("D3G", 700).engage(DrivingMode.REMOTE)
    for _ in range(600):
        drive.step()
        drive.world.control_unit.receive(drive.world.now_s, encode_drive(Drive(handle=1, notch=8)))
    assert (drive.top_kmh > 10, drive.kmh, max(drive.levels) >= Level.SERVICE, drive.offences) == (
        True,
        0,
        True,
        [],
    )


def on_single_locked_turnouts():
    """Past its signal, so that only the locks hold the way."""
    drive = Automatic.at("5DG.2", 12, station=hump_yard(), plan=("1道+1",))
    return drive.happen(*(LockTurnout(turnout=name) for name in ("7", "9", "11", "13", "15"))).engage(
        DrivingMode.REMOTE
    )


REMOVALS = [
    pytest.param(Condition.AUTHORISED, lambda d: d.press(Authorise(False)), marks=clause("VSTR 7.4.4a")),
    pytest.param(Condition.COMMAND, lambda d: d.give(LampCode.NONE), marks=clause("VSTR 7.4.4b")),
    pytest.param(
        Condition.ROUTE,
        lambda d: d.happen(LockTurnout(turnout="15", locked=False)),
        marks=clause("VSTR 7.4.4c"),
    ),
    pytest.param(Condition.SIGNAL, lambda d: d.happen(CloseSignal(signal="D3")), marks=clause("VSTR 7.4.4d")),
    pytest.param(Condition.PLAN, lambda d: d.order(WithdrawPlan("5001")), marks=clause("VSTR 7.4.4e")),
    pytest.param(
        Condition.POSITION, lambda d: d.happen(Reception(fix="invalid")), marks=clause("VSTR 7.4.4f")
    ),
    pytest.param(Condition.SYSTEM, lambda d: d.happen(CutLink(link="lamp")), marks=clause("VSTR 7.4.4g")),
]


@pytest.mark.parametrize(("condition", "remove"), REMOVALS, ids=list(Condition))
def test_each_condition_that_is_removed_in_mid_move_stops_it(condition, remove):
    drive = (
        on_single_locked_turnouts()
        if condition is Condition.ROUTE
        else Automatic.remote(offset_m=500, office=True)
    )
    drive.give(LampCode.PUSH).running(8)
    assert drive.driving.lacking == ()
    seen, step = [], drive.step
    drive.step = lambda: (
        step(),
        seen.append((drive.driving.lacking, drive.outputs.drive, drive.kmh, drive.run_m)),
    )
    remove(drive).until(lambda: not drive.kmh, within_s=90)
    lacking, first, kmh, at_m = next(entry for entry in seen if entry[0])
    assert (lacking, first.notch, first.independent_percent, kmh > 7) == ((condition,), 0, 100, True)
    assert (drive.run_m - at_m < 45, drive.offences, drive.stands_for(10)) == (True, [], True)


@clause("VSTR 7.4.4e")
def test_a_route_that_does_not_lead_to_the_hook_moves_nothing():
    drive = Automatic.remote(plan=("6道+1",)).give(LampCode.PUSH)
    assert (Condition.PLAN in drive.driving.lacking, drive.stands_for(8)) == (True, True)


@clause("VSTR 7.4.4d")
def test_an_unlock_does_not_let_it_pass_a_closed_signal():
    drive = Automatic.remote(offset_m=785, routes=[]).happen(
        *(LockTurnout(turnout=name) for name in training_yard().turnouts)
    )
    drive.press(RequestUnlock(Unlock.PASS_SIGNAL, "D3")).give(LampCode.THREE_CARS)
    assert (drive.verdict.granted, Condition.SIGNAL in drive.driving.lacking, drive.stands_for(6)) == (
        (Unlock.PASS_SIGNAL,),
        True,
        True,
    )


@clause("VSTR 7.5.3")
def test_a_lost_ground_link_brakes_at_once_and_holds_until_the_driver_takes_over():
    drive = Automatic.remote(offset_m=500).give(LampCode.PUSH).running(10).happen(CutLink(link="radio"))
    drive.until(lambda: Notice.GROUND_LINK_LOST in drive.verdict.faults, within_s=3)
    asked = drive.outputs.drive
    assert (asked.notch, asked.independent_percent, asked.reduction_kpa) == (0, 100, 110)
    drive.happen(CutLink(link="radio", cut=False)).until(lambda: not drive.kmh).give(LampCode.PUSH).press(
        Authorise()
    )
    assert (drive.driving.state, drive.verdict.awaits_acknowledgement, drive.stands_for(10)) == (
        ControlState.HELD,
        True,
        True,
    )
    drive.press(Acknowledge())
    assert (drive.driving.mode, drive.world.levers.reduction_kpa) == (DrivingMode.MANUAL, 110)
    assert drive.desk(handle=1, notch=3).running(3).driving is None


def with_fault(drive, fault):
    host, step = drive.simulation.onboard, drive.simulation.onboard.step
    host.step = lambda now_s, inputs: step(now_s, replace(inputs, faults=(fault,)))
    return drive


@clause("VSTR 7.5.6")
def test_it_drives_on_with_one_source_set_aside():
    drive = with_fault(Automatic.remote().give(LampCode.PUSH).running(3), Notice.RECEIVER_SPEED_FAULT).wait(1)
    assert (drive.verdict.awaits_acknowledgement, drive.driving.lacking) == (True, ())
    assert drive.press(Acknowledge()).running(8).driving.mode is DrivingMode.REMOTE


@clause("VSTR 7.4.4g")
@pytest.mark.parametrize("fault", [Notice.SPEED_IN_DOUBT, Notice.BRAKES_WEAK])
def test_doubt_of_its_speed_or_its_brakes_holds_it(fault):
    drive = with_fault(Automatic.remote().give(LampCode.PUSH).running(3), fault)
    assert drive.until(lambda: not drive.kmh).driving.state is ControlState.HELD


@clause("VSTR 8.1.6.4")
def test_the_control_unit_brakes_by_itself_when_its_driving_orders_stop():
    unit = Automatic.at("D3G", 400).world.control_unit
    unit.receive(10.0, encode_drive(Drive(handle=-1, notch=2, reduction_kpa=55, sand=True, horn=True)))
    assert (unit.levers(10.1, PARKED), unit.horn) == (
        Desk(handle=-1, notch=2, reduction_kpa=60, sand=True),
        True,
    )
    assert unit.levers(10.6, PARKED) == Desk(independent=1.0, reduction_kpa=110)
