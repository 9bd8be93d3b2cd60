"""Equipment at the far end of each wire. It sends real bytes, with noise and delay."""

import math
from collections import deque
from collections.abc import Mapping
from datetime import date, timedelta
from random import Random

from msgspec import Struct
from msgspec.structs import replace

from app.protocols import control_unit, driving, interlocking, lamp, nmea
from app.protocols.control_unit import WATCHDOG_S, Order, Status, Wheel
from app.protocols.driving import HANDED_BACK, DeskReport
from app.protocols.fix import Fix, Quality
from app.protocols.lamp import LampCode, LampFrame
from app.simulation.world import STEP_S
from app.simulation.world.air_brake import APPLICATION
from app.simulation.world.desk import Desk
from app.simulation.world.train import Train
from app.station.features import Point
from app.station.station import Station
from app.station.yard_state import YardState, state_on_the_wire

TICK_S = STEP_S / 2  # so that comparing sums of steps never falls on the wrong side
SIGMA_M = {Quality.RTK_FIXED: 0.02, Quality.RTK_FLOAT: 0.3, Quality.SINGLE: 2.0}
BEACON_SIGMA_M = {Quality.RTK_FIXED: 0.1}


class Wire:
    """Delivers bytes late, and in order. A cut wire loses them."""

    def __init__(self) -> None:
        self._on_the_way: deque[tuple[float, bytes]] = deque()
        self.arrived_s = 0.0
        self.cut = False

    @property
    def next_s(self) -> float:
        return self._on_the_way[0][0] if self._on_the_way else math.inf

    def send(self, arrives_s: float, data: bytes) -> None:
        if not self.cut:
            self._on_the_way.append((arrives_s, data))

    def receive(self, now_s: float) -> list[bytes]:
        arrived = []
        while self._on_the_way and self._on_the_way[0][0] <= now_s:
            self.arrived_s, data = self._on_the_way.popleft()
            arrived.append(data)
        return arrived


class ReceiverFaults(Struct, frozen=True, kw_only=True):
    blind: bool = False
    frozen: bool = False  # the last solution is sent again, under a clock that runs
    repeating: bool = False  # the last epoch is sent again, time and all
    zero_below_mps: float = 0.0
    clock_error_s: float = 0.0
    last_sentence_s: float = 0.0  # how long after the others it comes
    epochs_per_gst: int = 1
    shift_m: Point = (0.0, 0.0)


class GnssReceiver:
    """Five fixes a second. Its clock starts a minute before UTC midnight, so every long run crosses it."""

    PERIOD_S = 0.2
    LATENCY_S = (0.09, 0.16)
    WANDER_S = 10.0
    SPEED_SIGMA_MPS = 0.03
    FIRST_DAY, FIRST_SECOND = date(2026, 3, 1), nmea.DAY_S - 60

    def __init__(self, station: Station, random: Random, sigmas_m: Mapping[Quality, float] = SIGMA_M) -> None:
        self._sigmas_m = sigmas_m
        self._station, self._random = station, random
        self._due_s = 0.0
        self._kept = math.exp(-self.PERIOD_S / self.WANDER_S)  # of the wander, from one fix to the next
        self._fresh = math.sqrt(1 - self._kept * self._kept)
        self._wander = (random.gauss(0, 1), random.gauss(0, 1))
        self.wire = Wire()
        self.first_day, self.first_second = self.FIRST_DAY, float(self.FIRST_SECOND)
        self.quality = Quality.RTK_FIXED
        self.multipath_m: Point = (0.0, 0.0)  # an error that the receiver does not own up to
        self.faults = ReceiverFaults()
        self.wild_speed_mps: float | None = None  # for the next epoch alone
        self._epochs = 0
        self._last: Fix | None = None

    def step(self, now_s: float, train: Train, antenna_m: float) -> None:
        if now_s + TICK_S < self._due_s:
            return
        self._due_s = now_s + self.PERIOD_S
        self._epochs += 1
        self._last = fix = self._spoilt(self._solve(now_s, train, antenna_m))
        arrives_s, data = now_s + self._random.uniform(*self.LATENCY_S), nmea.encode(fix)
        if self.faults.last_sentence_s:
            last = data.rindex(b"$")
            self.wire.send(arrives_s, data[:last])
            arrives_s, data = arrives_s + self.faults.last_sentence_s, data[last:]
        self.wire.send(arrives_s, data)

    def _solve(self, now_s: float, train: Train, antenna_m: float) -> Fix:
        faults = self.faults
        quality = Quality.INVALID if faults.blind else self.quality
        gauss, sigma_m = self._random.gauss, self._sigmas_m.get(quality, 0.0)
        kept, fresh = self._kept, self._fresh
        self._wander = (self._wander[0] * kept + gauss(0, fresh), self._wander[1] * kept + gauss(0, fresh))
        east, north = self._station.point_of(train.footprint.position_at(train.middle_m + antenna_m))
        lon, lat = self._station.plane.to_degrees(
            east + sigma_m * self._wander[0] + self.multipath_m[0] + faults.shift_m[0],
            north + sigma_m * self._wander[1] + self.multipath_m[1] + faults.shift_m[1],
        )
        days, second = divmod(round(self.first_second + now_s + faults.clock_error_s, 3), nmea.DAY_S)
        noise_mps = gauss(0, self.SPEED_SIGMA_MPS * (2 if any(self.multipath_m) else 1))
        speed_mps = abs(abs(train.speed_mps) + noise_mps)
        return Fix(
            day=self.first_day + timedelta(days) if days else self.first_day,
            second=second,
            lat=lat,
            lon=lon,
            quality=quality,
            speed_mps=0.0 if speed_mps < faults.zero_below_mps else speed_mps,
            sigma_m=None if self._epochs % faults.epochs_per_gst else sigma_m,
        )

    def _spoilt(self, fix: Fix) -> Fix:
        if self._last and self.faults.repeating:
            return self._last
        if self._last and self.faults.frozen:
            return replace(self._last, day=fix.day, second=fix.second)
        if self.wild_speed_mps is not None:
            fix, self.wild_speed_mps = replace(fix, speed_mps=self.wild_speed_mps), None
        return fix


