"""Holds an intervention until it is safe to give the locomotive back to the driver."""

import math

from app.supervision.ladder import Level

WARNING_HELD_S = 1.0  # so that a speed on the very edge does not make it flicker


class Intervention:
    def __init__(self) -> None:
        self.brake = Level.NONE
        self.traction_cut = False
        self.releasable = False
        self._warned_s = -math.inf

    def hold(self, now_s: float, demand: Level, at_rest: bool, within_limit: bool, powering: bool) -> Level:
        """Where no speed is permitted nothing is `within_limit`, so a stop cannot be passed by inches."""
        if not (demand or self.brake or self.traction_cut or now_s - self._warned_s < WARNING_HELD_S):
            self.releasable = False
            return demand
        if demand is Level.WARNING:
            self._warned_s = now_s
        elif now_s - self._warned_s < WARNING_HELD_S and not at_rest:
            demand = max(demand, Level.WARNING)
        if demand >= Level.SERVICE:
            self.brake = max(self.brake, demand)
        # Emergency releases only at rest.
        slow_enough = within_limit and (at_rest or self.brake is not Level.EMERGENCY)
        self.releasable = bool(self.brake) and demand < Level.SERVICE and slow_enough
        # Power returns only from notch zero, so that it never comes back with a jolt.
        self.traction_cut = (
            demand >= Level.TRACTION_CUT or bool(self.brake) or (self.traction_cut and powering)
        )
        return max(demand, self.brake, Level.TRACTION_CUT if self.traction_cut else Level.NONE)

    def release(self) -> None:
        if self.releasable:
            self.brake, self.releasable = Level.NONE, False
