"""Turnouts that the interlocking does not prove: those that are worked by hand, and those that are clipped.

A lie is confirmed by the crew, or kept while the consist stands on blades that the locomotive has run over. The
first rests on the crew's word and the second on the entered length, so each is a claim (safety rule 11).
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec import Struct

from app.rolling_stock.consist import End
from app.station.features import Lie
from app.station.position import Position
from app.station.station import Lies, Station
from app.supervision.heading import Heading
from app.supervision.targets import Stop
from app.supervision.way import Way

DRAWN_AWAY_M = 5.0


class Fork(NamedTuple):
    """A facing turnout whose lie the crew may confirm."""

    turnout: str
    distance_m: float  # from the leading end, which may be beyond it
    confirmed: Lie | None = None


class _Place(Struct):
    """Of a turnout, on the odometer."""

    at_m: float
    lie: Lie | None = None
    branch: End | None = None  # the side of it on which that lie's road lies
    nearest_m: float = float("inf")  # that the consist has come to it
    crossed: bool = False  # the antenna has been on its toe's side


class UnprovedTurnouts:
    def __init__(self, station: Station, heading: Heading, within_m: float) -> None:
        self._station, self._heading, self._within_m = station, heading, within_m
        self._run_over: dict[str, _Place] = {}
        self._confirmed: dict[str, _Place] = {}
        self._clipped: dict[str, _Place] = {}
        self._ends_m = 0.0, 0.0
        self._fork_at_m = 0.0
        self.lies: Lies = {}
        self.fork: Fork | None = None
        self.misreported = False  # in this cycle, the fixes have shown another lie than the confirmed one

    @property
    def clipped(self) -> str | None:
        """The turnout that is being passed at walking pace."""
        return next(iter(self._clipped), None)

    def clip(self, stop: Stop, way: Way) -> None:
        self._clipped[stop.name] = _Place(self._on_the_odometer(stop.at_m, way))

    def confirm(self, turnout: str, lie: Lie) -> bool:
        """The driver names the turnout, so that a slow confirmation cannot go to the next one."""
        if self.fork is None or self.fork.turnout != turnout:
            return False
        self._confirmed[turnout] = _Place(self._fork_at_m, lie, self._heading.leading)
        return True

    def follow(self, antenna: Position | None, reach_m: Mapping[End, float], biased: bool = False) -> None:
        """`antenna` faces the front end, and is None unless its track is sure. `reach_m` is the least.

        While the fixes are `biased`, the track that a lie was taken from may have been the wrong one.
        """
        self.misreported = False
        if not (self._station.hand_worked or self._clipped or self.lies):
            return
        odometer_m = self._heading.odometer_m
        self._ends_m = odometer_m - reach_m[End.REAR], odometer_m + reach_m[End.FRONT]
        beside = self._at_the_ends_of(antenna) if antenna else {}
        for name in beside.keys() & self._confirmed.keys():
            self.misreported |= self._confirmed.pop(name).lie is not beside[name].lie
        for place in self._run_over.values():
            place.crossed |= not self._is_beyond(place)
        crossed = {name: place for name, place in self._run_over.items() if place.crossed}
        if biased and not antenna:
            self._run_over = crossed
        # Beyond the blades, a lie still tells which road was taken until the fixes do.
        passed = {n for n, p in (crossed | self._confirmed).items() if not antenna and self._is_beyond(p)}
        held = {n: p for n, p in (self._run_over | beside).items() if n in passed or not self._gap_m(p)}
        self._run_over = held | beside
        self._confirmed = {
            n: p for n, p in self._confirmed.items() if n in passed or not self._has_left(p, 0.0)
        }
        turnouts = self._station.turnouts
        self._clipped = {
            n: p for n, p in self._clipped.items() if not self._has_left(p, turnouts[n].length_m)
        }
        lies = {name: place.lie for name, place in (self._confirmed | held).items() if place.lie}
        if lies != self.lies:
            self.lies = lies

    def offer(self, ways: Sequence[Way]) -> None:
        """The nearest fork that is in doubt, or else the last that was confirmed, so that a slip can be corrected."""
        if not (self._station.hand_worked or self._clipped or self.fork):
            return
        forks = [
            (at_m - way.extent.furthest_m, name, self._on_the_odometer(at_m, way))
            for way in ways
            for at_m, name in way.outlook.forks
            if self._is_unproved(name) and at_m - way.extent.furthest_m <= self._within_m
        ]
        self.fork = None
        if forks:
            distance_m, name, self._fork_at_m = min(forks)
            self.fork = Fork(name, distance_m)
        elif ways and self._confirmed:
            name, place = list(self._confirmed.items())[-1]
            ahead_m = (place.at_m - self._heading.odometer_m) * self._heading.leading
            if place.branch is self._heading.leading:
                self.fork = Fork(name, ways[0].antenna_m + ahead_m - ways[0].extent.furthest_m, place.lie)
                self._fork_at_m = place.at_m

    def _at_the_ends_of(self, antenna: Position) -> dict[str, _Place]:
        """The turnouts that lead to the antenna's track, and how each must lie to reach it."""
        station, found = self._station, {}
        for end, outward in ((End.FRONT, antenna), (End.REAR, antenna.reversed())):
            to_end_m = station.length_m(antenna.track) - station.run_m(outward)
            for beyond_m, name, lie in station.trailed_from(outward.leg):
                if self._is_unproved(name):
                    found[name] = _Place(
                        self._heading.odometer_m + end * (to_end_m + beyond_m), lie, end.other
                    )
        return found

    def _is_unproved(self, turnout: str) -> bool:
        return turnout in self._station.hand_worked or turnout in self._clipped

    def _on_the_odometer(self, at_m: float, way: Way) -> float:
        return self._heading.odometer_m + (at_m - way.antenna_m) * self._heading.leading

    def _gap_m(self, place: _Place) -> float:
        rear_m, front_m = self._ends_m
        return max(rear_m - place.at_m, place.at_m - front_m, 0.0)

    def _is_beyond(self, place: _Place) -> bool:
        return (self._heading.odometer_m - place.at_m) * (place.branch or 0) > 0

    def _has_left(self, place: _Place, length_m: float) -> bool:
        gap_m = self._gap_m(place)
        place.nearest_m = min(place.nearest_m, gap_m)
        return gap_m > max(place.nearest_m + DRAWN_AWAY_M, length_m)
