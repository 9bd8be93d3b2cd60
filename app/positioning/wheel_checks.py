"""What wheels cannot do, whatever the other sources say of the speed; and how a slip differs from a fault."""

from app.positioning.observation import Observation
from app.station.features import Point

LARGEST_JOLT_MPS = 2.5  # a light engine that meets wagons too fast loses this much at once
LARGEST_ACCELERATION_MPS2 = 2.0
TURNING_MPS = 0.3
LEAST_TURNING_MPS = 0.05
AGAINST_THE_HANDLE_M = 0.2
LEAST_SLIP_MPS = 0.1  # a sound wheel creeps this much under power
SLIP_SHARES = (0.2, 0.85)  # of the worse axle's slip, that the other has


def is_impossible(before_mps: float, speed_mps: float, elapsed_s: float) -> bool:
    turned_back = (
        before_mps * speed_mps < 0 and min(abs(before_mps), abs(speed_mps)) > TURNING_MPS + elapsed_s
    )
    return (
        turned_back or abs(speed_mps - before_mps) > LARGEST_JOLT_MPS + LARGEST_ACCELERATION_MPS2 * elapsed_s
    )


def are_opposed(first_mps: float, second_mps: float) -> bool:
    return first_mps * second_mps < 0 and min(abs(first_mps), abs(second_mps)) > LEAST_TURNING_MPS


def looks_like_slip(first_mps: float, second_mps: float, most_mps: float) -> bool:
    """Given how far each wheel is out, the way that its work would put it out.

    On a bad rail both axles slip, by different amounts. One failed sensor leaves the other right, and a wrong
    setting puts both out alike.
    """
    lesser_mps, greater_mps = sorted((first_mps, second_mps))
    if not LEAST_SLIP_MPS < greater_mps <= most_mps:
        return False
    return SLIP_SHARES[0] <= lesser_mps / greater_mps <= SLIP_SHARES[1]


class ReversedWiring:
    """Tells wheels that count backwards from a roll-back: the fixes go the way of the handle."""

    def __init__(self) -> None:
        self._start: Observation | None = None
        self._against_m = 0.0

    def watch(self, counted_m: float, handle: int, fix: Observation | None, front: Point | None) -> bool:
        if counted_m * handle > 0 or not (handle and fix and front):
            self._start = None
            return False
        if self._start is None or not (self._against_m or counted_m):
            self._start, self._against_m = fix, 0.0
        self._against_m += abs(counted_m)
        (x0, y0), (x1, y1) = self._start.point, fix.point
        with_handle_m = ((x1 - x0) * front[0] + (y1 - y0) * front[1]) * handle
        error_m = max(self._start.error_m or 0.0, fix.error_m or 0.0)
        # The fixes must mirror the count, so that a jump in them proves nothing.
        mirrored = error_m < with_handle_m < 2 * self._against_m
        return self._against_m > AGAINST_THE_HANDLE_M and mirrored
