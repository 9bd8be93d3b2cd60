"""The way ahead of every place where the consist may be."""

import heapq
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from app.positioning.estimate import Interval
from app.rolling_stock.consist import Consist, End
from app.station.clearances import Fouled
from app.station.features import StandingWagons
from app.station.position import Leg, Position
from app.station.station import Lies, Station
from app.station.yard_state import YardState
from app.supervision.landmarks import Imposed, Landmarks
from app.supervision.outlook import Outlook, OutlookBuilder, ruling_gradients
from app.supervision.restrictions import Extent, stops_ahead
from app.supervision.rules import Distances, Rules
from app.supervision.targets import Kind, Stop

REACH_STEP_M = 50.0
OUTLOOKS_KEPT = 64
LOADED_T_PER_M, EMPTY_T, SPREAD_STEP_M = 6.0, 20.0, 10.0


class Body(Struct, frozen=True, kw_only=True):
    """The locomotive about its antenna."""

    length_m: float
    antenna_to_front_m: float
    electric: bool = False

    def reach_m(self, consist: Consist, end: End) -> float:
        """From the antenna to one end of the consist. When propelling, that is the far end of the wagons."""
        own_m = self.antenna_to_front_m if end is End.FRONT else self.length_m - self.antenna_to_front_m
        return own_m + consist.length_at(end)

    def reach_bounds_m(self, consist: Consist, end: End, distances: Distances) -> tuple[float, float]:
        """The least and the most that the reach may really be."""
        reach_m, doubt_m = self.reach_m(consist, end), length_doubt_m(consist, end, distances)
        return reach_m - doubt_m, reach_m + doubt_m


def length_doubt_m(consist: Consist, end: End, distances: Distances) -> float:
    """By how much the wagons at that end may be longer or shorter than entered."""
    return max(
        consist.wagons_on(end) * distances.wagon_length_error_m,
        consist.length_at(end) * distances.length_error_share,
    )


def least_spread_m(consist: Consist) -> float:
    """However the load lies, the mass is no closer together than in the loaded wagons, or in usual ones."""
    loaded_t = consist.mass_t - (consist.wagons - consist.loaded) * EMPTY_T
    own_t_per_m = loaded_t / (consist.length_m * consist.loaded / consist.wagons) if consist.loaded else 0.0
    return consist.mass_t / max(own_t_per_m, LOADED_T_PER_M) // SPREAD_STEP_M * SPREAD_STEP_M


class Way(Struct, frozen=True):
    outlook: Outlook
    extent: Extent
    antenna_m: float = 0.0
    error_m: float = 0.0
    tail_doubt_m: float = 0.0  # by which hauled wagons may end short of the extent's tail
    spread_m: float = 0.0  # the least length into which the consist's mass may be gathered

    def stops(self) -> Iterator[tuple[float, Stop]]:
        """Each with its distance from the end that will lead there, which may be that of standing wagons."""
        _, nearest_m, furthest_m = self.extent
        for stop in stops_ahead(self.outlook, self.extent):
            distance_m = stop.at_m - furthest_m
            for near_m, far_m, _ in self.outlook.wagons:
                if far_m >= nearest_m and near_m < stop.at_m:
                    distance_m -= far_m - near_m
            yield distance_m, stop

    def led_by(self, least_m: float, most_m: float) -> "Way":
        """With the leading end between these distances from the antenna."""
        nearest_m, furthest_m = (
            self.antenna_m + least_m - self.error_m,
            self.antenna_m + most_m + self.error_m,
        )
        return replace(self, extent=Extent(self.extent.tail_m, nearest_m, furthest_m))

    def with_stops(self, more: Sequence[Stop]) -> "Way":
        if not more:
            return self
        stops = sorted([*self.outlook.stops, *more], key=lambda stop: stop.at_m)
        return replace(self, outlook=replace(self.outlook, stops=stops))

    def past_signals(self, names: Container[str]) -> "Way":
        stops = [s for s in self.outlook.stops if not (s.kind is Kind.SIGNAL and s.name in names)]
        signals = [signal for signal in self.outlook.signals if signal[1] not in names]
        return replace(self, outlook=replace(self.outlook, stops=stops, signals=signals))

    def gradient_within(self, ahead_m: float) -> float:
        return self.outlook.worst_gradient(self.extent.tail_m, self.extent.furthest_m + ahead_m)

    def next_signal(self) -> tuple[str, float] | None:
        _, nearest_m, furthest_m = self.extent
        for at_m, name in self.outlook.signals:
            if at_m >= nearest_m:
                return name, at_m - furthest_m
        return None

    def forks_within(self, ahead_m: float) -> bool:
        forks_at_m = self.outlook.forks_at_m
        return bool(forks_at_m) and min(forks_at_m) < self.extent.furthest_m + ahead_m


def stops_of(ways: Sequence[Way]) -> Iterator[tuple[float, Stop]]:
    """Of them all, nearest first."""
    if len(ways) == 1:
        return ways[0].stops()
    return heapq.merge(*(way.stops() for way in ways), key=lambda found: found[0])


class _Reach(NamedTuple):
    """Of a consist from its antenna, were the position exact."""

    behind_m: float = 0.0
    nearest_m: float = 0.0
    furthest_m: float = 0.0
    tail_doubt_m: float = 0.0
    spread_m: float = 0.0


