"""The maintenance terminal. It asks only for log-ins and records, so its failure stops nothing (VSTR 8.1.3.4)."""

import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QVBoxLayout, QWidget

from app.analysis.archive import Archive
from app.errors import InputError
from app.mss.parts import DiagramObject, Subject
from app.recording.files import OWN_RECORD
from app.recording.periods import ClockTime
from ui import theme
from ui.about import about_key
from ui.appearance import THEMES, apply_style, choose_language, choose_theme
from ui.application import LiveWindow, save_screenshot
from ui.calls.times_pane import FetchTimes
from ui.controls import Choice, button, label, row
from ui.equipment.pages import TITLES as EQUIPMENT_TITLES
from ui.equipment.pages import equipment_pages
from ui.equipment.source import Source
from ui.equipment.tree_page import TreePage
from ui.language import LANGUAGES, Retranslate, current_language, later, tr
from ui.maintenance.captures_page import CapturesPage
from ui.maintenance.collection_page import CollectionPage
from ui.maintenance.links_page import LinksPage
from ui.maintenance.live_page import LivePage, Watch
from ui.maintenance.log_in_page import LogInPage
from ui.maintenance.page import Page
from ui.maintenance.replay_page import ReplayPage
from ui.maintenance.scores_page import ScoresPage
from ui.maintenance.statistics_page import StatisticsPage
from ui.operator.status_line import StatusLine, trouble_text

SIZE = QSize(1600, 1000)
POLL_MS, POLLS_A_PICTURE = 20, 10  # a link that is read late would seem slow
FIRST_VIEW_S = 5.0
ROOMY_TAB_PX, CLOSE_TABS = 105, "QTabBar::tab { padding-left: 5px; padding-right: 5px; }"
TITLES = {
    "live": later("Live"),
    "replay": later("Replay"),
    "statistics": later("Statistics"),
    "scores": later("Scores"),
    "links": later("Link quality"),
    "collection": later("Collection"),
    "captures": later("Captures"),
}


