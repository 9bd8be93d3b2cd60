"""What the movement and the track circuits say against the entered consist, and where its ends may be instead."""

from msgspec.structs import replace

from app.rolling_stock.consist import Consist, End
from app.station.yard_state import YardState
from app.supervision.coupling import TOUCHING_M
from app.supervision.end_check import EndCheck
from app.supervision.heading import Heading
from app.supervision.length_check import LengthCheck, Suspicion
from app.supervision.notices import Notice
from app.supervision.restrictions import Extent
from app.supervision.rules import Distances
from app.supervision.way import Body, Way

LOOK_S = 1.0
LARGEST_SLIP_M = 200.0  # a wrong tens digit in the count of wagons, with the delay of the report
LIGHT = Consist()


class EntryCheck:
    def __init__(self, heading: Heading, body: Body, distances: Distances) -> None:
        self._heading, self._body, self._distances = heading, body, distances
        self._consist = LIGHT
        self._look_s = 0.0
        self.length = LengthCheck(distances.length_tolerance_m)
        self.end = EndCheck(heading)

    def accept(self, consist: Consist, by_driver: bool = False) -> None:
        """A length that the track circuits have shown outlasts a driver's entry that still falls short of it."""
        unanswered = {
            end: found
            for end, found in self.length.suspicions.items()
            if by_driver and found.least_m > self._body.reach_bounds_m(consist, end, self._distances)[1]
        }
        self._consist = consist
        self.length.forget()
        self.length.suspicions.update(unanswered)

    def hold_against_the_list(self, end: End, listed_m: float) -> None:
        """The list is a second word on the length of wagons that have just been coupled."""
        most_m = self._body.reach_bounds_m(self._consist, end, self._distances)[1]
        if (reach_m := self._body.reach_m(LIGHT, end) + listed_m) > most_m + TOUCHING_M:
            self.length.suspicions[end] = Suspicion(
                reach_m, reach_m + TOUCHING_M, reach_m - most_m, confirmed=True
            )

    def faults(self) -> set[Notice]:
        faults = {Notice.CONSIST_END} if self.end.challenged else set()
        if self.length.too_short:
            faults.add(Notice.CONSIST_LENGTH)
        for end, found in self.length.suspicions.items():
            if found.confirmed and self._is_believed(end, found):
                mirrored = self._is_bare(end) and self._fits_the_wagons(found)
                faults.add(Notice.CONSIST_END if mirrored else Notice.CONSIST_LENGTH)
        return faults

    def watch(self, now_s: float, way: Way | None, yard: YardState | None, in_doubt: bool) -> None:
        """`way` is that of the longest consist. While a change is `in_doubt`, it may not be the real one."""
        heading = self._heading
        late_m = abs(heading.unreported_m)
        self.end.follow()
        self.length.watch(way, yard, heading.leading, heading.speed_mps, in_doubt, late_m)
        if way and yard and now_s >= self._look_s:
            self._look_s = now_s + LOOK_S
            self._look_for_clear_sections(way, yard, late_m, in_doubt)

    def challenged_ways(self, ways: list[Way]) -> list[Way]:
        """With the wagons at the other end. A stop that the entered wagons have passed may then be still ahead."""
        leading = self._heading.leading
        if self._is_bare(leading) or self._consist.opposite:
            return [way.led_by(*self._with_all_at(leading)) for way in ways]
        own_m = self._body.reach_m(LIGHT, leading)
        return [way.led_by(own_m, own_m) for way in ways]

    def suspected_ways(self, ways: list[Way]) -> list[Way]:
        """With the leading end where the track circuits may have shown it."""
        leading = self._heading.leading
        found = self.length.suspicions.get(leading)
        if not (found and found.supervised and self._is_believed(leading, found)):
            return []
        return [way.led_by(found.least_m, found.most_m) for way in ways]

    def _look_for_clear_sections(self, way: Way, yard: YardState, late_m: float, in_doubt: bool) -> None:
        length, consist = self.length, self._consist
        for end, found in list(length.suspicions.items()):
            if length.disproves(self._reaching(way, end, found.least_m), yard, late_m):
                del length.suspicions[end]
        if in_doubt or not consist.wagons:
            return
        if not self.end.proved:
            other = consist.wagons_at.other
            mirror = self._reaching(way, other, self._with_all_at(other)[0])
            if length.disproves(mirror, yard, late_m):
                self.end.settle(proved=True)
        length.too_short |= length.disproves(way, yard, late_m)
        if length.too_short:
            self.end.challenge()

    def _reaching(self, way: Way, end: End, reach_m: float) -> Way:
        """The stretch from the antenna to so far beyond that end."""
        near_m, far_m = way.antenna_m - way.error_m, way.antenna_m + way.error_m
        if end is self._heading.leading:
            extent = Extent(near_m, near_m + reach_m, far_m + reach_m)
        else:
            extent = Extent(near_m - reach_m, near_m, far_m)
        return replace(way, extent=extent, tail_doubt_m=0.0)

    def _is_believed(self, end: End, found: Suspicion) -> bool:
        """Another engine is likelier than a consist that no site shunts, or than two slips of the crew."""
        if found.least_m > self._distances.longest_consist_m:
            return found.joints > 2
        if self._is_bare(end) and not self._fits_the_wagons(found):
            return found.joints > 1 + (found.excess_m > LARGEST_SLIP_M)
        return True

    def _is_bare(self, end: End) -> bool:
        return self._consist.is_propelled(end.other) and not self._consist.is_propelled(end)

    def _fits_the_wagons(self, found: Suspicion) -> bool:
        least_m, most_m = self._with_all_at(self._consist.wagons_at.other)
        return found.least_m <= most_m and least_m <= found.most_m

    def _with_all_at(self, end: End) -> tuple[float, float]:
        """The least and the most from the antenna to the far end of the wagons, were they all at that end."""
        return self._body.reach_bounds_m(self._consist.all_at(end), end, self._distances)
