"""Other locomotives: as targets, when they fall silent, and what ours tells them."""

import pytest

from app.positioning.estimate import Estimate, State
from app.protocols.lamp import LampCode
from app.protocols.neighbours import Neighbour
from app.rolling_stock.consist import End
from app.station.features import HandArea, Lie, StandingWagons
from app.station.position import Span
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from app.supervision.unheard_consist import UnheardConsist
from app.supervision.unlocks import Unlock
from app.units import from_kmh
from tests.supervision.parts.bench import LIGHT, PLAIN, Cab, at, bench, located, moving, wagons, yard

OPEN = yard("S1", "S2", occupied=["AG", "BG", "CG", "DG"])


def other(*body, **more):
    return (Neighbour("5002", tuple(Span(*span) for span in body), **more),)


def test_a_consist_on_our_way_is_a_stop_and_one_behind_us_is_none():
    cab = Cab()
    verdict = cab.step(500, neighbours=other(("A", 700, 760)))
    assert (verdict.stop.kind, verdict.stop.name, verdict.stop.distance_m) == (Kind.CONSIST, "5002", 173)
    assert cab.step(500, neighbours=other(("A", 300, 490))).stop.kind is Kind.SIGNAL
    assert cab.step(500, neighbours=other(("Z", 0, 10))).stop.kind is Kind.SIGNAL
    assert cab.step(500).stop.kind is Kind.SIGNAL


def test_a_consist_stays_a_stop_through_more_changes_of_the_yard_than_are_kept():
    cab, seen = Cab(), other(("A", 700, 760))
    for number in range(80):
        verdict = cab.step(500, neighbours=seen, yard=yard("S2") if number % 2 else yard())
        assert (verdict.stop.kind, verdict.stop.distance_m) == (Kind.CONSIST, 173)


def test_the_rails_that_an_oncoming_consist_needs_to_stop_count_too():
    standing = Cab().step(500, neighbours=other(("A", 700, 760)))
    oncoming = Cab().step(500, neighbours=other(("A", 700, 760), ahead=(Span("A", 720, 610),), speed_mps=5))
    assert oncoming.stop.distance_m == standing.stop.distance_m - 90
    assert oncoming.ladder.emergency < standing.ladder.emergency


def test_a_consist_inside_the_fouling_point_of_the_other_road_is_a_stop():
    cab, foul_m = Cab().place(1100), 36
    verdict = cab.stand(yard=OPEN, neighbours=other(("D", foul_m - 1, 90)))
    assert (verdict.stop.kind, verdict.stop.distance_m) == (Kind.FOUL_CONSIST, 1200 - 1107 - 10)
    assert cab.stand(yard=OPEN, neighbours=other(("D", foul_m + 1, 90))).stop.kind is Kind.DEAD_END


def test_a_consist_on_the_road_that_the_crew_has_ruled_out_is_met_at_walking_pace():
    cab = Cab(station=bench(HandArea(name="H", tracks=("B", "C", "D")))).place(1150)
    seen = {"yard": yard("S1", lie=None), "neighbours": other(("D", 100, 150))}
    assert cab.stand(**seen).stop.kind is Kind.CONSIST
    assert cab.supervisor.confirm_lie("1", Lie.NORMAL)
    assert cab.stand(**seen).stop.kind is Kind.DEAD_END
    assert [r.object_m for r in cab.of(Kind.OTHER_ROAD) if r.name == "5002"] == [143]


def test_two_consists_that_each_unlock_the_other_close_at_under_7_kmh():
    cab, seen = Cab(), {"neighbours": other(("A", 530, 560))}
    cab.step(500, **seen)
    assert cab.supervisor.unlock(Unlock.WALKING_PACE, "5002")
    assert cab.step(500, **seen).ladder.permitted == from_kmh(3)


def test_an_unlock_for_a_consist_outlasts_a_fade_of_its_radio():
    cab, heard, unheard = Cab(), other(("A", 530, 560)), other(("A", 490, 600), stale=True)
    cab.step(500, neighbours=heard)
    assert cab.supervisor.unlock(Unlock.WALKING_PACE, "5002")
    for told in (unheard, unheard, heard):
        assert cab.step(500, neighbours=told).ladder.permitted == from_kmh(3)


