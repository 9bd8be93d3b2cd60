"""The list of standing wagons (停留车), as hooks take from it and add to it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from app.plans.plan import Handling, Tick
from app.plans.roads import Road, Roads
from app.station.features import StandingWagons

BEHIND_M = 3.0  # wagons that end nearer than this are not ahead


class Cut(NamedTuple):
    """An entry of the list, on its road's ruler."""

    near_m: float
    far_m: float
    entry: StandingWagons

    @property
    def wagon_m(self) -> float:
        return abs(self.far_m - self.near_m) / self.entry.wagons


def cuts_on(road: Road, standing: Iterable[StandingWagons], sense: int = 1) -> list[Cut]:
    """In the order in which a move up (1) or down (−1) the road meets them."""
    stretches = ((road.stretch(entry.track, entry.from_m, entry.to_m), entry) for entry in standing)
    cuts = [Cut(*(stretch if sense > 0 else stretch[::-1]), entry) for stretch, entry in stretches if stretch]
    return sorted(cuts, key=lambda cut: cut.near_m * sense)


def cuts_ahead(road: Road, standing: Iterable[StandingWagons], at_m: float, sense: int) -> list[Cut]:
    cuts = cuts_on(road, standing, sense)
    return [cut for cut in cuts if (cut.far_m - at_m) * sense + cut.entry.doubt_m > BEHIND_M]


def entries(
    road: Road, from_m: float, to_m: float, wagons: int, loaded: bool, doubt_m: int = 0
) -> list[StandingWagons]:
    """One for each track that they stand on."""
    spans = road.spans(min(from_m, to_m), max(from_m, to_m))
    length_m = sum(span.to_m - span.from_m for span in spans)
    return [
        StandingWagons(
            name=road.label,
            track=track,
            from_m=low_m,
            to_m=high_m,
            wagons=max(1, round(wagons * (high_m - low_m) / length_m)),
            loaded=loaded,
            doubt_m=doubt_m,
        )
        for track, low_m, high_m in spans
    ]


def after_handling(
    roads: Roads, standing: Sequence[StandingWagons], handling: Handling
) -> tuple[StandingWagons, ...]:
    road, at_m, sense = roads.through(handling.road), handling.at_m, handling.sense
    if handling.wagons < 0:
        far_m = at_m + sense * handling.length_m
        return (*standing, *entries(road, at_m, far_m, -handling.wagons, handling.loaded, handling.doubt_m))
    left, wanted = list(standing), handling.wagons
    for cut in cuts_ahead(road, standing, at_m, sense):
        if not wanted:
            break
        taken = min(wanted, cut.entry.wagons)
        wanted -= taken
        left.remove(cut.entry)
        if taken < cut.entry.wagons:
            near_m = cut.near_m + sense * taken * cut.wagon_m
            left += entries(
                road, near_m, cut.far_m, cut.entry.wagons - taken, cut.entry.loaded, cut.entry.doubt_m
            )
    return tuple(left)


def after_ticks(
    roads: Roads, standing: tuple[StandingWagons, ...], ticks: Iterable[Tick]
) -> tuple[StandingWagons, ...]:
    for tick in ticks:
        if tick.handling and roads.has_track(tick.handling.road):
            standing = after_handling(roads, standing, tick.handling)
    return standing
