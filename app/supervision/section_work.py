"""Work out on the line by self-propelled equipment (AUX 5.3.2.4)."""

from msgspec import Struct

from app.positioning.estimate import Estimate, State
from app.station.open_line import OpenLine, places_at, post_text
from app.station.position import Position
from app.station.station import Station
from app.supervision.notices import Notice

MAX_POINTS = 8
MAX_WORK_S = 86_400.0
WARNING_S = 300.0


class SectionWork(Struct, frozen=True, kw_only=True):
    """The order to work. The host knows no time of day, so the times also come as seconds from the entry."""

    from_km: float
    to_km: float
    points_km: tuple[float, ...] = ()
    starts: str = ""  # as the driver typed it
    ends: str = ""
    starts_in_s: float = 0.0
    ends_in_s: float

    def wrong_field(self, station: Station) -> str | None:
        wrong = {
            "ends": not max(self.starts_in_s, 0.0) < self.ends_in_s <= MAX_WORK_S,
            "from_km": not places_at(station, self.from_km),
            "to_km": not places_at(station, self.to_km) or self.to_km == self.from_km,
            "points_km": len(self.points_km) > MAX_POINTS
            or not all(places_at(station, km) for km in self.points_km),
        }
        return next((name for name, is_wrong in wrong.items() if is_wrong), None)


class WorkWatch:
    def __init__(self, station: Station, self_propelled: bool) -> None:
        self._station = station
        self._line = OpenLine(station) if self_propelled else None
        self._entered_s = 0.0
        self.entered: SectionWork | None = None
        self.points: list[tuple[str, Position]] = []
        self.in_section = False

    def enter(self, now_s: float, work: SectionWork) -> bool:
        """Each end of the stretch stops a move that leaves it; a protection point stops both ways."""
        if self._line is None or work.wrong_field(self._station):
            return False
        low_km, high_km = sorted((work.from_km, work.to_km))
        stops = [
            (low_km, False),
            (high_km, True),
            *((km, rising) for km in work.points_km for rising in (False, True)),
        ]
        self.points = [
            (post_text(km), place if rising else place.reversed())
            for km, rising in stops
            for place in places_at(self._station, km)
        ]
        self.entered, self._entered_s = work, now_s
        return True

    def follow(self, estimate: Estimate) -> bool:
        """Returns whether the work has just ended, by a return to the station."""
        if self._line is None or estimate.state is not State.LOCATED:
            return False
        was_in_section, self.in_section = self.in_section, self._line.holds(estimate.intervals[0].position)
        ended = was_in_section and not self.in_section
        if ended:
            self.entered, self.points = None, []
        return ended

    def notices(self, now_s: float) -> set[Notice]:
        if not self.in_section:
            return set()
        if self.entered is None:
            return {Notice.WORK_NEEDED}
        elapsed_s = now_s - self._entered_s
        if not self.entered.starts_in_s <= elapsed_s < self.entered.ends_in_s:
            return {Notice.WORK_TIME_UP}
        return {Notice.WORK_TIME_SHORT} if elapsed_s >= self.entered.ends_in_s - WARNING_S else set()
