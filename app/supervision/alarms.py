"""Faults that the driver must acknowledge in time, or be braked (VSTR 7.5)."""

from collections.abc import Set

from app.supervision.notices import PRIORITY, Notice


class Alarms:
    def __init__(self, acknowledge_s: float, harmless: Set[Notice] = frozenset()) -> None:
        """A `harmless` alarm sounds until it is acknowledged, but never brakes."""
        self._harmless = harmless
        self._acknowledge_s = acknowledge_s
        self._raised_s: dict[Notice, float] = {}
        self._acknowledged_s: dict[Notice, float] = {}

    @property
    def raised(self) -> tuple[Notice, ...]:
        return tuple(sorted(self._raised_s, key=PRIORITY.__getitem__))

    @property
    def waiting(self) -> Set[Notice]:
        return self._raised_s.keys() - self._acknowledged_s.keys()

    def review(self, now_s: float, faults: Set[Notice]) -> None:
        """A fault that clears and returns is a new alarm."""
        if faults == self._raised_s.keys():
            return
        self._raised_s = {fault: self._raised_s.get(fault, now_s) for fault in faults}
        self._acknowledged_s = {
            fault: at_s for fault, at_s in self._acknowledged_s.items() if fault in faults
        }

    def acknowledge(self, now_s: float) -> None:
        self._acknowledged_s = dict.fromkeys(self._raised_s, now_s) | self._acknowledged_s

    def is_raised(self, fault: Notice) -> bool:
        return fault in self._raised_s

    def is_acknowledged(self, fault: Notice) -> bool:
        return fault in self._acknowledged_s

    def age_s(self, now_s: float, fault: Notice) -> float:
        return now_s - self._raised_s.get(fault, now_s)

    def time_left_s(self, now_s: float) -> float | None:
        if not self._raised_s:
            return None
        oldest_s = min((self._raised_s[fault] for fault in self.waiting - self._harmless), default=None)
        return None if oldest_s is None else max(0.0, round(oldest_s + self._acknowledge_s - now_s, 6))
