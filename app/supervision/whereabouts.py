"""What the other locomotives must keep clear of: every consist that ours may be, and its way to a stop."""

import math
from collections.abc import Sequence

from app.positioning.estimate import Estimate
from app.protocols.neighbours import LATE_S, Whereabouts
from app.rolling_stock.consist import End
from app.station.position import Position
from app.supervision.demands import worst_speed
from app.supervision.envelope import first_stop
from app.supervision.formation import Formation
from app.supervision.ladder import Level
from app.supervision.targets import Kind, Restriction

MOST_PLACES = 8
FURTHEST_M = 1500.0  # for a consist that cannot stop
SPARE_M = 10.0  # so that a move which gives way at a fouling point has its safety distance
ROUNDING_M = 1.0
INSISTING_S = 2 * LATE_S  # by then the other has heard of us, and we of its giving way


class Claim:
    """Of two moves that claim a fouling point at once, the lower number keeps it. Otherwise both would give way."""

    def __init__(self) -> None:
        self.now_s = 0.0
        self._places: tuple[Position, ...] = ()
        self._stopping_m = 0.0
        self._insists_until_s: dict[str, float] = {}

    def whereabouts(
        self,
        estimate: Estimate,
        formations: Sequence[Formation],
        leading: End,
        either_end_m: float,
        number: str,
    ) -> Whereabouts | None:
        """Wagons whose end is not sure reach `either_end_m` from the antenna both ways."""
        ways = [way for formation in formations for way in formation.ways]
        if not ways:
            return None
        reach_m = {
            leading: max(way.extent.furthest_m - way.antenna_m for way in ways),
            leading.other: max(way.antenna_m - way.extent.tail_m for way in ways),
        }
        front_m, rear_m = (
            math.ceil(max(reach_m[end], either_end_m) + ROUNDING_M) for end in (End.FRONT, End.REAR)
        )
        self._follow_places([at for at, _ in estimate.intervals[:MOST_PLACES]])
        self._follow_ties([each for formation in formations for each in formation.restrictions], number)
        speed_mps = worst_speed(estimate.motion) if estimate.motion and estimate.motion.speed_mps else 0.0
        self._stopping_m = max(self._needs_m(each, speed_mps) for each in formations) if speed_mps else 0.0
        return Whereabouts(self._places, front_m, rear_m, math.ceil(min(self._stopping_m, FURTHEST_M)))

    def _follow_places(self, places: list[Position]) -> None:
        """The noise of a standing locomotive's fixes must not move another's stop point by a metre."""
        if len(places) != len(self._places) or any(
            new.leg != old.leg or abs(new.offset_m - old.offset_m) > ROUNDING_M
            for new, old in zip(places, self._places, strict=True)
        ):
            self._places = tuple(at._replace(offset_m=float(round(at.offset_m))) for at in places)

    def _follow_ties(self, restrictions: list[Restriction], number: str) -> None:
        before, self._insists_until_s = self._insists_until_s, {}
        for stop in (each for each in restrictions if each.kind is Kind.FOUL_CONSIST):
            wins = number < stop.name and stop.distance_m + stop.safety_m <= self._stopping_m + ROUNDING_M
            self._insists_until_s[stop.name] = before.get(
                stop.name, self.now_s + INSISTING_S if wins else -math.inf
            )

    def _ends_the_claim(self, restriction: Restriction) -> bool:
        if restriction.kind is Kind.FOUL_CONSIST:
            return self.now_s > self._insists_until_s[restriction.name]
        return restriction.kind is not Kind.CONSIST

    def _needs_m(self, formation: Formation, speed_mps: float) -> float:
        """By the permitted curve, but no further than a stop for which the emergency brake would be in time."""
        curves, unheard_m = formation.curves.on(formation.gradient_within(0.0)), 2 * LATE_S * speed_mps
        stop = first_stop(list(filter(self._ends_the_claim, formation.restrictions)))
        easy_m = curves[Level.NONE].distance_m(speed_mps) + unheard_m + SPARE_M
        return max(
            curves[Level.EMERGENCY].distance_m(speed_mps), min(easy_m, stop.distance_m if stop else easy_m)
        )
