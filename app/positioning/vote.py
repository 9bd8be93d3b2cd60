"""Decides between sources that disagree on the speed (safety rule 9)."""

import math
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from itertools import combinations
from typing import NamedTuple

from app.positioning.sources import WHEELS, Readings, Source

STILL_MPS = 0.1
# A moving source has one vote. A failed sensor usually reads nothing, so stillness has less. Two wheels
# share a control unit and its settings, so together they have little more than one.
STILL_VOTE, SECOND_WHEEL_VOTE = 0.45, 0.25
MAJORITY = 0.3


class Outcome(NamedTuple):
    outvoted: frozenset[Source] = frozenset()
    tied: frozenset[Source] = frozenset()  # they disagree, and any of them may be right


UNANIMOUS = Outcome()


def vote(voters: Mapping[Source, Readings]) -> Outcome:
    """A party is sources that all agree. A coarse source may belong to several, and then decides nothing."""
    if _share_a_speed(voters.values()):
        return UNANIMOUS
    quarrels = tuple([(a, b) for a, b in combinations(voters, 2) if not voters[a].agrees_with(voters[b])])
    if not quarrels:
        return UNANIMOUS
    parties = {party: _votes_of(party, voters) for party in _parties(tuple(voters), quarrels)}
    most = max(parties.values())
    leading = [party for party, votes in parties.items() if most - votes < MAJORITY]
    credible = frozenset.union(*leading)
    return Outcome(frozenset(voters) - credible, credible - credible.intersection(*leading))


def _share_a_speed(voters: Iterable[Readings]) -> bool:
    low_mps, high_mps = -math.inf, math.inf
    for readings in voters:
        reading = readings.latest
        if (least_mps := reading.speed_mps - reading.tolerance_mps) > low_mps:
            low_mps = least_mps
        if (most_mps := reading.speed_mps + reading.tolerance_mps) < high_mps:
            high_mps = most_mps
    return low_mps <= high_mps


@cache
def _parties(
    voters: tuple[Source, ...], quarrels: tuple[tuple[Source, Source], ...]
) -> list[frozenset[Source]]:
    """Each is as large as it can be without a quarrel in it."""
    parties: list[frozenset[Source]] = []
    for size in range(len(voters) - 1, 0, -1):
        for party in map(frozenset, combinations(voters, size)):
            if not any(map(party.issuperset, quarrels)) and not any(party < other for other in parties):
                parties.append(party)
    return parties


def _votes_of(party: Collection[Source], voters: Mapping[Source, Readings]) -> float:
    moving = still = moving_wheels = 0
    for source in party:
        if (reading := voters[source].latest).repeated:
            continue
        if reading.speed_mps > STILL_MPS:
            moving, moving_wheels = moving + 1, moving_wheels + (source in WHEELS)
        else:
            still += 1
    return moving - (moving_wheels == len(WHEELS)) * (1 - SECOND_WHEEL_VOTE) + STILL_VOTE * still
