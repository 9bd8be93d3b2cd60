"""The brakes' trial and their watch, in the whole system."""

import pytest

from app.onboard.cycle.commands import Acknowledge, TryBrakes
from app.onboard.cycle.inputs_outputs import Inputs
from app.onboard.record import Journal
from app.simulation.world.truth import Truth
from app.supervision.brake_reliance import Proof
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from tests.support import Drive, clause, training_yard

pytestmark = clause("VSTR 7.1.4")
PIPED = {"wagons": 12, "loaded": 12, "hoses": 12}


def test_the_trial_takes_its_own_key_and_a_few_seconds_raises_the_limit_and_is_recorded():
    drive = Drive.at("IG", 800, **PIPED).press(Acknowledge()).wait(1)
    before, before_kmh = drive.outputs, drive.permitted_kmh
    assert (Notice.BRAKE_TRIAL_NEEDED in drive.verdict.notices, drive.verdict.faults) == (True, ())
    assert drive.press(TryBrakes()).outputs.order.service_brake
    assert (drive.wait(3).outputs.order.service_brake, drive.levels) == (False, [Level.NONE])
    assert drive.permitted_kmh > 1.3 * before_kmh
    journal = Journal(training_yard())
    journal.rows(0.0, Inputs(), before)
    rows = journal.rows(0.1, Inputs(), drive.outputs)
    assert [row.name for row in rows if getattr(row, "kind", None) == "brakes"] == ["pipe"]
    assert Notice.REFUSED_MOVING in drive.up_to(2).press(TryBrakes()).verdict.notices


def test_a_closed_cock_fails_the_trial_and_a_sleeping_driver_is_still_stopped():
    drive = Drive.at("IG", 800, **PIPED)
    drive.world.train.close_cock(2)
    assert drive.press(TryBrakes()).wait(3).outputs.brakes.proof is Proof.FAILED
    assert drive.by("asleep").to_a_stand().offences == []


@clause("VSTR 7.5.4")
@pytest.mark.parametrize(("share", "weak"), [(0.4, True), (1.0, False)])
def test_wagons_that_pass_the_trial_are_judged_by_their_slowing(share, weak):
    drive = Drive.at("IG", 600, truth=Truth(braking=0.9, wagon_braking=share), **PIPED)
    drive.press(TryBrakes()).wait(20).by("asleep").to_a_stand()
    assert (drive.offences, Notice.BRAKES_WEAK in drive.notices) == ([], weak)
    assert (drive.outputs.brakes.wagons > 0.7) is not weak
