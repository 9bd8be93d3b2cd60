"""Counts the interventions that a driver who obeyed the speed dial would have met too."""

from collections import deque

from app.simulation.world.world import STEPS_A_SECOND, World
from app.supervision.ladder import Level
from app.supervision.situation import Verdict
from app.units import from_kmh

CAREFUL_MARGIN_MPS = from_kmh(2)
REACTION_S = 2


class NeedlessInterventions:
    """One is needless if the true speed was a careful driver's, against what the dial showed 2 s before."""

    def __init__(self, world: World) -> None:
        self._world, self._level = world, Level.NONE
        self._permitted_mps = deque[float](maxlen=REACTION_S * STEPS_A_SECOND)
        self.count = 0

    def step(self, verdict: Verdict) -> None:
        speed_mps = abs(self._world.train.speed_mps)
        if speed_mps and self._permitted_mps and verdict.level >= Level.TRACTION_CUT > self._level:
            self.count += speed_mps <= self._permitted_mps[0] - CAREFUL_MARGIN_MPS
        self._level = verdict.level
        self._permitted_mps.append(verdict.ladder.permitted)
