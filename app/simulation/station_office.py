"""The duty officer's side of a simulation: the real office, with no standby."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from app.hosts.cycle import Outputs
from app.hosts.ground import GroundHost
from app.hosts.locomotive_report import LocomotiveReport, locomotive_report
from app.hosts.network.standby import Claim
from app.hosts.office.ledger import Ledger, Posting
from app.hosts.office.office import Office
from app.hosts.office.requests import Asked
from app.hosts.office.view import Card, HostState, OfficeView, Plant
from app.hosts.onboard import OnboardHost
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
        ground: GroundHost,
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
                self._card.number: Posting(assignment=ground.orders.assignment if ground.orders else None)
            }
            | dict.fromkeys(others, Posting())
        )
        self._office = Office(onboard.station, ledger, trusted={TERMINAL: user})
        self._now_s = self._heard_s = self._due_s = 0.0
        self._token = ""

    @property
    def posting(self) -> Posting | None:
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
        claim, revision = Claim(master=True, fit=True), self._office.ledger.revision
        return self._office.view(self._time_s, TERMINAL, self._token, claim, self._plant(), revision)

    @property
    def _time_s(self) -> int:
        return int(self._started_s + self._now_s)

    def _plant(self) -> Plant:
        return Plant(self._ground.block, (HostState(name="A", role="master"),))

    def _issue(self) -> None:
        self._ground.enter_standing_wagons(self._office.ledger.standing)
        self._ground.orders = self._office.orders(self._time_s, self._card.number)
