"""解锁: each unlock with its conditions, and the lie of points. What lets the move pass is confirmed twice."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QWidget

from app.onboard.cycle.cab_view import CabView
from app.onboard.cycle.commands import ConfirmLie, RequestUnlock
from app.station.features import Lie
from app.station.station import Station
from app.supervision.notices import Notice
from app.supervision.rules import Rules, Window
from app.supervision.targets import OF_CONSISTS, Kind
from app.supervision.unlocks import Unlock, windows_by_unlock
from app.supervision.unproved_turnouts import Fork
from ui.cab import wording
from ui.cab.instrument import limit_text, target_name
from ui.cab.panel import Panel, Send
from ui.controls import button, label, row
from ui.language import Retranslate, later, tr
from ui.theme import CENTRE


class UnlockPanel(Panel):
    keeps_target = True

    def __init__(self, parent: QWidget, rules: Rules, send: Send, station: Station | None = None) -> None:
        super().__init__(parent, later("Unlock"))
        self._send, self._station = send, station
        self._target: str | None = None
        self._tripped = False
        self._kind: Kind | None = None  # of the target
        self._fork: Fork | None = None
        self._asked: RequestUnlock | ConfirmLie | None = None
        self.keys: dict[Unlock, QPushButton] = {}
        self._offers = QWidget()
        grid = QGridLayout(self._offers)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        for index, (unlock, window) in enumerate(windows_by_unlock(rules).items()):
            self.keys[unlock] = button(wording.UNLOCKS[unlock], partial(self._ask, unlock))
            condition = label(role="note")
            condition.setAlignment(CENTRE)
            Retranslate(condition, partial(_write_condition, condition, window))
            line, column = divmod(index, 2)
            grid.addWidget(self.keys[unlock], 2 * line, column)
            grid.addWidget(condition, 2 * line + 1, column)
            grid.setColumnStretch(column, 1)
        self.column.addWidget(self._offers, 1)
        self.points = label()
        self.lies = {lie: button(text, partial(self._ask_lie, lie)) for lie, text in wording.LIES.items()}
        self.question = label(role="problem", wrap=True)
        self.confirm = button("", self._confirm, "danger")
        self.back = button(later("No, go back"), self._go_back)
        self.column.addWidget(self.question, 1)
        self.column.addLayout(_halves(self.points, *self.lies.values()))
        # Yes comes where the turnout's name was, and under no key, so that a double touch cannot give it.
        self.column.addLayout(_halves(self.confirm, self.back))
        self._show_question()

    def show_view(self, view: CabView) -> None:
        verdict = view.outputs.verdict
        self._target, self._tripped = verdict.unlockable, Notice.SIGNAL_PASSED in verdict.faults
        self._kind = verdict.stop.kind if verdict.stop and verdict.stop.name == self._target else None
        for unlock, key in self.keys.items():
            key.setEnabled(unlock in verdict.offered)
        self._fork = fork = verdict.fork
        self.points.setText(
            tr("Turnout {}").format(target_name(self._station, fork.turnout))
            if fork
            else tr("No points to confirm")
        )
        for lie, key in self.lies.items():
            key.setEnabled(fork is not None and fork.confirmed is not lie)
        if not self._is_on_offer(verdict.offered):
            self._asked = None
        self._show_question()

    def _is_on_offer(self, offered: tuple[Unlock, ...]) -> bool:
        if isinstance(asked := self._asked, ConfirmLie):
            return self._fork is not None and self._fork.turnout == asked.turnout
        return asked is not None and asked.unlock in offered and asked.target == self._target

    def _ask_lie(self, lie: Lie) -> None:
        if self._fork:
            self._asked = ConfirmLie(self._fork.turnout, lie)
            self._show_question()

    def _ask(self, unlock: Unlock) -> None:
        if self._target:
            self._asked = RequestUnlock(unlock, self._target)
            if unlock.passes:
                self._show_question()
            else:
                self._confirm()

    def _go_back(self) -> None:
        self._asked = None
        self._show_question()

    def _show_question(self) -> None:
        asked = self._asked
        of_a_lie = isinstance(asked, ConfirmLie)
        for part in (self.question, self.confirm, self.back):
            part.setVisible(asked is not None)
        for offer in (self._offers, self.points, *self.lies.values()):
            offer.setVisible(asked is None)
        self.confirm.setText(tr("Yes, it does") if of_a_lie else tr("Yes, I have leave to pass"))
        self.question.setText(self._question_for(asked) if asked else "")

    def _question_for(self, asked: RequestUnlock | ConfirmLie) -> str:
        if isinstance(asked, ConfirmLie):
            normal = tr("Has the shunter seen that turnout {} lies normal?")
            reverse = tr("Has the shunter seen that turnout {} lies reverse?")
            return (normal if asked.lie is Lie.NORMAL else reverse).format(
                target_name(self._station, asked.turnout)
            )
        if self._tripped:
            question = tr("{} has been passed while closed. Has the duty officer given you leave to move?")
        elif self._kind is Kind.RELEASED:
            question = tr("{} is not locked for you. Has the duty officer given you leave to set back?")
        elif self._kind in OF_CONSISTS:
            question = tr(
                "You will not be braked for locomotive {}. Has the shunter seen that the way is safe?"
            )
        elif asked.unlock is Unlock.WALKING_PACE:
            question = tr("{} will no longer be protected. Has the shunter seen that the way is safe?")
        else:
            question = tr("{} will no longer be protected. Do you have leave to pass it?")
        return question.format(target_name(self._station, asked.target, self._kind))

    def _confirm(self) -> None:
        if self._asked:
            self._send(self._asked)
        self.closed.emit()


def _halves(first: QWidget, *others: QWidget) -> QHBoxLayout:
    """The first has the left half, and the others share the right."""
    line = row(first, *others)
    for index in range(line.count()):
        line.setStretch(index, 1 if index else len(others))
    return line


def _write_condition(condition: QLabel, window: Window) -> None:
    text = tr("Within {:g} m, at up to {} km/h") if window.speed_mps else tr("Within {:g} m, at rest")
    condition.setText(text.format(window.distance_m, limit_text(window.speed_mps)))
