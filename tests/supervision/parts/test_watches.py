"""What supervision keeps watch on between cycles: lamp signals, leave, section work, the length, the mode."""

import pytest
from msgspec.structs import replace
from pytest import approx

from app.positioning.estimate import State
from app.protocols.lamp import LampCode, LampFrame
from app.protocols.orders import Leave, LeaveKind
from app.rolling_stock.consist import End
from app.station.features import StationLimit
from app.supervision.alarms import Alarms
from app.supervision.ladder import Level
from app.supervision.lamp_orders import LampOrders
from app.supervision.leave import LeaveView, LeaveWatch
from app.supervision.length_check import LengthCheck
from app.supervision.modes import Mode, ModeChoice, for_profile
from app.supervision.notices import Notice
from app.supervision.rules import Profile, Rules
from app.supervision.section_work import SectionWork, WorkWatch
from app.supervision.tail_gauge import TailGauge
from app.supervision.targets import Kind
from app.units import from_kmh
from tests.supervision.parts.bench import RULES, at, bench, limit, located, stop, way, yard
from tests.support import clause

CUT, SERVICE = Level.TRACTION_CUT, Level.SERVICE
LINE = bench(
    StationLimit(name="X", track="A", offset_m=900, direction="against"), A={"kilometres": (10.0, 11.0)}
)
INSIDE, OUTSIDE = at("A", 950), at("A", 500)
LEAVE = Leave(serial=1, kind=LeaveKind.BEYOND_LIMIT, limit="X", remaining_s=600)
WORK = SectionWork(from_km=10.75, to_km=10.25, points_km=(10.5,), starts_in_s=60, ends_in_s=1000)


def given(*codes, automatic=False):
    orders = LampOrders(RULES)
    orders.automatic |= automatic
    for changes, code in enumerate(codes):
        orders.receive(10, LampFrame(code, changes))
    return orders


@clause("VSTR 7.3.1h")
@pytest.mark.parametrize(("code", "wagons_m"), [(0x87, 110), (0x88, 55), (0x89, 33), (0x8A, 11), (0x84, 11)])
def test_a_call_counts_down_from_its_distance_and_a_repeat_does_not_restart_it(code, wagons_m):
    orders = given(LampCode.STOP)
    assert (orders.receive(10, LampFrame(code, 5)) is not None, orders.code, orders.stopped) == (
        True,
        code,
        False,
    )
    orders.travel(4)
    assert (orders.receive(11, LampFrame(code, 5)), orders.wagons_m, orders.demand) == (
        None,
        wagons_m - 4,
        (False, wagons_m),
    )
    orders.receive(12, LampFrame(code, 6))
    assert orders.wagons_m == wagons_m


def test_a_call_brakes_only_after_a_moment_and_never_softens_the_limit_that_held():
    def hardest(orders, now_s):
        return [step.hardest for step in orders.restrictions(now_s, -2)]

    orders = given(LampCode.TEN_CARS)
    assert (hardest(orders, 12.9), hardest(orders, 13)) == ([CUT] * 4, [SERVICE] * 4)
    assert next(orders.restrictions(20, -2)) == limit(
        from_kmh(18), 0, Kind.LAMP, object_m=110, gradient=-2, hardest=SERVICE
    )
    assert hardest(given(LampCode.FIVE_CARS, LampCode.THREE_CARS), 10) == [SERVICE, SERVICE, CUT, CUT]


def test_reversing_forgets_a_call_only_once_the_consist_has_moved_on_it():
    orders = given()
    orders.travel(5)
    orders.reverse()
    assert (orders.code, orders.wagons_m, orders.demand, list(orders.restrictions(0, 0))) == (
        None,
        None,
        (False, None),
        [],
    )
    orders.receive(0, LampFrame(LampCode.TEN_CARS))
    orders.travel(0)
    orders.reverse()
    assert orders.wagons_m == 110
    orders.travel(1)
    orders.travel(0)
    orders.reverse()
    assert orders.wagons_m is None