class ControlUnit:
    """Counts wheel pulses, reads the desk, and works the brakes. With no order in time, it brakes."""

    FAIL_SAFE = control_unit.FAIL_SAFE
    SLIP_SHARES = (1.0, 0.55)  # the two sensed axles do not slip alike
    RATE_NOISE = 0.001
    DELAY_S = 0.02

    def __init__(self, pulse_m: float, wear: tuple[float, float], random: Random) -> None:
        self._pulse_m = [pulse_m * factor for factor in wear]
        self._pulses = [random.uniform(0, control_unit.PULSE_WRAP) for _ in wear]
        self._random = random
        self._speed_mps = 0.0
        self._reader = control_unit.order_reader()
        self._order, self._ordered_s = Order(), 0.0
        self._drive_reader = driving.drive_reader()
        self._drive, self._driven_s = HANDED_BACK, 0.0
        self._left_at: Desk | None = None  # the driver's levers, as they stood when the host took over
        self._touched = False
        self._reported: tuple[Desk | None, bytes] = None, b""
        self.wire = Wire()
        self.isolated = False  # cut out: protection can no longer brake
        self.counts = (1.0, 1.0)  # what each sensor makes of a pulse: 0 if it is dead, −1 if reversed

    def receive(self, now_s: float, data: bytes) -> None:
        if not self.wire.cut and (orders := self._reader.feed(data)):
            self._order, self._ordered_s = orders[-1], now_s
        if not self.wire.cut and (drives := self._drive_reader.feed(data)):
            self._drive, self._driven_s = drives[-1], now_s

    @property
    def horn(self) -> bool:
        return self._left_at is not None and self._drive.horn

    def levers(self, now_s: float, desk: Desk) -> Desk:
        """The host's while it drives. The unit drops them by itself as soon as the driver moves his own."""
        drive = self._drive
        if not drive.in_control or self.isolated:
            self._left_at, self._touched = None, False
            return desk
        self._left_at = self._left_at or desk
        self._touched |= desk != self._left_at
        if self._touched:
            if now_s - self._driven_s > WATCHDOG_S:
                self._drive = HANDED_BACK
            return desk
        if now_s - self._driven_s > WATCHDOG_S:
            return Desk(independent=1.0, reduction_kpa=max(APPLICATION))
        return Desk(
            handle=drive.handle,
            notch=drive.notch,
            independent=drive.independent_percent / 100,
            reduction_kpa=min(
                (kpa for kpa in APPLICATION if kpa >= drive.reduction_kpa), default=max(APPLICATION)
            ),
            sand=drive.sand,
        )

    def order(self, now_s: float) -> Order:
        if self.isolated:
            return Order()
        return self._order if now_s - self._ordered_s <= WATCHDOG_S else self.FAIL_SAFE

    def step(
        self, now_s: float, train: Train, moved_m: float, desk: Desk, levers: Desk | None = None
    ) -> None:
        """`levers` are those in force, where they are not the driver's."""
        levers = levers or desk
        speed_mps = train.speed_mps
        if speed_mps:  # the reading is a moment old
            speed_mps += (self._speed_mps - speed_mps) * self.DELAY_S / STEP_S
        self._speed_mps = train.speed_mps
        wheels, worst_slip_mps = [], train.slip_mps if speed_mps > 0 else -train.slip_mps
        for axle, pulse_m in enumerate(self._pulse_m):
            slip_mps = worst_slip_mps * self.SLIP_SHARES[axle]
            pulses_per_m = self.counts[axle] / pulse_m
            self._pulses[axle] += (moved_m + slip_mps * STEP_S) * pulses_per_m
            rate_hz = (speed_mps + slip_mps) * pulses_per_m * self._random.gauss(1, self.RATE_NOISE)
            wheels.append(Wheel(math.floor(self._pulses[axle]), rate_hz))
        cylinder_kpa = round(450 * train.brake.locomotive_fill)
        status = Status(
            (wheels[0], wheels[1]), levers.handle, levers.notch, train.brake.pipe_kpa, cylinder_kpa
        )
        if desk is not self._reported[0]:
            self._reported = desk, driving.encode_desk(_report_of(desk))
        self.wire.send(now_s, self._reported[1] + control_unit.encode_status(status))


