"""One locomotive as it really is, with its sensors, in a yard that others may share."""

import math
from collections.abc import Sequence
from enum import StrEnum, auto
from itertools import pairwise
from random import Random
from typing import NamedTuple

from app.protocols.lamp import LampCode
from app.rolling_stock.consist import MAX_WAGONS
from app.rolling_stock.vehicles import Locomotive, catalogue
from app.simulation.world import STEP_S
from app.simulation.world.desk import PARKED
from app.simulation.world.footprint import Footprint
from app.simulation.world.interlocking import RefusedError, Why
from app.simulation.world.judge import COUPLING_KMH, Judge
from app.simulation.world.rolling import RollingCut
from app.simulation.world.sensors import ControlUnit, GnssReceiver, InterlockingPort, LampRadio
from app.simulation.world.standing import Cut
from app.simulation.world.train import Train, TrueWagon
from app.simulation.world.truth import Truth
from app.simulation.world.yard import Yard
from app.station.features import Lie, StandingWagons
from app.station.position import Position, Span
from app.station.station import Station

PULSES_PER_TURN = 200
STEPS_A_SECOND = round(1 / STEP_S)
STILL_M = 1e-9  # less than this is rounding
WAGONS_SEEN_M = COUPLING_KMH[-1][0] + 20.0
BRAKED_MPS = 0.005  # lost in one step, which is more than wagons lose by rolling


class Incident(StrEnum):
    COUPLED = auto()
    BUMPED = auto()  # wagons that cannot be taken on, being too many
    DETACHED = auto()
    KICKED = auto()
    PARTED = auto()
    HIT_THE_END = auto()
    RAN_THROUGH = auto()


class Happening(NamedTuple):
    at_s: float
    incident: Incident
    name: str = ""
    wagons: int = 0
    speed_kmh: float = 0.0


