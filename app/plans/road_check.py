"""Whether the consist has already run into another road than the plan's (VSTR 7.4.4e, f)."""

from collections.abc import Sequence

from app.plans.roads import Road
from app.plans.route_check import RouteCheck, legs_before
from app.rolling_stock.consist import End
from app.station.features import StandingWagons
from app.station.position import Leg, Position
from app.station.station import Station

AT_THE_WAGONS_M = 33.0  # three cars


class RoadCheck:
    """Backing out is never wrong, and nor is drawing out to reverse towards the road."""

    def __init__(self, station: Station, routes: RouteCheck) -> None:
        self._station, self._routes = station, routes
        self._useful: dict[str, set[Leg]] = {}
        self._made_for: tuple[End, Road] | None = None  # a move that has had that road ahead of it

    def is_wrong(
        self, leading_end: Position, leading: End, road: Road, standing: Sequence[StandingWagons]
    ) -> bool:
        hopeful, leg = self._routes.legs_leading_to(road), leading_end.leg
        if leg in hopeful:
            self._made_for = None if leg in road.legs or leg.reversed() in road.legs else (leading, road)
            return False
        if self._made_for == (leading, road):
            return True
        self._made_for = None
        if road.name not in self._useful:
            self._useful[road.name] = legs_before(self._station, map(Leg.reversed, hopeful))
        return leg not in self._useful[road.name] or any(_is_at(leading_end, cut) for cut in standing)


def _is_at(end: Position, cut: StandingWagons) -> bool:
    ahead_m = min((offset_m - end.offset_m) * end.direction for offset_m in (cut.from_m, cut.to_m))
    return cut.track == end.track and 0 <= ahead_m <= AT_THE_WAGONS_M
