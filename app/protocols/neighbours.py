"""Where each locomotive tells the ground that it may be, and what the ground tells it of the others."""

from msgspec import Struct

from app.station.position import Position, Span

LATE_S = 1.5  # on either link, after which a locomotive is taken to be wherever it could have gone


class Whereabouts(Struct, frozen=True, array_like=True):
    """In whole metres, with every doubt of the position and the length."""

    places: tuple[Position, ...]  # of the antenna, facing the front end
    front_m: int
    rear_m: int
    stopping_m: int = 0  # beyond the leading end
    loose: tuple[Span, ...] = ()  # wagons that it has left or kicked, until they are listed


class Neighbour(Struct, frozen=True, array_like=True):
    number: str
    body: tuple[Span, ...]  # all the rails that it may stand on
    ahead: tuple[Span, ...] = ()  # and that it needs to stop, each in the order of travel
    speed_mps: float = 0.0
    middle: Position | None = None  # of its locomotive, as last known
    stale: bool = False
    unknown: bool = False  # it has had no position or no consist, so the body may not be all of it
