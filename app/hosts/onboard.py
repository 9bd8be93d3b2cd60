"""The on-board host. `step` is pure, so the simulator, the worker thread and a replay run the same code."""

import math

from msgspec.structs import replace

from app.hosts.ceilings import exceeded_by, held_to_ceilings
from app.hosts.commands import (
    AcceptLeave,
    Acknowledge,
    Authorise,
    CabEnd,
    Command,
    ConfirmHook,
    ConfirmLie,
    EnterConsist,
    EnterWork,
    RequestUnlock,
    Resume,
    RunSelfTest,
    SelectDriving,
    SetClock,
    SetDirection,
    SetPosition,
    SignPlan,
    TakeControl,
    TryBrakes,
)
from app.hosts.cycle import Inputs, Outputs
from app.hosts.driving import Driving
from app.hosts.duty import Duty
from app.hosts.ground_feed import GroundFeed
from app.hosts.grounds import Grounds, grounds_of
from app.hosts.lamp_feed import LampFeed
from app.hosts.memory_loss import MemoryLoss
from app.hosts.position_feed import PositionFeed
from app.hosts.settings import Settings
from app.hosts.tax_feed import TaxFeed
from app.hosts.yard_feed import YardFeed
from app.positioning.estimate import Estimate
from app.protocols import control_unit
from app.protocols.control_unit import WATCHDOG_S, Order, Status
from app.rolling_stock.vehicles import catalogue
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

