"""Follows one hook from the movement: the consist comes to rest in the hook's road, and later draws away."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from msgspec import Struct

from app.plans.kick import Release, resting_place
from app.plans.makeup import Makeup, vehicles_in
from app.plans.plan import COUPLE, DETACH, Handling, Hook
from app.plans.roads import Road
from app.plans.standing import Cut, cuts_ahead
from app.rolling_stock.consist import End
from app.station.features import StandingWagons
from app.station.position import Position
from app.station.station import Lies

TOUCHING_M = 4.0
REBOUND_M = 0.5  # from a coupling, or a roll-back on starting
DRAWN_AWAY_M, LEFT_M = 2.0, 10.0


class Movement(Struct, frozen=True, kw_only=True):
    """One cycle's."""

    distance_m: float  # positive towards the front end
    at_rest: bool
    # Where an end of the consist is, facing outwards. None while that is not sure.
    end: Callable[[End], Position | None]
    standing: Sequence[StandingWagons] = ()
    kicked: tuple[End, Release] | None = None  # in the cycle in which a kick is over
    lies: Lies = {}


class Change(NamedTuple):
    """What a hook does to the consist. `after` is None where the plan does not say."""

    after: Makeup | None
    handling: Handling | None = None
    most: Makeup | None = None  # with every wagon that is listed ahead, where `after` is None


def _after(hook: Hook, before: Makeup, side: End, ahead: Sequence[Cut], count: int | None) -> Makeup | None:
    if hook.method == DETACH:
        held = len(before.at(side))
        count = count or (held if hook.takes_all else hook.wagons)
        return before.detached(count, side) if count and count <= held else None
    if hook.method != COUPLE:
        return before
    count = count or (_wagons_in(ahead) if hook.takes_all else hook.wagons)
    after = before.coupled(vehicles_in(ahead, count, before.wagon), side) if count else None
    return None if after is None or after.consist.wrong_field() else after


def _wagons_in(cuts: Sequence[Cut]) -> int:
    return sum(cut.entry.wagons for cut in cuts)


class _Rest(NamedTuple):
    side: End
    depth_m: float  # on the odometer, towards that side
    at_m: float
    sense: int
    ahead: list[Cut]
    doubt_m: int = 0  # of `at_m`
    kicked: bool = False  # and so `at_m` is where the cut is reckoned to stop

    @property
    def is_short_of_wagons(self) -> bool:
        if not self.ahead:
            return False
        return (self.ahead[0].near_m - self.at_m) * self.sense > TOUCHING_M + self.ahead[0].entry.doubt_m


def _handling(before: Makeup, after: Makeup, road: Road, rest: _Rest) -> Handling | None:
    had, has = before.at(rest.side), after.at(rest.side)
    count, moved = len(has) - len(had), has[len(had) :] or had[len(has) :]
    if not count:
        return None
    length_m, loaded = sum(vehicle.length_m for vehicle in moved), any(vehicle.loaded for vehicle in moved)
    joint_m = rest.at_m if count > 0 else rest.at_m - rest.sense * length_m
    return Handling(
        road.name, round(joint_m, 1), rest.sense, count, round(length_m, 1), loaded, rest.doubt_m, rest.side
    )


