"""What a move may still go by when the yard's state is lost, and every branch would count at once."""

import math
from collections.abc import Iterable

from msgspec.structs import replace

from app.station.features import leg_towards
from app.station.station import Lies, Station
from app.station.yard_state import YardState
from app.supervision.curves import Curves
from app.supervision.sudden_order import SuddenOrder
from app.supervision.targets import Kind, Restriction

HELD_S = 15.0  # half the time in which a shunting route can be released in front of a move
NO_LIES: Lies = {}


class LostRoute:
    """A route that was locked stays so for a while. The driver then gets room to slow for other branches' limits."""

    def __init__(self, station: Station) -> None:
        toes = {name: leg_towards(turnout.toe[0]).track for name, turnout in station.turnouts.items()}
        self._section_of = {name: station.section_of.get(track) for name, track in toes.items()}
        self._order = SuddenOrder()
        self._last: YardState | None = None
        self._held_until_s = -math.inf
        self._in_view: set[tuple[Kind, str, float]] | None = None  # when less came to be known
        self.lies = NO_LIES

    def follow(
        self, now_s: float, yard: YardState | None, age_s: float, before: Iterable[Restriction]
    ) -> None:
        """`before` are the last cycle's restrictions."""
        last, self._last = self._last, yard
        if yard is not None:
            self.lies, self._in_view, self._held_until_s = NO_LIES, None, now_s - age_s + HELD_S
        elif last is not None or (self.lies and now_s > self._held_until_s):
            self.lies = self._locked_in(last) if last and now_s <= self._held_until_s else NO_LIES
            self._in_view, self._order = {(r.kind, r.name, r.speed_mps) for r in before}, SuddenOrder()

    def travel(self, speed_mps: float, distance_m: float) -> None:
        if not speed_mps:
            self._in_view = None
        elif self._in_view is not None:
            self._order.follow(True, speed_mps, distance_m)

    def eased(self, restrictions: list[Restriction], curves: Curves) -> list[Restriction]:
        """A stop, and a limit that was already in view, get no room."""
        if (in_view := self._in_view) is None:
            return restrictions
        return [
            self._eased(each, curves)
            if each.speed_mps and (each.kind, each.name, each.speed_mps) not in in_view
            else each
            for each in restrictions
        ]

    def _locked_in(self, yard: YardState) -> Lies:
        return {name: lie for name, lie in yard.lies.items() if self._section_of.get(name) in yard.locked}

    def _eased(self, limit: Restriction, curves: Curves) -> Restriction:
        eased = self._order.eased(limit, curves)
        if limit.kind is Kind.WAGONS:  # they are still to be met at the coupling speed
            return replace(eased, distance_m=min(eased.distance_m, limit.object_m))
        return eased
