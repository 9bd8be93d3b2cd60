"""One part of the operator's screen: a title, its keys, and what it shows."""

from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from ui.controls import label, row


class Pane(QFrame):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.setProperty("card", True)
        self.title = label(title, "title")
        self.heading = row(self.title, spacing=4)
        self.heading.addStretch(1)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(10, 8, 10, 8)
        self.column.addLayout(self.heading)

    def add_keys(self, *keys: QWidget) -> None:
        for key in keys:
            self.heading.addWidget(key)


def offer(key: QWidget, reason_against: str) -> None:
    """A key that cannot be used says why. A tool tip is read as markup, so the reason is never a user's text."""
    key.setEnabled(not reason_against)
    if key.toolTip() != reason_against:
        key.setToolTip(reason_against)
