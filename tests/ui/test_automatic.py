from msgspec.structs import replace

from app.control.picture import Condition, ControlState
from app.control.steps import Step, StepKind
from app.protocols.driving import DrivingMode
from app.protocols.hump import HumpAspect
from app.protocols.lamp import LampCode
from tests.support import clause
from ui.cab.dmi import Dmi


def engage(me, mode):
    me.click(me.dmi.keys["mode"]).click(me.dmi.panel.driving.buttons[mode])
    assert "× Authorised" in me.written(me.dmi.driving)
    return me.click(me.dmi.panel.authorise_key).click(me.dmi.panel.close_key)


@clause("VSTR 7.4.2.1", "VSTR 7.4.2.2")
def test_a_trainee_drives_from_the_handset_and_takes_over_with_a_lever(trainee):
    me = trainee("remote-control")
    assert not me.dmi.driving.isVisible()
    shown = engage(me, DrivingMode.REMOTE).written(me.dmi.driving)
    assert [text for text in shown if text.startswith("×")] == ["× Order to move"]
    me.click(me.exercise.handset.keys[LampCode.THREE_CARS]).until(lambda: me.world.train.speed_mps > 0.5)
    assert {"Under power", "Target speed", "32 m"} <= set(me.written(me.dmi.driving))
    me.type("s").wait(0.5)
    assert (me.dmi.driving.isVisible(), "en/automatic_off" in me.listener.heard) == (False, True)


@clause("VSTR 7.4.6.8", "VSTR 7.4.6.9")
def test_a_trainee_changes_to_the_hump_yard_and_works_its_panel(trainee):
    me = trainee()
    me.window.scenarios.setCurrentIndex(list(me.window._course.scenarios).index("hump"))
    me.window.show()
    me._qtbot.waitUntil(me.dmi.isVisible)
    panel = engage(me, DrivingMode.HUMP).exercise.hump
    me.click(panel.keys[HumpAspect.GREEN]).wait(1).click(panel.speed.more).click(panel.speed.more).wait(12)
    assert {"T1 Flashing green", "Push fast 9 km/h", "Push over"} <= set(me.written(me.dmi.hump))
    assert panel.receipt.text().startswith("Receipt: Hump control · obeying · ")
    me.click(panel.keys[HumpAspect.RED]).wait(0.6)
    assert ("T1 Steady red" in me.written(me.dmi.hump), "en/hump_stop" in me.listener.heard) == (True, True)


def test_every_state_aspect_and_step_fits_its_place(trainee, qtbot, language):
    me = trainee("hump")
    me.window.choose_driver("careful")
    view = me.wait(5).exercise.training.view().cab
    dmi = Dmi(me.window.scene, me.exercise.training.simulation.settings, lambda _: None, me.window.voice)
    qtbot.addWidget(dmi)
    outputs, cut_short = view.outputs, set()
    widest = replace(outputs.driving, lacking=tuple(Condition), target_mps=11, target_m=3999, mass_t=9999)
    shown = [
        replace(
            outputs, driving=replace(widest, state=state), drive=replace(outputs.drive, horn=True, sand=True)
        )
        for state in ControlState
    ]
    shown += [replace(outputs, driving=replace(widest, mode=mode)) for mode in DrivingMode]
    shown += [
        replace(
            outputs, hump=replace(outputs.hump, order=replace(outputs.hump.order, aspect=a, speed_kmh=15))
        )
        for a in HumpAspect
    ]
    shown += [
        replace(outputs, hump=replace(outputs.hump, steps=(Step(kind, 0, 0),) * 12)) for kind in StepKind
    ]
    for each in [*shown, replace(outputs, driving=None)]:
        dmi.show_view(replace(view, outputs=each))
        for instrument in (dmi.driving, dmi.hump):
            instrument.grab()
            cut_short.update(instrument.cut_short)
    assert cut_short == set()
