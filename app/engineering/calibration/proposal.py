"""The figures that test stops support. Each is the worst that was measured, with a margin."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from app.engineering.calibration.antenna import antenna_offset_m, latency_s
from app.engineering.calibration.runs import Run
from app.engineering.calibration.stops import Stop, Unmeasured, stops_in
from app.rolling_stock.vehicles import LIGHT_ENGINE_IDLE_S

FEWEST_STOPS = 3
FORCE_SHARE = 0.965  # worn wheels overstate a slowing
WAGON_SHARE = 0.92  # and so do wagons that are lighter than was entered
IDLE_MARGIN_S = 0.5


class Proposal(NamedTuple):
    """None where the runs do not show it."""

    stops: list[Stop]
    unmeasured: list[Unmeasured]
    block_force_kn: float | None
    idle_s: float | None
    loaded_block_force_kn: float | None
    empty_block_force_kn: float | None
    latency_s: float | None
    antenna_offset_m: float | None


def proposal_from(runs: Sequence[Run]) -> Proposal:
    found = [stop for run in runs for stop in stops_in(run)]
    stops = [stop for stop in found if isinstance(stop, Stop)]
    light = [stop for stop in stops if not stop.consist.wagons]
    enough = len(light) >= FEWEST_STOPS
    late_s = max((stop.late_s for stop in light), default=0.0)
    strongest_kn = max((stop.force_kn for stop in light), default=None)
    return Proposal(
        stops,
        [each for each in found if isinstance(each, Unmeasured)],
        math.floor(min(stop.force_kn for stop in light) * FORCE_SHARE) if enough else None,
        math.ceil((LIGHT_ENGINE_IDLE_S + late_s + IDLE_MARGIN_S) * 10) / 10 if enough else None,
        _of_a_wagon([stop for stop in stops if stop.consist.loaded == stop.consist.wagons], strongest_kn),
        _of_a_wagon([stop for stop in stops if not stop.consist.loaded], strongest_kn),
        latency_s(runs),
        antenna_offset_m(runs),
    )


def _of_a_wagon(stops: Sequence[Stop], locomotive_kn: float | None) -> float | None:
    """It takes the locomotive's own force to tell the wagons' from it."""
    if locomotive_kn is None or len(piped := [stop for stop in stops if stop.consist.hoses]) < FEWEST_STOPS:
        return None
    force_kn = math.floor(
        min((stop.force_kn * WAGON_SHARE - locomotive_kn) / stop.consist.hoses for stop in piped)
    )
    return force_kn if force_kn > 0 else None
