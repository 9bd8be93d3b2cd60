"""The supervisor and its announcer, told the situation directly."""

from unittest.mock import ANY

import pytest
from msgspec.structs import replace
from pytest import approx

from app.positioning.estimate import State
from app.protocols.lamp import LampCode
from app.rolling_stock.consist import Consist, End
from app.station.features import StandingWagons, StationLimit
from app.supervision.announcer import Announcer
from app.supervision.envelope import Envelope
from app.supervision.formation import Doubt
from app.supervision.humping import Humping
from app.supervision.ladder import Ladder, Level
from app.supervision.landmarks import Imposed
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.rules import Profile, Rules
from app.supervision.section_work import SectionWork
from app.supervision.situation import Cause
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock
from app.units import from_kmh
from tests.supervision.parts.bench import (
    ENGINE,
    RULES,
    Cab,
    at,
    bench,
    curves,
    limit,
    located,
    moving,
    stop,
    wagons,
    yard,
)
from tests.support import clause

pytestmark = clause("VSTR 7.1.4")
NONE, WARNING, CUT, SERVICE, EMERGENCY = Level
BLUE, WHITE, LIGHT, PLAIN = yard(occupied=["AG"]), yard("S1"), Consist(), bench()
FALLING = bench(A={"gradients": ((0, -5), (600, -9))})
CUT_OF_WAGONS = (StandingWagons(name="cut", track="A", from_m=700, to_m=760, wagons=4),)


def test_a_verdict_far_from_a_blue_signal():
    cab = Cab(station=FALLING)
    verdict, target = cab.step(), stop(473, object_m=493, gradient=-9, descent=ANY)
    assert (verdict.mode, verdict.leading, verdict.level, verdict.cause) == (
        Mode.SIGNALS,
        End.FRONT,
        NONE,
        None,
    )
    assert (verdict.stop, verdict.signal, verdict.way_known, verdict.countdown_s) == (
        target,
        ("S1", 493),
        True,
        None,
    )
    assert (verdict.ladder, verdict.ceiling_mps) == (Ladder.over(from_kmh(40), RULES.margins), from_kmh(40))
    assert (verdict.governing.kind, verdict.notices, verdict.faults) == (Kind.SHUNTING, (), ())
    assert (verdict.awaits_acknowledgement, verdict.offered, verdict.work) == (False, (), None)
    assert cab.supervisor.permitted_ahead([0, 400, 473]) == [
        from_kmh(40),
        approx(curves().permitted(73, 0, 20, -9), rel=0.02),
        0,
    ]
    assert cab.supervisor.gradients_ahead()[:2] == [(93, 493, -9), (-507, 93, -5)]
    assert (cab.supervisor.way.antenna_m, cab.supervisor.longest_consist) == (500, LIGHT)


def test_a_blue_signal_is_announced_counted_down_warned_of_and_braked_for():
    cab, service = Cab(), curves().on(0)[SERVICE]
    verdict = cab.step(850, 6)
    assert (verdict.level, verdict.notices, verdict.countdown_s) == (
        NONE,
        (Notice.SIGNAL_AHEAD,),
        (123 - service.distance_m(6)) / 6,
    )
    verdict = cab.step(973 - service.distance_m(6) - 12, 6)
    assert (verdict.level, verdict.notices, verdict.countdown_s) == (
        WARNING,
        (Notice.SLOW_DOWN, Notice.SIGNAL_AHEAD),
        approx(2),
    )
    verdict = cab.step(974 - service.distance_m(6), 6)
    assert (verdict.level, verdict.cause, verdict.countdown_s, verdict.notices[0]) == (
        SERVICE,
        Cause.SPEED,
        None,
        Notice.SERVICE_BRAKE,
    )
    verdict = cab.step(960)
    assert (verdict.awaits_acknowledgement, verdict.notices[:2]) == (
        True,
        (Notice.RELEASE_BRAKE, Notice.SERVICE_BRAKE),
    )
    cab.supervisor.acknowledge(cab.now_s)
    assert cab.step(960).level is NONE


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize(
    ("station", "gaining", "level"), [(PLAIN, 0.1, CUT), (FALLING, 0.1, SERVICE), (PLAIN, -2, WARNING)]
)
def test_gaining_speed_is_judged_towards_the_leading_end_and_brakes_sooner_on_a_fall(
    sense, station, gaining, level
):
    motion = moving(sense * from_kmh(40.39), gaining=sense * gaining)
    assert (
        Cab(station=station).step(estimate=located(at("A", 300, sense), motion=motion), handle=sense).level
        is level
    )


