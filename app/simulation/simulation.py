"""The whole system in one process. Only bytes and the driver's commands reach the hosts."""

from collections import deque
from collections.abc import Iterable
from datetime import UTC, datetime
from random import Random

from msgspec.structs import replace

from app.errors import InputError
from app.onboard.cycle.commands import (
    AcceptLeave,
    Command,
    ConfirmLie,
    EnterConsist,
    RequestUnlock,
    SetClock,
    SetPosition,
)
from app.onboard.cycle.host import OnboardHost
from app.onboard.cycle.inputs_outputs import Inputs, Outputs
from app.onboard.cycle.report import locomotive_report
from app.onboard.cycle.settings import Settings
from app.plans.plan import Assignment, Hook, Plan, Progress
from app.protocols.driving import DrivingMode
from app.protocols.orders import Orders, ProtectionStop, TemporaryLimit
from app.rolling_stock.consist import Consist
from app.rolling_stock.vehicles import catalogue
from app.simulation import scenario as script
from app.simulation.automatic_crew import AutomaticCrew
from app.simulation.breakdowns import as_sent, faults_of
from app.simulation.drivers import STYLES, Careful, Driver, Guide
from app.simulation.events import Break, CutLink, Event, InjectFault, Link, Part, Reception, Reverse, ShowHump
from app.simulation.faults.catalogue import Fault
from app.simulation.faults.entries import (
    OF_THE_CONSIST,
    OF_THE_POSITION,
    as_counted,
    consist_entered,
    position_entered,
)
from app.simulation.faults.injector import Injector
from app.simulation.feeds.devices import TaxBox
from app.simulation.fleet import Fleet
from app.simulation.ground_radio import GroundRadio
from app.simulation.hump_system import HumpSystem
from app.simulation.scenario import Scenario, Style
from app.simulation.shunter import Shunter, set_trailing_points
from app.simulation.staging import enact, world_for
from app.simulation.station_office import StationOffice
from app.simulation.world.interlocking import Refusal, RefusedError
from app.simulation.world.sensors import Wire
from app.simulation.world.world import Incident, World
from app.station.station import Station
from app.supervision.notices import Notice
from app.supervision.unlocks import Unlock

RADIO_DELAY_S = (0.02, 0.15)
TAX_STARTED = datetime(2026, 3, 1, 23, 59, tzinfo=UTC)
LEAVE_FOR = {
    Unlock.PASS_SIGNAL: "signal",
    Unlock.STOP_SIGN: "stop_sign",
    Unlock.STATION_LIMIT: "station_limit",
    Unlock.DEAD_END: "dead_end",
}


