"""The duty officer's side of a simulation: the real office, with no standby."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from app.ground.office.ledger import Admission, Ledger
from app.ground.office.office import Office
from app.ground.office.requests import Asked
from app.ground.office.view import Card, HostState, OfficeView, Plant
from app.network.locomotive_report import LocomotiveReport
from app.onboard.cycle.host import OnboardHost
from app.onboard.cycle.inputs_outputs import Outputs
from app.onboard.cycle.report import locomotive_report
from app.simulation.ground_radio import MASTER, GroundRadio
from app.station.features import StandingWagons
from app.supervision.faults import GROUND_LINK

TERMINAL = "training"
REPORT_S = 0.5
SETTLING_S = 4.0


def card_of(number: str, report: LocomotiveReport | None, silent_s: float) -> Card:
    return Card(
        number=number, report=report, silent_s=int(silent_s) if silent_s > GROUND_LINK.silence_s else 0
    )


class StationOffice:
    def __init__(
        self,
        ground: GroundRadio,
        onboard: OnboardHost,
        started_s: float,
        user: str,
        others: Iterable[str] = (),
    ) -> None:
        """`started_s` is the time of day at the start, since 1970. Every locomotive has been admitted."""
        self._ground, self._onboard, self._started_s = ground, onboard, started_s
        self._card = Card(number=onboard.settings.locomotive.number)
        ledger = Ledger(
            postings={
                self._card.number: Admission(assignment=ground.orders.assignment if ground.orders else None)
            }
            | dict.fromkeys(others, Admission())
        )
        self._office = Office(onboard.station, ledger, trusted={TERMINAL: user})
        self._now_s = self._heard_s = self._due_s = 0.0
        self._token = ""

    @property
    def posting(self) -> Admission | None:
        return self._office.ledger.postings.get(self._card.number)

    def has_admitted(self, number: str) -> bool:
        return number in self._office.ledger.postings

    def list_standing(self, standing: Iterable[StandingWagons]) -> None:
        self._office.amend(replace(self._office.ledger, standing=tuple(standing)))
        self._issue()

    def serve(self, asked: Asked) -> None:
        self._token = asked.token
        self._office.serve(self._time_s, TERMINAL, asked)
        self._issue()

    def step(self, now_s: float, outputs: Outputs, heard: bool, others: Sequence[Card] = ()) -> None:
        self._now_s = now_s
        if now_s < self._due_s:
            return
        self._due_s = now_s + REPORT_S - 0.01
        if heard:
            self._card, self._heard_s = (
                replace(self._card, report=locomotive_report(self._onboard, outputs)),
                now_s,
            )
        self._card = card_of(self._card.number, self._card.report, now_s - self._heard_s)
        self._office.review(self._time_s, self._plant(), [self._card, *others], alarming=now_s >= SETTLING_S)
        self._issue()

    def view(self) -> OfficeView:
        revision = self._office.ledger.revision
        return self._office.view(self._time_s, TERMINAL, self._token, MASTER, self._plant(), revision)

    @property
    def _time_s(self) -> int:
        return int(self._started_s + self._now_s)

    def _plant(self) -> Plant:
        return Plant(self._ground.block, (HostState(name="A", role="master"),))

    def _issue(self) -> None:
        self._ground.host.take_orders(self._office, self._time_s, [self._card.number])
