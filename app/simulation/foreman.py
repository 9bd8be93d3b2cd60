"""A scripted crew that works hooks from a draw-out track. It goes by the true yard, never by the cab's plan."""

import math
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from app.errors import InputError
from app.plans.plan import COUPLE, Hook
from app.plans.roads import Road, Roads
from app.simulation.drivers import Sight
from app.simulation.world.air_brake import FULL_SERVICE
from app.simulation.world.interlocking import RefusedError
from app.simulation.world.routes import way_to
from app.simulation.world.train import INERTIA, Train
from app.simulation.world.world import World
from app.station.position import Leg
from app.units import from_kmh

TOP_SPEED_MPS, COUPLING_MPS = from_kmh(25), from_kmh(3)
CLEAR_M = 32.0  # of the signal behind: its safety distance, and a little
INTO_WAGONS_M, DRAWN_UP_M, SLOW_FROM_M = 2.5, 3.0, 8.0
WORK_S = 4.0


class Task(NamedTuple):
    road: Road
    wagons: int  # to take, or if negative to leave


def tasks_for(hooks: Sequence[Hook], roads: Roads) -> list[Task]:
    tasks = []
    for number, hook in enumerate(hooks, 1):
        road = roads.find(hook.track)
        if road is None or (hook.handles_wagons and hook.wagons is None):
            raise InputError(f"hook {number}: the crew needs a known track and a count")
        tasks.append(Task(road, (hook.wagons or 0) * (1 if hook.method == COUPLE else -hook.handles_wagons)))
    return tasks


def aiming(sight: Sight, train: Train, left_m: float) -> Sight:
    """For a driver who is to stop so far on, with the locomotive's brake alone."""
    easy_mps2 = 0.6 * train.own_block_kn * FULL_SERVICE * train.friction() / (train.mass_t * INERTIA)
    own_mps = min(TOP_SPEED_MPS, COUPLING_MPS + math.sqrt(2 * easy_mps2 * max(left_m - SLOW_FROM_M, 0.0)))
    stop_m = left_m if sight.stop_m is None else min(left_m, sight.stop_m)
    return sight._replace(ahead_mps=min(sight.ahead_mps, own_mps), stop_m=stop_m)


class Foreman:
    """After each task the consist draws right back to where it stood."""

    def __init__(self, world: World, tasks: Sequence[Task]) -> None:
        self._world = world
        lead = world.train.footprint.position_at(world.train.middle_m)
        for side in (world.train.side,) if world.train.wagons else (1, -1):
            leg = lead.leg if side > 0 else lead.leg.reversed()
            ways = [
                way_to(world.station, leg, {*task.road.legs, *map(Leg.reversed, task.road.legs)})
                for task in tasks
            ]
            if all(ways):
                break
        else:
            raise InputError("the crew cannot reach every track from where it stands, without turning back")
        self._side = self.handle = side
        run_m = world.station.run_m(lead if side > 0 else lead.reversed())
        # Depths are on the train's ruler, and grow towards the yard.
        self._exit_m = side * world.train.middle_m + world.station.length_m(leg.track) - run_m
        self._aim_m = self._depth_m
        self._script = self._work(list(zip(tasks, filter(None, ways), strict=True)))
        self.worked = self.returned = 0
        self.paused = False  # it waits on the draw-out track

    def steer(self, sight: Sight) -> Sight:
        """Called at each glance, before the driver acts."""
        next(self._script, None)
        return aiming(sight, self._world.train, (self._aim_m - self._depth_m) * self.handle * self._side)

    @property
    def _depth_m(self) -> float:
        return self._side * self._world.train.end_m(self._side)

    def _work(self, tasks: Sequence[tuple[Task, list[Leg]]]) -> Iterator[None]:
        world = self._world
        for task, legs in tasks:
            while self.paused:
                yield
            self.handle, wanted = self._side, len(world.train.wagons) + task.wagons
            yield from self._set_route(legs)
            entrance_m = self._exit_m + sum(world.station.length_m(leg.track) for leg in legs[1:-1])
            yield from self._go_in(task, entrance_m, wanted)
            yield from self._wait(WORK_S)
            world.detach(len(world.train.wagons) - wanted)
            self._aim_m, self.worked = self._depth_m, self.worked + 1
            self.handle = -self._side
            yield from self._set_route([leg.reversed() for leg in reversed(legs)])
            yield from self._run_to(self._exit_m - CLEAR_M)
            self.returned += 1
            yield from self._wait(1.0)

    def _go_in(self, task: Task, entrance_m: float, wanted: int) -> Iterator[None]:
        """Wagons that are left are pushed up to any that stand there."""
        world, train = self._world, self._world.train
        inside_m = entrance_m + train.locomotive.length_m + train.wagons_m + CLEAR_M
        for touches in count():
            wagons_m, cut = world.wagons_ahead(self._side, entrance_m + task.road.length_m - self._depth_m)
            if touches and (len(train.wagons) >= wanted or cut is None):
                return
            if cut is None or not task.wagons:
                room_m = 0.0 if not task.wagons else task.road.length_m / 5
                yield from self._run_to(min(inside_m + room_m, self._depth_m + wagons_m - CLEAR_M))
                return
            held, self._aim_m = len(train.wagons), self._depth_m + wagons_m + INTO_WAGONS_M
            while len(train.wagons) == held:
                yield
            yield from self._run_to(self._depth_m)

    def _run_to(self, depth_m: float) -> Iterator[None]:
        self._aim_m = depth_m
        while (
            self._world.train.speed_mps or (depth_m - self._depth_m) * self.handle * self._side > DRAWN_UP_M
        ):
            yield
        self._aim_m = self._depth_m

    def _set_route(self, legs: Sequence[Leg]) -> Iterator[None]:
        while True:
            try:
                return self._world.interlocking.set_way(self._world.now_s, legs)
            except RefusedError:
                yield

    def _wait(self, seconds: float) -> Iterator[None]:
        until_s = self._world.now_s + seconds
        while self._world.now_s < until_s:
            yield
