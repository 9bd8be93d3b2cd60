import pytest
from msgspec.structs import replace
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QLabel, QPushButton

from app.protocols.lamp import NAMES
from app.rolling_stock.consist import Consist, End, Load
from app.simulation.events import CutLink, InjectFault, Reception
from app.simulation.faults.catalogue import Fault
from app.simulation.scenario import Scenario, Start
from app.station.position import Direction
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock
from tests.support import clause
from ui import theme
from ui.cab.dmi import SIZE, Dmi


@pytest.fixture
def full_size(qtbot):
    def alone(me):
        training = me.exercise.training
        dmi = Dmi(
            me.window.scene, training.simulation.settings, training.send, me.window.voice, training=True
        )
        qtbot.addWidget(dmi)
        dmi.show()
        dmi.show_view(training.view().cab)
        return dmi

    return alone


@clause("VSTR 7.2.6")
@clause("AUX 5.3.2.1k")
@clause("AUX 9.5.4")
def test_it_shows_mode_speed_limit_direction_signal_distances_and_the_consist(trainee, qtbot):
    me = trainee().type("rsssssqq").wait(20)
    dmi, verdict = me.dmi, me.outputs.verdict
    speed, limit = (
        f"{me.outputs.estimate.motion.speed_mps * 3.6:.1f}",
        str(int(verdict.ladder.permitted * 3.6)),
    )
    assert {speed, limit, "Propelling", "▲ Forward"} <= set(me.written(dmi.dial))
    signal = f"Next signal D3 white: {int(verdict.signal[1])} m"
    assert {"Signal · blue", "D7", str(int(verdict.stop.distance_m)), signal} <= set(me.written(dmi.target))
    assert "With signals" in me.written(dmi.status)
    qtbot.waitUntil(lambda: dmi.plot is not None)
    assert dmi.plot.limit.getData()[1][[0, -1]] == pytest.approx([verdict.ladder.permitted * 3.6, 0], abs=0.1)
    (outline,) = dmi.diagram.overlay.consists
    assert sum(abs(span.to_m - span.from_m) for span in outline.wagons) == pytest.approx(8 * 14.3)


@clause("AUX 5.3.2.2b")
@clause("AUX 5.3.2.3a")
def test_the_diagram_shows_the_interlocking_and_loses_it_with_the_link(trainee):
    me = trainee()

    def colours():
        image = me.dmi.diagram.grab().toImage()
        return {
            image.pixelColor(x, y).name() for x in range(0, image.width(), 2) for y in range(image.height())
        }

    live = {theme.FREE, theme.LOCKED, theme.OCCUPIED, theme.BLUE_ASPECT, theme.NORMAL}
    assert live <= colours()
    me.exercise.training.send(CutLink(link="radio"))
    me.wait(4)
    assert not live & colours()
    assert {"× Ground"} <= set(me.written(me.dmi.status))
    assert "Brake in 7 s" in me.written(me.dmi.message)


@clause("AUX 5.3.2.3b")
@clause("VSTR 7.2.8")
def test_degraded_the_locomotive_leaves_the_diagram_until_the_driver_places_it(trainee, qtbot):
    me = trainee(Scenario(start=Start(track="6G", offset_m=450), events=(Reception(fix="invalid"),)))
    assert (me.dmi.diagram.overlay.consists, "Degraded" in me.written(me.dmi.status)) == ([], True)
    me.click(me.dmi.keys["confirm"], me.dmi.keys["position"])
    panel = me.dmi.panel
    assert not panel.enter.isEnabled()
    qtbot.mouseClick(
        panel.diagram,
        Qt.MouseButton.LeftButton,
        pos=panel.diagram.view.map(me.window.scene.middle_of("6G")).toPoint(),
    )
    assert panel.where.text().startswith("6道")
    me.click(panel.facing.buttons[1], panel.enter)
    assert (me.outputs.verdict.mode, me.outputs.verdict.stop.name) == (Mode.SIGNALS, "D18")


def test_a_stalled_host_takes_every_value_off_the_screen_and_says_so(trainee):
    me = trainee()
    me.dmi.show_view(None)
    assert "System failure: no protection. Stop now" in me.written(me.dmi.message)
    assert not {"26", "D7", "With signals"} & {t for i in me.dmi.instruments for t in me.written(i)}
    assert (me.dmi.diagram.overlay.yard, me.listener.heard[-1]) == (None, "en/host_stalled")


