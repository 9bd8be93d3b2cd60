"""Puts faults into the true world's equipment, and takes them out again."""

import math
from random import Random

from app.simulation.events import InjectFault
from app.simulation.faults.catalogue import CATALOGUE, Fault, Source
from app.simulation.faults.false_fixes import FalseFix, draw_false_fix
from app.simulation.feeds.devices import TaxBox
from app.simulation.world.sensors import ReceiverFaults
from app.simulation.world.truth import Truth
from app.simulation.world.world import World
from app.station.features import Point
from app.units import from_kmh

LINK_UP_S = 1.1  # between two breaks of a flapping link: time for one report
TO_THE_LEFT_DEG = 90.0
SIGHT_M = 2000.0
LOW_PIPE_KPA = 500

# The sensors that each fault strikes, and what it makes of their count. None is the fault's own size.
WHEEL_FAULTS: dict[Fault, tuple[tuple[int, ...], float | None]] = {
    Fault.WHEEL_1_DEAD: ((0,), 0.0),
    Fault.WHEEL_2_DEAD: ((1,), 0.0),
    Fault.WHEELS_DEAD: ((0, 1), 0.0),
    Fault.WHEEL_1_REVERSED: ((0,), -1.0),
    Fault.WHEEL_2_REVERSED: ((1,), -1.0),
    Fault.WHEELS_REVERSED: ((0, 1), -1.0),
    Fault.WHEEL_1_MISCOUNTS: ((0,), None),
    Fault.WHEEL_2_MISCOUNTS: ((1,), None),
    Fault.WHEELS_MISCOUNT: ((0, 1), None),
}


