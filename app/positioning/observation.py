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


class Observation(Struct, frozen=True, kw_only=True):
    point: Point
    at_s: float  # on the host's clock
    error_m: float | None  # None for a fix that no satellite stands behind
    source: Quality | None  # None for the beacons
    speed_mps: float | None = None


class Receiver:
    """Dates each fix on the host's clock: the promptest recent fix took the stated latency, the rest longer."""

    def __init__(self, plane: LocalPlane, rules: PositioningRules, beacons: bool = False) -> None:
        self._beacon_error_m = rules.beacon_error_m if beacons else None
        self._plane = plane
        self._latency_s = rules.latency_s
        self._lags: deque[float] = deque(maxlen=FIXES_REMEMBERED)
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
        lag_s = arrived_s - fix.second
        if self._lags:
            lag_s -= DAY_S * round((lag_s - self._lags[-1]) / DAY_S)  # across UTC midnight
            if abs(lag_s - self._lags[-1]) > CLOCK_STEP_S:
                self._lags.clear()
        self._lags.append(lag_s)
        error_m = self._beacon_error_m or self._errors.get(fix.quality)
        if error_m is not None and fix.sigma_m is not None:
            error_m = max(error_m, SIGMAS * fix.sigma_m)
        return Observation(
            point=point,
            at_s=arrived_s - (lag_s - min(self._lags)) - self._latency_s,
            error_m=error_m,
            source=None if self._beacon_error_m else fix.quality,
            speed_mps=fix.speed_mps,
        )
