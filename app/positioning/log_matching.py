"""Locates a receiver's log fix by fix, never looking ahead."""

from collections.abc import Iterable, Iterator

from app.positioning.estimate import Estimate
from app.positioning.positioner import Positioner
from app.positioning.rules import PositioningRules
from app.protocols.logs.logged_fix import LoggedFix
from app.station.station import Station

LOG_RULES = PositioningRules(latency_s=0.0, latency_error_s=0.0)  # a log's times are those of the fixes


def locate(station: Station, log: Iterable[LoggedFix]) -> Iterator[Estimate]:
    positioner = Positioner(station, LOG_RULES)
    for entry in log:
        yield positioner.step(entry.at_s, [entry.fix])