class Injector:
    """Wrong entries and the flapping link are only kept here: the crew and the radio are the caller's."""

    def __init__(self, world: World, tax: TaxBox, truth: Truth, random: Random) -> None:
        self._world, self._tax, self._truth, self._random = world, tax, truth, random
        self._sections: dict[Fault, str] = {}
        self._since_s: dict[Fault, float] = {}
        self._bearings: dict[Fault, Point] = {}
        self._false_fix = FalseFix(0.0, 0.0, 0.0)
        self.active: dict[Fault, float] = {}  # each with its size

    @property
    def link_is_down(self) -> bool:
        if (down_s := self.active.get(Fault.LINK_FLAPS)) is None:
            return False
        return self._age_s(Fault.LINK_FLAPS) % (down_s + LINK_UP_S) < down_s

    def inject(self, event: InjectFault) -> None:
        fault, kind = event.fault, CATALOGUE[event.fault]
        if not event.on:
            self._clear(fault)
            return
        usual = kind.size.usual if kind.size else 0.0
        self.active[fault] = usual if event.size is None else event.size
        self._since_s[fault] = self._world.now_s
        if kind.has_bearing:
            self._bearings[fault] = self._towards(
                TO_THE_LEFT_DEG if event.bearing_deg is None else event.bearing_deg
            )
        if fault is Fault.FALSE_RTK:
            self._false_fix = draw_false_fix(self._random)
        self._apply(fault)

    def step(self) -> None:
        """Two faults pass by themselves."""
        if Fault.SPEED_WILD in self.active and self._world.gnss.wild_speed_mps is None:
            self._clear(Fault.SPEED_WILD)
        if Fault.FALSE_RTK in self.active:
            if self._age_s(Fault.FALSE_RTK) >= self._false_fix.duration_s:
                del self.active[Fault.FALSE_RTK]
            self._spoil_receiver()

    def _clear(self, fault: Fault) -> None:
        if self.active.pop(fault, None) is not None:
            self._apply(fault)

    def _age_s(self, fault: Fault) -> float:
        return self._world.now_s - self._since_s[fault]

    def _apply(self, fault: Fault) -> None:
        world, size = self._world, self.active.get(fault)
        on = size is not None
        match fault, CATALOGUE[fault].source:
            case Fault.SPEED_WILD, _:
                world.gnss.wild_speed_mps = None if size is None else from_kmh(size)
            case _, Source.RECEIVER:
                self._spoil_receiver()
            case _, Source.WHEELS:
                world.control_unit.counts = (self._count_of(0), self._count_of(1))
            case Fault.TAX_SILENT, _:
                self._tax.wire.cut = on
            case _, Source.TAX:
                self._tax.frozen = Fault.TAX_FROZEN in self.active
                self._tax.count = (Fault.TAX_ZERO not in self.active) * self.active.get(
                    Fault.TAX_MISCOUNTS, 1
                )
            case Fault.LAMP_STUCK, _:
                world.lamp.stuck = on
            case Fault.SHOWS_CLEAR | Fault.SHOWS_OCCUPIED, _:
                self._spoil_track_circuit(fault, size)
            case Fault.COCK_CLOSED, _:
                world.train.close_cock(None if size is None else round(size))
            case Fault.BRAKES_WEAK, _:
                world.train.set_wagon_braking(self._truth.wagon_braking * (1.0 if size is None else size))
            case Fault.PIPE_500, _:
                world.train.brake.set_pipe(LOW_PIPE_KPA if on else self._truth.pipe_kpa)

    def _spoil_track_circuit(self, fault: Fault, sections_ahead: float | None) -> None:
        traffic = self._world.traffic
        spoil = traffic.fail_to_shunt if fault is Fault.SHOWS_CLEAR else traffic.show_occupied
        if mended := self._sections.pop(fault, None):
            spoil(mended, False)
        if sections_ahead is not None and (section := self._section_from_here(round(sections_ahead))):
            self._sections[fault] = section
            spoil(section, True)

    def _spoil_receiver(self) -> None:
        active = self.active
        errors_m = {fault: active[fault] for fault in self._bearings if fault in active}
        if Fault.FALSE_RTK in active:
            errors_m[Fault.FALSE_RTK] = self._false_fix.error_after(self._age_s(Fault.FALSE_RTK))
        east_m, north_m = (sum(m * self._bearings[f][axis] for f, m in errors_m.items()) for axis in (0, 1))
        zero_below_kmh = (
            math.inf if Fault.SPEED_ZERO in active else active.get(Fault.SPEED_ZERO_WHEN_LOW, 0.0)
        )
        self._world.gnss.faults = ReceiverFaults(
            blind=Fault.OUTAGE in active,
            frozen=Fault.PLACE_FROZEN in active,
            repeating=Fault.EPOCH_REPEATED in active,
            zero_below_mps=from_kmh(zero_below_kmh),
            clock_error_s=active.get(Fault.CLOCK_STEP, 0.0),
            last_sentence_s=active.get(Fault.LAST_SENTENCE_LATE, 0.0),
            epochs_per_gst=round(active.get(Fault.GST_SLOW, 1)),
            shift_m=(east_m, north_m),
        )

    def _count_of(self, sensor: int) -> float:
        return math.prod(
            self.active[fault] if count is None else count
            for fault, (sensors, count) in WHEEL_FAULTS.items()
            if fault in self.active and sensor in sensors
        )

    def _towards(self, bearing_deg: float) -> Point:
        """A unit vector, turned to the left from the way that the locomotive's front end faces."""
        train = self._world.train
        east, north = self._world.station.heading_of(train.footprint.position_at(train.middle_m))
        angle = math.atan2(north, east) + math.radians(bearing_deg)
        return math.cos(angle), math.sin(angle)

    def _section_from_here(self, count: int) -> str | None:
        """So many beyond the consist's front, or behind its rear if negative. 0 is the locomotive's own."""
        world, train = self._world, self._world.train
        section_of = world.station.section_of
        if not count:
            return section_of.get(train.footprint.position_at(train.middle_m).track)
        sense = 1 if count > 0 else -1
        way = train.footprint.way_from(train.end_m(sense), sense, world.interlocking.blades, SIGHT_M)
        beyond = list(dict.fromkeys(section_of.get(leg.track) for _, leg in way))[1:]
        return beyond[: abs(count)][-1] if beyond else None
