"""The DMI through a working shift: signing on, the keypad, light, yellow, and a real yard's names."""

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from app.ground.office.requests import SendPlan
from app.network.self_test_report import SelfTestReport
from app.onboard.cycle.cab_view import SignOnView
from app.onboard.cycle.duty_orders import DutyView
from app.onboard.cycle.plan_work import PlanView
from app.plans.plan import Assignment, Hook, Plan, Progress
from app.simulation.scenario import free_driving
from app.simulation.simulation import Simulation
from app.station.features import BufferStop
from app.supervision.modes import Mode
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock
from app.training.exercise import HandOver, Training
from tests.onboard.test_sign_on import ZHANG, checked, quick_hashes, with_roster  # noqa: F401
from tests.ui.conftest import Listener
from tests.ui.people import Driver
from tests.ui.reading import flaws, read
from ui import theme
from ui.cab.dmi import Dmi
from ui.cab.window import DmiWindow
from ui.diagram.scene import Scene
from ui.preferences import remember, remembered
from ui.voice.voice import Voice

PLAN = Plan(number="17", title="取送车", hooks=tuple(Hook(str(n), "+", n) for n in range(1, 13)))


def shown(qtbot, station, settings, view, send=lambda _: None, sign_on=lambda _: None):
    dmi = Dmi(Scene(station), settings, send, Voice(Listener()), end=view.outputs.active_end, sign_on=sign_on)
    qtbot.addWidget(dmi)
    dmi.show()
    dmi.add_plot()
    dmi.show_view(view)
    return dmi


def touch(dmi, keys):
    for key in keys:
        dmi.keypad.keys[key].click()


def has(widget, colour):
    image = widget.grab().toImage()
    return any(
        image.pixelColor(x, y).name() == colour
        for x in range(0, image.width(), 3)
        for y in range(0, image.height(), 3)
    )


def with_a_plan(view):
    plan = PlanView(Assignment(plan=PLAN, progress=Progress(1, 1, 0), signed_by="张伟"))
    duty = DutyView(admitted=True, limits=(), stops=(), leave=None, plan=plan, doubt=None)
    outputs = replace(view.outputs, duty=duty, driver="张伟")
    return replace(view, outputs=outputs, sign_on=SignOnView(True), self_test=SelfTestReport())


def test_a_driver_signs_on_by_the_keypad_and_signs_a_plan_by_name(qtbot, parked):
    site = with_roster(parked).staffed()
    me = Driver(qtbot, site)
    me.dmi = dmi = shown(
        qtbot, site.station, site["cab"].host.settings, site["I"].view(), *[site["I"].command] * 2
    )
    assert me.wait(6).message == "Sign on, under Menu"
    panel = me.click(me.open("menu").driver).dmi.panel
    touch(dmi, [*"1024", "next", *"99999"])
    assert "9" not in dmi.keypad.shown.text()
    checked(me.click(panel.enter).site)
    assert (me.wait(0.1).dmi.panel.problem.text(), panel.pin.text()) == ("That number or PIN is wrong.", "")
    touch(dmi, ZHANG.pin)
    checked(me.click(panel.enter).site)
    assert (me.wait(0.1).dmi.panel, "张伟" in [one.text for one in read(dmi.status)]) == (None, True)
    site.do(SendPlan("5001", Plan(number="17", hooks=(Hook("4", "+", 2),))))
    me.click(me.open("plan").sign_key)
    me.click(me.open("menu").driver).click(dmi.panel.off_key).wait(1)
    assert (site.outputs.driver, me.open("plan").heading.text()) == (None, "No. 17 · Signed for by 张伟")
    assert site["A"].locomotives.peers["5001"].document.report.signed_by == "张伟"


def test_every_number_is_entered_on_the_keypad(trainee, qtbot):
    me = trainee("section-work")
    panel = me.click(me.dmi.keys["consist"]).dmi.panel
    touch(me.dmi, [*"13", "delete", "2", "next", "clear"])
    assert not panel.enter.isEnabled()
    assert [field for field in panel.fields if field.property("chosen")] == [me.dmi.keypad.field]
    touch(me.dmi, [*"999"])
    assert me.dmi.keypad.caption.text().startswith("That digit was not taken. The most is")
    touch(me.dmi, ["clear", "5"])
    qtbot.mouseClick(panel.length.box, Qt.MouseButton.LeftButton)
    touch(me.dmi, "15.5")
    consist = me.click(panel.enter).outputs.consist
    assert (consist.wagons, consist.loaded, consist.length_m, me.dmi.keypad) == (12, 5, 15.5 * 11, None)
    panel = me.click(me.dmi.keys["mode"]).click(me.dmi.panel.work_key).dmi.panel
    touch(me.dmi, [*"0830", "next", *"0945", "next", *"10.3", "next", *"11", "next", *"10.625", "next"])
    typed = [field.text() for field in panel.fields][:6]
    assert typed == ["08:30", "09:45", "K10+300", "K11+000", "K10+625", "–"]


