"""An interlocking for shunting: it locks routes, refuses conflicts, and releases section by section."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum, auto
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from app.simulation.world.routes import find_way, lies_for, signals_by_leg
from app.station.features import Lie, Signal, leg_towards
from app.station.position import Leg
from app.station.station import Station
from app.station.yard_state import Aspect, YardState, closed_aspect

THROW_S = 3.0
APPROACH_LOCKING_S = 30.0


class Why(StrEnum):
    NO_ROUTE = auto()
    TRAIN_SIGNAL = auto()
    LOCKED = auto()
    OCCUPIED = auto()
    NO_INDICATION = auto()


class Refusal(NamedTuple):
    at_s: float
    why: Why
    name: str


class RefusedError(Exception):
    def __init__(self, why: Why, name: str) -> None:
        super().__init__(f"{why}: {name}")
        self.why, self.name = why, name


@dataclass(slots=True)
class _Route:
    """From one signal to the next."""

    signal: str
    approach: str | None
    sections: list[str]  # those still locked, in the order of travel
    berth: str | None  # the last section, if it has no turnout: wagons may stand there
    lies: dict[str, Lie]
    used: set[str] = field(default_factory=set)
    cleared: bool = False
    spent: bool = False  # the signal has closed, and does not reopen by itself
    release_s: float | None = None
    for_a_train: bool = False


class Interlocking:
    def __init__(self, station: Station, closes_early: bool = False) -> None:
        self._station = station
        self.closes_early = closes_early  # a signal closes behind the first wheels
        self._signal_on = signals_by_leg(station)
        self._section_of_turnout = {
            name: station.section_of.get(leg_towards(turnout.toe[0]).track)
            for name, turnout in station.turnouts.items()
        }
        self._routes: dict[str, _Route] = {}
        self._throwing_until_s: dict[str, float] = {}
        self._failed: set[str] = set()
        self._single_locked: frozenset[str] = frozenset()
        self._pushing: frozenset[str] = frozenset()
        self._train_aspects: dict[str, Aspect] = {}
        self._derailers_off: frozenset[str] = frozenset()
        self._occupied: frozenset[str] = frozenset()
        self._stale = True
        self._due_s = math.inf  # when blades next come to lie, or a cancelled route may release
        self.blades = dict.fromkeys(station.turnouts, Lie.NORMAL)
        self.state = YardState({}, {})
        self.as_seen = self.state  # on the ground, where hand points show their lie too

    def set_route(self, now_s: float, start: str, end: str) -> None:
        legs = find_way(self._station, self._station.signals[start], self._station.signals[end])
        if legs is None:
            raise RefusedError(Why.NO_ROUTE, f"{start}–{end}")
        self.set_way(now_s, legs)

    def set_way(self, now_s: float, legs: Sequence[Leg], for_a_train: bool = False) -> None:
        """Sets a route from every signal along the legs but the last: all of them, or none."""
        starts = [index for index, leg in enumerate(legs[:-1]) if leg in self._signal_on]
        routes = [
            self._route_over(legs[first : last + 1]) for first, last in pairwise([*starts, len(legs) - 1])
        ]
        for route in routes:
            route.for_a_train = for_a_train
            self._check(route)
        for route in routes:
            self._routes[route.signal] = route
            for turnout, lie in route.lies.items():
                self._throw(now_s, turnout, lie)
        self._stale = True

    def setting_s(self, now_s: float) -> float:
        """How long until the blades that are moving lie, and a driver has seen the signal clear."""
        return max(self._throwing_until_s.values(), default=now_s) - now_s + 1.0

    def cancel(self, now_s: float, signal: str) -> None:
        """Closes the signal. With a train approaching, the route stays locked long enough for it to stop."""
        route = self._routes.get(signal)
        if route is None:
            raise RefusedError(Why.NO_ROUTE, signal)
        if route.release_s is None:
            route.release_s = now_s + (APPROACH_LOCKING_S if route.approach in self._occupied else 0.0)
        route.spent = self._stale = True

    def close(self, signal: str) -> None:
        """Closes the signal behind a move that has passed it. Its route releases as that move runs on."""
        if route := self._routes.get(signal):
            route.spent = self._stale = True

    def throw(self, now_s: float, turnout: str, lie: Lie) -> None:
        section = self._section_of_turnout[turnout]
        if any(section in route.sections for route in self._routes.values()):
            raise RefusedError(Why.LOCKED, section or turnout)
        if section in self._occupied:
            raise RefusedError(Why.OCCUPIED, section or turnout)
        if turnout in self._single_locked:
            raise RefusedError(Why.LOCKED, turnout)
        self._throw(now_s, turnout, lie)

    def lock(self, turnout: str, locked: bool = True) -> None:
        """单锁."""
        self._single_locked = self._single_locked | {turnout} if locked else self._single_locked - {turnout}
        self._stale = True

    def show_push(self, signal: str, pushing: bool) -> None:
        """The hump system works its own signal."""
        self._pushing = self._pushing | {signal} if pushing else self._pushing - {signal}
        self._stale = True

    def show_for_a_train(self, signal: str, aspect: Aspect) -> None:
        """With no route behind it. To a shunting move it is as closed as red."""
        self._train_aspects[signal], self._stale = aspect, True

    def move_derailer(self, derailer: str, off: bool) -> None:
        self._derailers_off = self._derailers_off | {derailer} if off else self._derailers_off - {derailer}
        self._stale = True

    def force(self, lies: Mapping[str, Lie]) -> None:
        """Puts blades over at once, with no route and no check."""
        self.blades.update(lies)
        self._stale = True

    @property
    def failed(self) -> frozenset[str]:
        return frozenset(self._failed)

    def fail(self, turnout: str, failed: bool = True) -> None:
        """The turnout loses its indication, as it does when it is run through."""
        self._failed = self._failed | {turnout} if failed else self._failed - {turnout}
        self._stale = True

    def step(self, now_s: float, occupied: frozenset[str]) -> None:
        if not (self._stale or now_s >= self._due_s or occupied != self._occupied):
            return
        self._occupied, self._stale = occupied, False
        self._throwing_until_s = {name: at_s for name, at_s in self._throwing_until_s.items() if now_s < at_s}
        dark = self._failed.union(self._throwing_until_s, self._station.hand_worked)
        shown = {name: lie for name, lie in self.blades.items() if name not in dark}
        seen = shown | {name: self.blades[name] for name in self._station.hand_worked}
        for route in self._routes.values():
            self._follow(now_s, route, proved=route.lies.items() <= seen.items())
        self._routes = {
            signal: route for signal, route in self._routes.items() if route.sections or not route.spent
        }
        releases_s = [route.release_s for route in self._routes.values() if route.release_s is not None]
        self._due_s = min([*self._throwing_until_s.values(), *releases_s], default=math.inf)
        state = YardState(
            aspects={name: self._aspect_of(signal) for name, signal in self._station.signals.items()}
            | dict.fromkeys(self._pushing, Aspect.GREEN),
            lies=shown,
            occupied=occupied,
            locked=frozenset(section for route in self._routes.values() for section in route.sections),
            locked_turnouts=self._single_locked,
            derailers_off=self._derailers_off,
        )
        if state != self.state or seen != self.as_seen.lies:
            self.state, self.as_seen = state, replace(state, lies=seen)

    def _aspect_of(self, signal: Signal) -> Aspect:
        """A train's route clears no shunting signal."""
        route = self._routes.get(signal.name)
        if not (route and route.cleared and not route.spent):
            return self._train_aspects.get(signal.name) or closed_aspect(signal)
        if route.for_a_train:
            return Aspect.BLUE if signal.type == "shunting" else Aspect.YELLOW
        return Aspect.WHITE

    def _throw(self, now_s: float, turnout: str, lie: Lie) -> None:
        if self.blades[turnout] is not lie:
            self.blades[turnout], self._throwing_until_s[turnout] = lie, now_s + THROW_S
            self._stale = True

    def _route_over(self, legs: Sequence[Leg]) -> _Route:
        approach, *others = (self._station.section_of.get(leg.track) for leg in legs)
        sections = [section for section in dict.fromkeys(others) if section and section != approach]
        plain = bool(sections) and sections[-1] not in self._section_of_turnout.values()
        berth = sections[-1] if plain else None
        return _Route(self._signal_on[legs[0]].name, approach, sections, berth, lies_for(self._station, legs))

    def _check(self, route: _Route) -> None:
        if self._station.signals[route.signal].type == "home" and not route.for_a_train:
            raise RefusedError(Why.TRAIN_SIGNAL, route.signal)
        for section in route.sections:
            if any(section in other.sections for other in self._routes.values()):
                raise RefusedError(Why.LOCKED, section)
            if section in self._occupied and (section != route.berth or route.for_a_train):
                raise RefusedError(Why.OCCUPIED, section)
        if route.signal in self._routes:
            raise RefusedError(Why.LOCKED, route.signal)
        for turnout in sorted(self._single_locked & route.lies.keys()):
            if self.blades[turnout] is not route.lies[turnout]:
                raise RefusedError(Why.LOCKED, turnout)
        if failed := self._failed & route.lies.keys():
            raise RefusedError(Why.NO_INDICATION, min(failed))

    def _follow(self, now_s: float, route: _Route, proved: bool) -> None:
        route.spent |= route.cleared and not proved
        route.cleared |= proved
        if not route.sections and route.approach:  # it leads out of the interlocking
            route.spent |= route.approach in route.used - self._occupied
            route.used |= self._occupied & {route.approach}
            return
        throat = [section for section in route.sections if section != route.berth]
        route.used |= self._occupied.intersection(throat or route.sections)
        if route.used:
            # The signal stays white until the whole consist is past it, or has drawn back.
            first_clear = route.sections[0] in route.used and route.sections[0] not in self._occupied
            route.spent |= self.closes_early or route.approach not in self._occupied or first_clear
            while len(route.sections) > 1 and route.sections[0] in route.used - self._occupied:
                del route.sections[0]
        timed_out = route.release_s is not None and now_s >= route.release_s
        # Once the throat is empty the move is over, whether it went through or turned back.
        if route.spent and (route.used or timed_out) and self._occupied.isdisjoint(throat):
            route.sections.clear()
