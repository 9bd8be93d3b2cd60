"""The driver's desk, by mouse or keyboard."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton

from app.simulation.world.air_brake import APPLICATION
from app.simulation.world.desk import NOTCHES, Desk
from ui.controls import Choice, button, label
from ui.language import later, tr

BRAKE_STEPS = 5
SETTLING_VIEWS = 4  # a lever just moved is not put back by a view made before the move arrived


class DeskPanel(QFrame):
    touched = Signal()

    def __init__(self, send: Callable[[Desk], None]) -> None:
        super().__init__()
        self.setProperty("card", True)
        self._send = send
        self._settling = 0
        positions = {-1: later("Backward"), 0: later("Neutral"), 1: later("Forward")}
        self.reverser = Choice(positions, self._moved)
        self.throttle = Choice({notch: str(notch) for notch in range(NOTCHES + 1)}, self._moved)
        self.independent = Choice({step: str(step) for step in range(BRAKE_STEPS + 1)}, self._moved)
        self.automatic = Choice({kpa: str(kpa) for kpa in APPLICATION}, self._moved)
        self.emergency = button(later("Emergency brake  (X)"), self._moved, "danger")
        self.emergency.setCheckable(True)
        levers: tuple[tuple[str, Choice[Any], str, str], ...] = (
            (later("Reverser"), self.reverser, "R", "F"),
            (later("Throttle"), self.throttle, "Q", "A"),
            (later("Loco brake"), self.independent, "W", "S"),
            (later("Train brake"), self.automatic, "E", "D"),
        )
        grid = QGridLayout(self)
        grid.setColumnStretch(2, 1)
        for line, (name, lever, more, less) in enumerate(levers):
            grid.addWidget(label(name), line, 0)
            grid.addWidget(label(f"{less}/{more}", "note"), line, 1)
            grid.addWidget(lever, line, 2)
            for key, steps in ((more, 1), (less, -1)):
                QShortcut(QKeySequence(key), self).activated.connect(partial(lever.step, steps))
        grid.addWidget(self.emergency, len(levers), 0, 1, 3)
        QShortcut(QKeySequence("X"), self).activated.connect(self.emergency.click)
        for key_button in self.findChildren(QPushButton):
            key_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def show_desk(self, desk: Desk) -> None:
        """The levers follow a scripted driver."""
        self._settling = max(self._settling - 1, 0)
        if not self._settling:
            self.reverser.show_value(desk.handle)
            self.throttle.show_value(desk.notch)
            self.independent.show_value(round(desk.independent * BRAKE_STEPS))
            self.automatic.show_value(desk.reduction_kpa)
            self.emergency.setChecked(desk.emergency)
            self._interlock()

    def _moved(self, _: object = None) -> None:
        self._settling = SETTLING_VIEWS
        self.touched.emit()
        self._interlock()
        self._send(
            Desk(
                handle=self.reverser.value,
                notch=self.throttle.value,
                independent=self.independent.value / BRAKE_STEPS,
                reduction_kpa=self.automatic.value,
                emergency=self.emergency.isChecked(),
            )
        )

    def _interlock(self) -> None:
        """As on a real desk, the reverser and the throttle lock each other."""
        powering, neutral = bool(self.throttle.value), not self.reverser.value
        self.reverser.setEnabled(not powering)
        self.reverser.setToolTip(tr("Close the throttle first") if powering else "")
        self.throttle.setEnabled(powering or not neutral)
        self.throttle.setToolTip(tr("Choose a direction first") if neutral else "")
