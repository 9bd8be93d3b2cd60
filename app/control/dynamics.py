"""How this consist answers its levers. It begins from what the driver entered, and learns the rest by moving."""

import math

from app.control.kalman import SpeedFilter
from app.control.train_brake import FULL_SHARE, TrainBrake
from app.positioning.motion import Motion
from app.protocols.control_unit import Status
from app.protocols.driving import NOTCHES
from app.rolling_stock import braking, traction
from app.rolling_stock.braking import ROTATING_MASS, BrakedTrain, block_friction
from app.rolling_stock.consist import Consist
from app.rolling_stock.vehicles import Locomotive, Wagon
from app.units import GRAVITY_MPS2, to_kmh

PERMILLE_MPS2 = braking.PERMILLE_MPS2
EMERGENCY_CYLINDER_KPA, RELEASED_CYLINDER_KPA = braking.EMERGENCY_CYLINDER_KPA, braking.RELEASED_CYLINDER_KPA
ENGINE_RISE_S, ENGINE_FALL_S, TRANSMISSION = (
    traction.ENGINE_RISE_S,
    traction.ENGINE_FALL_S,
    traction.TRANSMISSION,
)
WEAR_S = 6.0  # over which the satellites' speed corrects the wheels'
MASS_SIGMA, FORCE_SIGMA, DRAG_SIGMA_MPS2 = 0.12, 0.07, 0.004
DRAG_WANDER_MPS2 = 0.0015  # in a second: the map's gradients are not the whole truth
GAIN_RANGE = (0.5, 4.0)
SURPRISE_SIGMAS = 4.0


