"""The real profile between the consist and a target, as the height that its mass loses on the way there."""

from msgspec.structs import replace

from app.supervision.targets import Descent, Restriction
from app.supervision.way import Way


def over_the_profile(restriction: Restriction, way: Way) -> Restriction:
    """With its descent, if the gradient on the way is not the worst one throughout."""
    if restriction.gradient >= 0 or restriction.distance_m <= 0:
        return restriction
    tail_m, _, lead_m = way.extent
    run_m = restriction.distance_m + restriction.safety_m
    pieces = [piece for piece in way.outlook.gradients if piece[0] < lead_m + run_m and piece[1] > tail_m]
    mildest = min(pieces[-1][2], 0.0) if pieces else 0.0  # they come with the steepest fall first
    if mildest <= restriction.gradient:
        return restriction
    whole_m, ramp_m = lead_m + run_m - tail_m, min(way.spread_m, run_m, lead_m - tail_m)
    drop_mm, spread_m = 0.0, way.spread_m
    for from_m, to_m, rise in pieces:
        if rise < mildest:
            before_m = _passing_m(from_m - tail_m, whole_m, ramp_m, spread_m)
            drop_mm += (mildest - rise) * (_passing_m(to_m - tail_m, whole_m, ramp_m, spread_m) - before_m)
    return replace(restriction, descent=Descent(mildest, round(drop_mm / 1000, 3)))


def _passing_m(until_m: float, whole_m: float, ramp_m: float, spread_m: float) -> float:
    """The rails from the tail to `until_m`, each metre weighted by the most of the mass that can pass over it.

    Only the rear part of the consist passes over rails near its tail, and only the front part reaches the last ones.
    """
    if until_m <= 0:
        return 0.0
    along_m = min(until_m, whole_m)
    if not ramp_m:
        return along_m
    rising_m, falling_m = min(along_m, ramp_m), max(along_m - whole_m + ramp_m, 0.0)
    return (rising_m**2 / 2 + (along_m - rising_m) * ramp_m - falling_m**2 / 2) / spread_m
