"""The DMI of a real locomotive: its two ends, its self-test, and its restart."""

from app.rolling_stock.consist import Consist
from tests.support import clause
from tests.ui.people import Driver


@clause("VSTR 8.1.7.4")
def test_the_idle_end_says_so_keeps_quiet_and_takes_control_under_mode(qtbot, parked):
    rear = Driver(qtbot, parked.ready().start("II").wait(1), "II")
    assert (rear.message, rear.dmi.keys["consist"].reason) == ("The other end is in control", "other end")
    assert rear.listener.heard == []
    rear.click(rear.dmi.keys["mode"]).click(rear.dmi.panel.take_key)
    assert (rear.message, rear.dmi.keys["consist"].isEnabled()) == ("Control has changed ends", True)


@clause("VSTR 7.5.5")
def test_the_idle_end_raises_the_alarm_when_the_other_fails(qtbot, parked, language):
    rear = Driver(qtbot, parked.ready().start("II").kill("I"), "II").wait(2)
    assert rear.message in (
        "The other end has failed: stop, then press Mode",
        "操纵端显示器故障：请停车后按“模式”换端",
    )
    assert f"{language}/display_lost" in rear.listener.heard


@clause("VSTR 8.10.2")
def test_after_a_restart_the_consist_is_offered_and_one_press_confirms_it(qtbot, parked):
    three = Consist(wagons=3, loaded=2, mass_t=200, length_m=44)
    front = Driver(qtbot, parked.ready(three).kill("cab").start("cab").wait(4), "I")
    assert front.message == "Restarted: check the consist, and enter it"
    front.click(front.dmi.keys["consist"]).click(front.dmi.panel.enter).click(front.dmi.keys["confirm"])
    assert (parked.outputs.consist, parked.order.service_brake) == (three, False)


@clause("VSTR 7.5.4")
def test_the_menu_runs_the_self_test_and_works_the_brakes_only_after_a_second_press(qtbot, parked):
    front = Driver(qtbot, parked.ready().type("silence port=tax"), "I")
    panel = front.click(front.dmi.keys["menu"]).click(front.dmi.panel.self_test).dmi.panel
    assert front.click(panel.brakes_key).wait(4).site["I"].view().self_test.runs == 0
    front.wait(1).click(front.dmi.keys["confirm"], panel.confirm).wait(14)
    texts = [text for text, _ in panel.lines.lines]
    assert texts[0] == "× TAX box · Nothing came.\n→ Check its power and its cable."
    assert "✓ Emergency brake · The pipe is at 0 kPa." in texts
    assert panel.summary.text() == f"1 of {len(texts)} failed."
