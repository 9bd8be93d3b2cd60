"""Movement that the driver did not ask for: rolling away, or running against the handle."""

from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.rules import Distances


class UnintendedMovement:
    def __init__(self, distances: Distances) -> None:
        self._distances = distances
        self._unintended_m = 0.0
        self._driven = False
        self.cause: Notice | None = None

    def watch(self, distance_m: float, at_rest: bool, handle: int) -> Level:
        """A move that was begun by the handle may coast on in neutral."""
        if distance_m * handle > 0:
            self._driven, self._unintended_m = True, 0.0
        elif handle or not self._driven:
            # Kept across stops, so that creeping by fits and starts is caught too.
            self._driven = False
            self._unintended_m += abs(distance_m)
        if at_rest:
            self._driven, self.cause = False, None
            return Level.NONE
        if self._unintended_m < self._distances.unbidden_warning_m:
            self.cause = None
            return Level.NONE
        self.cause = Notice.AGAINST_HANDLE if handle else Notice.ROLL_AWAY
        return Level.EMERGENCY if self._unintended_m >= self._distances.unbidden_brake_m else Level.WARNING

    def forgive(self) -> None:
        self._unintended_m = 0.0
