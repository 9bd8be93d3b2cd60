"""Wagons left standing. Skates or hand brakes hold them until they are coupled."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from app.simulation.world.train import TrueWagon
from app.station.features import StandingWagons
from app.station.position import Direction, Leg, Span


class Cut(Struct, frozen=True, eq=False):
    spans: Sequence[Span]
    wagons: Sequence[TrueWagon]
    stored: bool = True  # whether the ground host has been told of them

    def near_ends(self, leg: Leg, length_m: float) -> Iterator[float]:
        """How far along a leg of that length the cut begins."""
        for track, from_m, to_m in self.spans:
            if track == leg.track:
                yield from_m if leg.direction is Direction.ALONG else length_m - to_m

    def as_entered(self) -> Iterator[StandingWagons]:
        """As a duty officer would enter them: once for each track that they stand on."""
        length_m = sum(span.to_m - span.from_m for span in self.spans)
        for track, from_m, to_m in self.spans:
            yield StandingWagons(
                name=track,
                track=track,
                from_m=from_m,
                to_m=to_m,
                wagons=max(1, round(len(self.wagons) * (to_m - from_m) / length_m)),
                loaded=any(wagon.loaded for wagon in self.wagons),
            )
