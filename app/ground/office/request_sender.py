"""A terminal's side of its requests: one at a time, repeated until it is answered."""

import math
import secrets

from app.ground.office.requests import Answer, Asked, Outcome, Request, SendPlan
from app.phrases import phrase

PATIENCE_S = 6.0  # an action must not be carried out long after it was asked for; a plan may


class RequestSender:
    def __init__(self) -> None:
        self.asked = Asked(secrets.token_hex(8))
        self._given_up_s = math.inf
        self._answer: Answer | None = None

    @property
    def waiting(self) -> bool:
        return self.asked.request is not None

    def ask(self, now_s: float, request: Request) -> None:
        self.asked, self._answer = Asked(self.asked.token, self.asked.number + 1, request), None
        self._given_up_s = math.inf if isinstance(request, SendPlan) else now_s + PATIENCE_S

    def hear(self, now_s: float, answer: Answer | None) -> None:
        if not self.waiting:
            return
        if now_s >= self._given_up_s and (answer is None or answer.number != self.asked.number):
            said = phrase("The ground did not answer. See whether it was done before you ask again.")
            answer = Answer(self.asked.number, Outcome.REFUSED, (said,))
        if answer and answer.number == self.asked.number:
            self.asked, self._answer = Asked(self.asked.token, self.asked.number), answer

    def take_answer(self) -> Answer | None:
        answer, self._answer = self._answer, None
        return answer
