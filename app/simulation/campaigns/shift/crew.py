"""A driver and a shunter who work their moves by the true yard, and now and then slip."""

import math
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator
from functools import partial
from random import Random

from app.onboard.cycle.commands import ConfirmLie, RequestUnlock
from app.onboard.cycle.inputs_outputs import Outputs
from app.protocols.lamp import LampCode
from app.simulation.campaigns.shift.berths import Way
from app.simulation.campaigns.shift.entries import Entries
from app.simulation.campaigns.shift.planner import Move, Work
from app.simulation.campaigns.shift.site import Cab
from app.simulation.drivers import Careful, Sight
from app.simulation.foreman import DRAWN_UP_M, INTO_WAGONS_M, WORK_S, aiming
from app.simulation.scenario import Crew as Habits
from app.simulation.world.desk import Desk
from app.simulation.world.interlocking import RefusedError
from app.simulation.world.routes import lies_for, signals_by_leg
from app.simulation.world.train import EMPTY_DRAG, INERTIA, LOADED_DRAG, G
from app.station.yard_state import Aspect
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.targets import OF_CONSISTS, Kind
from app.supervision.unlocks import Unlock

DOZES, SETS_OFF_EARLY, SKIPS_THE_TRIAL = 0.08, 0.08, 0.3  # of the moves, and of the crews
DOZE_S, DOZE_NOTCH = 120.0, 2
PIPED_FROM = 6  # wagons
OVERSHOT_M = 8.0
KICK_SPARE = 1.25  # on the resistance, so that a bad runner gets in clear too
HELD_S, NEAR_ENOUGH_M, SIGHT_M = 30.0, 18.0, 500.0
UNLOCKS = {Kind.LEVEL_CROSSING: Unlock.STOP_SIGN, Kind.RELEASED: Unlock.WALKING_PACE}


