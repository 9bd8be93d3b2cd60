"""Two ground hosts in hot standby."""

from itertools import pairwise
from random import Random

import pytest
from msgspec.structs import replace

from app.network.claims import Claim
from app.station.features import StandingWagons
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from tests.support import clause

pytestmark = clause("VSTR 8.1.1.4")

WAGONS = (StandingWagons(name="4G", track="4G", from_m=100, to_m=200, wagons=7),)


def followed(site):
    """From now on, the host and the time of each report that the locomotive takes."""
    follower, taken = site["cab"].ground.follower, []
    site.after_cycle = lambda _: taken.append((follower.master, follower.witness.term, follower.heard_s))
    return taken


def longest_gap_s(taken):
    return max(later[2] - earlier[2] for earlier, later in pairwise(taken))


def enter_wagons(site):
    office = site[site.masters[0]].office
    office.amend(replace(office.ledger, standing=WAGONS), decided=True)
    return site.wait(0.3)


@clause("VSTR 8.10.1")
@clause("VSTR 8.10.2")
def test_the_master_is_killed_twenty_times_in_a_move_and_the_cab_never_notices(site):
    taken, random = followed(site.moving()), Random(1)
    for _ in range(20):
        (master,) = site.masters
        site.kill(master).wait(1.2).start(master).wait(1 + random.random())
        assert site.masters == [{"A": "B", "B": "A"}[master]]
    assert (site.seen_faults, site.hardest, site.kmh > 5) == (set(), Level.NONE, True)
    assert longest_gap_s(taken) <= 1
    terms = [term for _, term, _ in taken]
    assert terms == sorted(terms)


@clause("VSTR 8.10.2")
def test_a_host_that_comes_back_with_an_empty_disk_rejoins_with_the_current_state(site):
    enter_wagons(site.ready().kill("B"))
    site.start("B").wait(1).kill("A").wait(1.5)
    assert (site.masters, site.outputs.standing, site.ledgers["B"].standing) == (["B"], WAGONS, WAGONS)


@clause("VSTR 8.10.2")
def test_after_a_power_cut_of_both_the_newer_ledger_wins_even_if_its_host_starts_second(site):
    enter_wagons(site.ready().kill("B")).kill("A").wait(4)
    site.start("B").wait(3).start("A").wait(2)
    assert (site.masters, site.outputs.standing, site.verdict.faults) == (["B"], WAGONS, ())


def test_hosts_that_cannot_hear_each_other_settle_on_one_master_through_the_locomotive(site):
    taken = followed(site.moving())
    site.cut_between.add(frozenset("AB"))
    site.wait(10)
    hosts = [master for master, _, _ in taken]
    assert (site.masters, sum(a != b for a, b in pairwise(hosts)), site.seen_faults) == (["B"], 1, set())
    site.kill("B").wait(2.5)
    assert (site.masters, site.seen_faults) == (["A"], set())


def test_a_master_that_was_frozen_is_not_followed_when_it_wakes(site):
    site.moving().freeze("A").wait(3)
    taken = followed(site)
    site.freeze("A", False).wait(3)
    assert ({master for master, _, _ in taken}, site.masters, site.seen_faults) == ({"B"}, ["B"], set())


def test_a_standby_that_was_frozen_does_not_take_its_own_sleep_for_the_masters_silence(site):
    term = site.ready()["A"].claim.term
    site.freeze("B").wait(3).freeze("B", False).wait(2)
    assert (site.masters, site["A"].claim.term) == (["A"], term)


@pytest.mark.parametrize("master", [True, False])
def test_two_masters_or_two_standbys_are_a_link_fault(site, monkeypatch, master):
    site.ready()
    for term, name in enumerate("AB", 1):
        monkeypatch.setattr(site[name]._standby, "review", lambda *_, term=term: Claim(master, term, True))
    assert site.wait(5.5).verdict.faults == (Notice.GROUND_LINK_LOST,)


@clause("VSTR 8.8.1")
def test_a_master_that_loses_its_feeds_hands_over_before_the_cab_is_alarmed(site):
    site.moving().type(
        *(f"unplug port=a-{s}-{n}" for s in ("interlocking", "ctc", "integrated") for n in "12")
    )
    assert (site.wait(6).masters, site.seen_faults) == (["B"], set())


def test_one_host_alone_serves_and_the_driver_is_told_that_there_is_no_reserve(site):
    site.start("feeds", "B", "cab", "I").ready().wait(8)
    assert (site.masters, site.seen_faults) == (["B"], set())
    assert Notice.RESERVE_LOST in site.verdict.notices
    assert Notice.RESERVE_LOST not in site.start("A").wait(2).verdict.notices