START_UP_S = 3.0  # a link that has never spoken is not missed before this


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
            station, engine.locomotive, catalogue().wagon, engine.body, settings.supervision
        )
        self.duty = Duty(station, engine.body, self.supervisor, engine.number)
        self.memory_loss = MemoryLoss()
        self._driving = Driving(station, settings, self.supervisor, self.duty)
        self.brakes = BrakeWatch(engine.locomotive, catalogue().wagon, settings.supervision.braking)
        self._cut_out = CutOutWatch()
        self._ground = GroundFeed(station, settings.supervision.times.ground_link_s)
        self._radio = YardFeed(station, YARD_RADIO)
        self._tax = TaxFeed()
        self._position = PositionFeed(station, settings, self._tax)
        self._status_reader = control_unit.status_reader()
        self._lamp = LampFeed(settings.supervision.times.lamp_link_s)
        self._started_s = math.inf
        self._status: Status | None = None
        self._status_s = -math.inf
        self._active_end: CabEnd | None = None
        self._level = Level.NONE
        self._grounds: Grounds | None = None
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
        for command in inputs.commands:
            self._prepare(now_s, command)
        status = self._listen(now_s, inputs)
        block = self._ground.fresh_block(now_s)
        yard = None if block is None else self._ground.state
        lies, duty = yard.lies if yard else {}, self.duty if self._ground.orders else None
        for command in inputs.commands:
            if notice := self._obey(now_s, command, lies):
                self.supervisor.announcer.post(now_s, notice)
        if duty:
            duty.place(lambda placing: not self.moving and self._place(now_s, placing.middle, lies))

        estimate = self._position.step(now_s, inputs, status, yard)
        self.moving = bool(estimate.motion and estimate.motion.speed_mps)
        self.at_rest = estimate.motion is not None and not self.moving
        if duty:
            duty.follow(estimate, yard)
        driving = self._driving
        driving.follow(estimate, self._ground.state, self._ground.hump_order(now_s))
        if estimate.turned_round and (self._status or self._tax.running):
            self.supervisor.announcer.post(now_s, Notice.DIRECTION_CORRECTED)
        self._watch_brakes(now_s, estimate, status)
        lamp_fault = self._lamp.fault(now_s)
        fitted, brakes = self.settings.fitted, self.brakes
        is_informed = self._ground.has_reported or not fitted.ground_link
        self.memory_loss.follow(now_s, self._ground.orders, is_informed, self.supervisor.consist is not None)
        situation = Situation(
            estimate=estimate,
            handle=self._status.handle if self._status else None,
            powering=bool(self._status and self._status.notch),
            yard=self._ground.state if fitted.ground_link or fitted.radio else None,
            standing=duty.work.standing if duty else self._ground.standing,
            faults=self._faults(now_s, lamp_fault).union(
                inputs.faults,
                self._position.faults,
                brakes.faults,
                self._cut_out.faults,
                self.memory_loss.faults,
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
        verdict = self.supervisor.step(now_s, situation)
        brakes.hear(verdict)
        if duty and self.supervisor.measured_m is not None:
            duty.work.measured(verdict.leading.other, self.supervisor.measured_m)
        drive = driving.drive(estimate, verdict, self._status, yard)
        level = max(verdict.level, Level.SERVICE) if brakes.applying else verdict.level
        order = Order(level >= Level.TRACTION_CUT, level >= Level.SERVICE, level >= Level.EMERGENCY)
        order = order | inputs.brake_test if inputs.brake_test else order
        self._cut_out.follow(now_s, order.service_brake, self._status, self.moving)
        return Outputs(
            order=order,
            verdict=driving.asking(verdict),
            estimate=estimate,
            consist=self.supervisor.consist,
            handle=situation.handle,
            yard=block,
            standing=duty.work.standing if duty else self._ground.standing,
            lamp_code=None if lamp_fault else self.supervisor.lamp.code,
            emergency_handsets=tuple(sorted(self.supervisor.lamp.emergencies)),
            offered_consist=self.supervisor.offered_consist,
            active_end=self._active_end,
            tax=self._tax.running,
            train_number=self._tax.train_number,
            duty=duty.view() if duty else None,
            drive=drive,
            driving=driving.view,
            hump=driving.hump.view,
            grounds=self._review_grounds(verdict, estimate),
            brakes=brakes.reliance,
            neighbours=tuple(self.supervisor.yard_work.others.supervised),
        )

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

    def _review_grounds(self, verdict: Verdict, estimate: Estimate) -> Grounds | None:
        before, self._level = self._level, verdict.level
        if verdict.level < Level.TRACTION_CUT:
            self._grounds = None
        elif verdict.level > before:
            consist = self.supervisor.longest_consist
            self._grounds = grounds_of(self.settings, verdict, estimate, consist, self.brakes.reliance)
        return self._grounds

    def _prepare(self, now_s: float, command: Command) -> None:
        """What must be known before any wire is read."""
        if isinstance(command, SetClock):
            self.duty.clock_offset_s = command.time_s - now_s
        elif isinstance(command, Resume):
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
            if command.parked and self._is_on_map(command.parked):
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
        fitted, faults = self.settings.fitted, set[Notice]()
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

    def _obey(self, now_s: float, command: Command, lies: Lies) -> Notice | None:
        """Carries out a command if it may be, and gives the answer for the driver."""
        match command:
            case Acknowledge():
                self.supervisor.acknowledge(now_s)
                return self._driving.obey(command, self.at_rest)
            case SelectDriving() | Authorise():
                return self._driving.obey(command, self.at_rest)
            case RequestUnlock(unlock, target):
                return Notice.UNLOCKED if self.supervisor.unlock(unlock, target) else Notice.REFUSED_UNLOCK
            case ConfirmLie(turnout, lie):
                accepted = self.supervisor.confirm_lie(turnout, lie)
                return Notice.ENTRY_ACCEPTED if accepted else Notice.REFUSED_UNLOCK
            case Resume() | SetClock():
                return None
            case TryBrakes():
                return self._try_brakes(now_s)
            case SignPlan() | ConfirmHook() | AcceptLeave():
                return self.duty.obey(command, not self.moving)
            case TakeControl(end):
                return self._change_ends(end)
            case RunSelfTest(brakes):  # it is run around the host, and comes here to be recorded
                return Notice.REFUSED_MOVING if brakes and not self.at_rest else None
        return Notice.REFUSED_MOVING if self.moving else self._enter(now_s, command, lies)

    def _try_brakes(self, now_s: float) -> Notice | None:
        if not self.at_rest:
            return Notice.REFUSED_MOVING
        if self._status is None:
            return Notice.BRAKE_TRIAL_FAILED
        self.brakes.enter(self.supervisor.consist, at_rest=True)  # it may have come in this very cycle
        self.brakes.try_brakes(now_s)
        return None

    def _change_ends(self, end: CabEnd) -> Notice | None:
        if self._active_end is not None and not self.at_rest:
            return Notice.REFUSED_MOVING
        before, self._active_end = self._active_end, end
        return None if before in (None, end) else Notice.ENDS_CHANGED

    def _enter(
        self, now_s: float, command: EnterConsist | EnterWork | SetDirection | SetPosition, lies: Lies
    ) -> Notice:
        match command:
            case EnterConsist(consist):
                if consist.wrong_field():
                    return Notice.REFUSED_CONSIST
                self.duty.work.entered(consist)
                self.supervisor.enter_consist(consist)
                self.brakes.forget()
                return Notice.ENTRY_ACCEPTED
            case EnterWork(work):
                return (
                    Notice.ENTRY_ACCEPTED if self.supervisor.enter_work(now_s, work) else Notice.REFUSED_WORK
                )
            case SetDirection(facing):
                accepted = self._is_on_map(facing) and self._position.positioner.face(facing)
            case SetPosition(middle):
                accepted = self._place(now_s, middle, lies)
        return Notice.ENTRY_ACCEPTED if accepted else Notice.REFUSED_POSITION

    def _place(self, now_s: float, middle: Position, lies: Lies) -> bool:
        offset_m = self.settings.locomotive.antenna_offset_m
        return self._is_on_map(middle) and self._position.positioner.place(
            now_s, self.station.advance(middle, offset_m, lies)[0]
        )

    def _is_on_map(self, position: Position) -> bool:
        known = position.track in self.station.tracks
        return known and 0 <= position.offset_m <= self.station.length_m(position.track)
