"""Seeded plans on the training yard, worked by a crew that sometimes slips. Each tick is held against the truth."""

from collections.abc import Sequence
from itertools import count
from random import Random
from typing import Any, NamedTuple

from msgspec.structs import replace

from app.ground.office.requests import Asked, Confirm, SendPlan
from app.onboard.cycle.commands import ConfirmHook, EnterConsist, SignPlan
from app.onboard.cycle.inputs_outputs import Outputs
from app.plans.plan import COUPLE, DETACH, Hook, Plan
from app.plans.roads import Roads
from app.rolling_stock.vehicles import catalogue
from app.simulation.events import Reception
from app.simulation.foreman import Foreman, Task
from app.simulation.scenario import Scenario, Start
from app.simulation.simulation import Simulation
from app.simulation.world.truth import Truth
from app.station.features import StandingWagons
from app.station.map_file import load_map
from app.supervision.ladder import Level
from station_maps import TRAINING_YARD

ROADS = ("3", "4", "5", "6", "7", "8")
START = Start(track="D3G", offset_m=858)
MOST_HELD, MOST_IN_A_HOOK = 8, 5
ROOM_M = 60.0  # for the locomotive, inside the road's signal
WRONG_ROAD = DRY_RUN = 0.04  # of hooks
MISCOUNT, UNLISTED, WORD = 0.15, 0.1, 0.08  # of last hooks, of cuts, and of hooks
LONGEST_TASK_S = 900.0


class Step(NamedTuple):
    task: Task
    hook: int | None  # the one that it works, unless it is a slip
    miscounted: bool = False


class Result(NamedTuple):
    hooks: int  # that were worked as planned
    automatic: int
    wrong: int
    slips: int
    overruns: int
    interventions: int
    unfinished: bool


class HookCampaign:
    def __init__(self, seed: int) -> None:
        self._station, self._seed = load_map(TRAINING_YARD), seed
        self._roads = Roads(self._station)

    def run_one(self, number: int) -> Result:
        random = Random(f"{self._seed}/{number}")
        cuts = self._cuts(random)
        plan, steps = self._plan(random, cuts)
        truth = Truth(
            length=random.uniform(0.997, 1.003),
            wheels=(random.uniform(0.98, 1.01), random.uniform(0.98, 1.01)),
        )
        scenario = Scenario(start=START, standing=(), truth=truth, events=_reception(random, len(steps)))
        simulation = Simulation(self._station, scenario, random.getrandbits(32))
        simulation.world.interlocking_port.DELAY_S = random.uniform(0.15, 2.0)
        office = simulation.open_office(0.0, "campaign")
        simulation.hand_over(None)
        for _ in range(40):
            simulation.step()
        listed = [cut for cut in cuts.values() if random.random() >= UNLISTED]
        for cut in cuts.values():
            simulation.world.stand(cut, stored=False)
        office.list_standing(_roughly(cut, random) for cut in listed)
        office.serve(Asked("campaign", 1, SendPlan(simulation.settings.locomotive.number, plan)))
        office.serve(Asked("campaign", 2, Confirm()))
        return _Run(simulation, steps).result()

    def _cuts(self, random: Random) -> dict[str, StandingWagons]:
        cuts = {}
        for name in random.sample(ROADS, 4):
            wagons, from_m = random.randint(2, 9), random.uniform(170, 240)
            to_m = from_m + wagons * random.uniform(13.4, 15.4)
            loaded = random.random() < 0.5
            cuts[name] = StandingWagons(
                name=name, track=f"{name}G", from_m=from_m, to_m=to_m, wagons=wagons, loaded=loaded
            )
        return cuts

    def _plan(self, random: Random, cuts: dict[str, StandingWagons]) -> tuple[Plan, list[Step]]:
        """Only what leaves room for the whole consist inside each road."""
        wagon_m, held, length = catalogue().wagon.length_m * 1.1, 0, random.randint(3, 6)
        there = {name: cuts[name].wagons if name in cuts else 0 for name in ROADS}
        room_m = {name: cuts[name].from_m if name in cuts else 400.0 for name in ROADS}
        hooks: list[Hook] = []
        steps: list[Step] = []
        while len(hooks) < length:
            name, wagons = random.choice(ROADS), random.randint(-MOST_IN_A_HOOK, MOST_IN_A_HOOK)
            wagons *= random.random() >= WORD
            fits = [other for other in ROADS if room_m[other] >= held * wagon_m + ROOM_M + 40]
            if name not in fits or not (0 <= held + wagons <= MOST_HELD and wagons <= there[name]):
                continue
            if not wagons and random.random() >= WORD * 3:
                continue
            if random.random() < WRONG_ROAD and (others := [other for other in fits if other != name]):
                steps.append(Step(self._task(random.choice(others), 0), None))
            if random.random() < DRY_RUN and wagons:
                steps.append(Step(self._task(name, 0), None))
            planned = wagons
            if len(hooks) == length - 1 and abs(wagons) > 1 and random.random() < MISCOUNT:
                planned = wagons + (random.choice((-1, 1)) if wagons > 0 else 1)
            steps.append(Step(self._task(name, wagons), len(hooks), planned != wagons))
            hooks.append(
                Hook(name, COUPLE if planned > 0 else DETACH, abs(planned)) if planned else Hook(name, "顶")
            )
            if not there[name] and wagons:
                room_m[name] = held * wagon_m / 1.2 + 200
            held, there[name] = held + wagons, there[name] - wagons
            room_m[name] += wagons * (wagon_m if wagons < 0 else wagon_m / 1.2)
        return Plan(hooks=tuple(hooks)), steps

    def _task(self, name: str, wagons: int) -> Task:
        (road,) = self._roads.named(name)
        return Task(road, wagons)


