"""Listed wagons that the consist has reached. They stay part of it, unbraked, until it is entered again."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from app.rolling_stock.consist import Consist, End
from app.rolling_stock.vehicles import Wagon
from app.station.features import StandingWagons
from app.supervision.heading import Heading
from app.supervision.way import Way

TOUCHING_M = 2.0  # the list is no surer than this
PUSHED_M = 1.0
DRAWN_AWAY_M = 5.0


class Cut(NamedTuple):
    """An entry of the list that has been met, or what is left of it."""

    entry: StandingWagons
    end: End
    wagons: int
    # On the odometer, towards that end: between these the consist may still be closing on the wagons.
    closing_m: tuple[float, float] | None = None

    @property
    def length_m(self) -> float:
        return (self.entry.to_m - self.entry.from_m) * self.wagons / self.entry.wagons


class Coupling:
    def __init__(self, heading: Heading, wagon: Wagon) -> None:
        self._heading, self._wagon = heading, wagon
        self._entered_m = 0.0  # the odometer at the last entry
        self._deepest_m: dict[End, float] = {}  # the odometer's most towards each end, since wagons were met
        self._accounted: list[Cut] = []  # met before that entry, with the wagons that it left out
        self.cuts: tuple[Cut, ...] = ()
        self.touching = False  # the leading end may have reached wagons that are not yet among the cuts

    def entered(self, gained: int) -> None:
        """Until it draws away, wagons that the entry leaves out touch the consist, and are met if it pushes on."""
        self._entered_m, met = self._heading.odometer_m, self.cuts
        earlier = [cut for cut in self._accounted if all(cut.entry is not other.entry for other in met)]
        touching = [c for c in met if self._deepest_m[c.end] - self._entered_m * c.end < DRAWN_AWAY_M]
        self._accounted, self.cuts, self._deepest_m, self.touching = [], (), {}, False
        for cut in [*earlier, *touching] if gained >= 0 else ():
            taken = min(gained, cut.wagons)
            gained -= taken
            self._accounted.append(cut._replace(wagons=cut.wagons - taken, closing_m=None))

    def listed_m(self, before: Consist, consist: Consist, end: End) -> float:
        """How long the wagons at that end are, if those that an entry adds are the listed ones that it has met."""
        gained, length_m = consist.wagons_on(end) - before.wagons_on(end), 0.0
        for cut in (cut for cut in self.cuts if cut.end is end):
            taken = max(min(gained, cut.wagons), 0)
            gained, length_m = gained - taken, length_m + cut.length_m * taken / cut.wagons
        return length_m and length_m + before.length_at(end)

    def left_behind(self) -> None:
        self._entered_m, self._accounted, self.cuts = self._heading.odometer_m, [], ()

    def standing(
        self, listed: Sequence[StandingWagons], cuts: Sequence[Cut] = ()
    ) -> Sequence[StandingWagons]:
        """The list, without those `cuts` and without wagons that have been entered since they were met."""
        if not (cuts or self._accounted):
            return listed
        gone = [cut.entry for cut in cuts] + [cut.entry for cut in self._accounted if not cut.wagons]
        return [entry for entry in listed if entry not in gone]

    def consist(self, entered: Consist, cuts: Sequence[Cut]) -> Consist:
        """With those cuts, each at the end that met it."""
        end = entered.wagons_at if entered.wagons or not cuts else cuts[0].end
        wagons, loaded = sum(c.wagons for c in cuts), sum(c.wagons for c in cuts if c.entry.loaded)
        mass_t = loaded * self._wagon.loaded_mass_t + (wagons - loaded) * self._wagon.empty_mass_t
        opposite = [cut for cut in cuts if cut.end is not end]
        return replace(
            entered,
            wagons=entered.wagons + wagons,
            loaded=entered.loaded + loaded,
            mass_t=entered.mass_t + mass_t,
            length_m=entered.length_m + sum(cut.length_m for cut in cuts),
            wagons_at=end,
            opposite=entered.opposite + sum(cut.wagons for cut in opposite),
            opposite_m=entered.opposite_m + sum(cut.length_m for cut in opposite),
        )

    def follow(self, ways: Sequence[Way], listed: Sequence[StandingWagons]) -> None:
        """`ways` are those of the consist with every cut that it has surely closed on."""
        heading, self.touching = self._heading, False
        if self.cuts:
            self.cuts = tuple(self._after_closing(cut, listed) for cut in self.cuts)
        if self._accounted:
            self._follow_accounted(listed)
        if (
            heading.odometer_m - self._entered_m
        ) * heading.leading > PUSHED_M / 2 or heading.unreported_m > 0.5:
            for way in ways:
                self._meet(way)
        self._deepest_m = {
            cut.end: max(self._deepest_m.get(cut.end, -math.inf), heading.odometer_m * cut.end)
            for cut in self.cuts
        }

    def _after_closing(self, cut: Cut, listed: Sequence[StandingWagons]) -> Cut:
        """Wagons that have left the list no longer count by it, so their length must count as ours."""
        if not cut.closing_m:
            return cut
        closing = cut.closing_m[0] <= self._heading.odometer_m * cut.end <= cut.closing_m[1]
        return cut if closing and cut.entry in listed else cut._replace(closing_m=None)

    def _follow_accounted(self, listed: Sequence[StandingWagons]) -> None:
        moved_m = self._heading.odometer_m - self._entered_m
        self._accounted = [
            cut for cut in self._accounted if cut.entry in listed and moved_m * cut.end > -DRAWN_AWAY_M
        ]
        for cut in self._accounted:
            if cut.wagons and moved_m * cut.end > PUSHED_M and not self._has(cut.entry):
                self.cuts += (cut,)

    def _meet(self, way: Way) -> None:
        heading, (_, nearest_m, furthest_m) = self._heading, way.extent
        # Under way, the doubt of the position alone is not taken for a touch: that would brake the last metre.
        reach_m = furthest_m - 2 * way.error_m - PUSHED_M if heading.speed_mps else furthest_m + TOUCHING_M
        closing_m = None
        for near_m, far_m, entry in way.outlook.listed:
            if near_m > reach_m:
                self.touching |= near_m <= furthest_m and not self._is_accounted(entry)
                break
            if near_m < nearest_m - DRAWN_AWAY_M or self._has(entry):
                continue
            if self._is_accounted(entry):
                continue
            closing_m = closing_m or (
                heading.run_m - DRAWN_AWAY_M,
                heading.run_m + near_m - nearest_m + PUSHED_M,
            )
            self.cuts += (Cut(entry, heading.leading, entry.wagons, closing_m),)
            reach_m = max(reach_m, far_m + TOUCHING_M)  # a cut on several tracks has an entry for each

    def _has(self, entry: StandingWagons) -> bool:
        return any(cut.entry == entry for cut in self.cuts)

    def _is_accounted(self, entry: StandingWagons) -> bool:
        return any(cut.entry == entry for cut in self._accounted)
