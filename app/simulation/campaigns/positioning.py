"""The positioning campaign: a locomotive wanders a yard under bad reception. docs/figures.md gives the model."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from app.onboard.cycle.settings import Engine
from app.positioning.estimate import Estimate, State
from app.positioning.positioner import Positioner
from app.positioning.rules import PositioningRules
from app.positioning.sources import Source
from app.protocols import control_unit, nmea
from app.protocols.fix import Quality
from app.simulation.campaigns.trials import draw_truth
from app.simulation.faults.false_fixes import FalseFix, draw_false_fix
from app.simulation.world import STEP_S
from app.simulation.world.desk import Desk
from app.simulation.world.routes import lies_for
from app.simulation.world.world import World
from app.station.features import Lie, leg_towards
from app.station.map_file import load_map
from app.station.position import Direction, Position
from app.station.station import Station
from app.station.yard_state import YardState

SAMPLES_A_RUN = 6000
REPORT_DELAY_STEPS = 5
SAME_WAY_M = 40.0
RTK_FRESH_S = 0.35
RECEPTIONS = ("rtk", "false_rtk_rejected", "float", "outage")

# Seconds: how long good reception lasts on average, and the range of each spell of bad reception.
GOOD_S = 90.0
SPELLS = {Quality.RTK_FLOAT: (5.0, 60.0), Quality.INVALID: (1.0, 60.0)}
JUMP_EVERY_S, JUMP_S, JUMP_M = 120.0, (0.4, 10.0), (0.3, 10.0)
REAL_SHARE = 0.5  # of the jumps, and of the ends of outages, that bring a false fix like a real one


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    errors_m: dict[str, list[float]] = field(default_factory=lambda: {name: [] for name in RECEPTIONS})


class PositioningCampaign:
    def __init__(self, map_path: Path, seed: int) -> None:
        self._station, self._seed = load_map(map_path), seed

    def run_one(self, number: int) -> Tally:
        random, station, engine = Random(f"{self._seed}/{number}"), self._station, Engine()
        world = self._world(random, engine)
        wanderer, sky = _Wanderer(world, random), _Sky(world, random)
        positioner = Positioner(station, PositioningRules(), engine.locomotive.wheel_diameter_m)
        fixes, statuses = nmea.Reader(), control_unit.status_reader()
        hears_the_yard = random.random() < 0.7
        reports: list[YardState] = []
        tally, rtk_at_s, faced, distrusted = Tally(), -math.inf, False, False
        for _ in range(SAMPLES_A_RUN):
            wanderer.step()
            sky.step()
            world.step()
            now_s, wire = world.now_s, world.gnss.wire
            reports = [*reports[-REPORT_DELAY_STEPS:], world.interlocking.state]
            new_fixes = fixes.feed(b"".join(wire.receive(now_s)))
            (status,) = statuses.feed(b"".join(world.control_unit.wire.receive(now_s)))
            yard = reports[0] if hears_the_yard else None
            estimate = positioner.step(now_s, new_fixes, status, yard, now_s - wire.arrived_s)
            if new_fixes:
                rtk_at_s = now_s if new_fixes[-1].quality is Quality.RTK_FIXED else -math.inf
            truth = world.train.footprint.position_at(world.train.middle_m + engine.antenna_offset_m)
            # A receiver that has been set aside for a false fix stays so for a while after it.
            distrusted = estimate.rejecting and (distrusted or sky.misled_lately)
            if now_s - rtk_at_s >= RTK_FRESH_S:
                reception = "float" if world.gnss.quality is Quality.RTK_FLOAT else "outage"
            else:
                reception = "false_rtk_rejected" if distrusted else "rtk"
            _score(tally, station, estimate, truth, reception)
            tally.counts["sound_source_named"] += bool(positioner.suspects - {Source.PLACES})
            if not faced:  # the driver sets the direction as soon as the DMI has a position
                faced = positioner.face(truth)
            tally.counts["multipath"] += any(world.gnss.multipath_m)
            tally.counts["slipping"] += abs(world.train.slip_mps) > 0.2
        tally.counts["reversals"] += wanderer.reversals
        return tally

    def _world(self, random: Random, engine: Engine) -> World:
        station = self._station
        (track,) = random.choices(list(station.tracks), [station.length_m(name) for name in station.tracks])
        while True:
            middle = Position(
                track, random.uniform(0, station.length_m(track)), random.choice(list(Direction))
            )
            world = World(
                station, engine.locomotive, middle, draw_truth(random), random, engine.antenna_offset_m, False
            )
            world.control_unit.isolated = True
            wagons = random.randint(0, 12)
            if world.marshal(world.make_wagons(wagons, 0), random.choice((1, -1)), 0):
                world.interlocking.force(lies_for(station, world.train.footprint.legs))  # as its wheels need
                return world
            track = random.choice(list(station.tracks))


class _Sky:
    """Spells of bad reception, and multipath jumps that come and go regardless of them."""

    def __init__(self, world: World, random: Random) -> None:
        self._world, self._random = world, random
        self._spell_ends_s, self._next_jump_s = (
            random.expovariate(1 / GOOD_S),
            random.expovariate(1 / JUMP_EVERY_S),
        )

        self._misled_s = self._began_s = -math.inf
        self._jump, self._bearing = FalseFix(0.0, 0.0, 0.0), 0.0

    @property
    def misled_lately(self) -> bool:
        """Whether the latest fix to have arrived may be a wrong one."""
        return self._world.now_s - self._misled_s <= RTK_FRESH_S + STEP_S

    def step(self) -> None:
        now_s, gnss, random = self._world.now_s, self._world.gnss, self._random
        if any(gnss.multipath_m):
            self._misled_s = now_s
        if now_s >= self._spell_ends_s:
            if gnss.quality is Quality.INVALID and random.random() < REAL_SHARE:
                self._begin(draw_false_fix(random))
            gnss.quality = (
                random.choice(list(SPELLS)) if gnss.quality is Quality.RTK_FIXED else Quality.RTK_FIXED
            )
            lasts_s = (
                random.uniform(*SPELLS[gnss.quality])
                if gnss.quality in SPELLS
                else random.expovariate(1 / GOOD_S)
            )
            self._spell_ends_s = now_s + lasts_s
        if now_s - self._began_s < self._jump.duration_s:
            size_m = self._jump.error_after(now_s - self._began_s)
            gnss.multipath_m = size_m * math.cos(self._bearing), size_m * math.sin(self._bearing)
        elif any(gnss.multipath_m):
            gnss.multipath_m, self._next_jump_s = (0.0, 0.0), now_s + random.expovariate(1 / JUMP_EVERY_S)
        elif now_s >= self._next_jump_s:
            small = FalseFix(random.uniform(*JUMP_S), math.exp(random.uniform(*map(math.log, JUMP_M))), 0.0)
            self._begin(draw_false_fix(random) if random.random() < REAL_SHARE else small)

    def _begin(self, jump: FalseFix) -> None:
        self._jump, self._began_s, self._bearing = jump, self._world.now_s, self._random.uniform(0, math.tau)


class _Wanderer:
    """Drives hard to and fro, on rail that is sometimes greasy, over turnouts thrown at random."""

    def __init__(self, world: World, random: Random) -> None:
        self._world, self._random = world, random
        self._handle, self._goal_m, self._speed_mps, self._notch = random.choice((1, -1)), 0.0, 0.0, 0
        self._waits_until_s = 0.0
        self.reversals = 0

    def step(self) -> None:
        world, train = self._world, self._world.train
        to_go_m, speed_mps = (self._goal_m - train.middle_m) * self._handle, abs(train.speed_mps)
        slowing_mps2 = 0.5 * train.own_block_kn * train.friction() * 0.67 / train.mass_t
        if world.now_s < self._waits_until_s:
            world.desk = Desk(handle=self._handle, independent=1.0)
        elif to_go_m < speed_mps * 5 + speed_mps**2 / (2 * min(slowing_mps2, train.adhesion * 4)) + 3:
            world.desk = Desk(handle=self._handle, emergency=speed_mps > 0)
            if not speed_mps:
                self._plan()
        else:
            world.desk = Desk(handle=self._handle, notch=self._notch if speed_mps < self._speed_mps else 0)

    def _plan(self) -> None:
        world, random, train = self._world, self._random, self._world.train
        if random.random() < 0.75:
            self._handle, self.reversals = -self._handle, self.reversals + 1
        under = {leg.track for leg in train.footprint.legs}
        free = {
            name
            for name, turnout in world.station.turnouts.items()
            if under.isdisjoint(
                leg_towards(end).track for end in turnout.toe + turnout.normal + turnout.reverse
            )
        }
        blades = world.interlocking.blades
        room_m, wanted_m = 0.0, random.uniform(50, 900)
        for start_m, leg in train.footprint.way_from(
            train.end_m(self._handle), self._handle, blades, wanted_m + 60
        ):
            room_m = start_m + world.station.length_m(leg.track)
            usable = [
                p
                for p in world.station.passages(leg)
                if all(n in free or blades[n] is lie for n, lie in p.needs)
            ]
            if not usable:
                break
            needs: dict[str, Lie] = dict(random.choice(usable).needs)
            world.interlocking.force(needs)
            free -= needs.keys()
        self._goal_m = train.middle_m + self._handle * min(wanted_m, room_m - 35)
        self._speed_mps, self._notch = random.uniform(1.0, 11.0), random.randint(2, 8)
        train.adhesion = random.choice((random.uniform(0.2, 0.35), random.uniform(0.06, 0.2)))
        self._waits_until_s = world.now_s + random.uniform(1.0, 6.0)


def along_track_m(station: Station, a: Position, b: Position, within_m: float) -> float:
    """The distance between two places by rail without reversing, or infinity if it is more than `within_m`."""
    if a.track == b.track:
        return abs(a.offset_m - b.offset_m)
    best_m = math.inf
    walks = [(p.leg, -station.run_m(p)) for p in (a, a.reversed())]
    while walks:
        leg, start_m = walks.pop()
        if leg.track == b.track:
            best_m = min(best_m, start_m + station.run_m(Position(b.track, b.offset_m, leg.direction)))
        elif (end_m := start_m + station.length_m(leg.track)) <= within_m:
            walks += [(onto, end_m) for onto, _ in station.passages(leg)]
    return best_m


def _score(tally: Tally, station: Station, estimate: Estimate, truth: Position, reception: str) -> None:
    counts = tally.counts
    counts["samples"] += 1
    counts[estimate.state.value] += 1
    if estimate.state is State.UNKNOWN:
        return
    gaps_m = [
        along_track_m(station, position, truth, error_m + SAME_WAY_M)
        for position, error_m in estimate.intervals
    ]
    counts["outside_interval"] += all(
        gap_m > i.error_m for gap_m, i in zip(gaps_m, estimate.intervals, strict=True)
    )
    counts["wrong_track"] += estimate.state is State.LOCATED and gaps_m[0] == math.inf
    # While the track is in doubt, the error along it is that of the candidate on the true one.
    error_m = gaps_m[0] if gaps_m[0] < math.inf else min(gaps_m)
    if error_m == math.inf:
        error_m = math.dist(station.point_of(estimate.intervals[0].position), station.point_of(truth))
    tally.errors_m[reception].append(error_m)


def summary(tallies: Sequence[Tally]) -> dict[str, Any]:
    counts = sum((tally.counts for tally in tallies), Counter[str]())

    def percentile(share: float, *receptions: str) -> float | None:
        errors_m = np.concatenate([tally.errors_m[name] for tally in tallies for name in receptions])
        return round(float(np.percentile(errors_m, share, method="higher")), 3) if errors_m.size else None

    return {
        "runs": len(tallies),
        "samples": counts["samples"],
        "along_track_p9999_m": percentile(99.99, "rtk"),
        "with_false_rtk_p9999_m": percentile(99.99, "rtk", "false_rtk_rejected"),
        "wrong_track": counts["wrong_track"],
        "outside_interval": counts["outside_interval"],
        "sound_source_named": counts["sound_source_named"],
        "states": {state.value: counts[state.value] for state in State},
        "errors_m": {
            reception: {
                "samples": sum(len(tally.errors_m[reception]) for tally in tallies),
                **{
                    name: percentile(share, reception)
                    for name, share in (("p50", 50), ("p99", 99), ("max", 100))
                },
            }
            for reception in RECEPTIONS
        },
        "multipath_samples": counts["multipath"],
        "slipping_samples": counts["slipping"],
        "reversals": counts["reversals"],
        "simulated_s": round(counts["samples"] * STEP_S),
    }
