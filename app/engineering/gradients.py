"""Gradients from heights along a track."""

from collections.abc import Sequence
from itertools import pairwise

import shapely

SHORTEST_M = 20.0  # over less, the error of a height outweighs the slope
STEEPEST = 60.0
NOISE_M = 0.04


def gradients_of(profile: Sequence[tuple[float, float]], length_m: float) -> tuple[tuple[float, float], ...]:
    """`profile` is offsets and heights in order. It may go on beyond either end of the track."""
    if len(profile) < 2:
        return ()
    first, *inner, last = shapely.LineString(profile).simplify(NOISE_M).coords
    breaks = [first]
    for point in inner:
        if point[0] - breaks[-1][0] >= SHORTEST_M <= last[0] - point[0]:
            breaks.append(point)
    gradients: dict[float, float] = {}
    for (from_m, low_m), (to_m, high_m) in pairwise([*breaks, last]):
        if to_m - from_m >= SHORTEST_M / 2 and to_m > 0.1 and from_m < length_m - 0.1:
            rise = round((high_m - low_m) / (to_m - from_m) * 1000, 1) + 0.0
            if abs(rise) > STEEPEST:
                raise ValueError(f"its heights make a gradient of {rise:g}‰ at {max(from_m, 0):.0f} m")
            gradients[round(max(from_m, 0.0), 2) if gradients else 0.0] = rise
    return tuple(gradients.items()) if any(gradients.values()) else ()
