"""Scripted drivers. They see the DMI a moment late, feel the train, and work only the desk and the DMI's keys."""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple, Protocol, TypeAlias

from app.onboard.cycle.commands import Acknowledge, Command, RequestUnlock, TryBrakes
from app.onboard.cycle.inputs_outputs import Outputs
from app.rolling_stock.consist import Consist
from app.simulation.scenario import Crew, Style
from app.simulation.world.air_brake import APPLICATION, FULL_SERVICE, FULL_SERVICE_KPA
from app.simulation.world.desk import NOTCHES, PARKED, Desk
from app.simulation.world.train import INERTIA, Train
from app.supervision.ladder import Level
from app.supervision.notices import Notice

GLANCE_S = 0.5
PREPARATION_S = 1.5

Plot: TypeAlias = Callable[[Sequence[float]], list[float]]


class Glance(NamedTuple):
    outputs: Outputs
    permitted_mps: float  # the lower of the dial and the plot a little way ahead


class Sight(NamedTuple):
    """What a careful driver goes by."""

    leading: int
    level: Level
    permitted_mps: float
    ahead_mps: float  # the most that the way ahead allows
    stop_m: float | None


class Guide(Protocol):
    """Whoever tells the driver which way to go, and where to stop."""

    handle: int

    def steer(self, sight: Sight) -> Sight: ...


class Driver:
    """Absent: the brakes are off and nobody is in the cab."""

    TRIES_BRAKES = False

    def __init__(self, crew: Crew, train: Train, random: Random) -> None:
        self._crew, self._train, self._random = crew, train, random
        self._unlocks = list(crew.unlocks)
        self._next_glance_s = 0.0
        self._tried_s = -math.inf
        self._tried_with: Consist | None = None
        self._seen: Glance | None = None
        self.handle = 1 if crew.handle == "forward" else -1
        self.desk = PARKED

    def step(self, now_s: float, outputs: Outputs, plot: Plot) -> list[Command]:
        if now_s < self._next_glance_s:
            return []
        self._next_glance_s = now_s + GLANCE_S - 0.01
        seen, self._seen = self._seen, Glance(outputs, self._read(outputs, plot))
        if seen is None or now_s < PREPARATION_S:
            return []
        if self._wants_a_trial(outputs):
            self._tried_s, self._tried_with = now_s, outputs.consist
            return [TryBrakes()]
        if now_s - self._tried_s < 2 * GLANCE_S or Notice.BRAKE_TRIAL_RUNNING in outputs.verdict.notices:
            self.desk = Desk(handle=self.desk.handle, independent=1.0)
        else:
            self.desk = self._drive(now_s, seen)
        return self._press(seen.outputs)

    def reverse(self) -> None:
        self.handle = -self.handle

    def _wants_a_trial(self, outputs: Outputs) -> bool:
        """Once for each entry, at rest."""
        tries = self.TRIES_BRAKES if self._crew.tries_brakes is None else self._crew.tries_brakes
        asked = (
            Notice.BRAKE_TRIAL_NEEDED in outputs.verdict.notices and outputs.consist is not self._tried_with
        )
        motion = outputs.estimate.motion
        return tries and asked and motion is not None and not (motion.speed_mps or self._train.speed_mps)

    def _read(self, outputs: Outputs, plot: Plot) -> float:
        return outputs.verdict.ladder.permitted

    def _drive(self, now_s: float, seen: Glance) -> Desk:
        return Desk()

    def _press(self, outputs: Outputs) -> list[Command]:
        return []


class Asleep(Driver):
    """Sets a notch, and does nothing more."""

    def _drive(self, now_s: float, seen: Glance) -> Desk:
        return Desk(handle=self.handle, notch=self._crew.notch)


class Awake(Driver):
    def _press(self, outputs: Outputs) -> list[Command]:
        verdict = outputs.verdict
        if verdict.awaits_acknowledgement:
            return [Acknowledge()]
        if self._unlocks and self._unlocks[0] in verdict.offered and verdict.unlockable:
            return [RequestUnlock(self._unlocks.pop(0), verdict.unlockable)]
        return []


class Reckless(Awake):
    """Full power whenever the locomotive will give it, and never the brake."""

    def _drive(self, now_s: float, seen: Glance) -> Desk:
        cut = seen.outputs.order.traction_cut and self.desk.notch
        return Desk(handle=self.handle, notch=0 if cut else NOTCHES)


class Late(Awake):
    """Drives at the limit, and brakes only some seconds after a warning."""

    def __init__(self, crew: Crew, train: Train, random: Random) -> None:
        super().__init__(crew, train, random)
        self._reaction_s = random.uniform(2.0, 8.0)
        self._warned_s = math.inf

    def _drive(self, now_s: float, seen: Glance) -> Desk:
        speed_mps = abs(self._train.speed_mps)
        if seen.outputs.verdict.level:
            self._warned_s = min(self._warned_s, now_s)
        elif speed_mps < seen.permitted_mps:
            self._warned_s = math.inf
        if now_s - self._warned_s >= self._reaction_s:
            return Desk(handle=self.handle, reduction_kpa=FULL_SERVICE_KPA if speed_mps else 0)
        wants_more = speed_mps < seen.outputs.verdict.ceiling_mps - 0.3
        return Desk(handle=self.handle, notch=6 if wants_more else 0)


