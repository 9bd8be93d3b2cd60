"""The on-board host. `step` is pure, so the simulator, the worker thread and a replay run the same code."""

import math
from collections.abc import Sequence

from msgspec.structs import replace

from app.network.intervention_reason import InterventionReason
from app.onboard.cycle.command_handler import CabState, CommandHandler, is_on_map
from app.onboard.cycle.commands import (
    Command,
    Resume,
    SetClock,
    SignedOn,
)
from app.onboard.cycle.driving import Driving
from app.onboard.cycle.duty_orders import Duty
from app.onboard.cycle.ground_feed import GroundFeed
from app.onboard.cycle.inputs_outputs import Inputs, Outputs
from app.onboard.cycle.intervention_reason import reason_of
from app.onboard.cycle.lamp_feed import LampFeed
from app.onboard.cycle.memory_loss import MemoryLoss
from app.onboard.cycle.position_feed import PositionFeed
from app.onboard.cycle.setting_ceilings import exceeded_by, held_to_ceilings
from app.onboard.cycle.settings import Settings
from app.onboard.cycle.tax_feed import TaxFeed
from app.positioning.estimate import Estimate
from app.protocols import control_unit
from app.protocols.control_unit import WATCHDOG_S, Order, Status
from app.station.position import Position
from app.station.station import Lies, Station
from app.station.yard_state import YardState
from app.supervision.brake_watch import BrakeWatch
from app.supervision.cut_out import CutOutWatch
from app.supervision.doubts import Doubts
from app.supervision.faults import YARD_RADIO
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.situation import Situation, Verdict
from app.supervision.supervisor import Supervisor
from app.yard.state_feed import YardFeed

START_UP_S = 3.0  # a link that has never spoken is not missed before this
ORDERS = [Order(each >= Level.TRACTION_CUT, each >= Level.SERVICE, each >= Level.EMERGENCY) for each in Level]


def middle_of(station: Station, settings: Settings, outputs: Outputs, lies: Lies) -> Position | None:
    """Of the locomotive, facing its front end. None where no position may be shown."""
    if outputs.verdict.mode is Mode.DEGRADED:
        return None
    return station.advance(
        outputs.estimate.intervals[0].position, -settings.locomotive.antenna_offset_m, lies
    )[0]


