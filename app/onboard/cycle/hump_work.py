"""The cab's part at a hump: where the crest is, what its signal shows, and which cuts have gone."""

from collections.abc import Callable

from app.control.distances import LineOfTrack
from app.control.hump import HumpView
from app.control.steps import HumpYard, Step, Work
from app.onboard.cycle.plan_work import PlanWork
from app.plans.plan import Hook
from app.protocols.hump import PUSHING, SHUNTING, HumpAspect, HumpOrder
from app.rolling_stock.consist import Consist, End
from app.station.features import Crest
from app.station.position import Position
from app.station.station import Station
from app.station.yard_state import Aspect, YardState
from app.supervision.humping import Humping
from app.supervision.notices import Notice
from app.supervision.way import Body

AT_THE_CREST_M = 10.0  # a cut cannot have parted while the wagons' end is further back than this
HANGING_M = 15.0  # by which a whole cut is over the crest


class HumpWork:
    def __init__(self, station: Station, body: Body, work: PlanWork, tell: Callable[[Notice], None]) -> None:
        self._station, self._body, self._work, self._tell = station, body, work, tell
        self._yard, self._sighting = HumpYard(station), LineOfTrack(station)
        self._crest: Crest | None = None
        self._split: tuple[tuple[Hook, ...], tuple[Step, ...], list[Work]] = ((), (), [])
        self._across = False
        self.view: HumpView | None = None
        self.humping: Humping | None = None

    def follow(
        self,
        order: HumpOrder | None,
        antenna: Position | None,
        yard: YardState,
        consist: Consist | None,
        leading: End,
    ) -> None:
        """Before supervision, so that it has this cycle's consist."""
        before = self.view
        self._crest = self._yard.crests.get(order.signal, self._crest) if order else self._crest
        self.view = self.humping = None
        if self._crest and antenna and consist:
            order = order if order and order.signal == self._crest.signal else None
            self._look(self._crest, order, antenna, yard, consist, leading)
        was_open = before is not None and before.aspect not in (None, HumpAspect.RED)
        if was_open and (self.view is None or self.view.aspect in (None, HumpAspect.RED)):
            self._tell(Notice.HUMP_STOP)  # VSTR 7.4.6.9

    def _look(
        self,
        crest: Crest,
        order: HumpOrder | None,
        antenna: Position,
        yard: YardState,
        consist: Consist,
        leading: End,
    ) -> None:
        signals = self._station.signals
        approach, signal, top = (
            self._sighting.bearing(antenna, yard, place.position)
            for place in (signals[crest.approach], signals[crest.signal], crest)
        )
        # Only a locomotive on that push track, with its wagons towards the crest, may be commanded (VSTR 7.4.6.5).
        if approach is None or (consist.wagons and approach.facing is not consist.wagons_at):
            self._across = False
            return
        end, aspect = approach.facing, order.aspect if order else None
        reach_m = self._body.reach_m(consist, end)
        if top and order and self._across and top.ahead_m - reach_m < AT_THE_CREST_M:
            consist = self._roll_off(consist, order)
            reach_m = self._body.reach_m(consist, end)
        is_open = (
            bool(top) and aspect in PUSHING and yard.aspects.get(crest.signal) in (Aspect.GREEN, Aspect.WHITE)
        )
        passed = signal is not None and signal.ahead_m < reach_m
        self._across = (
            bool(top)
            and aspect not in SHUNTING
            and ((is_open and passed) or (self._across and (passed or leading is end)))
        )
        if not (order or self._across):
            return
        if top and leading is end and (is_open or self._across):
            self.humping = Humping(crest.signal, top.ahead_m, stopped=not is_open)
        crest_m = top.ahead_m - reach_m if top else None
        index, hook, work = self._present()
        cut_m = (hook.wagons or consist.wagons) * consist.length_m / max(consist.wagons, 1) if hook else 0.0
        self.view = HumpView(
            signal=crest.signal,
            order=order,
            pushing_end=end,
            approach_m=approach.ahead_m - reach_m,
            signal_m=signal.ahead_m - reach_m if signal else None,
            crest_m=crest_m,
            pre_push_m=None if crest_m is None else crest_m - crest.pre_push_m,
            open=is_open,
            across=self._across,
            hanging=work is Work.CUT
            and aspect in PUSHING
            and crest_m is not None
            and -crest_m > cut_m + HANGING_M,
            work=work,
            hook=index,
            steps=self._split[1],
        )

    def _roll_off(self, consist: Consist, order: HumpOrder) -> Consist:
        """One cut at a time, and only a cut of the plan's size: a wrong count must not shorten the consist."""
        _, hook, work = self._present()
        gone = consist.wagons - order.wagons if order.wagons is not None else 0
        count = (hook.wagons or consist.wagons) if hook and work is Work.CUT else 0
        return self._work.roll_off(count) if 0 < count <= gone else consist

    def _present(self) -> tuple[int, Hook | None, Work | None]:
        assignment = self._work.assignment
        hooks = assignment.hooks_in_force if assignment else ()
        if hooks != self._split[0]:
            self._split = hooks, self._yard.steps_in(hooks), list(map(self._yard.work_in, hooks))
        works, index = self._split[2], len(assignment.progress.ticks) if assignment else 0
        # Its hook is ticked only as the consist leaves, which is the next step's first move.
        index += index < len(hooks) and works[index] is Work.DRAW_OUT and self._work.is_in_work()
        return (index, hooks[index], works[index]) if index < len(hooks) else (index, None, None)
