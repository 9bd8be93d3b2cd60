"""The ways in which a driver may lift a protection: the five of VSTR 7.3.2, and one at walking pace."""

from collections.abc import Iterable
from enum import StrEnum, auto

from msgspec.structs import replace

from app.supervision.rules import Profile, Rules, Window
from app.supervision.targets import OF_CONSISTS, Kind, Stop

LAPSE_SLACK_M = 10.0  # so that an unlock taken at the edge of its window survives the next fix


class Unlock(StrEnum):
    APPROACH = "approach"  # 靠标解锁
    PASS_SIGNAL = "pass_signal"  # 蓝灯大解锁
    STOP_SIGN = "stop_sign"  # 一度停车点防护解锁
    STATION_LIMIT = "station_limit"  # 站界防护解锁
    DEAD_END = "dead_end"  # 尽头线防护解锁
    WALKING_PACE = (
        "walking_pace"  # for what a shunter has gone to look at: clipped blades, a derailer, wagons
    )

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
    Kind.LEVEL_CROSSING: (Unlock.STOP_SIGN,),
    Kind.TURNOUT_UNKNOWN: (Unlock.WALKING_PACE,),
    Kind.DERAILER: (Unlock.WALKING_PACE,),
    Kind.FOUL_WAGONS: (Unlock.WALKING_PACE,),
    Kind.CONSIST: (Unlock.WALKING_PACE,),
    Kind.FOUL_CONSIST: (Unlock.WALKING_PACE,),
    Kind.UNHEARD_CONSIST: (Unlock.WALKING_PACE,),
    Kind.RELEASED: (Unlock.WALKING_PACE,),
}


class Withheld(StrEnum):
    """Why no unlock is offered."""

    TOO_FAR = auto()
    TOO_FAST = auto()
    MOVING = auto()  # it is given only at rest
    NOT_UNLOCKABLE = auto()  # the next stop has none
    NOTHING_AHEAD = auto()
    GRANTED = auto()
    NO_SPEED = auto()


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
        Unlock.WALKING_PACE: Window(distance_m=windows.walking_pace_m, speed_mps=0.0),
    }


class Unlocks:
    """An unlock is for one thing, once. It lapses when that thing is passed, opens, or is no longer close ahead."""

    def __init__(self, rules: Rules) -> None:
        self._windows = windows_by_unlock(rules)
        self._widest_m = max(window.distance_m for window in self._windows.values()) + LAPSE_SLACK_M
        self._granted: dict[tuple[Kind, str], Unlock] = {}
        self._next: Stop | None = None
        self.offered: tuple[Unlock, ...] = ()
        self.withheld: Withheld | None = Withheld.NOTHING_AHEAD

    @property
    def next_stop(self) -> Stop | None:
        return self._next

    @property
    def granted(self) -> tuple[Unlock, ...]:
        return tuple(self._granted.values())

    @property
    def target(self) -> str | None:
        return self._next.name if self._next and self.offered else None

    def granted_for(self, stop: Stop) -> Unlock | None:
        return self._granted.get((self.unlocked_as(stop), stop.name)) if self._granted else None

    def unlocked_as(self, stop: Stop) -> Kind:
        """A consist that is being passed by sight is still in sight when its radio fades."""
        kinds = OF_CONSISTS if stop.kind is Kind.UNHEARD_CONSIST else ()
        return next((kind for kind in kinds if (kind, stop.name) in self._granted), stop.kind)

    def passes_signal(self, name: str) -> bool:
        return self._granted.get((Kind.SIGNAL, name)) is Unlock.PASS_SIGNAL

    def offer_alone(self, signal: str, at_rest: bool) -> None:
        """After a trip, wherever the consist stands, the one unlock is for the signal that it passed."""
        self._granted, self._next = {}, Stop(0.0, Kind.SIGNAL, signal, 0.0)
        self.offered = (Unlock.PASS_SIGNAL,) if at_rest else ()
        self.withheld = None if at_rest else Withheld.MOVING

    def withhold(self) -> None:
        """Nothing is offered, and what has been granted stands."""
        self.offered, self.withheld = (), Withheld.MOVING

    def review(self, ahead: Iterable[tuple[float, Stop]], speed_mps: float | None) -> None:
        """`ahead` gives each stop with its distance from the leading end, nearest first."""
        standing, self._next, self.offered = {}, None, ()
        self.withheld = Withheld.NOTHING_AHEAD
        for object_m, stop in ahead:
            distance_m = object_m - stop.short_m
            if distance_m > self._widest_m:
                self.withheld = Withheld.TOO_FAR if stop.kind in FOR_KIND else Withheld.NOT_UNLOCKABLE
                break
            unlock = self.granted_for(stop)
            if unlock and distance_m <= self._windows[unlock].distance_m + LAPSE_SLACK_M:
                standing[self.unlocked_as(stop), stop.name] = unlock
                if unlock.passes:
                    continue
            self._next = stop
            self._offer(stop, standing.get((stop.kind, stop.name)), distance_m, speed_mps)
            break
        self._granted = standing

    def grant(self, unlock: Unlock, target: str) -> bool:
        """The driver names the target, so that a slow confirmation cannot unlock the next one."""
        if unlock not in self.offered or self._next is None or self._next.name != target:
            return False
        self._granted[self._next.kind, target] = unlock
        return True

    def _offer(self, stop: Stop, granted: Unlock | None, distance_m: float, speed_mps: float | None) -> None:
        reasons = {
            unlock: _withheld(self._window_for(stop, unlock), distance_m, speed_mps)
            for unlock in FOR_KIND.get(stop.kind, ())
            if unlock is not granted
        }
        self.offered = tuple(unlock for unlock, reason in reasons.items() if reason is None)
        otherwise = Withheld.GRANTED if granted else Withheld.NOT_UNLOCKABLE
        self.withheld = None if self.offered else next(iter(reasons.values()), otherwise)

    def _window_for(self, stop: Stop, unlock: Unlock) -> Window:
        window = self._windows[unlock]
        return replace(window, speed_mps=0.0) if stop.kind is Kind.LEVEL_CROSSING else window


def _withheld(window: Window, distance_m: float, speed_mps: float | None) -> Withheld | None:
    if distance_m > window.distance_m:
        return Withheld.TOO_FAR
    if speed_mps is None:
        return Withheld.NO_SPEED
    if speed_mps > window.speed_mps:
        return Withheld.TOO_FAST if window.speed_mps else Withheld.MOVING
    return None
