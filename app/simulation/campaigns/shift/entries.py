"""What a driver of the shift keys in: the direction, the consist, his signature and the hooks."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from app.onboard.cycle.commands import ConfirmHook, EnterConsist, SetDirection, SignPlan
from app.onboard.cycle.inputs_outputs import Outputs
from app.plans.plan import Assignment
from app.rolling_stock.consist import End
from app.simulation.campaigns.shift.site import Cab
from app.simulation.faults.catalogue import Fault
from app.simulation.faults.entries import as_counted, consist_entered
from app.supervision.notices import Notice

LEAVES_THE_HOOK, MISCOUNTS = 0.5, 0.05  # to be ticked by the movement; of the entries
ANSWER_S = 1.0
CONSIST_DOUBTED = {
    Notice.WAGONS_COUPLED,
    Notice.WAGONS_KICKED,
    Notice.CONSIST_LENGTH,
    Notice.CONSIST_END,
    Notice.CONSIST_PARTED,
}


class Entries:
    def __init__(self, cab: Cab, random: Random, tally: Counter[str]) -> None:
        self._cab, self._train, self._random, self._tally = cab, cab.world.train, random, tally
        self._faced = False
        self._pressed_s = 0.0
        self._owed: tuple[int, float, bool] | None = None  # ticks, by a place, which is ahead if True

    def follow(self, outputs: Outputs) -> None:
        self._outputs, train = outputs, self._train
        if not self._faced and outputs.estimate.intervals:
            self._faced = True
            self._cab.command([SetDirection(train.footprint.position_at(train.middle_m))])
            self._cab.command([EnterConsist(as_counted(train))])
        if self._owed and self._ticks < self._owed[0]:
            overdue = (train.middle_m > self._owed[1]) == self._owed[2]
            if overdue or Notice.CONFIRM_HOOK in outputs.verdict.notices:
                self._confirm()

    def has_signed(self, hooks: int) -> bool:
        """For a new plan of so many hooks."""
        plan = self._assignment
        if plan is None or plan.progress.ticks or len(plan.plan.hooks) != hooks:
            return False
        if not plan.is_signed:
            self._cab.command([SignPlan(plan.serial, plan.revision)])
        return plan.is_signed

    def set_off(self, index: int, half_way_m: float) -> None:
        """The hook before is confirmed when the DMI asks, or by half way."""
        self._owed = index, half_way_m, half_way_m > self._train.middle_m

    def catch_up(self, index: int) -> Iterator[None]:
        self._owed = None
        while self._ticks < index:
            self._confirm()
            yield

    def close(self, index: int, at_once: bool) -> Iterator[None]:
        """At rest, after the work of that hook."""
        joined = self._outputs.consist is not None and self._outputs.consist.hoses < self._train.hoses
        doubted = not CONSIST_DOUBTED.isdisjoint(self._outputs.verdict.faults)
        if at_once or joined or doubted or self._random.random() >= LEAVES_THE_HOOK:
            yield from self.catch_up(index + 1)
            self.enter_if_changed(joined)
            yield
            yield

    def enter_if_changed(self, hoses_too: bool = False) -> None:
        """Or if the DMI doubts it."""
        entered, true = self._outputs.consist, as_counted(self._train)
        same = entered is not None and all(entered.wagons_on(end) == true.wagons_on(end) for end in End)
        same &= entered is not None and (
            entered.hoses == true.hoses if hoses_too else entered.hoses <= true.hoses
        )
        if same and CONSIST_DOUBTED.isdisjoint(
            (*self._outputs.verdict.notices, *self._outputs.verdict.faults)
        ):
            return
        if true.wagons > 1 and self._random.random() < MISCOUNTS:
            self._tally["miscounts"] += 1
            true = consist_entered(true, {Fault.WRONG_COUNT: self._random.choice((-1, 1))})
        self._cab.command([EnterConsist(true)])

    @property
    def _assignment(self) -> Assignment | None:
        duty = self._outputs.duty
        return duty.plan.assignment if duty and duty.plan else None

    @property
    def _ticks(self) -> int:
        return len(self._assignment.progress.ticks) if self._assignment else 0

    def _confirm(self) -> None:
        """If the plan's count is not possible for the consist that he entered, he keeps that consist."""
        now_s, plan = self._cab.world.now_s, self._outputs.duty.plan if self._outputs.duty else None
        if plan and now_s - self._pressed_s >= ANSWER_S:
            self._pressed_s = now_s
            confirm = ConfirmHook(self._ticks, keep_consist=plan.wagons_after is None)
            self._cab.command([EnterConsist(as_counted(self._train)) if plan.either_end else confirm])