class Simulation:
    def __init__(
        self,
        station: Station,
        scenario: Scenario,
        seed: int = 0,
        protection: bool = True,
        settings: Settings | None = None,
        beside: "Simulation | None" = None,
    ) -> None:
        """One that runs `beside` another shares its yard and its duty officer, and is stepped by it."""
        self.scenario, self.number, self._first = scenario, scenario.locomotive.number, beside or self
        self.settings = _settings_for(scenario, settings or Settings())
        self._random = Random(seed)
        self.world: World = world_for(station, scenario, self._random, beside.world.yard if beside else None)
        self.world.control_unit.isolated = not protection
        self.onboard = OnboardHost(station, self.settings)
        self.ground = GroundRadio(station, scenario.locomotive.number)
        if scenario.plan:
            self.issue(scenario.hooks)
        self.hump = HumpSystem(self.world, scenario.locomotive.number)
        self._radio = Wire()
        self._tax = TaxBox(scenario.locomotive, TAX_STARTED)
        self.faults = Injector(self.world, self._tax, scenario.truth, Random(seed))
        self._events = deque(sorted(scenario.events, key=lambda event: event.at_s))
        by_hand = scenario.crew.driving is DrivingMode.MANUAL
        self._shunter = Shunter(self.world) if scenario.crew.shunter and by_hand else None
        self._commands: list[Command] = []
        self._direction_set = self._entry_due = False
        self._reported: object = None
        self._was_rolling = False
        self._humped: object = None
        self.office: StationOffice | None = None
        self.driver: Driver | None = None
        self.enters_consist = True  # whether the crew keeps the DMI's consist up to date
        self.broken: set[Part] = set()
        self.reception = Reception()
        self.refusals: list[Refusal] = []
        self.inputs = Inputs()
        self.hand_over(scenario.crew.driver)
        others = [self._beside(other, index, seed, protection) for index, other in enumerate(scenario.others)]
        self.fleet = Fleet(self, others) if others else None

    @property
    def is_heard(self) -> bool:
        return not (self._radio.cut or self.faults.link_is_down)

    @property
    def events_pending(self) -> bool:
        return bool(self._events)

    def schedule(self, events: Iterable[Event]) -> None:
        """They are timed from now."""
        due = (replace(event, at_s=self.world.now_s + event.at_s) for event in events)
        self._events = deque(sorted((*self._events, *due), key=lambda event: event.at_s))

    def hand_over(self, style: Style | None) -> None:
        """To a scripted driver, or with None to whoever works `world.desk`."""
        crew = self.scenario.crew
        automatic = crew.driving is not DrivingMode.MANUAL
        self.driver = STYLES[style](crew, self.world.train, self._random) if style and not automatic else None
        self._automatic = AutomaticCrew(crew, self.world, self.hump) if style and automatic else None

    def work(self, foreman: Guide) -> None:
        """Hands over to a careful driver who does as the foreman says."""
        self.driver = driver = Careful(self.scenario.crew, self.world.train, self._random)
        driver.guide = foreman

    def issue(self, hooks: tuple[Hook, ...]) -> None:
        """Before the first step: a plan that has already been sent and signed for."""
        plan = Plan(number="1", locomotive=self.scenario.locomotive.number, hooks=hooks)
        signed = Assignment(plan=plan, progress=Progress(serial=0, signed_revision=1))
        self.ground.orders = Orders(admitted=True, assignment=signed)

    def impose(self, *protections: ProtectionStop | TemporaryLimit) -> None:
        """In place of any before, as a duty officer would, where no office is open."""
        old, serials = self.ground.orders or Orders(admitted=True), {each.serial for each in protections}
        lifted = {*old.lifted, *(each.serial for each in (*old.stops, *old.limits))} - serials
        self.ground.orders = replace(
            old,
            lifted=tuple(sorted(lifted)),
            stops=tuple(each for each in protections if isinstance(each, ProtectionStop)),
            limits=tuple(each for each in protections if isinstance(each, TemporaryLimit)),
        )

    def open_office(self, started_s: float, user: str) -> StationOffice:
        """Before the first step. `started_s` is the time of day, since 1970."""
        others = (other.locomotive.number for other in self.scenario.others)
        self.office = StationOffice(self.ground, self.onboard, started_s, user, others)
        self.command([SetClock(started_s)])
        return self.office

    def command(self, commands: Iterable[Command]) -> None:
        for command in commands:
            self._commands.append(command)
            if isinstance(command, RequestUnlock) and command.unlock in LEAVE_FOR:
                self.world.judge.permitted.add((LEAVE_FOR[command.unlock], command.target))
            if isinstance(command, RequestUnlock) and command.unlock is Unlock.STOP_SIGN:
                self.world.judge.permitted.add(("level_crossing", command.target))
            admission = self.office.posting if self.office else None
            if isinstance(command, AcceptLeave) and admission and admission.grant:
                self.world.judge.permitted.add(("station_limit", admission.grant.leave.limit))

    def list_standing(self) -> None:
        """As they truly stand."""
        enter = self.office.list_standing if self.office else self.ground.enter_standing_wagons
        enter(entry for cut in self.world.cuts if cut.stored for entry in cut.as_entered())

    def true_consist(self) -> Consist:
        """As the crew would count it."""
        return as_counted(self.world.train, self.scenario.consist.load)

    def step(self) -> Outputs:
        world = self.world
        while self._events and self._events[0].at_s <= world.now_s:
            self.happen(self._events.popleft())
        if self._shunter:
            self._shunter.step()
        self.faults.step()
        world.step()
        now_s = world.now_s
        if not world.train.speed_mps or self._reported is None:  # the slack may still be settling
            self._report_marshalling()
        if self._was_rolling or world.yard.rolling:
            self._report_kicked_wagons()
        heard = self.is_heard
        from_interlocking = b"".join(world.interlocking_port.wire.receive(now_s))
        for datagram in self.ground.step(now_s, from_interlocking, self._run_hump(now_s)):
            arrives_s = now_s + self._random.uniform(*RADIO_DELAY_S)
            if heard:
                self._radio.send(arrives_s, as_sent(datagram, self.broken))
        self.inputs = self._read_wires(now_s)
        self._commands.clear()
        outputs = self.onboard.step(now_s, self.inputs)
        world.control_unit.receive(now_s, b"" if "host" in self.broken else outputs.for_control_unit)
        if self.hump.crests and heard:
            self.hump.receive(
                self.ground.hump.receipts(now_s, lambda _: locomotive_report(self.onboard, outputs))
            )
        if self.fleet:
            self.fleet.step(outputs)
        if self.office:
            self.office.step(now_s, outputs, heard, self.fleet.cards if self.fleet else ())
        if not self._direction_set and not (world.train.speed_mps or self.onboard.moving):
            self._enter_position(outputs)
        self._let_the_crew_act(outputs)
        return outputs

    def happen(self, event: Event) -> None:
        try:
            self._happen(event)
        except RefusedError as refusal:
            self.refusals.append(Refusal(self.world.now_s, refusal.why, refusal.name))

    def wire(self, link: Link) -> Wire:
        world = self.world
        return {
            "gnss": world.gnss.wire,
            "control_unit": world.control_unit.wire,
            "lamp": world.lamp.wire,
            "interlocking": world.interlocking_port.wire,
            "radio": self._radio,
            "hump": self.hump.wire,
        }[link]

    def _beside(self, other: script.Other, index: int, seed: int, protection: bool) -> "Simulation":
        try:
            return Simulation(
                self.world.station, other.scenario, seed + index + 1, protection, self.settings, self
            )
        except InputError as error:
            raise InputError(f"others[{index}].{error}") from error

    def _read_wires(self, now_s: float) -> Inputs:
        world = self.world
        if self.settings.fitted.tax:
            self._tax.step(now_s, world)
        gnss, status = (b"".join(unit.wire.receive(now_s)) for unit in (world.gnss, world.control_unit))
        return Inputs(
            gnss=gnss,
            gnss_age_s=now_s - world.gnss.wire.arrived_s if gnss else 0.0,
            beacons=b"".join(world.beacons.wire.receive(now_s)) if world.beacons else b"",
            control_unit=status if self.scenario.cab.wheels else b"",
            lamp=b"".join(world.lamp.wire.receive(now_s)),
            tax=b"".join(self._tax.wire.receive(now_s)),
            ground=tuple(self._radio.receive(now_s)),
            commands=tuple(self._commands),
            faults=faults_of(self.broken),
        )

    def _enter_position(self, outputs: Outputs) -> None:
        entry = position_entered(self.world, self.faults.active)
        if outputs.estimate.intervals or isinstance(entry, SetPosition):
            self._direction_set = True
            self.command([entry])

    def _let_the_crew_act(self, outputs: Outputs) -> None:
        """A scripted crew says how hand points truly lie, when the cab needs to know."""
        world, fork = self.world, outputs.verdict.fork
        if world.station.hand_worked and (self.driver or self._automatic):
            set_trailing_points(world)
        if fork and not fork.confirmed and (self._automatic or self._is_asked_the_lie(outputs)):
            self.command([ConfirmLie(fork.turnout, world.interlocking.blades[fork.turnout])])
        if self._automatic:
            self.command(self._automatic.step(world.now_s, outputs))
        if self.driver:
            self.command(self.driver.step(world.now_s, outputs, self.onboard.supervisor.permitted_ahead))
            world.desk = self.driver.desk

    def _is_asked_the_lie(self, outputs: Outputs) -> bool:
        return self.driver is not None and Notice.LIE_NEEDED in outputs.verdict.notices

    def _inject(self, event: InjectFault) -> None:
        """A wrong entry is made, or put right, when the train is next at rest."""
        self.faults.inject(event)
        if event.fault in OF_THE_POSITION:
            self._direction_set = False
        caught_up = event.fault is Fault.NOT_ENTERED_AGAIN and not event.on
        self._entry_due |= event.fault in OF_THE_CONSIST or caught_up

    def _happen(self, event: Event) -> None:
        if isinstance(event, InjectFault):
            self._inject(event)
        elif isinstance(event, CutLink):
            self.wire(event.link).cut = event.cut
        elif isinstance(event, Break):
            (self.broken.add if event.broken else self.broken.discard)(event.part)
            if event.part == "receiver":
                self.wire("gnss").cut = event.broken
        elif isinstance(event, ShowHump):
            self.hump.show(event.signal, event.aspect, event.speed_kmh)
        elif isinstance(event, Reverse) and self.driver:
            self.driver.reverse()
        else:
            enact(self.world, event)
            self.reception = replace(event, at_s=0.0) if isinstance(event, Reception) else self.reception

    def _run_hump(self, now_s: float) -> bytes:
        """The hump system works from the same plan as the locomotive."""
        if not self.hump.crests:
            return b""
        assignment = self.ground.orders.assignment if self.ground.orders else None
        if assignment and (assignment.serial, assignment.revision) != self._humped:
            self._humped = assignment.serial, assignment.revision
            self.hump.load(assignment.plan.hooks[len(assignment.progress.ticks) :])
        self.hump.step(now_s)
        return b"".join(self.hump.wire.receive(now_s))

    def _report_marshalling(self) -> None:
        """At rest, the shunter tells the duty officer and the driver what has been coupled or left."""
        train = self.world.train
        if self._entry_due and not self.onboard.moving:
            self._enter_consist()
        if self.world.happenings and self.world.happenings[-1].incident is Incident.PARTED and self._reported:
            return  # nobody has seen it
        if (marshalling := (train.all_wagons, train.hoses, self.enters_consist)) != self._reported:
            # The DMI takes an entry only once it too has seen the train at rest.
            if self._reported is not None and self.onboard.moving:
                return
            first, self._reported = self._reported is None, marshalling
            admission = self.office.posting if self.office else None
            if admission and admission.assignment and not admission.assignment.is_finished and not first:
                return  # the plan keeps both up to date
            self._first.list_standing()
            if self.enters_consist and (first or Fault.NOT_ENTERED_AGAIN not in self.faults.active):
                self._enter_consist()

    def _report_kicked_wagons(self) -> None:
        """Their brakeman says where they have stopped."""
        rolling = any(cut.is_ridden for cut in self.world.yard.rolling)
        if self._was_rolling and not rolling and not (self.ground.orders and self.ground.orders.assignment):
            self.list_standing()
        self._was_rolling = rolling

    def _enter_consist(self) -> None:
        self._entry_due = False
        self.command([EnterConsist(consist_entered(self.true_consist(), self.faults.active))])


def _settings_for(scenario: Scenario, settings: Settings) -> Settings:
    fitted, cab = settings.fitted, scenario.cab
    fitted = replace(fitted, control_unit=fitted.control_unit and cab.wheels, tax=fitted.tax or cab.tax)
    return replace(settings, locomotive=scenario.locomotive, fitted=fitted, wagon=catalogue().wagon)
