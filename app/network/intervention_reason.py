"""Why supervision intervened, as the cab tells the ground and as both record it."""

from msgspec import Struct

from app.rolling_stock.consist import Consist, End
from app.supervision.ladder import Ladder, Level
from app.supervision.targets import Restriction


class InterventionReason(Struct, frozen=True, kw_only=True, omit_defaults=True):
    level: Level
    target: Restriction  # what set the permitted speed
    ladder: Ladder
    leading: End
    cause: str | None = None  # a Cause, perhaps of a later release. None in a record of version 1
    speed_mps: float | None = None
    gaining_mps2: float = 0.0
    error_m: float | None = None  # of the position
    consist: Consist | None = None
    faults: tuple[str, ...] = ()
    braking_ratio: float = 0.0  # as relied on
    idle_s: float = 0.0  # of the brake that was asked for
    stopping_m: float | None = None  # by TB/T 1407; None if it could not have stopped
    speed_error_mps: float | None = None  # that was allowed for
    otherwise_mps: float | None = None  # the permitted speed for a consist that the evidence suggests instead
