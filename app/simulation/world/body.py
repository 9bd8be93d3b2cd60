"""Whatever moves in the yard, and what happens when two of them meet."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from app.station.clearances import Clearances, Fouled
from app.station.features import Stretch
from app.station.position import Leg, Span

HARMLESS_KMH = 7.0


class Body(NamedTuple):
    name: str
    legs: Sequence[Leg]  # under it, facing the way in which its speed is positive
    speed_mps: float
    spans: Callable[[], Sequence[Span]]
    halt: Callable[[], None]

    def speed_along(self, track: str) -> float:
        return next(self.speed_mps * leg.direction for leg in self.legs if leg.track == track)


class Collision(NamedTuple):
    at_s: float
    kind: str  # "end_on", "side_swipe" or "derailer"
    names: tuple[str, str]
    speed_kmh: float

    @property
    def is_harmful(self) -> bool:
        return self.kind != "end_on" or self.speed_kmh > HARMLESS_KMH


def end_on(now_s: float, bodies: Sequence[Body]) -> Iterator[tuple[Collision, Body, Body]]:
    for one, other in combinations(bodies, 2):
        shared = {leg.track for leg in one.legs}.intersection(leg.track for leg in other.legs)
        if shared and (one.speed_mps or other.speed_mps):
            pairs = ((a, b) for a in one.spans() for b in other.spans() if a.track == b.track)
            if met := next((a.track for a, b in pairs if a.from_m < b.to_m and b.from_m < a.to_m), None):
                kmh = abs(one.speed_along(met) - other.speed_along(met)) * 3.6
                yield Collision(now_s, "end_on", (one.name, other.name), kmh), one, other


def side_swipes(
    now_s: float, bodies: Sequence[Body], clearances: Clearances, by_standing: Sequence[Fouled]
) -> Iterator[Collision]:
    """Two are inside one turnout's fouling point, on different roads."""
    speeds_kmh = {body.name: abs(body.speed_mps) * 3.6 for body in bodies}
    stretches = (
        Stretch(name=body.name, track=track, from_m=from_m, to_m=to_m)
        for body in bodies
        for track, from_m, to_m in body.spans()
    )
    for a, b in combinations({*clearances.fouled_by(stretches), *by_standing}, 2):
        kmh = max(speeds_kmh.get(a.by, 0.0), speeds_kmh.get(b.by, 0.0))
        if a.turnout == b.turnout and a.lie is not b.lie and a.by != b.by and kmh:
            yield Collision(now_s, "side_swipe", (min(a.by, b.by), max(a.by, b.by)), kmh)
