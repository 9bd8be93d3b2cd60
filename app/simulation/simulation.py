"""The whole system in one process. Only bytes and the driver's commands reach the hosts."""

from collections import deque
from collections.abc import Iterable
from random import Random

from msgspec.structs import replace

from app.hosts.commands import AcceptLeave, Command, EnterConsist, RequestUnlock, SetClock, SetDirection
from app.hosts.cycle import Inputs, Outputs
from app.hosts.ground import GroundHost
from app.hosts.onboard import OnboardHost
from app.hosts.settings import Settings
from app.protocols.control_unit import encode_order
from app.rolling_stock.consist import Consist, End
from app.rolling_stock.vehicles import catalogue
from app.simulation import scenario as script
from app.simulation.drivers import STYLES, Careful, Driver, Guide
from app.simulation.scenario import Event, Link, Scenario, Style
from app.simulation.shunter import Shunter
from app.simulation.staging import enact, world_for
from app.simulation.station_office import StationOffice
from app.simulation.world.interlocking import Refusal, RefusedError
from app.simulation.world.sensors import Wire
from app.station.station import Station
from app.supervision.unlocks import Unlock

RADIO_DELAY_S = (0.02, 0.15)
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
    ) -> None:
        self.scenario = scenario
        self.settings = replace(settings or Settings(), locomotive=scenario.locomotive)
        self._random = Random(seed)
        self.world = world_for(station, scenario, self._random)
        self.world.control_unit.isolated = not protection
        self.onboard = OnboardHost(station, self.settings)
        self._ground = GroundHost(station)
        self._radio = Wire()
        self._events = deque(sorted(scenario.events, key=lambda event: event.at_s))
        self._shunter = Shunter(self.world) if scenario.crew.shunter else None
        self._commands: list[Command] = []
        self._direction_set = False
        self._reported: object = None
        self.office: StationOffice | None = None
        self.driver: Driver | None = None
        self.enters_consist = True  # whether the crew keeps the DMI's consist up to date
        self.refusals: list[Refusal] = []
        self.inputs = Inputs()
        self.hand_over(scenario.crew.driver)

    @property
    def events_pending(self) -> bool:
        return bool(self._events)

    def hand_over(self, style: Style | None) -> None:
        """To a scripted driver, or with None to whoever works `world.desk`."""
        crew = self.scenario.crew
        self.driver = STYLES[style](crew, self.world.train, self._random) if style else None

    def work(self, foreman: Guide) -> None:
        """Hands over to a careful driver who does as the foreman says."""
        self.driver = driver = Careful(self.scenario.crew, self.world.train, self._random)
        driver.guide = foreman

    def open_office(self, started_s: float, user: str) -> StationOffice:
        """Before the first step. `started_s` is the time of day, since 1970."""
        self.office = StationOffice(self._ground, self.onboard, started_s, user)
        self.command([SetClock(started_s)])
        return self.office

    def command(self, commands: Iterable[Command]) -> None:
        for command in commands:
            self._commands.append(command)
            if isinstance(command, RequestUnlock) and command.unlock in LEAVE_FOR:
                self.world.judge.permitted.add((LEAVE_FOR[command.unlock], command.target))
            posting = self.office.posting if self.office else None
            if isinstance(command, AcceptLeave) and posting and posting.grant:
                self.world.judge.permitted.add(("station_limit", posting.grant.leave.limit))

    def true_consist(self) -> Consist:
        """As the crew would count it."""
        train = self.world.train
        loaded, load = sum(wagon.loaded for wagon in train.wagons), self.scenario.consist.load
        return Consist.usual(catalogue().wagon, len(train.wagons), loaded, train.hoses, End(train.side), load)

    def step(self) -> Outputs:
        world = self.world
        while self._events and self._events[0].at_s <= world.now_s:
            self.happen(self._events.popleft())
        if self._shunter:
            self._shunter.step()
        world.step()
        now_s = world.now_s
        if not world.train.speed_mps:
            self._report_marshalling()
        for datagram in self._ground.step(now_s, b"".join(world.interlocking_port.wire.receive(now_s))):
            self._radio.send(now_s + self._random.uniform(*RADIO_DELAY_S), datagram)
        gnss = b"".join(world.gnss.wire.receive(now_s))
        self.inputs = Inputs(
            gnss=gnss,
            gnss_age_s=now_s - world.gnss.wire.arrived_s if gnss else 0.0,
            beacons=b"".join(world.beacons.wire.receive(now_s)) if world.beacons else b"",
            control_unit=b"".join(world.control_unit.wire.receive(now_s)),
            lamp=b"".join(world.lamp.wire.receive(now_s)),
            ground=tuple(self._radio.receive(now_s)),
            commands=tuple(self._commands),
        )
        self._commands.clear()
        outputs = self.onboard.step(now_s, self.inputs)
        world.control_unit.receive(now_s, encode_order(outputs.order))
        if self.office:
            self.office.step(now_s, outputs, heard=not self._radio.cut)
        if not self._direction_set and outputs.estimate.intervals and not world.train.speed_mps:
            self._direction_set = True
            self.command([SetDirection(world.train.footprint.position_at(world.train.middle_m))])
        if self.driver:
            self.command(self.driver.step(now_s, outputs, self.onboard.supervisor.permitted_ahead))
            world.desk = self.driver.desk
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
        }[link]

    def _happen(self, event: Event) -> None:
        if isinstance(event, script.CutLink):
            self.wire(event.link).cut = event.cut
        elif isinstance(event, script.Reverse) and self.driver:
            self.driver.reverse()
        else:
            enact(self.world, event)

    def _report_marshalling(self) -> None:
        """At rest, the shunter tells the duty officer and the driver what has been coupled or left."""
        train = self.world.train
        if (marshalling := (train.wagons, train.hoses, self.enters_consist)) != self._reported:
            # The DMI takes an entry only once it too has seen the train at rest.
            if self._reported is not None and self.onboard.moving:
                return
            self._reported = marshalling
            posting = self.office.posting if self.office else None
            if posting and posting.assignment and not posting.assignment.is_finished:
                return  # the plan keeps both up to date
            enter = self.office.list_standing if self.office else self._ground.enter_standing_wagons
            enter(entry for cut in self.world.cuts if cut.stored for entry in cut.as_entered())
            if self.enters_consist:
                self.command([EnterConsist(self.true_consist())])