class MaintenanceWindow(LiveWindow):
    def __init__(
        self,
        archive: Archive,
        watch: Watch | None,
        shifts: Sequence[ClockTime],
        source: Source | None = None,
        call_times: FetchTimes | None = None,
    ) -> None:
        super().__init__()
        self.archive, self._watch, self._polls, self._started_s = archive, watch, 0, time.monotonic()
        self._shifts, self._terminal = shifts, watch.terminal if watch else None
        self._log_in = self._terminal.unit.log_in if self._terminal else None
        self.log_in = LogInPage(self._log_in) if self._log_in else None
        self.collection = CollectionPage(self._terminal, self._open_own_record) if self._terminal else None
        self.own_record: MaintenanceWindow | None = None
        self._allowed: Sequence[str] | None = None
        self.live = LivePage(watch) if watch else None
        self.replay, self.links = (
            ReplayPage(archive, shifts),
            LinksPage(archive, shifts, live=watch is not None),
        )
        self.pages: dict[str, Page] = {"live": self.live} if self.live else {}
        if source:
            source.poll()
        self.source, self.equipment = source, equipment_pages(source) if source else {}
        self.pages |= self.equipment if watch or not archive.files else {}
        self.pages |= {
            "replay": self.replay,
            "statistics": StatisticsPage(archive, shifts, call_times),
            "scores": ScoresPage(archive, shifts),
            "links": self.links,
            **({"collection": self.collection} if self.collection else {}),
            "captures": CapturesPage(),
        }
        self.pages |= self.equipment
        self.status = StatusLine(watch.station.header.name) if watch else None
        self.tabs, self._stack = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self.language = Choice(LANGUAGES, choose_language)
        self.theme_key = button("", lambda: choose_theme(_other_theme()))
        self.user, self.log_out_key = label(role="muted"), button(later("Log out"), self._log_out)
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._lay_out()
        self._admit()
        Retranslate(self, self._write)
        self.resize(SIZE.boundedTo(self.room))

    def go_live(self) -> None:
        self.show_page(next(iter(self.pages)))
        (self.tabs if self._allowed or not self.log_in else self.log_in).setFocus()
        if self._watch:
            self._timer.start()
        if self.source:
            self.source.timer.start()

    def show_page(self, name: str) -> Page:
        """One that the user may not see stays out of sight."""
        page = self.pages[name]
        if name not in (self._allowed or ()):
            self.refresh()
            return page
        self.tabs.setCurrentIndex(list(self.pages).index(name))
        self._stack.setCurrentWidget(page)
        if page is not self.replay:
            self.replay.transport.play(False)
        page.open()
        self.refresh()
        return page

    def refresh(self) -> None:
        if self._watch and self.status and self.live:
            view, link = self._watch.link.view(), self._watch.link
            self.status.show_view(
                view, trouble_text(link, time.monotonic() - self._started_s < FIRST_VIEW_S), None
            )
            self.links.hear(view)
            if self._stack.currentWidget() is self.live:
                self.live.show_view(view)
            else:
                self.live.hear(view)
            if self.log_in and self.collection:
                self._admit()
                self.log_in.show_view(view)
                self._write_tabs()
                if self.collection.isVisible():
                    self.collection.write()

    def pose(self) -> None:
        """For pictures of every page, which nobody is there to log in for."""
        self._log_in = None
        self._admit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A tab that has scrolled out of sight would hide its alarms."""
        style = CLOSE_TABS if self.width() < ROOMY_TAB_PX * len(self.pages) else ""
        if style != self.tabs.styleSheet():
            self.tabs.setStyleSheet(style)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._timer.stop()
        if self.source:
            self.source.timer.stop()
        for page in self.pages.values():
            page.stop()
        self._close_own_record()

    def _admit(self) -> None:
        """Shows the pages that whoever is logged in may see, and no others."""
        session = self._log_in.session if self._log_in else None
        may_read = self._log_in is None or (session is not None and session.may_read_records)
        allowed = list(self.pages) if may_read else ["live"] if session else []
        self.user.setText(session.person.name if session else "")
        if allowed == self._allowed:
            return
        is_change, self._allowed = self._allowed is not None, allowed
        self.replay.transport.play(False)
        self._close_own_record()
        for index, name in enumerate(self.pages):
            self.tabs.setTabEnabled(index, name in allowed or not allowed)
            self.tabs.setTabToolTip(index, "" if name in allowed else tr("Your role may not do that."))
        self.tabs.setVisible(bool(allowed))
        self.user.setVisible(session is not None)
        self.log_out_key.setVisible(session is not None)
        if self.log_in and not allowed:
            self._stack.setCurrentWidget(self.log_in)
            self.log_in.name.clear()
            self.log_in.setFocus()
        elif is_change:
            self.show_page(allowed[0])

    def _log_out(self) -> None:
        if self._log_in:
            self._log_in.end()

    def _open_own_record(self) -> None:
        """In a window of its own, since beside the ground's records it would count everything twice."""
        assert self._terminal and self.collection
        known = self.own_record
        archive = known.archive if known else Archive([self._terminal.own_folder], self._terminal.keyring)
        try:
            archive.refresh()
            archive.insist()
        except InputError:
            self.collection.job.say(tr("Nothing has been recorded yet."), problem=True)
            return
        self.own_record = known or MaintenanceWindow(archive, None, self._shifts)
        if known:
            known.replay.load()
        self.own_record.show()
        self.own_record.go_live()

    def _close_own_record(self) -> None:
        """It is kept for the next time, since a plot can crash when Python collects it."""
        if window := self.own_record:
            window.replay.transport.play(False)
            window.close()
            window.archive.close()

    def _lay_out(self) -> None:
        for page in self.pages.values():
            self.tabs.addTab("")
            self._stack.addWidget(page)
            page.replay_wanted.connect(self._replay)
        if self.log_in:
            self._stack.addWidget(self.log_in)
        if self.source:
            self.source.changed.connect(self._write)
            for page in self.equipment.values():
                page.subject_wanted.connect(self._show_subject)
            if self.live:
                self.live.yard.thing_clicked.connect(self._show_thing)
        self.tabs.currentChanged.connect(lambda index: self.show_page(list(self.pages)[index]))
        self.language.setFixedWidth(140)
        self.user.setMaximumWidth(140)
        apply_style(self, 14, 30)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 8, 8)
        column.setSpacing(2)
        heading: QWidget = self.status or self._folder_line()
        about = about_key(self, self._watch.station if self._watch else None)
        top = row(heading, about, self.theme_key, self.language)
        top.setStretch(0, 1)
        column.addLayout(top)
        column.addLayout(second := row(self.tabs, self.user, self.log_out_key))
        second.setStretch(0, 1)
        column.addWidget(self._stack, 1)

    def _folder_line(self) -> QWidget:
        station, name, folders, line = (
            self.archive.newest_station() or (self.source and self.source.station),
            label(role="title"),
            label(role="muted"),
            QWidget(),
        )
        name.setText(station.header.name if station else "")
        names = [folder.resolve().name for folder in self.archive.folders]
        Retranslate(
            folders,
            lambda: folders.setText(
                tr("This terminal's own record") if names == [OWN_RECORD] else " · ".join(names)
            ),
        )
        line.setLayout(layout := row(name, label(later("Records"), "badge"), folders, spacing=12))
        layout.addStretch(1)
        return line

    def _write(self) -> None:
        self.setWindowTitle(f"{tr('ShuntGuard')} · {tr('Maintenance terminal')}")
        self.language.show_value(current_language())
        self.theme_key.setText(tr(THEMES[_other_theme()]))
        self._write_tabs()

    def _write_tabs(self) -> None:
        for index, name in enumerate(self.pages):
            alarms = self.source.alarms if self.source and name == "equipment" else 0
            alarms += self.collection.troubles if self.collection and name == "collection" else 0
            text = tr((TITLES | EQUIPMENT_TITLES)[name]) + f" ▲ {alarms}" * bool(alarms)
            if text != self.tabs.tabText(index):
                self.tabs.setTabText(index, text)

    def _show_thing(self, thing: DiagramObject) -> None:
        if isinstance(page := self.show_page("equipment"), TreePage):
            page.show_thing(thing)

    def _show_subject(self, subject: Subject) -> None:
        self.show_page(subject.page)
        self.equipment[subject.page].show_subject(subject.name)

    def _poll(self) -> None:
        if self._watch:
            self._watch.poll()
        self._polls += 1
        if self._polls % POLLS_A_PICTURE == 0:
            self.refresh()

    def _replay(self, time_s: float, locomotive: str | None, path: Path | None) -> None:
        self.replay.go_to(time_s, locomotive, path)
        self.show_page("replay")


def _other_theme() -> str:
    return theme.DAY if theme.current() == theme.NIGHT else theme.NIGHT


def save_pages(
    window: MaintenanceWindow, folder: Path, live_s: float, into_s: float | None
) -> Iterator[Path]:
    """After it has listened for `live_s`. The replay is `into_s` from the first record's start, if that is given."""
    window.resize(SIZE)
    window.show()
    window.go_live()
    loop = QEventLoop()
    QTimer.singleShot(round(live_s * 1000), loop.quit)
    loop.exec()
    try:
        if window.log_in:
            yield save_screenshot(window, folder / "maintenance-log-in.png")
            window.pose()
            window.archive.refresh()
        for index, name in enumerate(window.pages):
            window.show_page(name).job.wait()
            if (
                name == "replay"
                and into_s is not None
                and window.archive.files
                and (span := window.archive.span(window.archive.files[0].path))
            ):
                window.replay.seek(span.from_s + into_s)
            yield save_screenshot(
                window, folder / (f"maintenance-{name}.png" if index else "maintenance.png")
            )
    finally:
        window.close()
        window.deleteLater()
