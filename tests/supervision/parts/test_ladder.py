"""Rungs, what is held, what demands it, and the alarms."""

import math

import pytest

from app.positioning.estimate import Estimate, State
from app.supervision.alarms import Alarms
from app.supervision.demands import Demands, worst_speed
from app.supervision.faults import Reaction, notices_with
from app.supervision.intervention import Intervention
from app.supervision.ladder import STOP, Ladder, Level
from app.supervision.notices import Notice
from app.supervision.rules import Braking, Margins, Rules
from app.supervision.situation import Cause, Situation
from app.supervision.unintended_movement import UnintendedMovement
from tests.supervision.parts.bench import RULES, moving
from tests.support import clause

pytestmark = clause("VSTR 7.1.4")
NONE, WARNING, CUT, SERVICE, EMERGENCY = Level
LADDER, LINK, LAMP = Ladder(10, 11, 12, 13, 14), Notice.GROUND_LINK_LOST, Notice.LAMP_LINK_LOST


def test_rungs_stand_their_margins_above_a_limit_and_combine_one_by_one():
    assert (
        Ladder.over(10, Margins(warning_mps=1, traction_cut_mps=2, service_mps=3, emergency_mps=4)) == LADDER
    )
    other = Ladder(9, 12, 12, 12, 15)
    assert (LADDER.lowest(other), LADDER.highest(other)) == ((9, 11, 12, 12, 14), (10, 12, 12, 13, 15))
    assert LADDER.up_to(CUT) == (10, 11, 12, math.inf, math.inf)


@pytest.mark.parametrize(
    ("speed", "gaining", "coasting", "level"),
    [
        *((11, 0, 0, NONE), (11.1, 0, 0, WARNING), (12, 0, 0, WARNING), (12.1, 0, 0, CUT), (13, 0, 0, CUT)),
        *((13.1, 0, 0, SERVICE), (14, 0, 0, SERVICE), (14.1, 0, 0, EMERGENCY)),
        *((9.25, 0.5, 0, NONE), (9.3, 0.5, 0, WARNING), (11, 0.5, 0, WARNING), (11.1, 0.5, 0, CUT)),
        *((12, 0.5, 0.25, CUT), (12.1, 0.5, 0.25, SERVICE), (12.1, 0.25, 0.5, SERVICE), (12, 0.25, 0.5, CUT)),
    ],
)
def test_each_rung_judges_the_speed_that_will_be_reached_before_it_bites(speed, gaining, coasting, level):
    assert LADDER.level(speed, gaining, coasting, Braking(traction_lag_s=2, first_bite_s=4)) is level


@pytest.mark.parametrize(
    "wrong",
    [
        {"warning_mps": 0.12},
        {"traction_cut_mps": 0.2},
        {"service_mps": 1},
        {"permitted_s": 3},
        {"warning_s": 0.5},
    ],
)
def test_margins_out_of_order_are_refused(wrong):
    with pytest.raises(
        ValueError, match=r"^the (speed margins must rise from \w+ to emergency|time .* traction cut)$"
    ):
        Rules(margins=Margins(**wrong))


def test_margins_may_be_equal():
    same = dict.fromkeys(Margins.__struct_fields__, 1)
    assert Ladder.over(5, Rules(margins=Margins(**same)).margins) == (5, 6, 6, 6, 6)


def hold(held, demand, now_s=100.0, at_rest=False, within=True, powering=False):
    return held.hold(now_s, demand, at_rest, within, powering)


def test_a_warning_is_held_for_a_second_but_not_at_rest():
    held = Intervention()
    assert (held.releasable, held.traction_cut, hold(held, NONE, 0, powering=True)) == (False, False, NONE)
    assert [hold(held, WARNING, 10), hold(held, NONE, 10.9), hold(held, NONE, 11)] == [WARNING, WARNING, NONE]
    assert [hold(held, WARNING, 20), hold(held, NONE, 20.1, at_rest=True), hold(held, CUT, 20.2)] == [
        WARNING,
        NONE,
        CUT,
    ]


def test_power_returns_only_from_notch_zero():
    held = Intervention()
    assert [hold(held, CUT), hold(held, NONE, powering=True), hold(held, NONE), held.releasable] == [
        CUT,
        CUT,
        NONE,
        False,
    ]


def test_a_service_brake_stays_until_it_is_released_within_the_limit():
    held = Intervention()
    assert (hold(held, SERVICE), held.releasable) == (SERVICE, False)
    held.release()
    assert (hold(held, NONE, within=False), held.releasable, held.traction_cut) == (SERVICE, False, True)
    assert (hold(held, CUT), held.releasable) == (SERVICE, True)
    held.release()
    assert (held.releasable, hold(held, NONE)) == (False, NONE)


