"""Makes the next plans for all the locomotives together, on paper, from where everything truly stands.

Each move waits for every earlier one that claims the same rails. That order has no circle, so a yard that comes
to a halt has been halted by a cab.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from random import Random

from app.plans.plan import COUPLE, DETACH, Hook
from app.rolling_stock.vehicles import catalogue
from app.simulation.campaigns.shift.berths import Berth, Berths, Way
from app.simulation.world.yard import Yard
from app.station.position import Direction, Leg, Position, Span

MOVES_EACH, WORKS_TRIED, WAYS_TRIED = 4, 5, 12
MOST_HELD, MOST_IN_A_HOOK, MOST_KICKED = 10, 5, 3
TO_WAGONS_M, TO_A_CONSIST_M = 25.0, 50.0
FURTHEST_KICK_M, KICKED_IN_M = 260.0, 70.0
TRAIN_SHARE = 0.6  # of the rounds
WAGON_M = catalogue().wagon.length_m


class Work(Enum):
    STAND = auto()
    COUPLE = auto()
    DETACH = auto()
    RUN_ROUND = auto()  # the wagons that it hauled in are left, and it goes on by the far end
    KICK = auto()
    TRAIN = auto()


WEIGHTS = {Work.STAND: 1, Work.COUPLE: 6, Work.DETACH: 3, Work.RUN_ROUND: 2, Work.KICK: 4}


@dataclass(eq=False)
class Move:
    work: Work
    legs: Sequence[Leg]
    claims: frozenset[str]
    way: Way | None = None
    number: str = ""
    aim_m: float = 0.0  # of the leading end, on the last road
    wagons: int = 0
    after: list["Move"] = field(default_factory=list)
    done: bool = False

    @property
    def may_begin(self) -> bool:
        return all(move.done for move in self.after)

    def hook(self) -> Hook:
        assert self.way
        track = self.way.end.road.name
        if self.work is Work.STAND:
            return Hook(track, "回")
        method = COUPLE if self.work is Work.COUPLE else DETACH
        return Hook(track, method, self.wagons, "溜" if self.work is Work.KICK else "")


@dataclass(eq=False)
class _Standing:
    """A cut, or with a `number` a consist, on its berth's ruler."""

    berth: Berth
    low_m: float
    high_m: float
    wagons: dict[int, int]  # a consist's on each side of the locomotive; a cut's are all under 1
    number: str = ""

    def end_m(self, sense: int) -> float:
        return self.high_m if sense > 0 else self.low_m

    def place(self, lead_m: float, length_m: float, sense: int) -> None:
        self.low_m, self.high_m = sorted((lead_m, lead_m - sense * length_m))


