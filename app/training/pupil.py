"""A scripted pupil, for demonstrations and for trying a lesson out."""

from random import Random

from app.onboard.cycle.commands import AcceptLeave
from app.onboard.cycle.inputs_outputs import Outputs
from app.plans.roads import Roads
from app.protocols.driving import DrivingMode
from app.rolling_stock.consist import MAX_WAGONS
from app.simulation.drivers import STYLES, Sight
from app.simulation.events import ConnectHoses
from app.simulation.foreman import Foreman, tasks_for
from app.simulation.scenario import Style
from app.simulation.simulation import Simulation
from app.training import goals
from app.training.goals import Goal
from app.units import from_kmh

ON_SIGHT_MPS, SIGHT_M, SHORT_M = from_kmh(12), 200.0, 22.0
COUPLING_MPS, COUPLING_FROM_M = from_kmh(4.5), 25.0


class Pupil:
    """The careful one follows the hints and looks out of the window. The others only drive."""

    def __init__(self, simulation: Simulation, style: Style) -> None:
        self._simulation, self._is_careful = simulation, style == "careful"
        self._goal: Goal | None = None
        self._sees_signals = True
        scenario, world = simulation.scenario, simulation.world
        self.handle = 1 if scenario.crew.handle == "forward" else -1
        simulation.hand_over("careful" if self._is_careful else None)
        if not self._is_careful:
            simulation.driver = STYLES[style](scenario.crew, world.train, Random(0))
        elif scenario.crew.driving is DrivingMode.MANUAL:
            simulation.work(
                Foreman(world, tasks_for(scenario.hooks, Roads(world.station))) if scenario.plan else self
            )

    def follow(self, goal: Goal, outputs: Outputs) -> None:
        self._goal, self._sees_signals = goal, outputs.yard is not None
        leave = outputs.duty.leave if outputs.duty else None
        if self._is_careful and leave and not leave.accepted:
            self._simulation.command([AcceptLeave(leave.leave.serial)])
        if self._is_careful and isinstance(goal, goals.HosesConnected):
            self._simulation.happen(ConnectHoses(hoses=MAX_WAGONS))

    def steer(self, sight: Sight) -> Sight:
        world = self._simulation.world
        if isinstance(self._goal, goals.AtRest | goals.HosesConnected | goals.LeaveAccepted):
            return sight._replace(ahead_mps=0.0)
        if world.wagons_ahead(self.handle)[0] < COUPLING_FROM_M:
            sight = sight._replace(ahead_mps=min(sight.ahead_mps, COUPLING_MPS))
        if self._sees_signals:
            return sight
        ahead = world.judge.next_hazard(
            self.handle, world.interlocking.state, world.interlocking.blades, SIGHT_M
        )
        stop_m = ahead.distance_m - SHORT_M if ahead else None
        return sight._replace(ahead_mps=min(sight.ahead_mps, ON_SIGHT_MPS), stop_m=stop_m)
