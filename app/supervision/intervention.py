"""Holds an intervention until it is safe to give the locomotive back to the driver."""

from app.supervision.ladder import Level


class Intervention:
    def __init__(self) -> None:
        self.brake = Level.NONE
        self.traction_cut = False
        self.releasable = False

    def hold(self, demand: Level, at_rest: bool, within_limit: bool, powering: bool) -> Level:
        """Where no speed is permitted nothing is `within_limit`, so a stop cannot be passed by inches."""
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
