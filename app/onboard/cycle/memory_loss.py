"""What holds in a cab whose memory was damaged or missing, or whose ground has lost its ledger (safety rule 12)."""

import math

from app.onboard.cycle.commands import Loss
from app.protocols.orders import Orders
from app.supervision.notices import Notice

TOLD_S = 10.0  # long enough for the duty officer to be alarmed too


class MemoryLoss:
    def __init__(self) -> None:
        self._until_s = math.inf
        self.outstanding: Loss | None = None  # which another restart must not forget
        self.faults: set[Notice] = set()

    def follow(self, now_s: float, orders: Orders | None, is_informed: bool, has_consist: bool) -> None:
        """`is_informed` once the ground has given its orders, or where no ground gives any."""
        if self.outstanding and is_informed:
            self.outstanding = "restored"
            self._until_s = min(self._until_s, now_s + TOLD_S)
            if has_consist and now_s >= self._until_s:
                self.outstanding = None
        self.faults = {Notice.MEMORY_LOST} if self.outstanding else set()
        if self.outstanding == "all" or (orders and orders.incomplete):
            self.faults.add(Notice.RESTRICTIONS_UNKNOWN)