class Visit:
    def __init__(self, hook: Hook, road: Road) -> None:
        self.hook, self.road = hook, road
        self._planned: tuple[Makeup, _Rest | None, Change] | None = None
        self._odometer_m = self._back_m = 0.0
        self._came_by: End | None = None
        self._rest: _Rest | None = None
        self.begun = False  # from now on, the consist may have changed
        self.has_stopped_again = False  # after drawing away
        self._hauled_in = False
        self._either: dict[End, _Rest] = {}  # where both ends have the wagons that the hook leaves
        self._stood_m = math.inf  # the odometer, when those last stood in the road

    @property
    def side(self) -> End | None:
        return self._rest.side if self._rest else None

    @property
    def was_kicked(self) -> bool:
        return bool(self._rest and self._rest.kicked)

    @property
    def drawn_away_m(self) -> float:
        return self._rest.depth_m - self._odometer_m * self._rest.side if self._rest else 0.0

    @property
    def has_pushed_on(self) -> bool:
        """Beyond where it met wagons, so no joint will clear behind them to show their length."""
        met = self.hook.method == COUPLE and self._rest is not None and _touches(self._rest)
        return met and -self.drawn_away_m > LEFT_M

    @property
    def may_be_either_end(self) -> bool:
        """Both ends have the wagons for it, and the consist has not yet drawn away from those that it left."""
        return len(self._either) > 1 and abs(self._odometer_m - self._stood_m) <= DRAWN_AWAY_M

    def was_worked_at(self, end: End) -> None:
        if len(self._either) > 1:
            self._rest, self._hauled_in = self._either[end], False

    def follow(self, movement: Movement, before: Makeup) -> None:
        self._odometer_m += movement.distance_m
        if not movement.at_rest and abs(movement.distance_m) > 0.005:
            came_by = End.FRONT if movement.distance_m > 0 else End.REAR
            self._back_m = 0.0 if came_by is self._came_by else self._back_m + abs(movement.distance_m)
            if self._back_m > (REBOUND_M if self._came_by else 0.0):
                self._came_by, self._planned = came_by, self._planned if self._rest else None
                self._back_m = 0.0
        if movement.kicked and self.hook.method == DETACH:
            self._consider_kick(*movement.kicked, movement, before)
        if movement.at_rest and not self.was_kicked:
            self._consider_rest(movement, before)
            self._consider_either_end(movement, before)
        if self._either and not self.may_be_either_end:
            self.was_worked_at(End.REAR if self._odometer_m > self._stood_m else End.FRONT)
        if movement.at_rest and self.drawn_away_m > LEFT_M:
            self._stop_again(movement)
        # A stop short of listed wagons is only a pause, unless the consist then leaves: the list may be out.
        if self._rest and (self.hook.method != COUPLE or not self._rest.is_short_of_wagons):
            self.begun = True
        self.begun |= self.drawn_away_m > DRAWN_AWAY_M

    def forget(self) -> None:
        """It has left as it came."""
        self._rest, self.begun, self.has_stopped_again, self._either = None, False, False, {}

    def has_left(self, movement: Movement) -> bool:
        end = movement.end(self._rest.side) if self._rest else None
        return self.drawn_away_m > LEFT_M or (end is not None and self.road.locate(end) is None)

    def change(self, before: Makeup, count: int | None = None) -> Change:
        """As planned, or for the `count` that was really handled."""
        if count:
            return self._change(before, count)
        if self._planned is None or self._planned[0] is not before or self._planned[1] is not self._rest:
            self._planned = before, self._rest, self._change(before, None)
        return self._planned[2]

    def _change(self, before: Makeup, count: int | None) -> Change:
        rest = self._rest
        side, ahead = (rest.side, rest.ahead) if rest else (self._side_for(before) or End.FRONT, [])
        after = _after(self.hook, before, side, ahead, count)
        most = (
            _after(self.hook, before, side, ahead, _wagons_in(ahead)) if self.hook.method == COUPLE else None
        )
        handled = after or most
        handling = _handling(before, handled, self.road, rest) if handled and rest else None
        return Change(after, handling, None if after else most)

    def _side_for(self, before: Makeup) -> End | None:
        """The end at which the hook is worked, unless the other one meets listed wagons."""
        came_by = self._came_by
        if not (before.vehicles and self.hook.handles_wagons):
            return came_by
        needed = (self.hook.wagons or 1) if self.hook.method == DETACH else 1
        ends = (came_by, came_by.other) if came_by else ()
        return next((end for end in ends if len(before.at(end)) >= needed), before.consist.wagons_at)

    def _consider_rest(self, movement: Movement, before: Makeup) -> None:
        """The work is done where the consist went deepest: it may stop again on its way out."""
        side, last = self._side_for(before), self._rest
        if side is None or (self._came_by is None and self.hook.method != DETACH):
            return
        if self.hook.method == COUPLE and side is not self._came_by:
            bare = self._rest_at(side.other, movement)
            if bare and _touches(bare) and not (last and _touches(last) and last.side is side):
                side = bare.side
        if last and last.side is side and self._odometer_m * side <= last.depth_m + 0.1:
            return
        rest = self._rest_at(side, movement)
        # It has changed sides only if it has now met wagons, and had not before.
        if rest and (last is None or last.side is side or (_touches(rest) and not _touches(last))):
            self._rest, self._hauled_in, self.has_stopped_again = rest, side is not self._came_by, False

    def _consider_either_end(self, movement: Movement, before: Makeup) -> None:
        """Wagons at an end may have been left at any stand since that end went deepest."""
        needed = self.hook.wagons or 1
        if self.hook.method != DETACH or any(len(before.at(end)) < needed for end in End):
            return
        for rest in filter(None, (self._rest_at(end, movement) for end in End)):
            last, self._stood_m = self._either.get(rest.side), self._odometer_m
            shallower = last and rest.depth_m <= last.depth_m + 0.1
            self._either[rest.side] = _holding_both(last, rest) if last and shallower else rest

    def _stop_again(self, movement: Movement) -> None:
        """Wagons that were hauled in may have been left at any stand in the road, so the list must hold them all."""
        self.has_stopped_again, first = True, self._rest
        if not (first and self._hauled_in and self.hook.method == DETACH and not first.kicked):
            return
        if later := self._rest_at(first.side, movement):
            self._rest = _holding_both(first, later)

    def _rest_at(self, side: End, movement: Movement) -> _Rest | None:
        position = movement.end(side)
        if not (place := self.road.locate(position) if position else None):
            return None
        return _Rest(side, self._odometer_m * side, *place, cuts_ahead(self.road, movement.standing, *place))

    def _consider_kick(self, side: End, release: Release, movement: Movement, before: Makeup) -> None:
        cut = before.at(side)[-(self.hook.wagons or len(before.at(side))) :]
        if cut and (place := resting_place(release, cut, self.road, movement.standing, movement.lies)):
            self._either = {}
            self._rest = _Rest(
                side, self._odometer_m * side, place.at_m, place.sense, [], place.doubt_m, kicked=True
            )


def _holding_both(first: _Rest, later: _Rest) -> _Rest:
    if abs(later.at_m - first.at_m) <= first.doubt_m + 1:
        return first
    furthest_m = first.at_m + first.sense * first.doubt_m
    doubt_m = math.ceil(abs(furthest_m - later.at_m) / 2)
    return first._replace(at_m=(furthest_m + later.at_m) / 2, doubt_m=doubt_m)


def _touches(rest: _Rest) -> bool:
    return bool(rest.ahead) and not rest.is_short_of_wagons