@pytest.mark.parametrize(
    ("code", "automatic", "stopped"),
    [
        *((LampCode.PUSH, False, False), (LampCode.NONE, False, True), (LampCode.LOCATE, True, False)),
        *((LampCode.LOCATE, False, True), (LampCode.HORN, True, True), (LampCode.FAULT_STOP, False, True)),
    ],
)
def test_a_stop_holds_until_a_new_move(code, automatic, stopped):
    orders = given(LampCode.TEN_CARS, LampCode.STOP, code, automatic=automatic)
    halt = limit(0, kind=Kind.LAMP, gradient=-2 if automatic else 0, hardest=SERVICE)
    assert (orders.demand, list(orders.restrictions(10, -2)), orders.emergencies) == (
        (stopped, None),
        [halt] * stopped,
        set(),
    )


def test_each_emergency_stop_needs_its_own_unlock_and_outlasts_a_dead_link():
    stops = (0x41, 0x42, LampCode.DEAD_END_EMERGENCY)
    assert (given(*stops, 0xC1, 0xC3).emergencies, given(*stops, LampCode.DEAD_END_UNLOCK).emergencies) == (
        {0, 2},
        {1, 2},
    )
    orders = given(*stops, LampCode.HORN, LampCode.STOP)
    orders.abandon()
    assert (orders.stopped, orders.code, orders.emergencies) == (False, None, {0, 1, 2})
    orders.receive(20, LampFrame(LampCode.STOP, 4))
    assert orders.stopped


def told(watch, now_s):
    return watch.lifted(now_s), watch.notice(now_s), watch.view(now_s)


@clause("VSTR 7.2.10")
def test_leave_lifts_its_limit_from_its_acceptance_to_its_end_and_is_remembered_while_outside():
    watch = LeaveWatch(LINE)
    watch.follow(0, [OUTSIDE])
    assert (told(watch, 0), watch.accept(0, 1), watch.furthest(), watch.outside) == (
        (None, None, None),
        False,
        (),
        False,
    )
    watch.receive(100, LEAVE)
    assert told(watch, 100.5) == (None, Notice.LEAVE_OFFERED, LeaveView(LEAVE, False, 599))
    assert [watch.accept(101, 2), watch.accept(700, 1), watch.accept(101, 1)] == [False, False, True]
    watch.follow(102, [INSIDE, None])
    assert (told(watch, 650), watch.furthest()) == (("X", None, LeaveView(LEAVE, True, 50)), ())
    watch.follow(200, [INSIDE, OUTSIDE])
    assert (watch.notice(579), watch.notice(580)) == (None, Notice.LEAVE_ENDING)
    watch.follow(700, [None])
    assert told(watch, 700) == (None, Notice.LEAVE_ENDED, LeaveView(LEAVE, True, 0))
    watch.follow(701, [INSIDE])
    assert (told(watch, 701), watch.accepted) == ((None, None, None), None)


@pytest.mark.parametrize("next_leave", [None, replace(LEAVE, limit="unknown"), replace(LEAVE, serial=2)])
def test_leave_that_is_withdrawn_or_replaced_lifts_nothing(next_leave):
    watch = LeaveWatch(LINE)
    watch.receive(0, LEAVE)
    watch.accept(0, 1)
    watch.receive(1, next_leave)
    assert told(watch, 1)[:2] == (
        None,
        Notice.LEAVE_OFFERED if next_leave and next_leave.serial == 2 else Notice.LEAVE_ENDED,
    )


def test_leave_that_comes_again_with_more_time_is_no_longer_than_it_was():
    watch = LeaveWatch(LINE)
    watch.receive(0, LEAVE)
    watch.accept(0, 1)
    watch.receive(100, replace(LEAVE, remaining_s=86_400))
    assert (watch.lifted(599), watch.lifted(603)) == ("X", None)


