"""Numbered shifts of an hour each, and what they come to."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from app.errors import InputError
from app.onboard.cycle.inputs_outputs import Outputs
from app.onboard.cycle.settings import Engine
from app.plans.standing import entries
from app.protocols.fix import Quality
from app.simulation.campaigns.shift.berths import Berth, Berths
from app.simulation.campaigns.shift.crew import Crew
from app.simulation.campaigns.shift.officer import Officer
from app.simulation.campaigns.shift.planner import WAGON_M
from app.simulation.campaigns.shift.site import Cab, Site
from app.simulation.campaigns.trials import ROUNDING_M, draw_harder_truth
from app.simulation.scenario import Scenario, Start, Wagons
from app.simulation.world.body import HARMLESS_KMH
from app.simulation.world.world import STEPS_A_SECOND, Incident
from app.simulation.world.yard import Yard
from app.station.map_file import load_map
from app.supervision.ladder import Level

SHIFT_S = 3600.0
ENGINES = (Engine(number="5001"), Engine(number="5002", type="GK1CB"), Engine(number="5003"))
NEAR_BERTHS = 14  # the locomotives begin in one part of a large yard, so that they meet
STILL_S, STUCK_S = 300.0, 1800.0  # a yard is deadlocked after so long with no movement, or with no hook done
SPELL_EVERY_S, SPELL_S, FADE_S = (120.0, 600.0), (5.0, 40.0), (2.0, 8.0)
SPELLS = (Quality.RTK_FLOAT, Quality.RTK_FLOAT, Quality.INVALID, None)  # the last is a fade of the radio
HARMS = ("overruns", "collisions", "deadlocks")
COUNTED = (
    *("hooks", *HARMS, "needless_interventions", "interventions_after_slips", "overspeeds"),
    *(
        "couple",
        "detach",
        "run_round",
        "kick",
        "at_both_ends",
        "trains",
        "unlocks",
        "consists_passed_by_sight",
        "passed_signals_unlocked",
        "roads_listed_again",
    ),
    *("dozes", "early_starts", "miscounts", "spells"),
)

Observer = Callable[[Cab, Crew, Outputs], None]


class Result(NamedTuple):
    simulated_s: float
    moving_s: float  # of all the locomotives
    tally: Counter[str]
    findings: list[str]


class ShiftCampaign:
    def __init__(self, map_path: Path, seed: int, hours: float, protection: bool = True) -> None:
        self._berths, self._seed, self._hours = Berths(load_map(map_path)), seed, hours
        self._protection = protection
        if len(self._berths.all) <= len(ENGINES) or not self._berths.sidings:
            raise InputError(
                f"{map_path}: needs four signalled roads that lead to each other, one for wagons"
            )

    def run_one(self, number: int, observe: Observer | None = None) -> Result:
        shift = _Shift(number, self._berths, Random(f"{self._seed}/{number}"), self._protection)
        return shift.work(min(self._hours - number, 1.0) * SHIFT_S, observe)


class _Shift:
    def __init__(self, number: int, berths: Berths, random: Random, protection: bool) -> None:
        self._number, self._random, self._protection = number, random, protection
        self._yard = Yard(berths.station, signals_close_early=random.random() < 0.5)
        near = berths.around(random.choice(berths.sidings))[:NEAR_BERTHS]
        homes = random.sample(
            [berth for berth in near if berth.high_m - berth.low_m > 100] or near, len(ENGINES)
        )
        self._site = Site(self._yard, list(map(self._start, ENGINES, homes)), protection, random)
        self._stand_wagons([berth for berth in near if berth in berths.sidings and berth not in homes])
        self._crews = {cab.number: Crew(cab, Random(random.getrandbits(32))) for cab in self._site.cabs}
        self._officer = Officer(self._site, self._yard, berths, self._crews, random)
        self._spells = [self._reception(cab) for cab in self._site.cabs]
        self._levels = dict.fromkeys(self._crews, Level.NONE)
        self._tally, self._findings = Counter[str](), list[str]()

    def work(self, duration_s: float, observe: Observer | None) -> Result:
        """It ends early on an overrun, a collision or a deadlock."""
        now_s = moving_s = moved_s = hook_s = 0.0
        hooks = 0
        while now_s < duration_s:
            for _ in range(STEPS_A_SECOND):
                now_s = self._step(observe)
            self._officer.look()
            for spells in self._spells:
                next(spells)
            moving_s += sum(bool(train.speed_mps) for train in self._yard.trains.values())
            moved_s = now_s if any(body.speed_mps for body in self._yard.bodies()) else moved_s
            done = sum(crew.tally["hooks"] for crew in self._crews.values())
            hooks, hook_s = done, now_s if done > hooks else hook_s
            if now_s - moved_s > STILL_S or now_s - hook_s > STUCK_S:
                self._find("deadlocks", now_s, f"nothing has been done since {hook_s:.0f} s")
            if self._tally["deadlocks"] or any(kind in HARMS for kind, _, _ in self._offences()):
                break
        for kind, at_s, text in self._offences():
            self._find(kind, at_s, text)
        tallies = (self._tally, self._officer.tally, *(crew.tally for crew in self._crews.values()))
        return Result(now_s, moving_s, sum(tallies, Counter[str]()), self._findings)

    def _step(self, observe: Observer | None) -> float:
        for cab in self._site.cabs:
            crew, outputs, world = self._crews[cab.number], cab.step(), cab.world
            verdict, before = outputs.verdict, self._levels[cab.number]
            self._levels[cab.number] = verdict.level
            began = verdict.level >= Level.TRACTION_CUT > before and (
                world.train.speed_mps or world.desk.notch
            )
            # The crew of the consist that is in the way may be the one that slipped.
            if began and (crew.is_at_fault or self._crews.get(verdict.governing.name, crew).is_at_fault):
                self._tally["interventions_after_slips"] += self._protection
            elif began and self._protection:
                target = f"{verdict.governing.kind} {verdict.governing.name}".strip()
                self._find("needless_interventions", world.now_s, f"{cab.number}, {verdict.cause}, {target}")
            crew.step(outputs)
            if observe:
                observe(cab, crew, outputs)
        self._site.step(world.now_s)
        return world.now_s

    def _offences(self) -> Iterator[tuple[str, float, str]]:
        for each in self._yard.collisions:
            if each.is_harmful:
                yield (
                    "collisions",
                    each.at_s,
                    f"{each.kind}, {' and '.join(each.names)}, {each.speed_kmh:.1f} km/h",
                )
        for cab in self._site.cabs:
            judge = cab.world.judge
            for kind, offences in (("overruns", judge.overruns), ("overspeeds", judge.overspeeds)):
                for at_s, what, name, kmh in offences:
                    yield (
                        "collisions" if what == "derailer" else kind,
                        at_s,
                        f"{cab.number}, {what} {name}, {kmh:.1f} km/h",
                    )
            for at_s, incident, _, _, kmh in cab.world.happenings:
                struck = (
                    incident in (Incident.COUPLED, Incident.BUMPED, Incident.HIT_THE_END)
                    and kmh > HARMLESS_KMH
                )
                if struck or incident is Incident.RAN_THROUGH:
                    yield (
                        "collisions" if struck else "overruns",
                        at_s,
                        f"{cab.number}, {incident}, {kmh:.1f} km/h",
                    )

    def _find(self, kind: str, at_s: float, text: str) -> None:
        self._tally[kind] += 1
        self._findings.append(f"shift {self._number} at {at_s:.0f} s, {kind}: {text}")

    def _start(self, engine: Engine, berth: Berth) -> Scenario:
        random, wagons = self._random, self._random.randint(0, 3)
        middle = berth.road.position((berth.low_m + berth.high_m) / 2, random.choice((1, -1)))
        return Scenario(
            locomotive=engine,
            start=Start(
                track=middle.track,
                offset_m=middle.offset_m,
                facing="along" if middle.direction > 0 else "against",
            ),
            consist=Wagons(
                wagons=wagons, loaded=random.randint(0, wagons), end=random.choice(("front", "rear"))
            ),
            truth=draw_harder_truth(random, WAGON_M + random.uniform(-ROUNDING_M, ROUNDING_M)),
            standing=(),
        )

    def _stand_wagons(self, sidings: Sequence[Berth]) -> None:
        random = self._random
        for berth in random.sample(sidings, math.ceil(0.7 * len(sidings))):
            wagons = random.randint(3, 7)
            length_m = wagons * (WAGON_M + random.uniform(-ROUNDING_M, ROUNDING_M))
            share = 0.5 - sum(berth.exits) / 4  # towards a dead end
            from_m = berth.low_m + share * (berth.high_m - berth.low_m - length_m)
            if (
                len(listed := entries(berth.road, from_m, from_m + length_m, wagons, random.random() < 0.5))
                == 1
            ):
                self._site.cabs[0].world.stand(listed[0])

    def _reception(self, cab: Cab) -> Iterator[None]:
        """Once a second."""
        random, gnss = self._random, cab.world.gnss
        while True:
            yield from (None for _ in range(round(random.uniform(*SPELL_EVERY_S))))
            spell = random.choice(SPELLS)
            gnss.quality = Quality.RTK_FIXED if spell is None else spell
            cab.up.cut = cab.down.cut = spell is None
            self._tally["spells"] += 1
            yield from (None for _ in range(round(random.uniform(*(FADE_S if spell is None else SPELL_S)))))
            gnss.quality, cab.up.cut, cab.down.cut = Quality.RTK_FIXED, False, False


def summary(results: Sequence[Result]) -> dict[str, Any]:
    total = sum((result.tally for result in results), Counter[str]())
    return {
        "locomotive_hours": round(len(ENGINES) * sum(result.simulated_s for result in results) / 3600, 2),
        "moving_hours": round(sum(result.moving_s for result in results) / 3600, 2),
        **{key: total[key] for key in COUNTED},
        "findings": [finding for result in results for finding in result.findings],
    }