def test_an_emergency_brake_is_released_only_at_rest():
    held = Intervention()
    assert [hold(held, EMERGENCY), hold(held, SERVICE), hold(held, NONE), held.releasable] == [
        *[EMERGENCY] * 3,
        False,
    ]
    assert (hold(held, NONE, at_rest=True), held.releasable) == (EMERGENCY, True)


@pytest.mark.parametrize(("handle", "cause"), [(0, Notice.ROLL_AWAY), (1, Notice.AGAINST_HANDLE)])
def test_unbidden_movement_warns_at_one_metre_and_brakes_at_three_across_stops(handle, cause):
    watch = UnintendedMovement(RULES.distances)
    assert watch.cause is None
    assert (watch.watch(-0.5, False, handle), watch.cause) == (NONE, None)
    assert (watch.watch(-0.5, False, handle), watch.cause) == (WARNING, cause)
    assert (watch.watch(0, True, handle), watch.cause) == (NONE, None)
    assert [watch.watch(-1.5, False, handle), watch.watch(-0.5, False, handle)] == [WARNING, EMERGENCY]
    watch.forgive()
    assert (watch.watch(-0.5, False, handle), watch.cause) == (NONE, None)


def test_a_driven_move_may_coast_in_neutral_until_it_stops_or_is_opposed():
    watch = UnintendedMovement(RULES.distances)
    assert [watch.watch(*s) for s in ((0.9, False, 0), (0.5, False, 1), (9, False, 0), (0, True, 0))] == [
        NONE
    ] * 4
    assert [watch.watch(0.5, False, 0), watch.watch(0.5, False, 0)] == [NONE, WARNING]
    assert [watch.watch(*s) for s in ((-2, False, -1), (-0.5, False, 1), (-0.5, False, 0))] == [
        NONE,
        NONE,
        WARNING,
    ]


def answer(demands, speed=0.0, by_speed=NONE, ladder=LADDER, standing=(), handset=False, motion=None, **more):
    motion = motion or (None if speed is None else moving(speed))
    situation = Situation(estimate=Estimate(state=State.LOCATED, motion=motion), **({"handle": 1} | more))
    return demands.answer(50.0, situation, ladder, by_speed, dict(standing), handset), demands.cause


def test_the_hardest_demand_is_the_cause_for_as_long_as_it_is_held():
    demands = Demands(RULES)
    assert (demands.cause, answer(demands)) == (None, (NONE, None))
    assert answer(demands, 5, CUT, standing={Cause.RESTART: SERVICE}) == (SERVICE, Cause.RESTART)
    assert answer(demands, 5, WARNING) == (SERVICE, Cause.RESTART)
    assert answer(demands, 5, EMERGENCY) == (EMERGENCY, Cause.SPEED)
    answer(demands, 5)
    assert not demands.intervention.releasable
    answer(demands)
    demands.acknowledge()
    assert answer(demands) == (NONE, None)


def test_a_brake_is_released_only_at_a_known_speed_within_the_limit_with_somewhere_to_go():
    def releasable(**now):
        answer(demands := Demands(RULES), 5, SERVICE)
        answer(demands)
        answer(demands, **now)
        return demands.intervention.releasable

    assert worst_speed(moving(-3, error_mps=0.5)) == 3.5
    assert releasable(speed=10)
    assert releasable(ladder=Ladder(0, 0, 0, 0.5, 1))
    assert not any(
        (releasable(motion=moving(9.9, error_mps=0.2)), releasable(ladder=STOP), releasable(speed=None))
    )


def test_losing_the_speed_brakes_a_move_and_only_cuts_traction_at_rest():
    demands = Demands(RULES)
    assert answer(demands, None) == (CUT, Cause.NO_SPEED)
    answer(demands, 2)
    assert answer(demands, None) == (SERVICE, Cause.NO_SPEED)


def test_power_at_rest_is_cut_where_no_speed_is_permitted_until_the_throttle_is_closed():
    demands = Demands(RULES)
    assert [answer(demands, ladder=STOP)[0], answer(demands, powering=True)[0]] == [NONE, NONE]
    assert answer(demands, 1, ladder=STOP, powering=True)[0] is NONE
    assert answer(demands, ladder=STOP, powering=True) == (CUT, Cause.NO_WAY)
    assert [answer(demands, powering=True)[0], answer(demands)[0]] == [CUT, NONE]


