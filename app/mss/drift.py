"""Finds a voltage that is creeping towards a limit, within one working state.

Each day counts once, by its median, so that a spike or the day's own cycle is nothing. The slope is Theil and
Sen's. Rain lowers a track's voltage for days together, so the fall must also be steady, by Kendall's tau.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.mss.parts import Limits

DAY_S = 86_400
LEAST_SHARE_OF_DAYS = 0.7  # that have a reading
HYSTERESIS = 0.7  # a warning stands until the evidence is this much weaker than what raised it


class Window(NamedTuple):
    days: int
    steadiness: float
    horizon_days: float  # it must reach the limit within so many


WINDOWS = (Window(28, 0.6, 60.0), Window(12, 0.85, 14.0))
LONGEST_S = max(window.days for window in WINDOWS) * DAY_S


class Drift(NamedTuple):
    level_v: float  # of the fitted line, now
    v_a_day: float
    limit_v: float
    over_days: int

    @property
    def days_left(self) -> float:
        return max((self.limit_v - self.level_v) / self.v_a_day, 0.0)


def find_drift(
    now_s: float,
    times_s: NDArray[np.float64],
    means_v: NDArray[np.float64],
    limits: Limits,
    standing: bool = False,
) -> Drift | None:
    """From the mean of each hour. `standing` is whether it had been found last time."""
    ages = ((now_s - times_s) // DAY_S).astype(int)
    days = np.unique(ages[ages >= 0])
    medians_v = np.array([np.median(means_v[ages == age]) for age in days])
    ease = HYSTERESIS if standing else 1.0
    for window in WINDOWS:
        if (within := days < window.days).sum() < LEAST_SHARE_OF_DAYS * window.days:
            continue
        when, level_v = -days[within] - 0.5, medians_v[within]
        first, second = np.triu_indices(len(when), 1)
        slopes = (level_v[second] - level_v[first]) / (when[second] - when[first])
        slope = float(np.median(slopes))
        limit_v = limits[slope > 0]
        if not slope or limit_v <= 0 or abs(np.sign(slopes).mean()) < window.steadiness * ease:
            continue  # nothing falls below a limit of zero
        drift = Drift(float(np.median(level_v - slope * when)), slope, limit_v, window.days)
        if drift.days_left <= window.horizon_days / ease:
            return drift
    return None
