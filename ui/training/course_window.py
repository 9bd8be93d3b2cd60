"""Training mode's window. It opens on the lessons, and shows a lesson, a debrief or free practice in their place."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QProcess, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from app.errors import InputError
from app.onboard.cycle.settings import Settings
from app.simulation.scenario import Style
from app.site.launcher import own_command
from app.training.attempt import LessonAttempt
from app.training.lesson import Offered, load_lesson
from app.training.results import Attempt, Results
from app.training.scenario_list import ScenarioList
from ui.appearance import apply_style
from ui.application import LiveWindow
from ui.controls import button
from ui.error_wording import error_text
from ui.language import Retranslate, current_language, later, tr
from ui.maintenance.choosers import ask_which
from ui.training.lesson_list import LessonList
from ui.training.lesson_window import LessonWindow
from ui.training.simulator import SIZE, Simulator
from ui.training.window import TrainingWindow
from ui.voice.voice import Voice

if TYPE_CHECKING:
    from ui.training.debrief import Debrief


class CourseWindow(LiveWindow):
    def __init__(
        self,
        lessons: list[Offered],
        troubles: Sequence[str] = (),
        settings: Settings | None = None,
        records: Path | None = None,
        voice: Callable[[], Voice] = Voice,
    ) -> None:
        super().__init__()
        self._lessons, self._settings, self._records, self._voice = lessons, settings, records, voice
        self._is_live = False
        self.results = Results(records)
        self.list = LessonList(lessons, self.results)
        self.page: QWidget = self.list
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.list)
        self.list.started.connect(self.start)
        self.list.reviewed.connect(self.review)
        self.list.practice_wanted.connect(self.practise)
        self.list.file_wanted.connect(self.open_file)
        self.list.workbench_wanted.connect(self.open_workbench)
        left_out = [*troubles, *self.results.troubles]
        self.list.say(
            tr("Files left out: {}. {}").format(len(left_out), error_text(left_out[0])) if left_out else ""
        )
        apply_style(self, 14, 30)
        Retranslate(self, lambda: self.setWindowTitle(f"{tr('ShuntGuard')} · {tr('TRAINING')}"))
        self.resize(SIZE.boundedTo(self.room))
        self.list.table.setFocus()

    def go_live(self) -> None:
        self._is_live = True
        if isinstance(self.page, Simulator):
            self.page.go_live()

    def start(self, offered: Offered, driver: Style | None = None) -> None:
        try:
            page = LessonWindow(lambda: LessonAttempt(offered, self._settings, self._records), self._voice())
        except InputError as error:
            return self.list.say(error_text(error))
        page.choose_driver(driver)
        page.ended.connect(lambda: self._end(page))
        return self._show(page)

    def practise(self) -> None:
        page = TrainingWindow(ScenarioList(settings=self._settings, records=self._records), self._voice())
        page.bar.insertWidget(1, back := button(later("Lessons"), self.show_list))
        back.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._show(page)

    def open_workbench(self) -> None:
        """As a program of its own, since it can open a port and training must not."""
        program, *arguments = own_command()
        is_started, _ = QProcess.startDetached(program, [*arguments, "edit", "--lang", current_language()])
        self.list.say("" if is_started else tr("The workbench could not be started."))

    def review(self, attempt: Attempt) -> "Debrief":
        from ui.training.debrief import Debrief  # its plots are slow to load

        page = Debrief(attempt, self._records)
        offered = next((one for one in self._lessons if one.name == attempt.lesson), None)
        page.left.connect(self.show_list)
        page.again_key.setEnabled(offered is not None)
        page.again.connect(lambda: self.start(offered) if offered else None)
        self._show(page)
        return page

    def open_file(self, path: Path | None = None) -> None:
        if path := path or ask_which(self, tr("Open a lesson file"), "TOML (*.toml)"):
            try:
                self.offer(load_lesson(str(path)))
            except InputError as error:
                self.list.say(error_text(error))

    def offer(self, offered: Offered) -> None:
        """In place of one of the same name, so that an author can change a file and open it again."""
        at = next((n for n, one in enumerate(self._lessons) if one.name == offered.name), len(self._lessons))
        self._lessons[at : at + 1] = [offered]
        self.list.say("")
        self.list.refresh()
        self.list.table.selectRow(at)

    def show_list(self) -> None:
        self.list.refresh()
        self._show(self.list)
        self.list.table.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.page is not self.list:
            self.page.close()

    def _end(self, page: LessonWindow) -> None:
        if page is not self.page:
            return
        page.close()
        attempt = page.sitting.finish(self.list.trainee)
        debrief = self.review(attempt)
        if not attempt.is_demonstration:
            try:
                self.results.keep(attempt)
            except InputError as error:
                debrief.say(
                    tr("This result is not stored. Print it, or save it elsewhere. {}").format(
                        error_text(error)
                    ),
                    True,
                )
        if attempt.has_passed and not attempt.is_demonstration:
            self.list.choose_next()

    def _show(self, page: QWidget) -> None:
        if self.page is not self.list:
            self.page.close()
            self._stack.removeWidget(self.page)
            self.page.deleteLater()
        self.page = page
        if page is not self.list:
            self._stack.addWidget(page)
        self._stack.setCurrentWidget(page)
        page.setFocus()
        if self._is_live and isinstance(page, Simulator):
            page.go_live()
