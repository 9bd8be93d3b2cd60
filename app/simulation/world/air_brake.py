"""The automatic air brake: a call runs down the pipe, and each cylinder then fills in its own time.

A wagon's cylinder fills from its reservoir, which the pipe recharges only while the brake is released.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

from app.simulation.world import STEP_S
from app.simulation.world.brake_pipe import BrakePipe

# The share of emergency force that each reduction of a 600 kPa pipe gives.
APPLICATION = {0: 0.0, 50: 0.17, 60: 0.28, 70: 0.37, 80: 0.46, 90: 0.53, 100: 0.60, 110: 0.67}
FULL_SERVICE_KPA = 110
FULL_SERVICE = APPLICATION[FULL_SERVICE_KPA]
EMERGENCY = 1.0
GROUPS = 4
WAGON_M = 14.0
CALLS_KEPT = 32
LONGEST_DELAY_S = 12.0  # for a call to reach the last wagon
RATED_KPA = 600  # the pipe at which block forces are stated
KPA_PER_FILL = FULL_SERVICE_KPA / FULL_SERVICE  # what a reservoir loses to its cylinder
CHARGED = 0.002


@dataclass(slots=True)
class _Cylinders:
    """A few neighbouring vehicles that brake as one."""

    force_kn: float
    pipe_m: float
    fill: float = 0.0
    spent: float = 0.0  # the air that the reservoirs lack, in fills of the cylinders
    short: float = 0.0  # what they lacked when this application began


class AirBrake:
    def __init__(
        self, locomotive_kn: float, slowness: float, pipe_kpa: int = RATED_KPA, pipe_volume: float = 1.0
    ) -> None:
        self._pipe = BrakePipe(pipe_kpa, pipe_volume)
        self._working = False  # whether any wagon's brake is other than released and charged
        self._slowness = slowness
        self._locomotive = _Cylinders(locomotive_kn, 0.0)
        self._wagons: list[_Cylinders] = []
        self._hoses = 0
        self._calls = [(-1e9, 0.0)]

    @property
    def locomotive_fill(self) -> float:
        return self._locomotive.fill

    @property
    def most_fill(self) -> float:
        return max(cylinders.fill for cylinders in (self._locomotive, *self._wagons))

    @property
    def call(self) -> float:
        return self._calls[-1][1]

    @property
    def pipe_kpa(self) -> int:
        return round(self._pipe.kpa)

    @property
    def charge(self) -> float:
        """The share of a full service application that the wagons' reservoirs could give, at the worst."""
        return max(1 - max((group.short for group in self._wagons), default=0.0) / FULL_SERVICE, 0.0)

    @property
    def emergency_kn(self) -> float:
        """The block force that an emergency application would reach, with the air that there is now."""
        return self._locomotive.force_kn + sum(
            group.force_kn * self._emergency_fill(group) for group in self._wagons
        )

    def connect(self, forces_kn: Sequence[float]) -> None:
        """The block force of each wagon on the pipe, from the locomotive outwards."""
        self._hoses = count = len(forces_kn)
        cuts = [round(count * group / GROUPS) for group in range(GROUPS + 1)]
        was = self._wagons[0] if self._wagons else _Cylinders(0.0, 0.0, self.call, self.call)
        self._pipe.connect(count)
        self._working = True
        self._wagons = [
            replace(was, force_kn=sum(forces_kn[first:last]), pipe_m=WAGON_M * (first + last) / 2)
            for first, last in pairwise(cuts)
            if last > first
        ]

    def set_pipe(self, charged_kpa: int) -> None:
        """The pressure that the locomotive charges the pipe to, 500 or 600 kPa. It is as if it always had."""
        self._pipe.kpa = max(self._pipe.kpa + charged_kpa - self._pipe.charged_kpa, 0.0)
        self._pipe.charged_kpa = charged_kpa

    def hold(self, independent: float) -> None:
        """Starts with the locomotive's own brake already on."""
        self._locomotive.fill = independent * FULL_SERVICE

    def step(self, now_s: float, call: float, independent: float) -> float:
        """The converted block force that acts, in kN. `independent` is the locomotive's own brake, 0 to 1."""
        if call != self.call:
            self._calls = [*self._calls[-CALLS_KEPT:], (now_s, call)]
        reduction_kpa = _reduction_kpa(call) if call else 0
        self._pipe.step(0 if call == EMERGENCY else self._pipe.charged_kpa - reduction_kpa)
        engine = self._locomotive
        wanted = max(self._call_at(now_s, 0.0), independent * FULL_SERVICE)
        if wanted != engine.fill:
            fill_s = 3.6 if wanted == EMERGENCY else 4.5 / FULL_SERVICE
            engine.fill = _towards(engine.fill, wanted, STEP_S / (fill_s * self._slowness), STEP_S / 5)
        force_kn = engine.force_kn * engine.fill
        if call or self._working:
            for group in self._wagons:
                if reached := self._call_at(now_s, group.pipe_m):
                    self._apply(group, reached)
                else:
                    self._release(group)
                force_kn += group.force_kn * group.fill
            on_its_way = now_s - self._calls[-1][0] < LONGEST_DELAY_S * self._slowness
            self._working = on_its_way or any(group.fill or group.spent for group in self._wagons)
        return force_kn

    def _apply(self, group: _Cylinders, call: float) -> None:
        """A wagon's valve cannot release by steps, and gives only the air that its reservoir has."""
        if call == EMERGENCY:
            wanted, fill_s = self._emergency_fill(group), 2.0 + 0.07 * self._hoses
        else:
            wanted, fill_s = call - group.short, (5 + 0.28 * self._hoses) / FULL_SERVICE
        if wanted > group.fill:
            gain = min(wanted - group.fill, STEP_S / (fill_s * self._slowness))
            group.fill += gain
            group.spent += gain

    def _emergency_fill(self, group: _Cylinders) -> float:
        return (self._pipe.charged_kpa - group.short * KPA_PER_FILL) / RATED_KPA

    def _release(self, group: _Cylinders) -> None:
        group.fill = max(group.fill - STEP_S / (15 + 0.4 * self._hoses), 0.0)
        recharge_s = (3 + 0.4 * self._hoses) * self._slowness
        group.spent = group.short = group.spent * (1 - STEP_S / recharge_s) if group.spent > CHARGED else 0.0

    def _call_at(self, now_s: float, pipe_m: float) -> float:
        """The latest call to have reached this far."""
        for made_s, call in reversed(self._calls):
            delay_s = 0.4 + pipe_m / 250 if call == EMERGENCY else 0.8 + pipe_m / 150
            if now_s - made_s >= delay_s * self._slowness:
                return call
        return self._calls[0][1]


def _towards(value: float, wanted: float, most_up: float, most_down: float) -> float:
    return min(value + most_up, wanted) if wanted > value else max(value - most_down, wanted)


@cache
def _reduction_kpa(call: float) -> int:
    return next((kpa for kpa, share in APPLICATION.items() if share >= call), FULL_SERVICE_KPA)
