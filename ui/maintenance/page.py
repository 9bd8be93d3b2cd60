"""What the terminal's pages share."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.errors import InputError
from app.files.spreadsheets import Cell, write_table
from ui.controls import row
from ui.error_wording import error_text
from ui.language import Retranslate, tr
from ui.maintenance.choosers import ask_where
from ui.maintenance.jobs import JobLine
from ui.operator.pane import Pane


class Page(QWidget):
    """It reads nothing until it is first looked at."""

    replay_wanted = Signal(float, object, object)  # a time, a locomotive and a record

    def __init__(self) -> None:
        super().__init__()
        self.job, self.column = JobLine(), QVBoxLayout(self)
        self.column.setContentsMargins(0, 4, 0, 0)
        self._opened = False
        Retranslate(self, lambda: self.write() if self._opened else None)

    def add_tools(self, left: Sequence[QWidget], right: Sequence[QWidget] = ()) -> None:
        tools = row(*left, self.job, *right)
        tools.setStretch(len(left), 1)
        self.column.addLayout(tools)

    def open(self) -> None:
        if not self._opened:
            self._opened = True
            self.load()

    def load(self) -> None:
        """Reads what it shows."""

    def write(self) -> None:
        """Shows what it has read, in the present language."""

    def stop(self) -> None:
        self.job.stop()

    def export_table(self, name: str, rows: Sequence[Sequence[Cell]], path: Path | None = None) -> None:
        if path := path or ask_where(self, name, (".xlsx", ".csv")):
            try:
                write_table(path, rows)
            except InputError as error:
                self.job.say(error_text(error), problem=True)
            else:
                self.saved(path)

    def saved(self, path: Path) -> None:
        self.job.say(tr("Saved {}").format(path))


def pane(title: str, body: QWidget, *keys: QWidget) -> Pane:
    made = Pane(title)
    made.add_keys(*keys)
    made.column.addWidget(body, 1)
    return made
