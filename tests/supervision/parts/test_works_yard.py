"""Hand points, clipped turnouts, derailers, crossings, and wagons that stand foul."""

import pytest
from msgspec.structs import replace
from pytest import approx

from app.positioning.estimate import State
from app.protocols.lamp import LampCode
from app.protocols.orders import ProtectionStop
from app.rolling_stock.consist import End
from app.station import features as f
from app.station.features import Lie, StandingWagons
from app.station.map_file import load_map
from app.station.yard_state import YardState
from app.supervision.formation import Doubt
from app.supervision.ladder import Level
from app.supervision.landmarks import Imposed
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock, Withheld
from app.units import to_kmh
from station_maps import PORT_YARD
from tests.supervision.parts.bench import LIGHT, Cab, at, bench, located, moving, station_of, wagons, yard
from tests.support import clause

pytestmark = clause("VSTR 7.3.1f")
AREA = bench(f.HandArea(name="quay", tracks=("B", "C", "D")))
DARK = {"yard": yard("S1", lie=None, occupied=["AG", "BG", "CG", "DG"])}
ON_D = {"standing": (StandingWagons(name="cut", track="D", from_m=100, to_m=140, wagons=4),), **DARK}


def kmh(restrictions):
    return [round(to_kmh(each.speed_mps)) for each in restrictions]


def test_hand_points_are_no_stop_but_every_branch_is_supervised_at_the_areas_speed():
    verdict = Cab(station=AREA).place(1150).stand(**DARK)
    assert (verdict.stop.kind, verdict.way_known, round(to_kmh(verdict.ceiling_mps))) == (
        Kind.MAP_EDGE,
        False,
        15,
    )
    assert (verdict.fork, Notice.HAND_AREA in verdict.notices) == (("1", 43, None), True)
    assert Cab(station=AREA).place(900).stand(**DARK).fork is None


def test_a_single_hand_turnout_has_its_limit_on_both_roads_and_an_area_may_have_its_own():
    turnout = f.Turnout(name="1", toe=("P:end",), normal=("Q:start",), reverse=("R:start",), hand=True)
    station = station_of(
        dict.fromkeys("PQR", 300), turnout, f.HandArea(name="shed", tracks=("R",), speed_kmh=7)
    )
    cab = Cab(station=station)
    cab.step(estimate=located(at("P", 250)), **DARK)
    assert (sorted(kmh(cab.of(Kind.TURNOUT_SPEED))), kmh(cab.of(Kind.FIXED_LIMIT))) == ([15, 15, 30], [7])


def propelling_up_to_the_points():
    cab = Cab(wagons(15, 15, 15), AREA).place(1100)
    return cab, cab.stand(**ON_D)


def test_wagons_beyond_points_in_doubt_are_a_stop_until_the_crew_confirms_the_lie():
    cab, verdict = propelling_up_to_the_points()
    assert (verdict.stop.kind, Notice.LIE_NEEDED in verdict.notices) == (Kind.HAND_POINTS, True)
    assert (cab.supervisor.confirm_lie("2", Lie.NORMAL), cab.supervisor.confirm_lie("1", Lie.NORMAL)) == (
        False,
        True,
    )
    verdict = cab.stand(**ON_D)
    assert (verdict.stop.name, verdict.lies, verdict.fork.confirmed) == (
        "E",
        (("1", Lie.NORMAL),),
        Lie.NORMAL,
    )


def test_what_stands_on_the_other_road_is_still_met_at_walking_pace_until_the_leading_end_is_past_it():
    cab, _ = propelling_up_to_the_points()
    cab.supervisor.confirm_lie("1", Lie.NORMAL)
    cab.stand(**ON_D)
    nearest = min(cab.of(Kind.OTHER_ROAD), key=lambda each: each.distance_m)
    assert (kmh([nearest]), nearest.distance_m) == ([5], approx(1300 - 1256 - 8.55 - 1))
    cab.run(60, **ON_D)
    assert ([each.name for each in cab.of(Kind.OTHER_ROAD)], cab.supervisor.longest_consist.wagons) == (
        ["D"],
        15,
    )


def test_a_slip_of_the_finger_can_be_corrected_and_a_confirmation_lapses_on_drawing_back():
    cab = Cab(station=AREA).place(1150)
    for lie in (Lie.NORMAL, Lie.REVERSE):
        cab.stand(**DARK)
        cab.supervisor.confirm_lie("1", lie)
    assert cab.stand(**DARK).lies == (("1", Lie.REVERSE),)
    assert (cab.run(-4, **DARK).lies != (), cab.run(-3, **DARK).lies) == (True, ())


@pytest.mark.parametrize(("lie", "misreported"), [(Lie.NORMAL, False), (Lie.REVERSE, True)])
def test_the_fixes_overrule_the_crew(lie, misreported):
    cab = Cab(station=AREA).place(1190)
    cab.stand(**DARK)
    cab.supervisor.confirm_lie("1", lie)
    verdict = cab.run(12, **DARK)
    assert (Notice.LIE_MISREPORTED in verdict.notices, verdict.stop.name) == (misreported, "E")


