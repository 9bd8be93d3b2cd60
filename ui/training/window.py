"""The training window: a bar that chooses the scenario, the driver and the pace, over the exercise itself."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QComboBox, QVBoxLayout

from app.simulation.course import Course
from app.simulation.scenario import Style
from app.simulation.training import HandOver
from ui import theme
from ui.application import REFRESH_MS, LiveWindow
from ui.controls import Choice, button, label, row
from ui.diagram.scene import Scene
from ui.language import LANGUAGES, Retranslate, current_language, later, set_language, tr
from ui.training.exercise import Exercise
from ui.training.log import in_language
from ui.training.office import TrainingTerminal
from ui.voice.voice import Voice

if TYPE_CHECKING:
    from ui.operator.window import OperatorWindow

SIZE = QSize(1600, 1000)
DRIVERS: dict[Style | None, str] = {
    None: later("You drive"),
    "careful": later("Watch a careful driver"),
    "late": later("Watch a late driver"),
    "asleep": later("Watch a sleeping driver"),
    "reckless": later("Watch a reckless driver"),
    "absent": later("Nobody in the cab"),
}
PACES = {0: later("Pause"), 1: "×1", 4: "×4"}


class TrainingWindow(LiveWindow):
    def __init__(self, course: Course, voice: Voice | None = None) -> None:
        super().__init__()
        self._course, self.voice = course, voice or Voice()
        self.scene = Scene(course.station)
        self._timer = QTimer(self, interval=REFRESH_MS)
        self._timer.timeout.connect(self.refresh)
        self.scenarios, self.drivers = QComboBox(), QComboBox()
        for box, choices in ((self.scenarios, course.scenarios), (self.drivers, DRIVERS)):
            box.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # or the desk's keys would pick from the list
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(16)
            box.addItems([""] * len(choices))
        self.scenarios.setCurrentIndex(list(course.scenarios).index(course.chosen))
        self.scenarios.currentIndexChanged.connect(self.restart)
        self.drivers.activated.connect(self._hand_over)
        self.pace = Choice(PACES, self._set_pace)
        self.pace.show_value(1)
        self.language = Choice(LANGUAGES, set_language)
        self.office_key = button(later("Operator terminal"), self.open_office)
        self.office: OperatorWindow | None = None
        self.restart_key = button(later("Restart"), self.restart)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)  # so that no button starts with it
        self.setFocus()
        self.setStyleSheet(theme.style_sheet(14, 30))
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(8, 8, 8, 8)
        self._add_bar()
        self.exercise = self._begin()
        Retranslate(self, self._write)
        self.resize(SIZE.boundedTo(self.screen().availableSize() * 0.96))

    def go_live(self) -> None:
        self.voice.start()
        self.exercise.worker.start()
        self._timer.start()

    def refresh(self) -> None:
        self.exercise.refresh()

    def restart(self) -> None:
        self.exercise.worker.stop()
        self.exercise.hide()
        self.exercise.deleteLater()
        self.exercise = self._begin()
        if self._timer.isActive():
            self.exercise.worker.start()

    def open_office(self) -> "OperatorWindow":
        """The duty officer's window, on the same exercise."""
        from ui.operator.window import OperatorWindow  # most exercises never open it

        if self.office is None or not self.office.isVisible():
            terminal = TrainingTerminal(lambda: self.exercise)
            self.office = OperatorWindow(self.scene, terminal, terminal.poll, training=True)
            self.office.show()
            if self._timer.isActive():
                self.office.go_live()
        self.office.raise_()
        return self.office

    def choose_driver(self, style: Style | None) -> None:
        self.drivers.setCurrentIndex(list(DRIVERS).index(style))
        self._hand_over()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._timer.stop()
        self.exercise.worker.stop()
        self.voice.speaker.close()
        if self.office:
            self.office.close()

    def _add_bar(self) -> None:
        self.pace.setFixedWidth(170)
        self.language.setFixedWidth(140)
        bar = row(
            label(later("TRAINING"), "badge"),
            self.scenarios,
            self.drivers,
            self.pace,
            self.restart_key,
            self.office_key,
        )
        bar.setStretch(1, 3)
        bar.setStretch(2, 2)
        bar.addStretch(3)
        bar.addWidget(self.language)
        self._column.addLayout(bar)

    def _begin(self) -> Exercise:
        training = self._course.begin(list(self._course.scenarios)[self.scenarios.currentIndex()])
        training.simulation.hand_over(list(DRIVERS)[self.drivers.currentIndex()])
        if (station := training.simulation.world.station) is not self.scene.station:
            self.scene = Scene(station)
            if self.office:
                self.office.close()
        exercise = Exercise(training, self.scene, self.voice)
        exercise.desk.touched.connect(lambda: self.drivers.setCurrentIndex(0))  # a person beats automation
        exercise.worker.pace = self.pace.value
        exercise.refresh()
        self._column.addWidget(exercise, 1)
        return exercise

    def _hand_over(self) -> None:
        self.exercise.training.send(HandOver(list(DRIVERS)[self.drivers.currentIndex()]))

    def _set_pace(self, pace: int) -> None:
        self.exercise.worker.pace = pace

    def _write(self) -> None:
        self.setWindowTitle(f"{tr('ShuntGuard')} · {tr('TRAINING')}")
        self.language.show_value(current_language())
        for index, (name, scenario) in enumerate(self._course.scenarios.items()):
            self.scenarios.setItemText(index, in_language(scenario.title) or name)
        for index, caption in enumerate(DRIVERS.values()):
            self.drivers.setItemText(index, tr(caption))
