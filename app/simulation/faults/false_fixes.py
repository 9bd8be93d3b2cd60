"""How large and how long false RTK fixes are on a real railway.

The quantiles sum up 116 spells, in 13 runs, in which fixes marked RTK lay over 5 m beside the train's path. The runs
are Infrabel's, near Brussels Airport, and were published in Matdata-eu/tp-lib (Apache-2.0).
"""

from bisect import bisect_right
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

SHARES = (0.0, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97, 1.0)
DURATION_S = (0.4, 0.8, 1.2, 2.0, 4.0, 6.0, 12.8, 182.0)
ERROR_M = (5.0, 5.7, 9.5, 27.1, 88.0, 186.0, 198.8, 305.7)  # the least of each spell
DRIFT_MPS = (0.0, 0.03, 0.15, 0.34, 0.85, 2.4, 8.0, 17.6)  # from its least error to its greatest
MOST_GROWTH_M = 144.0


class FalseFix(NamedTuple):
    duration_s: float
    error_m: float
    drift_mps: float

    def error_after(self, age_s: float) -> float:
        return self.error_m + min(self.drift_mps * age_s, MOST_GROWTH_M)


def draw_false_fix(random: Random) -> FalseFix:
    return FalseFix(*(quantile(values, random.random()) for values in (DURATION_S, ERROR_M, DRIFT_MPS)))


def quantile(values: Sequence[float], share: float) -> float:
    """The tails are long, so it goes between the quantiles by ratio wherever it can."""
    above = min(bisect_right(SHARES, share), len(SHARES) - 1)
    low, high = values[above - 1], values[above]
    part = (share - SHARES[above - 1]) / (SHARES[above] - SHARES[above - 1])
    return float(low * (high / low) ** part) if low else high * part
