"""What every simulated peer does: it numbers and sends its reports, hears the MSS, and can be made to fail."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np

from app.errors import InputError
from app.mss.peers import Named, Peer
from app.protocols.mss.frames import BadFrameError, Table
from app.protocols.mss.rows import Fields
from app.simulation.peers.events import Inject
from app.station.station import Station
from app.station.yard_state import YardState

Described = TypeVar("Described", bound=Peer)
Report: TypeAlias = tuple[Table, Fields | list[Fields]]  # a list is one report, split into frames

LINK_FAULTS = ("silent", "crc", "cut", "loss", "twice", "clock", "wrap", "restart")
CLOCK_ERROR_S = 90.0


class Moment(NamedTuple):
    now_s: float
    clock: datetime
    yard: YardState


class SimulatedPeer(Generic[Described]):
    FAULTS: ClassVar[tuple[str, ...]] = ()

    def __init__(self, peer: Described, station: Station, random: np.random.Generator) -> None:
        self.peer, self.station, self.random = peer, station, random
        self.vendor, self.id = peer.vendor(station), peer.id or 1
        self._faults: dict[tuple[str, int], float | None] = {}
        self._sns: dict[Table | None, int] = {}
        self._mss_heard_s = -math.inf
        self._versions_sent: list[Fields] | None = None
        self.answers: list[Fields] = []  # the last few

    def reports(self, moment: Moment) -> Iterable[Report]:
        raise NotImplementedError

    def items(self, kind: str) -> Sequence[str]:
        """The names by which a fault of that kind may be placed."""
        return ()

    def inject(self, event: Inject) -> None:
        if event.kind not in (kinds := (*self.FAULTS, *LINK_FAULTS)):
            raise InputError(f"{self.peer.name} has no fault {event.kind}; it has {', '.join(kinds)}")
        names = list(self.items(event.kind))
        number = int(event.item) if event.item.isascii() and event.item.isdigit() else 0
        if event.item not in names and not 1 <= number <= max(len(names), 1):
            raise InputError(f"{self.peer.name} has no item {event.item} for the fault {event.kind}")
        if event.kind in ("wrap", "restart"):
            self._sns = dict.fromkeys(self._sns, self.peer.chapter.last_sn - 3 if event.kind == "wrap" else 0)
        else:
            self._faults[event.kind, names.index(event.item) if event.item in names else number - 1] = (
                event.value
            )

    def repair(self) -> None:
        self._faults.clear()

    def has(self, kind: str, index: int = 0) -> bool:
        return (kind, index) in self._faults

    def value(self, kind: str, index: int, usual: float) -> float:
        given = self._faults.get((kind, index))
        return usual if given is None else given

    def once(self, kind: str, index: int = 0) -> bool:
        had = self.has(kind, index)
        self._faults.pop((kind, index), None)
        return had

    def hear(self, now_s: float, data: bytes) -> None:
        try:
            answer = self.peer.chapter.decode(data, self.vendor).fields
        except BadFrameError:
            return
        if not self.has("silent"):
            self.answers, self._mss_heard_s = [*self.answers[-9:], answer], now_s

    def is_connected(self, now_s: float) -> bool:
        """If not, it has reset its link, and will send its versions again."""
        if not (connected := now_s - self._mss_heard_s <= self.peer.silence_s):
            self._versions_sent = None
        return connected

    def versions(self, size: int = 4) -> list[Fields]:
        listed = self.peer.software or (Named(id=1, name=""),)
        rows = []
        for index, software in enumerate(listed):
            numbers = [*map(int, (software.version or "1.0.0").split(".")), 0][:size]
            numbers[1] += self.has("version", index)
            rows.append({"device_id": software.id, "version": ".".join(str(n % 256) for n in numbers)})
        return rows

    def new_versions(self) -> list[Fields]:
        """None of them, unless the link is new or one has changed."""
        old, self._versions_sent = self._versions_sent, self.versions()
        return [] if old == self._versions_sent else self._versions_sent

    def frames(self, moment: Moment) -> Iterator[bytes]:
        clock = moment.clock + timedelta(seconds=self.has("clock") * self.value("clock", 0, CLOCK_ERROR_S))
        for table, report in self.reports(moment._replace(clock=clock)):
            sn = 0 if table is self.peer.chapter.peer_heartbeat else self._next_sn(table)
            for rows in report if isinstance(report, list) else [report]:
                yield from self._spoilt(table.encode(rows | {"time": clock, "sn": sn}, self.vendor))

    def _next_sn(self, table: Table) -> int:
        counter = table if self.peer.counts_each_table else None
        self._sns[counter] = self._sns.get(counter, 0) % self.peer.chapter.last_sn + 1
        return self._sns[counter]

    def _spoilt(self, frame: bytes) -> list[bytes]:
        if self.has("silent") or (self.has("loss") and self.random.random() < self.value("loss", 0, 0.3)):
            return []
        if self.has("crc"):  # the last bytes hold the CRC, or in table 18 the END
            frame = frame[:-2] + bytes(byte ^ 0x10 for byte in frame[-2:])
        return [frame[: len(frame) // 2] if self.has("cut") else frame] * (1 + self.has("twice"))


def in_parts(alarms: list[Fields], most: int, **rows: object) -> list[Fields]:
    starts = range(0, max(len(alarms), 1), most)
    return [{"alarm_num": len(alarms), "alarms": alarms[start : start + most], **rows} for start in starts]
