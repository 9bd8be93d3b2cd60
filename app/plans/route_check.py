"""Whether the route that is set throws away a road that could have been reached."""

from collections.abc import Iterable

from app.plans.roads import Road
from app.station.position import Leg, Position
from app.station.station import Station
from app.station.yard_state import Aspect, YardState

MOST_LEGS = 200


class RouteCheck:
    """Drawing out to reverse is no mistake, so nothing is said of a road that lies behind the move."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._signals = {signal.position.leg: signal.name for signal in station.signals.values()}
        self._leading_to: dict[str, set[Leg]] = {}
        self._asked: tuple[Leg, YardState, Road] | None = None
        self._answer = False

    def is_astray(self, leading_end: Position, yard: YardState, road: Road) -> bool:
        asked = self._asked
        if asked is None or asked[0] != leading_end.leg or asked[1] is not yard or asked[2] is not road:
            self._asked, self._answer = (leading_end.leg, yard, road), self._walk(leading_end.leg, yard, road)
        return self._answer

    def _walk(self, leg: Leg, yard: YardState, road: Road) -> bool:
        station, hopeful = self._station, self.legs_leading_to(road)
        for _ in range(MOST_LEGS):
            closed = leg in self._signals and yard.aspects.get(self._signals[leg]) is not Aspect.WHITE
            onto = next(
                (passage.onto for passage in station.passages(leg) if passage.is_set(yard.lies)), None
            )
            if (
                leg not in hopeful
                or closed
                or onto is None
                or leg in road.legs
                or leg.reversed() in road.legs
            ):
                return False
            if onto not in hopeful:
                return station.section_of.get(onto.track) in yard.locked
            leg = onto
        return False

    def legs_leading_to(self, road: Road) -> set[Leg]:
        if road.name not in self._leading_to:
            self._leading_to[road.name] = legs_before(
                self._station, [*road.legs, *map(Leg.reversed, road.legs)]
            )
        return self._leading_to[road.name]


def legs_before(station: Station, goals: Iterable[Leg]) -> set[Leg]:
    """Those legs, and every one from which a move can reach them without reversing."""
    found, walks = set[Leg](), list(goals)
    while walks:
        if (leg := walks.pop()) not in found:
            found.add(leg)
            walks += [passage.onto.reversed() for passage in station.passages(leg.reversed())]
    return found
