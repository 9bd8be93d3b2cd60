"""Where a consist can stand on any map, and the signalled ways from one such place to another."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from app.plans.roads import Road, Roads
from app.simulation.world.passing import LENGTH_M
from app.simulation.world.routes import lies_for, signals_by_leg
from app.station.clearances import Clearances
from app.station.features import Derailer, LevelCrossing, StationLimit, StopSign, Stretch
from app.station.position import Leg
from app.station.station import Station

SIGNAL_M, BUFFER_M, BLADES_M, FOULING_M = (
    32.0,
    42.0,
    22.0,
    22.0,
)  # each stop point, and the doubt of the length
SHORTEST_M, SHORTEST_SIDING_M, LONGEST_WAY_M, LONGEST_TRAIN_WAY_M = 60.0, 150.0, 600.0, 3300.0


class Berth(NamedTuple):
    """The part of a road in which a consist is clear of everything, on the road's ruler."""

    road: Road
    low_m: float
    high_m: float
    exits: frozenset[int]  # the senses in which it can be left

    def end_m(self, sense: int) -> float:
        return self.high_m if sense > 0 else self.low_m

    def legs(self, sense: int) -> list[Leg]:
        return self.road.legs if sense > 0 else [leg.reversed() for leg in reversed(self.road.legs)]


class Way(NamedTuple):
    """`legs` run from the last of one berth's road to the last of the other's."""

    start: Berth
    leaves: int
    end: Berth
    enters: int
    legs: tuple[Leg, ...]
    between_m: float
    passes: frozenset[str]  # the tracks between the two roads

    def run_m(self, from_m: float, to_m: float) -> float:
        """From a place on the first road to one on the other."""
        out_m = self.start.road.length_m - from_m if self.leaves > 0 else from_m
        return out_m + self.between_m + (to_m if self.enters > 0 else self.end.road.length_m - to_m)


