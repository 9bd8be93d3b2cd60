"""The ground host's radio to one simulated locomotive: when a report is sent. It has no sealing and no standby."""

import math
from collections.abc import Iterable

from app.ground.cycle import host
from app.network.claims import Claim
from app.network.documents import ToLocomotive
from app.protocols import ground_link
from app.protocols.orders import Orders
from app.station.features import StandingWagons
from app.station.station import Station
from app.supervision.faults import INTERLOCKING

INTERLOCKING_TIMEOUT_S = INTERLOCKING.silence_s
MASTER = Claim(master=True, fit=True)


class GroundRadio:
    def __init__(self, station: Station, locomotive: str = "") -> None:
        self._checksum, self._locomotive = station.checksum, locomotive
        self.host = host.GroundHost(station, {"interlocking": ["interlocking"], "hump": ["hump"]})
        self.hump = self.host.hump
        self._sent: ToLocomotive | None = None
        self._sent_s, self._sequence = -math.inf, 0

    @property
    def block(self) -> bytes | None:
        return self.host.feeds.block

    @property
    def standing(self) -> tuple[StandingWagons, ...]:
        return self.host.standing

    @property
    def orders(self) -> Orders | None:
        """A script may give them itself, where no office is open."""
        return self.host.orders.get(self._locomotive)

    @orders.setter
    def orders(self, orders: Orders | None) -> None:
        self.host.orders[self._locomotive] = orders

    def enter_standing_wagons(self, standing: Iterable[StandingWagons]) -> None:
        self.host.standing = tuple(standing)

    def step(self, now_s: float, from_interlocking: bytes, from_hump: bytes = b"") -> tuple[bytes, ...]:
        """The datagrams to send: one each period, and one at once for a change."""
        self.host.listen(now_s, {"interlocking": from_interlocking, "hump": from_hump})
        document = self.host.document_for(MASTER, self._locomotive)
        if document == self._sent and now_s - self._sent_s < ground_link.PERIOD_S:
            return ()
        self._sent, self._sent_s, self._sequence = document, now_s, self._sequence + 1
        return (document.as_report(self._sequence, self._checksum),)