class Careful(Awake):
    """Keeps a little under the permitted speed, reads the plot ahead, and draws right up to the stop point."""

    TRIES_BRAKES = True
    UNDER_MPS, UNDER_SHARE = 0.55, 0.8
    SETTLING_S = 3.0
    GENTLE_MPS2 = 0.3
    AIM_M = 0.4
    CLOSE_ENOUGH_M = 0.9
    SHOWN_AS_ZERO_MPS = 0.5 / 3.6
    guide: Guide | None = None

    def _read(self, outputs: Outputs, plot: Plot) -> float:
        foresight_s = self.SETTLING_S + 1.0 + 0.15 * self._train.hoses
        permitted_mps = outputs.verdict.ladder.permitted
        (ahead_mps,) = plot([abs(self._train.speed_mps) * foresight_s])
        return min(permitted_mps, ahead_mps)

    def _drive(self, now_s: float, seen: Glance) -> Desk:
        verdict = seen.outputs.verdict
        stop_m = verdict.stop.distance_m if verdict.stop else None
        return self.work(
            Sight(verdict.leading, verdict.level, verdict.ladder.permitted, seen.permitted_mps, stop_m)
        )

    def work(self, sight: Sight) -> Desk:
        if self.guide:
            sight = self.guide.steer(sight)
            self.handle = self.guide.handle
        return self._handle_train(sight)

    def _handle_train(self, sight: Sight) -> Desk:
        train = self._train
        speed_mps = train.speed_mps * self.handle
        if speed_mps < 0:
            return Desk(handle=-self.handle, independent=1.0, reduction_kpa=FULL_SERVICE_KPA)
        if sight.leading != self.handle or sight.level >= Level.TRACTION_CUT:
            return Desk(handle=self.handle, independent=1.0)
        wanted_mps = max(sight.ahead_mps * self.UNDER_SHARE, sight.ahead_mps - self.UNDER_MPS)
        inertia_t = train.mass_t * INERTIA
        resisting_kn = train.drag_kn() - train.gravity_kn() * self.handle
        own_kn = train.own_block_kn * FULL_SERVICE * train.friction()
        if sight.stop_m is not None:
            room_m = sight.stop_m - self.AIM_M - speed_mps * (self.SETTLING_S + 2 * GLANCE_S)
            easy_mps2 = max(0.4 * (own_kn + resisting_kn) / inertia_t, 0.003)
            if sight.stop_m < 30:
                wanted_mps = min(wanted_mps, math.sqrt(2 * easy_mps2 * max(room_m, 0.0)))
            if sight.stop_m < self.CLOSE_ENOUGH_M or sight.permitted_mps < self.SHOWN_AS_ZERO_MPS:
                wanted_mps = 0.0
        if not wanted_mps and not speed_mps:
            return Desk(
                handle=self.handle, independent=1.0, reduction_kpa=self._holding(resisting_kn + own_kn)
            )
        change_mps2 = min((wanted_mps - speed_mps) / self.SETTLING_S, self.GENTLE_MPS2)
        force_kn = change_mps2 * inertia_t + resisting_kn
        if force_kn >= 0 and wanted_mps:
            return Desk(handle=self.handle, notch=self._notch_for(force_kn, wanted_mps, speed_mps))
        independent = 1.0 if not wanted_mps else min(1.0, -force_kn / own_kn)
        hurry = speed_mps > (wanted_mps + sight.permitted_mps) / 2 or resisting_kn + own_kn < 0
        reduction_kpa = self._reduction_for(-force_kn - own_kn) if hurry or self.desk.reduction_kpa else 0
        return Desk(handle=self.handle, independent=independent, reduction_kpa=reduction_kpa)

    def _notch_for(self, force_kn: float, wanted_mps: float, speed_mps: float) -> int:
        """The lowest notch is a lot for a light train, so it is given in short bursts."""
        train = self._train
        notch = max(n for n in range(NOTCHES + 1) if train.effort_at(n) <= force_kn)
        coming_mps = abs(train.effort_kn) * 2.0 / (train.mass_t * INERTIA)
        if not speed_mps or (speed_mps + coming_mps < wanted_mps * 0.8):
            return min(notch + 1, NOTCHES)
        return notch

    def _reduction_for(self, force_kn: float) -> int:
        if force_kn <= 0 or not self._train.hoses:
            return 0
        full_kn = (self._train.train_block_kn - self._train.own_block_kn) * self._train.friction()
        return next(
            (kpa for kpa, share in APPLICATION.items() if share * full_kn >= force_kn), FULL_SERVICE_KPA
        )

    def _holding(self, spare_kn: float) -> int:
        return FULL_SERVICE_KPA if spare_kn < 0 else 0


STYLES: dict[Style, type[Driver]] = {
    "careful": Careful,
    "late": Late,
    "asleep": Asleep,
    "reckless": Reckless,
    "absent": Driver,
}
