"""Without the yard's state every branch counts at once, so the limits of the other branches come with no approach."""

from collections.abc import Iterable

from msgspec.structs import replace

from app.supervision.curves import Curves
from app.supervision.sudden_order import SuddenOrder
from app.supervision.targets import Kind, Restriction


class LostRoute:
    """The driver gets room to slow for such a limit. A stop, and a limit that was already in view, get none."""

    def __init__(self) -> None:
        self._order = SuddenOrder()
        self._was_known = False
        self._in_view: set[tuple[Kind, str, float]] | None = None  # when the state was lost

    def follow(self, known: bool, before: Iterable[Restriction], speed_mps: float, distance_m: float) -> None:
        """`before` are the last cycle's restrictions."""
        if known or not speed_mps:
            self._in_view = None
        elif self._was_known:
            self._in_view = {(each.kind, each.name, each.speed_mps) for each in before}
            self._order = SuddenOrder()
        if self._in_view is not None:
            self._order.follow(True, speed_mps, distance_m)
        self._was_known = known

    def eased(self, restrictions: list[Restriction], curves: Curves) -> list[Restriction]:
        if (in_view := self._in_view) is None:
            return restrictions
        return [
            self._eased(each, curves)
            if each.speed_mps and (each.kind, each.name, each.speed_mps) not in in_view
            else each
            for each in restrictions
        ]

    def _eased(self, limit: Restriction, curves: Curves) -> Restriction:
        eased = self._order.eased(limit, curves)
        if limit.kind is Kind.WAGONS:  # they are still to be met at the coupling speed
            return replace(eased, distance_m=min(eased.distance_m, limit.object_m))
        return eased
