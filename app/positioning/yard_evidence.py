"""What the interlocking says of where a locomotive can be: not in a clear section, nor across open blades."""

from collections import deque

from app.positioning.candidate import Candidate
from app.positioning.motion import Motion
from app.station.features import Lie, leg_towards
from app.station.position import Direction, Leg, Position
from app.station.station import Station
from app.station.yard_state import YardState

REPORT_DELAY_S = 3.0  # from a relay to the cab, at worst (VSTR 8.8.1.6 and the radio)
BLADES_M = 15.0
ROADS_CLOSE_M = 30.0  # from a turnout, within which a small bias carries a fix to its other road
WORTH_CLIPPING_M = 1.5


class YardEvidence:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._heels: dict[str, list[tuple[Leg, str, Lie]]] = {}
        for name, turnout in station.turnouts.items():
            for lie, ends in ((Lie.NORMAL, turnout.normal), (Lie.REVERSE, turnout.reverse)):
                for leg in (leg_towards(end).reversed() for end in ends):
                    self._heels.setdefault(leg.track, []).append((leg, name, lie))
        self._trailed: dict[str, list[tuple[Leg, float, str, Lie]]] = {}
        self._recent: deque[tuple[float, float]] = deque()
        self._recent_m = 0.0

    def travel(self, now_s: float, motion: Motion) -> None:
        """Keeps the distance that the reports may not have caught up with."""
        furthest_m = abs(motion.distance_m) + motion.distance_error_m
        self._recent.append((now_s, furthest_m))
        self._recent_m += furthest_m
        while now_s - self._recent[0][0] > REPORT_DELAY_S:
            self._recent_m -= self._recent.popleft()[1]

    def is_clear(self, track: str, yard: YardState) -> bool:
        section = self._station.section_of.get(track)
        return section is not None and section not in yard.occupied and section not in yard.poor_shunt

    def rules_out(self, candidate: Candidate, yard: YardState, more_m: float = 0.0) -> bool:
        """Whether the whole of its interval lies where no locomotive is reported."""
        position = candidate.position
        if not self.is_clear(position.track, yard):
            return False
        error_m = candidate.error_m + more_m
        ends = (self._station.advance(position, sense * error_m, yard.lies) for sense in (1, -1))
        return all(self.is_clear(end.track, yard) for places in ends for end in places)

    def is_across_blades(self, position: Position, yard: YardState) -> bool:
        for leg, name, lie in self._heels.get(position.track, ()):
            if yard.lies.get(name, lie) is not lie and self._run_m(leg, position) < BLADES_M:
                return True
        return False

    def is_off_the_set_road(self, position: Position, yard: YardState) -> bool:
        """Whether it lies close beside the other road of a turnout that is set for that road."""
        length_m = self._station.length_m(position.track)
        return any(
            length_m - self._run_m(leg, position) + beyond_m < ROADS_CLOSE_M
            for leg, beyond_m, name, lie in self._trailed_near(position.track)
            if yard.lies.get(name, lie) is not lie
        )

    def room_m(self, candidate: Candidate, sense: int, yard: YardState) -> float:
        """How far the interval can reach, forwards or backwards, before a section that shows clear."""
        if self.is_clear(candidate.position.track, yard):
            return candidate.error_m
        position = candidate.position if sense > 0 else candidate.position.reversed()
        leg, room_m = position.leg, self._recent_m - self._station.run_m(position)
        while (room_m := room_m + self._station.length_m(leg.track)) < candidate.error_m:
            ways = self._station.ways_on(leg, yard.lies)
            if all(self.is_clear(onto.track, yard) for onto in ways):
                return room_m
            if len(ways) > 1:
                break
            leg = ways[0]
        return candidate.error_m

    def _run_m(self, leg: Leg, position: Position) -> float:
        return self._station.run_m(Position(leg.track, position.offset_m, leg.direction))

    def _trailed_near(self, track: str) -> list[tuple[Leg, float, str, Lie]]:
        """The trailing turnouts that lie shortly beyond either end of a track."""
        if track not in self._trailed:
            self._trailed[track] = [
                (leg, beyond_m, name, lie)
                for leg in (Leg(track, direction) for direction in Direction)
                for beyond_m, name, lie in self._station.trailed_from(leg)
                if beyond_m < ROADS_CLOSE_M
            ]
        return self._trailed[track]
