"""The free play in the couplers. The locomotive takes it up one wagon after another, and the far end moves last."""

import math
from typing import TypeAlias

from app.simulation.world import STEP_S

Body: TypeAlias = tuple[float, float, float]  # its inertia in t, what drives it and what holds it in kN


class Slack:
    """Positive is towards the locomotive's front end. Couplers meet without rebounding."""

    def __init__(self) -> None:
        self.play_m = 0.0  # of the far end, each way from the middle
        self.offset_m = 0.0  # of the far end, from where the wagons' own length would put it
        self.gaining_mps = 0.0  # how much faster than the locomotive the far end runs
        self._running = 0  # the way that the offset is changing
        self._taken_up = 0.0  # the share of the wagons that already moves with the locomotive

    def set_play(self, play_m: float) -> None:
        """Wagons that are added leave the offset as it is, and wagons that are left take their share of it."""
        if play_m < self.play_m:
            self.offset_m *= play_m / self.play_m
        self.play_m = play_m
        if not play_m:
            self.jolt()

    def jolt(self) -> None:
        """After an impact every vehicle has the same speed."""
        self.gaining_mps, self._running, self._taken_up = 0.0, 0, 0.0

    def step(self, speed_mps: float, engine: Body, wagons: Body) -> tuple[float, float]:
        """The locomotive's speed after the step, and the distance that it has run."""
        if not self.play_m or self._is_closed_up(speed_mps, engine, wagons):
            after_mps = _speed_after(speed_mps, _joined(engine, wagons, 1.0))
            return after_mps, (speed_mps + after_mps) / 2 * STEP_S
        near = _joined(engine, wagons, self._taken_up)
        far_mps = speed_mps + self.gaining_mps
        after_mps, far_after_mps = _speed_after(speed_mps, near), _speed_after(far_mps, wagons)
        distance_m = (speed_mps + after_mps) / 2 * STEP_S
        if drift_m := (far_mps + far_after_mps) / 2 * STEP_S - distance_m:
            met_t = self._take_up(drift_m) * wagons[0]
            after_mps += (far_after_mps - after_mps) * met_t / (near[0] + met_t)
        self.gaining_mps = far_after_mps - after_mps if self._running else 0.0
        return after_mps, distance_m

    def _is_closed_up(self, speed_mps: float, engine: Body, wagons: Body) -> bool:
        """Whether the play is all taken up, and the forces keep it so."""
        if self.gaining_mps or abs(self.offset_m) < self.play_m:
            return False
        return (_speed_after(speed_mps, wagons) - _speed_after(speed_mps, engine)) * self.offset_m >= 0

    def _take_up(self, drift_m: float) -> float:
        """Returns the share of the wagons whose couplers have just met."""
        if drift_m * self._running <= 0:
            self._running, self._taken_up = 1 if drift_m > 0 else -1, 0.0
        room_m, free = self.play_m - self.offset_m * self._running, 1 - self._taken_up
        if abs(drift_m) >= room_m:
            self.offset_m = self.play_m * self._running
            self.jolt()
            return free
        self.offset_m += drift_m
        met = free * abs(drift_m) / room_m
        self._taken_up += met
        return met


def _joined(engine: Body, wagons: Body, share: float) -> Body:
    return engine[0] + share * wagons[0], engine[1] + share * wagons[1], engine[2] + share * wagons[2]


def _speed_after(speed_mps: float, body: Body) -> float:
    inertia_t, driving_kn, holding_kn = body
    if not speed_mps and abs(driving_kn) <= holding_kn:
        return 0.0
    net_kn = driving_kn - math.copysign(holding_kn, speed_mps or driving_kn)
    after_mps = speed_mps + net_kn / inertia_t * STEP_S
    return after_mps if after_mps * speed_mps >= 0 else 0.0  # friction stops; it never reverses
