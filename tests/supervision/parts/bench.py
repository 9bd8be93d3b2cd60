"""A small yard in round figures, for testing each part of supervision alone.

W ]----A 1000----S1>--B 200--(1)--<S2--C 500--[ E
                                \\-----D 300--  (the map's edge)
"""

import math

from app.positioning.estimate import Estimate, Interval, State
from app.positioning.motion import Motion
from app.protocols.lamp import LampFrame
from app.rolling_stock.braking import BrakedTrain
from app.rolling_stock.consist import Consist, End
from app.rolling_stock.vehicles import catalogue
from app.station.features import BufferStop, Header, Joint, Lie, Section, Signal, Track, Turnout
from app.station.geometry import Polyline
from app.station.position import Direction, Position
from app.station.station import Station
from app.station.yard_state import Aspect, YardState
from app.supervision.curves import Curves
from app.supervision.outlook import Outlook
from app.supervision.restrictions import Extent
from app.supervision.rules import Rules
from app.supervision.situation import Situation
from app.supervision.supervisor import Supervisor
from app.supervision.targets import Kind, Restriction, Stop
from app.supervision.way import Body, Way

RULES, BODY = Rules(), Body(length_m=20, antenna_to_front_m=6)
ENGINE, WAGON = catalogue().locomotives["DF7C"], catalogue().wagon
LENGTHS_M = {"A": 1000, "B": 200, "C": 500, "D": 300}
RAIL_END = Stop(5000, Kind.DEAD_END, "E", 20, 10)


def station_of(lengths_m, *features, **tracks):
    """Keywords are further properties of the track of that name."""
    made = [Track(name=name, points=((120, 30), (120.01, 30)), **tracks.get(name, {})) for name in lengths_m]
    station = Station(Header(name="bench", data_version="1", accuracy_m=0.1), [*made, *features])
    station.lines.update({name: Polyline([(0, 0), (length_m, 0)]) for name, length_m in lengths_m.items()})
    return station


def bench(*features, **tracks):
    return station_of(
        LENGTHS_M,
        Joint(name="AB", ends=("A:end", "B:start")),
        Turnout(name="1", toe=("B:end",), normal=("C:start",), reverse=("D:start",), length_m=30),
        BufferStop(name="W", end="A:start"),
        BufferStop(name="E", end="C:end"),
        Signal(name="S1", track="A", offset_m=1000, direction="along"),
        Signal(name="S2", track="C", offset_m=0, direction="against"),
        *(Section(name=f"{track}G", tracks=(track,)) for track in LENGTHS_M),
        *features,
        **tracks,
    )


def at(track, offset_m, sense=1):
    return Position(track, offset_m, Direction(sense))


def yard(*white, lie=Lie.NORMAL, **sections):
    lies = {"1": lie} if lie else {}
    return YardState(
        dict.fromkeys(white, Aspect.WHITE), lies, **{k: frozenset(v) for k, v in sections.items()}
    )


def wagons(count=10, loaded=10, hoses=10, end=End.FRONT, **more):
    """Each is 10 m long."""
    mass_t = loaded * 80 + (count - loaded) * 20
    return Consist(
        wagons=count, loaded=loaded, hoses=hoses, mass_t=mass_t, length_m=10 * count, wagons_at=end, **more
    )


def curves(consist=None, rules=RULES):
    return Curves(BrakedTrain.of(ENGINE, WAGON, consist or Consist()), rules)


def moving(speed_mps=0.0, distance_m=None, error_mps=0.0, gaining=0.0):
    distance_m = speed_mps / 10 if distance_m is None else distance_m
    return Motion(
        distance_m=distance_m,
        distance_error_m=0,
        speed_mps=speed_mps,
        speed_error_mps=error_mps,
        acceleration_mps2=gaining,
    )


def located(*places, **more):
    usual = {"state": State.LOCATED, "oriented": True, "matched": True, "motion": moving()}
    return Estimate(intervals=tuple(Interval(place, 1.0) for place in places), **(usual | more))


def outlook(stops=(RAIL_END,), zones=(), cuts=(), signals=(), gradients=(), sections=(), forks=()):
    return Outlook(*map(list, (stops, zones, cuts, signals, gradients, sections, forks)))


def way(extent=(100, 198, 202), antenna_m=190, error_m=2, **seen):
    return Way(outlook(**seen), Extent(*extent), antenna_m, error_m)


def stop(distance_m, kind=Kind.SIGNAL, name="S1", **more):
    return Restriction(
        kind=kind, name=name, speed_mps=0.0, distance_m=distance_m, **({"safety_m": 20} | more)
    )


def limit(speed_mps, distance_m=0.0, kind=Kind.FIXED_LIMIT, **more):
    return Restriction(kind=kind, speed_mps=speed_mps, distance_m=distance_m, **more)


LIGHT, PLAIN, BLUE = Consist(), bench(), yard(occupied=["AG"])


class Cab:
    def __init__(self, consist=LIGHT, station=PLAIN, rules=RULES, engine=ENGINE):
        self.supervisor, self.now_s = Supervisor(station, engine, WAGON, BODY, rules), 100.0
        self._at_m = 500.0
        if consist:
            self.supervisor.enter_consist(consist)

    def step(self, offset_m=500, speed=0.0, after_s=1, estimate=None, **more):
        self.now_s += after_s
        estimate = estimate or located(at("A", offset_m), motion=moving(speed))
        return self.supervisor.step(
            self.now_s, Situation(estimate=estimate, **({"handle": 1, "yard": BLUE} | more))
        )

    def hear(self, code):
        self.supervisor.receive_lamp(self.now_s, LampFrame(code))

    def of(self, kind):
        return [restriction for restriction in self.supervisor.restrictions if restriction.kind is kind]

    def place(self, at_m):
        """The antenna, measured from W through A, B and C."""
        self._at_m = at_m
        return self

    def estimate(self, speed_mps=0.0, distance_m=None, sense=1, **more):
        track, start_m = next(pair for pair in (("C", 1200), ("B", 1000), ("A", 0)) if pair[1] <= self._at_m)
        return located(at(track, self._at_m - start_m, sense), motion=moving(speed_mps, distance_m), **more)

    def stand(self, **more):
        return self.step(estimate=self.estimate(), after_s=4, **more)

    def run(self, distance_m, state=State.LOCATED, **more):
        """At 2 m/s, in steps of a metre or less. Returns the last verdict."""
        sense, steps, verdict = 1 if distance_m > 0 else -1, math.ceil(abs(distance_m)), None
        for _ in range(steps):
            self._at_m += distance_m / steps
            estimate = self.estimate(2.0 * sense, distance_m / steps, state=state)
            verdict = self.step(estimate=estimate, after_s=0.5, **({"handle": sense} | more))
        return verdict
