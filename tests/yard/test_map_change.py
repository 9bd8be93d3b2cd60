"""Restrictions, wagons and plans are tied to the ground, and a new map carries or widens them."""

import pytest
from msgspec.structs import replace

from app.ground.office.office import Office
from app.ground.office.requests import (
    Admit,
    ConfirmCheck,
    EnterStanding,
    FirstAdministrator,
    SendPlan,
    SetLimit,
    SetStop,
)
from app.onboard.program.memory import Memory
from app.plans.plan import Handling, Hook, Plan, Tick
from app.plans.roads import Roads
from app.plans.standing import cuts_on
from app.protocols.orders import Orders
from app.protocols.plan_feed import SentSheet
from app.station.extract import MapExtract, courses_of
from app.station.features import Track, leg_towards
from app.station.map_file import build_station
from app.station.position import Direction, Position, Span
from app.station.transfer import Transfer
from app.yard.map_change import extract_for
from tests.ground.test_office import PASSWORD, Ground
from tests.support import clause
from tests.surveys import DEGREES_A_METRE, surveyed

pytestmark = clause("VSTR 8.10.2")

PLAN = Plan(number="7", hooks=(Hook("3G", "+", 2), Hook("IG", "-", 2)))


def listed(road="3G"):
    return Ground(surveyed("first")).do(
        FirstAdministrator("Admin", PASSWORD),
        Admit("5001"),
        SetStop(road, 400),
        SetLimit(road, 10, (200, 350)),
        EnterStanding(road, 250, 5, 70, True),
        SendPlan("5001", PLAN),
    )


def moved(ground, name):
    ground.office = Office(surveyed(name), ground.office.ledger)
    ground.hear()
    return ground.office.ledger, Roads(surveyed(name))


def stops_on(ledger, road):
    return [found[0] for place in ledger.stops[0].positions if (found := road.locate(place))]


def limits_on(ledger, road):
    return [found for span in ledger.limits[0].spans if (found := road.stretch(*span))]


def alarmed(ground):
    return [str(alarm.text) for alarm in ground.view().alarms if alarm.cleared_s is None]


@pytest.mark.parametrize("name", ["renumbered", "resurveyed"])
@pytest.mark.parametrize("label", ["IG", "3G"])
def test_each_keeps_its_place_with_no_alarm_though_the_tracks_have_other_ids(name, label):
    ledger, roads = moved(ground := listed(label), name)
    road = roads.find(label)
    assert (stops_on(ledger, road), ledger.stops[0].widened_to) == ([pytest.approx(400, abs=0.2)], ())
    assert limits_on(ledger, road) == [pytest.approx((200, 350), abs=0.2)]
    ((near_m, far_m, entry),) = cuts_on(road, ledger.standing)
    assert (near_m, far_m, entry.wagons, entry.doubt_m) == pytest.approx((250, 320, 5, 0), abs=0.2)
    assert (ledger.postings["5001"].assignment.plan, alarmed(ground)) == (PLAN, [])


def test_a_new_joint_divides_a_limit_and_wagons_and_names_the_plan_whose_road_it_cuts():
    ledger, roads = moved(ground := listed(), "split")
    west, east = roads.find("3G"), roads.find("3BG")
    assert stops_on(ledger, east) == [pytest.approx(400 - west.length_m, abs=0.2)]
    assert limits_on(ledger, west) + limits_on(ledger, east) == [
        pytest.approx((200, west.length_m), abs=1),
        pytest.approx((0, 350 - west.length_m), abs=1),
    ]
    assert sum(entry.wagons for entry in ledger.standing) == 5
    assert alarmed(ground) == ["Plan 7 of locomotive 5001 has track 3G, which the new map changes. Check it."]


def test_a_survey_that_slips_by_one_road_protects_both_until_someone_confirms():
    ledger, roads = moved(ground := listed("IG"), "slipped")
    for road in map(roads.find, ("IG", "3G")):
        assert (len(stops_on(ledger, road)), len(limits_on(ledger, road))) == (1, 1)
        assert [cut.entry.doubt_m for cut in cuts_on(road, ledger.standing)] == [10]
    doubt = "On the new map, the protection stop on IG 400 m is in doubt. Check it."
    assert doubt in alarmed(ground)
    ground.do(ConfirmCheck(ledger.checks[0].serial)).hear()
    assert (doubt in alarmed(ground), ("Admin", doubt) in ground.trail) == (False, True)
    assert ground.office.ledger.stops == ledger.stops


def test_a_map_in_another_datum_keeps_the_same_metres_of_the_same_road_and_alarms():
    ledger, roads = moved(ground := listed(), "far off")
    assert stops_on(ledger, roads.find("3G")) == [pytest.approx(400, abs=0.2)]
    assert sum("is in doubt" in text for text in alarmed(ground)) == 2


