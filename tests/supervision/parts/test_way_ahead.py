"""What is seen from a place, and the restrictions that it makes."""

import pytest
from msgspec.structs import replace

from app.positioning.estimate import Interval
from app.protocols.orders import ProtectionStop, TemporaryLimit
from app.rolling_stock.consist import Consist, End
from app.station import features as f
from app.station.position import Span
from app.station.yard_state import YardState
from app.supervision.humping import Humping, hump_restrictions
from app.supervision.ladder import Level
from app.supervision.landmarks import Imposed, Landmarks
from app.supervision.outlook import OutlookBuilder, ruling_gradients
from app.supervision.restrictions import Extent, restrictions_in, stops_ahead
from app.supervision.rules import Profile, Rules, Window, Windows
from app.supervision.targets import Kind, Restriction, Stop, Zone
from app.supervision.unlocks import Unlock, Unlocks, windows_by_unlock
from app.supervision.way import WayFinder
from app.units import from_kmh
from tests.supervision.parts.bench import (
    BODY,
    RAIL_END,
    RULES,
    at,
    bench,
    limit,
    outlook,
    station_of,
    stop,
    wagons,
    way,
    yard,
)
from tests.support import clause

pytestmark = clause("VSTR 7.1.4")
EAST, WEST, EXTENT = at("A", 0).leg, at("A", 0, -1).leg, Extent(100, 198, 202)
SIGNAL, BUFFER = Stop(1000, Kind.SIGNAL, "S1", 20), Stop(1700, Kind.DEAD_END, "E", 20, 10)
EDGE = Stop(1500, Kind.MAP_EDGE, "D", 20, 10)
BOARDS = (
    f.StopSign(name="stop", track="A", offset_m=300, direction="along"),
    f.StationLimit(name="limit", track="A", offset_m=100, direction="against"),
    f.CatenaryEnd(name="wire", track="A", offset_m=400, direction="along"),
    f.SpeedLimit(name="curve", track="A", from_m=500, to_m=600, speed_kmh=18),
)


def look(state, leg=EAST, station=None, reach_m=50, standing=()):
    station = station or bench()
    return OutlookBuilder(station, RULES, Landmarks(station, RULES, False)).look(
        leg, reach_m, state, standing
    )


def test_boards_face_one_way_limits_hold_both_ways_and_only_an_electric_engine_minds_the_wire():
    electric, diesel = (Landmarks(bench(*BOARDS), RULES, wired) for wired in (True, False))
    assert electric.stops[EAST] == [
        Stop(300, Kind.STOP_SIGN, "stop", 20),
        Stop(400, Kind.CATENARY_END, "wire", 20, 10),
    ]
    assert (diesel.stops[EAST], diesel.stops[WEST]) == (
        electric.stops[EAST][:1],
        [Stop(900, Kind.STATION_LIMIT, "limit", 20)],
    )
    assert (diesel.zones[EAST], diesel.zones[WEST]) == tuple(
        [Zone(m, m + 100, Kind.FIXED_LIMIT, "curve", 5)] for m in (500, 400)
    )
    diverging = [diesel.zones[at("D", 0, sense).leg] for sense in (1, -1)]
    assert diverging == [[Zone(m, m + 41, Kind.TURNOUT_SPEED, "1", from_kmh(30))] for m in (-11, 270)]