@pytest.mark.parametrize(("asked_m", "given_m"), [(200, 200), (None, 500), (900, 500)])
def test_a_following_move_goes_at_most_500_m(asked_m, given_m):
    watch = LeaveWatch(LINE)
    watch.receive(0, replace(LEAVE, kind=LeaveKind.FOLLOWING, distance_m=asked_m))
    watch.accept(0, 1)
    assert watch.furthest() == ((f"+{given_m} m", at("A", 900 - given_m, -1)),)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        *(
            ({"ends_in_s": 60}, "ends"),
            ({"starts_in_s": -9, "ends_in_s": 0}, "ends"),
            ({"ends_in_s": 86_401}, "ends"),
        ),
        *(
            ({"ends_in_s": 86_400}, None),
            ({"starts_in_s": 0, "ends_in_s": 0.5}, None),
            ({"from_km": 9}, "from_km"),
        ),
        *(({"to_km": 12}, "to_km"), ({"to_km": 10.75}, "to_km"), ({"points_km": (10.5, 12)}, "points_km")),
        *(({"points_km": (10.5,) * 9}, "points_km"), ({"points_km": (10.5,) * 8}, None)),
    ],
)
def test_section_work_is_refused_with_its_wrong_field(change, field):
    work = replace(WORK, **change)
    assert (work.wrong_field(LINE), WorkWatch(LINE, True).enter(0, work)) == (field, field is None)


def test_section_work_is_fenced_in_timed_and_ended_by_the_return():
    watch = WorkWatch(LINE, True)
    assert (watch.points, watch.follow(located(INSIDE)), watch.notices(0)) == ([], False, set())
    assert (watch.follow(located(OUTSIDE)), watch.notices(0)) == (False, {Notice.WORK_NEEDED})
    watch.enter(100, WORK)
    fence = (("K10+250", 250, -1), ("K10+750", 750, 1), ("K10+500", 500, -1), ("K10+500", 500, 1))
    assert watch.points == [(name, at("A", m, sense)) for name, m, sense in fence]
    late, short = {Notice.WORK_TIME_UP}, {Notice.WORK_TIME_SHORT}
    assert [watch.notices(s) for s in (159, 160, 799, 800, 1099, 1100)] == [
        late,
        set(),
        set(),
        short,
        short,
        late,
    ]
    assert [watch.follow(e) for e in (located(OUTSIDE), located(INSIDE, state=State.AMBIGUOUS))] == [
        False,
        False,
    ]
    assert (watch.follow(located(INSIDE)), watch.entered, watch.points) == (True, None, [])


def test_a_locomotive_does_no_section_work():
    watch = WorkWatch(LINE, False)
    assert (watch.enter(0, WORK), watch.follow(located(OUTSIDE)), watch.in_section) == (False, False, False)


SECTIONS = [(0, 60, "far"), (60, 90, "behind"), (90, 205, "under"), (205, 230, "next"), (230, 300, "ahead")]


def checked(before, after, speed=1.0, sections=SECTIONS, forks=(), check=None, shorter=(), **state):
    """The tail is at 100, and the leading end between 198 and 202."""
    check, there = check or LengthCheck(10), way(sections=sections, forks=forks)
    check.watch(there, yard(occupied=before.split()), End.FRONT, speed)
    check.watch(there, yard(occupied=after.split(), **state), End.FRONT, speed, *shorter)
    return check.excess_m, check.contradicted


AGREES = ({}, False)


