"""An exercise: the simulation, worked by a person through messages."""

from collections import deque
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TypeAlias, get_args

from msgspec import Struct
from msgspec.structs import replace

from app.errors import InputError
from app.ground.office.requests import Asked
from app.ground.office.view import OfficeView
from app.network.users import TRAINEE as TRAINEE
from app.onboard.cycle.cab_view import CabView, Outline, cab_view
from app.onboard.cycle.commands import Command
from app.onboard.record import Recorder
from app.protocols.hump import HumpOrder, Receipt
from app.simulation.events import Event, Link, Part, Reception, Timed
from app.simulation.scenario import Style
from app.simulation.simulation import Simulation
from app.simulation.world.body import Collision
from app.simulation.world.desk import Desk
from app.simulation.world.judge import Offence
from app.simulation.world.rolling import RollingCut
from app.simulation.world.world import Happening
from app.simulation.world_view import WorldView, true_outline

PREPARATION_S = 5.0  # the trainee comes to a cab that has found itself and been given its consist


class HandOver(Struct, frozen=True):
    driver: Style | None  # None is the trainee


class EnterConsistForMe(Struct, frozen=True):
    on: bool


Message: TypeAlias = Command | Event | Desk | HandOver | EnterConsistForMe | Asked


class TrainingView(WorldView, frozen=True, kw_only=True):
    """What the DMI shows, and beside it the truth."""

    cab: CabView
    happenings: Sequence[Happening]
    overruns: Sequence[Offence]
    overspeeds: Sequence[Offence]
    office: OfficeView | None = None
    hump_order: HumpOrder | None = None
    receipt: Receipt | None = None
    broken: frozenset[Part] = frozenset()
    cut: frozenset[Link] = frozenset()
    failed_turnouts: frozenset[str] = frozenset()
    reception: Reception = Reception()
    collisions: Sequence[Collision] = ()


class Training:
    def __init__(self, simulation: Simulation, records: Path | None = None) -> None:
        self.simulation = simulation
        self._messages: deque[Message] = deque()
        self.started = datetime.now(UTC)
        self._office = simulation.open_office(self.started.timestamp(), TRAINEE)
        self._recorder: Recorder | None = None
        self._cannot_record = False
        self.recorded: dict[Path, None] = {}  # its files, in order
        if records:
            try:
                self._recorder = Recorder(records, simulation.world.station, simulation.settings, "training")
            except InputError:  # the lesson goes on, and the DMI says so
                self._cannot_record = True

    def prepare(self) -> None:
        self.simulation.hand_over(None)
        while self.simulation.world.now_s < PREPARATION_S:
            self.step()

    def hand_over(self, style: Style | None) -> None:
        self.simulation.hand_over(style)

    def send(self, message: Message) -> None:
        """May be called from any thread."""
        self._messages.append(message)

    def step(self) -> None:
        simulation = self.simulation
        while self._messages:
            self._take(self._messages.popleft())
        self.outputs = simulation.step()
        self._cab: CabView | None = None
        if self._recorder:
            self._recorder.record(simulation.world.now_s, simulation.inputs, self.outputs, self._cab_view())
            self._note_file(self._recorder)

    def view(self) -> TrainingView:
        world = self.simulation.world
        return TrainingView(
            cab=self._cab_view(),
            now_s=world.now_s,
            yard=world.interlocking.as_seen,
            outline=true_outline(world),
            standing=[
                entry
                for cut in (
                    *world.cuts,
                    *self.simulation.hump.rolling,
                    *map(RollingCut.cut, world.yard.rolling),
                )
                for entry in cut.as_entered()
            ],
            consist=self.simulation.true_consist(),
            desk=world.desk,
            at_rest=not world.train.speed_mps,
            happenings=tuple(world.happenings),
            refusals=tuple(self.simulation.refusals),
            overruns=tuple(world.judge.overruns),
            overspeeds=tuple(world.judge.overspeeds),
            office=self._office.view(),
            hump_order=self.simulation.hump.order,
            receipt=self.simulation.hump.receipt,
            broken=frozenset(self.simulation.broken),
            cut=frozenset(link for link in get_args(Link) if self.simulation.wire(link).cut),
            failed_turnouts=world.interlocking.failed,
            reception=self.simulation.reception,
            faults=frozenset(self.simulation.faults.active),
            fitted=replace(self.simulation.scenario.cab, tax=self.simulation.settings.fitted.tax),
            others=self._others(),
            collisions=tuple(world.yard.collisions),
        )

    def close(self) -> None:
        if self._recorder:
            self._recorder.close()
            self._note_file(self._recorder)

    def _note_file(self, recorder: Recorder) -> None:
        if path := recorder.writer.path:
            self.recorded[path] = None

    def _cab_view(self) -> CabView:
        if self._cab is None:
            failed = self._cannot_record or bool(self._recorder and self._recorder.writer.failure)
            failed |= "disk" in self.simulation.broken
            clock = self.started + timedelta(seconds=self.simulation.world.now_s)
            self._cab = cab_view(self.simulation.onboard, self.outputs, clock, failed)
        return self._cab

    def _take(self, message: Message) -> None:
        simulation = self.simulation
        if isinstance(message, Desk):
            self.hand_over(None)  # a person beats automation
            simulation.world.desk = message
        elif isinstance(message, HandOver):
            self.hand_over(message.driver)
        elif isinstance(message, EnterConsistForMe):
            simulation.enters_consist = message.on
        elif isinstance(message, Asked):
            self._office.serve(message)
        elif isinstance(message, Timed):
            simulation.happen(message)
        else:
            simulation.command([message])

    def _others(self) -> list[Outline]:
        fleet = self.simulation.fleet
        outlines = [
            replace(true_outline(each.world), name=each.number) for each in (fleet.others if fleet else ())
        ]
        return outlines + [
            Outline(
                locomotive=(), wagons=train.spans, middle=train.head, leading_end=train.head, name=train.name
            )
            for train in self.simulation.world.yard.passing
            if train.spans
        ]
