"""Measures the wagons from where the locomotive is when a section clears behind them."""

from app.positioning.yard_evidence import REPORT_DELAY_S
from app.station.yard_state import YardState
from app.supervision.length_check import first_change
from app.supervision.way import Way

SAME_LENGTH_M = 6.5  # less than half a wagon
MOST_DOUBT_M = 3.0  # a fifth of a wagon
LEARNING_SPEED_MPS = 1.0
LEARNING_SHARE = 0.3


class TailGauge:
    """How late the interlocking's news comes is learnt while the locomotive's own end is the tail."""

    def __init__(self) -> None:
        self._occupied: frozenset[str] | None = None
        self._lag_s: float | None = None

    def watch(
        self, way: Way | None, yard: YardState | None, own_m: float, bare: bool, speed_mps: float
    ) -> float | None:
        """`own_m` is from the antenna back to the locomotive's end, which is `bare` if it surely has no wagons."""
        before, self._occupied = self._occupied, yard.occupied if yard else None
        if way is None or yard is None or before is None or before is yard.occupied or not speed_mps:
            return None
        end_m = way.antenna_m - own_m
        behind = [(end_m - to_m, name) for _, to_m, name in reversed(way.outlook.sections) if to_m < end_m]
        joint_m = first_change(behind, yard.occupied, before - yard.occupied)
        if not joint_m or way.error_m > MOST_DOUBT_M:
            return None
        if bare:
            self._learn(joint_m / speed_mps, speed_mps)
            return None
        if self._lag_s is not None:
            return joint_m - speed_mps * self._lag_s
        doubt_m = speed_mps * REPORT_DELAY_S / 2
        return joint_m - doubt_m if doubt_m <= MOST_DOUBT_M else None

    def _learn(self, lag_s: float, speed_mps: float) -> None:
        if speed_mps >= LEARNING_SPEED_MPS and lag_s <= REPORT_DELAY_S:
            self._lag_s = (
                lag_s if self._lag_s is None else self._lag_s + LEARNING_SHARE * (lag_s - self._lag_s)
            )
