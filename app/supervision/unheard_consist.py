"""A consist that is no longer heard is anywhere that it could have reached.

It gains speed either way. It passes no closed signal, no turnout that is set against it and no other locomotive,
since that would take a second fault. It is in no section that shows clear.
"""

from collections.abc import Iterable

from msgspec.structs import replace

from app.protocols.neighbours import Neighbour
from app.station.position import Direction, Leg, Position, Span
from app.station.reach import Barriers, barriers_at, hull, in_whole_metres, rails_within
from app.station.station import Station
from app.station.yard_state import Aspect, YardState
from app.units import from_kmh

GAINING_MPS2 = 0.5  # a light engine's
TOP_MPS = from_kmh(40)
STOPPING_S = 6.0  # of its speed, which is counted beside ours
STEP_S = 0.5


class UnheardConsist:
    def __init__(self, station: Station, last: Neighbour, since_s: float) -> None:
        self._station, self._last, self._since_s = station, last, since_s
        self._spans, self._grown_s = hull((*last.body, *last.ahead)), since_s
        self._leading = {
            Leg(track, Direction.ALONG if from_m <= to_m else Direction.AGAINST)
            for track, from_m, to_m in last.ahead
        }
        self._neighbour = replace(last, stale=True)

    def at(self, now_s: float, yard: YardState | None, locomotives: Iterable[Position]) -> Neighbour:
        """`locomotives` are the middles of those that are heard."""
        if now_s - self._grown_s >= STEP_S:
            barriers = self._barriers(yard, locomotives)
            grown = self._grown(self._spans, now_s, now_s - self._grown_s, yard, barriers)
            self._spans, self._grown_s = not_shown_clear(self._station, grown, yard) or self._spans, now_s
            body = in_whole_metres(self._station, self._grown(self._spans, now_s, STOPPING_S, yard, barriers))
            speed_mps = round(self._speed_mps(now_s, self._last.speed_mps), 1)
            self._neighbour = replace(self._neighbour, body=body, ahead=(), speed_mps=speed_mps)
        return self._neighbour

    def _speed_mps(self, now_s: float, first_mps: float) -> float:
        return min(first_mps + GAINING_MPS2 * (now_s - self._since_s), TOP_MPS)

    def _grown(
        self, spans: list[Span], now_s: float, for_s: float, yard: YardState | None, barriers: Barriers
    ) -> list[Span]:
        grown, lies = list(spans), yard.lies if yard else {}
        for track, low_m, high_m in spans:
            for end in (Position(track, low_m, Direction.AGAINST), Position(track, high_m, Direction.ALONG)):
                leads = end.leg in self._leading or self._last.stale
                distance_m = self._speed_mps(now_s, self._last.speed_mps * leads) * for_s
                reached = list(rails_within(self._station, end, distance_m, lies, barriers))
                grown += (span for _, span in reached)
                self._leading.update(leg for leg, _ in reached if leads)
        return hull(grown)

    def _barriers(self, yard: YardState | None, locomotives: Iterable[Position]) -> Barriers:
        signals = self._station.signals.items() if yard else ()
        closed = (
            signal.position for name, signal in signals if yard and yard.aspects.get(name) is not Aspect.WHITE
        )
        return barriers_at(self._station, closed, locomotives)


def not_shown_clear(station: Station, spans: Iterable[Span], yard: YardState | None) -> list[Span]:
    def may_be_in(section: str | None) -> bool:
        return not (yard and section) or section in yard.occupied or section in yard.poor_shunt

    return [span for span in spans if may_be_in(station.section_of.get(span.track))]
