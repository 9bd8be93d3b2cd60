"""Holds the entered length of the consist against the sections that it occupies and clears."""

from app.positioning.yard_evidence import REPORT_DELAY_S
from app.rolling_stock.consist import End
from app.station.yard_state import YardState
from app.supervision.way import Way


class LengthCheck:
    """Length that was not entered is supervised too, until the driver enters the consist again."""

    def __init__(self, tolerance_m: float) -> None:
        self._tolerance_m = tolerance_m
        self._occupied: frozenset[str] | None = None
        self.excess_m: dict[End, float] = {}
        self.contradicted = False

    def forget(self) -> None:
        self.excess_m, self.contradicted = {}, False

    def watch(
        self,
        way: Way | None,
        yard: YardState | None,
        leading: End,
        speed_mps: float,
        may_be_shorter: bool = False,
    ) -> None:
        """A section changes under our own wheels only while we move. Otherwise it is someone else's doing."""
        before, self._occupied = self._occupied, yard.occupied if yard else None
        if way is None or yard is None or before is None or before == yard.occupied or not speed_mps:
            return
        tail_m, nearest_m, furthest_m = way.extent
        if way.forks_within(0.0):
            return
        late_m = speed_mps * REPORT_DELAY_S  # the reports trail the wheels by up to this
        sections = way.outlook.sections
        ahead = [(from_m - furthest_m, name) for from_m, _, name in sections if from_m > furthest_m]
        behind = [(tail_m - to_m, name) for _, to_m, name in reversed(sections) if to_m < tail_m]
        held = {name for from_m, to_m, name in sections if from_m <= furthest_m and to_m >= tail_m}
        # Only a section that was locked for us can be taken as entered by us.
        entered = first_change(ahead, before | held, (yard.occupied - before) & yard.locked)
        if entered > self._tolerance_m:
            self._lengthen(leading, entered + late_m)
        cleared = first_change(behind, yard.occupied | held, before - yard.occupied)
        if cleared > self._tolerance_m + late_m:
            self._lengthen(leading.other, cleared)
        sure_tail_m = tail_m + furthest_m - nearest_m + self._tolerance_m / 2
        self.contradicted |= not may_be_shorter and any(
            min(to_m, nearest_m - late_m) - max(from_m, sure_tail_m) > self._tolerance_m
            for from_m, to_m, name in sections
            if name not in yard.occupied and name not in yard.poor_shunt
        )

    def _lengthen(self, end: End, by_m: float) -> None:
        self.excess_m[end], self.contradicted = self.excess_m.get(end, 0.0) + by_m, True


def first_change(
    outwards: list[tuple[float, str]], unbroken: frozenset[str], changed: frozenset[str]
) -> float:
    """How far off the section is that has just changed, if occupied sections lead all the way to it."""
    for distance_m, name in outwards:
        if name not in unbroken:
            return distance_m if name in changed else 0.0
    return 0.0