def test_what_the_duty_officer_imposes_replaces_what_was_before():
    marks = Landmarks(bench(*BOARDS), RULES, False)
    slow = TemporaryLimit(serial=1, name="slow", spans=(Span("A", 10, 50), Span("gone", 0, 9)), speed_kmh=9)
    gangs = [ProtectionStop(serial=2, name="gang", position=at(track, 200)) for track in ("A", "gone")]
    marks.protect([("K1", at("A", 700))])
    marks.impose(Imposed([slow], gangs, "limit", [("end", at("A", 50, -1))]))
    assert marks.stops[EAST][1:] == [
        Stop(700, Kind.WORK_POINT, "K1", 20),
        Stop(200, Kind.PROTECTION, "gang", 20),
    ]
    assert marks.stops[WEST] == [
        Stop(800, Kind.PROTECTION, "gang", 20),
        Stop(950, Kind.FOLLOWING_LIMIT, "end", 20),
    ]
    assert marks.zones[EAST][1:] == [Zone(10, 50, Kind.TEMPORARY_LIMIT, "slow", 2.5)]
    for _ in range(2):
        marks.impose(Imposed())
    marks.protect([])
    fresh = Landmarks(bench(*BOARDS), RULES, False)
    assert (marks.stops, marks.zones) == (fresh.stops, fresh.zones)


@clause("VSTR 8.6")
@pytest.mark.parametrize(
    ("length_m", "tracks", "short"), [(49, (), True), (50, (), False), (20, "ST", True), (30, "ST", False)]
)
def test_a_short_dead_end_has_a_short_safety_distance_and_a_low_speed(length_m, tracks, short):
    section = [f.Section(name="G", tracks=tuple(tracks))] * bool(tracks)
    marks = Landmarks(
        station_of({"S": length_m, "T": 25}, f.BufferStop(name="end", end="S:end"), *section), RULES, False
    )
    assert marks.rail_end(at("S", 0).leg, 77) == Stop(77, Kind.DEAD_END, "end", 5 if short else 20, 10)
    assert marks.zones[at("S", 0).leg] == [Zone(0, length_m, Kind.FIXED_LIMIT, "end", from_kmh(5))] * short


def test_a_signal_is_a_stop_unless_it_is_white_or_signals_are_not_supervised():
    assert (look(yard()).stops, look(yard("S1")).stops, look(None).stops) == (
        [SIGNAL, BUFFER],
        [BUFFER],
        [EDGE, BUFFER],
    )
    assert (look(yard()).signals, look(yard()).forks_at_m, look(None).forks_at_m) == (
        [(1000, "S1")],
        [],
        [1200],
    )
    assert look(yard(), at("C", 0, -1).leg).stops == [
        Stop(500, Kind.SIGNAL, "S2", 20),
        Stop(1700, Kind.DEAD_END, "W", 20, 10),
    ]
    back = look(yard(), at("B", 0).leg, bench(f.Signal(name="S3", track="C", offset_m=70, direction="along")))
    assert (back.signals, back.stops[1]) == ([(0, "S1"), (270, "S3")], Stop(270, Kind.SIGNAL, "S3", 20))


def test_a_turnout_that_is_not_proved_for_the_move_is_a_stop():
    assert look(yard("S1", lie=None)).stops == [Stop(1200, Kind.TURNOUT_UNKNOWN, "1", 10, 11), EDGE, BUFFER]
    trailing = at("D", 0, -1).leg
    assert look(yard(), trailing).stops[0] == Stop(300, Kind.TURNOUT_AGAINST, "1", 10, 36)
    assert look(yard(lie=None), trailing).stops[0] == Stop(300, Kind.TURNOUT_UNKNOWN, "1", 10, 36)
    assert look(yard(lie=f.Lie.REVERSE), trailing).stops == [Stop(1500, Kind.DEAD_END, "W", 20, 10)]


@pytest.mark.parametrize(
    ("lies", "kind", "name"),
    [
        ({"1": "normal"}, Kind.TURNOUT_UNKNOWN, "2"),
        ({"2": "reverse"}, Kind.TURNOUT_AGAINST, "2"),
        ({"1": "reverse"}, Kind.TURNOUT_AGAINST, "1"),
    ],
)
def test_of_two_sets_of_blades_the_one_at_fault_is_named(lies, kind, name):
    blades = [
        f.Turnout(name=n, toe=("P:end",), normal=("Q:start",), reverse=(f"{r}:start",))
        for n, r in ("1R", "2S")
    ]
    state = YardState({}, {name: f.Lie(lie) for name, lie in lies.items()})
    first = look(state, at("Q", 0, -1).leg, station_of(dict.fromkeys("PQRS", 100), *blades)).stops[0]
    assert (first.kind, first.name) == (kind, name)