def test_the_leading_end_is_the_one_that_moves_or_else_the_handles():
    cab = Cab()
    steps = [(0, 0), (0, -1), (0, 0), (0.5, -1), (0, None), (-0.5, None)]
    assert [cab.step(speed=speed, handle=handle).leading for speed, handle in steps] == [1, -1, -1, 1, -1, -1]
    verdict = cab.step(estimate=located(at("A", 500), motion=None), handle=0)
    assert (verdict.leading, verdict.cause, verdict.countdown_s, verdict.stop.name) == (
        End.REAR,
        Cause.NO_SPEED,
        None,
        "W",
    )


def test_no_move_is_permitted_until_the_consist_is_entered():
    cab = Cab(None)
    verdict = cab.step()
    assert (verdict.ladder, verdict.notices, verdict.level) == (
        (0, 0, 0, 0, approx(from_kmh(43))),
        (Notice.CONSIST_NEEDED,),
        NONE,
    )
    assert (cab.supervisor.longest_consist, cab.supervisor.offered_consist, verdict.governing.kind) == (
        None,
        None,
        Kind.SHUNTING,
    )


def test_after_a_restart_the_brake_is_held_quietly_until_the_consist_is_confirmed():
    cab = Cab(None)
    cab.supervisor.resume(wagons(), [])
    verdict = cab.step()
    assert (verdict.level, verdict.cause, verdict.notices) == (
        SERVICE,
        Cause.RESTART,
        (Notice.CONFIRM_CONSIST,),
    )
    assert Notice.SERVICE_BRAKE in cab.step(speed=0.5).notices
    cab.supervisor.enter_consist(wagons())
    assert (cab.step().notices, cab.supervisor.offered_consist) == (
        (Notice.RELEASE_BRAKE, Notice.SERVICE_BRAKE),
        None,
    )
    cab.supervisor.resume(None, [3])
    assert cab.step().notices == (Notice.LAMP_EMERGENCY, Notice.EMERGENCY_BRAKE)


@clause("VSTR 7.5.2")
def test_a_lost_link_counts_down_to_a_brake_and_its_acknowledgement_drops_the_signals():
    cab, lost = Cab(), {"faults": {Notice.GROUND_LINK_LOST, Notice.RESERVE_LOST}, "notices": {Notice.PLACED}}
    verdict = cab.step(**lost)
    assert (verdict.faults, verdict.countdown_s, verdict.awaits_acknowledgement) == (
        (Notice.GROUND_LINK_LOST,),
        7,
        True,
    )
    assert (verdict.notices, verdict.stop.name) == (
        (Notice.GROUND_LINK_LOST, Notice.PLACED, Notice.RESERVE_LOST),
        "S1",
    )
    assert cab.step(after_s=6, **lost).level is NONE
    assert (cab.step(**lost).level, cab.step(**lost).cause) == (SERVICE, Cause.UNACKNOWLEDGED)
    cab.supervisor.acknowledge(cab.now_s)
    verdict = cab.step(**lost)
    assert (verdict.mode, verdict.stop.kind, verdict.way_known) == (Mode.NO_SIGNALS, Kind.MAP_EDGE, False)


def test_the_auxiliary_profile_only_warns_of_a_limit_and_of_a_lost_link():
    cab = Cab(rules=Rules(profile=Profile.AUXILIARY))
    verdicts = [cab.step(100, 13, after_s=9, faults={Notice.GROUND_LINK_LOST}) for _ in range(2)]
    assert [verdict.level for verdict in verdicts] == [WARNING, WARNING]


