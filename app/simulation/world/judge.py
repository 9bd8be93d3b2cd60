"""Looks only at the true world, and holds it to the standard's own figures rather than to any setting."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from app.simulation.world.train import Train
from app.station.clearances import Clearances, Fouled
from app.station.features import (
    CatenaryEnd,
    Derailer,
    LevelCrossing,
    Signal,
    SpeedLimit,
    StationLimit,
    StopSign,
    leg_towards,
)
from app.station.position import Direction, Leg
from app.station.station import Lies, Station
from app.station.yard_state import Aspect, YardState

HAULING_KMH, PROPELLING_KMH, SPECIAL_LOAD_KMH = 40, 30, 15
HAND_AREA_KMH = 15
COUPLING_KMH = ((11, 6), (33, 8), (55, 13), (110, 18))  # within so many metres of standing wagons
TOLERANCE_KMH = 1.0
SHORT_OF_END_M = 10.0
SIGHT_M = 320.0  # more than the longest turnout


class Hazard(NamedTuple):
    distance_m: float  # from the leading end to the point that must not be passed
    kind: str
    name: str


class Offence(NamedTuple):
    at_s: float
    kind: str
    name: str
    speed_kmh: float


class Judge:
    def __init__(self, station: Station, train: Train, special_load: bool) -> None:
        self._station, self._train, self._special_load = station, train, special_load
        self._boards: dict[Leg, list[tuple[float, str, str]]] = defaultdict(list)
        self._limits: dict[str, list[tuple[float, float, float, str]]] = defaultdict(list)
        for feature in station.features:
            wired = isinstance(feature, CatenaryEnd) and train.locomotive.electric
            if isinstance(feature, Signal | StopSign | StationLimit | CatenaryEnd):
                if wired or not isinstance(feature, CatenaryEnd):
                    at_m = station.run_m(feature.position) - SHORT_OF_END_M * wired
                    self._boards[feature.position.leg].append(
                        (at_m, str(feature.__struct_config__.tag), feature.name)
                    )
            elif isinstance(feature, SpeedLimit):
                self._limits[feature.track].append(
                    (feature.from_m, feature.to_m, feature.speed_kmh, feature.name)
                )
        self._add_works()
        self.clearances = Clearances(station)
        self.fouled: list[Fouled] = []  # by wagons that truly stand there
        for turnout in station.turnouts.values():
            for track, direction in map(leg_towards, turnout.reverse):
                end_m = station.length_m(track) if direction is Direction.ALONG else 0.0
                span_m = (end_m - turnout.length_m, end_m + turnout.length_m)
                self._limits[track].append((*span_m, turnout.diverging_speed_mps * 3.6, turnout.name))
        self._speeding = False
        self._surveys = 0
        self._limits_near: list[tuple[float, float, tuple[float, str]]] = []
        self._clear_m, self._clear_of = 0.0, (0, YardState({}, {}))
        self.permitted: set[tuple[str, str]] = set()  # what the driver has been given leave to pass
        self.passed: set[str] = set()  # of those
        self.overruns: list[Offence] = []
        self.overspeeds: list[Offence] = []

    def next_hazard(
        self, sense: int, yard: YardState, blades: Lies, within_m: float = 5000.0
    ) -> Hazard | None:
        return min(
            (h for h in self._hazards(sense, yard, blades, within_m) if h.distance_m >= 0), default=None
        )

    def distance_to(self, name: str, sense: int, blades: Lies, within_m: float) -> float:
        """From the leading end to a signal, sign or buffer stop, open or closed. It is negative just beyond it."""
        hazards = self._hazards(sense, YardState({}, {}), blades, within_m)
        return max((hazard.distance_m for hazard in hazards if hazard.name == name), default=math.inf)

    def watch(self, now_s: float, moved_m: float, yard: YardState, blades: Lies, wagons_m: float) -> None:
        """Called once an end has moved outwards, before its footprint follows. `wagons_m` is to stored wagons."""
        sense, speed_kmh = 1 if moved_m > 0 else -1, abs(self._train.speed_mps) * 3.6
        self._clear_m -= abs(moved_m)
        if self._clear_m <= 0 or self._clear_of[0] != sense or self._clear_of[1] is not yard:
            hazards = list(self._hazards(sense, yard, blades, SIGHT_M + 100))
            for distance_m, kind, name in hazards:
                if -abs(moved_m) <= distance_m < 0 and (kind, name) in self.permitted:
                    self.passed.add(name)
                elif -abs(moved_m) <= distance_m < 0:
                    self.overruns.append(Offence(now_s, kind, name, speed_kmh))
            self._clear_m = min([100.0, *(hazard.distance_m for hazard in hazards if hazard.distance_m >= 0)])
            self._clear_of = sense, yard
        limit_kmh, name = self._speed_limit(sense, wagons_m)
        speeding = speed_kmh > limit_kmh + TOLERANCE_KMH
        if speeding and not self._speeding:
            self.overspeeds.append(Offence(now_s, f"{limit_kmh:g} km/h", name, speed_kmh))
        self._speeding = speeding

    def _add_works(self) -> None:
        station = self._station
        barriers = [(each.position, each) for each in station.all(Derailer)]
        barriers += [(position.reversed(), each) for position, each in barriers]
        stops = (each for each in station.all(LevelCrossing) if each.rule == "stop")
        crossings = [(edge, each) for each in stops for edge in each.edges]
        for position, each in (*barriers, *crossings):
            kind = str(each.__struct_config__.tag)
            self._boards[position.leg].append((station.run_m(position), kind, each.name))
        for track, area in station.hand_area_of.items():
            self._limits[track].append(
                (0.0, station.length_m(track), area.speed_kmh or HAND_AREA_KMH, area.name)
            )

    def _hazards(self, sense: int, yard: YardState, blades: Lies, within_m: float) -> Iterator[Hazard]:
        train, station = self._train, self._station
        for start_m, leg in train.footprint.way_from(train.end_m(sense), sense, blades, within_m):
            for at_m, kind, name in self._boards.get(leg, ()):
                is_open = self._is_open(name, yard) if kind == "signal" else False
                if not (is_open or (kind == "derailer" and name in yard.derailers_off)):
                    yield Hazard(start_m + at_m, kind, name)
            end_m, passages = start_m + station.length_m(leg.track), station.passages(leg)
            if not passages:
                buffer_stop = station.buffer_stops.get(leg)
                name = buffer_stop.name if buffer_stop else leg.track
                yield Hazard(end_m - SHORT_OF_END_M, "dead_end", name)
                yield Hazard(end_m, "end_of_rails", name)
            elif not any(passage.is_set(blades) for passage in passages):
                name = next(name for name, lie in passages[0].needs if blades[name] is not lie)
                yield Hazard(end_m - self.clearances.fouling_m(name), "turnout_against", name)
            for name, lie, _ in self.fouled:
                if blades[name] is not lie and any((name, blades[name]) in way.needs for way in passages):
                    before_m = 0.0 if station.is_facing(leg, name) else self.clearances.fouling_m(name)
                    yield Hazard(end_m - before_m, "foul_wagons", name)

    def _is_open(self, signal: str, yard: YardState) -> bool:
        aspect = yard.aspects.get(signal)
        return aspect is Aspect.WHITE or (
            aspect is Aspect.GREEN and self._station.signals[signal].type == "hump"
        )

    def _speed_limit(self, sense: int, wagons_m: float) -> tuple[float, str]:
        train = self._train
        propelling = train.wagons_at(sense)
        limits: list[tuple[float, str]] = [
            (PROPELLING_KMH, "propelling") if propelling else (HAULING_KMH, "hauling")
        ]
        if self._special_load:
            limits.append((SPECIAL_LOAD_KMH, "special load"))
        if wagons_m < math.inf:
            limits += [(kmh, "standing wagons") for within_m, kmh in COUPLING_KMH if wagons_m <= within_m]
        if self._surveys != train.footprint.surveys:
            self._surveys, self._limits_near = train.footprint.surveys, list(self._limits_on_the_ruler())
        if self._limits_near:
            rear_m, front_m = train.end_m(-1), train.end_m(1)
            limits += [
                limit for low_m, high_m, limit in self._limits_near if low_m < front_m and rear_m < high_m
            ]
        return min(limits)

    def _limits_on_the_ruler(self) -> Iterator[tuple[float, float, tuple[float, str]]]:
        footprint = self._train.footprint
        for leg, start_m in zip(footprint.legs, footprint.starts, strict=True):
            length_m = self._station.length_m(leg.track)
            for from_m, to_m, kmh, name in self._limits.get(leg.track, ()):
                low_m, high_m = max(from_m, 0.0), min(to_m, length_m)
                if leg.direction is Direction.AGAINST:
                    low_m, high_m = length_m - high_m, length_m - low_m
                yield start_m + low_m, start_m + high_m, (kmh, name)
