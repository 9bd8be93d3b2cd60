"""Turns an outlook into restrictions, for the worst that the consist's position can be."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from app.supervision.ladder import Level
from app.supervision.outlook import Outlook
from app.supervision.rules import Rules
from app.supervision.targets import RAIL_ENDS, Kind, Restriction, Stop
from app.supervision.unlocks import Unlock, Unlocks

UNANNOUNCED = (Kind.UNHEARD_CONSIST, Kind.RELEASED)  # these arise with no approach, where nothing need be


class Extent(NamedTuple):
    """Where the consist may be, in an outlook's distances."""

    tail_m: float  # the furthest back
    nearest_m: float  # the leading end is at least here
    furthest_m: float  # and at most here

    @property
    def lead_m(self) -> float:
        """Where the leading end most likely is."""
        return (self.nearest_m + self.furthest_m) / 2


def stops_ahead(outlook: Outlook, extent: Extent) -> Iterator[Stop]:
    """A thing is passed only once the leading end is surely beyond it, and the last of the rails never is."""
    nearest_m = extent.nearest_m
    ahead = [stop for stop in outlook.stops if stop.at_m >= nearest_m]
    for stop in reversed(outlook.stops):
        if stop.kind in RAIL_ENDS:
            return iter([*ahead, stop] if stop.at_m < nearest_m else ahead)
    return iter(ahead)


def restrictions_in(
    outlook: Outlook, extent: Extent, unlocks: Unlocks, rules: Rules, error_m: float = math.inf
) -> list[Restriction]:
    """`error_m` is the part of the leading end's doubt that comes from the position, and not from the length."""
    found = list(_stop_restrictions(outlook, extent, unlocks, rules, error_m))
    until_m = extent.furthest_m + (max([r.object_m for r in found]) if found else 0.0)
    for zone in outlook.zones:
        # A limit holds until the whole consist has cleared it.
        if zone.to_m >= extent.tail_m and zone.from_m <= until_m:
            distance_m = zone.from_m - extent.furthest_m
            found.append(
                Restriction(
                    kind=zone.kind,
                    name=zone.name,
                    speed_mps=zone.speed_mps,
                    distance_m=distance_m,
                    object_m=distance_m,
                    gradient=outlook.worst_gradient(extent.tail_m, zone.from_m),
                    # It may be laid under a train that is already faster.
                    hardest=Level.SERVICE if zone.kind is Kind.TEMPORARY_LIMIT else Level.EMERGENCY,
                )
            )
    for stop in outlook.other_roads:
        if extent.nearest_m <= stop.at_m <= until_m:
            object_m = stop.at_m - extent.furthest_m
            found.append(
                Restriction(
                    kind=Kind.OTHER_ROAD,
                    name=stop.name,
                    speed_mps=rules.speeds.walking_mps,
                    distance_m=object_m - stop.short_m,
                    object_m=object_m,
                    gradient=outlook.worst_gradient(extent.tail_m, stop.at_m),
                )
            )
    for near_m, far_m, name in _wherever_wagons_may_be(outlook):
        if far_m >= extent.nearest_m and near_m <= until_m:
            gradient = outlook.worst_gradient(extent.tail_m, near_m)
            found += coupling_restrictions(Kind.WAGONS, name, near_m - extent.furthest_m, gradient, rules)
    return found


def _wherever_wagons_may_be(outlook: Outlook) -> list[tuple[float, float, str]]:
    kicked = [
        (near - cut.doubt_m, far + cut.doubt_m, cut.name) for near, far, cut in outlook.listed if cut.doubt_m
    ]
    return outlook.wagons + kicked if kicked else outlook.wagons


def coupling_restrictions(
    kind: Kind, name: str, wagons_m: float, gradient: float, rules: Rules
) -> Iterator[Restriction]:
    """Ten cars, five cars, three cars and the coupling speed, before wagons `wagons_m` ahead (VSTR 7.3.1h)."""
    for before_m, speed_mps in rules.coupling_steps():
        yield Restriction(
            kind=kind,
            name=name,
            speed_mps=speed_mps,
            distance_m=wagons_m - before_m,
            object_m=wagons_m,
            gradient=gradient,
        )