class _Kept(Struct):
    yard: YardState | None
    standing: Sequence[StandingWagons]
    outlooks: dict[tuple[Leg, float, float, bool], Outlook]
    asked: object = None  # what `reach` was worked out for
    reach: _Reach = _Reach()


class WayFinder:
    """An outlook is walked once and kept until a signal, a turnout or a derailer changes."""

    def __init__(self, station: Station, body: Body, rules: Rules) -> None:
        self._station = station
        self._body = body
        self._distances = rules.distances
        self._landmarks = Landmarks(station, rules, body.electric)
        self._lookout = OutlookBuilder(station, rules, self._landmarks)
        self._kept: dict[Hashable, _Kept] = {}
        self._imposed = Imposed()

    def protect(self, points: Sequence[tuple[str, Position]]) -> None:
        self._landmarks.protect(points)
        self._kept = {}

    def impose(self, imposed: Imposed) -> None:
        if imposed != self._imposed:
            self._landmarks.impose(imposed)
            self._imposed, self._kept = imposed, {}

    def claim(self, lies: Lies) -> None:
        if lies is not self._lookout.claimed:
            self._lookout.claimed, self._kept = lies, {}

    def hold(self, lies: Lies) -> None:
        if lies is not self._lookout.held:
            self._lookout.held, self._kept = lies, {}

    def fouled_by(self, standing: Sequence[StandingWagons]) -> list[Fouled]:
        return self._lookout.fouled_by(standing)

    def ways(
        self,
        intervals: Sequence[Interval],
        consist: Consist,
        leading: End,
        yard: YardState | None,
        standing: Sequence[StandingWagons],
        excess_m: Mapping[End, float],
        in_doubt: Hashable = False,
        longest_m: float | None = None,
    ) -> list[Way]:
        """Each consist that is `in_doubt` has its own standing wagons, so its outlooks are kept apart.

        The wagons' far end has been measured to be within `longest_m` of the antenna.
        """
        kept = self._kept.get(in_doubt)
        if (
            not kept
            or (yard is not kept.yard and not _sets_the_same_ways(yard, kept.yard))
            or (standing is not kept.standing and standing != kept.standing)
            or len(kept.outlooks) > OUTLOOKS_KEPT
        ):
            self._kept[in_doubt] = kept = _Kept(yard, standing, {})
        kept.yard, asked = yard, (consist, leading, excess_m, longest_m)
        if asked != kept.asked:
            kept.asked, kept.reach = (consist, leading, dict(excess_m), longest_m), self._reach(*asked)
        behind_m, nearest_m, furthest_m, tail_doubt_m, spread_m = kept.reach
        ways = []
        places = (
            intervals if leading is End.FRONT else [(at.reversed(), error_m) for at, error_m in intervals]
        )
        for moving, error_m, unlikely in self._by_the_claims(places):
            reach_m = ((max(furthest_m, behind_m) + error_m) // REACH_STEP_M + 1) * REACH_STEP_M
            key = moving.leg, reach_m, spread_m, unlikely
            if key not in kept.outlooks:
                outlook = self._lookout.look(moving.leg, reach_m, yard, standing)
                if spread_m:
                    outlook = replace(outlook, ruling=ruling_gradients(outlook.gradients, spread_m))
                kept.outlooks[key] = outlook.as_the_other_road() if unlikely else outlook
            run_m = self._station.run_m(moving)
            extent = Extent(
                run_m - behind_m - error_m, run_m + nearest_m - error_m, run_m + furthest_m + error_m
            )
            ways.append(Way(kept.outlooks[key], extent, run_m, error_m, tail_doubt_m, spread_m))
        return ways

    def _by_the_claims(self, places: Sequence[tuple[Position, float]]) -> list[tuple[Position, float, bool]]:
        """Just beyond the blades, the fixes fit both roads. The one that belies a known lie comes last."""
        if len(places) == 1:
            return [(*places[0], False)]
        marked = [(at, error_m, self._lookout.belies_a_claim(at.leg)) for at, error_m in places]
        if all(unlikely for _, _, unlikely in marked):
            return [(at, error_m, False) for at, error_m in places]
        return sorted(marked, key=lambda place: place[2])

    def _reach(
        self, consist: Consist, leading: End, excess_m: Mapping[End, float], longest_m: float | None
    ) -> _Reach:
        def bounds_m(end: End) -> tuple[float, float]:
            least_m, most_m = self._body.reach_bounds_m(consist, end, self._distances)
            if end is consist.wagons_at and longest_m is not None and least_m < longest_m < most_m:
                most_m = longest_m
            return least_m + excess_m.get(end, 0.0), most_m + excess_m.get(end, 0.0)

        (nearest_m, furthest_m), (least_behind_m, behind_m) = bounds_m(leading), bounds_m(leading.other)
        return _Reach(behind_m, nearest_m, furthest_m, behind_m - least_behind_m, least_spread_m(consist))


def _sets_the_same_ways(yard: YardState | None, before: YardState | None) -> bool:
    """These are all that an outlook takes from the yard's state."""
    if yard is None or before is None:
        return False
    return (yard.aspects, yard.lies, yard.derailers_off) == (
        before.aspects,
        before.lies,
        before.derailers_off,
    )