def test_a_section_of_our_route_that_is_entered_too_soon_is_suspected_and_confirmed_by_a_second():
    entered, locked = ("under next", "under next ahead"), {"locked": ["next", "ahead"]}
    assert checked(*entered, 2, **locked) == ({End.FRONT: 34}, False)
    assert (
        checked(*entered)
        == checked(*entered, 0, **locked)
        == checked(*entered, forks=[201], **locked)
        == AGREES
    )
    assert checked("under", "under next", **locked) == checked("under", "under ahead", **locked) == AGREES
    assert checked(*entered, forks=[202], **locked)[0]
    assert (
        checked("under", "under next", sections=[(90, 212, "under"), (212, 300, "next")], **locked) == AGREES
    )
    checked(*entered, check=(check := LengthCheck(10)), **locked)
    assert checked(*entered, check=check, **locked) == ({End.FRONT: 31}, True)
    further = [(90, 260, "under"), (260, 300, "ahead")]
    assert checked("under", "under ahead", sections=further, check=check) == ({End.FRONT: 31}, True)
    check.forget()
    assert (check.excess_m, check.contradicted) == AGREES


def test_a_section_that_we_were_never_in_must_clear_too_late_twice_to_lengthen_the_tail():
    cleared, check = ("far behind under", "behind under"), LengthCheck(10)
    assert [checked(*cleared, 9.9, check=check) for _ in range(2)] == [AGREES, ({End.REAR: 40}, True)]
    for before, after, speed in ((*cleared, 10), ("behind under", "under", 1), ("far under", "under", 1)):
        check = LengthCheck(10)
        assert [checked(before, after, speed, check=check) for _ in range(2)] == [AGREES] * 2


def test_a_section_that_reaches_under_the_consist_by_another_track_is_not_a_joint():
    twice = [
        (0, 50, "far"),
        (50, 80, "own"),
        (80, 100, "own"),
        (100, 202, "under"),
        (202, 215, "end"),
        (215, 300, "end"),
    ]
    assert checked("far own under", "far under", sections=twice) == AGREES
    assert checked("under", "under end", sections=twice, locked=["end"]) == AGREES


def test_a_free_section_well_under_the_consist_contradicts_it_unless_it_may_be_shorter_or_shunts_poorly():
    def free(from_m, to_m, **more):
        return checked("other", "", sections=[(from_m, to_m, "free")], **more)

    assert free(0, 120) == free(170, 185) == ({}, True)
    assert (
        free(0, 119)
        == free(170, 300)  # under the locomotive itself
        == free(0, 185, poor_shunt=["free"])
        == free(0, 185, shorter=[True])
        == AGREES
    )
    assert checked("", "", sections=[(0, 300, "free")]) == AGREES


def test_nothing_is_checked_without_a_way_and_two_states_of_the_yard():
    check, there = LengthCheck(10), way(sections=[(0, 300, "free")])
    for seen, state in (
        (there, yard(occupied="a")),
        (None, yard(occupied="b")),
        (there, None),
        (there, yard(occupied="c")),
    ):
        check.watch(seen, state, End.FRONT, 1)
    assert (check.excess_m, check.contradicted) == AGREES


def gauged(gauge, joint_m, speed, bare=False, error_m=2):
    """The locomotive's own end is at 176, and the section that ends `joint_m` behind it has just cleared."""
    sections = [(0, 20, "far"), (20, 176 - joint_m, "left"), (176 - joint_m, 176, "a"), (176, 300, "b")]
    there = way(sections=sections, error_m=error_m)
    gauge.watch(there, yard(occupied=("left", "a")), 14, bare, 0)
    return gauge.watch(there, yard(occupied="a"), 14, bare, speed)


def test_the_tail_is_gauged_at_a_low_speed_until_the_news_delay_has_been_learnt():
    gauge = TailGauge()
    assert [gauged(gauge, 50, speed) for speed in (0, 0.5, 2, 2.1)] == [None, 49.25, 47, None]
    assert [gauged(gauge, 50, 1, error_m=error_m) for error_m in (3, 3.1)] == [48.5, None]
    assert [gauged(gauge, 1.8, 0.9, bare=True), gauged(gauge, 6.2, 2, bare=True), gauged(gauge, 50, 4)] == [
        None
    ] * 3
    gauged(gauge, 3, 1, bare=True)
    assert gauged(gauge, 50, 4) == 38
    gauged(gauge, 2, 2, bare=True)
    assert gauged(gauge, 50, 4) == approx(50 - 4 * 2.4)


