"""The driver of the faults campaign."""

import math
from random import Random

from app.onboard.cycle.commands import Acknowledge, SetPosition, TryBrakes
from app.onboard.cycle.inputs_outputs import Outputs
from app.positioning.estimate import State
from app.simulation.faults.entries import position_entered
from app.simulation.simulation import Simulation
from app.simulation.world.air_brake import FULL_SERVICE_KPA
from app.simulation.world.desk import NOTCHES, PARKED, Desk
from app.supervision.notices import Notice
from app.units import from_kmh

SETS_OFF_S = 7.0
PLACES_AFTER_S = 4.0
SPEED_KMH = (10.0, 45.0)
REACTION_S = (0.5, 5.0)
TRIES_BRAKES = 0.75
PAUSE_S = 1.5
OVER_MPS = 0.5
GLANCE_S = 0.45


class BlindDriver:
    """Holds one speed, looks at no signal, and confirms whatever the DMI asks. Most also try the brakes."""

    def __init__(self, simulation: Simulation, random: Random) -> None:
        self._simulation = simulation
        self.handle = 1 if simulation.scenario.crew.handle == "forward" else -1
        self.speed_mps = from_kmh(random.uniform(*SPEED_KMH))
        self._reaction_s = random.uniform(*REACTION_S)
        self._tries_brakes = random.random() < TRIES_BRAKES
        self._notch = random.randint(simulation.scenario.crew.notch, NOTCHES)
        self._asked_s = math.inf
        self._tried_for: object = None
        self._placed = False
        self._glance_s = 0.0
        self.waits_until_s = SETS_OFF_S
        self.confirmed_s = self.tried_s = -math.inf
        self.stopping = False  # he has been told to

    def step(self, outputs: Outputs) -> None:
        world = self._simulation.world
        self._confirm(world.now_s, outputs)
        if not world.train.speed_mps:
            self._answer_at_rest(world.now_s, outputs)
        if world.now_s >= self._glance_s:
            self._glance_s = world.now_s + GLANCE_S
            if (desk := self._drive(world.now_s, outputs)) != world.desk:
                world.desk = desk

    def pause(self) -> None:
        self.waits_until_s = max(self.waits_until_s, self._simulation.world.now_s + PAUSE_S)

    def _confirm(self, now_s: float, outputs: Outputs) -> None:
        self._asked_s = min(self._asked_s, now_s) if outputs.verdict.awaits_acknowledgement else math.inf
        if now_s - self._asked_s >= self._reaction_s:
            self._simulation.command([Acknowledge()])
            self._asked_s, self.confirmed_s = math.inf, now_s

    def _answer_at_rest(self, now_s: float, outputs: Outputs) -> None:
        simulation, notices = self._simulation, outputs.verdict.notices
        if Notice.BRAKE_TRIAL_RUNNING in notices:
            self.pause()
        elif now_s < PLACES_AFTER_S or not simulation.onboard.at_rest:
            return
        elif outputs.estimate.state is State.UNKNOWN and not self._placed:
            entry = position_entered(simulation.world, simulation.faults.active)
            simulation.command([entry if isinstance(entry, SetPosition) else SetPosition(entry.facing)])
            self._placed = True
        elif (
            Notice.BRAKE_TRIAL_NEEDED in notices and self._tries_brakes and self._tried_for != outputs.consist
        ):
            simulation.command([TryBrakes()])
            self._tried_for, self.tried_s = outputs.consist, now_s
            self.pause()

    def _drive(self, now_s: float, outputs: Outputs) -> Desk:
        speed_mps = self._simulation.world.train.speed_mps * self.handle
        if self.stopping:
            return Desk(handle=self.handle, independent=1.0, reduction_kpa=FULL_SERVICE_KPA)
        if now_s < self.waits_until_s:
            return Desk(handle=self.handle, independent=1.0) if now_s > PLACES_AFTER_S else PARKED
        if speed_mps > self.speed_mps:
            return Desk(handle=self.handle, independent=float(speed_mps > self.speed_mps + OVER_MPS))
        closes = outputs.order.traction_cut and self._simulation.world.desk.notch  # which ends the cut
        return Desk(handle=self.handle, notch=0 if closes else self._notch)