def test_a_slip_that_is_trailed_is_protected_at_its_fouling_point_though_two_ways_lead_on():
    slip = f.Turnout(name="1", toe=("P:end", "S:end"), normal=("Q:start",), reverse=("R:start",))
    state, station = yard(lie=f.Lie.REVERSE), station_of(dict.fromkeys("PQRS", 100), slip)
    assert look(state, at("Q", 0, -1).leg, station).stops[0] == Stop(100, Kind.TURNOUT_AGAINST, "1", 10, 36)


def test_a_fall_on_both_branches_lasts_as_long_as_the_longer_and_falls_apart_stay_apart():
    falling = {"gradients": ((0, -3),)}
    station = bench(B={"gradients": ((0, -3), (100, 0), (101, -3))}, C=falling, D=falling)
    assert look(None, station=station).gradients[:2] == [(1000, 1100, -3), (1101, 1700, -3)]


def test_a_loop_is_walked_once():
    assert look(None, at("0", 0).leg, line(100, 300, loop=True)).gradients == [(-300, 400, 0)]


def test_tracks_behind_the_tail_are_seen_for_their_limits_gradients_and_sections():
    station = bench(
        *BOARDS, A={"gradients": ((0, 2), (800, -3))}, B={"gradients": ((0, -3),)}, C={"gradients": ((0, 2),)}
    )
    seen = look(yard(), at("C", 0).leg, station)
    assert seen.sections == [(-1200, -200, "AG"), (-200, 0, "BG"), (0, 500, "CG")]
    assert seen.gradients == [(-400, 0, -3), (-1200, -400, 2), (0, 500, 2)]
    assert (seen.zones, seen.stops) == (
        [Zone(-700, -600, Kind.FIXED_LIMIT, "curve", 5)],
        [replace(SIGNAL, at_m=-200), replace(BUFFER, at_m=500)],
    )
    assert look(yard(), at("C", 0).leg, station, reach_m=49).sections == seen.sections[1:]


def test_boards_and_standing_wagons_are_placed_along_the_way():
    cut = f.StandingWagons(name="cut", track="A", from_m=200, to_m=260, wagons=4)
    seen = look(yard("S2"), at("B", 0, -1).leg, bench(*BOARDS), standing=[cut])
    assert (seen.wagons, seen.stops[0]) == ([(940, 1000, "cut")], Stop(1100, Kind.STATION_LIMIT, "limit", 20))
    station = bench(*BOARDS)
    wired = OutlookBuilder(station, RULES, Landmarks(station, RULES, True)).look(EAST, 50, None, ())
    assert wired.stops[1] == Stop(400, Kind.CATENARY_END, "wire", 20, 10)


def line(*lengths_m, loop=False):
    count = len(lengths_m)
    joints = [
        f.Joint(name=f"J{n}", ends=(f"{n}:end", f"{(n + 1) % count}:start"))
        for n in range(count - (not loop))
    ]
    return station_of({str(n): m for n, m in enumerate(lengths_m)}, *joints)


def test_a_loop_or_a_very_long_line_ends_at_the_horizon():
    horizon, first = Stop(4150, Kind.HORIZON, "", 20), at("0", 0).leg
    assert (
        look(None, first, line(100, 300, loop=True)).stops
        == look(None, first, line(100, 4051, 100)).stops
        == [horizon]
    )
    assert look(None, first, line(100, 4050, 100)).stops == [Stop(4250, Kind.MAP_EDGE, "2", 20, 10)]
    assert look(None, first, line(100, 4050, 100)).sections == []