@clause("VSTR 7.5.5")
def test_a_lost_display_cuts_traction():
    verdict = Cab().step(faults={Notice.DISPLAY_LOST})
    assert (verdict.mode, verdict.level, verdict.cause) == (Mode.WITHDRAWN, CUT, Cause.NO_DISPLAY)


@clause("VSTR 8.10.2")
def test_while_restrictions_may_be_missing_driving_is_on_sight_and_signals_are_still_supervised():
    cab = Cab()
    for after_s, hardest in ((1, CUT), (30, SERVICE)):
        assert cab.step(after_s=after_s, faults={Notice.RESTRICTIONS_UNKNOWN}).mode is Mode.SIGNALS
        assert cab.of(Kind.ON_SIGHT) == [limit(from_kmh(15), kind=Kind.ON_SIGHT, hardest=hardest)]
    cab.step()
    assert cab.of(Kind.ON_SIGHT) == []


@clause("VSTR 7.3.5")
def test_with_no_position_driving_is_on_sight_and_the_last_interval_is_still_protected():
    cab, lost = Cab(), located(at("A", 500), state=State.UNKNOWN, matched=False)
    assert cab.step(estimate=located(at("A", 500), matched=False)).notices == (Notice.SATELLITES_LOST,)
    verdict = cab.step(after_s=5, estimate=lost)
    assert (verdict.mode, verdict.stop, verdict.signal, verdict.notices) == (
        Mode.DEGRADED,
        None,
        None,
        (Notice.DISTANCE_UNKNOWN,),
    )
    assert (cab.of(Kind.ON_SIGHT), len(cab.of(Kind.SIGNAL))) == (
        [limit(from_kmh(15), kind=Kind.ON_SIGHT, hardest=CUT)],
        1,
    )
    cab.supervisor.acknowledge(cab.now_s)
    verdict = cab.step(after_s=10, estimate=lost)
    assert (cab.of(Kind.ON_SIGHT)[0].hardest, cab.of(Kind.SIGNAL)[0].name) == (SERVICE, "S1")
    assert verdict.mode is Mode.DEGRADED


def test_every_place_in_question_is_protected_and_none_is_unlocked_without_a_direction():
    cab = Cab()
    verdict = cab.step(estimate=located(at("A", 500), at("A", 960), state=State.AMBIGUOUS, by_beacon=True))
    assert (verdict.stop.distance_m, verdict.signal, verdict.way_known, verdict.unlockable) == (
        13,
        ("S1", 493),
        False,
        "S1",
    )
    assert cab.supervisor.way is None
    unsure = located(at("A", 960), oriented=False)
    assert (cab.step(estimate=unsure).offered, cab.step(estimate=unsure).notices[0]) == (
        (),
        Notice.DIRECTION_NEEDED,
    )
    assert Notice.DIRECTION_NEEDED not in cab.step(estimate=unsure, handle=None).notices


@clause("VSTR 7.3.2")
def test_an_unlock_is_offered_announced_and_granted():
    cab = Cab()
    assert cab.step(960, 2).offered == cab.step(estimate=located(at("A", 960), motion=None)).offered == ()
    verdict = cab.step(960)
    assert (verdict.offered[0], verdict.unlockable, verdict.notices[-1]) == (
        Unlock.APPROACH,
        "S1",
        Notice.UNLOCK_OFFERED,
    )
    assert cab.supervisor.unlock(Unlock.APPROACH, "S1")
    assert (cab.step(960).granted, cab.step(960).stop.distance_m) == ((Unlock.APPROACH,), 32)


@clause("VSTR 7.3.4")
def test_a_signal_that_opens_or_closes_in_the_drivers_face_is_announced():
    cab = Cab()
    cab.step(900)
    assert cab.step(900, 9, yard=WHITE).notices == (Notice.SIGNAL_OPENED,)
    assert cab.step(930, 9, after_s=4).notices[0] is Notice.SIGNAL_CLOSED_IN_FACE


