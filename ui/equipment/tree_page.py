"""The equipment: where it is wrong on the diagram, its tree, and its alarms with their onset and recovery."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QStackedWidget

from app.files.spreadsheets import Cell
from app.mss.entries import OWN_NAME, Alarm, PeerView
from app.mss.parts import DiagramObject, State
from app.station.yard_state import decode_state
from app.units import clock_text
from ui import theme
from ui.controls import ACROSS, DOWN, Choice, button, split
from ui.diagram.scene import Overlay
from ui.equipment import wording
from ui.equipment.page import EquipmentPage
from ui.equipment.source import Source
from ui.equipment.tree import EquipmentTree, part_nodes, peer_nodes
from ui.language import later, said, tr
from ui.maintenance.marked_diagram import Marks, YardPane
from ui.maintenance.page import pane
from ui.operator.pane import offer
from ui.table import Row, Table

MOST_LISTED = 200
ALARM_HEADINGS = (later("Onset"), later("Recovery"), later("Alarm"))


class TreePage(EquipmentPage):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.thing: DiagramObject | None = None
        self.yard, self.tree = YardPane(later("Yard")), EquipmentTree()
        self.yard.thing_clicked.connect(self.show_thing)
        self.alarms = Table(ALARM_HEADINGS, stretched=2)
        self.operations = Table((later("Time"), later("Done from"), later("Operation")), stretched=2)
        self._lists = QStackedWidget()
        for table in (self.alarms, self.operations):
            self._lists.addWidget(table)
        self.which = Choice({0: later("Alarms"), 1: later("Operations")}, self._lists.setCurrentIndex)
        self.which.setFixedWidth(200)
        self.history_key = button(later("History"), self._open_history)
        self.all_key = button(later("Show all"), lambda: self.show_thing(None))
        self.faults_key = button(later("Find faults"), self.tree.open_faults)
        self.tree.itemSelectionChanged.connect(self._offer)
        self.tree.itemActivated.connect(self._open_history)
        self.tree_pane = pane("", self.tree, self.all_key, self.faults_key, self.history_key)
        events = pane(later("Log"), self._lists, self.which, button(later("Export"), self.export))
        self.job.setMinimumHeight(24)
        self.add_tools(())
        self.tree_pane.setMinimumWidth(620)
        self.column.addWidget(
            split(DOWN, {self.yard: 380, split(ACROSS, {self.tree_pane: 560, events: 440}): 550}), 1
        )

    def show_thing(self, thing: DiagramObject | None) -> None:
        self.thing = thing
        self.tree.setRootIsDecorated(thing is None)
        self.write()
        self.tree.share_width()
        if thing and (first := self.tree.topLevelItem(0)):
            self.tree.setCurrentItem(first)

    def write(self) -> None:
        snapshot, thing = self.source.snapshot, self.thing
        if thing:
            its = [
                part_nodes((p for p in peer.parts if p.thing == thing), wording.peer_text(peer.name))
                for peer in snapshot.peers
            ]
            self.tree.show_nodes([node for nodes in its for node in nodes])
        else:
            own = [PeerView(OWN_NAME, "mss", self.source.is_running, snapshot.own)] if snapshot.own else []
            self.tree.show_nodes(peer_nodes([*own, *snapshot.peers]))
        self.tree_pane.title.setText(
            tr(wording.THINGS[thing.kind]).format(thing.name) if thing else tr("Equipment")
        )
        self.all_key.setVisible(thing is not None)
        self.faults_key.setVisible(thing is None)
        self._offer()
        self._show_yard()
        self._show_log()
        if self.source.is_running:
            self.job.say(self._summary())

    def export(self, path: Path | None = None) -> None:
        headings = (later("Peer"), later("Group"), later("Part"), later("Alarm"), later("Value"))
        rows: list[Sequence[Cell]] = [[tr(heading) for heading in (*ALARM_HEADINGS[:2], *headings)]]
        for alarm in self._alarms(-1):
            part, recovery = alarm.part, wording.moment(alarm.recovery_s) if alarm.recovery_s else None
            words = (
                said(part.group),
                said(part.name),
                said(part.says) if part.says else None,
                wording.value_text(part),
            )
            rows.append([wording.moment(alarm.onset_s), recovery, wording.peer_text(alarm.peer), *words])
        self.export_table("alarms", rows, path)

    def _alarms(self, most: int) -> list[Alarm]:
        return self.asked(lambda reader: reader.alarms(most, thing=self.thing)) or []

    def _summary(self) -> str:
        snapshot = self.source.snapshot
        if self.thing and not self.tree.topLevelItemCount():
            return tr("No peer reports on this object.")
        if snapshot.strangers:
            return tr("{} datagrams came from addresses that are no peer's: see the service's log.").format(
                snapshot.strangers
            )
        heard = sum(peer.is_heard for peer in snapshot.peers)
        return tr("{} of {} peers are heard. Click an object for its equipment.").format(
            heard, len(snapshot.peers)
        )

    def _show_yard(self) -> None:
        station, snapshot = self.source.station, self.source.snapshot
        wrong = [p for peer in snapshot.peers for p in peer.parts if p.thing and p.state >= State.WARNING]
        rings = {
            part.thing: wording.colour(part.state)
            for part in sorted(wrong, key=lambda p: p.state)
            if part.thing
        }
        rings |= {self.thing: theme.ACCENT} if self.thing else {}
        yard = decode_state(station, snapshot.yard) if station and snapshot.yard else None
        self.yard.show_yard(station, Overlay(yard=yard), Marks(rings=tuple(rings.items())))

    def _show_log(self) -> None:
        self.alarms.show_rows([_alarm_row(alarm) for alarm in self._alarms(MOST_LISTED)])
        rows = [
            Row(
                None,
                (
                    wording.moment(o.time_s)[5:],
                    f"{wording.peer_text(o.peer)} · {said(o.source)}",
                    f"{said(o.action)}  {o.parameters[:16].hex(' ')}",
                ),
            )
            for o in self.asked(lambda reader: reader.operations(MOST_LISTED)) or []
        ]
        self.operations.show_rows(rows)

    def _offer(self) -> None:
        offer(
            self.history_key, "" if self.tree.subject else tr("Choose a voltage, a point machine or a cable")
        )

    def _open_history(self) -> None:
        if subject := self.tree.subject:
            self.subject_wanted.emit(subject)


def _alarm_row(alarm: Alarm) -> Row:
    part, stands = alarm.part, alarm.recovery_s is None
    names = wording.peer_text(alarm.peer), said(part.group), said(part.name)
    what = f"{' · '.join(names)}: {said(part.says) if part.says else ''}"
    recovery = tr("Standing")
    if alarm.recovery_s is not None:
        recovery = (
            f"{wording.moment(alarm.recovery_s)[5:]}\n{clock_text(max(alarm.recovery_s - alarm.onset_s, 0))}"
        )
    cells = wording.moment(alarm.onset_s)[5:], recovery, wording.marked(part.state, what)
    return Row((alarm.onset_s, what), cells, wording.colour(part.state) if stands else theme.MUTED)
