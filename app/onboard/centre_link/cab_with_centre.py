"""A locomotive that works with a centre: the on-board unit, and what passes between it and the agent's thread.

The agent only leaves things here and reads them. A new map or new settings need a new unit, which the agent's
thread builds, and which takes the old one's place between two cycles.
"""

import math
from collections import deque
from collections.abc import Callable
from itertools import count

from app.centre.messages import OLDEST_STATE_S, StatusReply
from app.links.traffic import Traffic
from app.network.locomotive_report import LocomotiveReport
from app.onboard.centre_link.corrections_feed import CorrectionsFeed
from app.onboard.cycle.cab_view import Reception
from app.onboard.cycle.report import locomotive_report
from app.onboard.program.config import CabConfig
from app.onboard.program.unit import CabUnit
from app.onboard.record import Recorder
from app.protocols import ground_link
from app.protocols.corrections.frames import Place
from app.station.features import StandingWagons
from app.station.station import Station
from app.supervision.ladder import Level
from app.supervision.modes import Mode

REPORT_S = 0.25

Builder = Callable[[Station, CabConfig], tuple[CabUnit, Recorder]]


class Change:
    def __init__(self, unit: CabUnit, recorder: Recorder, may: Callable[[], bool], is_of_yard: bool) -> None:
        self.unit, self.may, self.is_of_yard = unit, may, is_of_yard
        self.spare = recorder  # the new one, and after the change the old one
        self.is_settled = self.was_made = False


class CabWithCentre:
    def __init__(self, station: Station, config: CabConfig, build: Builder) -> None:
        self._build, self._roams = build, config.roams
        self.unit, self.recorder = build(station, config)
        self.receiver = CorrectionsFeed(config.lines["gnss"].baud)
        self._reply: deque[StatusReply] = deque(maxlen=16)
        self._sequence, self._state = count(), b""
        self._change: Change | None = None
        self._began_s = self._moved_s = self.now_s = 0.0
        self._reported_s = -math.inf
        self.report: tuple[str, LocomotiveReport | None] = station.checksum, None
        self.confirmed: set[str] = set()
        self.wants_self_test = False

    @property
    def due_s(self) -> float:
        return self._began_s + self.unit.due_s + 1e-6

    @property
    def checksum(self) -> str:
        return self.unit.host.station.checksum

    @property
    def is_confirmed(self) -> bool:
        return not self._roams or self.checksum in self.confirmed

    @property
    def place(self) -> Place | None:
        return self.receiver.place

    @property
    def corrections_age_s(self) -> float | None:
        return self.receiver.age_s

    @property
    def rested_s(self) -> float:
        return self.now_s - self._moved_s

    def hear(self, tidings: StatusReply) -> None:
        self._reply.append(tidings)

    def confirm(self, checksum: str) -> None:
        self.confirmed.add(checksum)

    def may_change_yard(self) -> bool:
        """At rest, or when the present map is protecting nothing. Never so as to lift a brake from a move."""
        if (outputs := self.unit.outputs) is None or outputs.drive:
            return False
        is_free = outputs.verdict.mode is Mode.DEGRADED and outputs.verdict.level < Level.TRACTION_CUT
        return self.unit.host.at_rest or is_free

    def prepare(
        self, station: Station, config: CabConfig, may: Callable[[], bool], is_of_yard: bool
    ) -> Change:
        self._change = change = Change(*self._build(station, config), may, is_of_yard)
        return change

    def step(self, now_s: float, traffic: Traffic) -> Traffic:
        self.now_s = now_s
        if self._change:
            self._consider(self._change)
        unit, own_s = self.unit, round(now_s - self._began_s, 6)
        if data := traffic.serial.get("gnss"):
            self.receiver.hear(now_s, data)
        while self._reply:
            self._pass_on(own_s, self._reply.popleft())
        if self.wants_self_test:
            self.wants_self_test = False
            unit.start_self_test(own_s)
        age_s = self.receiver.age_s
        unit.reception = Reception(None if age_s is None else int(age_s), not self.is_confirmed)
        sent = unit.step(own_s, traffic)
        self._watch(now_s)
        corrections = self.receiver.due(now_s, "gnss" not in traffic.unplugged)
        return sent + Traffic({"gnss": corrections}) if corrections else sent

    def _watch(self, now_s: float) -> None:
        if (outputs := self.unit.outputs) is None:
            return
        status = self.unit.host.status
        if not self.unit.host.at_rest or outputs.drive or (status and status.notch):
            self._moved_s = now_s
        if now_s - self._reported_s >= REPORT_S:
            self.report, self._reported_s = (self.checksum, locomotive_report(self.unit.host, outputs)), now_s

    def _pass_on(self, own_s: float, reply: StatusReply) -> None:
        """A state is believed only if the whole of its way, from the depot's port, was short."""
        on_the_way_s = self.now_s - reply.echo_s - reply.held_s
        if not -0.5 <= on_the_way_s <= OLDEST_STATE_S - reply.state_age_s:
            return
        if reply.map_checksum:
            self.confirm(reply.map_checksum)
        report = ground_link.YardReport(
            sequence=next(self._sequence),
            map_checksum=reply.state_checksum or self.checksum,
            state=reply.state,
            standing_wagons=tuple(self.unit.host.station.all(StandingWagons)),
        )
        is_news, self._state = (reply.state or b"") != self._state, reply.state or b""
        self.unit.hear_yard(own_s, ground_link.encode(report), is_news)

    def _consider(self, change: Change) -> None:
        if (outputs := self.unit.outputs) and change.may():
            is_under_way = (
                change.is_of_yard and outputs.verdict.level < Level.SERVICE and not outputs.emergency_handsets
            )
            change.unit.take_over(self.unit, is_under_way)
            self.unit, self._began_s, change.was_made = change.unit, self.now_s, True
            self.recorder, change.spare = change.spare, self.recorder
        if change.was_made or change.is_of_yard:
            self._change, change.is_settled = None, True