@clause("AUX 9.5.4")
def test_the_consist_is_entered_by_keys_and_checked(trainee, qtbot):
    me = trainee()
    qtbot.keyClick(me.window, Qt.Key.Key_F4)
    qtbot.waitUntil(lambda: me.dmi.panel is not None)
    panel = me.dmi.panel
    me.enter(panel.wagons, "3")
    assert (panel.enter.isEnabled(), panel.problem.text()) == (
        False,
        "More wagons are loaded than there are.",
    )
    me.enter(panel.loaded, "2")
    me.click(panel.hoses.less, panel.end.buttons[End.REAR], panel.load.buttons[Load.GASES], panel.enter)
    expected = Consist(
        wagons=3, loaded=2, hoses=3, mass_t=183, length_m=3.9 * 11, wagons_at=End.REAR, load=Load.GASES
    )
    assert (me.outputs.consist, me.dmi.panel) == (expected, None)


def test_no_wagons_is_a_light_engine(trainee):
    me = trainee()
    me.enter(me.click(me.dmi.keys["consist"]).dmi.panel.wagons, "0")
    assert me.click(me.dmi.panel.enter).outputs.consist == Consist()


@clause("VSTR 7.2.8")
def test_the_direction_is_set_by_its_panel(trainee):
    me = trainee(track="6G", offset_m=450)
    me.click(me.dmi.keys["direction"]).click(me.dmi.panel.facing.buttons[-1], me.dmi.panel.enter)
    assert me.outputs.estimate.intervals[0].position.direction is Direction.AGAINST


@clause("VSTR 7.3.2a2")
def test_passing_a_blue_signal_takes_a_second_confirmation(trainee):
    me = trainee(track="4G", offset_m=1030)
    panel = me.click(me.dmi.keys["unlock"]).dmi.panel
    assert [unlock for unlock, key in panel.keys.items() if key.isEnabled()] == [
        Unlock.APPROACH,
        Unlock.PASS_SIGNAL,
    ]
    assert me.click(panel.keys[Unlock.PASS_SIGNAL]).outputs.verdict.granted == ()
    assert me.click(panel.confirm).outputs.verdict.granted == (Unlock.PASS_SIGNAL,)


@clause("VSTR 7.3.2a2")
def test_after_a_trip_the_unlock_asks_for_the_duty_officers_leave(trainee):
    me = trainee()
    me.exercise.training.simulation.onboard.supervisor.resume(None, [], "D3")
    panel = me.wait().click(me.dmi.keys["unlock"]).dmi.panel
    me.click(panel.keys[Unlock.PASS_SIGNAL])
    assert panel.question.text().startswith("D3 has been passed while closed.")
    assert me.click(panel.confirm).outputs.verdict.faults == ()


@clause("AUX 5.3.2.4b")
def test_section_work_is_entered_and_shown(trainee):
    me = trainee("section-work")
    panel = me.click(me.dmi.keys["mode"]).click(me.dmi.panel.work_key).dmi.panel
    assert not panel.enter.isEnabled()
    for stepper, text in ((panel.from_post, "K10+300"), (panel.to_post, "11"), (panel.points[0], "10+600")):
        me.enter(stepper, text)
    work = me.click(panel.enter).outputs.verdict.work
    assert (work.from_km, work.to_km, work.points_km, 3500 < work.ends_in_s <= 3600) == (
        10.3,
        11,
        (10.6,),
        True,
    )
    assert (
        "K10+300 to K11+000. Protection points: K10+600"
        in me.click(me.dmi.keys["mode"]).dmi.panel.work.text()
    )


def test_a_key_that_cannot_be_used_says_why_and_its_panel_closes(trainee):
    me = trainee()
    me.click(me.dmi.keys["consist"]).type("rsssssqq").wait(8)
    reasons = {name: key.reason for name, key in me.dmi.keys.items() if not key.isEnabled()}
    assert (reasons["consist"], reasons["unlock"], me.dmi.panel) == ("stop first", "too far", None)
    assert all(reasons.values())