class _Run:
    def __init__(self, simulation: Simulation, steps: Sequence[Step]) -> None:
        self._simulation, self._steps = simulation, steps
        self._foreman = Foreman(simulation.world, [step.task for step in steps])
        self._foreman.paused = True
        simulation.work(self._foreman)
        self._automatic = self._wrong = self._ticks = self._interventions = 0

    def result(self) -> Result:
        simulation, foreman, steps, level = self._simulation, self._foreman, self._steps, Level.NONE
        hooks = sum(step.hook is not None for step in steps)
        while foreman.returned < len(steps) or self._ticks < hooks:
            if simulation.world.now_s > LONGEST_TASK_S * (foreman.returned + 1):
                break
            outputs = simulation.step()
            self._interventions += outputs.verdict.level >= Level.TRACTION_CUT > level and bool(
                simulation.world.train.speed_mps
            )
            level = outputs.verdict.level
            self._judge(outputs)
        as_planned = sum(step.hook is not None and not step.miscounted for step in steps)
        return Result(
            hooks=as_planned,
            automatic=self._automatic,
            wrong=self._wrong,
            slips=len(steps) - as_planned,
            overruns=len(simulation.world.judge.overruns),
            interventions=self._interventions,
            unfinished=self._ticks < hooks,
        )

    def _judge(self, outputs: Outputs) -> None:
        """A tick is right only if that hook, and no later one, has been worked, and the consist is now the true one."""
        simulation, foreman = self._simulation, self._foreman
        if not (outputs.duty and outputs.duty.plan and outputs.consist):
            return
        assignment = outputs.duty.plan.assignment
        worked = [step for step in self._steps[: foreman.worked] if step.hook is not None]
        for index, tick in enumerate(assignment.progress.ticks[self._ticks :], self._ticks):
            self._ticks += 1
            right = index == len(worked) - 1 and outputs.consist.wagons == len(simulation.world.train.wagons)
            if tick.by == "movement":
                self._automatic += right and not worked[-1].miscounted
                self._wrong += not right or worked[-1].miscounted
        foreman.paused = not assignment.is_signed or self._ticks < len(worked)
        if foreman.paused and foreman.returned == foreman.worked and not simulation.onboard.moving:
            if not assignment.is_signed:
                simulation.command([SignPlan(assignment.serial, assignment.revision)])
            elif worked[-1].miscounted and outputs.consist.wagons != len(simulation.world.train.wagons):
                simulation.command([EnterConsist(simulation.true_consist())])
            else:
                simulation.command([ConfirmHook(self._ticks, keep_consist=worked[-1].miscounted)])


def _roughly(cut: StandingWagons, random: Random) -> StandingWagons:
    """As a duty officer would have it."""
    out_m = random.uniform(-5, 5)
    return replace(cut, from_m=cut.from_m + out_m, to_m=cut.to_m + out_m)


def _reception(random: Random, tasks: int) -> tuple[Reception, ...]:
    events, at_s = [], 10.0
    for spell in count():
        at_s += random.uniform(60, 400)
        if at_s > tasks * LONGEST_TASK_S / 2:
            break
        events.append(Reception(at_s=at_s, fix="invalid" if spell % 3 == 2 else "rtk_float"))
        at_s += random.uniform(5, 30)
        events.append(Reception(at_s=at_s))
    return tuple(events)


def summary(results: Sequence[Result]) -> dict[str, Any]:
    total = {field: sum(getattr(result, field) for result in results) for field in Result._fields}
    return {
        "runs": len(results),
        **total,
        "automatic_share": round(total["automatic"] / max(total["hooks"], 1), 4),
    }
