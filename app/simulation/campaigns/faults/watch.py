"""Follows one fault through one run: when it showed in the true world, and when the DMI named it."""

import math
from enum import StrEnum, auto
from typing import NamedTuple

from app.onboard.cycle.inputs_outputs import Outputs
from app.simulation.campaigns.faults.blind_driver import BlindDriver
from app.simulation.campaigns.faults.crossing import Phase
from app.simulation.campaigns.faults.evidence import SYMPTOMS, Scene
from app.simulation.events import InjectFault
from app.simulation.faults.catalogue import Fault
from app.simulation.simulation import Simulation

ANSWER_S = 7.5  # by then an alarm has been confirmed, or has braked (VSTR 7.5)
ROUNDING_S = 0.01


class Told(StrEnum):
    REPORTED = auto()
    UNREPORTED = auto()  # also if it was late, or was withdrawn before the driver could answer it
    NO_EVIDENCE = auto()
    TOLERATED = auto()


class Finding(NamedTuple):
    event: InjectFault
    phase: Phase
    told: Told
    report_s: float | None  # from the first movement with the fault; 0 if it was named before that


class FaultWatch:
    def __init__(self, simulation: Simulation, driver: BlindDriver, event: InjectFault, phase: Phase) -> None:
        """The fault begins now."""
        self._simulation, self._driver, self._phase = simulation, driver, phase
        self._event, self._symptom = event, SYMPTOMS[event.fault]
        self._scene = Scene(simulation, driver, event.size or 0.0)
        self._moved_s = self._showing_s = self._named_s = self._unanswered_s = math.inf
        self._missed = False
        self.began_s = simulation.world.now_s
        self.shown_s = math.inf  # when evidence first existed
        simulation.happen(event)

    @property
    def fault(self) -> Fault:
        return self._event.fault

    @property
    def is_open(self) -> bool:
        """The run must go on, since a report or its answer is due."""
        return not self._missed and min(self._showing_s, self._unanswered_s) < math.inf

    def step(self, outputs: Outputs) -> None:
        world, symptom, verdict = self._simulation.world, self._symptom, outputs.verdict
        now_s = world.now_s
        if symptom is None:
            return
        if self._named_s < math.inf:
            self._await_answer(now_s, outputs)
            return
        if world.train.speed_mps:
            self._moved_s = min(self._moved_s, now_s)
        if symptom.hints and symptom.hints(self._scene):
            self.shown_s = min(self.shown_s, now_s)
        if not (symptom.names.isdisjoint(verdict.notices) and symptom.names.isdisjoint(verdict.faults)):
            self._named_s, self._showing_s, self.shown_s = now_s, math.inf, min(self.shown_s, now_s)
            if verdict.awaits_acknowledgement and not symptom.names.isdisjoint(verdict.faults):
                self._unanswered_s = now_s
        elif self.fault in self._simulation.faults.active and symptom.shows(self._scene):
            self._showing_s, self.shown_s = min(self._showing_s, now_s), min(self.shown_s, now_s)
            self._missed |= now_s - self._showing_s > symptom.within_s - ROUNDING_S
        else:
            self._showing_s = math.inf

    def finding(self) -> Finding:
        named = self._named_s < math.inf
        if self._symptom is None:
            told = Told.TOLERATED
        else:
            told = Told.UNREPORTED if self._missed else Told.REPORTED if named else Told.NO_EVIDENCE
        report_s = round(max(self._named_s - self._moved_s, 0.0), 1) if named else None
        return Finding(self._event, self._phase, told, report_s)

    def _await_answer(self, now_s: float, outputs: Outputs) -> None:
        if self._driver.confirmed_s >= self._unanswered_s or outputs.order.service_brake:
            self._unanswered_s = math.inf
        self._missed |= now_s - self._unanswered_s > ANSWER_S