def test_while_the_fixes_fit_both_roads_the_one_that_was_not_reported_brings_no_sudden_stop():
    cab = Cab(wagons(8, 8, 8), AREA).place(1190)
    cab.stand(**ON_D)
    cab.supervisor.confirm_lie("1", Lie.NORMAL)
    both = located(at("D", 8), at("C", 8), state=State.AMBIGUOUS, motion=moving(1), by_beacon=True)
    verdict = cab.step(estimate=both, **ON_D)
    assert (verdict.stop.name, verdict.level, "cut" in [r.name for r in cab.of(Kind.OTHER_ROAD)]) == (
        "E",
        0,
        True,
    )
    only_d = located(at("D", 8), at("D", 12), state=State.AMBIGUOUS, motion=moving(1), by_beacon=True)
    assert cab.step(estimate=only_d, **ON_D).stop.kind is Kind.MAP_EDGE


def test_blades_under_the_consist_keep_the_lie_by_which_the_locomotive_came_until_it_is_clear_of_them():
    cab = Cab(wagons(), AREA).place(1210)
    assert cab.run(-60, **DARK).lies == (("1", Lie.NORMAL),)
    assert cab.stand(**DARK).stop.name == "E"
    assert cab.run(-60, **DARK).lies == ()


def test_a_turnout_with_no_indication_is_passed_by_an_unlock_at_walking_pace_until_the_tail_is_clear():
    cab = Cab(wagons(5, 5, 5, End.REAR)).place(1160)
    assert cab.run(1, **DARK).withheld is Withheld.MOVING
    assert cab.stand(**DARK).offered == (Unlock.WALKING_PACE,)
    cab.supervisor.unlock(Unlock.WALKING_PACE, "1")
    verdict = cab.stand(**DARK)
    assert (verdict.stop.kind, verdict.fork.turnout, verdict.withheld) == (
        Kind.MAP_EDGE,
        "1",
        Withheld.NOT_UNLOCKABLE,
    )
    ceilings = [round(to_kmh(cab.run(metres, **DARK).ceiling_mps)) for metres in (60, 65, 15)]
    assert ceilings == [5, 5, 40]


def test_a_derailer_bars_both_ways_unless_it_is_proved_off_or_a_shunter_has_looked():
    station = bench(f.Derailer(name="T", track="A", offset_m=550, direction="along"))
    cab = Cab(station=station)
    assert (cab.step().stop.distance_m, Cab(station=station).step(600, handle=-1).stop.name) == (33, "T")
    assert Cab(station=station).step(yard=yard(derailers_off="T")).stop.name == "S1"
    cab.supervisor.unlock(Unlock.WALKING_PACE, "T")
    assert (cab.step().stop.name, set(kmh(cab.of(Kind.UNLOCKED)))) == ("S1", {5})


@pytest.mark.parametrize(("run_m", "limits"), [(150, [5]), (180, []), (-5, [])])
def test_walking_pace_past_a_derailer_holds_until_the_last_wagon_has_passed_it(run_m, limits):
    station = bench(f.Derailer(name="T", track="A", offset_m=550, direction="along"))
    cab = Cab(wagons(end=End.REAR), station)
    cab.stand()
    assert cab.supervisor.unlock(Unlock.WALKING_PACE, "T")
    cab.run(run_m)
    assert kmh(cab.of(Kind.UNLOCKED)) == limits


@pytest.mark.parametrize(
    "ahead",
    [
        f.Derailer(name="T", track="A", offset_m=800, direction="along"),
        f.LevelCrossing(name="gate", track="A", from_m=800, to_m=810),
        ProtectionStop,
    ],
)
def test_a_kick_is_refused_towards_what_a_cut_must_not_reach(ahead):
    cab = Cab(wagons(5), bench() if ahead is ProtectionStop else bench(ahead))
    if ahead is ProtectionStop:
        cab.supervisor.impose(Imposed(stops=[ProtectionStop(serial=1, name="gang", position=at("A", 800))]))
    cab.stand()
    cab.hear(LampCode.KICK)
    verdict = cab.stand()
    assert (round(to_kmh(verdict.ladder.permitted)), Notice.NO_KICKING in verdict.notices) == (5, True)


def test_a_crossing_takes_a_real_stop_or_the_horn_from_either_side():
    crossing = f.LevelCrossing(name="gate", track="A", from_m=550, to_m=560)
    cab = Cab(station=bench(crossing))
    assert (cab.step(speed=1).withheld, cab.step().offered) == (Withheld.MOVING, (Unlock.STOP_SIGN,))
    assert cab.step(600, handle=-1).stop.object_m == 25
    cab = Cab(station=bench(replace(crossing, rule="horn")))
    heard = [
        Notice.SOUND_HORN in cab.step(*move).notices for move in ((400, 2), (450, 2), (450, 0), (550, 2))
    ]
    assert heard == [False, True, False, False]


