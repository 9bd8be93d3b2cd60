"""The port yard, through the training window."""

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
