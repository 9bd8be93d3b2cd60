"""Distances for the driving itself: how far the locomotive has come, and how far off a place is."""

from typing import NamedTuple

from app.positioning.estimate import Estimate, State
from app.rolling_stock.consist import End
from app.station.position import Leg, Position
from app.station.station import Station
from app.station.yard_state import YardState

TRUSTED_M, LEAP_M = 1.0, 1.0
SIGHT_M = 3000.0


def antenna_in(estimate: Estimate) -> Position | None:
    """Facing the front end. None while the track or the direction is in doubt."""
    return estimate.intervals[0].position if estimate.state is State.LOCATED and estimate.oriented else None


class DistanceRun:
    """A wheel's wear would be 2 m in ten cars, so the satellites measure wherever they can."""

    def __init__(self) -> None:
        self._last: Position | None = None
        self.front_m = 0.0  # grows as the front end leads

    def follow(self, estimate: Estimate) -> None:
        antenna, last = antenna_in(estimate), self._last
        self._last = antenna = antenna if antenna and estimate.intervals[0].error_m <= TRUSTED_M else None
        moved_m = estimate.motion.distance_m if estimate.motion else 0.0
        if antenna and last and antenna.leg == last.leg:
            seen_m = (antenna.offset_m - last.offset_m) * antenna.direction
            moved_m = seen_m if abs(seen_m - moved_m) < LEAP_M else moved_m
        self.front_m += moved_m


class Bearing(NamedTuple):
    front_m: float  # from the antenna; negative towards the rear end
    facing: End  # the end of the locomotive that faces as the place does

    @property
    def ahead_m(self) -> float:
        """For a move that the place applies to."""
        return self.front_m * self.facing


class LineOfTrack:
    """The line through the locomotive, as the turnouts are proved to lie."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._kept: tuple[Leg, YardState] | None = None
        self._legs: dict[str, tuple[Leg, float]] = {}

    def bearing(self, antenna: Position, yard: YardState, place: Position) -> Bearing | None:
        if self._kept is None or self._kept[0] != antenna.leg or self._kept[1] is not yard:
            self._kept, self._legs = (antenna.leg, yard), self._line(antenna.leg, yard)
        if place.track not in self._legs:
            return None
        station, (leg, start_m) = self._station, self._legs[place.track]
        front_m = start_m + station.run_m(place._replace(direction=leg.direction)) - station.run_m(antenna)
        return Bearing(front_m, End(place.direction * leg.direction))

    def _line(self, own: Leg, yard: YardState) -> dict[str, tuple[Leg, float]]:
        """Each leg faces the front, and is given with how far beyond the start of `own` it starts."""
        station, line = self._station, {own.track: (own, 0.0)}
        for end, leg, beyond_m in (
            (End.FRONT, own, station.length_m(own.track)),
            (End.REAR, own.reversed(), 0.0),
        ):
            while beyond_m < SIGHT_M + station.length_m(own.track):
                onto = next((p.onto for p in station.passages(leg) if p.is_set(yard.lies)), None)
                if onto is None or onto.track in line:
                    break
                leg, length_m = onto, station.length_m(onto.track)
                line[leg.track] = (
                    (leg, beyond_m) if end is End.FRONT else (leg.reversed(), -beyond_m - length_m)
                )
                beyond_m += length_m
        return line
