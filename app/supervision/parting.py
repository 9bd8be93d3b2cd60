"""列车分离: wagons that have come uncoupled on the move, as the brake pipe or the track circuits show them."""

import math
from collections.abc import Set

from app.station.yard_state import YardState
from app.supervision.heading import Heading
from app.supervision.way import Way

VENTED_KPA = 300  # far below any service application
OWN_VENTING_S = 5.0  # for which an emergency brake that was called for may still empty the pipe


class Parting:
    """It stands until the consist is entered again."""

    def __init__(self, heading: Heading, with_turnouts: Set[str]) -> None:
        self._heading, self._with_turnouts = heading, with_turnouts
        self._pipe_kpa = 0
        self._called_s = -math.inf
        self._occupied: frozenset[str] | None = None
        self._ours: set[str] = set()  # clear until we entered them, and occupied ever since
        self.noticed = False

    def forget(self) -> None:
        self._ours, self.noticed = set(), False

    def read_pipe(self, now_s: float, pipe_kpa: int, emergency_called: bool, piped: bool) -> None:
        """A hose that is torn apart vents the pipe. At rest, a shunter may have opened a cock."""
        before_kpa, self._pipe_kpa = self._pipe_kpa, pipe_kpa
        self._called_s = now_s if emergency_called else self._called_s
        if piped and self._heading.speed_mps and now_s - self._called_s > OWN_VENTING_S:
            self.noticed |= pipe_kpa < VENTED_KPA <= before_kpa

    def watch(
        self, way: Way | None, yard: YardState | None, too_short: bool, others: Set[str] = frozenset()
    ) -> None:
        """Something of ours is left in a section, behind one that has cleared. `way` is None unless it is sure.

        Another move may have entered a road behind us, so there it takes a consist that has proved `too_short`.
        """
        before, self._occupied = self._occupied, yard.occupied if yard and way else None
        if way is None or yard is None or before is None:
            self._ours = set()
        elif before != yard.occupied:
            sections, (tail_m, _, furthest_m) = way.outlook.sections, way.extent
            under = {name for from_m, to_m, name in sections if from_m <= furthest_m and to_m >= tail_m}
            self._ours = (self._ours | (under - before)) & yard.occupied
            behind = [name for _, to_m, name in reversed(sections) if to_m < way.antenna_m]
            informative = [name for name in behind if name not in yard.poor_shunt]
            gap = next((n for n, name in enumerate(informative) if name not in yard.occupied), len(behind))
            left = self._ours.intersection(informative[gap:]) - others
            self.noticed |= bool(left if too_short else left & self._with_turnouts)
