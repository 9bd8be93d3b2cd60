"""Finds a wheel that counts a steady share too much or too little, which single readings are too coarse to show."""

from collections.abc import Mapping

from app.positioning.odometry import MAX_WEAR
from app.positioning.sources import WHEELS, Readings, Source

SLOWEST_MPS = 2.5
WITNESS_SHARE = 0.025  # within which the receiver's places and its speed must agree
SPARE_SHARE = 0.012


def miscounting(voters: Mapping[Source, Readings], may_slip: tuple[int, ...]) -> frozenset[Source]:
    """The wheels that are further out than wear can put them, in a way that is not a spin or a slide."""
    places, doppler = voters.get(Source.PLACES), voters.get(Source.DOPPLER)
    if not (places and doppler) or places.latest.speed_mps < SLOWEST_MPS:
        return frozenset()
    from_s, to_s, by_places_mps, *_ = places.latest
    true_mps = doppler.mean(from_s, to_s)
    if true_mps is None or abs(true_mps - by_places_mps) > WITNESS_SHARE * by_places_mps:
        return frozenset()
    found = set()
    for wheel in WHEELS:
        if wheel in voters and (read_mps := voters[wheel].mean(from_s, to_s)) is not None:
            out = read_mps / true_mps - 1
            if abs(out) > MAX_WEAR + SPARE_SHARE and not any(out * way > 0 for way in may_slip):
                found.add(wheel)
    return frozenset(found)
