"""Our hosts as peers of a site's MSS. They only ever send: nothing that comes back reaches supervision."""

import logging
import math
from collections.abc import Iterator
from datetime import datetime

from app.links.traffic import Datagram, Traffic
from app.mss import own_reports
from app.mss.own_reports import OwnVersions
from app.protocols.mss.frames import Chapter, Table
from app.protocols.mss.rows import Fields
from app.protocols.mss.vendor import Vendor
from app.service.link_config import MSS, MssLink
from app.station.station import Station
from app.station.yard_state import state_size

PERIOD_S = 1.0
FIRST_S = 4.0  # a host that has just started has heard nothing yet, which is no fault

log = logging.getLogger(__name__)


class HostReporter:
    def __init__(self, station: Station, link: MssLink, chapter: Chapter) -> None:
        self._station, self._link, self._last_sn = station, link, chapter.last_sn
        self._versions = OwnVersions.of(station)
        self._vendor = Vendor(
            crc=link.crc, ci_info_bytes=state_size(station), ci_io_bytes=own_reports.IO_BYTES
        )
        self._due_s, self._sn = FIRST_S, 0

    def is_due(self, now_s: float) -> bool:
        return now_s >= self._due_s

    def _send(self, now_s: float, clock: datetime, reports: Iterator[tuple[Table, Fields]]) -> Traffic:
        """A fault in making a report ends the reports, and not the host."""
        self._due_s, frames = max(self._due_s + PERIOD_S, now_s + PERIOD_S / 2), []
        try:
            for table, rows in reports:
                self._sn = self._sn % self._last_sn + 1
                frames.append(table.encode(rows | {"time": clock, "sn": self._sn}, self._vendor))
        except Exception:
            log.exception("nothing more is reported to the MSS")
            self._due_s = math.inf
        if to := self._link.to:
            return Traffic(datagrams=[Datagram(MSS, to.address, frame) for frame in frames])
        return Traffic({MSS: b"".join(frames)})
