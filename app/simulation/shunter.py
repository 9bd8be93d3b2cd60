"""A scripted shunter, who rides the leading wagon and calls the distance to standing wagons."""

from app.protocols.lamp import LampCode
from app.simulation.world.world import Incident, World

CALLS = ((110.0, LampCode.TEN_CARS), (55.0, LampCode.FIVE_CARS), (33.0, LampCode.THREE_CARS))


class Shunter:
    def __init__(self, world: World) -> None:
        self._world = world
        self._called = 0
        self._happenings_seen = 0

    def step(self) -> None:
        world = self._world
        news, self._happenings_seen = world.happenings[self._happenings_seen :], len(world.happenings)
        if any(happening.incident in (Incident.COUPLED, Incident.BUMPED) for happening in news):
            world.lamp.give(LampCode.STOP)
            self._called = 0
        elif world.train.speed_mps:
            wagons_m, _ = world.wagons_ahead(1 if world.train.speed_mps > 0 else -1)
            due = sum(wagons_m <= distance_m for distance_m, _ in CALLS)
            if due > self._called:
                world.lamp.give(CALLS[due - 1][1])
                self._called = due
