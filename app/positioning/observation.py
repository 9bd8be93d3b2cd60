"""A fix as the locator uses it: a point on the yard's plane, with its age and its worst error."""

import math
from collections import deque

from msgspec import Struct

from app.positioning.rules import PositioningRules
from app.protocols.fix import Fix, Quality
from app.protocols.nmea import DAY_S
from app.station.features import Point
from app.station.geometry import LocalPlane

SIGMAS = 4.0
FIXES_REMEMBERED = 50
CLOCK_STEP_S = 5.0
LATE_S = 0.45  # more than this behind the promptest, a fix was held up or its clock has stepped back
STEP_NAMED_S, SETTLED = 5.0, 5


class Observation(Struct, frozen=True, kw_only=True):
    point: Point
    at_s: float  # on the host's clock
    error_m: float | None  # None for a fix that no satellite stands behind
    source: Quality | None  # None for the beacons
    speed_mps: float | None = None
    late_s: float = 0.0  # by how much `at_s` may be out


class Receiver:
    """Dates each fix on the host's clock: the promptest recent fix took the stated latency, the rest longer."""

    def __init__(self, plane: LocalPlane, rules: PositioningRules, beacons: bool = False) -> None:
        self._beacon_error_m = rules.beacon_error_m if beacons else None
        self._plane = plane
        self._latency_s = rules.latency_s
        self._lags: deque[float] = deque(maxlen=FIXES_REMEMBERED)
        self._least_lag_s = math.inf
        self._second = self._stepped_s = -math.inf
        self._errors = {
            Quality.RTK_FIXED: rules.rtk_fixed_error_m,
            Quality.RTK_FLOAT: rules.rtk_float_error_m,
            Quality.DIFFERENTIAL: rules.differential_error_m,
            Quality.SBAS: rules.differential_error_m,
            Quality.PRECISE: rules.single_error_m,
            Quality.SINGLE: rules.single_error_m,
        }

    def observe(self, fix: Fix, arrived_s: float) -> Observation | None:
        point = self._plane.to_plane(fix.lon, fix.lat)
        if fix.quality is Quality.INVALID or not math.isfinite(point[0] + point[1]):
            return None
        behind_s = self._behind_s(fix.second, arrived_s)
        late_s = behind_s / 2 if behind_s > LATE_S else 0.0
        error_m = self._beacon_error_m or self._errors.get(fix.quality)
        if error_m is not None and fix.sigma_m is not None:
            error_m = max(error_m, SIGMAS * fix.sigma_m)
        return Observation(
            point=point,
            at_s=arrived_s - behind_s + late_s - self._latency_s,
            error_m=error_m,
            source=None if self._beacon_error_m else fix.quality,
            speed_mps=fix.speed_mps,
            late_s=late_s,
        )

    def clock_has_stepped(self, now_s: float) -> bool:
        """Lately."""
        return now_s - self._stepped_s < STEP_NAMED_S

    def _behind_s(self, second: float, arrived_s: float) -> float:
        """How much longer than the promptest this fix has taken. A step in the clock starts the count afresh."""
        lags, lag_s = self._lags, arrived_s - second
        passed_s, self._second = (second - self._second + DAY_S / 2) % DAY_S - DAY_S / 2, second
        if lags:
            lag_s -= DAY_S * round((lag_s - lags[-1]) / DAY_S)  # across UTC midnight
            early = len(lags) >= SETTLED and lag_s < self._least_lag_s - LATE_S
            if early or passed_s < 0 or abs(lag_s - lags[-1]) > CLOCK_STEP_S:
                self._stepped_s = arrived_s
                lags.clear()
        stale = not lags or lags[0] == self._least_lag_s  # the promptest may be about to leave
        lags.append(lag_s)
        self._least_lag_s = min(lags) if stale else min(self._least_lag_s, lag_s)
        return lag_s - self._least_lag_s