@pytest.mark.parametrize(("reach_m", "ends"), [(50, ["S"]), (60, ["S", "M"])])
def test_a_rail_end_on_one_branch_hides_what_is_further_unless_the_consist_may_already_reach_it(
    reach_m, ends
):
    fork = f.Turnout(name="1", toe=("P:end",), normal=("S:start",), reverse=("L:start",))
    station = station_of(
        {"P": 100, "S": 60, "L": 200, "M": 100}, fork, f.Joint(name="J", ends=("L:end", "M:start"))
    )
    stops = look(None, at("P", 0).leg, station, reach_m).stops
    assert [found.name for found in stops if found.kind is Kind.MAP_EDGE] == ends


def test_the_worst_gradient_is_the_steepest_fall_that_touches_the_stretch():
    seen = outlook(gradients=[(100, 200, -8), (0, 100, 3)])
    assert [seen.worst_gradient(*span) for span in ((0, 99), (0, 100), (200, 300), (201, 300))] == [
        3,
        -8,
        -8,
        0,
    ]
    eased = replace(seen, ruling=[(100, 200, -2)])
    assert (eased.worst_gradient(0, 150), eased.worst_gradient(0, 150, as_surveyed=True)) == (-2, -8)


def test_a_humps_short_falls_are_felt_as_their_mean_and_never_as_steeper_than_they_are():
    slopes = [
        (0, 100, 0),
        (100, 120, -40),
        (120, 160, -10),
        (160, 200, 0.5),
        (400, 600, -0.5),
        (700, 710, -3),
    ]
    assert ruling_gradients(slopes, 100) == [
        *((100, 120, -12), (120, 160, -10), (400, 600, -0.5), (700, 710, -0.5), (0, 100, 0), (160, 200, 0.5))
    ]
    assert ruling_gradients([(0, 100, -1), (100, 110, -40)], 100)[0] == (100, 110, -5)
    assert ruling_gradients([(0, 10, -10), (100, 110, -40), (200, 210, -10)], 100) == [
        *((0, 10, -4), (100, 110, -4), (200, 210, -4))
    ]


def test_a_gentle_fall_is_not_eased_while_the_tail_may_still_be_on_a_steep_one():
    assert (250, 300, -2) in ruling_gradients([(0, 200, -40), (200, 250, 0), (250, 300, -2)], 100)


def found(unlocks=None, **seen):
    return restrictions_in(outlook(**seen), EXTENT, unlocks or Unlocks(RULES), RULES)


def test_a_stop_is_passed_only_once_the_leading_end_is_surely_beyond_it_and_a_rail_end_never():
    behind, doubtful, end = (replace(SIGNAL, at_m=197), replace(SIGNAL, at_m=198), replace(BUFFER, at_m=198))
    assert list(stops_ahead(outlook([behind, doubtful, end]), EXTENT)) == [doubtful, end]
    assert list(stops_ahead(replace(outlook([end]), stops=[behind, doubtful]), EXTENT)) == [doubtful]
    assert list(stops_ahead(outlook([replace(EDGE, at_m=20), replace(end, at_m=150), behind]), EXTENT)) == [
        replace(end, at_m=150)
    ]
    assert (EXTENT.lead_m, list(way(stops=[SIGNAL, BUFFER]).stops())) == (
        200,
        [(798, SIGNAL), (1498, BUFFER)],
    )


def test_a_stop_beyond_the_first_binds_only_if_its_stop_point_is_nearer():
    stops = [SIGNAL, replace(BUFFER, at_m=1005), replace(SIGNAL, at_m=1006, short_m=11), RAIL_END]
    assert found(stops=stops, gradients=[(0, 99, -9), (1001, 1100, -5), (50, 150, -2)]) == [
        stop(778, object_m=798, gradient=-2),
        stop(773, Kind.DEAD_END, "E", object_m=803, gradient=-5),
    ]


