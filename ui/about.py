"""The About box."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QLabel, QPushButton, QVBoxLayout, QWidget

from app.about import versions
from app.station.station import Station
from ui.controls import button, label, row
from ui.language import later, said, tr


class AboutBox(QDialog):
    def __init__(self, parent: QWidget, station: Station | None) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(parent.window().windowTitle())
        lines = [said(line) for line in versions()]
        if station:
            seal = station.checksum.partition(":")[2][:8]
            lines.append(
                tr("Map {}, version {} ({})").format(station.header.name, station.header.data_version, seal)
            )
        self.versions, icon = label(), QLabel()
        self.versions.setText("\n".join(lines))
        self.versions.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        icon.setPixmap(QGuiApplication.windowIcon().pixmap(QSize(48, 48)))
        heading = row(icon, label(later("ShuntGuard"), "figure"), spacing=12)
        heading.addStretch(1)
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 16, 20, 16)
        column.setSpacing(12)
        column.addLayout(heading)
        column.addWidget(self.versions)
        for text in (
            later("An aid to the driver, with no safety certification."),
            later(
                "It uses Qt under the LGPL, and other free software. A package has each licence in its licences folder."
            ),
        ):
            column.addWidget(label(text, "muted", wrap=True))
        column.addWidget(button(later("Close"), self.accept, "primary"), 0, Qt.AlignmentFlag.AlignRight)
        self.setMinimumWidth(440)


def about_key(window: QWidget, station: Station | None = None) -> QPushButton:
    key = button(later("About"), lambda: AboutBox(window, station).open())
    key.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return key
