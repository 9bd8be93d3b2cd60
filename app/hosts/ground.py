"""A ground host with one wire and one locomotive, for the simulator. `app.site` runs the doubled one."""

import math
from collections.abc import Iterable

from app.hosts.hump_feed import HumpFeed
from app.hosts.yard_feed import YardFeed
from app.protocols import ground_link
from app.protocols.neighbours import Neighbour
from app.protocols.orders import Orders
from app.station.features import StandingWagons
from app.station.station import Station
from app.supervision.faults import INTERLOCKING

INTERLOCKING_TIMEOUT_S = INTERLOCKING.silence_s


class GroundHost:
    def __init__(self, station: Station, locomotive: str = "") -> None:
        self._station, self._locomotive = station, locomotive
        self.hump = HumpFeed(["hump"])
        self._feed = YardFeed(station, INTERLOCKING)
        self._sent_s = -math.inf
        self._standing = tuple(station.all(StandingWagons))
        self._sequence = 0
        self.orders: Orders | None = None
        self.neighbours: tuple[Neighbour, ...] = ()
        self._reported: object = None

    @property
    def block(self) -> bytes | None:
        return self._feed.block

    @property
    def standing(self) -> tuple[StandingWagons, ...]:
        return self._standing

    def enter_standing_wagons(self, standing: Iterable[StandingWagons]) -> None:
        self._standing = tuple(standing)

    def step(self, now_s: float, from_interlocking: bytes, from_hump: bytes = b"") -> tuple[bytes, ...]:
        """The datagrams to send: one each period, and one at once for a change."""
        self._feed.listen(now_s, from_interlocking)
        self.hump.listen(now_s, {"hump": from_hump})
        hump = self.hump.order_for(self._locomotive)
        news = self.block, self._standing, self.orders, hump, self.neighbours
        if news == self._reported and now_s - self._sent_s < ground_link.PERIOD_S:
            return ()
        self._reported, self._sent_s = news, now_s
        self._sequence += 1
        report = ground_link.YardReport(
            sequence=self._sequence,
            map_checksum=self._station.checksum,
            state=self.block,
            standing_wagons=self._standing,
            orders=self.orders,
            hump=hump,
            neighbours=self.neighbours,
        )
        return (ground_link.encode(report),)
