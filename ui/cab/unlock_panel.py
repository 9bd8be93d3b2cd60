"""解锁: the five unlocks, each with its conditions. One that passes something is confirmed twice."""

from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from app.hosts.cab_view import CabView
from app.hosts.commands import RequestUnlock
from app.supervision.notices import Notice
from app.supervision.rules import Rules
from app.supervision.unlocks import Unlock, windows_by_unlock
from ui.cab import wording
from ui.cab.instrument import limit_text
from ui.cab.panel import Panel, Send
from ui.controls import button, label, row
from ui.language import later, tr


class UnlockPanel(Panel):
    def __init__(self, parent: QWidget, rules: Rules, send: Send) -> None:
        super().__init__(parent, later("Unlock"))
        self._send = send
        self._target: str | None = None
        self._tripped = False
        self._asked: RequestUnlock | None = None
        self.keys: dict[Unlock, QPushButton] = {}
        for unlock, window in windows_by_unlock(rules).items():
            self.keys[unlock] = button(wording.UNLOCKS[unlock], partial(self._ask, unlock))
            condition = label(role="note", wrap=True)
            if window.speed_mps:
                text = tr("Within {:g} m of it, at up to {} km/h")
            else:
                text = tr("Within {:g} m of it, at rest")
            condition.setText(text.format(window.distance_m, limit_text(window.speed_mps)))
            line = row(self.keys[unlock], condition, spacing=12)
            line.setStretch(0, 3)
            line.setStretch(1, 2)
            self.column.addLayout(line)
        self.question = label(role="problem", wrap=True)
        self.confirm = button(later("Yes, I have leave to pass"), self._confirm, "danger")
        self.confirm.hide()
        self.column.addWidget(self.question, 1)
        self.column.addWidget(self.confirm)

    def show_view(self, view: CabView) -> None:
        verdict = view.outputs.verdict
        self._target, self._tripped = verdict.unlockable, Notice.SIGNAL_PASSED in verdict.faults
        for unlock, key in self.keys.items():
            key.setEnabled(unlock in verdict.offered)
        if self._asked and (self._asked.unlock not in verdict.offered or self._asked.target != self._target):
            self._asked = None
        self._show_question()

    def _ask(self, unlock: Unlock) -> None:
        if self._target:
            self._asked = RequestUnlock(unlock, self._target)
            if unlock.passes:
                self._show_question()
            else:
                self._confirm()

    def _show_question(self) -> None:
        asked = self._asked
        self.confirm.setVisible(asked is not None)
        if self._tripped:
            question = tr("{} has been passed while closed. Has the duty officer given you leave to move?")
        else:
            question = tr("{} will no longer be protected. Do you have leave to pass it?")
        self.question.setText(question.format(asked.target) if asked else "")

    def _confirm(self) -> None:
        if self._asked:
            self._send(self._asked)
        self.closed.emit()
