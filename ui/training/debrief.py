"""After a lesson: its marks, each linked to its moment in the replay."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QCloseEvent, QResizeEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from app.analysis.archive import Archive
from app.errors import InputError
from app.recording.database import Keyring
from app.recording.periods import USUAL_SHIFTS, local
from app.training.results import Attempt
from ui import paper, theme
from ui.controls import DOWN, button, card, label, row, set_role
from ui.error_wording import error_text
from ui.language import Retranslate, later, tr
from ui.maintenance.choosers import ask_where
from ui.maintenance.replay_page import ReplayPage
from ui.plans.printout import new_printer
from ui.table import Row, Table
from ui.training import mark_wording as wording

TALL_PX = 850
AFTER_S = 0.15  # so that the picture is of the cycle that was marked, and not the one before


class Debrief(QWidget):
    left = Signal()
    again = Signal()

    def __init__(self, attempt: Attempt, records: Path | None) -> None:
        super().__init__()
        self.attempt = attempt
        self._archive = Archive([records / name for name in attempt.records] if records else [], Keyring([]))
        self.replay = (
            ReplayPage(self._archive, USUAL_SHIFTS, searching=False) if self._archive.files else None
        )
        self.score = label(role="figure")
        self._title, self._particulars = label(role="title"), label(role="muted")
        self.said, self._has_news = label(role="muted", wrap=True), False
        self.marks = Table(wording.HEADINGS, stretched=2)
        self.marks.itemSelectionChanged.connect(self._show_moment)
        self.back_key = button(later("Lessons"), self.left.emit, "primary")
        self.again_key = button(later("Try again"), self.again.emit)
        self.pdf_key, self.print_key = (
            button(later("Save as PDF"), self.save),
            button(later("Print"), self.print_),
        )
        self._lay_out()
        Retranslate(self, self._write)
        worst = max(range(len(attempt.marks)), key=lambda index: attempt.marks[index].points, default=None)
        self.marks.selectRow(worst) if worst is not None else self._show_moment()

    def say(self, text: str, problem: bool = False) -> None:
        """It takes the place of the hint, and outlasts a change of language or theme."""
        self._has_news = True
        self.said.setText(text)
        set_role(self.said, "problem" if problem else "muted")

    def save(self, path: Path | None = None) -> None:
        name = f"debrief-{local(self.attempt.started_s):%Y%m%d-%H%M%S}"
        if path := path or ask_where(self, name, (".pdf",)):
            try:
                paper.save_pdf(wording.debrief_html(self.attempt), path, wording.title_of(self.attempt))
                self.say(tr("Saved {}").format(path))
            except InputError as error:
                self.say(error_text(error), problem=True)

    def print_(self, printer: QPrinter | None = None) -> None:
        asks, printer = printer is None, printer or new_printer()
        if not asks or QPrintDialog(printer, self).exec():
            paper.print_html(wording.debrief_html(self.attempt), printer)
            failed = printer.printerState() is QPrinter.PrinterState.Error
            self.say(tr("The printer did not take it.") if failed else tr("Sent to the printer."), failed)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small screen the DMI's own diagram must do."""
        if self.replay:
            self.replay.yard.setVisible(self.height() >= TALL_PX)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.replay:
            self.replay.stop()
        self._archive.close()

    def _show_moment(self) -> None:
        chosen, attempt = self.marks.chosen, self.attempt
        at_s = attempt.marks[chosen].at_s + AFTER_S if isinstance(chosen, int) else attempt.duration_s / 2
        if self.replay:
            self.replay.go_to(attempt.started_s + min(at_s, attempt.duration_s), None)
            if diagram := self.replay.yard.diagram:
                diagram.centre_on_consist(self.replay.replay.locomotive)

    def _write(self) -> None:
        attempt = self.attempt
        self._title.setText(wording.title_of(attempt))
        if not self._has_news:
            hint = (
                tr("Choose a line to see its moment.") if self.replay else tr("There is no record to replay.")
            )
            self.said.setText(hint)
        self._particulars.setText(wording.particulars(attempt))
        self.score.setText(f"{attempt.score}  {wording.verdict_text(attempt)}")
        self.score.setStyleSheet(f"color: {theme.ink(theme.GOOD if attempt.has_passed else theme.ALERT)}")
        self.marks.show_rows(
            [
                Row(index, wording.cells_of(mark), theme.ALERT if mark.points else theme.TEXT)
                for index, mark in enumerate(attempt.marks)
            ]
        )
        if self.replay:
            self.replay.write()

    def _lay_out(self) -> None:
        keys = (self.pdf_key, self.print_key, self.again_key, self.back_key)
        bar = row(label(later("TRAINING"), "badge"), self._title, self.said, *keys, spacing=10)
        bar.setStretch(2, 1)
        sheet, heading = card(), row(self.score, self._particulars, spacing=20)
        heading.setStretch(1, 1)
        inside = QVBoxLayout(sheet)
        inside.setContentsMargins(12, 4, 12, 6)
        inside.addLayout(heading)
        inside.addWidget(self.marks, 1)
        halves = QSplitter(DOWN, childrenCollapsible=False, handleWidth=6)
        halves.addWidget(sheet)
        if self.replay:
            halves.addWidget(self.replay)
            halves.setSizes([2800, 7200])
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 8, 8)
        column.addLayout(bar)
        column.addWidget(halves, 1)
