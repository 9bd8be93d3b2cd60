"""Finds a wrongly entered direction where no wheel can: under power, a locomotive goes the way of its handle."""

AGAINST_THE_HANDLE_M = 4.0  # further than a driver lets it roll back
SLOWED_MPS = 0.2


class FacingCheck:
    def __init__(self) -> None:
        self._against_m = self._fastest_mps = 0.0

    def is_reversed(self, sense: int, handle: int, pulling: bool, speed_mps: float, elapsed_s: float) -> bool:
        """`sense` is the end that leads by the fixes. Power that only slows a move proves nothing."""
        if sense * handle > 0:
            self._against_m = 0.0
        if sense * handle >= 0 or not pulling:
            self._fastest_mps = 0.0
            return False
        self._fastest_mps = max(self._fastest_mps, speed_mps)
        self._against_m += speed_mps * elapsed_s
        if speed_mps < self._fastest_mps - SLOWED_MPS:
            self._against_m = 0.0
        if found := self._against_m > AGAINST_THE_HANDLE_M:
            self._against_m = 0.0
        return found
