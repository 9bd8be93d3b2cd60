"""The trip: passing a closed signal holds the emergency brake until a recorded unlock (VSTR 7.3.1a, 7.3.2a)."""

RESTRICTED_M = 20.0  # after the unlock, at the speed for passing a closed signal


class Trip:
    def __init__(self) -> None:
        self.signal: str | None = None  # that was passed, while the brake is held for it
        self.unlocked: str | None = None  # the same, while the move is restricted
        self._left_m = 0.0

    def trip(self, signal: str) -> None:
        self.signal = self.signal or signal

    def unlock(self) -> None:
        self.signal, self.unlocked, self._left_m = None, self.signal, RESTRICTED_M

    def travel(self, distance_m: float) -> None:
        self._left_m -= abs(distance_m)
        if self._left_m <= 0:
            self.unlocked = None