class Planner:
    def __init__(self, berths: Berths, yard: Yard, random: Random) -> None:
        self._berths, self._random = berths, random
        self._paper = list(self._as_it_stands(yard))
        self._kicked_into: set[Berth] = set()  # so nobody knows what room it has
        self._moves: list[Move] = []

    def moves(self) -> list[Move]:
        consists = [each for each in self._paper if each.number]
        turns: list[_Standing | None] = [*consists * MOVES_EACH]
        turns += [None] * (self._random.random() < TRAIN_SHARE)
        self._random.shuffle(turns)
        for consist in turns:
            works = self._random.choices(list(WEIGHTS), list(WEIGHTS.values()), k=WORKS_TRIED)
            tried = (
                self._move_of(consist, work) if consist else self._train()
                for work in (*works, Work.STAND)
                for _ in range(WAYS_TRIED)
            )
            if move := next(filter(None, tried), None):
                move.after = [e for e in self._moves if e.claims & move.claims or e.number == move.number]
                self._moves.append(move)
        return self._moves

    def _as_it_stands(self, yard: Yard) -> Iterator[_Standing]:
        for cut in yard.cuts:
            if found := self._stretch(cut.spans):
                yield _Standing(*found, {1: len(cut.wagons)})
        for number, train in yard.trains.items():
            middle = train.footprint.position_at(train.middle_m)
            found = self._stretch(train.spans())
            if found and (place := found[0].road.locate(middle)):
                yield _Standing(
                    *found, {side * place[1]: len(train.wagons_at(side)) for side in (1, -1)}, number
                )

    def _stretch(self, spans: Sequence[Span]) -> tuple[Berth, float, float] | None:
        berth = next(filter(None, (self._berths.on_track.get(span.track) for span in spans)), None)
        ends = (Position(s.track, at_m, Direction.ALONG) for s in spans for at_m in (s.from_m, s.to_m))
        ends_m = [place[0] for end in ends if berth and (place := berth.road.locate(end))]
        return (berth, min(ends_m), max(ends_m)) if berth else None

    def _in(self, berth: Berth, sense: int) -> list[_Standing]:
        """In the order in which a move in that sense meets them."""
        return sorted(
            (each for each in self._paper if each.berth == berth), key=lambda each: each.low_m * sense
        )

    def _is_free(self, tracks: Sequence[str] | frozenset[str]) -> bool:
        berths = set(filter(None, map(self._berths.on_track.get, tracks)))
        return berths.isdisjoint(self._kicked_into) and not any(each.berth in berths for each in self._paper)

    def _train(self) -> Move | None:
        legs = self._random.choice(self._berths.train_ways) if self._berths.train_ways else None
        if legs and self._is_free([leg.track for leg in legs]):
            return Move(Work.TRAIN, legs, self._berths.claims(legs))
        return None

    def _move_of(self, consist: _Standing, work: Work) -> Move | None:
        way = self._random.choice(self._berths.ways_from[consist.berth])
        there = self._in(way.end, way.enters)
        # A signal at the mouth of an occupied road would close as soon as it had cleared.
        at_its_mouth = there and way.legs[-len(way.end.road.legs) - 1] in self._berths.signal_on
        is_first_out = self._in(consist.berth, way.leaves)[-1] is consist
        if at_its_mouth or way.end in self._kicked_into or not (is_first_out and self._is_free(way.passes)):
            return None
        if work is not Work.STAND and (way.end not in self._berths.sidings or any(e.number for e in there)):
            return None
        move = Move(work, way.legs, self._berths.claims(way.legs), way, consist.number)
        plan = {Work.COUPLE: self._couple, Work.KICK: self._kick}.get(work, self._run_in)
        return move if plan(move, way, consist, there[0] if there else None) else None

    def _room_m(self, way: Way, first: _Standing | None) -> float:
        """From the mouth of the berth."""
        berth, sense = way.end, way.enters
        room_m = berth.high_m - berth.low_m
        if first is None:
            return room_m
        gap_m = TO_A_CONSIST_M if first.number else TO_WAGONS_M
        return min(room_m, (first.end_m(-sense) - berth.end_m(-sense)) * sense - gap_m)

    def _arrive(self, way: Way, consist: _Standing, lead_m: float) -> None:
        consist.berth = way.end
        consist.wagons = {way.enters * side: consist.wagons[way.leaves * side] for side in (1, -1)}
        consist.place(lead_m, consist.high_m - consist.low_m, way.enters)

    def _run_in(self, move: Move, way: Way, consist: _Standing, first: _Standing | None) -> bool:
        sense, length_m, random = way.enters, consist.high_m - consist.low_m, self._random
        side = -1 if move.work is Work.RUN_ROUND else 1
        held, spare_m = consist.wagons[way.leaves * side], self._room_m(way, first) - length_m
        if spare_m < 0 or (move.work is not Work.STAND and not held):
            return False
        if move.work is Work.RUN_ROUND and (first or not self._leads_on(way)):
            return False
        further_m = random.uniform(0, 30) if move.work is Work.STAND else random.uniform(30, 130)
        further_m = spare_m if first and first.number and spare_m < 200 else min(further_m, spare_m)
        move.aim_m = way.end.end_m(-sense) + sense * (length_m + further_m)
        self._arrive(way, consist, move.aim_m)
        if move.work is not Work.STAND:
            move.wagons = held if side < 0 else random.randint(1, min(held, MOST_IN_A_HOOK))
            self._leave(consist, move.wagons, sense * side)
        return True

    def _leads_on(self, way: Way) -> bool:
        onward = (each for each in self._berths.ways_from[way.end] if each.leaves == way.enters)
        return any(self._is_free([*each.passes, each.end.road.name]) for each in onward)

    def _leave(self, consist: _Standing, wagons: int, side: int) -> None:
        cut, outer_m = _Standing(consist.berth, 0.0, 0.0, {1: wagons}), consist.end_m(side)
        cut.place(outer_m, wagons * WAGON_M, side)
        consist.place(consist.end_m(-side), consist.high_m - consist.low_m - wagons * WAGON_M, -side)
        consist.wagons[side] -= wagons
        self._paper.append(cut)

    def _couple(self, move: Move, way: Way, consist: _Standing, cut: _Standing | None) -> bool:
        sense, length_m = way.enters, consist.high_m - consist.low_m
        most = min(MOST_HELD - sum(consist.wagons.values()), MOST_IN_A_HOOK, cut.wagons[1] if cut else 0)
        if cut is None or most < 1 or self._room_m(way, cut) + TO_WAGONS_M < length_m:
            return False
        if (cut.end_m(sense) - way.end.end_m(sense)) * sense > 0:  # it stands beyond a derailer
            return False
        move.wagons, move.aim_m = self._random.randint(1, most), cut.end_m(-sense)
        taken_m = (cut.high_m - cut.low_m) * move.wagons / cut.wagons[1]
        self._arrive(way, consist, move.aim_m)
        consist.place(move.aim_m + sense * taken_m, length_m + taken_m, sense)
        cut.place(cut.end_m(sense), cut.high_m - cut.low_m - taken_m, sense)
        consist.wagons[sense] += move.wagons
        cut.wagons[1] -= move.wagons
        if not cut.wagons[1]:
            self._paper.remove(cut)
        return True

    def _kick(self, move: Move, way: Way, consist: _Standing, first: _Standing | None) -> bool:
        """The consist comes back to where it stood, so it must pass no signal that faces its return."""
        if not (held := consist.wagons[way.leaves]):
            return False
        wagons = self._random.randint(1, min(held, MOST_KICKED))
        inside_m = wagons * WAGON_M + KICKED_IN_M
        aim_m = way.end.end_m(-way.enters) + way.enters * inside_m
        passed = (leg.reversed() for leg in way.legs if leg.track in way.passes)
        if self._room_m(way, first) < inside_m or any(leg in self._berths.signal_on for leg in passed):
            return False
        if way.run_m(consist.end_m(way.leaves), aim_m) > FURTHEST_KICK_M + inside_m:
            return False
        move.wagons, move.aim_m = wagons, aim_m
        consist.wagons[way.leaves] -= wagons
        length_m = consist.high_m - consist.low_m - wagons * WAGON_M
        consist.place(consist.end_m(-way.leaves), length_m, -way.leaves)
        self._kicked_into.add(way.end)
        return True
