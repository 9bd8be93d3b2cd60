"""Other engines that work round a trial. The interlocking keeps them off its way, but they come right up to it."""

from collections.abc import Iterator
from random import Random

from app.simulation.world.interlocking import RefusedError
from app.simulation.world.routes import signals_by_leg
from app.simulation.world.world import World
from app.station.features import Signal
from app.station.position import Leg
from app.station.station import Station

SPEED_MPS = (2.5, 6.0)
LENGTH_M = (15.0, 120.0)
LIGHT_ENGINE_M = 19.0
BEFORE_SIGNAL_M = 5.0
AHEAD_M, BEHIND_M = 60.0, 200.0
MOST_LEGS = 12  # of a route
MOST_ROUTES = 8  # from one signal


class OtherMoves:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._signal_on = signals_by_leg(station)
        self._routes = [
            route
            for leg, signal in self._signal_on.items()
            if signal.type != "home"
            for route in sorted(self._routes_from([leg]), key=len)[:MOST_ROUTES]
        ]
        self._places = [self._places_of(route) for route in self._routes]

    def send_near(self, world: World, sense: int, random: Random) -> bool:
        """One that crosses just beyond what ends our way, or else just behind our tail. Returns whether it went."""
        train, lies = world.train, world.interlocking.blades

        def legs_from(end: int, within_m: float) -> list[Leg]:
            return [leg for _, leg in train.footprint.way_from(train.end_m(end), end, lies, within_m)]

        hazard = world.judge.next_hazard(sense, world.interlocking.state, lies)
        reach_m = hazard.distance_m if hazard else 0.0
        ours = self._places_of([*train.footprint.legs, *legs_from(sense, reach_m)])
        ours |= {("section", section) for section in world.interlocking.state.locked}
        if hazard and hazard.kind == "turnout_against":
            ours.add(("turnout", hazard.name))
        for near in (legs_from(sense, reach_m + AHEAD_M), legs_from(-sense, BEHIND_M)):
            wanted = self._places_of(near)
            routes = [
                route
                for route, places in zip(self._routes, self._places, strict=True)
                if places.isdisjoint(ours) and not places.isdisjoint(wanted)
            ]
            random.shuffle(routes)
            if any(self._send(world, route, random) for route in routes):
                return True
        return False

    def leave_ahead(self, world: World, signal: Signal, passes_s: float, random: Random) -> bool:
        """Clears our signal for an engine in front of us, which passes it then. Returns whether it could."""
        routes = [route for route in self._routes if route[0] == signal.position.leg]
        if not routes:
            return False
        route, speed_mps = random.choice(routes), random.uniform(*SPEED_MPS)
        try:
            world.interlocking.set_way(world.now_s, route)
        except RefusedError:
            return False
        # It shows only beyond the signal: before it, its wheels would close the signals of our own route.
        world.traffic.run(
            world.now_s, route[1:], -speed_mps * (passes_s - world.now_s), LIGHT_ENGINE_M, speed_mps
        )
        return True

    def _send(self, world: World, route: list[Leg], random: Random) -> bool:
        try:
            world.interlocking.set_way(world.now_s, route)
        except RefusedError:
            return False
        head_m = self._station.run_m(self._signal_on[route[0]].position) - BEFORE_SIGNAL_M
        length_m, speed_mps = random.uniform(*LENGTH_M), random.uniform(*SPEED_MPS)
        waits_s = world.interlocking.setting_s(world.now_s)
        world.traffic.run(world.now_s, route, head_m, length_m, speed_mps, waits_s)
        return True

    def _routes_from(self, legs: list[Leg]) -> Iterator[list[Leg]]:
        """Every way on to the next signal, or to the end of the rails."""
        passages = self._station.passages(legs[-1])
        if len(legs) > 1 and (legs[-1] in self._signal_on or not passages):
            yield legs
        elif len(legs) < MOST_LEGS:
            for passage in passages:
                yield from self._routes_from([*legs, passage.onto])

    def _places_of(self, legs: list[Leg]) -> set[tuple[str, str]]:
        """What two moves cannot share."""
        section_of = self._station.section_of
        return {("section", section_of.get(leg.track, leg.track)) for leg in legs} | {
            ("turnout", turnout)
            for leg in legs[:-1]
            for way in self._station.passages(leg)
            for turnout, _ in way.needs
        }
