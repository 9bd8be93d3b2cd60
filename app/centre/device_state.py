"""What is known of one device, and what of it goes into the history."""

import math
from collections.abc import Callable, Iterator

import msgspec

from app.centre.history import DeviceMinute
from app.centre.messages import SILENCE_S, BaseStatus, DepotStatus, Event, LocoStatus, Status, Total, encode
from app.network.locomotive_report import LocomotiveReport
from app.protocols.corrections.frames import Place
from app.supervision.ladder import Level

UNCHANGED_S = 5.0  # one that stands still is written down no oftener


class DeviceState:
    def __init__(
        self,
        name: str,
        write: Callable[[DeviceMinute | Event], None],
        dated: Callable[[float], float] = float,
    ) -> None:
        """`now_s` is on a clock that never steps. `dated` gives the time of day of it, for the history."""
        self.name, self._write, self._dated = name, write, dated
        self.status: Status | None = None
        self.heard_s = -math.inf
        self.place: Place | None = None  # the last that it gave
        self.yard: str | None = None
        self.alarms: dict[str, float] = {}  # and the times of day of their onsets
        self._minute, self._kept_s = 0, -math.inf
        self._statuses: list[tuple[float, msgspec.Raw]] = []
        self._heard_for_s = self._moving_s = self._distance_m = 0.0

    def is_heard(self, now_s: float) -> bool:
        return now_s - self.heard_s <= SILENCE_S and not self.has_left

    @property
    def has_left(self) -> bool:
        return self.status is not None and self.status.condition.is_leaving

    @property
    def report(self) -> LocomotiveReport | None:
        return self.status.report if isinstance(self.status, LocoStatus) else None

    def hear(self, now_s: float, status: Status, yard: str | None) -> None:
        if yard != self.yard:
            self.end_spell()
        before, was_heard, elapsed_s = self.status, self.is_heard(now_s), now_s - self.heard_s
        old_yard, old_report = self.yard, self.report
        self.status, self.heard_s, self.yard = status, now_s, yard
        speed_mps = min(abs(self.report.speed_mps or 0.0), 100.0) if self.report else 0.0
        self.pass_time(now_s, max(elapsed_s, 0.0) if was_heard else 0.0, speed_mps if speed_mps > 0 else 0.0)
        time_s = self._dated(now_s)
        events = list(self._events(time_s, before, old_report))
        events += [Event(time_s, self.name, "yard", yard or "", yard)] * (
            yard != old_yard and isinstance(status, LocoStatus)
        )
        for event in events:
            self._write(event)
        is_news = (
            events
            or speed_mps
            or (isinstance(status, DepotStatus) and status.state != getattr(before, "state", None))
        )
        if not isinstance(status, BaseStatus) and (is_news or now_s - self._kept_s >= UNCHANGED_S):
            self._statuses.append((time_s, msgspec.Raw(encode(status))))
            self._kept_s = now_s

    def pass_time(self, now_s: float, heard_s: float = 0.0, speed_mps: float = 0.0) -> None:
        if (minute := int(self._dated(now_s) // 60)) != self._minute:
            self.end_spell()
            self._minute = minute
        self._heard_for_s += heard_s
        self._moving_s += heard_s * bool(speed_mps)
        self._distance_m += heard_s * speed_mps

    def end_spell(self) -> None:
        if self._statuses or self._heard_for_s:
            total = Total(self.name, self._heard_for_s, self._moving_s, self._distance_m)
            self._write(
                DeviceMinute(
                    self._minute, self.yard, total, self._statuses, isinstance(self.status, DepotStatus)
                )
            )
        self._statuses, self._heard_for_s, self._moving_s, self._distance_m = [], 0.0, 0.0, 0.0

    def review_alarms(self, now_s: float, standing: set[str]) -> None:
        if standing == self.alarms.keys():
            return
        time_s = self._dated(now_s)
        for what in sorted(self.alarms.keys() - standing):
            self._write(Event(time_s, self.name, "recovery", what, self.yard))
        for what in sorted(standing - self.alarms.keys()):
            self._write(Event(time_s, self.name, "alarm", what, self.yard))
        self.alarms = {what: self.alarms.get(what, time_s) for what in standing}

    def _events(self, time_s: float, before: Status | None, old: LocomotiveReport | None) -> Iterator[Event]:
        if (report := self.report) and report.mode is not (old and old.mode):
            yield Event(time_s, self.name, "mode", report.mode, self.yard)
        was_moving = old and (old.speed_mps or (report and report.speed_mps))
        if report and old and was_moving and old.level < Level.TRACTION_CUT <= report.level:
            yield Event(time_s, self.name, "intervention", report.level.name.lower(), self.yard)
        updates = self.status.condition.updates if self.status else ()
        for update in updates if before and updates != before.condition.updates else ():
            if update.stage in ("installed", "failed") and before and update not in before.condition.updates:
                yield Event(
                    time_s, self.name, "update", f"{update.stage} {update.slot} {update.version}", self.yard
                )
