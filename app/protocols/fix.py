"""One satellite position, whatever it was read from."""

from datetime import UTC, date, datetime, time, timedelta
from enum import IntEnum

from msgspec import Struct


class Quality(IntEnum):
    """GGA's quality numbers."""

    INVALID = 0
    SINGLE = 1
    DIFFERENTIAL = 2
    PRECISE = 3
    RTK_FIXED = 4
    RTK_FLOAT = 5
    RECKONED = 6
    MANUAL = 7
    SIMULATED = 8
    SBAS = 9


class Fix(Struct, frozen=True, kw_only=True):
    day: date | None  # unknown until the receiver has given one
    second: float  # of the UTC day
    lat: float
    lon: float
    quality: Quality
    speed_mps: float | None = None
    sigma_m: float | None = None  # the receiver's own estimate, from GST

    @property
    def utc(self) -> datetime | None:
        if self.day is None:
            return None
        return datetime.combine(self.day, time(), UTC) + timedelta(seconds=self.second)

    @property
    def time_text(self) -> str:
        """ISO 8601 to the millisecond; the time alone while the day is unknown."""
        if self.utc is None:
            clock = datetime.combine(date.min, time(), UTC) + timedelta(seconds=self.second)
            return clock.time().isoformat("milliseconds") + "Z"
        return self.utc.isoformat(timespec="milliseconds").replace("+00:00", "Z")
