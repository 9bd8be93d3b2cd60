"""Splits a hump plan into steps (工步, VSTR 7.4.6.1)."""

from collections.abc import Sequence
from enum import Enum, StrEnum, auto
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from app.plans.plan import DETACH, Hook
from app.plans.roads import Roads
from app.protocols.hump import PUSHING, HumpAspect
from app.station.features import Crest
from app.station.station import Station

# In a hook's note: these wagons must go round the crest, or be taken down it by the locomotive.
ROUND_THE_CREST, NOT_TO_ROLL = ("禁峰", "禁过峰", "禁止过峰", "迂回"), ("下峰", "禁溜", "禁止溜放")


class Work(Enum):
    CUT = auto()  # rolls off the crest
    DRAW_OUT = auto()  # onto a push track, from an arrival yard that lies beside the bowl
    BELOW = auto()  # the locomotive goes down into the bowl
    ELSEWHERE = auto()  # the 禁溜线, the 迂回线, or any other road


class StepKind(StrEnum):
    DRAW_OUT = auto()
    PRE_PUSH = auto()
    PUSH = auto()
    STOP = auto()
    SET_BACK = auto()
    HAND_OVER = auto()
    PARK = auto()


class Step(NamedTuple):
    kind: StepKind
    first: int  # the hooks that it serves, counted from zero
    last: int


# Red agrees with any plan.
AGREEING: dict[Work, tuple[HumpAspect, ...]] = {
    Work.CUT: (HumpAspect.YELLOW, *PUSHING, HumpAspect.RED_FLASHING),
    Work.DRAW_OUT: (HumpAspect.RED_FLASHING,),
    Work.BELOW: (HumpAspect.WHITE, HumpAspect.RED_FLASHING),
    Work.ELSEWHERE: (HumpAspect.WHITE_FLASHING, HumpAspect.RED_FLASHING),
}


class HumpYard:
    def __init__(self, station: Station) -> None:
        self._station = station
        self.crests = {crest.signal: crest for crest in station.all(Crest)}
        self._push_tracks = {station.signals[crest.approach].track for crest in self.crests.values()}
        self._bowl: set[str] = set()
        walks = [crest.position.leg for crest in self.crests.values()]
        while walks:
            if (leg := walks.pop()).track not in self._bowl:
                self._bowl.add(leg.track)
                walks += [passage.onto for passage in station.passages(leg)]

    @cached_property
    def roads(self) -> Roads:
        """Most yards have no hump, and never ask."""
        return Roads(self._station)

    def work_in(self, hook: Hook) -> Work:
        road = self.roads.find(hook.track)
        tracks = {leg.track for leg in road.legs} if road else set()
        if tracks & self._bowl and not any(word in hook.note for word in ROUND_THE_CREST):
            rolls = hook.method == DETACH and not any(word in hook.note for word in NOT_TO_ROLL)
            return Work.CUT if rolls else Work.BELOW
        return Work.DRAW_OUT if tracks & self._push_tracks and not hook.handles_wagons else Work.ELSEWHERE

    def steps_in(self, hooks: Sequence[Hook]) -> tuple[Step, ...]:
        steps: list[Step] = []
        for work, group in groupby(range(len(hooks)), key=lambda index: self.work_in(hooks[index])):
            first, *others = group
            last = others[-1] if others else first
            if work is Work.CUT:
                kinds = [StepKind.PRE_PUSH, StepKind.PUSH, StepKind.STOP]
            elif work is Work.DRAW_OUT:
                kinds = [StepKind.DRAW_OUT]
            else:  # no route can be set while the consist stands on the crest
                on_the_crest = bool(steps) and steps[-1].kind is StepKind.STOP
                kinds = [StepKind.SET_BACK] * on_the_crest + [StepKind.HAND_OVER]
            steps += [Step(kind, first, last) for kind in kinds]
        return (*steps, Step(StepKind.PARK, len(hooks), len(hooks)))