def test_the_tail_is_not_gauged_by_anything_but_its_own_joint():
    gauge, there = TailGauge(), way(sections=[(0, 100, "left"), (100, 176, "near")])
    steps = [
        (there, yard(occupied=["left"])),
        (None, yard()),
        (there, None),
        (there, yard(occupied=["near"])),
        (there, yard()),
    ]
    steps += [(there, yard(occupied=["left", "near"])), (there, yard(occupied=["left", "near", "other"]))]
    assert [gauge.watch(seen, state, 14, False, 1) for seen, state in steps] == [None] * 7


def modes(profile=Profile.CONTROL):
    return ModeChoice(Rules(profile=profile), alarms := Alarms(7)), alarms


@clause("VSTR 7.3.5")
def test_the_mode_degrades_with_no_position_and_alarms_after_the_first_seconds():
    (choice, alarms), lost = modes(), located(state=State.UNKNOWN)
    assert choice.mode(True, False) is Mode.DEGRADED
    assert [choice.review_position(s, lost) for s in (100, 102.9, 103)] == [False, False, True]
    alarms.review(103, {Notice.DISTANCE_UNKNOWN})
    alarms.acknowledge(104)
    too_wide = located(object(), state=State.UNKNOWN)
    assert (choice.supervises_position(lost), choice.supervises_position(too_wide)) == (False, True)
    assert not choice.review_position(105, located())
    shown = [choice.mode(*now) for now in ((True, False), (False, False), (True, True))]
    assert shown == [Mode.SIGNALS, Mode.NO_SIGNALS, Mode.SECTION_WORK]


@clause("AUX 5.3.2.3b")
def test_a_doubt_between_two_roads_degrades_within_2_s():
    (choice, _), split = modes(), located(state=State.AMBIGUOUS, fix=object(), split=True)
    steps = [(90, located()), (100, located()), (101.4, split), (101.6, split), (102, located())]
    assert [choice.review_position(*step) for step in steps] == [False, False, False, True, False]


@pytest.mark.parametrize("source", [{"fix": object()}, {"by_beacon": True}])
def test_a_doubt_of_the_track_degrades_after_30_s_or_at_once_with_nothing_to_settle_it(source):
    (choice, _), doubt = modes(), located(state=State.AMBIGUOUS, **source)
    steps = [
        (100, doubt),
        (130, doubt),
        (130.1, doubt),
        (140, located()),
        (170, doubt),
        (170.1, doubt),
        (171, located()),
    ]
    assert [choice.review_position(*step) for step in steps] == [
        False,
        False,
        True,
        False,
        False,
        True,
        False,
    ]
    assert choice.review_position(172, located(state=State.AMBIGUOUS))


@clause("VSTR 7.5.2")
def test_the_last_signals_are_kept_until_their_loss_is_acknowledged_but_not_in_the_auxiliary_profile():
    (control, alarms), (auxiliary, _), lost = modes(), modes(Profile.AUXILIARY), {Notice.GROUND_LINK_LOST}
    alarms.review(0, lost)
    assert [control.supervises_signals(lost), auxiliary.supervises_signals(lost)] == [True, False]
    alarms.acknowledge(1)
    assert [control.supervises_signals(lost), auxiliary.supervises_signals({Notice.TAX_LOST})] == [
        False,
        True,
    ]


@clause("AUX 5.3.2.1f")
def test_the_auxiliary_profile_only_warns_of_a_turnouts_limit():
    found = [limit(4, kind=Kind.TURNOUT_SPEED), stop(50)]
    assert for_profile(found, Profile.CONTROL) == found
    assert for_profile(found, Profile.AUXILIARY) == [replace(found[0], hardest=Level.WARNING), stop(50)]
