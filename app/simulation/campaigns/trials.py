"""Draws one random move towards a target, on any map."""

import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple, get_args

from msgspec.structs import replace

from app.errors import InputError
from app.onboard.cycle.settings import Engine
from app.rolling_stock.consist import Load
from app.rolling_stock.vehicles import catalogue
from app.simulation.scenario import Crew, Scenario, Standing, Start, Style, Wagons
from app.simulation.world.routes import lies_for, signals_by_leg
from app.simulation.world.truth import Truth
from app.station.features import (
    CatenaryEnd,
    Derailer,
    LevelCrossing,
    Lie,
    SpeedLimit,
    StationLimit,
    StopSign,
    leg_towards,
)
from app.station.position import Direction, Leg, Position
from app.station.station import Station

MAX_WAGONS = 50
RUN_UP_M = (70.0, 700.0)
DURATION_S = 900.0
DRAWS = 300
DRIVERS: tuple[Style, ...] = tuple(style for style in get_args(Style) if style != "absent")
ROUNDING_M = 0.55  # 换长 is a wagon's length in elevens of metres, to one decimal
SLACK_M = (0.01, 0.04)
TRIED_SHARE = 0.8
SPEED_TARGETS = ("turnout_speed", "fixed_limit")


class Trial(NamedTuple):
    kind: str
    scenario: Scenario
    way: list[Leg]  # from the leading end to the target: its routes are set
    run_up_m: float
    closing: str | None  # a signal that is to close in the consist's face


class Trials:
    def __init__(self, station: Station, harder: bool = False) -> None:
        """The harder world adds real wagon lengths, slack, both pipes, and signals that close early."""
        self._station, self._harder = station, harder
        self._signal_on = signals_by_leg(station)
        self._targets: dict[str, list[Position]] = {}
        for kind, position in _targets_on(station):
            self._targets.setdefault(kind, []).append(position)
        boards = [*station.all(StopSign), *station.all(StationLimit)]
        homes = [signal for signal in station.signals.values() if signal.type == "home"]
        self._barriers = [feature.position for feature in (*boards, *homes)]
        self._barriers += [
            at for each in station.all(Derailer) for at in (each.position, each.position.reversed())
        ]
        self._barriers += _crossing_stops(station)

    @property
    def kinds(self) -> list[str]:
        return sorted(self._targets)

    def draw(self, random: Random, driver: Style | None = None) -> Trial:
        driver = driver or random.choice(DRIVERS)
        # No driver can answer for a signal that closes in their face, so a careful one is not tried with it.
        kinds = [kind for kind in self._targets if (kind, driver) != ("closing_signal", "careful")]
        for _ in range(DRAWS):
            kind, wagons = random.choice(kinds), random.randint(0, MAX_WAGONS)
            for _ in range(10):
                if trial := self._place(random, kind, wagons, driver):
                    return trial
        raise InputError(f"{self._station.header.name}: has no room for a consist to run up to a target")

    def _place(self, random: Random, kind: str, wagons: int, driver: Style) -> Trial | None:
        station, target = self._station, random.choice(self._targets[kind])
        engine = Engine(type="HXD3C" if kind == "catenary_end" else random.choice(("DF7C", "DF7C", "GK1CB")))
        wagon_m = _draw_wagon_m(random) if self._harder else catalogue().wagon.length_m
        wagons_m, engine_m = wagons * wagon_m, engine.locomotive.length_m
        length_m = (wagons_m + engine_m) * 1.01 + 1
        run_up_m = math.exp(random.uniform(*map(math.log, RUN_UP_M)))
        legs, back_m = self._walk_back(random, target, run_up_m + length_m)
        barriers = self._barriers + (
            [b.position for b in station.all(CatenaryEnd)] if engine.locomotive.electric else []
        )
        behind = (back_m[b.leg] - station.run_m(b) for b in barriers if b.leg in back_m and b != target)
        run_up_m = min([run_up_m, back_m[legs[0]] - length_m, *(gap_m - 5 for gap_m in behind if gap_m >= 0)])
        if run_up_m < RUN_UP_M[0]:
            return None

        def place(before_m: float) -> Position:
            leg = next(leg for leg in reversed(legs) if back_m[leg] >= before_m)
            return station.position_on(leg, back_m[leg] - before_m)

        way = legs[legs.index(place(run_up_m if self._harder else run_up_m - 3).leg) :]
        if kind == "closing_signal":
            way.append(random.choice(station.passages(target.leg)).onto)
        lies = lies_for(station, [*legs, *way[-1:]])
        if kind == "turnout_against":
            (passage,) = station.passages(target.leg)
            turnout, lie = passage.needs[0]
            if turnout in lies:
                return None
            lies[turnout] = Lie.NORMAL if lie is Lie.REVERSE else Lie.REVERSE
        propelling, forward = random.random() < 0.5, random.random() < 0.5
        middle = place(run_up_m + engine_m / 2 + (wagons_m if propelling else 0.0))
        facing = middle.direction if forward else middle.direction.opposite
        scenario = Scenario(
            duration_s=DURATION_S,
            locomotive=engine,
            start=Start(
                track=middle.track,
                offset_m=middle.offset_m,
                facing="along" if facing is Direction.ALONG else "against",
                reverse=tuple(name for name, lie in lies.items() if lie is Lie.REVERSE),
            ),
            consist=_draw_wagons(random, wagons, at_front=propelling == forward),
            truth=draw_harder_truth(random, wagon_m) if self._harder else draw_truth(random),
            crew=Crew(
                driver=driver,
                handle="forward" if forward else "backward",
                notch=random.randint(3, 8),
                shunter=kind == "wagons",
                # With no trial the curves count on no wagon's brake, which is the easier case.
                tries_brakes=random.random() < TRIED_SHARE if self._harder else None,
            ),
            standing=(_wagons_beyond(target),) if kind == "wagons" else (),
        )
        closing = self._signal_on[target.leg].name if kind == "closing_signal" else None
        return Trial(kind, scenario, way, run_up_m, closing)

    def _walk_back(
        self, random: Random, target: Position, needed_m: float
    ) -> tuple[list[Leg], dict[Leg, float]]:
        """Legs that lead to the target, and how far before it each begins."""
        station = self._station
        legs, back_m = [target.leg], {target.leg: station.run_m(target)}
        while back_m[legs[0]] < needed_m:
            used = {leg.track for leg in legs}
            ways = [
                p.onto.reversed() for p in station.passages(legs[0].reversed()) if p.onto.track not in used
            ]
            if not ways:
                break
            legs.insert(0, random.choice(ways))
            back_m[legs[0]] = back_m[legs[1]] + station.length_m(legs[0].track)
        return legs, back_m


