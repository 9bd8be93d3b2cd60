"""Which end leads, and how far the locomotive has run. A roll-back on starting is not a reversal."""

from collections import deque

from app.positioning.motion import Motion
from app.positioning.yard_evidence import REPORT_DELAY_S
from app.rolling_stock.consist import End

ROLL_BACK_M = 3.0  # any further against the handle brings the emergency brake
UNDER_WAY_MPS = 0.5


class Heading:
    def __init__(self) -> None:
        self.leading = End.FRONT  # the end that moves first, or at rest the chosen one
        self.chosen = End.FRONT  # the end that the driver means to lead
        self.odometer_m = 0.0  # towards the front end
        self.speed_mps = 0.0  # whichever way
        self._rolled_m = 0.0
        self._recent: deque[tuple[float, float]] = deque([(0.0, 0.0)])  # time and odometer

    @property
    def rolling_back(self) -> bool:
        return self.leading is not self.chosen

    @property
    def run_m(self) -> float:
        """The odometer, towards the leading end."""
        return self.odometer_m * self.leading

    @property
    def unreported_m(self) -> float:
        """How far the leading end has lately advanced, which the yard's reports may not show yet."""
        return (self.odometer_m - self._recent[0][1]) * self.leading

    def follow(self, now_s: float, motion: Motion | None, handle: int | None) -> None:
        speed_mps, distance_m = (motion.speed_mps, motion.distance_m) if motion else (0.0, 0.0)
        recent = self._recent
        recent.append((now_s, self.odometer_m))
        while now_s - recent[0][0] > REPORT_DELAY_S:
            recent.popleft()
        self.odometer_m += distance_m
        self.speed_mps = abs(speed_mps)
        self._rolled_m = max(self._rolled_m - distance_m * self.chosen, 0.0)
        moving = End.FRONT if speed_mps > 0 else End.REAR
        if handle:
            self.chosen, self._rolled_m = End.FRONT if handle > 0 else End.REAR, 0.0
        elif speed_mps and (self._rolled_m > ROLL_BACK_M or self.speed_mps >= UNDER_WAY_MPS):
            self.chosen, self._rolled_m = moving, 0.0
        self.leading = moving if speed_mps else self.chosen
