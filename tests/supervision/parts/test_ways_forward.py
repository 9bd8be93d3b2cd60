"""A dead display, and a brake output that has been cut out."""

from app.protocols.control_unit import Status, Wheel
from app.supervision.cut_out import CutOutWatch
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.units import from_kmh
from tests.supervision.parts.bench import Cab
from tests.support import clause

DEAD = {"faults": {Notice.DISPLAY_LOST}}


def by_the_reverser(cab, neutral_s):
    for _ in range(neutral_s + 1):
        cab.step(handle=0, **DEAD)
    return [cab.step(after_s=0.1, **DEAD) for _ in range(3)][-1]


@clause("VSTR 7.5.5")
def test_with_no_display_a_pause_in_neutral_releases_the_brake_and_the_move_goes_on_slowly_and_protected():
    cab = Cab()
    assert [cab.step(after_s=seconds, **DEAD).level for seconds in (1, 8)] == [
        Level.TRACTION_CUT,
        Level.SERVICE,
    ]
    assert by_the_reverser(cab, 1).level is Level.SERVICE
    verdict = by_the_reverser(cab, 3)
    assert (verdict.level, verdict.mode, verdict.ladder.permitted) == (
        Level.NONE,
        Mode.WITHDRAWN,
        from_kmh(15),
    )
    assert cab.step(975, 3, **DEAD).level is Level.SERVICE


def test_with_a_display_the_reverser_confirms_nothing():
    cab, alarm = Cab(), {"faults": {Notice.TAX_LOST}}
    for handle in (0, 0, 0, 0, 0, 1):
        verdict = cab.step(handle=handle, **alarm)
    assert verdict.awaits_acknowledgement


@clause("VSTR 7.5.4")
def test_a_move_that_runs_on_against_a_brake_order_is_cut_out_until_the_pipe_answers_one():
    def gauges(pipe_kpa, cylinder_kpa):
        return Status((Wheel(0, 0), Wheel(0, 0)), 1, 0, pipe_kpa, cylinder_kpa)

    watch, seen = CutOutWatch(), []
    steps = (False, 600, 0), (True, 600, 0), (True, 600, 0), (True, 600, 300), (True, 490, 300)
    for index, (braking, *readings) in enumerate(steps):
        watch.follow(3.0 * index, braking, gauges(*readings), moving=True)
        seen.append(bool(watch.faults))
    assert seen == [False, False, True, True, False]
