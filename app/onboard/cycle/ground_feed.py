"""The locomotive's knowledge of the yard: from the ground host's reports, or failing those from the yard radio."""

import math
from collections.abc import Iterable

from app.protocols import ground_link
from app.protocols.hump import HumpOrder
from app.protocols.neighbours import Neighbour
from app.protocols.orders import Orders
from app.station.features import StandingWagons
from app.station.station import Station
from app.station.yard_state import decode_state, state_size
from app.supervision.faults import GROUND_LINK
from app.supervision.notices import Notice
from app.yard.state_feed import YardFeed

WRONG_VERSIONS = (Notice.MAP_MISMATCH, Notice.VERSION_MISMATCH)


class GroundFeed:
    def __init__(self, station: Station, timeout_s: float) -> None:
        self._station = station
        self._timeout_s = timeout_s
        self._sequence = -1
        self._heard_s = self._state_s = -math.inf
        self._complaint: Notice | None = None
        self._block = self._reported = bytes(state_size(station))
        self._lost, self._by_radio = True, False
        self.state = decode_state(station, self._block)  # at its most restrictive until the first report
        self.standing = tuple(station.all(StandingWagons))
        self.orders: Orders | None = None
        self.has_reported = False  # the ground, since the start
        self._hump: HumpOrder | None = None
        self.neighbours: tuple[Neighbour, ...] = ()
        self.neighbours_s = -math.inf  # when they were heard of

    def resume(self, orders: Orders, standing: tuple[StandingWagons, ...]) -> None:
        """What was stored holds until the ground is heard."""
        if self.orders is None:
            self._list(tuple(entry for entry in standing if entry.track in self._station.tracks), orders)

    def receive(self, now_s: float, datagrams: Iterable[bytes], radio: YardFeed | None = None) -> None:
        for report in filter(None, map(ground_link.decode, datagrams)):
            # The ground may have restarted, and begun to count again. That is believed only once the link
            # has been found lost, or old reports could keep an old state in force with no alarm.
            if report.sequence > self._sequence or (self._lost and report.sequence < self._sequence):
                self._sequence, self._heard_s, self._lost = report.sequence, now_s, False
                self._take(now_s, report)
        self._lost = self._is_silent(now_s)
        late = now_s - self._heard_s > GROUND_LINK.period_s or self._complaint is Notice.INTERLOCKING_LOST
        # The radio's word counts only if it is the later.
        overheard = radio.block if radio and radio.heard_s > self._state_s else None
        self._by_radio = overheard is not None and late and self.ground_fault(now_s) not in WRONG_VERSIONS
        if overheard is not None and self._by_radio:
            self._reported = overheard
        if self._reported != self._block:
            self._block, self.state = self._reported, decode_state(self._station, self._reported)

    def ground_fault(self, now_s: float) -> Notice | None:
        return Notice.GROUND_LINK_LOST if self._is_silent(now_s) else self._complaint

    def fault(self, now_s: float) -> Notice | None:
        """Why the yard's state is not known."""
        return None if self._by_radio else self.ground_fault(now_s)

    def age_s(self, now_s: float) -> float:
        return 0.0 if self._by_radio else now_s - self._state_s

    def hump_order(self, now_s: float) -> HumpOrder | None:
        return None if self.ground_fault(now_s) else self._hump

    def fresh_block(self, now_s: float) -> bytes | None:
        return None if self.fault(now_s) else self._block

    def _take(self, now_s: float, report: ground_link.YardReport) -> None:
        if not report.compatible:
            self._complaint = Notice.VERSION_MISMATCH
        elif report.map_checksum != self._station.checksum:
            self._complaint = Notice.MAP_MISMATCH
        else:
            self._list(report.standing_wagons, report.orders or self.orders)
            self.has_reported = True
            self._hump, self.neighbours, self.neighbours_s = report.hump, report.neighbours, now_s
            if report.state is None or len(report.state) != len(self._block):
                self._complaint = Notice.INTERLOCKING_LOST
            else:
                self._complaint, self._reported, self._state_s = None, report.state, now_s

    def _list(self, standing: tuple[StandingWagons, ...], orders: Orders | None) -> None:
        """What has not changed stays the very same object, which is quick to recognise."""
        if (standing, orders) != (self.standing, self.orders):
            self.standing, self.orders = standing, orders

    def _is_silent(self, now_s: float) -> bool:
        return now_s - self._heard_s > self._timeout_s
