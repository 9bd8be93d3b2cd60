"""What lies on the way ahead of a leg and behind it, as the turnouts and signals stand.

Distances are measured from the start of that leg. Nothing here remembers how the consist came, so reversing
anywhere is no special case. At a turnout of unknown lie every branch is followed.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct

from app.station.clearances import Fouled
from app.station.features import StandingWagons
from app.station.position import Leg
from app.station.station import Lies, Station
from app.station.yard_state import Aspect, YardState
from app.supervision.landmarks import Landmarks
from app.supervision.rules import Rules
from app.supervision.targets import RAIL_ENDS, Kind, Stop, Zone
from app.supervision.turnout_stops import TurnoutStops

HORIZON_M = 4000.0
PROFILES_KEPT = 64
NEVER_EASED = frozenset({Kind.SIGNAL, Kind.PROTECTION})  # by what the crew says of a lie
OBSTACLES = frozenset(Kind) - {Kind.HORIZON, Kind.TURNOUT_UNKNOWN} - NEVER_EASED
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
    ruling: list[tuple[float, float, float]] | None = None  # the gradients as a consist feels them
    posts: list[SignalPost] = []  # the signals that face the move, behind the leg too
    listed: list[tuple[float, float, StandingWagons]] = []  # `wagons` with their entries, nearest first
    forks: list[tuple[float, str]] = []  # `forks_at_m` with their turnouts, nearest first
    horns: list[float] = []
    other_roads: list[Stop] = []  # what would be met if a claimed lie were wrong
    legs: list[tuple[float, Leg]] = []  # ahead, each with its start
    other_legs: list[tuple[float, Leg]] = []  # those of the other roads

    def as_the_other_road(self) -> "Outlook":
        """What stands on it is only to be met at walking pace."""
        obstacles = [stop for stop in self.stops if stop.kind in OBSTACLES]
        obstacles += [Stop(near_m, Kind.WAGONS, name, 0.0) for near_m, _, name in self.wagons]
        horizon = Stop(self.stops[-1].at_m + HORIZON_M, Kind.HORIZON, "", self.stops[-1].safety_m)
        stops = [*(stop for stop in self.stops if stop.kind in NEVER_EASED), horizon]
        return Outlook(
            stops,
            [],
            [],
            [],
            self.gradients,
            [],
            [],
            self.ruling,
            other_roads=obstacles,
            other_legs=self.legs,
        )

    def worst_gradient(self, from_m: float, to_m: float, as_surveyed: bool = False) -> float:
        for start_m, end_m, rise in self.gradients if as_surveyed else self.ruling or self.gradients:
            if end_m >= from_m and start_m <= to_m:
                return rise
        return 0.0


class OutlookBuilder:
    """Walks the legs to make an Outlook."""

    def __init__(self, station: Station, rules: Rules, landmarks: Landmarks) -> None:
        self._station, self._distances, self._landmarks = station, rules.distances, landmarks
        self._turnouts = TurnoutStops(station, rules.distances)
        self._fouled: tuple[Sequence[StandingWagons], list[Fouled]] = (), []
        self.claimed: Lies = {}  # of turnouts with no indication
        self.held: Lies = {}  # of a route that was locked when the yard's state was lost

    def look(
        self, leg: Leg, reach_m: float, yard: YardState | None, standing: Sequence[StandingWagons]
    ) -> Outlook:
        """`reach_m` is how far the consist may extend beyond the leg. With no `yard`, signals are not supervised."""
        shown = yard.lies if yard else self.held
        outlook = self._look(
            leg, reach_m, yard, standing, {**self.claimed, **shown} if self.claimed else shown
        )
        if self.claimed:
            unclaimed = self._look(leg, reach_m, yard, standing, shown)
            others = [stop for stop in unclaimed.stops if stop not in outlook.stops]
            outlook.other_legs.extend(each for each in unclaimed.legs if each not in outlook.legs)
            outlook.other_roads.extend(stop for stop in others if stop.kind in OBSTACLES)
            outlook.stops.extend(stop for stop in others if stop.kind in NEVER_EASED)
            outlook.stops.sort(key=lambda stop: stop.at_m)
        return outlook

    def belies_a_claim(self, leg: Leg) -> bool:
        """Whether a move can be on this leg only if a claimed lie is wrong."""
        behind = self._station.trailed_from(leg.reversed()) if self.claimed else ()
        return any(self.claimed.get(name, lie) is not lie for _, name, lie in behind)

    def fouled_by(self, standing: Sequence[StandingWagons]) -> list[Fouled]:
        if standing is not self._fouled[0] and standing != self._fouled[0]:
            self._fouled = standing, self._turnouts.clearances.fouled_by(standing)
        return self._fouled[1]

    def _look(
        self, leg: Leg, reach_m: float, yard: YardState | None, standing: Sequence[StandingWagons], lies: Lies
    ) -> Outlook:
        outlook = Outlook([], [], [], [], [], [], [])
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
            outlook.legs.append((start_m, ahead))
            self._add_track(outlook, ahead, start_m)
            self._add_targets(outlook, ahead, start_m, yard, standing)
            end_m = start_m + self._station.length_m(ahead.track)
            if end := self._landmarks.rail_end(ahead, end_m):
                outlook.stops.append(end)
                if end.at_m > length_m + reach_m:  # clear of the consist, it hides all that is further
                    sight_m = min(sight_m, end.at_m)
                continue
            rails_m = max(rails_m, end_m)
            self._add_turnout(outlook, ahead, end_m, yard, standing, lies)
        self._hold_before_wagons_in_doubt(outlook)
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
                end_m = start_m + self._station.length_m(leg.track)
                for onto in self._station.ways_on(leg, lies):
                    heapq.heappush(queue, (end_m, onto))

    def _add_track(self, outlook: Outlook, leg: Leg, start_m: float) -> None:
        if section := self._station.section_of.get(leg.track):
            outlook.sections.append((start_m, start_m + self._station.length_m(leg.track), section))
        for zone in self._landmarks.zones.get(leg, ()):
            from_m, to_m = start_m + zone.from_m, start_m + zone.to_m
            outlook.zones.append(Zone(from_m, to_m, zone.kind, zone.name, zone.speed_mps))
        for from_m, to_m, rise in self._station.gradient_profile(leg):
            outlook.gradients.append((start_m + from_m, start_m + to_m, rise))

    def _add_targets(
        self,
        outlook: Outlook,
        leg: Leg,
        start_m: float,
        yard: YardState | None,
        standing: Sequence[StandingWagons],
    ) -> None:
        for stop in self._landmarks.stops.get(leg, ()):
            if not (yard and stop.kind is Kind.DERAILER and stop.name in yard.derailers_off):
                outlook.stops.append(
                    Stop(start_m + stop.at_m, stop.kind, stop.name, stop.safety_m, stop.short_m)
                )
        for at_m in self._landmarks.horns.get(leg, ()):
            outlook.horns.append(start_m + at_m)
        for wagons in standing:
            if wagons.track == leg.track:
                near_m, far_m = self._landmarks.run_span(leg, wagons.from_m, wagons.to_m)
                outlook.wagons.append((start_m + near_m, start_m + far_m, wagons.name))
                outlook.listed.append((start_m + near_m, start_m + far_m, wagons))
        self._add_signals(outlook, leg, start_m, yard)

    def _add_turnout(
        self,
        outlook: Outlook,
        leg: Leg,
        at_m: float,
        yard: YardState | None,
        standing: Sequence[StandingWagons],
        lies: Lies,
    ) -> None:
        if yard and (stop := self._turnouts.unless_set(leg, at_m, lies)):
            outlook.stops.append(stop)
        if fouled := self.fouled_by(standing):
            outlook.stops.extend(self._turnouts.for_foul_wagons(leg, at_m, lies, fouled))
        if len(self._station.ways_on(leg, lies)) > 1:
            needs = (name for passage in self._station.passages(leg) for name, _ in passage.needs)
            outlook.forks_at_m.append(at_m)
            outlook.forks.extend((at_m, name) for name in dict.fromkeys(needs) if name not in lies)
            outlook.forks.sort()

    def _hold_before_wagons_in_doubt(self, outlook: Outlook) -> None:
        """Beyond hand points of unknown lie, the consist could neither couple to wagons nor be sure to miss them."""
        for at_m, name in outlook.forks:
            if name in self._station.hand_worked:
                beyond_m = (near_m for near_m, _, _ in outlook.wagons if near_m >= at_m)
                safety_m = self._distances.short_safety_m
                outlook.stops.extend(Stop(near_m, Kind.HAND_POINTS, name, safety_m) for near_m in beyond_m)
                return

    def _add_signals(self, outlook: Outlook, leg: Leg, start_m: float, yard: YardState | None) -> None:
        for run_m, name in self._landmarks.signals.get(leg, ()):
            at_m, closed = start_m + run_m, yard is not None and yard.aspects.get(name) is not Aspect.WHITE
            outlook.signals.append((at_m, name))
            outlook.posts.append(SignalPost(at_m, name, closed, self._landmarks.section_beyond.get(name)))
            if closed:
                outlook.stops.append(Stop(at_m, Kind.SIGNAL, name, self._distances.safety_m))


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
    """A consist feels only the mean of slopes that are shorter than its `spread_m`, as a hump's are.

    Rises are left out, so that the mean errs on the steep side.
    """
    falls = tuple(piece for piece in gradients if piece[2] < 0)
    return [*_eased_falls(falls, spread_m), *(piece for piece in gradients if piece[2] >= 0)]


@lru_cache(PROFILES_KEPT)
def _eased_falls(
    falls: tuple[tuple[float, float, float], ...], spread_m: float
) -> list[tuple[float, float, float]]:
    def mean_from(low_m: float) -> float:
        drops = (max(min(b, low_m + spread_m) - max(a, low_m), 0.0) * rise for a, b, rise in falls)
        return sum(drops) / spread_m

    means = {low_m: mean_from(low_m) for a, b, _ in falls for low_m in (a, b, a - spread_m, b - spread_m)}

    def steepest_over(a: float, b: float) -> float:
        """To a quarter of a ‰, since each gradient has curves of its own."""
        steepest = min(mean for low_m, mean in means.items() if a - spread_m <= low_m <= b)
        return math.floor(round(4 * steepest, 2)) / 4  # or rounding would step it from one leg to the next

    eased = [(a, b, max(rise, steepest_over(a, b))) for a, b, rise in falls]
    return sorted(eased, key=lambda piece: piece[2])
