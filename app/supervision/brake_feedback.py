"""Pressure that has already built up is not waited for again, as in ETCS's service-brake feedback.

The emergency curve takes no account of it, so a gauge that reads high cannot carry a move past a protected point.
"""

from typing import NamedTuple

from app.supervision.rules import Margins

MOST_LEAD_USED = (
    0.8  # so that a driver who releases at the permitted speed is still short of the service brake
)
TAKEN_BACK = 0.5  # metres of the driver's lead, for each metre that is run after a release


class Postponement(NamedTuple):
    """How much further on each rung below the emergency brake acts, at that speed."""

    rungs_m: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)
    speed_mps: float = 0.0


NOT_POSTPONED = Postponement()


class BrakeFeedback:
    def __init__(self, margins: Margins) -> None:
        self._lead_s = margins.permitted_s
        leads_s = margins.permitted_s, margins.warning_s, margins.traction_cut_s, 0.0
        self._shares = [lead_s / (margins.permitted_s or 1.0) for lead_s in leads_s]
        self._permitted_m = 0.0

    def follow(self, applied: float, idle_s: float, speed_mps: float, moved_m: float) -> Postponement:
        """`applied` is the share of the service brake's force that surely acts. `moved_m` is this cycle's."""
        if not speed_mps or not (applied or self._permitted_m):
            self._permitted_m = 0.0
            return NOT_POSTPONED
        service_m = applied * idle_s * speed_mps
        # A driver who is already slowing takes longer to reach the service brake's curve.
        wanted_m = service_m + applied * self._lead_s * speed_mps
        # No more is gained than has been run, so the permitted speed never rises as braking begins.
        before_m = self._permitted_m
        eased_m = min(max(wanted_m, before_m - TAKEN_BACK * moved_m), before_m + moved_m)
        self._permitted_m = min(eased_m, MOST_LEAD_USED * self._lead_s * speed_mps)
        lead_m = self._permitted_m - service_m
        return Postponement(tuple([service_m + lead_m * share for share in self._shares]), speed_mps)
