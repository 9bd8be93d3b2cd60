"""The five ways in which a driver may lift a protection (VSTR 7.3.2)."""

from collections.abc import Iterable
from enum import StrEnum

from app.supervision.rules import Profile, Rules, Window
from app.supervision.targets import Kind, Stop

LAPSE_SLACK_M = 10.0  # so that an unlock taken at the edge of its window survives the next fix


class Unlock(StrEnum):
    APPROACH = "approach"  # 靠标解锁
    PASS_SIGNAL = "pass_signal"  # 蓝灯大解锁
    STOP_SIGN = "stop_sign"  # 一度停车点防护解锁
    STATION_LIMIT = "station_limit"  # 站界防护解锁
    DEAD_END = "dead_end"  # 尽头线防护解锁

    @property
    def passes(self) -> bool:
        """Whether the consist may go beyond the thing, rather than only draw up to it."""
        return self not in (Unlock.APPROACH, Unlock.DEAD_END)


FOR_KIND = {
    Kind.SIGNAL: (Unlock.APPROACH, Unlock.PASS_SIGNAL),
    Kind.STOP_SIGN: (Unlock.STOP_SIGN,),
    Kind.WORK_POINT: (Unlock.STOP_SIGN,),
    Kind.STATION_LIMIT: (Unlock.STATION_LIMIT,),
    Kind.DEAD_END: (Unlock.DEAD_END,),
}


def windows_by_unlock(rules: Rules) -> dict[Unlock, Window]:
    windows = rules.unlocks
    # AUX 5.3.2.1i sets a distance for passing the station limit, and no speed but the shunting limit.
    auxiliary = Window(distance_m=windows.station_limit.distance_m, speed_mps=rules.speeds.hauling_mps)
    return {
        Unlock.APPROACH: windows.approach,
        Unlock.PASS_SIGNAL: Window(distance_m=windows.pass_signal_m, speed_mps=0.0),
        Unlock.STOP_SIGN: windows.stop_sign,
        Unlock.STATION_LIMIT: auxiliary if rules.profile is Profile.AUXILIARY else windows.station_limit,
        Unlock.DEAD_END: windows.dead_end,
    }


class Unlocks:
    """An unlock is for one thing, once. It lapses when that thing is passed, opens, or is no longer close ahead."""

    def __init__(self, rules: Rules) -> None:
        self._windows = windows_by_unlock(rules)
        self._widest_m = max(window.distance_m for window in self._windows.values()) + LAPSE_SLACK_M
        self._granted: dict[tuple[Kind, str], Unlock] = {}
        self._next: Stop | None = None
        self.offered: tuple[Unlock, ...] = ()

    @property
    def granted(self) -> tuple[Unlock, ...]:
        return tuple(self._granted.values())

    @property
    def target(self) -> str | None:
        return self._next.name if self._next and self.offered else None

    def granted_for(self, stop: Stop) -> Unlock | None:
        return self._granted.get((stop.kind, stop.name)) if self._granted else None

    def passes_signal(self, name: str) -> bool:
        return self._granted.get((Kind.SIGNAL, name)) is Unlock.PASS_SIGNAL

    def offer_alone(self, signal: str, at_rest: bool) -> None:
        """After a trip, wherever the consist stands, the one unlock is for the signal that it passed."""
        self._granted, self._next = {}, Stop(0.0, Kind.SIGNAL, signal, 0.0)
        self.offered = (Unlock.PASS_SIGNAL,) if at_rest else ()

    def withhold(self) -> None:
        """Nothing is offered, and what has been granted stands."""
        self.offered = ()

    def review(self, ahead: Iterable[tuple[float, Stop]], speed_mps: float | None) -> None:
        """`ahead` gives each stop with its distance from the leading end, nearest first."""
        standing, self._next, self.offered = {}, None, ()
        for object_m, stop in ahead:
            distance_m = object_m - stop.short_m
            if distance_m > self._widest_m:
                break
            unlock = self.granted_for(stop)
            if unlock and distance_m <= self._windows[unlock].distance_m + LAPSE_SLACK_M:
                standing[stop.kind, stop.name] = unlock
                if unlock.passes:
                    continue
            self._next = stop
            self.offered = tuple(
                candidate
                for candidate in FOR_KIND.get(stop.kind, ())
                if candidate is not standing.get((stop.kind, stop.name))
                and distance_m <= self._windows[candidate].distance_m
                and speed_mps is not None
                and speed_mps <= self._windows[candidate].speed_mps
            )
            break
        self._granted = standing

    def grant(self, unlock: Unlock, target: str) -> bool:
        """The driver names the target, so that a slow confirmation cannot unlock the next one."""
        if unlock not in self.offered or self._next is None or self._next.name != target:
            return False
        self._granted[self._next.kind, target] = unlock
        return True
