"""越出站界 and 跟踪出站 (VSTR 7.2.10): the duty officer grants it, and it acts once the driver has accepted it."""

import math
from collections.abc import Iterable

from msgspec import Struct

from app.protocols.orders import LONGEST_FOLLOWING_M, Leave, LeaveKind
from app.station.features import StationLimit
from app.station.open_line import OpenLine
from app.station.position import Position
from app.station.station import Station
from app.supervision.notices import Notice

WARNING_S = 120.0
SLACK_S = 2.0


class LeaveView(Struct, frozen=True):
    leave: Leave
    accepted: bool
    remaining_s: int


class LeaveWatch:
    def __init__(self, station: Station) -> None:
        self._station, self._line = station, OpenLine(station)
        self._limits = {limit.name: limit.position for limit in station.all(StationLimit)}
        self._granted: Leave | None = None
        self._ends_s = -math.inf
        self._latest_s: dict[int, float] = {}
        self.accepted: Leave | None = None  # and not yet both over and returned from
        self.outside = False

    def receive(self, now_s: float, leave: Leave | None) -> None:
        self._granted = leave if leave and leave.limit in self._limits else None
        self._ends_s = now_s + self._granted.remaining_s if self._granted else -math.inf
        if self._granted:  # no clock on the ground can make it longer than it was
            latest_s = self._latest_s.get(self._granted.serial, self._ends_s + SLACK_S)
            self._ends_s, self._latest_s = min(self._ends_s, latest_s), {self._granted.serial: latest_s}

    def accept(self, now_s: float, serial: int) -> bool:
        if offered := self._granted is not None and self._granted.serial == serial and now_s < self._ends_s:
            self.accepted = self._granted
        return offered

    def follow(self, now_s: float, ends: Iterable[Position | None]) -> None:
        """With no position, it is taken to be where it last was."""
        if self.accepted:
            known = [end for end in ends if end]
            self.outside = any(map(self._line.holds, known)) if known else self.outside
            if not (self.outside or self._is_in_force(now_s)):
                self.accepted = None

    def lifted(self, now_s: float) -> str | None:
        return self.accepted.limit if self.accepted and self._is_in_force(now_s) else None

    def furthest(self) -> tuple[tuple[str, Position], ...]:
        """The end of a following move. It outlasts the leave for as long as the consist is outside."""
        leave = self.accepted
        if leave is None or leave.kind is not LeaveKind.FOLLOWING:
            return ()
        distance_m = min(leave.distance_m or LONGEST_FOLLOWING_M, LONGEST_FOLLOWING_M)
        places = self._station.advance(self._limits[leave.limit], distance_m, {})
        return tuple((f"+{distance_m:g} m", place) for place in places)

    def view(self, now_s: float) -> LeaveView | None:
        if self._granted and now_s < self._ends_s:
            return LeaveView(self._granted, self._is_in_force(now_s), math.floor(self._ends_s - now_s))
        return LeaveView(self.accepted, True, 0) if self.accepted else None

    def notice(self, now_s: float) -> Notice | None:
        if self._is_in_force(now_s):
            return Notice.LEAVE_ENDING if self.outside and self._ends_s - now_s <= WARNING_S else None
        if now_s < self._ends_s:
            return Notice.LEAVE_OFFERED
        return Notice.LEAVE_ENDED if self.accepted else None

    def _is_in_force(self, now_s: float) -> bool:
        granted, accepted = self._granted, self.accepted
        return bool(granted and accepted and granted.serial == accepted.serial and now_s < self._ends_s)
