"""A locomotive that follows a speed exactly, with sensors that a test can spoil. Only the positioner is real."""

import math
from collections import deque
from random import Random

from msgspec.structs import replace

from app.positioning.estimate import State
from app.positioning.positioner import Positioner
from app.positioning.rules import PositioningRules
from app.protocols.control_unit import Status, Wheel
from app.protocols.fix import Fix, Quality
from app.protocols.tax import Running
from app.simulation.campaigns.positioning import along_track_m
from app.station.features import Lie
from app.station.position import Direction, Position
from app.station.yard_state import YardState
from tests.support import training_yard

STEP_S, ACCELERATION_MPS2, PULSE_M = 0.1, 0.3, math.pi / 200
MOVING_MPS = 0.3


class Run:
    """`shift` is ahead and to the left of the first heading. `spoil(fix, last_sent)` gives the fix to send."""

    def __init__(self, track="5G", offset_m=200, *, faced=True, parked=None, **sensors):
        self.station, self.random = training_yard(), Random(1)
        self.truth = Position(track, offset_m, Direction.ALONG)
        self.east, self.north = self.station.heading_of(self.truth)
        self.positioner = Positioner(self.station, PositioningRules())
        self.positioner.resume(parked)
        self.lies = dict.fromkeys(self.station.turnouts, Lie.NORMAL)
        self.wheels, self.tax, self.satellites, self.shift = (1, 1), None, True, (0, 0)
        self.spoil, self.clock_s, self.others, self.unshunted, self.hears_yard = None, 0, set(), set(), True
        self.steps, self.speed_mps, self.pulses, self.sent = 0, 0.0, [0.0, 0.0], None
        self.speeds = deque([0.0] * 5, maxlen=5)
        self.set(**sensors).go(0, 3)
        if faced:
            self.positioner.face(self.truth)

    @property
    def now_s(self):
        return self.steps * STEP_S

    @property
    def tracks(self):
        return {position.track for position, _ in self.estimate.intervals}

    @property
    def error_m(self):
        return self.estimate.intervals[0].error_m

    def set(self, **sensors):
        """Also starts afresh the account of what happens."""
        self.__dict__.update(sensors)
        self.named = {}  # after how many seconds of movement
        self.moved_s = self.outside_m = self.under_mps = 0.0
        self.states, self.located_on = set(), set()
        return self

    def go(self, kmh, seconds):
        for _ in range(round(seconds / STEP_S)):
            self._step(kmh / 3.6)
        return self

    def place(self, track, ahead_m=0.0):
        point = self.station.point_of(self.truth)
        offset_m, _ = self.station.lines[track].project(point, 0, self.station.length_m(track))
        accepted = self.positioner.place(self.now_s, Position(track, offset_m + ahead_m, Direction.ALONG))
        self._step(self.speed_mps)
        return accepted

    def _step(self, wanted_mps):
        self.steps += 1
        fixes = [self._fix()] if self.satellites and self.steps % 2 else []
        gain_mps = min(
            max(wanted_mps - self.speed_mps, -ACCELERATION_MPS2 * STEP_S), ACCELERATION_MPS2 * STEP_S
        )
        run_m, self.speed_mps = (self.speed_mps + gain_mps / 2) * STEP_S, self.speed_mps + gain_mps
        (self.truth,) = self.station.advance(self.truth, run_m, self.lies)
        handle = int(math.copysign(1, self.speed_mps if abs(self.speed_mps) > 0.01 else wanted_mps))
        status = self.wheels and Status(self._wheels(run_m), handle, int(gain_mps * handle > 0), 600, 0)
        self.speeds.append(abs(self.speed_mps))
        tax = None
        if self.tax is not None and self.steps % 3 == 0:
            whole_mps = int(self.speeds[0] * self.tax * 3.6) / 3.6
            tax = Running(speed_mps=whole_mps, handle=handle, traction=gain_mps * handle > 0)
        occupied = ({self.station.section_of[self.truth.track]} | self.others) - self.unshunted
        yard = YardState({}, self.lies, frozenset(occupied)) if self.hears_yard else None
        self.estimate = self.positioner.step(self.now_s, fixes, status, yard, tax=tax)
        self._judge()

    def _wheels(self, run_m):
        self.pulses = [
            count + run_m * share / PULSE_M for count, share in zip(self.pulses, self.wheels, strict=True)
        ]
        counts = zip(self.pulses, self.wheels, strict=True)
        return tuple(Wheel(round(count) % 2**32, self.speed_mps * share / PULSE_M) for count, share in counts)

    def _fix(self):
        (x, y), (ahead_m, left_m) = self.station.point_of(self.truth), self.shift
        ahead_m, left_m = ahead_m + self.random.gauss(0, 0.01), left_m + self.random.gauss(0, 0.01)
        lon, lat = self.station.plane.to_degrees(
            x + ahead_m * self.east - left_m * self.north, y + ahead_m * self.north + left_m * self.east
        )
        speed_mps = abs(self.speed_mps + self.random.gauss(0, 0.02))
        second = 1000 + self.now_s + self.clock_s
        fix = Fix(day=None, second=second, lat=lat, lon=lon, quality=Quality.RTK_FIXED, speed_mps=speed_mps)
        self.sent = self.spoil(fix, self.sent) if self.spoil else fix
        return self.sent

    def _judge(self):
        estimate = self.estimate
        self.moved_s += STEP_S * (abs(self.speed_mps) > MOVING_MPS)
        for source in self.positioner.suspects | (
            {"disputed"} if self.positioner.speed_is_disputed else set()
        ):
            self.named.setdefault(source, round(self.moved_s, 1))
        self.states.add(estimate.state)
        if estimate.state is State.LOCATED:
            self.located_on.add(estimate.intervals[0].position.track)
        if estimate.intervals:
            gaps_m = (along_track_m(self.station, p, self.truth, 200) - e for p, e in estimate.intervals)
            self.outside_m = max(self.outside_m, min(gaps_m))
        if motion := estimate.motion:
            self.under_mps = max(
                self.under_mps, abs(self.speed_mps) - abs(motion.speed_mps) - motion.speed_error_mps
            )


def frozen(fix, last):
    return replace(last, second=fix.second)


def frozen_place(fix, last):
    return replace(fix, lat=last.lat, lon=last.lon)


def with_speed(change):
    return lambda fix, last: replace(fix, speed_mps=change(fix.speed_mps))
