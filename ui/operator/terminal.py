"""What the window needs of whatever joins it to the ground."""

from typing import Protocol

from app.hosts.network.versions import Versions
from app.hosts.office.counter import Counter
from app.hosts.office.requests import Request
from app.hosts.office.view import OfficeView


class Terminal(Protocol):
    counter: Counter

    @property
    def other_versions(self) -> Versions | None: ...

    def view(self) -> OfficeView | None:
        """None while the ground is not being heard."""

    def ask(self, request: Request) -> None: ...
