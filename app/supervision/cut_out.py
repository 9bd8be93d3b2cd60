"""Notices that the brake output has been cut out, so that the duty officer sees it (safety rule 14)."""

import math

from app.protocols.control_unit import Status
from app.rolling_stock.braking import RELEASED_CYLINDER_KPA
from app.supervision.notices import Notice

ANSWERED_WITHIN_S = 5.0
REDUCED_KPA = 495  # a full service application takes either setting of the pipe below this


class CutOutWatch:
    def __init__(self) -> None:
        self._answered_s = math.inf
        self.faults: tuple[Notice, ...] = ()

    def follow(self, now_s: float, braking: bool, status: Status | None, moving: bool) -> None:
        """It stands until the pipe falls for an order, as it does in the brake test."""
        self._answered_s = min(self._answered_s, now_s)
        if not (braking and status):
            self._answered_s = now_s
        elif status.cylinder_kpa > RELEASED_CYLINDER_KPA or not moving:
            self._answered_s, self.faults = now_s, self.faults if status.pipe_kpa > REDUCED_KPA else ()
        elif now_s - self._answered_s >= ANSWERED_WITHIN_S:
            self.faults = (Notice.CUT_OUT,)
