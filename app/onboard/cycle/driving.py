"""Automatic driving within the on-board host: what the autopilot hears, and what it is shown."""

import math

from msgspec.structs import replace

from app.control.autopilot import Autopilot
from app.control.distances import antenna_in
from app.control.picture import DrivingView, Picture
from app.onboard.cycle.commands import Acknowledge, Authorise, SelectDriving
from app.onboard.cycle.duty_orders import Duty
from app.onboard.cycle.hump_work import HumpWork
from app.onboard.cycle.settings import Settings
from app.positioning.estimate import Estimate
from app.protocols.control_unit import WATCHDOG_S, Status
from app.protocols.driving import DeskReport, Drive, DrivingMode, desk_reader
from app.protocols.hump import HumpOrder
from app.protocols.lamp import LampFrame
from app.station.station import Station
from app.station.yard_state import YardState
from app.supervision.notices import Notice
from app.supervision.situation import Verdict
from app.supervision.supervisor import Supervisor


class Driving:
    def __init__(self, station: Station, settings: Settings, supervisor: Supervisor, duty: Duty) -> None:
        engine, distances = settings.locomotive, settings.supervision.distances
        self._supervisor, self._duty = supervisor, duty
        self._pilot = Autopilot(
            station,
            engine.locomotive,
            settings.wagon,
            engine.body,
            settings.driving,
            distances,
            self._tell,
        )
        self._desk_reader = desk_reader()
        self._desk: DeskReport | None = None
        self._now_s = self._desk_s = -math.inf
        self._lamp: tuple[int, int] | None = None
        self.hump = HumpWork(station, engine.body, duty.work, self._tell)

    @property
    def is_automatic(self) -> bool:
        return self._pilot.mode is not DrivingMode.MANUAL

    @property
    def driver_calls_emergency(self) -> bool:
        return self._desk is not None and self._desk.emergency

    @property
    def view(self) -> DrivingView | None:
        return self._pilot.view

    @property
    def notices(self) -> set[Notice]:
        if self._pilot.is_held:
            return {Notice.AUTOMATIC_HELD}
        return {Notice.GO_NEEDED} if self._pilot.awaits_a_go and not self._lamp_shows_stop else set()

    @property
    def _lamp_shows_stop(self) -> bool:
        return self._supervisor.lamp.stopped or bool(self._supervisor.lamp.emergencies)

    def listen(self, now_s: float, from_control_unit: bytes) -> None:
        self._now_s = now_s
        if desks := self._desk_reader.feed(from_control_unit):
            self._desk, self._desk_s = desks[-1], now_s
        elif now_s - self._desk_s > WATCHDOG_S:
            self._desk = None

    def hear_lamp(self, frame: LampFrame) -> None:
        """A repeated frame starts nothing, even when it is the first after a silence."""
        if (frame.code, frame.changes) != self._lamp:
            self._lamp = frame.code, frame.changes
            self._pilot.hear_lamp(frame.code)
            if self._supervisor.lamp.emergencies:  # a go that comes before the unlock counts for nothing
                self._pilot.await_a_go()

    def obey(self, command: SelectDriving | Authorise | Acknowledge, at_rest: bool) -> Notice | None:
        match command:
            case SelectDriving(mode):
                return self._pilot.select(mode, self._desk, self._supervisor.leading, at_rest)
            case Authorise(granted):
                return self._pilot.authorise(granted)
        self._pilot.acknowledge()
        return None

    def follow(self, estimate: Estimate, last_yard: YardState, order: HumpOrder | None) -> None:
        """Before supervision."""
        self.hump.follow(
            order, antenna_in(estimate), last_yard, self._supervisor.consist, self._supervisor.leading
        )

    def drive(
        self, estimate: Estimate, verdict: Verdict, status: Status | None, yard: YardState | None
    ) -> Drive | None:
        """After supervision, and within its verdict."""
        if not self._pilot.has_the_levers:
            return self._pilot.idle(self._now_s)
        supervisor, duty = self._supervisor, self._duty
        picture = Picture(
            estimate=estimate,
            verdict=verdict,
            status=status,
            desk=self._desk,
            consist=supervisor.longest_consist,
            yard=yard,
            way=supervisor.way,
            restrictions=supervisor.restrictions,
            permitted_ahead=supervisor.permitted_ahead,
            lamp_stop=self._lamp_shows_stop,
            has_plan=duty.orders.admitted and duty.work.hook is not None,
            astray=Notice.WRONG_ROUTE in duty.notices,
            hump=self.hump.view,
            wrong_road_end=duty.wrong_road_end,
        )
        return self._pilot.step(self._now_s, picture)

    def asking(self, verdict: Verdict) -> Verdict:
        """A hold waits for 确认, even when the fault behind it has cleared."""
        return replace(verdict, awaits_acknowledgement=True) if self._pilot.is_held else verdict

    def _tell(self, notice: Notice) -> None:
        self._supervisor.announcer.post(self._now_s, notice)