def test_yellow_comes_only_when_it_is_time_to_slow_down(trainee, qtbot):
    me, yellow = trainee(), theme.fill(theme.YELLOW)
    me.dmi.add_plot()
    parts = (me.dmi.dial, me.dmi.target, me.dmi.message, me.dmi.status, *me.dmi.keys.values())

    def is_yellow():
        return any(has(part, yellow) for part in parts), me.dmi.plot.limit.opts[
            "pen"
        ].color().name() == yellow

    assert me.wait().outputs.verdict.ladder.permitted < me.outputs.verdict.ceiling_mps
    assert is_yellow() == (False, False)
    me.type("rsssssqq").until(lambda: me.world.train.speed_mps > 3).type("aa")
    assert is_yellow() == (False, False)
    me.until(lambda: me.outputs.verdict.ladder.permitted < me.world.train.speed_mps + 0.2)
    assert (me.outputs.verdict.level, is_yellow()) == (0, (True, True))
    me.until(lambda: not me.world.train.speed_mps).wait(2)
    assert is_yellow() == (False, False)


def test_under_way_no_panel_hides_the_target_or_the_countdown_and_no_key_moves(trainee, qtbot, language):
    me = trainee()
    training = me.exercise.training
    resting = with_a_plan(training.view().cab)
    moving = with_a_plan(me.type("rsssssqq").wait(8).exercise.training.view().cab)
    resting, moving = (
        replace(
            view,
            outputs=replace(view.outputs, verdict=replace(view.outputs.verdict, offered=(Unlock.APPROACH,))),
        )
        for view in (resting, moving)
    )
    dmi = shown(qtbot, me.window.scene.station, training.simulation.settings, resting)

    def places(view):
        dmi.show_view(view)
        dmi.grab()
        keys = [key for key in dmi.panel.findChildren(QPushButton) if key.isVisible()][1:]
        return [key.mapTo(dmi, key.rect().center()) for key in keys]

    for name in ("unlock", "plan", "mode", "menu"):
        dmi.keys[name].click()
        assert places(resting) == places(moving)
        panel = dmi.panel
        assert not any(panel.geometry().intersects(p.geometry()) for p in (dmi.dial, dmi.target, dmi.message))
        assert not panel.geometry().intersects(dmi.diagram.geometry())
        assert panel.layout().totalMinimumHeightForWidth(panel.width()) <= panel.height()
    dmi.show_view(resting)
    dmi.panel.driver.click()
    dmi.show_view(moving)
    assert (dmi.panel, dmi.keypad) == (None, None)


def test_language_theme_and_brightness_are_chosen_in_the_cab_and_remembered(trainee, qtbot):
    me = trainee()
    cab = me.window.scene.station, me.exercise.training.simulation.settings, me.exercise.training.view().cab
    dmi = shown(qtbot, *cab)
    dmi.theme_key.click()
    assert dmi.grab().toImage().pixelColor(20, 70).name() == "#ffffff"
    dmi.keys["menu"].click()
    dmi.panel.brightness.buttons[30].click()
    dmi.panel.language.buttons["zh"].click()
    remember().result()
    assert (remembered().language, remembered().theme, remembered().brightness) == ("zh", "day", 30)
    window = DmiWindow(shown(qtbot, *cab))
    qtbot.addWidget(window)
    light = window.dmi.grab().toImage().pixelColor(20, 70).lightnessF() ** 2.2
    assert light == pytest.approx(0.3, abs=0.02)


def at_a_stop_to_unlock(view, station):
    name, verdict = station.all(BufferStop)[0].name, view.outputs.verdict
    stop = replace(verdict.governing, kind=Kind.DEAD_END, name=name, distance_m=20, object_m=30, speed_mps=0)
    verdict = replace(verdict, stop=stop, unlockable=name, offered=(Unlock.WALKING_PACE,), notices=())
    return replace(view, outputs=replace(view.outputs, verdict=verdict))


@pytest.fixture
def on_niehl(niehl):
    training = Training(Simulation(niehl, free_driving(niehl)))
    training.send(HandOver(None))
    for _ in range(10):
        training.step()
    return niehl, training.simulation.settings, at_a_stop_to_unlock(with_a_plan(training.view().cab), niehl)


def test_on_an_imported_yard_every_page_is_legible_and_says_that_the_map_is_for_training(
    qtbot, on_niehl, look
):
    dmi = shown(qtbot, *on_niehl)
    assert on_niehl[2].outputs.verdict.mode is Mode.SIGNALS
    assert {"TRAINING MAP", "训练用站场图"} & {one.text for one in read(dmi.status)}
    assert dmi.status.grab().toImage().pixelColor(8, 21).name() == theme.ORANGE
    found = flaws(dmi, on_niehl[0], ("张伟", "取送车"))
    inner = {"unlock": lambda p: p.keys[Unlock.WALKING_PACE], "menu": lambda p: p.driver}
    for name in ("unlock", "position", "consist", "plan", "mode", "menu"):
        dmi.keys[name].click()
        for step in (None, inner[name]) if name in inner else (None,):
            if step:
                step(dmi.panel).click()
            for part in filter(None, (dmi.panel, dmi.keypad)):
                found += flaws(part, on_niehl[0], ("张伟", "取送车"))
    assert found == []
