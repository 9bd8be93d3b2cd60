"""Draws the move of a case: a consist and a cab that its faults can strike, and a size for each fault."""

from collections.abc import Callable, Collection
from random import Random
from typing import NamedTuple

from msgspec.structs import replace

from app.errors import InputError
from app.protocols.orders import ProtectionStop, TemporaryLimit
from app.simulation.campaigns.faults.crossing import Case
from app.simulation.campaigns.other_moves import OtherMoves
from app.simulation.campaigns.trial_yard import TrialYard
from app.simulation.campaigns.trials import Trial, Trials
from app.simulation.events import InjectFault
from app.simulation.faults.catalogue import CATALOGUE, Fault
from app.simulation.scenario import Cab, Scenario, Wagons
from app.simulation.simulation import Simulation
from app.simulation.world.interlocking import RefusedError
from app.station.position import Direction, Position, Span
from app.station.station import Station

IMPOSED = ("protection_stop", "temporary_limit")  # each is put where a trial has its standing wagons
TEMPORARY_KMH = 10
DRAWS = 20_000
# A heavy consist crawls for minutes over a long run-up. Beyond this, such moves are kept in proportion.
USUAL_TONNE_METRES = 80_000
FEWEST_WAGONS = 4
CABS = (Cab(), Cab(), Cab(tax=True), Cab(wheels=False, tax=True))


def _is_propelled(scenario: Scenario) -> bool:
    return (scenario.consist.end == "front") == (scenario.crew.handle == "forward")


# What a consist must be, for a fault to make any difference to it.
NEEDS: dict[Fault, Callable[[Wagons], bool]] = {
    Fault.COCK_CLOSED: lambda consist: consist.hoses >= FEWEST_WAGONS,
    Fault.BRAKES_WEAK: lambda consist: consist.hoses >= FEWEST_WAGONS,
    Fault.PIPE_500: lambda consist: consist.hoses >= FEWEST_WAGONS,
    Fault.WRONG_COUNT: lambda consist: consist.wagons >= FEWEST_WAGONS,
    Fault.WRONG_LENGTH: lambda consist: consist.wagons >= FEWEST_WAGONS,
    Fault.WRONG_END: lambda consist: consist.wagons > 0,
    Fault.WRONG_HOSES: lambda consist: consist.wagons - consist.hoses >= FEWEST_WAGONS,
    Fault.WRONG_LOAD: lambda consist: consist.loaded >= FEWEST_WAGONS,
    Fault.NOT_ENTERED_AGAIN: lambda consist: consist.wagons >= FEWEST_WAGONS,
}


def _miscount(random: Random, _: Wagons) -> float:
    return random.choice((random.uniform(0.5, 0.9), random.uniform(1.1, 1.5)))


SIZES: dict[Fault, Callable[[Random, Wagons], float]] = {
    Fault.SPEED_ZERO_WHEN_LOW: lambda random, _: random.uniform(1, 4),
    Fault.SPEED_WILD: lambda random, _: random.choice((random.uniform(0, 60), random.uniform(60, 2000))),
    Fault.CLOCK_STEP: lambda random, _: random.choice((-1, 1)) * random.choice((1, 3, 18, 3600)),
    Fault.LAST_SENTENCE_LATE: lambda random, _: random.uniform(0.05, 0.18),
    Fault.GST_SLOW: lambda random, _: random.choice((5, 10, 25)),
    Fault.BASE_SHIFTED: lambda random, _: random.choice((5, random.uniform(3, 8))),
    Fault.BIAS: lambda random, _: random.uniform(1, 2),
    Fault.WHEEL_1_MISCOUNTS: _miscount,
    Fault.WHEEL_2_MISCOUNTS: _miscount,
    Fault.WHEELS_MISCOUNT: _miscount,
    Fault.TAX_MISCOUNTS: _miscount,
    Fault.LINK_FLAPS: lambda random, _: random.choice((random.uniform(2, 5), random.uniform(5, 12))),
    Fault.SHOWS_OCCUPIED: lambda random, _: random.choice((-2, -1, 1, 2)),
    Fault.COCK_CLOSED: lambda random, consist: random.choice((0, random.randrange(consist.hoses))),
    Fault.BRAKES_WEAK: lambda random, _: random.uniform(0.2, 0.7),
    Fault.WRONG_COUNT: lambda random, consist: (
        random.choice((-1, -1, 1)) * random.randint(1, min(consist.wagons, 10))
    ),
    Fault.WRONG_LENGTH: lambda random, _: random.choice(
        (random.uniform(0.7, 0.95), random.uniform(0.7, 1.3))
    ),
    Fault.WRONG_PLACE: lambda random, _: random.choice((-1, 1)) * random.uniform(10, 100),
}


