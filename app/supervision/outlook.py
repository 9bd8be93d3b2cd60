"""What lies on the way ahead of a leg and behind it, as the turnouts and signals stand.

Distances are measured from the start of that leg. Nothing here remembers how the consist came, so reversing
anywhere is no special case. At a turnout of unknown lie every branch is followed.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec import Struct

from app.station.features import (
    Lie,
    StandingWagons,
    leg_towards,
)
from app.station.position import Leg
from app.station.station import Lies, Station
from app.station.yard_state import Aspect, YardState
from app.supervision.landmarks import Landmarks
from app.supervision.rules import Rules
from app.supervision.targets import RAIL_ENDS, Kind, Stop, Zone

HORIZON_M = 4000.0
HINDSIGHT_M = 150.0  # beyond the tail, to notice wagons that were not entered


class SignalPost(NamedTuple):
    at_m: float
    name: str
    closed: bool
    beyond: str | None  # the section that begins at it

    def shows_clear(self, yard: YardState) -> bool:
        return not (self.beyond is None or self.beyond in yard.occupied or self.beyond in yard.poor_shunt)


class Outlook(Struct, frozen=True):
    stops: list[Stop]  # nearest first; the last is always an end of the rails or of sight
    zones: list[Zone]
    wagons: list[tuple[float, float, str]]
    signals: list[tuple[float, str]]
    gradients: list[tuple[float, float, float]]  # from, to and ‰; the steepest fall first
    sections: list[tuple[float, float, str]]  # one entry for each track
    forks_at_m: list[float]  # where the way is not known
    ruling: list[tuple[float, float, float]] | None = None  # at a hump, the gradients as a consist feels them
    posts: list[SignalPost] = []  # the signals that face the move, behind the leg too
    listed: list[tuple[float, float, StandingWagons]] = []  # `wagons` with their entries, nearest first

    def worst_gradient(self, from_m: float, to_m: float, as_surveyed: bool = False) -> float:
        for start_m, end_m, rise in self.gradients if as_surveyed else self.ruling or self.gradients:
            if end_m >= from_m and start_m <= to_m:
                return rise
        return 0.0


class Lookout:
    """Walks the legs to make an Outlook."""

    def __init__(self, station: Station, rules: Rules, landmarks: Landmarks) -> None:
        self._station, self._distances, self._landmarks = station, rules.distances, landmarks

    def look(
        self, leg: Leg, reach_m: float, yard: YardState | None, standing: Sequence[StandingWagons]
    ) -> Outlook:
        """`reach_m` is how far the consist may extend beyond the leg. With no `yard`, signals are not supervised."""
        outlook = Outlook([], [], [], [], [], [], [])
        lies = yard.lies if yard else {}
        length_m = self._station.length_m(leg.track)
        for start_m, behind in self._walk(leg.reversed(), length_m + reach_m + HINDSIGHT_M, lies):
            if start_m > 0:
                from_m = length_m - start_m - self._station.length_m(behind.track)
                self._add_track(outlook, behind.reversed(), from_m)
                self._add_signals(outlook, behind.reversed(), from_m, yard)  # a wide interval reaches back
        sight_m, rails_m = length_m + reach_m + HORIZON_M, 0.0
        for start_m, ahead in self._walk(leg, sight_m, lies):
            if start_m > sight_m:
                break
            self._add_track(outlook, ahead, start_m)
            self._add_targets(outlook, ahead, start_m, yard, standing)
            end_m = start_m + self._station.length_m(ahead.track)
            if end := self._landmarks.rail_end(ahead, end_m):
                outlook.stops.append(end)
                if end.at_m > length_m + reach_m:  # clear of the consist, it hides all that is further
                    sight_m = min(sight_m, end.at_m)
                continue
            rails_m = max(rails_m, end_m)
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
        outlook.listed.sort(key=lambda cut: cut[0])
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
            for zone in self._landmarks.zones.get(leg, ())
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
            for stop in self._landmarks.stops.get(leg, ())
        )
        for wagons in standing:
            if wagons.track == leg.track:
                near_m, far_m = self._landmarks.run_span(leg, wagons.from_m, wagons.to_m)
                outlook.wagons.append((start_m + near_m, start_m + far_m, wagons.name))
                outlook.listed.append((start_m + near_m, start_m + far_m, wagons))
        self._add_signals(outlook, leg, start_m, yard)
        if yard and (stop := self._turnout_stop(leg, start_m + self._station.length_m(leg.track), yard.lies)):
            outlook.stops.append(stop)

    def _add_signals(self, outlook: Outlook, leg: Leg, start_m: float, yard: YardState | None) -> None:
        for run_m, name in self._landmarks.signals.get(leg, ()):
            at_m, closed = start_m + run_m, yard is not None and yard.aspects.get(name) is not Aspect.WHITE
            outlook.signals.append((at_m, name))
            outlook.posts.append(SignalPost(at_m, name, closed, self._landmarks.section_beyond.get(name)))
            if closed:
                outlook.stops.append(Stop(at_m, Kind.SIGNAL, name, self._distances.safety_m))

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


def _merged(pieces: list[tuple[float, float, float]]) -> list[tuple[float, float, float]]:
    """Joins pieces of one gradient that touch, so that each cycle looks at few."""
    merged: list[tuple[float, float, float]] = []
    for start, end, rise in sorted(pieces, key=lambda piece: (piece[2], piece[0])):
        if merged and merged[-1][2] == rise and start <= merged[-1][1] + 0.01:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]), rise)
        else:
            merged.append((start, end, rise))
    return merged


def ruling_gradients(
    gradients: list[tuple[float, float, float]], spread_m: float
) -> list[tuple[float, float, float]]:
    """A hump's slopes are far shorter than a consist, which can only feel their mean over `spread_m`.

    Rises are left out, so that the mean errs on the steep side.
    """
    falls = [piece for piece in gradients if piece[2] < 0]

    def mean_from(low_m: float) -> float:
        drops = (max(min(b, low_m + spread_m) - max(a, low_m), 0.0) * rise for a, b, rise in falls)
        return sum(drops) / spread_m

    means = {low_m: mean_from(low_m) for a, b, _ in falls for low_m in (a, b, a - spread_m, b - spread_m)}

    def steepest_over(a: float, b: float) -> float:
        """To a quarter of a ‰, since each gradient has curves of its own."""
        return math.floor(4 * min(mean for low_m, mean in means.items() if a - spread_m <= low_m <= b)) / 4

    eased = [(a, b, max(rise, steepest_over(a, b))) for a, b, rise in falls]
    return sorted([*eased, *(piece for piece in gradients if piece[2] >= 0)], key=lambda piece: piece[2])
