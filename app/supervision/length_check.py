"""Holds the entered length of the consist against the sections that it occupies and clears.

A section that shows clear has none of our wagons in it. One that shows occupied may have anyone's, so it only
raises a suspicion, which a second joint confirms or a clear section ends.
"""

from collections.abc import Set
from typing import NamedTuple

from app.positioning.yard_evidence import REPORT_DELAY_S
from app.rolling_stock.consist import End
from app.station.yard_state import Aspect, YardState
from app.supervision.targets import Kind
from app.supervision.way import Way

OVERHANG_M = 3.0  # from a wagon's last axle to its coupler
PAST_THE_JOINT_M = 0.5
JITTER_SHARE = 0.4  # of the longest delay, by which one report may come later than another
NO_ROOM_M = 25.0  # for another locomotive between our end and a joint
BARRIERS = (Kind.TURNOUT_AGAINST, Kind.TURNOUT_UNKNOWN)


class Suspicion(NamedTuple):
    """An end may be this far from the antenna."""

    least_m: float
    most_m: float
    excess_m: float  # the most, beyond what was entered
    supervised: bool = True
    confirmed: bool = False
    joints: int = 1  # that have shown this length

    @property
    def middle_m(self) -> float:
        return (self.least_m + self.most_m) / 2

    @property
    def width_m(self) -> float:
        return self.most_m - self.least_m