class World:
    now_s = 0.0

    def __init__(
        self,
        station: Station,
        locomotive: Locomotive,
        middle: Position,
        truth: Truth,
        random: Random,
        antenna_m: float,
        special_load: bool,
        yard: Yard | None = None,
        number: str = "",
    ) -> None:
        self.station, self._truth, self._antenna_m = station, truth, antenna_m
        self._steps = 0
        self.desk = self.levers = PARKED  # the driver's, and those in force
        self.train = Train(locomotive, Footprint(station, middle), truth)
        self.train.brake.hold(PARKED.independent)
        self.yard = yard = yard or Yard(station, truth.signals_close_early)
        yard.trains[number] = self.train
        self.cuts, self.interlocking, self.traffic = yard.cuts, yard.interlocking, yard.traffic
        self._lifted: tuple[int, int] | None = None  # a coupler: so many wagons are loose at that end
        self.judge = Judge(station, self.train, special_load)
        self.happenings: list[Happening] = []
        self.gnss = GnssReceiver(station, random)
        self.beacons: GnssReceiver | None = None  # a second source, such as UWB
        pulse_m = math.pi * locomotive.wheel_diameter_m / PULSES_PER_TURN
        self.control_unit = ControlUnit(pulse_m, truth.wheels, random)
        self.lamp = LampRadio()
        self.interlocking_port = InterlockingPort(station)

    def make_wagons(self, loaded: int, empty: int, length_m: float | None = None) -> list[TrueWagon]:
        """The empties come first, so that they are the ones that the hoses reach."""
        usual, truth = catalogue().wagon, self._truth
        length_m = length_m or truth.wagon_length_m or usual.length_m * truth.length
        force = truth.braking * truth.mass
        empty_wagon = TrueWagon(
            usual.empty_mass_t * truth.mass, length_m, usual.empty_block_force_kn * force, False
        )
        loaded_wagon = TrueWagon(
            usual.loaded_mass_t * truth.mass, length_m, usual.loaded_block_force_kn * force, True
        )
        return [empty_wagon] * empty + [loaded_wagon] * loaded

    def stand(self, entry: StandingWagons, stored: bool = True) -> None:
        loaded = entry.wagons if entry.loaded else 0
        wagons = self.make_wagons(loaded, entry.wagons - loaded, (entry.to_m - entry.from_m) / entry.wagons)
        self.cuts.append(Cut([Span(entry.track, entry.from_m, entry.to_m)], wagons, stored))

    def marshal(self, wagons: Sequence[TrueWagon], side: int, hoses: int) -> bool:
        """Returns whether the train fits on the rails."""
        self.train.marshal(wagons, side, hoses)
        self.train.pipe_is_torn = False  # the shunter has closed the cock
        return not self.train.settle(self.interlocking.blades)

    def detach(self, count: int, side: int | None = None) -> bool:
        """Leaves the outermost wagons where they stand. Only at rest."""
        train, side = self.train, side or self.train.side
        if train.speed_mps or train.slack.gaining_mps or not 0 < count <= len(train.wagons_at(side)):
            return False
        self.cuts.append(self._let_go(count, side, Incident.DETACHED).cut())
        return True

    def kick(self, count: int, side: int | None = None) -> None:
        """The shunter signals 溜放 and lifts a coupler. The cut leaves when the propelled consist is braked."""
        side = side or self.train.side
        if 0 < count <= len(self.train.wagons_at(side)):
            self._lifted = count, side
            self.lamp.give(LampCode.KICK)

    def part(self, count: int) -> None:
        """A coupler gives way before the outermost wagons. If their hoses were joined, the pipe is torn."""
        train = self.train
        if 0 < count <= len(train.wagons):
            piped = max(min(train.piped, len(train.wagons)) - (len(train.wagons) - count), 0)
            self.yard.rolling.append(self._let_go(count, train.side, Incident.PARTED, piped))
            train.pipe_is_torn = bool(piped)

    def throw(self, turnout: str, lie: Lie) -> None:
        """Raises RefusedError. Hand points have no track circuit, but nobody throws them under a vehicle."""
        for body in self.yard.bodies() if turnout in self.station.hand_worked else ():
            if any(
                turnout in dict(way.needs) for leg in body.legs[:-1] for way in self.station.passages(leg)
            ):
                raise RefusedError(Why.OCCUPIED, turnout)
        self.interlocking.throw(self.now_s, turnout, lie)

    def wagons_ahead(self, sense: int, within_m: float = WAGONS_SEEN_M) -> tuple[float, Cut | None]:
        train = self.train
        if not self.cuts:
            return math.inf, None
        return self.yard.first_ahead(
            self.cuts, train.footprint, train.end_m(sense), train.speed_mps, sense, within_m
        )

    def occupied(self) -> frozenset[str]:
        """The sections that show occupied."""
        return self.yard.occupied()

    def step(self) -> None:
        self._steps += 1
        self.now_s = self._steps / STEPS_A_SECOND
        now_s, train = self.now_s, self.train
        before_m, before_mps, offset_m = train.middle_m, train.speed_mps, train.slack.offset_m
        self.levers = self.control_unit.levers(now_s, self.desk)
        moved_m = train.step(now_s, self.levers, self.control_unit.order(now_s))
        far_moved_m = moved_m + (train.slack.offset_m - offset_m)
        if moved_m * train.side < 0:
            self._meet_what_lies_ahead(moved_m)
        if far_moved_m * train.side > STILL_M:
            self._meet_what_lies_ahead(far_moved_m)
        if moved_m or far_moved_m:
            self._follow_the_rails()
        if self._lifted:
            self._follow_the_kick(*self._lifted, before_mps)
        self.yard.step(now_s)
        self.gnss.step(now_s, train, self._antenna_m)
        if self.beacons:
            self.beacons.step(now_s, train, self._antenna_m)
        self.control_unit.step(now_s, train, train.middle_m - before_m, self.desk, self.levers)
        self.lamp.step(now_s)
        self.interlocking_port.step(now_s, self.interlocking.state)

    def _let_go(self, count: int, side: int, incident: Incident, piped: int | None = None) -> RollingCut:
        train, held = self.train, self.train.wagons_at(side)
        outer_m, rails = train.end_m(side), train.footprint.branched_off()
        train.put(held[:-count], side)
        low_m, high_m = sorted((train.end_m(side), outer_m))
        rails.cover(low_m, high_m, self.interlocking.blades)
        train.settle(self.interlocking.blades)
        self._record(incident, wagons=count)
        return RollingCut(
            held[-count:], rails, (low_m, high_m), train.speed_mps, self._truth.resistance, piped
        )

    def _follow_the_kick(self, count: int, side: int, before_mps: float) -> None:
        speed_mps = self.train.speed_mps * side
        if speed_mps < 0 or count > len(self.train.wagons_at(side)):
            self._lifted = None
        elif speed_mps and before_mps * side - speed_mps > BRAKED_MPS and self.train.brake.locomotive_fill:
            self.yard.rolling.append(cut := self._let_go(count, side, Incident.KICKED))
            cut.speed_mps, self._lifted = before_mps + self.train.slack.gaining_mps, None

    def _meet_what_lies_ahead(self, moved_m: float) -> None:
        """One end has moved outwards. While the slack runs, both may, or neither."""
        train, blades, sense = self.train, self.interlocking.blades, 1 if moved_m > 0 else -1
        wagons_m, cut = self.wagons_ahead(sense)
        stored_m = wagons_m if cut and cut.stored else math.inf
        self.judge.fouled = self.yard.fouled
        self.judge.watch(self.now_s, moved_m, self.interlocking.state, blades, stored_m)
        if cut and wagons_m < 0:
            train.middle_m += sense * wagons_m
            self._couple(cut, sense)

    def _follow_the_rails(self) -> None:
        train = self.train
        surveys = train.footprint.surveys
        if beyond_m := train.settle(self.interlocking.blades):
            self._record(Incident.HIT_THE_END)
            train.middle_m -= beyond_m
            train.stop_dead()
        if surveys != train.footprint.surveys:
            self._force_blades()

    def _couple(self, cut: Cut, sense: int) -> None:
        """Couplers close by themselves on impact; the hoses are left to the shunter."""
        train = self.train
        if len(train.all_wagons) + len(cut.wagons) > MAX_WAGONS:
            if not self.happenings or self.happenings[-1].incident is not Incident.BUMPED:
                self._record(Incident.BUMPED, wagons=len(cut.wagons))
            train.stop_dead()
            return
        self._record(Incident.COUPLED, wagons=len(cut.wagons))
        self.cuts.remove(cut)
        train.couple(cut.wagons, sense)

    def _force_blades(self) -> None:
        """Wheels push a trailing turnout over (挤岔), and it loses its indication."""
        blades = self.interlocking.blades
        for leg, onto in pairwise(self.train.footprint.legs):
            needs = next(passage.needs for passage in self.station.passages(leg) if passage.onto == onto)
            for turnout, lie in needs:
                if blades[turnout] is not lie:
                    blades[turnout] = lie
                    self.interlocking.fail(turnout)
                    self._record(Incident.RAN_THROUGH, turnout)

    def _record(self, incident: Incident, name: str = "", wagons: int = 0) -> None:
        self.happenings.append(Happening(self.now_s, incident, name, wagons, abs(self.train.speed_mps) * 3.6))