def test_a_stop_whose_road_is_gone_goes_to_the_next_and_returns_with_its_road():
    ledger, roads = moved(ground := listed(), "lifted")
    assert len(stops_on(ledger, roads.find("IG"))) == 1
    assert any("protection stop on 3G 400 m is in doubt" in text for text in alarmed(ground))
    ledger, roads = moved(ground, "first")
    assert stops_on(ledger, roads.find("3G")) == [pytest.approx(400, abs=0.2)]


def test_a_hook_follows_its_rails_to_their_new_name():
    ledger, roads = moved(ground := listed(), "renamed")
    assert [hook.track for hook in ledger.postings["5001"].assignment.plan.hooks] == ["5G", "IG"]
    assert stops_on(ledger, roads.find("5G")) == [pytest.approx(400, abs=0.2)]
    assert alarmed(ground) == ["Plan 7 of locomotive 5001 had track 3G, which is now 5G. Check it."]


def test_a_ledger_that_does_not_name_its_map_is_held_against_the_names_of_its_stops():
    ground = listed("IG")
    ground.office.ledger = old = replace(ground.office.ledger, extract=None)
    assert moved(ground, "first")[0].checks == ()
    ground.office.ledger = old
    assert "The restriction on IG 400 m now lies on" in str(moved(ground, "renumbered")[0].checks[0].text)


def test_a_cab_carries_its_own_memory_with_the_hook_that_it_has_not_yet_reported():
    ledger, old = listed("IG").office.ledger, Roads(surveyed("first")).find("IG")
    sent = ledger.postings["5001"].assignment
    tick = Tick(PLAN.hooks[1], 0, "driver", Handling(old.name, 100, 1, -2, 28, False))
    worked = replace(sent, progress=replace(sent.progress, ticks=(tick,)))
    extract = extract_for(surveyed("first"), (), ledger.stops, (), [worked])
    memory = Memory(
        orders=Orders(stops=ledger.stops, assignment=worked),
        extract=extract,
        parked=Position(old.name, 9, Direction.ALONG),
    )
    assert memory.on(surveyed("first")) is memory
    carried, road = memory.on(surveyed("renumbered")), Roads(surveyed("renumbered")).find("IG")
    handling = carried.orders.assignment.progress.ticks[0].handling
    assert (road.name != old.name, handling.road, handling.at_m) == (
        True,
        road.name,
        pytest.approx(100, abs=0.2),
    )
    assert (stops_on(carried.orders, road), carried.parked) == ([pytest.approx(400, abs=0.2)], None)


@pytest.mark.parametrize("north_m", [-1.0, 0.5])
def test_close_to_a_turnout_nothing_moves_to_the_other_branch_of_a_survey_that_is_a_little_out(yard, north_m):
    def shifted(track):
        return replace(
            track,
            points=tuple((lon, lat + north_m * DEGREES_A_METRE, *rest) for lon, lat, *rest in track.points),
        )

    new = build_station(
        yard.header, [shifted(f) if isinstance(f, Track) else f for f in yard.features], "shifted"
    )
    transfer = Transfer(MapExtract("", courses_of(yard, yard.tracks, None)), new)
    branches = [
        leg_towards(heel).reversed() for one in yard.turnouts.values() for heel in (*one.normal, *one.reverse)
    ]
    for leg in branches:
        for run_m in (3, 6, 12, 18):
            old = yard.position_on(leg, min(run_m, yard.length_m(leg.track)))
            places, sure = transfer.position(old)
            assert (
                sure,
                any(p.track == old.track and abs(p.offset_m - old.offset_m) < 1 for p in places),
            ) == (True, True)
        whole = Span(leg.track, 0, yard.length_m(leg.track))
        assert whole[1:] == pytest.approx(
            next(s[1:] for s in transfer.span(whole).places if s.track == leg.track), abs=1
        )
        assert [span.track for span in transfer.span(whole, most=2).places] == [leg.track]


def test_wagons_do_not_multiply_as_a_wrong_map_is_put_in_and_taken_back():
    ground = listed("IG")
    for name in ("slipped", "first", "slipped", "first"):
        ledger, roads = moved(ground, name)
        assert (len(ledger.standing), len(cuts_on(roads.find("IG"), ledger.standing))) == (2, 1)


def test_a_plan_in_the_inbox_follows_its_rails_too():
    ground = listed()
    ground.office.receive_sheet(ground.time_s, SentSheet(1, b"3G+2"))
    ledger = moved(ground, "renamed")[0]
    assert (ledger.inbox[0].plan.hooks[0].track, len(ledger.checks)) == ("5G", 2)
