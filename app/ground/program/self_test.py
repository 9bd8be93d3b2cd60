"""A ground host's self-test. It has no output to work."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

from app.links.traffic import Traffic
from app.network.self_test_report import Finding, Result, SelfTestReport, failed
from app.phrases import phrase
from app.protocols import hump, interlocking, plan_feed
from app.protocols.framing import StreamReader
from app.service.self_test.file_test import FileTest
from app.service.self_test.input_test import Input, InputTest
from app.supervision.faults import PLAN_FEED
from app.yard.state_feed import YardFeeds


class GroundTest:
    def __init__(
        self,
        feeds: YardFeeds,
        plan_ports: Sequence[str],
        others: Callable[[float, float], Iterable[Finding]],
        hump_ports: Sequence[str] = (),
        files: FileTest | None = None,
    ) -> None:
        """`others` gives the findings that need no listening, from the time now and when the test began."""
        self._feeds, self._others, self._files = feeds, others, files
        self._listening: InputTest | None = None
        self.inputs = {
            port: _feed(port, interlocking.Reader, wire.link.period_s) for port, wire in feeds.wires.items()
        }
        self.inputs |= {port: _feed(port, plan_feed.Reader, PLAN_FEED.period_s) for port in plan_ports}
        self.inputs |= {port: _feed(port, hump.order_reader, hump.PERIOD_S) for port in hump_ports}
        self.report = SelfTestReport()

    def start(self, now_s: float) -> None:
        if not self.report.running:
            self._listening = InputTest(now_s, self.inputs)
            if self._files:
                self._files.start()
            self.report = SelfTestReport(self.report.runs + 1, running=True)

    def step(self, now_s: float, traffic: Traffic) -> None:
        if self._listening:
            self._listening.hear(traffic)
            if self._listening.is_over(now_s):
                findings = (*self._findings(self._listening), *self._others(now_s, self._listening.began_s))
                findings += self._files.findings() if self._files else ()
                self._listening, self.report = None, SelfTestReport(self.report.runs, False, findings)

    def _findings(self, listening: InputTest) -> Iterator[Finding]:
        for finding, wire in zip_longest(listening.findings(), self._feeds.wires.values()):
            if wire and wire.block is None and finding.result is Result.PASS:
                remedy = phrase("Hold the map's code table, name and version against the sender's.")
                yield failed(finding.item, phrase("Its frames do not fit the map."), remedy)
            else:
                yield finding


def _feed(port: str, reader: Callable[[], StreamReader[Any]], period_s: float) -> Input:
    return Input(phrase("Feed: {}", port), reader, period_s)
