"""What is known of one peer's equipment, from the reports that it has sent."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from msgspec.structs import replace

from app.mss.alarm_lists import AlarmList, Gathered
from app.mss.alarm_tracker import AlarmTracker
from app.mss.drift import Drift
from app.mss.entries import Alarm, Entry, LastFrame
from app.mss.own_reports import OwnVersions
from app.mss.parts import Part, State
from app.mss.peers import AnyPeer, Ats, Axle, Ci, Dsu, Leu, Monitor, Power, Vobc, Zc
from app.mss.readings import ats, common, controllers, lineside, monitor, power, vobc
from app.mss.voltages import Voltages, Yard
from app.mss.working_states import Working
from app.phrases import phrase
from app.protocols.mss.frames import Frame
from app.protocols.mss.rows import Fields

ALARM_TABLES, VERSION_TABLES, EVENT_TABLES = (10, 27), (11, 16, 32), (13, 30, 31)
YARD_TABLE, UPS_TABLE, VOLTAGE_TABLE, THROW_TABLE = 15, 22, 29, 30
MOST_SOURCES = 10_000

Drifts = Mapping[tuple[str, Working], Drift]


class Equipment:
    def __init__(
        self, peer: AnyPeer, ours: OwnVersions, standing: Iterable[Alarm], write: Callable[[Entry], None]
    ) -> None:
        self._peer, self._ours, self._write = peer, ours, write
        self._book, self._list = AlarmTracker(peer.name, standing, write), AlarmList()
        self._parts: dict[str, Sequence[Part]] = {}
        self._private: dict[int, Part] = {}
        self._repeated_s: dict[str, float] = {}  # when each periodic report last came
        self._voltages = Voltages(peer) if isinstance(peer, Monitor) else None
        self._yard: bytes | None = None

    @property
    def broken_lists(self) -> int:
        return self._list.broken

    def yard(self, now_s: float, within_s: float) -> bytes | None:
        age_s = now_s - self._repeated_s.get(str(YARD_TABLE), now_s)
        return self._yard if age_s <= min(within_s, self._peer.silence_s) else None

    def hear(self, now_s: float, time_s: float, frame: Frame) -> None:
        peer, number, rows = self._peer, frame.table.number, frame.fields
        self._keep_private(number, rows.get("private"))
        if number in ALARM_TABLES:
            self._repeated_s["alarms"] = now_s
            self._take_alarms(time_s, self._list.add(now_s, frame))
        elif number == VOLTAGE_TABLE and self._voltages:
            self._repeated_s["voltages"] = now_s
            self._voltages.hear(now_s, time_s, rows["voltages_v"])
        elif number in (*VERSION_TABLES, *EVENT_TABLES):
            source, entries = self.recall(time_s, frame)
            for entry in [*entries, *([LastFrame(peer.name, source, frame.data)] if source else ())]:
                self._write(entry)
        elif "time" in rows:  # a VOBC's frame may hold private messages alone
            self._repeated_s[str(number)] = now_s
            self.report(time_s, str(number), self._status(number, rows))
            if isinstance(peer, Ci):
                self._yard = controllers.ci_yard(peer, rows)

    def recall(self, time_s: float, frame: Frame) -> tuple[str, list[Entry]]:
        """Reads a report that is sent once. Returns its source, if it leaves parts, and what is kept of it."""
        peer, number, rows = self._peer, frame.table.number, frame.fields
        if number in VERSION_TABLES:
            listed = common.versions(common.listed_versions(rows["versions"]), peer.software)
            self.report(
                time_s,
                "versions",
                controllers.ci_versions(peer, rows, self._ours) if isinstance(peer, Ci) else listed,
            )
            return "versions", []
        if isinstance(peer, Monitor):
            part, entry = (monitor.throw if number == THROW_TABLE else monitor.insulation)(peer, rows, time_s)
            source = f"{number}/{rows['item_no']}"
            if source in self._parts or len(self._parts) < MOST_SOURCES:
                self.report(time_s, source, [part])
                return source, [entry]
        return "", list(ats.operations(peer, rows, time_s)) if isinstance(peer, Ats) else []

    def tend(self, now_s: float, time_s: float, yard: Yard, drifts: Drifts | None) -> None:
        """`drifts` is None until they have been looked for."""
        self._take_alarms(time_s, self._list.overdue(now_s))
        if not (voltages := self._voltages):
            return
        if scans := list(voltages.settled(now_s, yard)):
            for scan in scans:
                self._write(scan)
            verdicts = list(voltages.verdicts())
            if voltages.surplus:
                says = phrase("Their number differs from the settings")
                verdicts.append(Part(common.GENERAL, phrase("Track voltages"), State.WARNING, says))
            self._book.review(time_s, "voltages", verdicts)
            self._parts["voltages"] = [
                *(v for v in verdicts if v.state >= State.WARNING),
                *voltages.readings(),
            ]
        if drifts is not None:
            self.report(time_s, "drifts", voltages.warnings(drifts))

    def report(self, time_s: float, source: str, parts: Iterable[Part]) -> None:
        self._parts[source] = listed = list(parts)
        self._book.review(time_s, source, listed)

    def parts(self, now_s: float, is_heard: bool) -> Iterator[Part]:
        """What is no longer being reported is unknown. A test's result or a trend stays what it was."""
        for source, parts in self._parts.items():
            if self._is_stale(now_s, source) or (not is_heard and source == "versions"):
                yield from map(unknown, parts)
            else:
                yield from parts
        yield from self._private.values() if is_heard else ()

    def _is_stale(self, now_s: float, source: str) -> bool:
        return now_s - self._repeated_s.get(source, now_s) > self._peer.silence_s

    def _status(self, number: int, rows: Fields) -> Iterable[Part]:
        match peer := self._peer:
            case Vobc():
                return vobc.status(peer, rows, self._ours)
            case Zc():
                return controllers.zc_status(peer, rows)
            case Dsu():
                return controllers.dsu_status(peer, rows)
            case Ci():
                return controllers.ci_status(peer, rows)
            case Axle():
                return lineside.axle_status(peer, rows)
            case Leu():
                return lineside.leu_status(peer, rows)
            case Power():
                return power.ups(peer, rows) if number == UPS_TABLE else power.panel(peer, rows)
        return ats.yard(rows)

    def _take_alarms(self, time_s: float, lists: Iterable[Gathered]) -> None:
        peer = self._peer
        for alarms, is_whole in lists:
            assert isinstance(peer, Ats | Monitor)
            parts = list(ats.alarms(peer, alarms) if isinstance(peer, Ats) else monitor.alarms(peer, alarms))
            self._book.review(time_s, "alarms", parts, is_whole)
            self._parts["alarms"] = self._book.standing("alarms")

    def _keep_private(self, table: int, private: bytes | list[Fields] | None) -> None:
        if isinstance(private, list):
            private = b"".join(bytes([message["msg_id"]]) + message["data"] for message in private)
        self._private.pop(table, None)
        if private:
            self._private[table] = Part(
                phrase("Private bytes"), phrase("Table {}", table), value=private.hex(" ")
            )


def unknown(part: Part) -> Part:
    return replace(part, state=State.UNKNOWN, says=common.UNKNOWN, value=None)