class Dynamics:
    """Every value is an acceleration in the direction of the move, unless its name says otherwise."""

    def __init__(self, locomotive: Locomotive, wagon: Wagon, consist: Consist) -> None:
        self._locomotive, self._wagon = locomotive, wagon
        self.train_brake = TrainBrake()
        # The gains are of traction, the locomotive's brake and the wagons' brakes. The last is a drag.
        self._filter = SpeedFilter([1.0, 1.0, 1.0, 0.0])
        self._weigh(consist)
        self._filter.doubt([MASS_SIGMA * self._wagons_share] * 3 + [0.0])
        for index, sigma in enumerate((FORCE_SIGMA,) * 3 + (DRAG_SIGMA_MPS2,)):
            self._filter.doubt([sigma * (index == other) for other in range(4)])
        self._wear = self._own_share = self._resistance = 0.0
        self._friction = block_friction(0.0)
        self.speed_mps = self.gradient = self.effort_kn = 0.0
        self.cylinder_kpa = 0

    @property
    def mass_t(self) -> float:
        """As its answer to traction shows it."""
        return self._entered_t / self._filter.gains[0]

    @property
    def pulling(self) -> float:
        return self._filter.gains[0] * self.effort_kn / self._inertia_t

    @property
    def own_brake(self) -> float:
        """The locomotive's, fully on."""
        return self._filter.gains[1] * self._own_brake * FULL_SHARE * self._friction

    @property
    def wagon_brakes(self) -> float:
        """At the emergency force."""
        return self._filter.gains[2] * self._wagon_brakes * self._friction

    @property
    def gaining(self) -> float:
        slowing = self.own_brake * self._own_share / FULL_SHARE + self.wagon_brakes * self.train_brake.share
        return self.pulling - slowing - self.holding(self.gradient)

    @property
    def is_released(self) -> bool:
        return self.cylinder_kpa <= RELEASED_CYLINDER_KPA and self.train_brake.is_released

    def holding(self, gradient: float) -> float:
        """What it takes to keep the speed. Negative on a fall."""
        return (gradient + self._resistance) * PERMILLE_MPS2 + self._filter.gains[3]

    def efforts_kn(self) -> list[float]:
        return [self._effort_at(notch) for notch in range(NOTCHES + 1)]

    def pull_of(self, effort_kn: float) -> float:
        return self._filter.gains[0] * effort_kn / self._inertia_t

    def lighten(self, consist: Consist) -> None:
        """A cut has rolled off. It may have been loaded or empty, whatever the entry says."""
        gone = self.consist.wagons - consist.wagons
        self._weigh(consist)
        sigma = gone * (self._wagon.loaded_mass_t - self._wagon.empty_mass_t) / 2 / self.mass_t
        self._filter.doubt([*(min(sigma, 0.3) * gain for gain in self._filter.gains[:3]), 0.0])

    def turn_round(self) -> None:
        """An error in the gradient now works the other way."""
        self._filter.gains[3] = 0.0
        self._filter.doubt([0.0, 0.0, 0.0, DRAG_SIGMA_MPS2])

    def follow(self, elapsed_s: float, motion: Motion, status: Status, notch: int, gradient: float) -> None:
        """`notch` is the one that has acted since the last cycle."""
        if motion.slip_mps:
            self._wear += (motion.slip_mps / motion.speed_mps - self._wear) * min(elapsed_s / WEAR_S, 1.0)
        self.speed_mps = speed_mps = abs(motion.speed_mps) * (1.0 if motion.slipping else 1 - self._wear)
        self.effort_kn = traction.effort_after_kn(self.effort_kn, self._effort_at(notch), elapsed_s)
        self.gradient, self.cylinder_kpa = gradient, status.cylinder_kpa
        self._own_share = status.cylinder_kpa / EMERGENCY_CYLINDER_KPA
        self._friction = block_friction(to_kmh(speed_mps))
        self._resistance = self._train.resistance(to_kmh(speed_mps))
        sigma_mps = 0.008 + 0.005 * speed_mps
        # At rest the forces only balance, and a slipping wheel does not pass on what it is given.
        learning = speed_mps and self._filter.speed_mps > 0 and not motion.slipping
        if not (learning and self._learn(elapsed_s, sigma_mps)):
            self._filter.restart(speed_mps, sigma_mps)

    def _learn(self, elapsed_s: float, sigma_mps: float) -> bool:
        filter_, root_s = self._filter, math.sqrt(elapsed_s)
        pushes = (
            self.effort_kn / self._inertia_t,
            -self._own_brake * self._own_share * self._friction,
            -self._wagon_brakes * self.train_brake.share * self._friction,
            -1.0,
        )
        known_mps = -(self.gradient + self._resistance) * PERMILLE_MPS2 * elapsed_s
        # The more force there is, the more its timing can be out.
        unexplained_mps = (0.001 + 0.05 * sum(map(abs, pushes[:3]))) * root_s
        filter_.doubt([0.0, 0.0, 0.0, DRAG_WANDER_MPS2 * root_s])
        filter_.predict(known_mps, [push * elapsed_s for push in pushes], unexplained_mps)
        explained = filter_.correct(self.speed_mps, sigma_mps, SURPRISE_SIGMAS)
        filter_.gains[:3] = [min(max(gain, GAIN_RANGE[0]), GAIN_RANGE[1]) for gain in filter_.gains[:3]]
        return explained

    def _weigh(self, consist: Consist) -> None:
        locomotive = self._locomotive
        self.consist, self._train = consist, BrakedTrain.of(locomotive, self._wagon, consist)
        self._entered_t = locomotive.mass_t + consist.mass_t
        self._inertia_t = self._entered_t * (1 + ROTATING_MASS)
        self._wagons_share = consist.mass_t / self._entered_t
        self._own_brake = locomotive.block_force_kn / self._inertia_t
        whole = self._train.braking_ratio * GRAVITY_MPS2 / (1 + ROTATING_MASS)
        self._wagon_brakes = whole - self._own_brake if consist.hoses else 0.0
        self.train_brake.connect(consist)

    def _effort_at(self, notch: int) -> float:
        return traction.steady_effort_kn(self._locomotive, notch / NOTCHES, self.speed_mps)