def test_an_unlock_for_an_unheard_consist_ends_when_it_is_heard():
    cab = Cab()
    cab.step(500, neighbours=other(("A", 490, 600), stale=True))
    assert cab.supervisor.unlock(Unlock.WALKING_PACE, "5002")
    assert cab.step(500, neighbours=other(("A", 520, 560))).ladder.permitted == 0


def test_an_unheard_consist_round_us_holds_us_until_it_is_passed_at_walking_pace():
    cab, seen = Cab(), {"neighbours": other(("A", 0, 900), stale=True)}
    verdict = cab.step(500, **seen)
    assert (verdict.stop.kind, verdict.ladder.permitted) == (Kind.UNHEARD_CONSIST, 0)
    assert cab.step(500, speed=5, **seen).level is Level.SERVICE
    cab.step(500, **seen)
    assert cab.supervisor.unlock(Unlock.WALKING_PACE, "5002")
    assert cab.step(500, **seen).ladder.permitted == from_kmh(5)


def test_when_our_own_link_is_lost_the_others_close_in_until_the_driver_goes_on_sight():
    cab, heard = Cab(), other(("A", 800, 820))
    lost = {"neighbours": heard, "neighbours_age_s": 4.0, "faults": {Notice.GROUND_LINK_LOST}}
    fresh_m = cab.step(500, neighbours=heard).stop.distance_m
    distances_m = [cab.step(500, **lost).stop.distance_m for _ in range(5)]
    assert fresh_m == distances_m[0] > distances_m[2] > distances_m[4]
    assert cab.supervisor.yard_work.others.supervised[0].stale
    cab.supervisor.acknowledge(cab.now_s)
    assert cab.step(500, **lost).ladder.permitted == from_kmh(15)
    assert not cab.supervisor.yard_work.others.supervised


def test_a_long_run_keeps_only_a_few_outlooks():
    cab, heard = Cab(), other(("A", 900, 950))
    for _ in range(40):
        assert cab.step(500, yard=yard(), neighbours=heard).stop.kind is Kind.CONSIST


def spread(last, seconds, state, locomotives=()):
    unheard = UnheardConsist(PLAIN, last, 0.0)
    for half in range(1, 2 * seconds + 1):
        found = unheard.at(half / 2, state, locomotives)
    return {track: (from_m, to_m) for track, from_m, to_m in found.body}


def test_an_unheard_consist_gains_speed_either_way_and_faster_the_way_it_was_going():
    (last,) = other(("A", 500, 520), ahead=(Span("A", 510, 560),), speed_mps=4)
    low_m, high_m = spread(last, 4, OPEN)["A"]
    assert (low_m, high_m) == pytest.approx((500 - 4 - 6 * 2, 560 + 16 + 4 + 6 * 6), abs=2)


def test_an_unheard_consist_passes_no_closed_signal_no_locomotive_and_no_clear_section():
    (last,) = other(("A", 500, 520))
    assert spread(last, 200, yard(occupied=["AG", "BG"])) == {"A": (0, 1000)}
    assert spread(last, 200, OPEN, [at("A", 300)]) == {"A": (300, 1000), "B": (0, 200), "C": (0, 500)}
    assert spread(last, 200, yard("S1", occupied=["AG", "CG"])).keys() == {"A", "B"}
    assert spread(last, 200, None).keys() == {"A", "B", "C", "D"}
    assert spread(last, 2, yard())["A"] == pytest.approx(
        (494, 526), abs=1
    )  # its own section fails to show it


def coupled_to(consist):
    cab = Cab().place(490)
    cab.run(10)
    cab.supervisor.enter_consist(consist)
    cab.step(500)
    return cab


def test_wagons_count_at_both_ends_while_their_end_or_the_facing_is_only_the_drivers_word():
    def behind_m(cab, **estimate):
        return cab.supervisor.whereabouts(located(at("A", 500), **estimate)).rear_m

    started = Cab(wagons(10))
    started.step(500)
    assert behind_m(started) == behind_m(coupled_to(wagons(10)), facing_unproved=True) == 121
    assert behind_m(coupled_to(wagons(10))) == behind_m(coupled_to(LIGHT), facing_unproved=True) == 16


def test_the_noise_of_a_standing_locomotive_does_not_move_its_reported_place():
    cab = coupled_to(LIGHT)
    reported = [cab.supervisor.whereabouts(located(at("A", m))).places for m in (500.48, 500.52, 501.2)]
    assert reported == [(at("A", 500),), (at("A", 500),), (at("A", 501),)]


