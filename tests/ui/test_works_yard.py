"""The port yard, through the training window."""

from app.rolling_stock.consist import End
from app.simulation.scenario import Scenario, Standing, Start
from app.station.features import Lie
from app.station.map_file import load_map
from app.supervision.notices import Notice
from app.supervision.unlocks import Unlock
from station_maps import PORT_YARD
from tests.support import Drive, clause
from ui.diagram.scene import Overlay, Scene
from ui.diagram.view import Diagram


def test_the_lie_of_hand_points_is_confirmed_twice_on_the_unlock_panel(trainee):
    me = trainee("quay")
    me.exercise.training.hand_over("careful")
    while not me.outputs.verdict.fork:
        me.wait(5)
    panel = me.click(me.dmi.keys["unlock"]).dmi.panel
    me.click(panel.lies[Lie.REVERSE])
    assert (panel.question.text(), me.outputs.verdict.lies) == (
        "Has the shunter seen that turnout 101 lies reverse?",
        (),
    )
    assert not panel.keys[Unlock.WALKING_PACE].isEnabled()
    assert me.click(panel.confirm).outputs.verdict.lies == (("101", Lie.REVERSE),)


@clause("VSTR 7.2.1")
def test_the_diagram_names_the_sidings_and_what_stands_on_them(qtbot):
    diagram = Diagram(Scene(load_map(PORT_YARD)))
    qtbot.addWidget(diagram)
    diagram.resize(1800, 400)
    diagram.show_overlay(Overlay())
    diagram.grab()
    assert {"码1", "T1", "港门道口", "Weighbridge ≤5"} <= {text for text, _ in diagram.labels}
    assert diagram.derailers.keys() == {"T1", "T2"}


def test_the_duty_officer_is_alarmed_by_wagons_left_foul_and_by_a_locomotive_that_is_cut_out():
    standing = (Standing(track="码2", from_m=20, wagons=2),)
    scenario = Scenario(start=Start(track="IG", offset_m=440), standing=standing)
    drive = Drive(scenario, protection=False, station=load_map(PORT_YARD), office=True)
    drive.desk(handle=1, notch=2).until(lambda: Notice.CUT_OUT in drive.verdict.faults).wait(1)
    assert {
        "Wagons stand foul of turnout 105.",
        "Locomotive 5001 is moving with its protection cut out.",
    } <= set(drive.alarms)


def test_wagons_at_both_ends_are_entered_on_the_consist_panel(trainee):
    me = trainee(track="5G", offset_m=300)
    panel = me.click(me.dmi.keys["consist"]).dmi.panel
    me.enter(panel.wagons, "7")
    me.enter(panel.opposite, "3")
    consist = me.click(panel.enter).outputs.consist
    assert [consist.wagons_on(end) for end in End] == [4, 3]


def test_the_shunter_kicks_a_cut_and_the_driver_is_asked_for_the_hook(trainee):
    me = trainee("kicking")
    me.exercise.training.hand_over("careful")
    me.exercise.tabs.setCurrentIndex(1)
    me.until(lambda: abs(me.world.train.speed_mps) > 3).click(me.exercise.couplings.kick)
    me.type("A" * 8).type("W" * 5).until(lambda: not me.world.train.speed_mps).wait(2)
    ((wagons, speed_mps),) = [(len(cut.wagons), cut.speed_mps) for cut in me.world.yard.rolling]
    assert wagons == 1 and 2.5 < speed_mps < 4
    assert Notice.CONFIRM_HOOK in me.outputs.verdict.notices


def test_the_cab_names_the_locomotive_that_it_waits_for(trainee):
    me = trainee("three-engines")
    me.exercise.training.hand_over("careful")
    me.until(lambda: Notice.CONSIST_AHEAD in me.outputs.verdict.notices)
    assert {"5002", "Consist foul"} <= set(me.written(me.dmi.target))
