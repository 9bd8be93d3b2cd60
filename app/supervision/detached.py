"""Wagons that a new entry leaves out are still there. A consist that moves on towards them pushes them."""

from collections.abc import Iterable

from app.rolling_stock.consist import Consist, End
from app.station.yard_state import YardState
from app.supervision.coupling import DRAWN_AWAY_M
from app.supervision.heading import Heading
from app.supervision.length_check import LengthCheck
from app.supervision.tail_gauge import SAME_LENGTH_M
from app.supervision.way import Way


class Detached:
    def __init__(self, heading: Heading) -> None:
        self._heading = heading
        self._before: dict[End, Consist] = {}  # the longest that was entered at each end
        self._deepest_m: dict[End, float] = {}  # the odometer's most towards that end, since then

    @property
    def former(self) -> tuple[tuple[End, Consist], ...]:
        return tuple(self._before.items())

    def resume(self, former: Iterable[tuple[End, Consist]]) -> None:
        self._before = dict(former)
        self._deepest_m = {end: self._heading.odometer_m * end for end in self._before}

    def entered(self, before: Consist | None, consist: Consist) -> None:
        """`before` is None where the evidence was against it. The same entry twice is the driver's word."""
        if before == consist:
            self._before, self._deepest_m = {}, {}
        elif before:
            for end in filter(before.is_propelled, End):
                kept = self._before.get(end, before)
                self._before[end] = kept if kept.length_at(end) >= before.length_at(end) else before
                self._deepest_m.setdefault(end, self._heading.odometer_m * end)
        for end, former in list(self._before.items()):
            if former.length_at(end) - consist.length_at(end) < SAME_LENGTH_M:
                self._forget(end)

    def leading(self) -> Consist | None:
        """Each cycle. The consist as it was, if its wagons would lead."""
        for end in list(self._before):
            run_m = self._heading.odometer_m * end
            self._deepest_m[end] = max(self._deepest_m[end], run_m)
            if self._deepest_m[end] - run_m > DRAWN_AWAY_M:
                self._forget(end)
        return self._before.get(self._heading.leading)

    def hold_against(self, way: Way, yard: YardState, check: LengthCheck) -> None:
        """A section that shows clear where they would be ends the doubt."""
        if check.disproves(way, yard, abs(self._heading.unreported_m)):
            self._forget(self._heading.leading)

    def _forget(self, end: End) -> None:
        del self._before[end], self._deepest_m[end]
