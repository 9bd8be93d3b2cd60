"""Faults that the driver must acknowledge in time, or be braked (VSTR 7.5).

An alarm waits for 确认 even if its cause clears, so a cause that comes and goes never restarts the countdown.
"""

from collections.abc import Set

from app.supervision.notices import PRIORITY, Notice


class Alarms:
    def __init__(self, acknowledge_s: float, harmless: Set[Notice] = frozenset()) -> None:
        """A `harmless` alarm sounds until it is acknowledged, but never brakes."""
        self._harmless = harmless
        self._acknowledge_s = acknowledge_s
        self._raised_s: dict[Notice, float] = {}
        self._waiting_s: dict[Notice, float] = {}

    @property
    def raised(self) -> tuple[Notice, ...]:
        """Those whose cause is there now."""
        return tuple(sorted(self._raised_s, key=PRIORITY.__getitem__)) if self._raised_s else ()

    @property
    def waiting(self) -> Set[Notice]:
        """Those not yet acknowledged, whether or not the cause is still there."""
        return set(self._waiting_s)

    def review(self, now_s: float, faults: Set[Notice]) -> None:
        """A fault that returns after it was acknowledged is a new alarm."""
        if faults == self._raised_s.keys():
            return
        for fault in faults - self._raised_s.keys():
            self._raised_s[fault] = self._waiting_s.setdefault(fault, now_s)
        self._raised_s = {fault: self._raised_s[fault] for fault in faults}

    def acknowledge(self, now_s: float) -> None:
        self._waiting_s = {}

    def is_raised(self, fault: Notice) -> bool:
        return fault in self._raised_s

    def is_acknowledged(self, fault: Notice) -> bool:
        """Whether the driver has accepted working on with a fault that is still there."""
        return fault in self._raised_s and fault not in self._waiting_s

    def calls_for_the_brake(self, now_s: float, braked: bool) -> bool:
        """Once the cause has gone and the brake is on, one 确认 both answers the alarm and releases it."""
        return self.time_left_s(now_s) == 0 and not (braked and self.waiting.isdisjoint(self._raised_s))

    def age_s(self, now_s: float, fault: Notice) -> float:
        return now_s - self._raised_s.get(fault, now_s)

    def time_left_s(self, now_s: float) -> float | None:
        if not self._waiting_s:
            return None
        oldest_s = min((self._waiting_s[fault] for fault in self.waiting - self._harmless), default=None)
        return None if oldest_s is None else max(0.0, round(oldest_s + self._acknowledge_s - now_s, 6))
