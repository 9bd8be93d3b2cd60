"""What the TAX box has lately said (AUX 9.5.2). Its speed is one of the sources that are held against each other."""

import math

from app.protocols import tax
from app.supervision.faults import TAX


class TaxFeed:
    def __init__(self) -> None:
        self._reader = tax.Reader()
        self._heard_s = -math.inf
        self.running: tax.Running | None = None
        self.just_heard: tax.Running | None = None  # in this cycle
        self.train_number: str | None = None
        self.shows_the_levers = False  # a box that is not wired to them always says neutral, with no power

    def listen(self, now_s: float, data: bytes) -> None:
        self.just_heard = None
        for frame in self._reader.feed(data):
            if isinstance(frame, tax.Running):
                self.running = self.just_heard = frame
                self._heard_s = now_s
                self.shows_the_levers |= frame.is_driven
            else:
                self.train_number = str(frame) if frame.digits else None
        if now_s - self._heard_s > TAX.silence_s:
            self.running = self.train_number = None

    def is_lost(self, now_s: float, started_s: float) -> bool:
        return now_s - max(self._heard_s, started_s) > TAX.silence_s
