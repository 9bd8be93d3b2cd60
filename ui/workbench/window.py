"""The workbench's window."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QSizePolicy, QTabWidget, QVBoxLayout, QWidget

from app.engineering.editing.session import Session, Work
from app.engineering.versions.importing import Import
from app.station.features import Lineside
from app.station.position import Span
from app.training.trial_drive import trial_drive
from ui.about import about_key
from ui.appearance import apply_style, choose_language
from ui.application import LiveWindow, save_screenshot
from ui.controls import Choice, Elided, button, label, row, set_role
from ui.language import LANGUAGES, Retranslate, current_language, later, tr
from ui.training.window import TrainingWindow
from ui.voice.voice import Voice
from ui.workbench.codes_page import CodesPage
from ui.workbench.document import Document
from ui.workbench.map_page import MapPage
from ui.workbench.power_page import PowerPage
from ui.workbench.seal_page import SealPage
from ui.workbench.sources_page import SourcesPage
from ui.workbench.vehicles_page import VehiclesPage
from ui.workbench.wording import sentence

SIZE = QSize(1500, 920)
TITLES = {
    "sources": later("Sources"),
    "map": later("Map"),
    "codes": later("Code table"),
    "vehicles": later("Vehicles"),
    "power": later("Signalling power"),
    "seal": later("Sealing"),
}


class Workbench(LiveWindow):
    def __init__(self, session: Session | None = None, voice: Callable[[], Voice] = Voice) -> None:
        super().__init__()
        self._voice, self._is_live = voice, False
        self._doubts: Sequence[Span] = ()
        self._worded: Callable[[], str] = lambda: ""
        self.document: Document | None = None
        self.training: TrainingWindow | None = None
        self.sources, self.tabs = SourcesPage(), QTabWidget()
        self.pages: dict[str, QWidget] = {"sources": self.sources}
        self.subject, self.message = Elided("lead"), label(role="muted", wrap=True)
        self.undo_key = button(later("Undo"), lambda: self._step(-1))
        self.redo_key = button(later("Redo"), lambda: self._step(1))
        self.drive_key, self.language = (
            button(later("Drive it (F5)"), self.drive),
            Choice(LANGUAGES, choose_language),
        )
        self.tabs.addTab(self.sources, "")
        self.sources.opened.connect(self.open)
        self.sources.began.connect(lambda: self.say("", False))
        self.sources.imported.connect(self._take)
        self.sources.doubted.connect(self._mark)
        self._lay_out()
        apply_style(self, 14, 30)
        self.resize(SIZE.boundedTo(self.room))
        Retranslate(self, self._write)
        if session:
            self.sources.map_file.text.setText(str(session.path))
        if session and session.work:
            self.open(session)
        else:
            self.sources.source.setFocus()

    def go_live(self) -> None:
        self._is_live = True

    def open(self, session: Session) -> None:
        if self.document is None or session is not self.document.session:
            self._leave()
            self.sources.session, self.document = session, (document := Document(session))
            editor, seal = MapPage(document), SealPage(document)
            self.pages |= {
                "map": editor,
                "codes": CodesPage(document),
                "vehicles": VehiclesPage(document),
                "power": PowerPage(document),
                "seal": seal,
            }
            for page in list(self.pages.values())[1:]:
                self.tabs.addTab(page, "")
            seal.wanted.connect(lambda: self.show_page("map"))
            seal.wanted.connect(editor.go_to_chosen)
            document.told.connect(self.say)
            document.changed.connect(self._write)
            document.stack.indexChanged.connect(self._write)
            notes, station = list(session.notes), document.station
            self._tell(lambda: " ".join(sentence(note, station) for note in notes[-2:]), bool(notes))
            if notes:
                self.sources.show_problems(notes, station)
            self._mark(self._doubts)
            self._write()
        self.show_page("map")

    def show_page(self, name: str) -> None:
        if name in self.pages:
            self.tabs.setCurrentWidget(self.pages[name])
            self.pages[name].setFocus()

    def say(self, text: str, problem: bool) -> None:
        self._tell(lambda: text, problem)

    def _tell(self, worded: Callable[[], str], problem: bool) -> None:
        self._worded = worded
        self.message.setText(worded())
        set_role(self.message, "problem" if problem else "good")

    def drive(self) -> None:
        """In training, from just before the object that is chosen."""
        if document := self.document:
            if focused := QApplication.focusWidget():
                focused.clearFocus()  # which enters what was being typed
            towards = next((each for each in document.chosen_features if isinstance(each, Lineside)), None)
            document.attempt(
                lambda: self._show_training(
                    TrainingWindow(trial_drive(document.station, towards), self._voice())
                )
            )

    def closeEvent(self, event: QCloseEvent) -> None:
        """Nothing is asked, since unsealed work is there again next time."""
        if focused := self.focusWidget():
            focused.clearFocus()  # so that what was typed there is entered
        self.sources.job.stop()
        self._leave()

    def _step(self, steps: int) -> None:
        if self.document:
            self.say("", False)
            self.document.stack.setIndex(self.document.stack.index() + steps)

    def _show_training(self, window: TrainingWindow) -> None:
        if self.training:
            self.training.close()
        self.training = window
        window.show()
        if self._is_live:
            window.go_live()

    def _take(self, session: Session, done: Import) -> None:
        if is_new := session.work is None:
            session.work = Work(done.station, source=done.source)
        self.open(session)
        assert self.document
        if not is_new:
            self.document.put(
                tr("Import"),
                self.document.work._replace(station=done.station, source=done.source or session.source),
            )
        self.document.keep()
        self._tell(lambda: tr("Imported. The report is on the Sources page."), bool(done.report.left_out))

    def _mark(self, doubts: Sequence[Span]) -> None:
        self._doubts = doubts
        if isinstance(editor := self.pages.get("map"), MapPage):
            for view in editor.views:
                view.doubts = doubts
                view.update()

    def _leave(self) -> None:
        if self.document:
            self.document.keep()
            self.document.stack.indexChanged.disconnect(self._write)
            self.document, self._doubts = None, ()
        if self.training:
            self.training.close()
        for name in list(self.pages)[1:]:
            page = self.pages.pop(name)
            if isinstance(page, CodesPage):
                page.stop()
            self.tabs.removeTab(self.tabs.indexOf(page))
            page.deleteLater()

    def _write(self) -> None:
        self.setWindowTitle(f"{tr('ShuntGuard')} · {tr('Workbench')}")
        self.language.show_value(current_language())
        self.message.setText(self._worded())
        for index, name in enumerate(self.pages):
            self.tabs.setTabText(index, tr(TITLES[name]))
        document = self.document
        self.undo_key.setEnabled(bool(document and document.stack.canUndo()))
        self.redo_key.setEnabled(bool(document and document.stack.canRedo()))
        self.drive_key.setEnabled(bool(document))
        if document:
            header, session = document.station.header, document.session
            state = (
                tr("sealed as version {}").format(header.data_version)
                if session.is_sealed
                else tr("not sealed")
            )
            self.subject.setText(f"{header.name} · {session.path.name} · {state}")

    def _lay_out(self) -> None:
        self.language.setFixedWidth(124)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        bar = row(self.subject, self.undo_key, self.redo_key, self.drive_key, about_key(self), self.language)
        bar.setStretch(0, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 8, 4)
        column.addLayout(bar)
        column.addWidget(self.tabs, 1)
        column.addWidget(self.message)
        shortcuts: dict[str, Callable[[], object]] = {
            "Ctrl+Z": self.undo_key.click,
            "Ctrl+Y": self.redo_key.click,
            "Ctrl+Shift+Z": self.redo_key.click,
            "Ctrl+S": lambda: self.show_page("seal"),
            "F5": self.drive,
        }
        for keys, act in shortcuts.items():
            QShortcut(QKeySequence(keys), self).activated.connect(act)


def save_pages(window: Workbench, folder: Path) -> Iterator[Path]:
    window.resize(SIZE)
    try:
        for name in window.pages:
            window.show_page(name)
            is_first = name == ("map" if window.document else "sources")
            yield save_screenshot(window, folder / ("workbench.png" if is_first else f"workbench-{name}.png"))
    finally:
        window.close()