@clause("VSTR 7.3.1g")
def test_a_limit_holds_until_the_tail_has_cleared_it_and_is_not_seen_beyond_the_stop():
    zones = [Zone(a, b, Kind.FIXED_LIMIT, str(a), 4) for a, b in ((0, 99), (50, 100), (1001, 1100))]
    zones.append(Zone(1000, 1100, Kind.TEMPORARY_LIMIT, "slow", 3))
    assert found(stops=[SIGNAL, RAIL_END], zones=zones, gradients=[(900, 950, -4)])[1:] == [
        limit(4, -152, name="50", object_m=-152),
        limit(3, 798, Kind.TEMPORARY_LIMIT, name="slow", object_m=798, gradient=-4, hardest=Level.SERVICE),
    ]


@clause("VSTR 7.3.1h")
def test_standing_wagons_make_four_steps_of_speed():
    cuts = [(100, 197, "behind"), (1000, 1050, "cut"), (1001, 1050, "hidden")]
    steps = [(110, 18), (55, 13), (33, 8), (11, 6)]
    assert found(stops=[SIGNAL, RAIL_END], cuts=cuts, gradients=[(900, 950, -4)]) == [
        stop(778, object_m=798, gradient=-4),
        *(
            limit(from_kmh(kmh), 798 - m, Kind.WAGONS, name="cut", object_m=798, gradient=-4)
            for m, kmh in steps
        ),
    ]
    assert len(found(cuts=[(150, 198, "touching")])) == 5


@pytest.mark.parametrize(
    ("cuts", "distance_m", "safety_m"),
    [
        ([(500, 560), (700, 740)], 678, 20),
        ([(900, 982)], 703, 13),
        ([(900, 995)], 703, 10),
        ([(990, 995)], 778, 15),
        ([(188, 198)], 768, 20),
    ],
)
def test_wagons_before_a_stop_bring_it_nearer_but_can_still_be_coupled(cuts, distance_m, safety_m):
    first = found(stops=[SIGNAL, RAIL_END], cuts=[(*cut, "cut") for cut in cuts])[0]
    assert (first.distance_m, first.safety_m) == (distance_m, safety_m)


def unlocked(unlock, target):
    unlocks = Unlocks(RULES)
    unlocks.review([(30, target)], 0)
    assert unlocks.grant(unlock, target.name)
    return unlocks


@clause("VSTR 7.3.2")
def test_an_unlock_draws_up_to_its_target_or_passes_it_at_a_low_speed():
    def after(unlock, target):
        return found(unlocked(unlock, target), stops=[target, replace(RAIL_END, name="far")])

    far = stop(4768, Kind.DEAD_END, "far", object_m=4798)
    slow = {kmh: limit(from_kmh(kmh), kind=Kind.UNLOCKED, name="S1") for kmh in (5, 10)}
    assert after(Unlock.APPROACH, SIGNAL) == [slow[5], stop(797, safety_m=1, object_m=798)]
    assert after(Unlock.PASS_SIGNAL, SIGNAL) == [slow[10], far]
    assert after(Unlock.STOP_SIGN, replace(SIGNAL, kind=Kind.STOP_SIGN)) == [far]
    assert after(Unlock.DEAD_END, BUFFER) == [
        replace(slow[5], name="E"),
        stop(1497, Kind.DEAD_END, "E", safety_m=1, object_m=1498),
    ]


@clause("VSTR 7.3.2")
@pytest.mark.parametrize(
    ("object_m", "target", "speed", "offered"),
    [
        (60, SIGNAL, 0, (Unlock.APPROACH, Unlock.PASS_SIGNAL)),
        (60, SIGNAL, from_kmh(5), (Unlock.APPROACH,)),
        (60, SIGNAL, 0.01, (Unlock.APPROACH,)),
        *((61, SIGNAL, 0, ()), (60, SIGNAL, from_kmh(5.1), ()), (60, SIGNAL, None, ()), (10, EDGE, 0, ())),
        *((70, BUFFER, 0, (Unlock.DEAD_END,)), (71, BUFFER, 0, ())),
    ],
)
def test_an_unlock_is_offered_near_its_target_and_slowly(object_m, target, speed, offered):
    unlocks = Unlocks(RULES)
    assert (unlocks.offered, unlocks.target, unlocks.grant(Unlock.APPROACH, "S1")) == ((), None, False)
    unlocks.review([(object_m, target), (object_m + 1, replace(SIGNAL, name="next"))], speed)
    assert (unlocks.offered, unlocks.target) == (offered, target.name if offered else None)
    assert not unlocks.grant(Unlock.APPROACH, "next")
    assert unlocks.grant(Unlock.PASS_SIGNAL, target.name) == (Unlock.PASS_SIGNAL in offered)


