"""The other locomotives of a scenario. One ground knows where each is, and one list of wagons serves them all."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app.ground.cycle.neighbour_watch import Heard
from app.ground.office.view import Card
from app.network.locomotive_report import LocomotiveReport
from app.onboard.cycle.inputs_outputs import Outputs
from app.onboard.cycle.report import locomotive_report
from app.protocols.orders import Orders
from app.simulation.station_office import REPORT_S, card_of

if TYPE_CHECKING:
    from app.simulation.simulation import Simulation

ADMITTED = Orders(admitted=True)


class Fleet:
    def __init__(self, first: "Simulation", others: Sequence["Simulation"]) -> None:
        self._first, self.others = first, others
        self._reports: dict[str, tuple[LocomotiveReport, float]] = {}  # each with when it was heard
        self._waiting = list(zip(others, first.scenario.others, strict=True))
        self._due_s = 0.0
        self.cards: list[Card] = []
        for other in others:
            other.hand_over(None)

    def step(self, outputs: Outputs) -> None:
        """After the first locomotive's own step."""
        first, now_s = self._first, self._first.world.now_s
        for other, entry in [pair for pair in self._waiting if now_s >= pair[1].waits_s]:
            self._waiting.remove((other, entry))
            other.hand_over(entry.crew.driver)
        stepped = [(first, outputs), *((other, other.step()) for other in self.others)]
        if now_s >= self._due_s:
            self._due_s = now_s + REPORT_S - 0.01
            for each, its_outputs in stepped:
                if each.is_heard:
                    self._reports[each.number] = locomotive_report(each.onboard, its_outputs), now_s
            self._tell(now_s)

    def _tell(self, now_s: float) -> None:
        first, heard = self._first, []
        for each in (first, *self.others):
            report, heard_s = self._reports.get(each.number, (None, -math.inf))
            admitted = first.office is None or first.office.has_admitted(each.number)
            heard.append(Heard(each.number, report, now_s - heard_s, admitted))
        first.ground.host.follow_consists(now_s, heard)
        self.cards = [card_of(each.number, each.report, each.age_s) for each in heard[1:] if each.report]
        orders = first.ground.orders or ADMITTED
        for other in self.others:
            other.ground.host.neighbours = first.ground.host.neighbours
            other.ground.orders = replace(
                ADMITTED, limits=orders.limits, stops=orders.stops, lifted=orders.lifted
            )
            other.ground.enter_standing_wagons(first.ground.standing)
