"""A cab with no control unit knows the driver's levers from the TAX box."""

import pytest

from app.protocols.tax import Running
from app.supervision.ladder import Level
from app.supervision.situation import Cause
from tests.supervision.parts.bench import Cab


@pytest.mark.parametrize(
    ("levers", "cause"),
    [
        (Running(handle=0), Cause.ROLL_AWAY),
        (Running(handle=-1), Cause.AGAINST_HANDLE),
        (Running(handle=1), None),
        (Running(handle=-1, traction=True), None),  # the facing is wrong, and is about to be corrected
        (None, None),
    ],
)
def test_a_move_that_the_levers_did_not_ask_for_is_braked(levers, cause):
    assert Cab().run(5, handle=None, tax=levers).cause is cause


@pytest.mark.parametrize(("handle", "level"), [(1, Level.SERVICE), (-1, Level.NONE)])
def test_power_towards_a_stop_point_that_has_been_reached_is_braked_though_no_speed_shows(handle, level):
    verdict = Cab().place(980).stand(handle=None, tax=Running(handle=handle, traction=True))
    assert verdict.level is level