class Crew:
    """Places are on the train's ruler, for the end that `handle` makes the leading one."""

    def __init__(self, cab: Cab, random: Random) -> None:
        self._cab, self._world, self._train, self._random = cab, cab.world, cab.world.train, random
        self.tally = Counter[str]()
        self._entries = Entries(cab, random, self.tally)
        self._driver = Careful(Habits(tries_brakes=random.random() >= SKIPS_THE_TRIAL), self._train, random)
        self._driver.guide = self
        self._signal_on = signals_by_leg(cab.world.station)
        self._script = self._work()
        self._aim_m: float | None = None
        self._dozes_from_m = math.inf  # before the aim
        self._dozing: Callable[[], bool] | None = None  # and whether he still is
        self._moved_s = 0.0
        self.handle = 1
        self.moves: deque[Move] = deque()
        self.is_at_fault = False  # from a slip until the consist is at rest again

    def step(self, outputs: Outputs) -> None:
        self._outputs, world = outputs, self._world
        self._entries.follow(outputs)
        self._cab.command(self._driver.step(world.now_s, outputs, self._cab.host.supervisor.permitted_ahead))
        if self._dozing and not self._dozing():
            self._dozing = None
        self.is_at_fault = bool(self._dozing) or (
            self.is_at_fault and bool(self._train.speed_mps or world.desk.notch)
        )
        world.desk = Desk(handle=self.handle, notch=DOZE_NOTCH) if self._dozing else self._driver.desk

    def steer(self, sight: Sight) -> Sight:
        next(self._script)
        # He does not take the loss of the signals on his display for a go.
        waits = self._outputs.verdict.mode is Mode.NO_SIGNALS and not self._train.speed_mps
        return aiming(sight, self._train, 0.0 if waits else self._left_m)

    @property
    def _left_m(self) -> float:
        return 0.0 if self._aim_m is None else (self._aim_m - self._train.end_m(self.handle)) * self.handle

    def _work(self) -> Iterator[None]:
        while True:
            while not (self.moves and self._entries.has_signed(len(self.moves))):
                yield
            for index in range(len(self.moves)):
                move = self.moves[0]
                yield from self._carry_out(move, index)
                yield from self._entries.close(index, at_once=move.work is Work.KICK or len(self.moves) == 1)
                self._close_the_signals(move)
                self.tally.update((move.work.name.lower(), "hooks"))
                self.moves.popleft().done = True

    def _carry_out(self, move: Move, index: int) -> Iterator[None]:
        way, train = move.way, self._train
        assert way
        self._take_the_road(way)
        yield from self._await_the_turn(move, way)
        lead_m, forward = self._take_the_road(way)
        held, stood_m = len(train.wagons_at(forward)), train.end_m(-forward)
        aim_m = train.end_m(forward) + forward * way.run_m(lead_m, move.aim_m)
        self._entries.set_off(index, half_way_m=(train.middle_m + (aim_m - train.end_m(forward)) / 2))
        if move.work in (Work.STAND, Work.COUPLE) and self._random.random() < DOZES:
            self._dozes_from_m = self._random.uniform(0.2, 1) * way.run_m(lead_m, move.aim_m)
        if move.work is Work.KICK:
            yield from self._kick(move.wagons, aim_m, stood_m)
            return
        if move.work is Work.COUPLE:
            yield from self._couple(held + move.wagons, aim_m)
        else:
            yield from self._stand_at(aim_m, held)
        yield from self._entries.catch_up(index)
        if move.work in (Work.DETACH, Work.RUN_ROUND):
            side = forward if move.work is Work.DETACH else -forward
            yield from self._keep(len(train.wagons_at(side)) - move.wagons, side)
        self.tally["at_both_ends"] += bool(train.opposite)
        if move.work is Work.COUPLE and len(train.all_wagons) >= PIPED_FROM:
            self._world.marshal(train.wagons, train.side, len(train.all_wagons))

    def _close_the_signals(self, move: Move) -> None:
        """One that leads out of the interlocking stays white while another consist stands before it."""
        for signal in filter(None, map(self._signal_on.get, move.legs[:-1])):
            self._world.interlocking.close(signal.name)

    def _take_the_road(self, way: Way) -> tuple[float, int]:
        """Sets the handle. Returns where the leading end is on its road, and which end that is."""
        train, road = self._train, way.start.road
        middle_m, facing = road.locate(train.footprint.position_at(train.middle_m)) or (0.0, 1)
        self.handle = facing * way.leaves
        return middle_m + facing * (train.end_m(self.handle) - train.middle_m), self.handle

    def _await_the_turn(self, move: Move, way: Way) -> Iterator[None]:
        world, early = self._world, self._random.random() < SETS_OFF_EARLY
        own = f"section {way.start.road.section or way.start.road.name}"
        while not move.may_begin:
            if early and all(
                each.done or own not in each.claims or not way.start.road.section for each in move.after
            ):
                early = not (yield from self._set_off_early(move, way))
            yield
        while True:
            try:
                world.interlocking.set_way(world.now_s, move.legs)
                break
            except RefusedError:
                yield
        by_hand = world.station.hand_worked
        world.interlocking.force(
            {n: lie for n, lie in lies_for(world.station, move.legs).items() if n in by_hand}
        )
        yield from self._wait(world.interlocking.setting_s(world.now_s))

    def _set_off_early(self, move: Move, way: Way) -> Generator[None, None, bool]:
        """Against a closed signal, or while another consist is on the points ahead. Returns whether it did."""
        world, forward, train = self._world, self.handle, self._train

        def is_barred() -> bool:
            others = (each for each in world.yard.trains.values() if each is not train)
            on_the_points = any(
                leg.track == way.legs[1].track for each in others for leg in each.footprint.legs
            )
            signal = self._signal_on.get(way.legs[0])
            return (
                world.interlocking.state.aspects[signal.name] is not Aspect.WHITE if signal else on_the_points
            )

        if not is_barred() or world.wagons_ahead(forward, way.start.road.length_m)[1]:
            return False
        stood_m = train.end_m(-forward)
        self._doze("early_starts", is_barred)
        while self.is_at_fault:
            yield
        self.handle = -forward
        yield from self._run_to(stood_m, lambda: self._is_held)
        return True

    def _doze(self, slip: str, goes_on: Callable[[], bool] = lambda: True) -> None:
        """Until the brake, a jolt or the shunter's shout wakes him."""
        world, began_s, happened = self._world, self._world.now_s, len(self._world.happenings)

        def is_dozing() -> bool:
            level = Level.NONE if world.control_unit.isolated else self._outputs.verdict.level
            woken = (
                level >= Level.SERVICE
                or (level and not self._train.speed_mps)
                or len(world.happenings) > happened
            )
            return not woken and world.now_s - began_s < DOZE_S and goes_on()

        self._dozing, self.is_at_fault = is_dozing, True
        self.tally[slip] += 1

    def _stand_at(self, aim_m: float, held: int) -> Iterator[None]:
        """After a doze, wagons that were struck are left again, and the consist sets back."""
        forward = self.handle
        yield from self._run_to(aim_m, partial(self._has_more_than, held))
        yield from self._keep(held, forward)
        if (beyond_m := (self._train.end_m(forward) - aim_m) * forward) > OVERSHOT_M:
            self.handle = -forward
            yield from self._run_to(self._train.end_m(-forward) - forward * beyond_m)

    def _couple(self, wanted: int, near_m: float) -> Iterator[None]:
        train, forward = self._train, self.handle
        while (held := len(train.wagons_at(forward))) < wanted:
            wagons_m, cut = self._world.wagons_ahead(forward, (near_m - train.end_m(forward)) * forward + 400)
            if cut is None:
                break
            aim_m = train.end_m(forward) + forward * (wagons_m + INTO_WAGONS_M)
            yield from self._run_to(aim_m, partial(self._has_more_than, held), within_m=0.0)
        yield from self._keep(wanted, forward)

    def _has_more_than(self, wagons: int) -> bool:
        return len(self._train.wagons_at(self.handle)) > wagons

    def _kick(self, wagons: int, aim_m: float, stood_m: float) -> Iterator[None]:
        world, train, forward = self._world, self._train, self.handle
        left = len(train.wagons_at(forward)) - wagons
        yield from self._push_past_the_signals(wagons, aim_m)
        world.marshal(train.wagons, train.side, min(train.hoses, left))
        self._entries.enter_if_changed(hoses_too=True)
        yield from self._wait(WORK_S)
        world.lamp.give(LampCode.KICK)
        yield from self._drive(aim_m, lambda: abs(train.speed_mps) >= self._kicking_mps(wagons))
        world.kick(wagons, forward)
        yield from self._halt()
        world.lamp.give(LampCode.START)
        yield from self._keep(left, forward)  # if it was too slow to leave
        self.handle = -forward
        yield from self._run_to(stood_m)
        while world.yard.rolling:
            yield

    def _push_past_the_signals(self, wagons: int, aim_m: float) -> Iterator[None]:
        """The cut would close one in the face of the wagons that stay."""
        train, forward = self._train, self.handle
        lead_m = train.end_m(forward)
        signals_m = [at_m for at_m, _ in self._signals_within((aim_m - lead_m) * forward)]
        cut_m = sum(wagon.length_m for wagon in train.wagons_at(forward)[-wagons:])
        if (push_m := max(signals_m, default=-math.inf) + cut_m + OVERSHOT_M) > 0:
            yield from self._run_to(lead_m + forward * push_m)

    def _signals_within(self, ahead_m: float) -> Iterator[tuple[float, str]]:
        """From the true leading end. One on the same track may be behind it."""
        train, station = self._train, self._world.station
        way = train.footprint.way_from(
            train.end_m(self.handle), self.handle, self._world.interlocking.blades, ahead_m
        )
        for start_m, leg in way:
            if (signal := self._signal_on.get(leg)) and (
                at_m := start_m + station.run_m(signal.position)
            ) < ahead_m:
                yield at_m, signal.name

    def _has_ahead(self, signal: str) -> bool:
        """A cab that doubts which end the wagons are at is held by a signal that closed behind the first of them."""
        return any(name == signal and at_m >= 0 for at_m, name in self._signals_within(SIGHT_M))

    def _kicking_mps(self, wagons: int) -> float:
        """Enough to carry the cut to the aim, even up a slight rise."""
        cut = self._train.wagons_at(self.handle)[-wagons:]
        drag = max((LOADED_DRAG if wagon.loaded else EMPTY_DRAG)[0] for wagon in cut)
        return math.sqrt(2 * G / INERTIA * KICK_SPARE * (drag + 0.3) / 1000 * max(self._left_m, 0.0))

    def _keep(self, wagons: int, side: int) -> Iterator[None]:
        while (surplus := len(self._train.wagons_at(side)) - wagons) > 0:
            yield from self._wait(WORK_S)
            self._world.detach(surplus, side)

    def _run_to(
        self, aim_m: float, until: Callable[[], bool] = bool, within_m: float = DRAWN_UP_M
    ) -> Iterator[None]:
        def is_there() -> bool:
            return self._left_m <= (NEAR_ENOUGH_M if within_m and self._is_held else within_m)

        yield from self._drive(aim_m, lambda: until() or (is_there() and not self._dozing))
        yield from self._halt()

    def _drive(self, aim_m: float, until: Callable[[], bool]) -> Iterator[None]:
        self._aim_m, self._moved_s = aim_m, self._world.now_s
        while not until():
            self._moved_s = self._world.now_s if self._train.speed_mps else self._moved_s
            if self._left_m < self._dozes_from_m < math.inf and self._train.speed_mps:
                self._dozes_from_m = math.inf
                self._doze("dozes")
            self._clear_the_way()
            yield
        self._dozes_from_m = math.inf

    def _halt(self) -> Iterator[None]:
        self._aim_m = None
        while self._train.speed_mps or self._train.slack.gaining_mps or self._cab.host.moving:
            yield

    def _clear_the_way(self) -> None:
        """The shunter reports the points and looks at a crossing. The duty officer lets a move set back."""
        verdict, world = self._outputs.verdict, self._world
        if self._dozing or verdict.leading != self.handle:
            return
        if (fork := verdict.fork) and not fork.confirmed:
            self._cab.command([ConfirmLie(fork.turnout, world.interlocking.blades[fork.turnout])])
        stop = verdict.stop or verdict.governing  # the degraded mode shows no target, but offers its unlock
        if not (stop.distance_m < self._left_m and verdict.unlockable == stop.name):
            return
        by_sight = stop.kind in OF_CONSISTS and self._is_held
        unlock = Unlock.WALKING_PACE if by_sight else UNLOCKS.get(stop.kind)
        if stop.kind is Kind.SIGNAL and self._is_held and not self._has_ahead(stop.name):
            self._cab.command([RequestUnlock(Unlock.PASS_SIGNAL, stop.name)])
            self._moved_s = world.now_s
            self.tally["passed_signals_unlocked"] += 1
        elif unlock and unlock in verdict.offered:
            self._cab.command([RequestUnlock(unlock, stop.name)])
            world.judge.permitted.add(("level_crossing", stop.name))
            self.tally["consists_passed_by_sight" if by_sight else "unlocks"] += 1

    @property
    def _is_held(self) -> bool:
        return self._world.now_s - self._moved_s > HELD_S

    def _wait(self, seconds: float) -> Iterator[None]:
        until_s = self._world.now_s + seconds
        while self._world.now_s < until_s:
            yield
