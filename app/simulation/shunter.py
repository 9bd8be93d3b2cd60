"""A scripted shunter, who rides the leading wagon, calls the distance to standing wagons and sets hand points."""

from app.protocols.lamp import LampCode
from app.simulation.world.world import Incident, World

CALLS = ((110.0, LampCode.TEN_CARS), (55.0, LampCode.FIVE_CARS), (33.0, LampCode.THREE_CARS))
POINTS_SEEN_M = 150.0


def set_trailing_points(world: World) -> None:
    """Nothing but the shunter's eye keeps a move from running through hand points."""
    train, blades = world.train, world.interlocking.blades
    sense = 1 if (train.speed_mps or world.desk.handle) > 0 else -1
    for _, leg in train.footprint.way_from(train.end_m(sense), sense, blades, POINTS_SEEN_M):
        passages = world.station.passages(leg)
        for name, lie in passages[0].needs if len(passages) == 1 else ():
            if name in world.station.hand_worked and blades[name] is not lie:
                world.interlocking.force({name: lie})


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