@pytest.mark.parametrize(("handle", "cause"), [(0, Cause.ROLL_AWAY), (1, Cause.AGAINST_HANDLE), (None, None)])
def test_a_roll_is_forgiven_only_by_releasing_its_brake(handle, cause):
    demands = Demands(RULES)
    answer(demands, motion=moving(-1, -2), handle=handle)
    demands.acknowledge()
    assert answer(demands, motion=moving(-1, -1), handle=handle) == (EMERGENCY if cause else NONE, cause)
    answer(demands, handle=handle)
    demands.acknowledge()
    answer(demands, motion=moving(-1, -0.5), handle=handle)
    assert (demands.intervention.brake, demands.unbidden.cause) == (NONE, None)


@clause("VSTR 7.4.5.2c")
@pytest.mark.parametrize(
    ("before", "during", "automatic", "released"),
    [
        (NONE, CUT, True, True),
        (NONE, NONE, False, False),
        (SERVICE, NONE, True, False),
        (NONE, SERVICE, True, False),
    ],
)
def test_a_handsets_unlock_releases_only_a_brake_that_was_its_alone(before, during, automatic, released):
    demands = Demands(RULES)
    answer(demands, 2, before, automatic=automatic)
    assert answer(demands, 2, handset=True, automatic=automatic) == (EMERGENCY, Cause.HANDSET)
    answer(demands, 2, during, handset=True, automatic=automatic)
    answer(demands, 2, automatic=automatic)
    assert [answer(demands, automatic=automatic)[0] for _ in range(2)] == [
        EMERGENCY,
        NONE if released else EMERGENCY,
    ]


def test_switching_to_automatic_later_does_not_release_a_handsets_brake():
    demands = Demands(RULES)
    for now in ({"handset": True}, {}, {}):
        answer(demands, **now)
    assert [answer(demands, automatic=True)[0] for _ in range(2)] == [EMERGENCY, EMERGENCY]


@clause("VSTR 7.5.4")
def test_an_alarm_counts_down_from_the_oldest_that_waits():
    alarms = Alarms(7)
    assert (alarms.time_left_s(0), alarms.age_s(5, LINK), alarms.is_raised(LINK)) == (None, 0, False)
    alarms.review(10, {LAMP})
    alarms.review(12, {LAMP, LINK})
    alarms.review(13, {LAMP, LINK})
    assert (alarms.raised, alarms.age_s(15, LAMP), alarms.age_s(15, LINK)) == ((LINK, LAMP), 5, 3)
    assert [alarms.time_left_s(s) for s in (13.25, 16.5, 17 - 4e-7, 30)] == [3.75, 0.5, 0, 0]
    alarms.acknowledge(14)
    assert (alarms.time_left_s(15), alarms.waiting, alarms.is_acknowledged(LINK)) == (None, set(), True)
    alarms.review(20, {LAMP})
    alarms.review(21, {LAMP, LINK})
    assert (alarms.waiting, alarms.time_left_s(22), alarms.is_acknowledged(LINK)) == ({LINK}, 6, False)


@clause("VSTR 7.5.2")
def test_an_alarm_keeps_its_countdown_while_its_cause_comes_and_goes():
    alarms = Alarms(7)
    for now_s, faults in enumerate(({LINK}, set(), {LINK}, set(), {LINK}, set())):
        alarms.review(now_s, faults)
        assert (alarms.waiting, set(alarms.raised), alarms.time_left_s(now_s)) == ({LINK}, faults, 7 - now_s)
    asked = [alarms.calls_for_the_brake(*case) for case in ((6.9, False), (7, False), (7, True))]
    assert asked == [False, True, False]
    alarms.acknowledge(8)
    assert (alarms.waiting, alarms.time_left_s(9), alarms.is_acknowledged(LINK)) == (set(), None, False)


def test_a_harmless_alarm_waits_with_no_countdown():
    alarms = Alarms(7, {LINK})
    alarms.review(0, {LINK})
    assert (alarms.waiting, alarms.time_left_s(100)) == ({LINK}, None)


def test_the_table_of_faults_gives_each_reaction_its_own_notices():
    prompts = {Notice.SATELLITES_LOST, Notice.YARD_BY_RADIO, Notice.RESERVE_LOST, Notice.RECORDING_FAILED}
    prompts.add(Notice.RTK_LOST)
    assert (notices_with(Reaction.PROMPT), notices_with(Reaction.AT_THE_OFFICE)) == (prompts, set())
