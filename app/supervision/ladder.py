"""The one ladder of interventions: permitted speed, warning, traction cut, service brake, emergency brake."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from app.supervision.rules import Braking, Margins

WARNING_FORESIGHT_S = 1.5  # a driver who is gaining speed hears of it before traction is cut


class Level(IntEnum):
    NONE = 0
    WARNING = 1
    TRACTION_CUT = 2
    SERVICE = 3
    EMERGENCY = 4


class Ladder(NamedTuple):
    """The speed above which each rung acts. A rung's index is its Level."""

    permitted: float
    warning: float
    traction_cut: float
    service: float
    emergency: float

    @classmethod
    def over(cls, limit_mps: float, margins: Margins) -> Ladder:
        return cls(
            limit_mps,
            limit_mps + margins.warning_mps,
            limit_mps + margins.traction_cut_mps,
            limit_mps + margins.service_mps,
            limit_mps + margins.emergency_mps,
        )

    def lowest(self, other: Ladder) -> Ladder:
        return Ladder._make(map(min, self, other))

    def highest(self, other: Sequence[float]) -> Ladder:
        """Each cycle asks often, and `max` takes several times as long as a comparison."""
        permitted, warning, traction_cut, service, emergency = other
        return Ladder(
            permitted if permitted > self.permitted else self.permitted,
            warning if warning > self.warning else self.warning,
            traction_cut if traction_cut > self.traction_cut else self.traction_cut,
            service if service > self.service else self.service,
            emergency if emergency > self.emergency else self.emergency,
        )

    def up_to(self, hardest: Level) -> Ladder:
        """Without the rungs above `hardest`."""
        return Ladder(*(speed if rung <= hardest else math.inf for rung, speed in enumerate(self)))

    def level(self, speed_mps: float, gaining_mps2: float, coasting_mps2: float, braking: Braking) -> Level:
        """Each rung judges the speed that the consist will reach before that rung takes effect."""
        if speed_mps > self.emergency:
            return Level.EMERGENCY
        if speed_mps + min(gaining_mps2, coasting_mps2) * braking.first_bite_s > self.service:
            return Level.SERVICE
        if speed_mps + gaining_mps2 * braking.traction_lag_s > self.traction_cut:
            return Level.TRACTION_CUT
        if speed_mps + gaining_mps2 * (braking.traction_lag_s + WARNING_FORESIGHT_S) > self.warning:
            return Level.WARNING
        return Level.NONE


STOP = Ladder(0.0, 0.0, 0.0, 0.0, 0.0)
