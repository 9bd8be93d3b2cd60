"""All that the ground knows beyond the interlocking's state. Both hosts hold it, and each keeps it on disk."""

from msgspec import Struct

from app.station.features import StandingWagons
from app.station.station import Station

FORMAT_VERSION = 1


class Ledger(Struct, frozen=True, kw_only=True):
    term: int = 0  # of the master that last changed it
    revision: int = 0
    standing: tuple[StandingWagons, ...] = ()

    @classmethod
    def opening(cls, station: Station) -> "Ledger":
        return cls(standing=tuple(station.all(StandingWagons)))

    def is_newer_than(self, other: "Ledger") -> bool:
        return (self.term, self.revision) > (other.term, other.revision)