class LengthCheck:
    def __init__(self, tolerance_m: float) -> None:
        self._tolerance_m = tolerance_m
        self._yard: YardState | None = None
        self._visited: set[str] = set()  # occupied ever since we were in them
        self._bounds_m: dict[End, list[float]] = {}
        self.suspicions: dict[End, Suspicion] = {}
        self.others: Set[str] = frozenset()  # the sections that other consists are known to enter or leave
        self.too_short = False  # a section has shown clear under the wagons

    @property
    def excess_m(self) -> dict[End, float]:
        """The length at each end that may have been left out of the entry."""
        return {end: found.excess_m for end, found in self.suspicions.items() if found.supervised}

    @property
    def contradicted(self) -> bool:
        return self.too_short or any(found.confirmed for found in self.suspicions.values())

    def forget(self) -> None:
        self._bounds_m, self.suspicions, self.too_short = {}, {}, False

    def longest_m(self, end: End) -> float | None:
        """From the antenna, as measured. It takes two joints, since a light wagon may fail to shunt one."""
        bounds_m = self._bounds_m.get(end, ())
        return bounds_m[1] if len(bounds_m) > 1 else None

    def confirm(self, end: End) -> None:
        self.suspicions[end] = self.suspicions[end]._replace(confirmed=True)

    def watch(
        self,
        way: Way | None,
        yard: YardState | None,
        leading: End,
        speed_mps: float,
        may_be_shorter: bool = False,
        late_m: float = 0.0,
    ) -> None:
        """A section changes under our own wheels only while we move. The reports trail them by `late_m`."""
        before, self._yard = self._yard, yard
        if way is None or yard is None:
            return
        changed = before is not None and before is not yard and before.occupied != yard.occupied
        if self._visited and not changed:
            return
        tail_m, _, furthest_m = way.extent
        held = {
            name for from_m, to_m, name in way.outlook.sections if from_m <= furthest_m and to_m >= tail_m
        }
        late_m = max(late_m, speed_mps * REPORT_DELAY_S)
        if before and changed and late_m and not way.forks_within(0.0):
            self._watch_lead(way, before, yard, held, leading, late_m)
            self._watch_tail(way, before, yard, held, leading.other, late_m)
            self.too_short |= not may_be_shorter and self.disproves(way, yard, late_m)
        self._visited = (self._visited & yard.occupied) | held

    def disproves(self, way: Way, yard: YardState, late_m: float) -> bool:
        """Whether a section shows clear that would surely be under this consist."""
        tail_m, nearest_m, furthest_m = way.extent
        low_m = tail_m + furthest_m - nearest_m + way.tail_doubt_m + self._tolerance_m / 2
        sections = [each for each in way.outlook.sections if each[1] > low_m and each[0] < nearest_m]
        clear = {name for _, _, name in sections} - yard.occupied - yard.poor_shunt
        if not clear:
            return False
        # Clear under the locomotive is the circuit's fault.
        clear -= {name for from_m, to_m, name in way.outlook.sections if from_m <= way.antenna_m <= to_m}
        under = [
            (max(from_m, low_m), min(to_m, nearest_m - late_m), name not in clear)
            for from_m, to_m, name in sections
        ]
        # Beyond a turnout of unknown lie, one occupied branch is enough.
        return any(
            to_m - from_m > self._tolerance_m
            and not any(taken and min(to_m, b) - max(from_m, a) > PAST_THE_JOINT_M for a, b, taken in under)
            for from_m, to_m, _ in under
        )

    def _watch_lead(
        self, way: Way, before: YardState, yard: YardState, held: set[str], end: End, late_m: float
    ) -> None:
        furthest_m, outlook = way.extent.furthest_m, way.outlook
        ahead = [(from_m - furthest_m, name) for from_m, _, name in outlook.sections if from_m > furthest_m]
        entered = yard.occupied - before.occupied - self.others
        gap_m = first_change(ahead, before.occupied | held, entered)
        if gap_m <= self._tolerance_m:
            return
        joint_m = furthest_m + gap_m
        least_m = joint_m - way.antenna_m + way.error_m + PAST_THE_JOINT_M
        found = Suspicion(least_m, least_m + late_m, gap_m + late_m)
        if found.excess_m < NO_ROOM_M:  # so it counts for as much as a second joint
            found = found._replace(confirmed=True, joints=2)
        # Unless the way to it was ours, it is another move's: ours would have had to pass a stop.
        beyond_m = joint_m + PAST_THE_JOINT_M
        signals = [name for at_m, name in outlook.signals if furthest_m < at_m <= beyond_m]
        known = self.suspicions.get(end)
        unpassed = (
            signals
            if known is None
            else [name for at_m, name in outlook.signals if way.antenna_m + known.least_m < at_m <= beyond_m]
        )
        # A section that is locked with a turnout against us is locked for another move.
        barred = {
            name
            for from_m, to_m, name in outlook.sections
            if any(s.kind is Kind.TURNOUT_AGAINST and from_m <= s.at_m <= to_m for s in outlook.stops)
        }
        ours = (
            (known or signals or entered & yard.locked - barred)
            and all(before.aspects.get(name) is Aspect.WHITE for name in unpassed)
            and not any(s.kind in BARRIERS and furthest_m < s.at_m <= beyond_m for s in outlook.stops)
        )
        if ours:
            self._suspect(end, found)

    def _watch_tail(
        self, way: Way, before: YardState, yard: YardState, held: set[str], end: End, late_m: float
    ) -> None:
        tail_m, sections, cleared = way.extent.tail_m, way.outlook.sections, before.occupied - yard.occupied
        behind = [(tail_m - to_m, name) for _, to_m, name in reversed(sections) if to_m < tail_m]
        gap_m = first_change(behind, yard.occupied | held, cleared - self.others)
        if gap_m > self._tolerance_m + late_m:
            most_m = way.antenna_m - tail_m + gap_m + way.error_m + OVERHANG_M
            least_m = most_m - late_m - 2 * way.error_m - OVERHANG_M
            self._suspect(end, Suspicion(least_m, most_m, gap_m, supervised=bool(cleared & self._visited)))
        # However late the news and whoever else is about, the tail has left a section that shows clear.
        joints_m = [
            to_m for _, to_m, name in sections if name in cleared & self._visited and to_m < way.antenna_m
        ]
        if joints_m:
            bound_m = way.antenna_m - max(joints_m) + way.error_m + OVERHANG_M
            self._bounds_m[end] = sorted([*self._bounds_m.get(end, ()), bound_m])[:2]

    def _suspect(self, end: End, found: Suspicion) -> None:
        """Our own end shows the same length at every joint. Another move's would have to keep its distance."""
        known = self.suspicions.get(end)
        jitter_m = JITTER_SHARE * found.width_m + PAST_THE_JOINT_M
        if known is None:
            self.suspicions[end] = found
        elif abs(found.middle_m - known.middle_m) <= jitter_m + abs(found.width_m - known.width_m) / 2:
            self.suspicions[end] = found._replace(supervised=True, confirmed=True, joints=known.joints + 1)
        elif not known.confirmed:
            self.suspicions[end] = found._replace(supervised=False)


def first_change(
    outwards: list[tuple[float, str]], unbroken: frozenset[str], changed: frozenset[str]
) -> float:
    """How far off the section is that has just changed, if occupied sections lead all the way to it."""
    for distance_m, name in outwards:
        if name not in unbroken:
            return distance_m if name in changed else 0.0
    return 0.0
