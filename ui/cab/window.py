"""The DMI alone in a window, with the on-board host in a worker thread."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent

from app.hosts.cab_view import CabView
from app.hosts.settings import Settings
from app.hosts.worker import Worker
from app.station.station import Station
from ui.application import REFRESH_MS, LiveWindow
from ui.cab.dmi import SIZE, Dmi
from ui.cab.panel import Send
from ui.controls import row
from ui.diagram.scene import Scene
from ui.language import Retranslate, tr
from ui.voice.voice import Voice


class CabWindow(LiveWindow):
    def __init__(self, station: Station, settings: Settings, worker: Worker[CabView], send: Send) -> None:
        super().__init__()
        self._worker = worker
        self._timer = QTimer(self, interval=REFRESH_MS)
        self._timer.timeout.connect(self.refresh)
        self.dmi = Dmi(Scene(station), settings, send, Voice())
        self.setLayout(row(self.dmi))
        self.resize(SIZE)
        Retranslate(self, lambda: self.setWindowTitle(tr("ShuntGuard")))

    def go_live(self) -> None:
        self._worker.start()
        self.dmi.voice.start()
        self._timer.start()

    def refresh(self) -> None:
        self.dmi.show_view(self._worker.latest())

    def closeEvent(self, event: QCloseEvent) -> None:
        self._timer.stop()
        self._worker.stop()
        self.dmi.voice.speaker.close()
