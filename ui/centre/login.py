"""The terminal shows nothing until a user has logged in (AUX 6.2b)."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ui.centre.page import entry
from ui.controls import button, card, label, set_role
from ui.language import later
from ui.theme import CENTRE


class Login(QWidget):
    def __init__(self, addresses: str, log_in: Callable[[str, str], object]) -> None:
        super().__init__()
        self._log_in = log_in
        self.name, self.password = entry(later("Name")), entry(later("Password"), secret=True)
        self.key, self.message, where = (
            button(later("Log in"), self._submit, "primary"),
            label(wrap=True),
            label(role="muted", wrap=True),
        )
        where.setText(addresses)
        self.name.returnPressed.connect(self.password.setFocus)
        self.password.returnPressed.connect(self._submit)
        hint = label(
            later("The first user is set up on the centre's computer, with `shuntguard users set`."),
            "note",
            wrap=True,
        )
        column = QVBoxLayout(box := card())
        column.setContentsMargins(24, 20, 24, 20)
        column.setSpacing(10)
        for widget in (
            label(later("Management terminal"), "title"),
            where,
            self.name,
            self.password,
            self.key,
            self.message,
            hint,
        ):
            column.addWidget(widget)
        box.setFixedSize(400, 350)
        QVBoxLayout(self).addWidget(box, 0, CENTRE)

    def showEvent(self, event: QShowEvent) -> None:
        (self.password if self.name.text() else self.name).setFocus()

    def fill(self, name: str, password: str | None) -> None:
        self.name.setText(name)
        if password is not None:
            self.password.setText(password)
            self._submit()

    def say(self, text: str, problem: bool = False) -> None:
        self.message.setText(text)
        set_role(self.message, "problem" if problem else "muted")

    def _submit(self) -> None:
        password = self.password.text()
        self.password.clear()
        self._log_in(self.name.text().strip(), password)