def test_an_unlock_is_offered_once_and_lapses_when_its_target_is_left_or_gone():
    unlocks = unlocked(Unlock.APPROACH, SIGNAL)
    unlocks.review([(50, SIGNAL)], 0)
    assert (unlocks.offered, unlocks.granted) == ((Unlock.PASS_SIGNAL,), (Unlock.APPROACH,))
    unlocks.grant(Unlock.PASS_SIGNAL, "S1")
    unlocks.review([(70, SIGNAL), (70, BUFFER)], 0)
    assert (unlocks.target, unlocks.granted) == ("E", (Unlock.PASS_SIGNAL,))
    unlocks.review([(71, SIGNAL)], 0)
    assert unlocks.granted == ()
    (unlocks := unlocked(Unlock.APPROACH, SIGNAL)).review([], 0)
    assert (unlocks.granted, unlocks.offered, unlocks.target) == ((), (), None)


def test_each_unlock_has_its_own_window_and_the_auxiliary_profile_passes_the_limit_at_any_speed():
    own = {
        name: Window(distance_m=m)
        for name, m in (("approach", 1), ("stop_sign", 3), ("station_limit", 4), ("dead_end", 5))
    }
    control, auxiliary = (
        windows_by_unlock(Rules(profile=p, unlocks=Windows(pass_signal_m=2, walking_pace_m=6, **own)))
        for p in Profile
    )
    assert [control[unlock].distance_m for unlock in Unlock] == [1, 2, 3, 4, 5, 6]
    assert control[Unlock.STATION_LIMIT] == own["station_limit"]
    assert auxiliary[Unlock.STATION_LIMIT] == Window(distance_m=4, speed_mps=from_kmh(40))


def test_a_way_measures_from_the_furthest_that_the_leading_end_can_be():
    ahead = way(
        signals=[(197, "behind"), (198, "beside"), (300, "ahead")],
        forks=[250],
        gradients=[(300, 400, -5), (0, 99, -4)],
    )
    assert (ahead.next_signal(), way().next_signal()) == (("beside", -4), None)
    assert (ahead.forks_within(48), ahead.forks_within(49)) == (False, True)
    assert (ahead.gradient_within(97), ahead.gradient_within(98)) == (0, -5)


def ways(
    finder, consist=None, leading=End.FRONT, state=None, standing=(), excess=(), place=None, error_m=2, **more
):
    return finder.ways(
        [Interval(place or at("A", 500), error_m)],
        consist or Consist(),
        leading,
        state,
        standing,
        dict(excess),
        **more,
    )


def test_the_consist_extends_from_the_antenna_by_its_wagons_their_slack_and_the_error():
    finder, excess = WayFinder(bench(), BODY, RULES), {End.FRONT: 7, End.REAR: 3}
    assert ways(finder)[0].extent == (484, 504, 508)
    assert ways(finder, wagons(), excess=excess)[0].extent == pytest.approx((481, 605.3, 620.7))
    (back,) = ways(finder, wagons(), End.REAR, place=at("A", 400))
    assert (back.extent, back.antenna_m, back.error_m) == (pytest.approx((486.3, 612, 616)), 600, 2)
    assert back.outlook.stops == [Stop(1000, Kind.DEAD_END, "W", 20, 10)]


