"""溜放: where a cut stops that is sent off at speed. Nothing in the cab sees it, so it is reckoned."""

import heapq
import math
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from app.plans.makeup import Vehicle
from app.plans.roads import Road
from app.plans.standing import cuts_on
from app.rolling_stock.braking import PERMILLE_MPS2
from app.station.features import StandingWagons
from app.station.position import Leg, Position
from app.station.station import Lies, Station

LOADED_RESISTANCE, EMPTY_RESISTANCE = 1.0, 2.3  # N/kN at a slow roll, by TB/T 1407
WIDEST_ROLLING = 0.6, 1.6  # of that, for a good and a bad runner
FURTHEST_M = 2000.0
SKATE_M = 25.0  # before the end of its road, where a brakeman stops a cut that meets no wagons
LEAST_DOUBT_M = 15


class Release(NamedTuple):
    """The consist as it lets the cut go."""

    antenna: Position  # facing the cut
    reach_m: float  # to the cut's far end
    speed_mps: float

    def run_m(self, station: Station) -> float:
        """Of that end, from the start of the antenna's leg."""
        return station.run_m(self.antenna) + self.reach_m


class Resting(NamedTuple):
    """Of the cut's leading end, on its road's ruler."""

    at_m: float
    sense: int
    doubt_m: int


def resting_place(
    release: Release, cut: Sequence[Vehicle], road: Road, standing: Sequence[StandingWagons], lies: Lies
) -> Resting | None:
    """None if the turnouts do not lead to that road. The doubt reaches from a bad runner's place to a good one's."""
    station = road.station
    legs = _way_into(station, release.antenna.leg, road, lies)
    if legs is None:
        return None
    entry_m = sum(station.length_m(leg.track) for leg in legs[:-1]) - release.run_m(station)
    entered_m, sense = road.locate(station.position_on(legs[-1], 0.0)) or (0.0, 1)
    through = road.legs if sense > 0 else [leg.reversed() for leg in reversed(road.legs)]
    legs += through[through.index(legs[-1]) + 1 :]

    def rolled_to(at_m: float) -> float:
        return entry_m + (at_m - entered_m) * sense

    wagons_m = (rolled_to(each.near_m) for each in cuts_on(road, standing, sense))
    end_m = max(rolled_to(road.length_m * (sense > 0)) - SKATE_M, 0.0)
    limit_m = min([end_m, *(near_m for near_m in wagons_m if near_m > 0)])
    good_m, likely_m, bad_m = (
        _rolled_m(station, legs, release, _resistance(cut) * share, limit_m)
        for share in (WIDEST_ROLLING[0], 1.0, WIDEST_ROLLING[1])
    )
    inside_m = rolled_to(road.length_m * (sense < 0)) + sum(vehicle.length_m for vehicle in cut)
    listed_m = min(max(likely_m, inside_m), limit_m)
    doubt_m = math.ceil(max(listed_m - bad_m, good_m - listed_m)) + LEAST_DOUBT_M
    return Resting(entered_m + (listed_m - entry_m) * sense, sense, min(doubt_m, int(FURTHEST_M)))


def _resistance(cut: Sequence[Vehicle]) -> float:
    weighted = (v.mass_t * (LOADED_RESISTANCE if v.loaded else EMPTY_RESISTANCE) for v in cut)
    return sum(weighted) / sum(vehicle.mass_t for vehicle in cut)


def _way_into(station: Station, first: Leg, road: Road, lies: Lies) -> list[Leg] | None:
    order, tracks = count(), {leg.track for leg in road.legs}
    queue, seen = [(0.0, next(order), [first])], set()
    while queue:
        run_m, _, legs = heapq.heappop(queue)
        if legs[-1].track in tracks:
            return legs
        if legs[-1] not in seen and run_m < FURTHEST_M:
            seen.add(legs[-1])
            for onto in station.ways_on(legs[-1], lies):
                heapq.heappush(queue, (run_m + station.length_m(onto.track), next(order), [*legs, onto]))
    return None


def _rolled_m(
    station: Station, legs: list[Leg], release: Release, resistance: float, limit_m: float
) -> float:
    energy, start_m = release.speed_mps**2 / 2, -release.run_m(station)
    for leg in legs:
        for from_m, to_m, rise in station.gradient_profile(leg):
            from_m, to_m = max(start_m + from_m, 0.0), min(start_m + to_m, limit_m)
            slowing_mps2 = (resistance + rise) * PERMILLE_MPS2
            if to_m > from_m and slowing_mps2 * (to_m - from_m) >= energy:
                return from_m + energy / slowing_mps2
            energy -= slowing_mps2 * max(to_m - from_m, 0.0)
        start_m += station.length_m(leg.track)
    return limit_m
