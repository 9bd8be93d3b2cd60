"""The automatic air brake: a call runs down the pipe, and each cylinder then fills in its own time."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from app.simulation.world import STEP_S

# The share of emergency force that each reduction of a 600 kPa pipe gives.
APPLICATION = {0: 0.0, 50: 0.17, 60: 0.28, 70: 0.37, 80: 0.46, 90: 0.53, 100: 0.60, 110: 0.67}
FULL_SERVICE_KPA = 110
FULL_SERVICE = APPLICATION[FULL_SERVICE_KPA]
EMERGENCY = 1.0
GROUPS = 4
WAGON_M = 14.0
CALLS_KEPT = 32


@dataclass(slots=True)
class _Cylinders:
    """A few neighbouring vehicles that brake as one."""

    force_kn: float
    pipe_m: float
    fill: float = 0.0


class AirBrake:
    def __init__(self, locomotive_kn: float, slowness: float) -> None:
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
        return 0 if self.call == EMERGENCY else round(600 - 165 * self.call)

    def connect(self, forces_kn: Sequence[float]) -> None:
        """The block force of each wagon on the pipe, from the locomotive outwards."""
        self._hoses = count = len(forces_kn)
        cuts = [round(count * group / GROUPS) for group in range(GROUPS + 1)]
        self._wagons = [
            _Cylinders(sum(forces_kn[first:last]), WAGON_M * (first + last) / 2, self.call)
            for first, last in pairwise(cuts)
            if last > first
        ]

    def hold(self, independent: float) -> None:
        """Starts with the locomotive's own brake already on."""
        self._locomotive.fill = independent * FULL_SERVICE

    def step(self, now_s: float, call: float, independent: float) -> float:
        """The converted block force that acts, in kN. `independent` is the locomotive's own brake, 0 to 1."""
        if call != self.call:
            self._calls = [*self._calls[-CALLS_KEPT:], (now_s, call)]
        engine = self._locomotive
        wanted = max(self._call_at(now_s, 0.0), independent * FULL_SERVICE)
        fill_s = 3.6 if wanted == EMERGENCY else 4.5 / FULL_SERVICE
        engine.fill = _towards(engine.fill, wanted, STEP_S / (fill_s * self._slowness), STEP_S / 5)
        force_kn = engine.force_kn * engine.fill
        for group in self._wagons:
            wanted = self._call_at(now_s, group.pipe_m)
            if wanted or group.fill:
                # A wagon's valve cannot release by steps: it is all or nothing.
                wanted = max(wanted, group.fill) if wanted else 0.0
                fill_s = (
                    2.0 + 0.07 * self._hoses
                    if wanted == EMERGENCY
                    else (5 + 0.28 * self._hoses) / FULL_SERVICE
                )
                release_s = 15 + 0.4 * self._hoses
                group.fill = _towards(
                    group.fill, wanted, STEP_S / (fill_s * self._slowness), STEP_S / release_s
                )
                force_kn += group.force_kn * group.fill
        return force_kn

    def _call_at(self, now_s: float, pipe_m: float) -> float:
        """The latest call to have reached this far."""
        for made_s, call in reversed(self._calls):
            delay_s = 0.4 + pipe_m / 250 if call == EMERGENCY else 0.8 + pipe_m / 150
            if now_s - made_s >= delay_s * self._slowness:
                return call
        return self._calls[0][1]


def _towards(value: float, wanted: float, most_up: float, most_down: float) -> float:
    return min(value + most_up, wanted) if wanted > value else max(value - most_down, wanted)
