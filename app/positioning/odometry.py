"""Speed and distance from two wheel sensors, checked and calibrated by the satellites' speed."""

import math

from app.positioning.motion import Motion
from app.positioning.rules import PositioningRules
from app.protocols.control_unit import PULSE_WRAP, Status

SMOOTHING_S = 0.25
BRAKING_CYLINDER_KPA = 30
DISAGREEMENT_MPS, DISAGREEMENT_SHARE = 0.12, 0.02  # beyond this, two speeds cannot both be right
SATELLITE_SPEED_ERROR_MPS = 0.15
SLIP_HELD_S = 1.0
LEARNING_SPEED_MPS = 1.0
LEARNING_MEMORY = 0.998  # about 500 fixes
MAX_WEAR = 0.1
MAX_SPEED_MPS = 60.0


class _Wheel:
    """One sensor, and what has been learnt of its wheel's wear."""

    def __init__(self, pulse_m: float) -> None:
        self._nominal_m = pulse_m
        self.pulse_m = pulse_m
        self.pulses = 0
        self.speed_mps = 0.0
        self._true_sum = self._read_sum = self._samples = 0.0

    def learn(self, true_mps: float, read_mps: float) -> None:
        self._true_sum = self._true_sum * LEARNING_MEMORY + true_mps
        self._read_sum = self._read_sum * LEARNING_MEMORY + read_mps * self._nominal_m / self.pulse_m
        self._samples = self._samples * LEARNING_MEMORY + 1

    def settle(self, rules: PositioningRules) -> float:
        """Takes up the learnt wear once it is surer than the nominal, and returns the doubt that is left."""
        doubt = rules.learnt_wear + SATELLITE_SPEED_ERROR_MPS * math.sqrt(self._samples) / self._read_sum
        if doubt >= rules.unlearnt_wear:
            return rules.unlearnt_wear
        self.pulse_m = self._nominal_m * min(max(self._true_sum / self._read_sum, 1 - MAX_WEAR), 1 + MAX_WEAR)
        return doubt


class Odometry:
    def __init__(self, wheel_diameter_m: float, rules: PositioningRules) -> None:
        self._rules = rules
        self._pulse_m = math.pi * wheel_diameter_m / rules.pulses_per_turn
        self._wheels = (_Wheel(self._pulse_m), _Wheel(self._pulse_m))
        self._wear_doubt = rules.unlearnt_wear
        self._read_at_s: float | None = None
        self._speed_mps = self._acceleration_mps2 = 0.0
        self._working = False
        self._slipping_until_s = -math.inf
        self._unread_m = 0.0

    def read(self, now_s: float, status: Status) -> Motion:
        elapsed_s = 0.0 if self._read_at_s is None else now_s - self._read_at_s
        self._read_at_s = now_s
        distances = []
        for wheel, sensor in zip(self._wheels, status.wheels, strict=True):
            pulses = (sensor.pulses - wheel.pulses + PULSE_WRAP // 2) % PULSE_WRAP - PULSE_WRAP // 2
            wheel.pulses, wheel.speed_mps = sensor.pulses, sensor.rate_hz * wheel.pulse_m
            # A counter that leaps has been restarted; its rate is still good.
            sound = elapsed_s and abs(pulses * wheel.pulse_m) <= MAX_SPEED_MPS * elapsed_s
            distances.append(pulses * wheel.pulse_m if sound else wheel.speed_mps * elapsed_s)
        slower, faster = sorted((0, 1), key=lambda index: abs(self._wheels[index].speed_mps))
        slow_mps, fast_mps = self._wheels[slower].speed_mps, self._wheels[faster].speed_mps
        if _disagree(slow_mps, fast_mps):
            self._slipping_until_s = now_s + SLIP_HELD_S
        # A wheel that pulls can only run fast, and one that brakes or has failed can only run slow.
        trusted = slower if status.notch and slow_mps else faster
        speed_mps = self._wheels[trusted].speed_mps
        if elapsed_s:
            change = (speed_mps - self._speed_mps) / elapsed_s - self._acceleration_mps2
            self._acceleration_mps2 += change * elapsed_s / (elapsed_s + SMOOTHING_S)
        self._speed_mps = speed_mps
        self._working = bool(status.notch) or status.cylinder_kpa > BRAKING_CYLINDER_KPA
        distance_m, self._unread_m = distances[trusted] - self._unread_m, 0.0
        return self._motion(now_s, distance_m, elapsed_s)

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
        allowed_mps = SATELLITE_SPEED_ERROR_MPS + abs(gained_mps) + self._wear_doubt * then_mps
        if self._working and _disagree(then_mps, satellite_speed_mps, allowed_mps):
            self._slipping_until_s = now_s + SLIP_HELD_S
        if now_s >= self._slipping_until_s and min(then_mps, satellite_speed_mps) > LEARNING_SPEED_MPS:
            for wheel in self._wheels:
                wheel.learn(satellite_speed_mps, abs(wheel.speed_mps - gained_mps))
            self._wear_doubt = max(wheel.settle(self._rules) for wheel in self._wheels)

    def _motion(self, now_s: float, distance_m: float, elapsed_s: float) -> Motion:
        slipping = now_s < self._slipping_until_s
        error_m = abs(distance_m) * (self._wear_doubt + self._rules.creep * self._working)
        return Motion(
            distance_m=distance_m,
            distance_error_m=error_m + slipping * self._rules.slip_speed_mps * elapsed_s,
            speed_mps=self._speed_mps,
            speed_error_mps=abs(self._speed_mps) * self._wear_doubt,
            acceleration_mps2=self._acceleration_mps2,
            slipping=slipping,
        )


def _disagree(a_mps: float, b_mps: float, allowed_mps: float = 0.0) -> bool:
    return abs(a_mps - b_mps) > allowed_mps + DISAGREEMENT_MPS + DISAGREEMENT_SHARE * abs(b_mps)
