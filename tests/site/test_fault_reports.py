"""A fault in the cab reaches the duty officer by name."""

import msgspec
import pytest

from app.ground.office import alarms
from app.ground.office.alarm_conditions import CAB_FAULTS, SEEN_FROM_THE_GROUND, conditions
from app.ground.office.ledger import Admission, Ledger, Priority
from app.ground.office.view import Card, Plant
from app.network.locomotive_report import LocomotiveReport
from app.phrases import Phrase
from app.supervision.faults import FAULTS, Reaction
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from tests.support import clause

pytestmark = clause("VSTR 7.5.4")

ALARMING = (Reaction.ALARM, Reaction.ALARM_ALONE, Reaction.ALARM_IN_CONTROL)
ADMITTED = Admission()


def standing(yard, posting=ADMITTED, **fields):
    sent = msgspec.msgpack.encode(LocomotiveReport(type="DF7C", length_m=18.8, mode=Mode.SIGNALS, **fields))
    report = msgspec.msgpack.decode(sent, type=LocomotiveReport)
    card = Card(number="5001", report=report, silent_s=0, posting=posting)
    return conditions(yard, Ledger(), Plant(b""), [card], 0)


def test_every_alarm_of_the_cab_has_words_of_its_own_for_the_duty_officer(yard):
    notices = {fault.notice for fault in FAULTS if fault.reaction in ALARMING} - {*SEEN_FROM_THE_GROUND}
    assert notices == {*CAB_FAULTS, Notice.SIGNAL_PASSED, Notice.MEMORY_LOST}
    assert len(standing(yard, faults=tuple(notices))) == len(notices)


def test_a_report_with_names_from_a_later_release_is_still_taken(yard):
    found = standing(yard, faults=("gyro_fault",), granted=("new_unlock",), stop=("new_stop", "X", 5))
    assert list(map(str, found)) == ["Locomotive 5001 reports a fault: gyro_fault"]


@pytest.mark.parametrize("posting", [ADMITTED, None], ids=["admitted", "not admitted"])
def test_a_passed_signal_heads_the_list_and_outlasts_any_flood_of_alarms(yard, posting):
    tripped = standing(yard, posting, faults=(Notice.SIGNAL_PASSED,), level=Level.EMERGENCY)
    ledger = alarms.reviewed(alarms.reviewed(Ledger(), 1, tripped), 2, {})
    for number in range(alarms.MOST_ALARMS + 5):
        ledger = alarms.happened(ledger, 3, Priority.HIGH, Phrase(str(number)))
    assert str(alarms.in_order(ledger.alarms)[0].text) == "Locomotive 5001 has passed a closed signal."


def test_a_signal_passed_in_a_dead_spot_is_reported_when_the_ground_is_heard_again(parked):
    parked.staffed().type("cut link=radio").wait(0.3)
    parked["cab"]._own_faults = lambda *_: (Notice.SIGNAL_PASSED,)
    del parked.wait(1)["cab"]._own_faults
    parked.wait(6).type("cut link=radio cut=false").wait(6)
    gravest = alarms.in_order(parked.office.alarms)[0]
    assert (gravest.text, gravest.cleared_s is not None) == (alarms.signal_passed("5001"), True)