@pytest.mark.parametrize(
    ("number", "had_claimed", "keeps_it"),
    [("5001", True, True), ("5003", True, False), ("5001", False, False)],
)
def test_of_two_moves_that_claim_a_fouling_point_at_once_the_lower_number_keeps_it(
    number, had_claimed, keeps_it
):
    cab, estimate = Cab(), located(at("C", 80, -1), motion=moving(4))

    def claims_beyond_its_stop(**more):
        verdict = cab.step(estimate=estimate, yard=OPEN, **more)
        return cab.supervisor.whereabouts(estimate, number=number).stopping_m > verdict.stop.distance_m + 1

    if had_claimed:
        claims_beyond_its_stop()
    assert claims_beyond_its_stop(neighbours=other(("D", 10, 90))) is keeps_it
    assert not claims_beyond_its_stop(neighbours=other(("D", 10, 90)), after_s=4)


def test_wagons_are_not_pushed_or_touched_within_the_safety_distance_of_another_consist():
    cut = StandingWagons(name="cut", track="A", from_m=600, to_m=695, wagons=7)
    verdict = Cab().step(500, neighbours=other(("A", 700, 760)), standing=(cut,))
    assert verdict.stop.distance_m == 173 - 95


def test_our_whereabouts_hold_the_doubts_and_the_way_to_a_stop():
    cab = coupled_to(wagons(10))
    at_rest = cab.supervisor.whereabouts(located(at("A", 500.3)))
    assert (at_rest.places, at_rest.front_m, at_rest.rear_m) == ((at("A", 500),), 114, 16)
    assert at_rest.stopping_m == 0

    def stopping_m(offset_m, speed_mps):
        verdict = cab.step(offset_m, speed_mps)
        return cab.supervisor.whereabouts(
            located(at("A", offset_m), motion=moving(speed_mps))
        ).stopping_m, verdict

    assert 60 < stopping_m(100, 3)[0] < stopping_m(100, 6)[0]
    needed_m, verdict = stopping_m(820, 3)
    assert needed_m == pytest.approx(verdict.stop.distance_m, abs=1)
    assert stopping_m(860, 8)[0] > 40  # it will pass the signal


def test_wagons_that_are_unconfirmed_after_a_restart_count_at_both_ends():
    cab = Cab(None)
    cab.supervisor.resume(wagons(10, end=End.REAR), ())
    cab.step(500)
    where = cab.supervisor.whereabouts(located(at("A", 500)))
    assert min(where.front_m, where.rear_m) > 114
    lost = Estimate(state=State.UNKNOWN)
    cab.step(estimate=lost)
    assert cab.supervisor.whereabouts(lost) is None


def test_a_locomotive_that_has_no_position_or_consist_puts_us_on_sight():
    verdict = Cab().step(100, neighbours=other(unknown=True))
    assert (verdict.ladder.permitted, Notice.UNHEARD_CONSIST_AHEAD in verdict.notices) == (from_kmh(15), True)


def test_the_sections_of_another_consist_say_nothing_of_ours_until_their_reports_are_in():
    cab = Cab()
    cab.step(500, neighbours=other(("B", 10, 50)))
    cab.step(500, neighbours=other(("C", 10, 50)))
    assert set(cab.supervisor.yard_work.others.sections) == {"BG", "CG"}
    cab.step(500, neighbours=other(("C", 20, 60)), after_s=10)
    cab.step(500, neighbours=other(("C", 30, 70)), after_s=10)
    assert set(cab.supervisor.yard_work.others.sections) == {"CG"}


def test_a_kick_towards_another_consist_is_refused():
    cab, seen = Cab(wagons(5)), {"neighbours": other(("A", 900, 950))}
    cab.stand(**seen)
    cab.hear(LampCode.KICK)
    verdict = cab.stand(**seen)
    assert (verdict.ladder.permitted, Notice.NO_KICKING in verdict.notices) == (from_kmh(5), True)
    cab.stand()
    assert Notice.NO_KICKING not in cab.stand().notices


def test_the_others_are_told_of_a_kicked_cuts_path_as_far_as_the_closed_signal():
    cab = Cab(wagons(5)).place(800)
    cab.hear(LampCode.KICK)
    cab.stand()
    cab.run(5)
    ((track, from_m, to_m),) = cab.supervisor.whereabouts(located(at("A", 805))).loose
    assert (track, from_m, to_m) == ("A", 800, 1000)