def _stop_restrictions(
    outlook: Outlook, extent: Extent, unlocks: Unlocks, rules: Rules, error_m: float
) -> Iterator[Restriction]:
    """Up to the first stop that binds, and any beyond it whose stop point is nearer."""
    nearest_m, furthest_m, has_unlocked = None, extent.furthest_m, bool(unlocks.granted)
    for stop in stops_ahead(outlook, extent):
        object_m = stop.at_m - furthest_m
        safety_m, short_m = stop.safety_m, stop.short_m
        if unlock := unlocks.granted_for(stop) if has_unlocked else None:
            if ceiling_mps := _ceiling_mps(unlock, unlocks.unlocked_as(stop), rules):
                yield Restriction(kind=Kind.UNLOCKED, name=stop.name, speed_mps=ceiling_mps)
            if unlock.passes:
                continue
            safety_m, short_m = rules.distances.unlocked_safety_m, 0.0
        distance_m = object_m - short_m - safety_m
        if outlook.wagons:
            doubt_m = math.inf if unlock is Unlock.DEAD_END else 2 * error_m
            distance_m, safety_m = _behind_wagons(outlook, extent, stop, distance_m, safety_m, doubt_m, rules)
        if nearest_m is None or distance_m < nearest_m:
            nearest_m = distance_m
            yield Restriction(
                kind=stop.kind,
                name=stop.name,
                speed_mps=0.0,
                distance_m=distance_m,
                safety_m=safety_m,
                object_m=object_m,
                gradient=outlook.worst_gradient(extent.tail_m, stop.at_m),
                hardest=Level.SERVICE if stop.kind in UNANNOUNCED else Level.EMERGENCY,
            )


def _ceiling_mps(unlock: Unlock, kind: Kind, rules: Rules) -> float | None:
    if kind is Kind.CONSIST:  # it may be coming towards us under the same unlock
        return min(rules.speeds.creep_mps, rules.speeds.walking_mps)
    return {
        Unlock.APPROACH: rules.speeds.approach_mps,
        Unlock.PASS_SIGNAL: rules.speeds.past_signal_mps,
        Unlock.DEAD_END: rules.speeds.dead_end_mps,
        Unlock.WALKING_PACE: rules.speeds.walking_mps,
    }.get(unlock)


def _behind_wagons(
    outlook: Outlook,
    extent: Extent,
    stop: Stop,
    distance_m: float,
    safety_m: float,
    doubt_m: float,
    rules: Rules,
) -> tuple[float, float]:
    """Wagons that stand before a stop become the leading end once they are met, so it comes nearer by their length.

    It never comes so near that they could not be coupled by an end that is `doubt_m` short of the furthest. An end
    that is shorter still may use half the safety distance. Returns the distance and the safety distance.
    """
    cuts = [(near, far) for near, far, _ in outlook.wagons if far >= extent.nearest_m and near < stop.at_m]
    if not cuts:
        return distance_m, safety_m
    pushed_m = distance_m - sum(far - near for near, far in cuts)
    if stop.kind is Kind.CONSIST:  # its crew may be coupling to their other end
        return pushed_m, safety_m
    touching_m = min(cuts)[0] - extent.nearest_m + rules.distances.unlocked_safety_m
    beyond_doubt_m = max(extent.furthest_m - extent.nearest_m - doubt_m, 0.0)
    spare_m = safety_m / 2 + stop.short_m * (stop.kind in RAIL_ENDS)  # a fouling point has nothing to spare
    touching_m = max(touching_m - beyond_doubt_m, min(touching_m, pushed_m + spare_m))
    allowed_m = min(distance_m, max(pushed_m, touching_m))
    # With no safety distance left, a long train on a fall could not even creep up to them.
    return allowed_m, max(safety_m - (allowed_m - pushed_m), safety_m / 2)
