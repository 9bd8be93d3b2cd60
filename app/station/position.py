"""Directed places on the track graph."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple


class Direction(IntEnum):
    """A way of travelling on one track, against the order of its surveyed points."""

    ALONG = 1
    AGAINST = -1

    @property
    def opposite(self) -> Direction:
        return _OPPOSITE[self]


_OPPOSITE = {Direction.ALONG: Direction.AGAINST, Direction.AGAINST: Direction.ALONG}


class Leg(NamedTuple):
    """A whole track, run in one direction."""

    track: str
    direction: Direction

    def reversed(self) -> Leg:
        return Leg(self.track, _OPPOSITE[self.direction])


class Position(NamedTuple):
    """A point `offset_m` from the start of a track, facing one way."""

    track: str
    offset_m: float
    direction: Direction

    @property
    def leg(self) -> Leg:
        return Leg(self.track, self.direction)

    def reversed(self) -> Position:
        return Position(self.track, self.offset_m, _OPPOSITE[self.direction])


class Span(NamedTuple):
    """Part of a track, between two offsets."""

    track: str
    from_m: float
    to_m: float