class Move(NamedTuple):
    trial: Trial
    simulation: Simulation
    yard: TrialYard
    events: dict[Fault, InjectFault]
    imposed_m: tuple[float, float] | None  # the ends of what the duty officer imposed, on the train's ruler


class Moves:
    def __init__(self, station: Station, protection: bool = True) -> None:
        self._protection = protection
        self._station, self._trials = station, Trials(station, harder=True)
        self._others = OtherMoves(station)
        self.targets = [*self._trials.kinds, *(IMPOSED if "wagons" in self._trials.kinds else ())]

    def draw(self, case: Case, random: Random) -> Move:
        for _ in range(DRAWS):
            trial = self._trials.draw(random, "reckless")
            mass_t = trial.scenario.consist.consist.mass_t + trial.scenario.locomotive.locomotive.mass_t
            if random.random() * mass_t * trial.run_up_m > USUAL_TONNE_METRES:
                continue
            if trial.kind == ("wagons" if case.target in IMPOSED else case.target) and _suits(trial, case):
                try:
                    return self._stage(trial, case, random)
                except RefusedError:
                    continue  # the consist itself fouls the route
        faults = " and ".join(case.onsets)
        raise InputError(f"{self._station.header.name}: has no room to try {faults} at a {case.target}")

    def _stage(self, trial: Trial, case: Case, random: Random) -> Move:
        scenario = replace(
            trial.scenario,
            cab=_draw_cab(random, case.onsets),
            truth=replace(trial.scenario.truth, pipe_kpa=600),
        )
        if case.target in IMPOSED:
            scenario = replace(scenario, standing=(), crew=replace(scenario.crew, shunter=False))
        simulation = Simulation(self._station, scenario, random.getrandbits(32), self._protection)
        simulation.hand_over(None)
        simulation.world.interlocking.set_way(0.0, trial.way)
        imposed_m = _impose(simulation, trial, case.target) if case.target in IMPOSED else None
        left_m = (
            _leave_wagons_to_couple(simulation, random) if Fault.NOT_ENTERED_AGAIN in case.onsets else 0.0
        )
        trial = trial._replace(kind=case.target, scenario=scenario, run_up_m=trial.run_up_m + left_m)
        yard = TrialYard(trial, simulation.world, self._others, random)
        events = {fault: _draw_event(fault, random, scenario.consist) for fault in case.onsets}
        return Move(trial, simulation, yard, events, imposed_m)


def _suits(trial: Trial, case: Case) -> bool:
    if Fault.NOT_ENTERED_AGAIN in case.onsets and not _is_propelled(trial.scenario):
        return False
    return all(NEEDS[fault](trial.scenario.consist) for fault in case.onsets if fault in NEEDS)


def _draw_cab(random: Random, faults: Collection[Fault]) -> Cab:
    return random.choice([cab for cab in CABS if all(cab.has(CATALOGUE[fault].source) for fault in faults)])


def _draw_event(fault: Fault, random: Random, consist: Wagons) -> InjectFault:
    """Half of the errors of place lie straight across the track, where the next road is."""
    bearing_deg = random.choice((random.choice((-90, 90)), random.uniform(-180, 180)))
    return InjectFault(
        fault=fault,
        size=round(SIZES[fault](random, consist), 2) if fault in SIZES else None,
        bearing_deg=round(bearing_deg) if CATALOGUE[fault].has_bearing else None,
    )


def _impose(simulation: Simulation, trial: Trial, target: str) -> tuple[float, float]:
    world, leg = simulation.world, trial.way[-1]
    (standing,) = trial.scenario.standing or ()
    span = Span(standing.track, standing.entry.from_m, standing.entry.to_m)
    begins = Position(
        span.track, span.from_m if leg.direction is Direction.ALONG else span.to_m, leg.direction
    )
    if target == "protection_stop":
        simulation.impose(ProtectionStop(serial=1, name=span.track, position=begins))
    else:
        simulation.impose(TemporaryLimit(serial=1, name=span.track, spans=(span,), speed_kmh=TEMPORARY_KMH))
    sense = 1 if trial.scenario.crew.handle == "forward" else -1
    end_m = world.train.end_m(sense)
    way = world.train.footprint.way_from(end_m, sense, world.interlocking.blades, 2 * trial.run_up_m)
    begins_m = sense * end_m + next(m for m, each in way if each == leg) + world.station.run_m(begins)
    return begins_m, begins_m + span.to_m - span.from_m


def _leave_wagons_to_couple(simulation: Simulation, random: Random) -> float:
    """The outer wagons stand, listed, a wagon's length ahead of the rest. Returns how much shorter that is."""
    world, train = simulation.world, simulation.world.train
    whole_m = train.wagons_m
    world.detach(random.randint(2, min(len(train.wagons) - 1, 15)))
    world.marshal(train.wagons[:-1], train.side, min(train.hoses, len(train.wagons) - 1))
    return whole_m - train.wagons_m
