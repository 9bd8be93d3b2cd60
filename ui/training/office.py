"""Joins the operator terminal to an exercise, whichever one is running."""

import time
from collections.abc import Callable

from app.ground.office.request_sender import RequestSender
from app.ground.office.requests import Request
from app.ground.office.view import OfficeView
from ui.training.exercise import Exercise


class TrainingTerminal:
    other_versions = None

    def __init__(self, exercise: Callable[[], Exercise]) -> None:
        self._exercise = exercise
        self.counter = RequestSender()

    def poll(self) -> None:
        view = self.view()
        self.counter.hear(time.monotonic(), view.answer if view else None)

    def view(self) -> OfficeView | None:
        latest = self._exercise().worker.latest()
        return latest.office if latest else None

    def ask(self, request: Request) -> None:
        self.counter.ask(time.monotonic(), request)
        self._exercise().training.send(self.counter.asked)
