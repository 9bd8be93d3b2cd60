"""Gathers what a ground host does between two entries of its record."""

from collections.abc import Callable, Mapping

from app.ground.office.ledger import Ledger
from app.ground.record import GroundJournal, GroundPicture, Wires
from app.recording.schema import Entry, Row
from app.station.station import Station


class RecordBuffer:
    def __init__(self, station: Station, ledger: Ledger) -> None:
        self._journal = GroundJournal(station, ledger)
        self._received: list[tuple[str, float, bytes]] = []
        self._sent: list[tuple[str, float, bytes]] = []
        self.write: Callable[[Entry], None] = lambda _: None

    def note_wires(self, now_s: float, received: Mapping[str, bytes], sent: Mapping[str, bytes]) -> None:
        self._received += ((port, now_s, data) for port, data in received.items())
        self._sent += ((port, now_s, data) for port, data in sent.items())

    def enter(
        self, now_s: float, time_s: float, overseen: GroundPicture, ledger: Ledger, also: list[Row]
    ) -> None:
        received, sent = (
            [(port, round(1000 * (now_s - at_s)), data) for port, at_s, data in noted]
            for noted in (self._received, self._sent)
        )
        rows = [*self._journal.rows(now_s, overseen.view, ledger), *also]
        self._received, self._sent = [], []
        self.write(Entry(now_s, time_s, Wires(received, sent), overseen, rows))
