"""What the driver is told of the yard itself: hand areas, crossings, points to confirm, and wagons left foul."""

from collections.abc import Sequence

from app.positioning.estimate import Estimate
from app.station.clearances import Fouled
from app.station.features import LevelCrossing
from app.station.station import Station
from app.supervision.envelope import Envelope
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from app.supervision.unproved_turnouts import Fork
from app.supervision.way import Way


class YardNotices:
    def __init__(self, station: Station, horn_m: float) -> None:
        self._station, self._horn_m = station, horn_m
        self._has_works = bool(station.hand_area_of or station.all(LevelCrossing))
        self._fouled: Sequence[Fouled] = ()

    def newly_fouled(self, fouled: Sequence[Fouled]) -> bool:
        before, self._fouled = self._fouled, fouled
        return fouled is not before and not set(fouled) <= set(before)

    def conditions(
        self, estimate: Estimate, ways: Sequence[Way], envelope: Envelope, fork: Fork | None
    ) -> set[Notice]:
        found: set[Notice] = set()
        if not (fork or self._has_works):
            return found
        at_hand_points = fork is not None and fork.turnout in self._station.hand_worked
        if at_hand_points or any(
            place.track in self._station.hand_area_of for place, _ in estimate.intervals
        ):
            found.add(Notice.HAND_AREA)
        if estimate.motion and estimate.motion.speed_mps and any(map(self._nears_a_crossing, ways)):
            found.add(Notice.SOUND_HORN)
        # What slows the move lies beyond the points, and may be on the other road.
        governing = envelope.governing
        slows = governing.distance_m > 0 or not governing.speed_mps or governing.kind is Kind.WAGONS
        if fork and not fork.confirmed and slows and governing.object_m > fork.distance_m:
            found.add(Notice.LIE_NEEDED)
        return found

    def _nears_a_crossing(self, way: Way) -> bool:
        return any(0 < at_m - way.extent.furthest_m <= self._horn_m for at_m in way.outlook.horns)
