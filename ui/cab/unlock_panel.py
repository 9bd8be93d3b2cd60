"""解锁: each unlock with its conditions, and the lie of points. What lets the move pass is confirmed twice."""

from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from app.onboard.cycle.cab_view import CabView
from app.onboard.cycle.commands import ConfirmLie, RequestUnlock
from app.station.features import Lie
from app.supervision.notices import Notice
from app.supervision.rules import Rules
from app.supervision.targets import OF_CONSISTS, Kind
from app.supervision.unlocks import Unlock, windows_by_unlock
from app.supervision.unproved_turnouts import Fork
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
        self._kind: Kind | None = None  # of the target
        self._fork: Fork | None = None
        self._asked: RequestUnlock | ConfirmLie | None = None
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
        self.points = label()
        self.lies = {lie: button(text, partial(self._ask_lie, lie)) for lie, text in wording.LIES.items()}
        self.column.addLayout(row(self.points, *self.lies.values(), spacing=12))
        self.question = label(role="problem", wrap=True)
        self.confirm = button("", self._confirm, "danger")
        self.confirm.hide()
        asking = row(self.question, self.confirm, spacing=12)
        asking.setStretch(0, 1)
        self.column.addLayout(asking, 1)

    def show_view(self, view: CabView) -> None:
        verdict = view.outputs.verdict
        self._target, self._tripped = verdict.unlockable, Notice.SIGNAL_PASSED in verdict.faults
        self._kind = verdict.stop.kind if verdict.stop and verdict.stop.name == self._target else None
        for unlock, key in self.keys.items():
            key.setEnabled(unlock in verdict.offered)
        self._fork = fork = verdict.fork
        self.points.setText(tr("Turnout {}").format(fork.turnout) if fork else tr("No points to confirm"))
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

    def _show_question(self) -> None:
        asked = self._asked
        self.confirm.setVisible(asked is not None)
        of_a_lie = isinstance(asked, ConfirmLie)
        for part in (self.points, *self.lies.values()):  # a long question needs their room
            part.setVisible(asked is None or of_a_lie)
        self.confirm.setText(tr("Yes, it does") if of_a_lie else tr("Yes, I have leave to pass"))
        self.question.setText(self._question_for(asked) if asked else "")

    def _question_for(self, asked: RequestUnlock | ConfirmLie) -> str:
        if isinstance(asked, ConfirmLie):
            normal = tr("Has the shunter seen that turnout {} lies normal?")
            reverse = tr("Has the shunter seen that turnout {} lies reverse?")
            return (normal if asked.lie is Lie.NORMAL else reverse).format(asked.turnout)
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
        return question.format(asked.target)

    def _confirm(self) -> None:
        if self._asked:
            self._send(self._asked)
        self.closed.emit()
