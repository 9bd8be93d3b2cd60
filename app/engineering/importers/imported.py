"""What every importer gives."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from app.station.features import AnyFeature

MAX_POINTS = 500_000


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    def holds(self, lon: float, lat: float) -> bool:
        return self.west <= lon <= self.east and self.south <= lat <= self.north


@dataclass
class Imported:
    features: list[AnyFeature]
    accuracy_m: float
    credit: str = ""
    notes: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    # What became of each switch and buffer stop in the source.
    switches: Counter[str] = field(default_factory=Counter)
    buffer_stops: Counter[str] = field(default_factory=Counter)
    numbered: set[str] = field(default_factory=set)  # the turnouts that have their real numbers
    roads: dict[str, str] = field(default_factory=dict)  # the real number of each track that has one
    points: dict[str, tuple[float, ...]] = field(default_factory=dict)  # where the things that it reports lie

    def leave_out(self, what: str, why: str, point: tuple[float, ...]) -> None:
        self.left_out.append(f"{what}: {why}")
        self.points[what] = point
