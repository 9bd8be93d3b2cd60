"""The DMI alone in a window."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent

from app.hosts.cab_view import CabView
from app.hosts.commands import CabEnd
from app.hosts.settings import Settings
from app.hosts.worker import Worker
from app.site.display_link import DisplayLink
from app.station.station import Station
from ui.application import REFRESH_MS, LiveWindow
from ui.cab.dmi import SIZE, Dmi
from ui.cab.panel import Send
from ui.controls import row
from ui.diagram.scene import Scene
from ui.language import Retranslate, tr
from ui.voice.voice import Voice

FIRST_VIEW_S = 3.0  # a host that is still starting is not announced as failed


class DmiWindow(LiveWindow):
    def __init__(self, dmi: Dmi) -> None:
        super().__init__()
        self.dmi = dmi
        self._timer = QTimer(self, interval=REFRESH_MS)
        self._timer.timeout.connect(self.refresh)
        self.setLayout(row(dmi))
        self.resize(SIZE)
        Retranslate(self, lambda: self.setWindowTitle(tr("ShuntGuard")))

    def go_live(self) -> None:
        self.dmi.voice.start()
        self._timer.start()

    def refresh(self) -> None:
        raise NotImplementedError

    def closeEvent(self, event: QCloseEvent) -> None:
        self._timer.stop()
        self.dmi.voice.speaker.close()


class CabWindow(DmiWindow):
    """With a rig, such as a log being played, in a worker thread."""

    def __init__(self, station: Station, settings: Settings, worker: Worker[CabView], send: Send) -> None:
        super().__init__(Dmi(Scene(station), settings, send, Voice()))
        self._worker = worker

    def go_live(self) -> None:
        self._worker.start()
        super().go_live()

    def refresh(self) -> None:
        self.dmi.show_view(self._worker.latest())

    def closeEvent(self, event: QCloseEvent) -> None:
        self._worker.stop()
        super().closeEvent(event)


class AttachedCabWindow(DmiWindow):
    """One end of a real locomotive. The link runs on the window's own thread, so the host notices a freeze."""

    def __init__(self, station: Station, settings: Settings, link: DisplayLink, end: CabEnd) -> None:
        super().__init__(Dmi(Scene(station), settings, link.command, Voice(), end=end))
        self._link, self._service = link, link.open()

    def refresh(self) -> None:
        self._service.turn(0.0)
        host = self._link.host
        self.dmi.wrong_versions = bool(host.mismatch)
        self.dmi.show_view(self._link.view(), announce=host.letters > 0 or self._service.now_s > FIRST_VIEW_S)

    def closeEvent(self, event: QCloseEvent) -> None:
        super().closeEvent(event)
        self._service.at_close.close()
