"""The on-board host. `step` is pure, so the simulator, the worker thread and a replay run the same code."""

import math

from app.hosts.commands import (
    Acknowledge,
    Command,
    EnterConsist,
    EnterWork,
    RequestUnlock,
    SetDirection,
    SetPosition,
)
from app.hosts.cycle import Inputs, Outputs
from app.hosts.ground_feed import GroundFeed
from app.hosts.settings import Settings
from app.positioning.positioner import Positioner
from app.protocols import control_unit, lamp, nmea
from app.protocols.control_unit import WATCHDOG_S, Order, Status
from app.rolling_stock.vehicles import catalogue
from app.station.position import Position
from app.station.station import Lies, Station
from app.station.yard_state import YardState
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.situation import Situation
from app.supervision.supervisor import Supervisor

START_UP_S = 3.0  # a link that has never spoken is not missed before this


class OnboardHost:
    def __init__(self, station: Station, settings: Settings) -> None:
        self.station, self.settings = station, settings
        engine = settings.locomotive
        self.supervisor = Supervisor(
            station, engine.locomotive, catalogue().wagon, engine.body, settings.supervision
        )
        self._positioner = Positioner(station, settings.positioning, engine.locomotive.wheel_diameter_m)
        self._ground = GroundFeed(station, settings.supervision.times.ground_link_s)
        self._gnss_reader, self._beacon_reader = nmea.Reader(), nmea.Reader()
        self._status_reader = control_unit.status_reader()
        self._lamp_reader = lamp.reader()
        self._started_s = math.inf
        self._status: Status | None = None
        self._status_s = self._lamp_s = -math.inf
        self.moving = False

    @property
    def yard(self) -> YardState:
        """The last state heard, however old."""
        return self._ground.state

    def step(self, now_s: float, inputs: Inputs) -> Outputs:
        self._started_s = min(self._started_s, now_s)
        self._ground.receive(now_s, inputs.ground)
        for frame in self._lamp_reader.feed(inputs.lamp):
            self._lamp_s = now_s
            self.supervisor.receive_lamp(now_s, frame)
        statuses = self._status_reader.feed(inputs.control_unit)
        if statuses:
            self._status, self._status_s = statuses[-1], now_s
        elif now_s - self._status_s > WATCHDOG_S:
            self._status = None
        block = self._ground.fresh_block(now_s)
        lies = {} if block is None else self._ground.state.lies
        for command in inputs.commands:
            if notice := self._obey(now_s, command, lies):
                self.supervisor.announcer.post(now_s, notice)

        fixes = self._gnss_reader.feed(inputs.gnss)
        estimate = self._positioner.step(
            now_s,
            fixes,
            statuses[-1] if statuses else None,
            None if block is None else self._ground.state,
            inputs.gnss_age_s,
            self._beacon_reader.feed(inputs.beacons),
        )
        self.moving = bool(estimate.motion and estimate.motion.speed_mps)
        if estimate.turned_round and self._status:
            self.supervisor.announcer.post(now_s, Notice.DIRECTION_CORRECTED)
        lamp_alive = now_s - self._lamp_s <= self.settings.supervision.times.lamp_link_s
        situation = Situation(
            estimate=estimate,
            handle=self._status.handle if self._status else None,
            powering=bool(self._status and self._status.notch),
            yard=self._ground.state if self.settings.fitted.ground_link else None,
            standing=self._ground.standing,
            faults=self._faults(now_s, lamp_alive),
        )
        verdict = self.supervisor.step(now_s, situation)
        level = verdict.level
        return Outputs(
            order=Order(level >= Level.TRACTION_CUT, level >= Level.SERVICE, level >= Level.EMERGENCY),
            verdict=verdict,
            estimate=estimate,
            consist=self.supervisor.consist,
            handle=situation.handle,
            yard=block,
            standing=self._ground.standing,
            lamp_code=self.supervisor.lamp.code if lamp_alive else None,
            emergency_handsets=tuple(sorted(self.supervisor.lamp.emergencies)),
        )

    def _faults(self, now_s: float, lamp_alive: bool) -> set[Notice]:
        fitted, faults = self.settings.fitted, set[Notice]()
        if now_s - self._started_s < START_UP_S:
            return faults
        if fitted.ground_link and (fault := self._ground.fault(now_s)):
            faults.add(fault)
        if fitted.control_unit and self._status is None:
            faults.add(Notice.CONTROL_UNIT_LOST)
        if fitted.lamp and not lamp_alive:
            faults.add(Notice.LAMP_LINK_LOST)
        return faults

    def _obey(self, now_s: float, command: Command, lies: Lies) -> Notice | None:
        """Carries out a command if it may be, and gives the answer for the driver."""
        match command:
            case Acknowledge():
                self.supervisor.acknowledge(now_s)
                return None
            case RequestUnlock(unlock, target):
                return Notice.UNLOCKED if self.supervisor.unlock(unlock, target) else Notice.REFUSED_UNLOCK
            case _ if self.moving:
                return Notice.REFUSED_MOVING
            case EnterConsist(consist):
                if consist.wrong_field():
                    return Notice.REFUSED_CONSIST
                self.supervisor.enter_consist(consist)
                return Notice.ENTRY_ACCEPTED
            case EnterWork(work):
                return (
                    Notice.ENTRY_ACCEPTED if self.supervisor.enter_work(now_s, work) else Notice.REFUSED_WORK
                )
            case SetDirection(facing):
                accepted = self._is_on_map(facing) and self._positioner.face(facing)
            case SetPosition(middle):
                offset_m = self.settings.locomotive.antenna_offset_m
                accepted = self._is_on_map(middle) and self._positioner.place(
                    now_s, self.station.advance(middle, offset_m, lies)[0]
                )
        return Notice.ENTRY_ACCEPTED if accepted else Notice.REFUSED_POSITION

    def _is_on_map(self, position: Position) -> bool:
        known = position.track in self.station.tracks
        return known and 0 <= position.offset_m <= self.station.length_m(position.track)