def _report_of(desk: Desk) -> DeskReport:
    return DeskReport(
        handle=desk.handle,
        notch=desk.notch,
        independent_percent=round(100 * desk.independent),
        reduction_kpa=desk.reduction_kpa,
        emergency=desk.emergency,
    )


class LampRadio:
    """The radio controller (机控器): repeats the shunter's last command, and sends a new one at once."""

    DELAY_S = 0.05

    def __init__(self) -> None:
        self._frame = LampFrame(LampCode.NONE)
        self._due_s = 0.0
        self._sent = b""
        self.wire = Wire()
        self.stuck = False

    def give(self, code: int) -> None:
        self._frame, self._due_s = LampFrame(code, self._frame.changes + 1, 0, self._frame.sequence), 0.0

    def step(self, now_s: float) -> None:
        if now_s + TICK_S >= self._due_s:
            frame, self._due_s = self._frame, now_s + lamp.PERIOD_S
            # A first frame is numbered 0, like all those of a controller that numbers none.
            if not self.stuck or frame.sequence <= 1:
                self._sent = lamp.encode(frame)
            self.wire.send(now_s + self.DELAY_S, self._sent)
            self._frame = LampFrame(frame.code, frame.changes, frame.repeats + 1, frame.sequence + 1)


class InterlockingPort:
    """The whole state twice a second, and changes as they happen."""

    PERIOD_S = 0.5
    DELAY_S = 0.15
    MOST_CHANGES_BYTES = 900

    def __init__(self, station: Station) -> None:
        self._station = station
        self._state: YardState | None = None
        self._block = b""
        self._sent = 0
        self._due_s = 0.0
        self.wire = Wire()

    def step(self, now_s: float, state: YardState) -> None:
        old = self._block
        if state is not self._state:
            self._state, self._block = state, state_on_the_wire(self._station, state)
        if now_s + TICK_S >= self._due_s:
            self._due_s = now_s + self.PERIOD_S
            self._send(now_s, interlocking.FULL_STATE, self._block)
        elif self._block != old:
            changes = interlocking.changes_data(old, self._block)
            if len(changes) <= self.MOST_CHANGES_BYTES:
                self._send(now_s, interlocking.CHANGES, changes)
            else:
                self._send(now_s, interlocking.FULL_STATE, self._block)

    def _send(self, now_s: float, kind: int, data: bytes) -> None:
        self.wire.send(now_s + self.DELAY_S, interlocking.encode(interlocking.Frame(kind, data, self._sent)))
        self._sent += 1
