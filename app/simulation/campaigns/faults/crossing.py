"""Which faults, target and phase each numbered run has."""

from collections.abc import Sequence
from enum import StrEnum, auto
from itertools import combinations, product
from random import Random
from typing import NamedTuple

from app.simulation.faults.catalogue import Fault

PAIR_EVERY = 3


class Phase(StrEnum):
    COLD_START = auto()
    AT_REST = auto()
    STARTING = auto()
    CRUISING = auto()
    APPROACHING = auto()
    BRAKING = auto()


BEFORE_THE_MOVE = (Phase.COLD_START, Phase.AT_REST)
# These come with the locomotive or the wagons, and cannot begin on the way.
PHASES_OF = {
    Fault.BRAKES_WEAK: BEFORE_THE_MOVE,
    Fault.PIPE_500: BEFORE_THE_MOVE[:1],
    Fault.NOT_ENTERED_AGAIN: BEFORE_THE_MOVE,
}


class Case(NamedTuple):
    target: str
    onsets: dict[Fault, Phase]


class Crossing:
    """The faults take turns, and each goes through all its targets and phases before it repeats one."""

    def __init__(
        self, faults: Sequence[Fault], targets: Sequence[str], seed: int, pairs: bool = True
    ) -> None:
        self._faults, self._targets, self._seed = faults, targets, seed
        random = Random(seed)
        self._cells = {fault: list(product(targets, _phases_of(fault))) for fault in faults}
        for cells in self._cells.values():
            random.shuffle(cells)
        self._pairs = list(combinations(faults, 2)) if pairs else []
        random.shuffle(self._pairs)

    def case(self, number: int) -> Case:
        pairs_before, place = divmod(number, PAIR_EVERY) if self._pairs else (0, 0)
        if place == PAIR_EVERY - 1:
            random, pair = Random(f"{self._seed}/pair/{number}"), self._pairs[pairs_before % len(self._pairs)]
            return Case(random.choice(self._targets), {f: random.choice(_phases_of(f)) for f in pair})
        turn, index = divmod(number - pairs_before, len(self._faults))
        cells = self._cells[fault := self._faults[index]]
        target, phase = cells[turn % len(cells)]
        return Case(target, {fault: phase})


def _phases_of(fault: Fault) -> Sequence[Phase]:
    return PHASES_OF.get(fault, tuple(Phase))
