"""Finds a wheel that counts a steady share too much or too little, which single readings are too coarse to show."""

from collections.abc import Mapping

from app.positioning.odometry import MAX_WEAR
from app.positioning.sources import WHEELS, Readings, Source

SLOWEST_MPS = 1.5
WITNESS_MPS, WITNESS_SHARE = 0.1, 0.025  # within which the receiver's places and its speed must agree
LEAST_MPS, LEAST_SHARE = 0.3, MAX_WEAR + 0.012


def miscounting(voters: Mapping[Source, Readings], may_slip: tuple[int, ...]) -> frozenset[Source]:
    """The wheels that are further out than wear can put them, in a way that is not a spin or a slide."""
    places, doppler = voters.get(Source.PLACES), voters.get(Source.DOPPLER)
    if not (places and doppler) or places.latest.speed_mps < SLOWEST_MPS:
        return frozenset()
    from_s, to_s, by_places_mps = places.latest.from_s, places.latest.to_s, places.latest.speed_mps
    true_mps = doppler.mean(from_s, to_s)
    if true_mps is None or abs(true_mps - by_places_mps) > max(WITNESS_MPS, WITNESS_SHARE * by_places_mps):
        return frozenset()
    found = set()
    for wheel in WHEELS:
        if wheel in voters and (read_mps := voters[wheel].mean(from_s, to_s)) is not None:
            out_mps = read_mps - true_mps
            slips = any(out_mps * way > 0 for way in may_slip)
            if abs(out_mps) > max(LEAST_MPS, LEAST_SHARE * true_mps) and not slips:
                found.add(wheel)
    return frozenset(found)
