"""What stands on each leg whatever the interlocking shows, by its distance from the start of that leg."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from app.protocols.orders import ProtectionStop, TemporaryLimit
from app.station.features import (
    CatenaryEnd,
    Derailer,
    LevelCrossing,
    Lineside,
    SpeedLimit,
    StationLimit,
    StopSign,
    Turnout,
    leg_towards,
)
from app.station.position import Direction, Leg, Position
from app.station.station import Station
from app.supervision.rules import Rules
from app.supervision.targets import Kind, Stop, Zone
from app.units import from_kmh

AT_THE_JOINT_M = 4.0  # how far a signal may stand from its insulated joint


class Imposed(NamedTuple):
    """What the duty officer has laid over the map, or lifted from it."""

    limits: Sequence[TemporaryLimit] = ()
    stops: Sequence[ProtectionStop] = ()
    lifted_limit: str | None = None
    following_ends: Sequence[tuple[str, Position]] = ()


class Landmarks:
    def __init__(self, station: Station, rules: Rules, electric: bool) -> None:
        self._station, self._rules = station, rules
        self.stops: dict[Leg, list[Stop]] = defaultdict(list)
        self.zones: dict[Leg, list[Zone]] = defaultdict(list)
        self.signals: dict[Leg, list[tuple[float, str]]] = defaultdict(list)
        self.horns: dict[Leg, list[float]] = defaultdict(list)
        self.section_beyond: dict[str, str | None] = {}
        for signal in station.signals.values():
            self.section_beyond[signal.name] = self._section_beyond(signal.position)
            self.signals[signal.position.leg].append((station.run_m(signal.position), signal.name))
        self._add_boards(station.all(StopSign), Kind.STOP_SIGN)
        self._add_boards(station.all(StationLimit), Kind.STATION_LIMIT)
        if electric:
            self._add_boards(station.all(CatenaryEnd), Kind.CATENARY_END, rules.distances.catenary_end_m)
        for limit in station.all(SpeedLimit):
            self._add_zone(
                limit.track, Zone(limit.from_m, limit.to_m, Kind.FIXED_LIMIT, limit.name, limit.speed_mps)
            )
        for turnout in station.turnouts.values():
            self._add_turnout_speeds(turnout)
        self._add_hand_areas()
        self._add_derailers()
        for crossing in station.all(LevelCrossing):
            self._add_crossing(crossing)
        for leg, buffer_stop in station.buffer_stops.items():
            # The shorter safety distance of a short dead end is paid for by a low speed all the way in.
            if self._is_short(leg):
                length_m = station.length_m(leg.track)
                self.zones[leg].append(
                    Zone(0.0, length_m, Kind.FIXED_LIMIT, buffer_stop.name, rules.speeds.dead_end_mps)
                )

    def protect(self, points: Sequence[tuple[str, Position]]) -> None:
        """Stops for section work, in place of any before."""
        self._remove(Kind.WORK_POINT)
        for name, position in points:
            self._add_stop(position, Kind.WORK_POINT, name)

    def impose(self, imposed: Imposed) -> None:
        """In place of any before."""
        self._remove(Kind.TEMPORARY_LIMIT, Kind.PROTECTION, Kind.FOLLOWING_LIMIT, Kind.STATION_LIMIT)
        station = self._station
        self._add_boards(
            [b for b in station.all(StationLimit) if b.name != imposed.lifted_limit], Kind.STATION_LIMIT
        )
        for limit in imposed.limits:
            for track, from_m, to_m in (span for span in limit.spans if span.track in station.tracks):
                self._add_zone(
                    track, Zone(from_m, to_m, Kind.TEMPORARY_LIMIT, limit.name, from_kmh(limit.speed_kmh))
                )
        for stop in imposed.stops:
            for place in (place for place in stop.positions if place.track in station.tracks):
                self._add_stop(place, Kind.PROTECTION, stop.name)
                self._add_stop(place.reversed(), Kind.PROTECTION, stop.name)
        for name, position in imposed.following_ends:
            self._add_stop(position, Kind.FOLLOWING_LIMIT, name)

    def rail_end(self, leg: Leg, at_m: float) -> Stop | None:
        """The stop for a leg that leads nowhere and ends `at_m` away."""
        if self._station.passages(leg):
            return None
        distances = self._rules.distances
        if buffer_stop := self._station.buffer_stops.get(leg):
            safety_m = distances.short_safety_m if self._is_short(leg) else distances.safety_m
            return Stop(at_m, Kind.DEAD_END, buffer_stop.name, safety_m, distances.buffer_stop_m)
        return Stop(at_m, Kind.MAP_EDGE, leg.track, distances.safety_m, distances.buffer_stop_m)

    def run_span(self, leg: Leg, from_m: float, to_m: float) -> tuple[float, float]:
        """Offsets on a track as distances along a leg, or the reverse."""
        length_m = self._station.length_m(leg.track)
        return (from_m, to_m) if leg.direction is Direction.ALONG else (length_m - to_m, length_m - from_m)

    def _section_beyond(self, signal: Position) -> str | None:
        """None unless a section begins at the signal, and the same one whichever way the turnouts lie."""
        station = self._station
        before, beyond = (
            {station.section_of.get(place.track) for place in station.advance(signal, by_m, {})}
            for by_m in (-AT_THE_JOINT_M, AT_THE_JOINT_M)
        )
        return beyond.pop() if len(beyond) == 1 and not beyond & before else None

    def _remove(self, *kinds: Kind) -> None:
        for stops in self.stops.values():
            stops[:] = [stop for stop in stops if stop.kind not in kinds]
        for zones in self.zones.values():
            zones[:] = [zone for zone in zones if zone.kind not in kinds]

    def _is_short(self, leg: Leg) -> bool:
        """Too short for the 20 m rule to leave room for a locomotive (VSTR 8.6)."""
        section = self._station.sections.get(self._station.section_of.get(leg.track, ""))
        length_m = sum(map(self._station.length_m, section.tracks if section else [leg.track]))
        return length_m < self._rules.distances.short_dead_end_m

    def _add_boards(self, boards: Sequence[Lineside], kind: Kind, short_m: float = 0.0) -> None:
        for board in boards:
            self._add_stop(board.position, kind, board.name, short_m)

    def _add_stop(self, position: Position, kind: Kind, name: str, short_m: float = 0.0) -> None:
        stop = Stop(self._station.run_m(position), kind, name, self._rules.distances.safety_m, short_m)
        self.stops[position.leg].append(stop)

    def _add_turnout_speeds(self, turnout: Turnout) -> None:
        """Each holds from the blades over the first metres of a branch, in both directions."""
        limits = [(heel, turnout.diverging_speed_mps) for heel in turnout.reverse]
        if turnout.hand:
            limits += [
                (heel, self._rules.speeds.hand_points_mps) for heel in turnout.normal + turnout.reverse
            ]
        for heel, speed_mps in limits:
            away = leg_towards(heel).reversed()
            until_m = min(turnout.length_m, self._station.length_m(away.track))
            span_m = self.run_span(away, -turnout.to_the_blades_m, until_m)
            self._add_zone(away.track, Zone(*span_m, Kind.TURNOUT_SPEED, turnout.name, speed_mps))

    def _add_hand_areas(self) -> None:
        for track, area in self._station.hand_area_of.items():
            speed_mps = from_kmh(area.speed_kmh) if area.speed_kmh else self._rules.speeds.hand_points_mps
            self._add_zone(
                track, Zone(0.0, self._station.length_m(track), Kind.FIXED_LIMIT, area.name, speed_mps)
            )

    def _add_derailers(self) -> None:
        safety_m = self._rules.distances.turnout_safety_m
        for derailer in self._station.all(Derailer):
            for position in (derailer.position, derailer.position.reversed()):
                stop = Stop(self._station.run_m(position), Kind.DERAILER, derailer.name, safety_m)
                self.stops[position.leg].append(stop)

    def _add_crossing(self, crossing: LevelCrossing) -> None:
        for edge in crossing.edges:
            if crossing.rule == "stop":
                self._add_stop(edge, Kind.LEVEL_CROSSING, crossing.name)
            else:
                self.horns[edge.leg].append(self._station.run_m(edge))

    def _add_zone(self, track: str, zone: Zone) -> None:
        for leg in (Leg(track, direction) for direction in Direction):
            span_m = self.run_span(leg, zone.from_m, zone.to_m)
            self.zones[leg].append(Zone(*span_m, zone.kind, zone.name, zone.speed_mps))
