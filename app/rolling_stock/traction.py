"""What a locomotive's throttle gives."""

import math

from app.rolling_stock.vehicles import Locomotive

ENGINE_RISE_S, ENGINE_FALL_S = 3.0, 1.0
TRANSMISSION = 0.8


def steady_effort_kn(locomotive: Locomotive, throttle: float, speed_mps: float) -> float:
    """Limited by the motors' current at a crawl, and by the engine's power above it. `throttle` is 0 to 1."""
    power_kw = locomotive.power_kw * TRANSMISSION * math.pow(throttle, 1.3)
    return min(locomotive.starting_effort_kn * throttle, power_kw / max(speed_mps, 0.1))


def effort_after_kn(effort_kn: float, wanted_kn: float, elapsed_s: float) -> float:
    lag_s = ENGINE_RISE_S if wanted_kn > effort_kn else ENGINE_FALL_S
    return effort_kn + (wanted_kn - effort_kn) * elapsed_s / (elapsed_s + lag_s)
