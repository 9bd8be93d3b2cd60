"""The wires from the station information system (VSTR 8.8.5)."""

from collections.abc import Iterable, Mapping

from app.protocols import plan_feed
from app.protocols.plan_feed import SentSheet
from app.supervision.faults import PLAN_FEED


class PlanFeed:
    def __init__(self, ports: Iterable[str]) -> None:
        self._readers = {port: plan_feed.Reader() for port in ports}
        self.heard_s = dict.fromkeys(self._readers, 0.0)

    def listen(self, now_s: float, received: Mapping[str, bytes]) -> list[SentSheet]:
        sheets: list[SentSheet] = []
        for port in self._readers.keys() & received.keys():
            if frames := self._readers[port].feed(received[port]):
                self.heard_s[port] = now_s
                sheets += filter(None, frames)
        return sheets

    def dead(self, now_s: float) -> list[str]:
        return [port for port, heard_s in self.heard_s.items() if now_s - heard_s > PLAN_FEED.silence_s]
