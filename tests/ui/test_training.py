from PySide6.QtCore import QSize, Qt

from app.protocols.lamp import LampCode
from app.station.features import Lie
from app.station.yard_state import Aspect
from tests.support import clause


def click_on(qtbot, diagram, points, name, button=Qt.MouseButton.LeftButton):
    diagram.grab()
    qtbot.mouseClick(diagram, button, pos=getattr(diagram, points)[name].toPoint())


@clause("VSTR 7.2.7")
@clause("VSTR 7.3.1a")
def test_a_trainee_who_ignores_a_blue_signal_is_warned_by_voice_then_braked_and_stops_short(
    trainee, language
):
    me = trainee().type("rsssssqqqq")
    me.until(lambda: me.world.train.speed_mps > 1).until(lambda: not me.world.train.speed_mps)
    spoken = [clip.removeprefix(f"{language}/") for clip in me.listener.heard]
    order = [spoken.index(clip) for clip in ("signal_ahead", "tones/alarm", "slow_down", "service_brake")]
    assert order == sorted(order)
    assert (me.world.judge.overruns, me.outputs.verdict.stop.name) == ([], "D7")
    assert me.outputs.order.service_brake
    assert not me.type("aaaa").click(me.dmi.keys["confirm"]).outputs.order.service_brake


def test_the_desk_works_by_mouse_and_its_levers_lock_each_other(trainee):
    me = trainee()
    desk = me.exercise.desk
    assert not desk.throttle.isEnabled()
    me.click(desk.reverser.buttons[-1], desk.throttle.buttons[2], desk.automatic.buttons[70], desk.emergency)
    real = me.world.desk
    assert (real.handle, real.notch, real.reduction_kpa, real.emergency) == (-1, 2, 70, True)
    assert me.type("r").world.desk.handle == -1


def test_a_route_is_set_by_clicking_its_signals_and_a_conflict_is_explained(trainee, qtbot):
    me = trainee()
    panel = me.exercise.signals
    for name in ("D7", "D15"):
        click_on(qtbot, panel.diagram, "signal_lamps", name)
    assert me.wait(4).outputs.verdict.stop.name == "D16"
    click_on(qtbot, panel.diagram, "blades", "9")
    me.wait()
    assert panel.refusal.text() == "9-11DG is locked by a route"
    click_on(qtbot, panel.diagram, "signal_lamps", "D7", Qt.MouseButton.RightButton)
    assert me.wait().world.interlocking.state.aspects["D7"] is Aspect.BLUE
    click_on(qtbot, panel.diagram, "blades", "9")
    assert me.wait(4).world.interlocking.state.lies["9"] is Lie.REVERSE


def test_the_handset_and_the_couplings(trainee):
    me = trainee()
    me.click(me.exercise.handset.keys[LampCode.FIVE_CARS])
    assert "Five cars" in me.written(me.dmi.work)
    me.exercise.tabs.setCurrentIndex(1)
    couplings = me.exercise.couplings
    me.click(couplings.count.more, couplings.count.more, couplings.detach).click(couplings.hoses).wait(1)
    assert "5 wagons · 5 hoses" in me.written(me.dmi.work)
    assert "Detached 3 wagons" in me.exercise.log.lines.text()


def test_touching_the_desk_takes_over_from_a_scripted_driver(trainee):
    me = trainee()
    me.window.choose_driver("asleep")
    assert me.wait(5).exercise.desk.throttle.value == 4
    assert me.type("a").wait(3).world.desk.notch == 3
    assert me.window.drivers.currentText() == "You drive"


def test_another_scenario_and_another_language_are_a_click_away(trainee, qtbot):
    me = trainee()
    me.window.scenarios.setCurrentText("A dead end")
    assert me.wait().outputs.consist.wagons == 10
    me.click(me.window.language.buttons["zh"])
    qtbot.waitUntil(lambda: me.window.restart_key.text() == "重新开始")
    assert "有信号控制" in me.written(me.dmi.status)


def test_it_fits_a_small_screen(trainee, language):
    least = trainee().window.minimumSizeHint()
    assert least.boundedTo(QSize(1024, 730)) == least


def test_live_the_worker_thread_runs_the_cycle_and_the_sound_is_tested_first(trainee, qtbot):
    me = trainee()
    me.window.go_live()
    qtbot.waitUntil(lambda: me.world.now_s > 5.5 and "en/sound_test" in me.listener.heard, timeout=20_000)
    me.window.close()
