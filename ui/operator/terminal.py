"""What the window needs of whatever joins it to the ground."""

from typing import Protocol

from app.ground.office.request_sender import RequestSender
from app.ground.office.requests import Request
from app.ground.office.view import OfficeView
from app.network.versions import Versions


class Terminal(Protocol):
    counter: RequestSender

    @property
    def other_versions(self) -> Versions | None: ...

    def view(self) -> OfficeView | None:
        """None while the ground is not being heard."""

    def ask(self, request: Request) -> None: ...
