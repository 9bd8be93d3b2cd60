"""推峰自动控制: the move that the hump signal and the plan together call for (VSTR 7.4.6)."""

from msgspec import Struct

from app.control.move import Move
from app.control.rules import DrivingRules
from app.control.steps import AGREEING, Step, StepKind, Work
from app.protocols.hump import PUSHING, HumpAspect, HumpOrder
from app.rolling_stock.consist import End

BEHIND_THE_SIGNAL_M = 30.0  # where a set-back ends: clear of the approach signal's safety distance
THERE_M = 2.0


class HumpView(Struct, frozen=True, kw_only=True):
    """The locomotive at a hump. Distances are from the far end of the wagons, the way that they are pushed."""

    signal: str
    order: HumpOrder | None  # None while the hump system is silent
    pushing_end: End
    approach_m: float
    signal_m: float | None  # None unless the turnouts lead there
    crest_m: float | None
    pre_push_m: float | None
    open: bool = False  # for pushing, by both the hump system and the interlocking
    across: bool = False  # the wagons have passed the hump signal
    hanging: bool = False  # a cut is over the crest and has not parted (钓鱼)
    work: Work | None = None  # of the present hook
    hook: int = 0
    steps: tuple[Step, ...] = ()

    @property
    def aspect(self) -> HumpAspect | None:
        return self.order.aspect if self.order else None

    @property
    def agrees_with_the_plan(self) -> bool:
        return self.aspect in (None, HumpAspect.RED) or (
            self.work is not None and self.aspect in AGREEING[self.work]
        )


def move_for(hump: HumpView, rules: DrivingRules, trip_m: float) -> Move | None:
    order, end = hump.order, hump.pushing_end
    if order is None:
        return None
    if order.aspect in PUSHING:
        return Move(leading=end, speed_mps=rules.pushing_mps(order.aspect, order.speed_kmh))
    if order.aspect is HumpAspect.YELLOW and hump.pre_push_m is not None:
        speed_mps = rules.pre_pushing_mps(order.speed_kmh)
        return Move(leading=end, speed_mps=speed_mps, to_m=trip_m + hump.pre_push_m * end)
    if order.aspect is HumpAspect.RED_FLASHING:
        to_m = trip_m + (hump.approach_m - BEHIND_THE_SIGNAL_M) * end
        return Move(leading=end.other, speed_mps=rules.set_back_mps, to_m=to_m)
    return None


def present_step(hump: HumpView, pushing_on: bool) -> int:
    """Its place among the steps. `pushing_on` is whether the consist still moves towards the crest."""
    hook = hump.hook
    if hump.work is Work.CUT:
        kinds = [StepKind.PUSH if hump.open or hump.across else StepKind.PRE_PUSH]
    elif pushing_on and hump.across:
        kinds, hook = [StepKind.STOP], hook - 1
    else:
        to_set_back = hump.across or (
            hump.aspect is HumpAspect.RED_FLASHING and hump.approach_m < BEHIND_THE_SIGNAL_M - THERE_M
        )
        kinds = [StepKind.SET_BACK] * to_set_back + [StepKind.DRAW_OUT, StepKind.HAND_OVER]
    found = (n for n, step in enumerate(hump.steps) if step.kind in kinds and step.first <= hook <= step.last)
    return next(found, len(hump.steps) - 1)