def test_a_roll_and_a_consist_that_cannot_stop_are_named():
    assert (
        Cab().step(estimate=located(at("A", 500), motion=moving(1, 2)), handle=0).notices[0]
        is Notice.ROLL_AWAY
    )
    steep = bench(A={"gradients": ((0, -30),)})
    assert Notice.CANNOT_STOP in Cab(wagons(60, 60, 0), steep).step(100).notices


@clause("VSTR 7.3.1h")
def test_a_call_is_spoken_counted_down_either_way_and_forgotten_on_reversing():
    cab = Cab(station=FALLING)
    cab.hear(LampCode.FIVE_CARS)
    assert Notice.FIVE_CARS in cab.step(speed=2).notices
    assert (cab.of(Kind.LAMP)[0].object_m, cab.of(Kind.LAMP)[0].gradient) == (54.8, -9)
    cab.step(speed=2, automatic=True)
    assert (cab.of(Kind.LAMP)[0].gradient, cab.supervisor.lamp.automatic) == (-5, True)
    cab.step(handle=-1)
    assert cab.of(Kind.LAMP) == []
    cab.hear(LampCode.TEN_CARS)
    cab.step(speed=-2, handle=-1)
    assert cab.supervisor.lamp.wagons_m == 109.8


def test_a_stop_signal_brakes_a_driver_at_once_gives_an_automatic_move_room_and_dies_with_its_link():
    by_hand, automatic = Cab(), Cab()
    for cab in (by_hand, automatic):
        cab.step(speed=1)
        cab.hear(LampCode.STOP)
    verdict = by_hand.step(speed=3)
    assert (verdict.level, verdict.notices[0], automatic.step(speed=3, automatic=True).level) == (
        SERVICE,
        Notice.LAMP_STOP,
        NONE,
    )
    assert automatic.of(Kind.LAMP)[0].distance_m == approx(curves().on(0)[0].distance_m(3.3) * 1.25 + 2 - 0.3)
    by_hand.step(faults={Notice.LAMP_LINK_LOST})
    by_hand.supervisor.acknowledge(by_hand.now_s)
    assert Notice.LAMP_STOP not in by_hand.step(faults={Notice.LAMP_LINK_LOST}).notices


@clause("VSTR 7.3.1h")
@pytest.mark.parametrize(("back_m", "handle", "wagons_m"), [(0.1, 1, 27.1), (2.5, -1, 29.5), (3.5, -1, None)])
def test_a_call_outlasts_a_roll_back_and_ends_once_the_move_has_drawn_away(back_m, handle, wagons_m):
    cab = Cab()
    cab.hear(LampCode.THREE_CARS)
    cab.run(5)
    cab.run(-back_m, handle=handle)
    cab.run(1)
    assert cab.supervisor.lamp.wagons_m == approx(wagons_m)


@clause("VSTR 7.3.1h")
def test_a_roll_back_before_the_start_does_not_turn_a_call_round():
    cab = Cab()
    cab.hear(LampCode.THREE_CARS)
    cab.run(-0.1, handle=1)
    cab.run(10)
    assert cab.supervisor.lamp.wagons_m == approx(23, abs=0.2)


@clause("VSTR 7.5.4")
def test_the_frame_of_a_stuck_lamp_controller_is_not_heard_again_until_it_recovers():
    cab, codes = Cab(), []
    for faults in ({Notice.LAMP_STUCK},) * 3 + (set(),) * 2:
        cab.hear(LampCode.PUSH)
        codes.append(cab.supervisor.lamp.code)
        cab.step(faults=faults)
        cab.supervisor.acknowledge(cab.now_s)
    assert codes == [LampCode.PUSH, LampCode.PUSH, None, None, LampCode.PUSH]


