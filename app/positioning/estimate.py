"""Where the locomotive is: always an interval, never a bare point."""

from enum import StrEnum
from typing import NamedTuple

from msgspec import Struct

from app.positioning.motion import Motion
from app.protocols.fix import Fix, Quality
from app.station.position import Position


class State(StrEnum):
    LOCATED = "located"
    AMBIGUOUS = "ambiguous"
    UNKNOWN = "unknown"


class Interval(NamedTuple):
    """The antenna is within `error_m` of `position` along the track, and the front end faces as it does."""

    position: Position
    error_m: float


class Estimate(Struct, frozen=True, kw_only=True):
    state: State
    # Every place still in question, likeliest first. With the state UNKNOWN they are too doubtful to show.
    intervals: tuple[Interval, ...] = ()
    oriented: bool = False  # whether it is known which way the front end faces
    turned_round: bool = False  # movement has just disproved the direction that the driver set
    motion: Motion | None = None
    fix: Fix | None = None  # the latest, while it is fresh
    by_beacon: bool = False  # the second source is standing in for the satellites
    matched: bool = False  # a fix has lately been accepted; if not, the position is reckoned
    rejecting: bool = False  # the latest fix did not fit
    biased: bool = False  # the fixes are out by a lasting amount, which the intervals allow for
    split: bool = False  # the intervals lie on different roads
    facing_unproved: bool = False  # no movement has yet borne out the way that it faces

    @property
    def by_rtk(self) -> bool:
        sound = self.matched and not self.biased
        return sound and self.fix is not None and self.fix.quality is Quality.RTK_FIXED
