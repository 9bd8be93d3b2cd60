"""What lies on the way ahead of a leg and behind it, as the turnouts and signals stand.

Distances are measured from the start of that leg. Nothing here remembers how the consist came, so reversing
anywhere is no special case. At a turnout of unknown lie every branch is followed.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from msgspec import Struct

from app.station.features import (
    CatenaryEnd,
    Lie,
    Signal,
    SpeedLimit,
    StandingWagons,
    StationLimit,
    StopSign,
    leg_towards,
)
from app.station.position import Direction, Leg, Position
from app.station.station import Lies, Station
from app.station.yard_state import Aspect, YardState
from app.supervision.rules import Rules
from app.supervision.targets import RAIL_ENDS, Kind, Stop, Zone

HORIZON_M = 4000.0
HINDSIGHT_M = 150.0  # beyond the tail, to notice wagons that were not entered


class Outlook(Struct, frozen=True):
    stops: list[Stop]  # nearest first; the last is always an end of the rails or of sight
    zones: list[Zone]
    wagons: list[tuple[float, float, str]]
    signals: list[tuple[float, str]]
    gradients: list[tuple[float, float, float]]  # from, to and ‰; the steepest fall first
    sections: list[tuple[float, float, str]]  # one entry for each track
    forks_at_m: list[float]  # where the way is not known

    def worst_gradient(self, from_m: float, to_m: float) -> float:
        for start_m, end_m, rise in self.gradients:
            if end_m >= from_m and start_m <= to_m:
                return rise
        return 0.0


class Lookout:
    """Knows where everything stands on each leg, and walks the legs to make an Outlook."""

    def __init__(self, station: Station, rules: Rules, electric: bool) -> None:
        self._station = station
        self._distances = distances = rules.distances
        self._stops: dict[Leg, list[Stop]] = defaultdict(list)
        self._zones: dict[Leg, list[Zone]] = defaultdict(list)
        self._signals: dict[Leg, list[tuple[float, str]]] = defaultdict(list)
        boards = {StopSign: Kind.STOP_SIGN, StationLimit: Kind.STATION_LIMIT, CatenaryEnd: Kind.CATENARY_END}
        for feature in station.features:
            if isinstance(feature, Signal):
                self._signals[feature.position.leg].append((station.run_m(feature.position), feature.name))
            elif isinstance(feature, StopSign | StationLimit) or (
                isinstance(feature, CatenaryEnd) and electric
            ):
                short_m = distances.catenary_end_m if isinstance(feature, CatenaryEnd) else 0.0
                at_m, kind = station.run_m(feature.position), boards[type(feature)]
                self._stops[feature.position.leg].append(
                    Stop(at_m, kind, feature.name, distances.safety_m, short_m)
                )
            elif isinstance(feature, SpeedLimit):
                zone = Zone(feature.from_m, feature.to_m, Kind.FIXED_LIMIT, feature.name, feature.speed_mps)
                self._add_zone(feature.track, zone)
        for turnout in station.turnouts.values():
            for heel in turnout.reverse:
                self._mark_turnout(leg_towards(heel).reversed(), turnout.length_m, turnout.name)
        for leg, buffer_stop in station.buffer_stops.items():
            self._mark_dead_end(leg, buffer_stop.name, rules)

    def protect(self, points: Sequence[tuple[str, Position]]) -> None:
        """Stops for section work, in place of any before."""
        for stops in self._stops.values():
            stops[:] = [stop for stop in stops if stop.kind is not Kind.WORK_POINT]
        for name, position in points:
            stop = Stop(self._station.run_m(position), Kind.WORK_POINT, name, self._distances.safety_m)
            self._stops[position.leg].append(stop)

    def look(
        self, leg: Leg, reach_m: float, yard: YardState | None, standing: Sequence[StandingWagons]
    ) -> Outlook:
        """`reach_m` is how far the consist may extend beyond the leg. With no `yard`, signals are not supervised."""
        outlook = Outlook([], [], [], [], [], [], [])
        lies = yard.lies if yard else {}
        length_m = self._station.length_m(leg.track)
        for start_m, behind in self._walk(leg.reversed(), length_m + reach_m + HINDSIGHT_M, lies):
            if start_m > 0:
                self._add_track(
                    outlook, behind.reversed(), length_m - start_m - self._station.length_m(behind.track)
                )
        sight_m, rails_m = length_m + reach_m + HORIZON_M, 0.0
        for start_m, ahead in self._walk(leg, sight_m, lies):
            if start_m > sight_m:
                break
            self._add_track(outlook, ahead, start_m)
            self._add_targets(outlook, ahead, start_m, yard, standing)
            if end := self._rail_end(ahead, start_m):
                outlook.stops.append(end)
                if end.at_m > length_m + reach_m:  # clear of the consist, it hides all that is further
                    sight_m = min(sight_m, end.at_m)
                continue
            rails_m = max(rails_m, end_m := start_m + self._station.length_m(ahead.track))
            if len(self._station.ways_on(ahead, lies)) > 1:
                outlook.forks_at_m.append(end_m)
        # Only a loop or a very long line leaves rails beyond every end.
        if all(stop.at_m < rails_m for stop in outlook.stops if stop.kind in RAIL_ENDS):
            outlook.stops.append(
                Stop(length_m + reach_m + HORIZON_M, Kind.HORIZON, "", self._distances.safety_m)
            )
        outlook.stops.sort(key=lambda stop: stop.at_m)
        outlook.signals.sort()
        outlook.sections.sort()
        outlook.gradients[:] = _merged(outlook.gradients)
        return outlook

    def _walk(self, first: Leg, limit_m: float, lies: Lies) -> Iterator[tuple[float, Leg]]:
        """Each leg that can be reached, once, by its shortest way, nearest first."""
        queue, seen = [(0.0, first)], set()
        while queue:
            start_m, leg = heapq.heappop(queue)
            if start_m <= limit_m and leg not in seen:
                seen.add(leg)
                yield start_m, leg
                for onto in self._station.ways_on(leg, lies):
                    heapq.heappush(queue, (start_m + self._station.length_m(leg.track), onto))

    def _add_track(self, outlook: Outlook, leg: Leg, start_m: float) -> None:
        if section := self._station.section_of.get(leg.track):
            outlook.sections.append((start_m, start_m + self._station.length_m(leg.track), section))
        outlook.zones.extend(
            Zone(start_m + zone.from_m, start_m + zone.to_m, zone.kind, zone.name, zone.speed_mps)
            for zone in self._zones.get(leg, ())
        )
        outlook.gradients.extend(
            (start_m + a, start_m + b, rise) for a, b, rise in self._station.gradient_profile(leg)
        )

    def _add_targets(
        self,
        outlook: Outlook,
        leg: Leg,
        start_m: float,
        yard: YardState | None,
        standing: Sequence[StandingWagons],
    ) -> None:
        outlook.stops.extend(
            Stop(start_m + stop.at_m, stop.kind, stop.name, stop.safety_m, stop.short_m)
            for stop in self._stops.get(leg, ())
        )
        for wagons in standing:
            if wagons.track == leg.track:
                near_m, far_m = self._run_span(leg, wagons.from_m, wagons.to_m)
                outlook.wagons.append((start_m + near_m, start_m + far_m, wagons.name))
        for run_m, name in self._signals.get(leg, ()):
            outlook.signals.append((start_m + run_m, name))
            if yard and yard.aspects.get(name) is not Aspect.WHITE:
                outlook.stops.append(Stop(start_m + run_m, Kind.SIGNAL, name, self._distances.safety_m))
        if yard and (stop := self._turnout_stop(leg, start_m + self._station.length_m(leg.track), yard.lies)):
            outlook.stops.append(stop)

    def _turnout_stop(self, leg: Leg, at_m: float, lies: Lies) -> Stop | None:
        """A turnout at the end of a leg that is not proved to lie for the move."""
        passages = self._station.passages(leg)
        if not passages or any(passage.is_set(lies) for passage in passages):
            return None
        needs: list[tuple[str, Lie]] = [need for passage in passages for need in passage.needs]
        open_to_doubt = any(passage.may_be_set(lies) for passage in passages)
        name = next(
            name
            for name, lie in needs
            if (name not in lies if open_to_doubt else lies.get(name, lie) is not lie)
        )
        turnout = self._station.turnouts[name]
        facing = leg in map(leg_towards, turnout.toe) and len(passages) > 1
        kind = Kind.TURNOUT_UNKNOWN if open_to_doubt else Kind.TURNOUT_AGAINST
        return Stop(at_m, kind, name, self._distances.turnout_safety_m, 0.0 if facing else turnout.length_m)

    def _rail_end(self, leg: Leg, start_m: float) -> Stop | None:
        if self._station.passages(leg):
            return None
        at_m, distances = start_m + self._station.length_m(leg.track), self._distances
        if buffer_stop := self._station.buffer_stops.get(leg):
            safety_m = distances.short_safety_m if self._is_short(leg) else distances.safety_m
            return Stop(at_m, Kind.DEAD_END, buffer_stop.name, safety_m, distances.buffer_stop_m)
        return Stop(at_m, Kind.MAP_EDGE, leg.track, distances.safety_m, distances.buffer_stop_m)

    def _is_short(self, leg: Leg) -> bool:
        """Too short for the 20 m rule to leave room for a locomotive (VSTR 8.6)."""
        section = self._station.sections.get(self._station.section_of.get(leg.track, ""))
        length_m = math.fsum(map(self._station.length_m, section.tracks if section else [leg.track]))
        return length_m < self._distances.short_dead_end_m

    def _mark_dead_end(self, leg: Leg, name: str, rules: Rules) -> None:
        """The shorter safety distance of a short dead end is paid for by a low speed all the way in."""
        if self._is_short(leg):
            length_m = self._station.length_m(leg.track)
            self._zones[leg].append(Zone(0.0, length_m, Kind.FIXED_LIMIT, name, rules.speeds.dead_end_mps))

    def _mark_turnout(self, away: Leg, length_m: float, name: str) -> None:
        """The diverging speed holds over the first `length_m` of the reverse track, in both directions."""
        span_m = self._run_span(away, 0.0, min(length_m, self._station.length_m(away.track)))
        speed_mps = self._station.turnouts[name].diverging_speed_mps
        self._add_zone(away.track, Zone(*span_m, Kind.TURNOUT_SPEED, name, speed_mps))

    def _add_zone(self, track: str, zone: Zone) -> None:
        for leg in (Leg(track, direction) for direction in Direction):
            span_m = self._run_span(leg, zone.from_m, zone.to_m)
            self._zones[leg].append(Zone(*span_m, zone.kind, zone.name, zone.speed_mps))

    def _run_span(self, leg: Leg, from_m: float, to_m: float) -> tuple[float, float]:
        """Offsets on a track as distances along a leg, or the reverse."""
        length_m = self._station.length_m(leg.track)
        return (from_m, to_m) if leg.direction is Direction.ALONG else (length_m - to_m, length_m - from_m)


def _merged(pieces: list[tuple[float, float, float]]) -> list[tuple[float, float, float]]:
    """Joins pieces of one gradient that touch, so that each cycle looks at few."""
    merged: list[tuple[float, float, float]] = []
    for start, end, rise in sorted(pieces, key=lambda piece: (piece[2], piece[0])):
        if merged and merged[-1][2] == rise and start <= merged[-1][1] + 0.01:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]), rise)
        else:
            merged.append((start, end, rise))
    return merged