@clause("VSTR 7.4.6.4")
def test_at_the_hump_a_red_signal_gets_room_and_no_unlock_is_offered():
    cab = Cab(wagons())
    assert cab.step(860, humping=Humping("S1", 150, False)).offered == ()
    cab.step(860, 1, humping=Humping("S1", 150, False))
    verdict = cab.step(860, 2, humping=Humping("S1", 10, True))
    assert (verdict.stop.kind, verdict.stop.object_m, verdict.stop.distance_m) == (Kind.CREST, 3, 18)
    room_m = curves(wagons()).on(0)[0].distance_m(2.3) * 1.25 + 2 - 0.2
    assert [restriction.distance_m for restriction in cab.of(Kind.HUMP)] == [0, approx(room_m)]


def test_while_a_coupling_is_in_doubt_both_consists_are_supervised_each_with_its_own_wagons():
    cab, doubt = Cab(), Doubt(wagons(), ())
    for _ in range(2):
        verdict = cab.step(standing=CUT_OF_WAGONS, doubt=doubt)
        assert [restriction.distance_m for restriction in cab.of(Kind.SIGNAL)] == [413, approx(367.3)]
    assert (cab.supervisor.longest_consist, verdict.signal, verdict.ceiling_mps) == (
        wagons(),
        ("S1", approx(387.3)),
        from_kmh(30),
    )
    cab.step(doubt=Doubt(wagons(5, 5, 5), CUT_OF_WAGONS))
    assert (cab.supervisor.longest_consist.wagons, len(cab.of(Kind.WAGONS))) == (5, 4)
    cab.step(doubt=Doubt(LIGHT, ()))
    assert len(cab.of(Kind.SIGNAL)) == 1


def test_what_another_consist_would_be_permitted_is_known_apart_from_the_entry():
    cab = Cab()
    alone = cab.step(900).ladder.permitted
    assert cab.supervisor.permitted_otherwise_mps is None
    assert (
        cab.step(900, doubt=Doubt(wagons(), ())).ladder.permitted
        == cab.supervisor.permitted_otherwise_mps
        < alone
    )


@pytest.mark.parametrize(
    ("doubt", "faults"), [(None, (Notice.CONSIST_LENGTH, Notice.CONSIST_END)), (Doubt(LIGHT, ()), ())]
)
def test_a_free_section_under_the_wagons_alarms_unless_they_may_have_been_left(doubt, faults):
    cab = Cab(wagons())
    verdicts = [
        cab.step(950, 1, yard=yard("S1", occupied=held), doubt=doubt)
        for held in (["AG", "BG"], ["AG"], ["AG"])
    ]
    assert verdicts[-1].faults == faults


@pytest.mark.parametrize(
    ("end", "speed", "measured_m"), [(End.REAR, 1, 84.5), (End.FRONT, 1, None), (End.REAR, 0, None)]
)
def test_wagons_at_the_tail_are_measured_as_it_clears_a_joint(end, speed, measured_m):
    cab = Cab(wagons(end=end))
    assert cab.supervisor.measured_m is None
    for held in (["AG", "BG"], ["BG"]):
        cab.step(estimate=located(at("B", 100), motion=moving(speed)), yard=yard(occupied=held))
    assert cab.supervisor.measured_m == measured_m


def test_what_is_imposed_and_the_fence_of_section_work_become_stops():
    station = bench(
        StationLimit(name="X", track="A", offset_m=900, direction="against"), A={"kilometres": (10.0, 11.0)}
    )
    cab, work = (
        Cab(station=station, engine=replace(ENGINE, self_propelled=True)),
        SectionWork(from_km=10.25, to_km=10.75, ends_in_s=200),
    )
    assert (
        cab.supervisor.enter_work(100, replace(work, to_km=12)),
        cab.supervisor.enter_work(100, work),
    ) == (False, True)
    verdict = cab.step()
    assert (verdict.mode, verdict.work, verdict.stop.name, verdict.notices) == (
        Mode.SECTION_WORK,
        work,
        "K10+750",
        (Notice.WORK_TIME_SHORT,),
    )
    cab.step(950)
    assert cab.step().stop.name == "S1"
    cab.supervisor.impose(Imposed(following_ends=[("end", at("A", 800))]))
    assert cab.step().stop.name == "end"