@clause("VSTR 7.2.7")
def test_no_sound_device_is_a_visible_warning(trainee):
    me = trainee()
    me.listener.working = False
    assert "No sound: warnings are shown but not spoken" in me.wait().written(me.dmi.message)
    assert "× Sound" in me.written(me.dmi.status)


@clause("AUX 9.4b")
@pytest.mark.parametrize("size", [SIZE, QSize(1920, 1080)])
def test_it_is_1024_by_768_with_touch_targets_of_48_px_and_scales_up(trainee, full_size, size):
    dmi = full_size(trainee())
    assert dmi.size() == QSize(1024, 768)
    dmi.resize(size)
    least = 48 * size.height() // 768
    assert min(min(key.width(), key.height()) for key in dmi.keys.values()) >= least
    dmi.keys["consist"].click()
    dmi.grab()
    assert min(min(key.width(), key.height()) for key in dmi.panel.findChildren(QPushButton)) >= least
    assert dmi.rect().contains(dmi.childrenRect())


def test_every_message_fits_its_place(trainee, full_size, language):
    me = trainee()
    dmi, view = full_size(me), me.exercise.training.view().cab
    verdict, stop = view.outputs.verdict, view.outputs.verdict.stop
    verdicts = [replace(verdict, notices=(notice,), countdown_s=12) for notice in Notice]
    verdicts += [replace(verdict, mode=mode) for mode in Mode]
    verdicts += [replace(verdict, level=level) for level in Level]
    verdicts += [replace(verdict, granted=(unlock,)) for unlock in Unlock]
    for kind in Kind:
        far = replace(stop, kind=kind, name="道口东行", distance_m=3999, object_m=3999)
        verdicts += [
            replace(verdict, stop=far, governing=replace(far, speed_mps=s), way_known=False) for s in (0, 5)
        ]
    outputs = [replace(view.outputs, verdict=each) for each in verdicts]
    outputs += [replace(view.outputs, lamp_code=code) for code in (*NAMES, 0x07)]
    longest = Consist(wagons=99, hoses=99, mass_t=9999, length_m=1500)
    outputs += [replace(view.outputs, consist=replace(longest, load=load)) for load in Load]
    cut_short = set()
    for shown in [None, *(replace(view, outputs=each) for each in outputs)]:
        dmi.show_view(shown)
        for widget in (*dmi.instruments, *dmi.keys.values()):
            widget.grab()
            cut_short.update(widget.cut_short)
    assert cut_short == set()


@pytest.mark.parametrize("key", ["unlock", "position", "consist", "direction", "mode", "work", "menu"])
def test_every_panel_fits_its_place(trainee, full_size, language, key):
    dmi = full_size(trainee("section-work") if key == "work" else trainee(track="4G", offset_m=1030))
    dmi.keys["mode" if key == "work" else key].click()
    if key == "work":
        dmi.panel.work_key.click()
    dmi.grab()
    panel = dmi.panel
    assert panel.layout().totalMinimumHeightForWidth(panel.width()) <= panel.height()
    for widget in (*panel.findChildren(QPushButton), *panel.findChildren(QLabel)):
        if widget.isVisible() and not getattr(widget, "wordWrap", bool)():
            assert widget.fontMetrics().size(0, widget.text()).width() <= widget.width(), widget.text()


def test_one_key_tries_the_brake_and_the_consists_key_and_page_show_what_it_earned(trainee):
    me = trainee().wait(5)
    assert me.dmi.trial_key.isVisible()
    me.dmi.trial_key.click()
    me.wait(4).dmi.keys["consist"].click()
    assert (me.dmi.trial_key.isVisible(), me.dmi.keys["consist"].note) == (False, "brakes 50%")
    assert me.dmi.panel.brakes.text() == "Wagon brakes 50%, shown by the pipe"


def test_the_top_line_does_not_tick_the_wheels_while_one_is_named(trainee):
    me = trainee()
    assert "✓ Wheels" in me.written(me.dmi.status)
    me.exercise.training.send(InjectFault(fault=Fault.WHEEL_1_DEAD))
    assert "✓ Wheels" not in me.written(me.type("rsssssqq").wait(12).dmi.status)
