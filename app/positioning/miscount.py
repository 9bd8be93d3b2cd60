"""Finds a sensor that counts a steady share too much or too little, which single readings are too coarse to show.

Every source is averaged over the same moments, so that a hard start hides nothing.
"""

import math
from collections.abc import Mapping

from app.positioning.odometry import MAX_WEAR
from app.positioning.sources import WHEELS, Reading, Readings, Source

SLOWEST_MPS = 1.5
WITNESS_MPS, WITNESS_SHARE = 0.1, 0.025  # within which the receiver's places and its speed must agree
LEAST_MPS, LEAST_SHARE = 0.3, MAX_WEAR + 0.012
TURNING_MPS = 0.3
IN_STEP_SHARE = 0.015  # a slip changes the ratio of the two wheels by more than this


class History:
    """What the latest readings alone do not tell."""

    def __init__(self) -> None:
        self.doppler = Readings()  # as they came: a wild one only disagrees with the places
        self._least_ratio, self._most_ratio = math.inf, -math.inf  # of the wheels, since they surely gripped
        self._may_slip: tuple[int, ...] = ()

    def hear_doppler(self, at_s: float, speed_mps: float) -> None:
        self.doppler.add(Reading(at_s, at_s, speed_mps, 0.0))

    def hear_wheels(self, first_mps: float, second_mps: float, may_slip: tuple[int, ...]) -> None:
        self._may_slip = may_slip
        if not (may_slip and (first_mps or second_mps)):
            self._least_ratio, self._most_ratio = math.inf, -math.inf
        if abs(second_mps) > TURNING_MPS:
            ratio = first_mps / second_mps
            self._least_ratio, self._most_ratio = min(self._least_ratio, ratio), max(self._most_ratio, ratio)

    def may_be_slip(self, out_mps: float) -> bool:
        in_step = 0 <= self._most_ratio - self._least_ratio < IN_STEP_SHARE
        return not in_step and any(out_mps * way > 0 for way in self._may_slip)


def miscounting(voters: Mapping[Source, Readings], history: History) -> frozenset[Source]:
    """The sensors that are further out than wear can put them, in a way that is not a spin or a slide."""
    places = voters.get(Source.PLACES)
    if not (places and Source.DOPPLER in voters) or places.latest.speed_mps < SLOWEST_MPS:
        return frozenset()
    from_s, to_s, by_places_mps = places.latest.from_s, places.latest.to_s, places.latest.speed_mps
    true_mps = history.doppler.mean(from_s, to_s)
    if true_mps is None or abs(true_mps - by_places_mps) > max(WITNESS_MPS, WITNESS_SHARE * by_places_mps):
        return frozenset()
    found, sound = [], []
    for wheel in WHEELS:
        if wheel in voters and (read_mps := voters[wheel].mean(from_s, to_s)) is not None:
            out_mps = read_mps - true_mps
            if abs(out_mps) <= max(LEAST_MPS, LEAST_SHARE * true_mps):
                sound.append((voters[wheel], out_mps))
            elif not history.may_be_slip(out_mps):
                found.append(wheel)
    tax = voters.get(Source.TAX)
    if tax and len(sound) == len(WHEELS) and not any(_bears_out(tax.latest, *each) for each in sound):
        found.append(Source.TAX)
    return frozenset(found)


def _bears_out(tax: Reading, wheel: Readings, out_mps: float) -> bool:
    """The receiver has shown the wheel to be `out_mps` high, so the wheel needs no tolerance of its own."""
    low_mps, high_mps = wheel.between(tax.from_s, tax.to_s)
    spare_mps = tax.tolerance_mps + WITNESS_MPS
    return (
        low_mps - max(out_mps, 0.0) - spare_mps <= tax.speed_mps <= high_mps - min(out_mps, 0.0) + spare_mps
    )