def announced(announcer, governing, now_s=0, state=None, speed=0, braking_s=None, offered=(), first=None):
    envelope = Envelope(Ladder(5, 6, 7, 8, 9), governing, 11, False)
    announcer.follow(now_s, envelope, first or governing, state, speed, braking_s, offered)
    return announcer.notices(now_s, NONE, set())


@pytest.mark.parametrize(
    ("target", "braking_s", "notices"),
    [
        *(
            (stop(50), 15, ()),
            (stop(49), None, (Notice.SIGNAL_AHEAD,)),
            (stop(200), 14, (Notice.SIGNAL_AHEAD,)),
        ),
        *(
            (stop(-1), None, (Notice.SIGNAL_AHEAD,)),
            (limit(4), None, ()),
            (limit(4, 0.5), None, (Notice.LIMIT_AHEAD,)),
        ),
        (stop(0, Kind.LAMP), None, ()),
    ],
)
def test_a_target_is_announced_when_it_is_near_and_stays_while_it_governs(target, braking_s, notices):
    announcer = Announcer()
    assert announced(announcer, target, braking_s=braking_s) == notices
    assert (
        announced(announcer, replace(target, distance_m=900)),
        announced(announcer, stop(900, name="other")),
    ) == (notices, ())


def test_news_lasts_4_s_and_an_offer_is_news_once():
    announcer = Announcer()
    shown = [announced(announcer, stop(900), now_s, offered=[Unlock.APPROACH]) for now_s in (10, 13.9, 14)]
    assert shown == [(Notice.UNLOCK_OFFERED,), (Notice.UNLOCK_OFFERED,), ()]


@pytest.mark.parametrize(
    ("target", "speed", "governs", "told"),
    [
        (stop(900), 5.1, True, True),
        (stop(900), 5, True, False),
        (stop(900), 9, False, False),
        (stop(900, Kind.STOP_SIGN), 9, True, False),
    ],
)
def test_a_closing_is_in_the_drivers_face_only_if_its_curve_is_already_broken(target, speed, governs, told):
    announcer = Announcer()
    announced(announcer, limit(4), state=WHITE)
    notices = announced(announcer, target if governs else limit(4), 1, BLUE, speed, first=target)
    assert notices == (Notice.SIGNAL_CLOSED_IN_FACE,) * told


def test_wagons_at_the_front_are_measured_from_the_front_of_a_locomotive_that_draws_them_backwards():
    cab = Cab(wagons())
    for held in (["AG", "BG"], ["BG"]):
        cab.step(estimate=located(at("B", 100, -1), motion=moving(-1)), yard=yard(occupied=held), handle=-1)
    assert cab.supervisor.measured_m == 92.5


def test_another_move_that_enters_our_route_while_we_stand_says_nothing_of_our_length():
    cab = Cab()
    verdicts = [
        cab.step(900, yard=yard(occupied=held, locked=["BG"])) for held in (["AG"], *[["AG", "BG"]] * 2)
    ]
    assert verdicts[-1].faults == ()


def test_a_consist_that_settles_where_no_speed_is_permitted_is_braked_only_once_it_rolls():
    settling, powering = Cab(), Cab()
    creeping = located(at("A", 980), motion=moving(0.04, 0.08))
    levels = [settling.step(estimate=creeping).level for _ in range(4)]
    assert levels == [Level.NONE] * 3 + [Level.SERVICE]
    assert powering.step(estimate=creeping, powering=True).level is Level.SERVICE


@pytest.mark.parametrize(("count", "level"), [(2, Level.TRACTION_CUT), (30, Level.NONE)])
def test_a_locomotive_that_takes_up_much_slack_is_not_judged_by_its_first_acceleration(count, level):
    cab = Cab(wagons(count, 0, count, end=End.REAR))
    estimate = located(at("A", 968), motion=moving(0.3, gaining=3.0))
    assert cab.step(estimate=estimate).level is level