@pytest.mark.parametrize(
    ("end", "error_m", "horizon_m"), [(End.FRONT, 38, 4250), (End.FRONT, 38.4, 4300), (End.REAR, 36, 4300)]
)
def test_the_outlook_reaches_past_the_longer_end_in_steps_of_50_m(end, error_m, horizon_m):
    finder = WayFinder(line(100, 9000, 100), BODY, RULES)
    assert (
        ways(finder, wagons(end=end), place=at("0", 50), error_m=error_m)[0].outlook.stops[0].at_m
        == horizon_m
    )


def test_an_outlook_is_kept_until_anything_in_it_changes():
    finder, state = WayFinder(bench(*BOARDS), replace(BODY, electric=True), RULES), yard()
    cut = (f.StandingWagons(name="cut", track="A", from_m=700, to_m=760, wagons=4),)
    first = ways(finder, state=state)[0].outlook
    finder.impose(Imposed())
    assert ways(finder, state=state, standing=cut, in_doubt=True)[0].outlook.wagons == [(700, 760, "cut")]
    assert ways(finder, state=state)[0].outlook is first
    assert [found.name for found in first.stops] == ["stop", "wire", "S1", "E"]
    assert ways(finder, state=state, standing=cut)[0].outlook.wagons
    state = yard("S1")
    assert len(ways(finder, state=state, standing=cut)[0].outlook.stops) == 3
    finder.protect([("K1", at("A", 10))])
    assert ways(finder, state=state, standing=cut)[0].outlook.stops[0].name == "K1"
    finder.impose(imposed := Imposed(following_ends=[("end", at("A", 5))]))
    kept = ways(finder, state=state, standing=cut)[0].outlook
    finder.impose(imposed)
    assert (kept.stops[0].name, ways(finder, state=state, standing=cut)[0].outlook is kept) == ("end", True)


@pytest.mark.parametrize(
    ("change", "is_kept"),
    [
        ({"occupied": frozenset({"AG"}), "locked": frozenset({"AG"})}, True),
        ({"aspects": {}}, False),
        ({"lies": {"9": f.Lie.REVERSE}}, False),
        ({"derailers_off": frozenset({"T1"})}, False),
        (None, False),
    ],
)
def test_an_outlook_outlasts_a_change_of_occupancy_alone(change, is_kept):
    finder, state = WayFinder(bench(), BODY, RULES), yard("S1")
    first = ways(finder, state=state)[0].outlook
    assert (ways(finder, state=change and replace(state, **change))[0].outlook is first) == is_kept


def test_only_so_many_outlooks_are_kept():
    finder = WayFinder(bench(), BODY, RULES)
    first = ways(finder)[0].outlook
    for count in range(1, 65):
        assert ways(finder)[0].outlook is first
        ways(finder, error_m=50 * count)
    assert ways(finder)[0].outlook is not first


def test_gradients_are_eased_over_the_least_length_that_the_mass_can_have():
    finder = WayFinder(bench(A={"gradients": ((0, 0), (600, -40), (620, 0))}), BODY, RULES)
    assert [ways(finder, consist)[0].gradient_within(200) for consist in (wagons(13, 10), None)] == [-8, -40]


@clause("VSTR 7.4.6.4")
def test_at_the_hump_nothing_beyond_the_crest_binds_and_the_locomotive_stops_just_over_it():
    usual = [
        stop(10, name="T", object_m=30),
        stop(10, object_m=87),
        stop(10, object_m=88),
        limit(3, name="T"),
    ]
    pushing = way(gradients=[(290, 400, -40), (0, 99, -30), (289, 289.5, -3)])
    pushing = replace(pushing, outlook=replace(pushing.outlook, ruling=[(0, 400, -1)]))
    going, stopped = (
        list(hump_restrictions(usual, pushing, Humping("T", 100, red), 6, RULES)) for red in (False, True)
    )
    crest = stop(107, Kind.CREST, "T", object_m=92, gradient=-3)
    assert going == [usual[1], usual[3], limit(5, kind=Kind.HUMP, name="T"), crest]
    assert stopped == [
        *going,
        Restriction(kind=Kind.HUMP, name="T", speed_mps=0, gradient=-3, hardest=Level.SERVICE),
    ]
