"""What a request is decided on, and what comes of it."""

from collections.abc import Mapping
from typing import NamedTuple

from app.ground.office.ledger import Admission, Ledger
from app.network.locomotive_report import LocomotiveReport
from app.phrases import Phrase, phrase
from app.plans.roads import Roads
from app.station.station import Station


class RefusedError(Exception):
    def __init__(self, *causes: Phrase) -> None:
        super().__init__(" ".join(map(str, causes)))
        self.causes = causes


class Decision(NamedTuple):
    ledger: Ledger
    record: Phrase  # for the audit trail, and as the answer
    question: tuple[Phrase, ...] = ()  # whatever relaxes protection has one, and waits for a second yes


class Desk(NamedTuple):
    station: Station
    roads: Roads
    ledger: Ledger  # its serial is fresh
    time_s: int
    user: str
    reports: Mapping[str, LocomotiveReport | None]  # None unless the locomotive is being heard
    last_reports: Mapping[str, LocomotiveReport | None]
    own_serial: int = 0  # where another host gives out serials too

    @property
    def serial(self) -> int:
        """For the order that the request makes."""
        return self.own_serial or self.ledger.serial

    def posting(self, number: str) -> Admission:
        if number not in self.ledger.postings:
            raise RefusedError(phrase("Locomotive {} has not been admitted.", number))
        return self.ledger.postings[number]

    def report(self, number: str) -> LocomotiveReport:
        if (report := self.reports.get(number)) is None:
            raise RefusedError(phrase("Locomotive {} is not being heard.", number))
        return report
