"""A page that a key opens beside the dial. The dial and the message line stay in sight."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from app.onboard.cycle.cab_view import CabView
from app.onboard.cycle.commands import Command
from ui.controls import button, label, row
from ui.language import later

Send = Callable[[Command], None]


class Panel(QFrame):
    closed = Signal()

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setProperty("card", True)
        self.column = QVBoxLayout(self)
        self.close_key = button(later("Close"), self.closed.emit)
        heading = row(label(title, "title"), self.close_key)
        heading.setStretch(0, 1)
        self.column.addLayout(heading)

    def show_view(self, view: CabView) -> None:
        """Called each cycle while the panel is open."""

    def set_scale(self, scale: float) -> None:
        margin = round(14 * scale)
        self.column.setContentsMargins(margin, margin, margin, margin)
        self.column.setSpacing(round(8 * scale))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.closed.emit()
        else:
            super().keyPressEvent(event)
