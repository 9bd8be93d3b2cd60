"""The forms for logging in and for managing users."""

from app.ground.office import requests
from app.ground.office.requests import Request
from app.ground.office.view import Person
from app.network.users import LONGEST_NAME, Role
from app.phrases import Phrase, phrase
from ui.language import later
from ui.operator.form import Form

ROLES = {
    Role.OPERATOR: later("Operator"),
    Role.MAINTAINER: later("Maintainer"),
    Role.ADMINISTRATOR: later("Administrator"),
}
WIDTH = 150


class LogInForm(Form):
    def __init__(self) -> None:
        super().__init__(later("Log in"))
        self.name = self.text(later("Name"), WIDTH, longest=LONGEST_NAME)
        self.password = self.text(later("Password"), WIDTH, secret=True)
        self.end()

    def request(self) -> Request:
        password = self.password.text()
        self.password.clear()
        return requests.LogIn(self.name.text(), password)


class NewPasswordForm(Form):
    def ask_twice(self, caption: str) -> None:
        self.password = self.text(caption, WIDTH, secret=True)
        self.again = self.text(later("Again"), WIDTH, secret=True)
        self.end()

    def request(self) -> Request | Phrase:
        if self.password.text() != self.again.text():
            return phrase("The two passwords differ.")
        return self._request(self.password.text())

    def _request(self, password: str) -> Request:
        raise NotImplementedError


class FirstAdministratorForm(NewPasswordForm):
    def __init__(self) -> None:
        super().__init__(later("There is no user yet. Set up the administrator"))
        self.name = self.text(later("Name"), WIDTH, longest=LONGEST_NAME)
        self.ask_twice(later("Password"))

    def _request(self, password: str) -> Request:
        return requests.FirstAdministrator(self.name.text(), password)


class PasswordForm(NewPasswordForm):
    def __init__(self) -> None:
        super().__init__(later("Change password"))
        self.old = self.text(later("Old"), WIDTH, secret=True)
        self.ask_twice(later("New"))

    def _request(self, password: str) -> Request:
        return requests.ChangePassword(self.old.text(), password)


class UserForm(NewPasswordForm):
    def __init__(self, person: Person | None) -> None:
        super().__init__(later("Change or unlock a user") if person else later("New user"))
        self._new = person is None
        self.name = self.text(later("Name"), WIDTH, longest=LONGEST_NAME)
        self.role = self.choice("", ROLES)
        self.ask_twice(later("New password, if any") if person else later("Password"))
        if person:
            self.name.setText(person.name)
            self.name.setEnabled(False)
            self.role.show_value(person.role)

    def _request(self, password: str) -> Request:
        kept = not (password or self._new)
        return requests.SetUser(self.name.text(), self.role.value, None if kept else password, self._new)
