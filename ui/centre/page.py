"""What the management terminal's pages share."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QDateTime, Signal
from PySide6.QtWidgets import QLineEdit, QPushButton

from app.centre.client.user_session import UserSession
from app.centre.messages import Overview, Request
from app.recording.periods import By, Period, period_at
from ui.controls import button, label, set_role
from ui.language import Retranslate, later, tr
from ui.maintenance.choosers import MomentBox
from ui.maintenance.page import Page

Wanted = TypeVar("Wanted")


class CentrePage(Page):
    past_wanted = Signal(str, float)  # a locomotive and a time

    def __init__(self, session: UserSession) -> None:
        super().__init__()
        self.session = session
        self.overview: Overview | None = None

    def open(self) -> None:
        self._opened = True
        self.load()

    def show_overview(self, overview: Overview | None) -> None:
        """None while no centre is heard."""
        self.overview = overview

    def ask(self, request: Request, wanted: type[Wanted], done: Callable[[Wanted], object]) -> None:
        self.job.start(lambda _: self.session.ask(request, wanted), done)


class Between:
    """A period that is typed. It begins as today."""

    def __init__(self, changed: Callable[[], object]) -> None:
        self.since, self.until, dash = MomentBox(changed), MomentBox(changed), label(role="muted")
        dash.setText("–")
        self.widgets = self.since, dash, self.until
        for box, time_s in zip(
            (self.since, self.until), period_at(QDateTime.currentSecsSinceEpoch(), By.DAY), strict=True
        ):
            box.show_time(time_s)

    @property
    def period(self) -> Period:
        return Period(max(self.since.time_s, 0), max(self.until.time_s, 0))


def entry(hint: str, width: int = 0, secret: bool = False) -> QLineEdit:
    made = QLineEdit(maxLength=128)
    made.setEchoMode(QLineEdit.EchoMode.Password if secret else QLineEdit.EchoMode.Normal)
    if width:
        made.setFixedWidth(width)
    Retranslate(made, lambda: made.setPlaceholderText(tr(hint)))
    return made


def asking_twice(text: str, subject: Callable[[], object], pressed: Callable[[], object]) -> QPushButton:
    """For what cannot be undone. The second press must be for the same `subject` as the first."""
    asked: list[object] = []

    def press() -> None:
        is_sure = asked == [subject()]
        asked[:] = [] if is_sure or subject() is None else [subject()]
        key.setText(tr(later("Press again to confirm") if asked else text))
        set_role(key, "danger" if asked else "")
        if is_sure:
            pressed()

    key = button(text, press)
    return key
