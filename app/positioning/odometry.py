"""Speed and distance from two wheel sensors, checked and calibrated by the satellites' speed."""

import math

from app.positioning.motion import Motion
from app.positioning.rules import PositioningRules
from app.protocols.control_unit import PULSE_WRAP, Status, Wheel

SMOOTHING_S = 0.25
BRAKING_CYLINDER_KPA = 30
DISAGREEMENT_MPS, DISAGREEMENT_SHARE = 0.12, 0.02  # beyond this, two speeds cannot both be right
SATELLITE_SPEED_ERROR_MPS = 0.15
SLIP_HELD_S, EFFORT_FADES_S = 1.0, 3.0
LEARNING_SPEED_MPS = 1.0
AIDING_SPEED_MPS, AIDING_S = 0.2, 0.5
STEADY_MPS = 0.05  # gained while a fix was on its way
LEARNING_MEMORY = 0.998  # about 500 fixes
LEARNING_NOTCH = 3  # above this the wheels may slip too little to notice, and that would be learnt as wear
MAX_WEAR = 0.06
MAX_SPEED_MPS = 60.0
LEAP_M, LEAP_MPS = 2.0, 5.0  # between a count and its rate, allowing for a frame that came late


class _Wheel:
    """One sensor, and what has been learnt of its wheel's wear."""

    def __init__(self, pulse_m: float) -> None:
        self._nominal_m = pulse_m
        self.pulse_m = pulse_m
        self.pulses = 0
        self.distance_m = self.speed_mps = self.acceleration_mps2 = 0.0
        self._true_sum = self._read_sum = self._samples = 0.0

    def read(self, sensor: Wheel, elapsed_s: float) -> float:
        """Returns the distance since the last reading."""
        pulses = (sensor.pulses - self.pulses + PULSE_WRAP // 2) % PULSE_WRAP - PULSE_WRAP // 2
        speed_mps, distance_m = sensor.rate_hz * self.pulse_m, pulses * self.pulse_m
        if elapsed_s:
            change = (speed_mps - self.speed_mps) / elapsed_s - self.acceleration_mps2
            self.acceleration_mps2 += change * elapsed_s / (elapsed_s + SMOOTHING_S)
        self.pulses, self.speed_mps = sensor.pulses, speed_mps
        # A counter that leaps has been restarted; its rate is still good.
        leapt = abs(distance_m - speed_mps * elapsed_s) > LEAP_M + LEAP_MPS * elapsed_s
        self.distance_m = distance_m if elapsed_s and not leapt else speed_mps * elapsed_s
        return self.distance_m

    def learn(self, true_mps: float, read_mps: float) -> None:
        self._true_sum = self._true_sum * LEARNING_MEMORY + true_mps
        self._read_sum = self._read_sum * LEARNING_MEMORY + read_mps * self._nominal_m / self.pulse_m
        self._samples = self._samples * LEARNING_MEMORY + 1

    def is_miscounting(self, doubt: float) -> bool:
        return self._read_sum > 0 and abs(self._true_sum / self._read_sum - 1) > MAX_WEAR + doubt

    def unlearn(self) -> None:
        self.speed_mps, self.pulse_m = self.speed_mps * self._nominal_m / self.pulse_m, self._nominal_m
        self._true_sum = self._read_sum = self._samples = 0.0

    def settle(self, rules: PositioningRules) -> float:
        """Takes up the learnt wear once it is surer than the nominal, and returns the doubt that is left."""
        doubt = rules.learnt_wear + SATELLITE_SPEED_ERROR_MPS * math.sqrt(self._samples) / self._read_sum
        if doubt >= rules.unlearnt_wear:
            return rules.unlearnt_wear
        pulse_m = self._nominal_m * min(max(self._true_sum / self._read_sum, 1 - MAX_WEAR), 1 + MAX_WEAR)
        self.speed_mps, self.pulse_m = self.speed_mps * pulse_m / self.pulse_m, pulse_m
        return doubt


class Odometry:
    def __init__(self, wheel_diameter_m: float, rules: PositioningRules) -> None:
        self._rules = rules
        pulse_m = math.pi * wheel_diameter_m / rules.pulses_per_turn
        self._wheels = (_Wheel(pulse_m), _Wheel(pulse_m))
        self._in_use: tuple[_Wheel, ...] = self._wheels
        self._wear_doubt = rules.unlearnt_wear
        self._read_at_s: float | None = None
        self._elapsed_s = self._speed_mps = self._acceleration_mps2 = self._faster_mps = 0.0
        self._working = self._easy = self._powering = False
        self._slipping_until_s = self._powered_s = -math.inf
        self._unread_m = 0.0
        self._satellite_mps = 0.0
        self._excess_mps, self._compared_s = 0.0, -math.inf  # of the wheels' speed over the satellites'
        self.may_slip: tuple[int, ...] = ()  # has 1 while the wheels may spin, and −1 while they may slide

    @property
    def speeds_mps(self) -> tuple[float, float]:
        return self._wheels[0].speed_mps, self._wheels[1].speed_mps

    @property
    def wear_doubt(self) -> float:
        return self._wear_doubt

    def read(self, now_s: float, status: Status) -> Motion:
        self.count(now_s, status)
        return self.advance(now_s)

    def count(self, now_s: float, status: Status) -> tuple[float, float]:
        """Takes in a reading, and returns the distance that each wheel gives."""
        self._elapsed_s = elapsed_s = 0.0 if self._read_at_s is None else now_s - self._read_at_s
        self._read_at_s = now_s
        self._powering, braking = is_pulling(status), status.cylinder_kpa > BRAKING_CYLINDER_KPA
        self._powered_s = now_s if status.notch else self._powered_s
        self._working, self._easy = self._powering or braking, status.notch <= LEARNING_NOTCH and not braking
        self.may_slip = (1,) * (now_s - self._powered_s <= EFFORT_FADES_S) + (-1,) * braking
        first, second = self._wheels
        return first.read(status.wheels[0], elapsed_s), second.read(status.wheels[1], elapsed_s)

    def use(self, usable: tuple[bool, bool]) -> "Odometry":
        """From now on, only these wheels. At least one must be."""
        in_use = self._wheels if usable[0] and usable[1] else (self._wheels[usable[1]],)
        if in_use != self._in_use:
            self._in_use, self._compared_s = in_use, -math.inf
        return self

    def advance(self, now_s: float) -> Motion:
        """The motion by the reading that has just been counted."""
        slow, fast = self._in_use[0], self._in_use[-1]
        if abs(slow.speed_mps) > abs(fast.speed_mps):
            slow, fast = fast, slow
        if _disagree(slow.speed_mps, fast.speed_mps, self._wear_doubt * abs(fast.speed_mps)):
            self._slipping_until_s = now_s + SLIP_HELD_S
        # A wheel that pulls can only run fast, and one that brakes or has failed can only run slow.
        trusted = slow if self._powering and slow.speed_mps else fast
        self._speed_mps, self._acceleration_mps2 = trusted.speed_mps, trusted.acceleration_mps2
        self._faster_mps = abs(fast.speed_mps)
        distance_m, self._unread_m = trusted.distance_m - self._unread_m, 0.0
        return self._motion(now_s, distance_m, self._elapsed_s)

    def coast(self, now_s: float, elapsed_s: float) -> Motion:
        """A cycle with no new reading. The next reading makes up the difference."""
        self._unread_m += self._speed_mps * elapsed_s
        return self._motion(now_s, self._speed_mps * elapsed_s, elapsed_s)

    def restart(self) -> None:
        """After a silence, which other means have bridged."""
        self._read_at_s, self._unread_m = None, 0.0

    def compare(self, now_s: float, satellite_speed_mps: float, age_s: float) -> None:
        """The satellites' Doppler speed shows wheels that slip together, and otherwise their wear."""
        gained_mps = self._acceleration_mps2 * age_s
        then_mps = abs(self._speed_mps - gained_mps)
        if then_mps > AIDING_SPEED_MPS:
            fresh = now_s - self._compared_s <= AIDING_S
            self._excess_mps += (then_mps - satellite_speed_mps - self._excess_mps) * (0.7 if fresh else 1.0)
            self._compared_s, self._satellite_mps = now_s, satellite_speed_mps
        allowed_mps = SATELLITE_SPEED_ERROR_MPS + abs(gained_mps) + self._wear_doubt * then_mps
        if self._working and _disagree(then_mps, satellite_speed_mps, allowed_mps):
            self._slipping_until_s = now_s + SLIP_HELD_S
        steady = self._easy and now_s >= self._slipping_until_s + SLIP_HELD_S and abs(gained_mps) < STEADY_MPS
        steady &= abs(then_mps - satellite_speed_mps) <= SATELLITE_SPEED_ERROR_MPS + MAX_WEAR * then_mps
        if steady and min(then_mps, satellite_speed_mps) > LEARNING_SPEED_MPS:
            for wheel in self._in_use:
                wheel.learn(satellite_speed_mps, abs(wheel.speed_mps - gained_mps))
            self._wear_doubt = max(wheel.settle(self._rules) for wheel in self._in_use)

    def find_miscounting(self) -> list[int]:
        """The wheels that have shown more wear than a wheel can have. What was learnt of them is forgotten."""
        if self._wear_doubt >= self._rules.unlearnt_wear:
            return []
        found = [n for n, wheel in enumerate(self._wheels) if wheel.is_miscounting(self._wear_doubt)]
        for number in found:
            self._wheels[number].unlearn()
            self._wear_doubt = self._rules.unlearnt_wear
        return found

    def _motion(self, now_s: float, distance_m: float, elapsed_s: float) -> Motion:
        slipping = now_s < self._slipping_until_s
        aided = now_s - self._compared_s <= AIDING_S and abs(self._speed_mps) > AIDING_SPEED_MPS
        excess_mps = self._excess_mps * math.copysign(1, self._speed_mps) if aided else 0.0
        if not (slipping or self._working):  # then only wear can put them out, whatever the receiver says
            most_mps = abs(self._speed_mps) * (MAX_WEAR + self._rules.creep)
            excess_mps = min(max(excess_mps, -most_mps), most_mps)
        # The wheels give the quick changes, and the satellites take out the slip.
        distance_m -= excess_mps * elapsed_s
        error_m = abs(distance_m) * (self._wear_doubt + self._rules.creep * self._working)
        speed_mps, speed_error_mps = self._speed_mps, abs(self._speed_mps) * self._wear_doubt
        if slipping:
            error_m += (self._rules.aided_slip_speed_mps if aided else self._rules.slip_speed_mps) * elapsed_s
        if slipping and aided:  # spinning wheels would have a careful driver braked for a speed never reached
            true_mps = max(abs(speed_mps) - self._excess_mps, self._satellite_mps, AIDING_SPEED_MPS)
            speed_mps, excess_mps = math.copysign(true_mps, speed_mps), 0.0
            speed_error_mps += SATELLITE_SPEED_ERROR_MPS
        elif slipping:
            speed_error_mps += self._faster_mps - abs(speed_mps)
        elif aided:  # the wheels may read low by too little to be outvoted
            speed_error_mps = max(speed_error_mps, -self._excess_mps - SATELLITE_SPEED_ERROR_MPS)
        return Motion(
            distance_m=distance_m,
            distance_error_m=error_m,
            speed_mps=speed_mps,
            speed_error_mps=speed_error_mps,
            acceleration_mps2=self._acceleration_mps2,
            slip_mps=excess_mps,
            slipping=slipping,
        )


def is_pulling(status: Status) -> bool:
    """A throttle may be left open under the brake, and the wheels then slide rather than spin."""
    return bool(status.notch) and status.cylinder_kpa <= BRAKING_CYLINDER_KPA


def _disagree(a_mps: float, b_mps: float, allowed_mps: float = 0.0) -> bool:
    return abs(a_mps - b_mps) > allowed_mps + DISAGREEMENT_MPS + DISAGREEMENT_SHARE * abs(b_mps)
