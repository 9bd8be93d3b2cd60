"""The people around an automatic move: a driver who authorises it, and a shunter or hump master who commands it."""

from contextlib import suppress

from app.control.picture import ControlState
from app.control.steps import StepKind
from app.onboard.cycle.commands import Authorise, Command, SelectDriving
from app.onboard.cycle.inputs_outputs import Outputs
from app.protocols.driving import DrivingMode
from app.protocols.hump import HumpAspect
from app.protocols.lamp import LampCode
from app.simulation.hump_system import HumpSystem
from app.simulation.scenario import Crew
from app.simulation.shunter import Shunter
from app.simulation.world.interlocking import RefusedError
from app.simulation.world.world import World
from app.station.features import Crest

READY_S, HEARD_S = 4.0, 2.0  # the DMI has been prepared; an order has taken effect
PUSH_KMH, LAST_WAGONS_KMH, LAST_WAGONS = 7, 4, 4


class AutomaticCrew:
    def __init__(self, crew: Crew, world: World, hump: HumpSystem) -> None:
        self._crew, self._world, self._hump = crew, world, hump
        self._shunter: Shunter | None = None
        self._shown: tuple[HumpAspect, int] | None = None
        self._acted_s: float | None = None

    def step(self, now_s: float, outputs: Outputs) -> list[Command]:
        if self._acted_s is None:
            self._acted_s = now_s if now_s >= READY_S else None
            return [SelectDriving(self._crew.driving), Authorise()] if self._acted_s else []
        if self._shunter:
            self._shunter.step()
        elif self._crew.shunter and now_s - self._acted_s >= HEARD_S and outputs.driving:
            if self._crew.driving is DrivingMode.REMOTE:
                self._shunter = Shunter(self._world)
                self._world.lamp.give(LampCode.PUSH)
            elif crest := self._crest():
                self._work_the_hump(now_s, crest, outputs)
        return []

    def _crest(self) -> Crest | None:
        """The one whose push track the train is on, or has been given a route to."""
        world = self._world
        sections = world.interlocking.state.locked | world.interlocking.state.occupied
        for crest in self._hump.crests.values():
            tracks = (world.station.signals[name].track for name in (crest.approach, crest.signal))
            if any(world.station.section_of.get(track) in sections for track in tracks):
                return crest
        return None

    def _work_the_hump(self, now_s: float, crest: Crest, outputs: Outputs) -> None:
        hump, driving, wagons = outputs.hump, outputs.driving, len(self._world.train.wagons)
        step = hump.steps[driving.step].kind if hump and driving and driving.step is not None else None
        parked = driving is not None and driving.state is ControlState.PARKED
        shown = self._shown[0] if self._shown else None
        wanted = HumpAspect.RED, 0
        if step in (StepKind.DRAW_OUT, StepKind.SET_BACK) or (
            shown is HumpAspect.RED_FLASHING and not parked
        ):
            wanted = HumpAspect.RED_FLASHING, 0
        elif step is StepKind.PRE_PUSH and not (
            shown is HumpAspect.YELLOW and parked and hump and (hump.pre_push_m or 0) < 2
        ):
            wanted = HumpAspect.YELLOW, 0
            with suppress(RefusedError):  # it may be set already
                self._world.interlocking.set_route(now_s, crest.approach, crest.signal)
        elif step in (StepKind.PRE_PUSH, StepKind.PUSH):
            easing = wagons <= LAST_WAGONS
            wanted = (HumpAspect.YELLOW_FLASHING, LAST_WAGONS_KMH) if easing else (HumpAspect.GREEN, PUSH_KMH)
        if wanted != self._shown:
            self._shown, self._acted_s = wanted, now_s
            self._hump.show(crest.signal, *wanted)
