"""The code table, and its proving (对点): each bit live, and each state confirmed by name."""

import time
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit, QSpinBox, QVBoxLayout

from app.engineering.codes.addresses import address_of
from app.engineering.codes.point_table import with_point_table, write_point_table
from app.engineering.codes.proving import Proving
from app.engineering.editing.rebuild import Key, rebuilt
from app.errors import InputError
from app.links.line import Line
from app.phrases import phrase
from app.service.link_config import FEED_BAUD
from app.site.interlocking_tap import InterlockingTap, interlocking_line, interlocking_source
from app.station.yard_state import YardState, state_size
from ui import theme
from ui.application import REFRESH_MS
from ui.controls import ACROSS, Elided, Lines, button, label, row, split
from ui.error_wording import error_text
from ui.language import later, tr
from ui.maintenance.choosers import ask_where, ask_which
from ui.operator.pane import Pane, offer
from ui.table import Row, Table
from ui.workbench.document import Document
from ui.workbench.fields import Page
from ui.workbench.proving_sheet import save_sheet
from ui.workbench.wording import STATES, object_text, sentence

MOST_LISTED = 300
ANSWERS_S = 0.05  # in which a PLC that is being asked can answer several requests


class CodesPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.tap: InterlockingTap | None = None
        self.proving: Proving | None = None
        line = interlocking_line(document.session.path) or Line("", FEED_BAUD)
        self.port, self.baud = (
            QLineEdit(line.url, placeholderText="COM3, /dev/ttyS0"),
            QSpinBox(minimum=300, maximum=4_000_000, value=line.baud),
        )
        self.engineer, self.witness = QLineEdit(maxLength=40), QLineEdit(maxLength=40)
        self.table = Table(
            ("", later("Object"), later("Bits"), later("Shows now"), later("Still to confirm")), stretched=2
        )
        self.report, self.status, self._progress = Lines(), Elided("muted"), label(role="muted")
        self.import_key, self.export_key = (
            button(later("Import a table"), self._import),
            button(later("Export"), self._export),
        )
        self.listen_key, self.sheet_key = (
            button(later("Listen"), self._listen),
            button(later("Save the sheet"), self._save_sheet),
        )
        self.confirm_key = button(later("Confirm what it shows"), self._confirm, "primary")
        self.withdraw_key = button(later("Withdraw"), self._withdraw)
        self.listen_key.setCheckable(True)
        self._timer = QTimer(self, interval=REFRESH_MS)
        self._timer.timeout.connect(lambda: self.look(time.monotonic()))
        self.table.itemSelectionChanged.connect(self._offer)
        self.table.activated.connect(self.confirm_key.click)
        self.engineer.textChanged.connect(self._offer)
        self._lay_out()

    @property
    def _yard(self) -> YardState | None:
        return self.tap.yard if self.tap else None

    def refresh(self) -> None:
        try:
            self.proving = Proving(self.document.station, self.document.session.versions.folder)
        except InputError as error:
            self.proving = None
            self.document.told.emit(error_text(error), True)
        if self.tap:
            try:
                self.tap.follow(self.document.station)
            except InputError as error:
                self.listen_key.click()
                self.document.told.emit(error_text(error), True)
        self._show()

    def look(self, now_s: float) -> None:
        """The one object that has just changed is chosen, since that is what the other end has worked."""
        if not (self.tap and self.proving):
            return
        before, sent = self.tap.yard, self.tap.sent
        self.tap.listen(now_s, ANSWERS_S if self.tap.adapter else 0.0)
        self.status.setText(self._status(self.tap, now_s))
        if self.tap.sent != sent and self.isVisible():
            self._show()
            changed = [
                n
                for n, key in enumerate(self.proving.subjects)
                if self.proving.showing(key, before) != self.proving.showing(key, self.tap.yard)
            ]
            if before and len(changed) == 1 and self.table.chosen is None:
                self.table.selectRow(changed[0])

    def stop(self) -> None:
        self._timer.stop()
        if self.tap:
            self.tap.close()
        self.tap = None

    def _status(self, tap: InterlockingTap, now_s: float) -> str:
        heard, wanted = tap.frame_bytes(now_s), state_size(self.document.station)
        if heard and heard != wanted:
            return tr(
                "Frames have {} bytes, but the table has {}. End the table with a spare row at {}.7."
            ).format(heard, wanted, heard - 1)
        return tap.trouble or (tr("The interlocking is heard.") if tap.sent else tr("Nothing is heard."))

    def _show(self) -> None:
        subjects = self.proving.subjects if self.proving else {}
        self.table.show_rows([self._row(self.proving, key) for key in subjects if self.proving])
        proved = sum(each.cells[0] == "✓" for each in self.table.rows)
        self._progress.setText(tr("{} of {} proved").format(proved, len(subjects)))
        self._offer()

    def _row(self, proving: Proving, key: Key) -> Row:
        header, subject, sent = (
            self.document.station.header,
            proving.subjects[key],
            self.tap and self.tap.sent,
        )
        bits = (
            f"{address_of(header, bit)} {tr(STATES[entry[2]])}"
            + (f" = {sent[bit // 8] >> bit % 8 & 1}" if sent else "")
            for bit in subject.bits
            if (entry := header.code_table[bit])
        )
        showing = proving.showing(key, self._yard)
        left = [state for state in subject.states if not proving.confirmation(key, state)]
        cells = (
            "" if left else "✓",
            object_text(*key, self.document.station),
            " · ".join(bits),
            _states(showing),
            _states(left),
        )
        return Row(
            key, cells, theme.GOOD if not left else theme.YELLOW if set(showing) & set(left) else theme.TEXT
        )

    def _offer(self) -> None:
        key, yard = self.table.chosen, self._yard
        unchosen = "" if isinstance(key, Key) else tr("Select an object first.")
        unnamed = "" if self.engineer.text().strip() else tr("Enter your name first.")
        offer(self.confirm_key, unchosen or unnamed or ("" if yard else tr("Nothing is heard.")))
        offer(self.withdraw_key, unchosen)

    def _import(self) -> None:
        if path := ask_which(self, tr("Import a table"), "*.xlsx *.xls *.csv *.txt"):
            self.import_table(path)

    def import_table(self, path: Path) -> None:
        try:
            header, matched, unmatched, uncoded, not_read = with_point_table(self.document.station, path)
        except InputError as error:
            return self.document.told.emit(error_text(error), True)
        self.document.edit(tr("Import a table"), lambda station: rebuilt(station, station.features, header))
        lacking = (
            phrase("{} is not in the code table: it always reads as restrictive", name) for name in uncoded
        )
        problems = [
            (sentence(each, self.document.station), theme.ORANGE)
            for each in (*unmatched, *lacking, *not_read)
        ]
        summary = tr("{} bits were matched, and {} rows were not.").format(matched, len(unmatched))
        return self.report.show_lines([(summary, theme.TEXT), *problems[:MOST_LISTED]])

    def _export(self) -> None:
        if path := ask_where(self, self.document.session.path.stem, (".xlsx", ".csv")):
            self.document.attempt(
                lambda: write_point_table(self.document.station.header, path), tr("Saved as {}").format(path)
            )

    def _listen(self) -> None:
        self.stop()
        self.status.setText("")
        if self.listen_key.isChecked() and self.port.text().strip():
            line = Line(self.port.text().strip(), self.baud.value())
            try:
                self.tap = InterlockingTap(
                    line, self.document.station, interlocking_source(self.document.session.path)
                )
                self._timer.start()
            except InputError as error:
                self.document.told.emit(error_text(error), True)
        self.listen_key.setChecked(self.tap is not None)
        self._show()

    def _confirm(self) -> None:
        key, proving, name = self.table.chosen, self.proving, self.engineer.text().strip()
        if isinstance(key, Key) and proving:
            self.document.attempt(lambda: proving.confirm(key, self._yard, name, int(time.time())))
            if proving.is_proved(key):
                self.table.clearSelection()
            self._show()

    def _withdraw(self) -> None:
        if isinstance(key := self.table.chosen, Key) and (proving := self.proving):
            self.document.attempt(lambda: proving.withdraw(key))
            self._show()

    def _save_sheet(self) -> None:
        session, proving = self.document.session, self.proving
        if proving and (path := ask_where(self, session.path.stem, (".pdf",))):
            names = self.engineer.text(), self.witness.text()
            self.document.attempt(
                lambda: save_sheet(path, session, proving, *names), tr("Saved as {}").format(path)
            )

    def _lay_out(self) -> None:
        codes, proving = Pane(later("Code table")), Pane(later("Proving"))
        codes.column.addLayout(row(self.import_key, self.export_key))
        codes.column.addWidget(self.report, 1)
        proving.add_keys(self._progress, self.sheet_key)
        wire = row(
            label(later("Interlocking's port"), "muted"), self.port, self.baud, self.listen_key, self.status
        )
        wire.setStretch(1, 1)
        wire.setStretch(4, 2)
        proving.column.addLayout(wire)
        proving.column.addWidget(self.table, 1)
        names = (
            label(later("Engineer"), "muted"),
            self.engineer,
            label(later("Witness"), "muted"),
            self.witness,
        )
        proving.column.addLayout(row(*names, self.withdraw_key, self.confirm_key))
        QVBoxLayout(self).addWidget(split(ACROSS, {codes: 250, proving: 750}))


def _states(states: list[str]) -> str:
    return ", ".join(tr(STATES[state]) for state in states)
