"""原路返回: a move that turns back before it has cleared a signal has no signal to protect it.

Its route may have released behind it, and the turnouts may be moved or given to another move. So it stops before
them until the driver has the duty officer's word, and then goes at walking pace.
"""

from collections.abc import Sequence

from app.rolling_stock.consist import End
from app.station.station import Station
from app.station.yard_state import YardState
from app.supervision.heading import ROLL_BACK_M, Heading
from app.supervision.landmarks import AT_THE_JOINT_M
from app.supervision.targets import Kind, Stop
from app.supervision.way import Way


class SetBack:
    def __init__(self, station: Station, heading: Heading, safety_m: float) -> None:
        self._heading, self._safety_m = heading, safety_m
        self._with_turnouts = station.turnout_sections
        self._came_by: End | None = None
        self._furthest_m = 0.0  # the odometer at the furthest point of that move
        self._turned = False  # and has met no signal since
        self._held: frozenset[str] = frozenset()  # locked ever since we were in them
        self._yard: YardState | None = None
        self._released: list[str] = []
        self._has_sections_ahead = False
        self.confirmed: str | None = None  # the first released section, while its unlock holds

    def follow(self, way: Way | None, yard: YardState | None) -> None:
        """Each cycle. `way` is the last cycle's, and None unless it is sure."""
        heading = self._heading
        moved_m = heading.odometer_m - self._furthest_m
        if self._came_by and moved_m * self._came_by >= 0:
            self._furthest_m += moved_m
        elif abs(moved_m) > ROLL_BACK_M:
            self._turned = self._came_by is not None
            self._came_by, self._furthest_m = End.FRONT if moved_m > 0 else End.REAR, heading.odometer_m
        if yard is not self._yard:
            self._yard, self._held = yard, self._still_held(way, yard)
        if self.confirmed and not (self._is_unsignalled and self._released):
            self.confirmed = None
        self._turned &= self._has_sections_ahead or heading.leading is not self._came_by
        self._released, self._has_sections_ahead = [], False

    def review(self, ways: list[Way]) -> list[Way]:
        """The same ways, with a stop before the first released section."""
        if not (self._is_unsignalled and self._yard):
            return ways
        return [self._with_its_stop(way) for way in ways]

    @property
    def _is_unsignalled(self) -> bool:
        return self._turned or self._heading.leading.other is self._came_by

    def _still_held(self, way: Way | None, yard: YardState | None) -> frozenset[str]:
        if yard is None:
            return frozenset()
        sections = way.outlook.sections if way else ()
        under = (
            name for a, b, name in sections if way and a <= way.extent.furthest_m and b >= way.extent.tail_m
        )
        return self._held.union(yard.occupied.intersection(under)) & yard.locked

    def _with_its_stop(self, way: Way) -> Way:
        ahead = self._before_a_signal(way)
        self._has_sections_ahead |= bool(ahead)
        released = [(from_m, name) for from_m, name in ahead if name not in self._held]
        self._released += [name for _, name in released]
        first = next((each for each in released if each[0] >= way.extent.nearest_m), None)
        if first is None or self.confirmed:
            return way
        return way.with_stops([Stop(first[0], Kind.RELEASED, first[1], self._safety_m)])

    def _before_a_signal(self, way: Way) -> Sequence[tuple[float, str]]:
        """The sections with turnouts that the leading end has yet to leave, unless it is under a white signal."""
        (tail_m, nearest_m, _), outlook = way.extent, way.outlook
        if any(tail_m <= post.at_m < nearest_m and not post.closed for post in outlook.posts):
            return ()
        signal_m = next((at_m for at_m, _ in outlook.signals if at_m >= nearest_m), outlook.stops[-1].at_m)
        starts_m: dict[str, float] = {}
        for from_m, _, name in outlook.sections:
            starts_m.setdefault(name, from_m)
        ahead = (
            name
            for from_m, to_m, name in outlook.sections
            if to_m > nearest_m and from_m < signal_m - AT_THE_JOINT_M
        )
        return [(starts_m[name], name) for name in dict.fromkeys(ahead) if name in self._with_turnouts]