class OnboardHost:
    def __init__(self, station: Station, settings: Settings) -> None:
        self.exceeded_ceilings, settings = exceeded_by(settings), held_to_ceilings(settings)
        self.station, self.settings = station, settings
        engine = settings.locomotive
        self.supervisor = Supervisor(
            station, engine.locomotive, settings.wagon, engine.body, settings.supervision
        )
        self.duty = Duty(station, engine.body, self.supervisor, engine.number, settings.wagon)
        self.memory_loss = MemoryLoss()
        self._driving = Driving(station, settings, self.supervisor, self.duty)
        self.brakes = BrakeWatch(engine.locomotive, settings.wagon, settings.supervision.braking)
        self._cut_out = CutOutWatch()
        self._ground = GroundFeed(station, settings.supervision.times.ground_link_s)
        self._radio = YardFeed(station, YARD_RADIO)
        self._tax = TaxFeed()
        self._position = PositionFeed(station, settings, self._tax)
        self._commands = CommandHandler(
            station, engine, self.supervisor, self.duty, self._driving, self.brakes, self._position.positioner
        )
        self._status_reader = control_unit.status_reader()
        self._lamp = LampFeed(settings.supervision.times.lamp_link_s)
        self._started_s = math.inf
        self._status: Status | None = None
        self._status_s = -math.inf
        self._level = Level.NONE
        self._reason: InterventionReason | None = None
        self.moving = False
        self.at_rest = False  # with no speed known, it is neither

    @property
    def yard(self) -> YardState:
        """The last state heard, however old."""
        return self._ground.state

    @property
    def status(self) -> Status | None:
        return self._status

    @property
    def driver(self) -> SignedOn | None:
        return self._commands.driver

    @property
    def parked(self) -> Position | None:
        """Where the antenna is, while the locomotive stands."""
        return self._position.positioner.parked

    @property
    def tax_shows_the_levers(self) -> bool:
        return self._tax.shows_the_levers

    @property
    def doubts(self) -> Doubts | None:
        doubts = replace(self.supervisor.doubts, braking=self.brakes.shortfall)
        return None if doubts == Doubts() else doubts

    def middle(self, outputs: Outputs) -> Position | None:
        return middle_of(self.station, self.settings, outputs, {} if outputs.yard is None else self.yard.lies)

    def step(self, now_s: float, inputs: Inputs) -> Outputs:
        self._started_s = min(self._started_s, now_s)
        for command in inputs.commands:  # these two must be known before any wire is read
            if isinstance(command, SetClock):
                self.duty.clock_offset_s = command.time_s - now_s
            elif isinstance(command, Resume):
                self._resume(now_s, command)
        status = self._listen(now_s, inputs)
        block = self._ground.fresh_block(now_s)
        yard = None if block is None else self._ground.state
        duty, lamp_fault = self.duty if self._ground.orders else None, self._lamp.fault(now_s)
        self._obey(now_s, inputs.commands, yard.lies if yard else {}, duty)

        estimate = self._position.step(now_s, inputs, status, yard)
        self._follow(now_s, estimate, yard, duty)
        self._watch_brakes(now_s, estimate, status)

        situation = self._situation(
            now_s, estimate, duty, self._faults(now_s, lamp_fault).union(inputs.faults)
        )
        verdict = self.supervisor.step(now_s, situation)
        self.brakes.hear(verdict)
        if duty and self.supervisor.measured_m is not None:
            duty.work.measured(verdict.leading.other, self.supervisor.measured_m)

        drive = self._driving.drive(estimate, verdict, self._status, yard)
        return Outputs(
            order=self._order(now_s, verdict, inputs.brake_test),
            verdict=self._driving.asking(verdict),
            estimate=estimate,
            consist=self.supervisor.consist,
            handle=situation.handle,
            yard=block,
            standing=duty.work.standing if duty else self._ground.standing,
            lamp_code=None if lamp_fault else self.supervisor.lamp.code,
            emergency_handsets=tuple(sorted(self.supervisor.lamp.emergencies)),
            offered_consist=self.supervisor.offered_consist,
            active_end=self._commands.active_end,
            tax=self._tax.running,
            train_number=self._tax.train_number,
            duty=duty.view() if duty else None,
            drive=drive,
            driving=self._driving.view,
            hump=self._driving.hump.view,
            grounds=self._review_reason(verdict, estimate),
            brakes=self.brakes.reliance,
            neighbours=tuple(self.supervisor.yard_work.others.supervised),
            driver=self.driver.name if self.driver else None,
        )

    def _obey(self, now_s: float, commands: Sequence[Command], lies: Lies, duty: Duty | None) -> None:
        for command in commands:
            cab = CabState(self.moving, self.at_rest, self._status is not None, lies)
            if notice := self._commands.obey(now_s, command, cab):
                self.supervisor.announcer.post(now_s, notice)
        if duty:
            duty.place(lambda placing: not self.moving and self._commands.place(now_s, placing.middle, lies))

    def _follow(self, now_s: float, estimate: Estimate, yard: YardState | None, duty: Duty | None) -> None:
        self.moving = bool(estimate.motion and estimate.motion.speed_mps)
        self.at_rest = estimate.motion is not None and not self.moving
        if duty:
            duty.follow(estimate, yard)
        self._driving.follow(estimate, self._ground.state, self._ground.hump_order(now_s))
        if estimate.turned_round and (self._status or self._tax.running):
            self.supervisor.announcer.post(now_s, Notice.DIRECTION_CORRECTED)
        is_informed = self._ground.has_reported or not self.settings.fitted.ground_link
        self.memory_loss.follow(now_s, self._ground.orders, is_informed, self.supervisor.consist is not None)

    def _situation(
        self, now_s: float, estimate: Estimate, duty: Duty | None, faults: set[Notice]
    ) -> Situation:
        fitted, brakes, driving = self.settings.fitted, self.brakes, self._driving
        return Situation(
            estimate=estimate,
            handle=self._status.handle if self._status else None,
            powering=bool(self._status and self._status.notch),
            yard=self._ground.state if fitted.ground_link or fitted.radio else None,
            standing=duty.work.standing if duty else self._ground.standing,
            faults=faults.union(
                self._position.faults, brakes.faults, self._cut_out.faults, self.memory_loss.faults
            ),
            notices=self.duty.notices | driving.notices | self._position.notices | brakes.notices,
            doubt=duty.work.doubt() if duty else None,
            humping=driving.hump.humping,
            automatic=driving.is_automatic,
            yard_age_s=self._ground.age_s(now_s),
            brakes=brakes.reliance,
            hook_limit_mps=self.duty.limit_mps,
            applied=brakes.applied,
            tax=self._tax.running if self._tax.shows_the_levers else None,
            neighbours=self._ground.neighbours,
            neighbours_age_s=now_s - self._ground.neighbours_s,
        )

    def _order(self, now_s: float, verdict: Verdict, brake_test: Order | None) -> Order:
        """For the control unit. A brake trial or a self-test may add to it, and nothing can take from it."""
        level = max(verdict.level, Level.SERVICE) if self.brakes.applying else verdict.level
        order = ORDERS[level]
        order = order | brake_test if brake_test else order
        self._cut_out.follow(now_s, order.service_brake, self._status, self.moving)
        return order

    def _watch_brakes(self, now_s: float, estimate: Estimate, status: Status | None) -> None:
        """Automatic driving makes the trial by itself. A slowing counts only if the speed and consist are sure."""
        brakes, supervisor = self.brakes, self.supervisor
        brakes.enter(supervisor.consist, self.at_rest)
        if self._driving.is_automatic and self.at_rest and brakes.untried:
            brakes.try_brakes(now_s)
        if status:
            motion = None if Notice.SPEED_IN_DOUBT in self._position.faults else estimate.motion
            entered, longest = supervisor.consist, supervisor.longest_consist
            sure = entered and longest and entered.wagons == longest.wagons
            brakes.read(now_s, status, motion, supervisor.way if sure else None)
            called = self._level is Level.EMERGENCY or self._driving.driver_calls_emergency
            supervisor.yard_work.parting.read_pipe(
                now_s, status.pipe_kpa, called, bool(entered and entered.hoses)
            )
        brakes.review(now_s, estimate.motion, self._status is not None)

    def _review_reason(self, verdict: Verdict, estimate: Estimate) -> InterventionReason | None:
        before, self._level = self._level, verdict.level
        if verdict.level < Level.TRACTION_CUT:
            self._reason = None
        elif verdict.level > before:
            consist, otherwise_mps = self.supervisor.longest_consist, self.supervisor.permitted_otherwise_mps
            reliance = self.brakes.reliance
            self._reason = reason_of(self.settings, verdict, estimate, consist, reliance, otherwise_mps)
        return self._reason

    def _resume(self, now_s: float, command: Resume) -> None:
        """Hands each part what it remembered before the power was cut."""
        self.supervisor.resume(
            command.consist,
            command.emergency_handsets,
            command.passed_signal,
            command.challenged_end,
            command.doubts,
        )
        if command.doubts and command.doubts.braking:
            self.brakes.resume(command.doubts.braking)
        if command.tax_shows_the_levers:
            self._tax.shows_the_levers = True
            self._position.positioner.trust_the_tax_levers()
        if command.parked and is_on_map(self.station, command.parked):
            self._position.positioner.resume(command.parked)
        self.memory_loss.outstanding = command.lost
        # A shunter's emergency stop may have been forgotten, so only a shunter's go frees the locomotive.
        self.supervisor.lamp.stopped |= command.lost == "all" and self.settings.fitted.lamp
        if command.orders:
            self.duty.restrictions.resume(command.orders)
            self._ground.resume(command.orders, command.standing)
            self.duty.receive(now_s, command.orders, self._ground.standing)

    def _listen(self, now_s: float, inputs: Inputs) -> Status | None:
        """Reads every wire but the receivers'. Returns the control unit's status, if one has just come."""
        self._radio.listen(now_s, inputs.radio)
        self._ground.receive(now_s, inputs.ground, self._radio)
        if self._ground.orders:
            self.duty.receive(now_s, self._ground.orders, self._ground.standing)
        self._tax.listen(now_s, inputs.tax)
        self._driving.listen(now_s, inputs.control_unit)
        if inputs.brake_test:
            self.supervisor.announcer.post(now_s, Notice.BRAKE_TEST)
        for frame in self._lamp.listen(now_s, inputs.lamp):
            if frame.code != self.supervisor.lamp.code:
                self.duty.hear_lamp(frame.code)
            self._driving.hear_lamp(frame)
            self.supervisor.receive_lamp(now_s, frame)
        if statuses := self._status_reader.feed(inputs.control_unit):
            self._status, self._status_s = statuses[-1], now_s
            return self._status
        if now_s - self._status_s > WATCHDOG_S:
            self._status = None
        return None

    def _faults(self, now_s: float, lamp_fault: Notice | None) -> set[Notice]:
        faults: set[Notice] = set()
        fitted = self.settings.fitted
        if now_s - self._started_s < START_UP_S:
            return faults
        if fault := self._yard_fault(now_s):
            faults.add(fault)
        if fitted.tax and self._tax.is_lost(now_s, self._started_s):
            faults.add(Notice.TAX_LOST)
        if fitted.control_unit and self._status is None:
            faults.add(Notice.CONTROL_UNIT_LOST)
        if fitted.lamp and lamp_fault:
            faults.add(lamp_fault)
        return faults

    def _yard_fault(self, now_s: float) -> Notice | None:
        fitted, fault = self.settings.fitted, self._ground.fault(now_s)
        if not fitted.ground_link:
            return Notice.INTERLOCKING_LOST if fitted.radio and fault else None
        if fault is None and self._ground.ground_fault(now_s):
            return Notice.YARD_BY_RADIO
        return fault or (Notice.RESERVE_LOST if fitted.radio and self._radio.block is None else None)