class Berths:
    """Only the largest group of berths that lead to each other is used."""

    def __init__(self, station: Station) -> None:
        self.station, self.roads = station, Roads(station)
        self.signal_on, self._clearances = signals_by_leg(station), Clearances(station)
        self._barriers = [each for kind in (Derailer, StationLimit, StopSign) for each in station.all(kind)]
        roads = dict.fromkeys(map(self.roads.through, station.tracks))
        berths = [berth for berth in map(self._berth_on, roads) if berth]
        self.on_track = {leg.track: berth for berth in berths for leg in berth.road.legs}
        self.ways_from = {
            berth: [way for s in sorted(berth.exits) for way in self._ways(berth, s)] for berth in berths
        }
        self.all = max((self.around(berth) for berth in berths), key=len, default=[])
        self.sidings = [berth for berth in self.all if self._is_a_siding(berth)]
        self.train_ways = list(filter(self._has_room_for_a_train, self._train_ways()))

    def claims(self, legs: Sequence[Leg]) -> frozenset[str]:
        """What no other move may use meanwhile: the sections, the turnouts, and those that it passes foul of."""
        station = self.station
        whole = (
            Stretch(name="way", track=track, from_m=0, to_m=station.length_m(track))
            for track, _ in legs[1:-1]
        )
        turnouts = {*lies_for(station, legs), *(each.turnout for each in self._clearances.fouled_by(whole))}
        sections = (station.section_of.get(track, track) for track, _ in legs)
        return frozenset(
            {*(f"section {name}" for name in sections), *(f"turnout {name}" for name in turnouts)}
        )

    def _berth_on(self, road: Road) -> Berth | None:
        if road.section in self.station.turnout_sections or road.length_m < SHORTEST_M:
            return None
        low_m, high_m = self._margin_m(road, -1), road.length_m - self._margin_m(road, 1)
        ends = {-1: road.legs[0].reversed(), 1: road.legs[-1]}
        exits = {sense for sense, leg in ends.items() if self.station.passages(leg)}
        if barred_m := [found[0] for each in self._barriers if (found := road.locate(each.position))]:
            exits = {min(exits, default=-1)}
            if -1 in exits:
                high_m = min(high_m, min(barred_m) - SIGNAL_M)
            else:
                low_m = max(low_m, max(barred_m) + SIGNAL_M)
        return Berth(road, low_m, high_m, frozenset(exits)) if high_m - low_m >= SHORTEST_M else None

    def _margin_m(self, road: Road, sense: int) -> float:
        leg = road.legs[-1] if sense > 0 else road.legs[0].reversed()
        if not self.station.passages(leg):
            return BUFFER_M
        end_m, foul_m = road.length_m * (sense > 0), 0.0
        while foul_m < road.length_m / 2 and self._is_foul(road, end_m - sense * foul_m):
            foul_m += 4.0
        return max(SIGNAL_M if leg in self.signal_on else BLADES_M, foul_m and foul_m + FOULING_M)

    def _is_foul(self, road: Road, at_m: float) -> bool:
        track, offset_m, _ = road.position(at_m)
        return bool(
            self._clearances.fouled_by([Stretch(name="end", track=track, from_m=offset_m, to_m=offset_m)])
        )

    def _searched(self, first: Leg, limit_m: float) -> Iterator[tuple[float, list[Leg]]]:
        """The shortest way onto each leg, with the distance from the end of the first to its start."""
        station, order = self.station, count()
        queue, seen = [(-station.length_m(first.track), next(order), [first])], set()
        while queue:
            run_m, _, legs = heapq.heappop(queue)
            if legs[-1].track not in seen and run_m <= limit_m:
                seen.add(legs[-1].track)
                yield run_m, legs
                for onto, _ in station.passages(legs[-1]):
                    heapq.heappush(
                        queue, (run_m + station.length_m(legs[-1].track), next(order), [*legs, onto])
                    )

    def _entered_by(self, leg: Leg) -> tuple[Berth, int] | None:
        berth = self.on_track.get(leg.track)
        senses = (
            sense for sense in (1, -1) if berth and -sense in berth.exits and berth.legs(sense)[0] == leg
        )
        return next(((berth, sense) for sense in senses if berth), None)

    def _ways(self, start: Berth, sense: int) -> Iterator[Way]:
        for between_m, legs in self._searched(start.legs(sense)[-1], LONGEST_WAY_M):
            entered = self._entered_by(legs[-1]) if len(legs) > 1 else None
            if (
                entered
                and self._is_signalled(legs)
                and self._is_signalled([leg.reversed() for leg in legs[::-1]])
            ):
                end, enters = entered
                passes = frozenset(leg.track for leg in legs[1:-1])
                yield Way(start, sense, end, enters, (*legs[:-1], *end.legs(enters)), between_m, passes)

    def _is_signalled(self, legs: Sequence[Leg]) -> bool:
        """For shunting: a signal that can show white comes before each turnout of the interlocking."""
        unprotected = self._before_a_signal(legs) - self.station.hand_worked
        signals = (self.signal_on[leg] for leg in legs[:-1] if leg in self.signal_on)
        barred = {each.track for each in self._barriers}.intersection(leg.track for leg in legs[1:-1])
        return not (unprotected or barred) and all(
            signal.type in ("shunting", "starter") for signal in signals
        )

    def _before_a_signal(self, legs: Sequence[Leg]) -> set[str]:
        """The turnouts that no signal on those legs protects."""
        first = next((index for index, leg in enumerate(legs) if leg in self.signal_on), len(legs))
        return set(lies_for(self.station, legs[: first + 1]))

    def around(self, first: Berth, without: Berth | None = None) -> list[Berth]:
        """Every berth that can be reached, by the number of moves."""
        found = [first]
        for berth in found:
            open_ways = (w for w in self.ways_from[berth] if not (without and without.road.name in w.passes))
            found += dict.fromkeys(way.end for way in open_ways if way.end not in (*found, without))
        return found

    def _is_a_siding(self, berth: Berth) -> bool:
        """Wagons that are left there shut no other berth off, and block no road."""
        crossed = any(berth.road.locate(each.edges[0]) for each in self.station.all(LevelCrossing))
        if berth.high_m - berth.low_m < SHORTEST_SIDING_M or crossed:
            return False
        return len(self.around(next(each for each in self.all if each != berth), berth)) == len(self.all) - 1

    def _train_ways(self) -> Iterator[list[Leg]]:
        """From each edge of the map into each long berth."""
        station = self.station
        for edge in (
            leg for leg in station.legs() if not (station.passages(leg) or leg in station.buffer_stops)
        ):
            for _, legs in self._searched(edge.reversed(), LONGEST_TRAIN_WAY_M):
                entered = self._entered_by(legs[-1]) if len(legs) > 1 else None
                if entered and entered[0] in self.sidings and entered[0].road.section:
                    yield [*legs[:-1], *entered[0].legs(entered[1])]

    def _has_room_for_a_train(self, legs: Sequence[Leg]) -> bool:
        berth, back = self.on_track[legs[-1].track], [leg.reversed() for leg in reversed(legs)]
        signalled = not (self._before_a_signal(legs) or self._before_a_signal(back))
        barred = any(berth.road.locate(each.position) for each in self._barriers)
        return signalled and not barred and berth.road.length_m > LENGTH_M + 2 * BUFFER_M
