"""The DMI's row of keys. One that cannot be used says why."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QKeySequence, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from ui import theme
from ui.language import tr
from ui.painting import Canvas
from ui.theme import CENTRE


class Key(QPushButton):
    def __init__(self, parent: QWidget, place: QRectF, caption: str, shortcut: str) -> None:
        super().__init__(parent)
        self.place, self._caption, self._shortcut = place, caption, shortcut
        self.reason = ""
        self._beckoning = False
        self.cut_short: list[str] = []
        self.setShortcut(QKeySequence(shortcut))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def offer(self, reason_against: str = "", beckoning: bool = False) -> None:
        """`reason_against` is marked with `later`. A key that beckons is waiting to be pressed."""
        if (reason_against, beckoning) != (self.reason, self._beckoning):
            self.reason, self._beckoning = reason_against, beckoning
            self.setEnabled(not reason_against)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.isEnabled():
            fill, ink, note = theme.PANEL, theme.FAINT, theme.MUTED
        elif self.isDown() or self.isChecked() or self._beckoning:
            fill, ink, note = (
                theme.ACCENT if self.isDown() or self.isChecked() else theme.YELLOW,
                *[theme.GROUND] * 2,
            )
        else:
            fill, ink, note = theme.RAISED, theme.TEXT, theme.MUTED
        width = self.place.width()
        canvas = Canvas(self, self.width() / width)
        canvas.box(
            QRectF(1, 1, width - 2, self.place.height() - 2), fill, theme.EDGE if self.isEnabled() else None
        )
        canvas.write(QRectF(4, 6, width - 8, 32), tr(self._caption), 23, ink, CENTRE, bold=True)
        canvas.write(QRectF(4, 38, width - 8, 18), tr(self.reason) or self._shortcut, 13, note, CENTRE)
        canvas.end()
        self.cut_short = canvas.cut_short