@pytest.mark.parametrize(("from_m", "foul"), [(30, True), (37, False)])
def test_wagons_foul_of_a_turnout_are_announced_and_are_a_stop_for_the_other_road_only(from_m, foul):
    listed = {"standing": (replace(ON_D["standing"][0], from_m=from_m),)}
    facing = Cab().place(1150).stand(yard=yard(), **listed)
    trailing = Cab().step(estimate=located(at("C", 90, -1)), yard=yard("S2"), **listed)
    own_road = Cab().place(1150).stand(yard=yard(lie=Lie.REVERSE), **listed)
    assert (Notice.WAGONS_FOUL in facing.notices, own_road.stop.kind) == (foul, Kind.MAP_EDGE)
    stops = [(v.stop.kind, v.stop.distance_m, v.offered) for v in (facing, trailing)]
    assert (stops == [(Kind.FOUL_WAGONS, metres, (Unlock.WALKING_PACE,)) for metres in (33, 37)]) == foul


def test_the_unlock_key_gives_its_true_reason():
    cab = Cab()
    moves = (500, 0), (928, 0), (950, 3)
    assert [cab.step(*move).withheld for move in moves] == [
        Withheld.TOO_FAR,
        Withheld.TOO_FAR,
        Withheld.TOO_FAST,
    ]
    assert cab.step(estimate=located(at("A", 950), motion=None)).withheld is Withheld.NO_SPEED
    assert cab.step(estimate=located(at("D", 250))).withheld is Withheld.NOT_UNLOCKABLE
    cab.step(estimate=located(at("C", 450)))
    cab.supervisor.unlock(Unlock.DEAD_END, "E")
    assert cab.step(estimate=located(at("C", 450))).withheld is Withheld.GRANTED


def test_a_hooks_limit_that_comes_under_way_leaves_room_to_slow_down():
    cab = Cab(LIGHT)
    assert cab.step(speed=8, hook_limit_mps=4.0).level is Level.NONE
    assert cab.step(speed=0, hook_limit_mps=4.0).ladder.permitted == 4


def test_a_turnout_of_the_interlocking_is_never_given_a_lie_by_the_cab():
    cab = Cab(wagons(), load_map(PORT_YARD))
    assert cab.step(estimate=located(at("2G", 530)), yard=YardState({}, {})).lies == ()


def test_a_lie_that_was_run_over_is_a_claim_and_is_held_only_by_the_shortest_consist():
    cab = Cab(wagons(), AREA).place(1210)
    cab.run(-60, **ON_D)
    cab.stand(**ON_D)
    assert set(kmh(cab.of(Kind.OTHER_ROAD))) == {5}
    verdict = cab.stand(doubt=Doubt(wagons(3, 3, 3), ON_D["standing"]), **ON_D)
    assert (verdict.lies, verdict.fork.turnout) == ((), "1")


def test_beyond_the_blades_a_confirmation_lasts_until_the_fixes_decide():
    cab = Cab(station=AREA).place(1190)
    cab.stand(**ON_D)
    cab.supervisor.confirm_lie("1", Lie.NORMAL)
    for offset_m in (10, 30, 50):
        both = located(
            at("C", offset_m), at("D", offset_m), state=State.AMBIGUOUS, motion=moving(1, 20), by_beacon=True
        )
        verdict = cab.step(estimate=both, **ON_D)
    assert (verdict.lies, verdict.stop.name) == ((("1", Lie.NORMAL),), "E")
    assert cab.step(estimate=replace(both, motion=moving()), handle=-1, **ON_D).fork is None
    assert cab.place(1250).stand(**ON_D).lies == ()


def test_no_report_of_a_lie_takes_away_a_protection_stop_on_the_other_road():
    cab = Cab(wagons(8, 8, 8), AREA).place(1190)
    cab.supervisor.impose(Imposed(stops=[ProtectionStop(serial=1, name="gang", position=at("D", 150))]))
    cab.stand(**DARK)
    cab.supervisor.confirm_lie("1", Lie.NORMAL)
    both = located(at("C", 8), at("D", 8), state=State.AMBIGUOUS, by_beacon=True)
    assert [cab.stand(**DARK).stop.name, cab.step(estimate=both, **DARK).stop.name] == ["gang", "gang"]


@pytest.mark.parametrize(("offset_m", "consist"), [(200, LIGHT), (30, wagons(10, end=End.REAR))])
def test_a_lie_that_was_taken_from_a_false_place_does_not_ease_the_stops_of_the_true_one(offset_m, consist):
    cab = Cab(consist, station=AREA)
    cab.step(estimate=located(at("C", offset_m)), **DARK)
    both = located(at("C", offset_m), at("D", offset_m), state=State.AMBIGUOUS, biased=True)
    cab.step(estimate=both, **DARK)
    assert (len(cab.of(Kind.MAP_EDGE)), cab.supervisor.known_lies) == (1, {})