def _targets_on(station: Station) -> Iterator[tuple[str, Position]]:
    for signal in station.signals.values():
        yield "signal", signal.position
        if signal.type != "home" and station.passages(signal.position.leg):
            yield "closing_signal", signal.position
    for board in (
        *station.all(StopSign),
        *station.all(StationLimit),
        *station.all(CatenaryEnd),
        *station.all(Derailer),
    ):
        yield str(board.__struct_config__.tag), board.position
    for leg in station.legs():
        passages, length_m = station.passages(leg), station.length_m(leg.track)
        if not passages:
            yield "dead_end" if leg in station.buffer_stops else "map_edge", station.end_position(leg)
        elif len(passages) == 1 and passages[0].needs and passages[0].needs[0][0] not in station.hand_worked:
            yield "turnout_against", station.end_position(leg)
        if length_m > 200:
            yield "wagons", station.position_on(leg, length_m - 100)
    for turnout in station.turnouts.values():
        heel = leg_towards(turnout.reverse[0])
        yield "turnout_speed", station.position_on(heel.reversed(), 0.01)
        yield (
            "turnout_speed",
            station.position_on(heel, max(station.length_m(heel.track) - turnout.length_m, 0.01)),
        )
    yield from (("level_crossing", position) for position in _crossing_stops(station))
    for limit in station.all(SpeedLimit):
        yield "fixed_limit", Position(limit.track, limit.from_m, Direction.ALONG)
        yield "fixed_limit", Position(limit.track, limit.to_m, Direction.AGAINST)


def _crossing_stops(station: Station) -> list[Position]:
    return [
        edge for crossing in station.all(LevelCrossing) if crossing.rule == "stop" for edge in crossing.edges
    ]


def _wagons_beyond(target: Position) -> Standing:
    wagons = 4
    back_m = wagons * catalogue().wagon.length_m if target.direction is Direction.AGAINST else 0.0
    return Standing(track=target.track, from_m=target.offset_m - back_m, wagons=wagons, loaded=True)


def _draw_wagons(random: Random, wagons: int, at_front: bool) -> Wagons:
    """None and all are as likely as anything between, since the extremes are where a curve fails."""
    loaded, hoses = (random.choice((0, wagons, random.randint(0, wagons))) for _ in range(2))
    special = wagons and random.random() < 0.1
    load = random.choice([load for load in Load if load is not Load.ORDINARY]) if special else Load.ORDINARY
    return Wagons(wagons=wagons, loaded=loaded, hoses=hoses, end="front" if at_front else "rear", load=load)


def _draw_wagon_m(random: Random) -> float:
    """Any length that has the usual wagon's 换长. Half are at one limit or the other."""
    within_m = random.uniform(-ROUNDING_M, ROUNDING_M)
    return catalogue().wagon.length_m + random.choice((-ROUNDING_M, ROUNDING_M, within_m, within_m))


def draw_harder_truth(random: Random, wagon_m: float | None = None) -> Truth:
    return replace(
        draw_truth(random),
        wagon_length_m=wagon_m,
        slack_m=random.uniform(*SLACK_M),
        pipe_kpa=random.choice((500, 600)),
        pipe_volume=random.uniform(0.8, 1.2),
        signals_close_early=random.random() < 0.5,
    )


def draw_truth(random: Random) -> Truth:
    between = random.uniform
    return Truth(
        braking=random.choice((0.9, between(0.9, 1.1))),
        brake_time=between(0.9, 1.1),
        mass=between(0.95, 1.05),
        length=between(0.997, 1.003),
        resistance=between(0.8, 1.2),
        wheels=(between(0.98, 1.01), between(0.98, 1.01)),
        adhesion=between(0.18, 0.35),
    )
