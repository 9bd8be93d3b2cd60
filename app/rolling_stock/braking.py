"""Braking distances by TB/T 1407. Its formulas take km/h, ‰ (uphill positive) and N/kN, and so do these."""

from __future__ import annotations

import math
from enum import Enum

from msgspec import Struct
from msgspec.structs import replace

from app.rolling_stock.consist import Consist
from app.rolling_stock.vehicles import LIGHT_ENGINE_IDLE_S, Locomotive, Wagon
from app.units import GRAVITY_MPS2, to_kmh

SERVICE_REDUCTION_KPA = 110
SERVICE_COEFFICIENT = 0.67  # βc at that reduction, from a 600 kPa pipe
ROTATING_MASS = 0.06
PERMILLE_MPS2 = GRAVITY_MPS2 / 1000 / (1 + ROTATING_MASS)  # of a gradient, or of a resistance in N/kN
EMERGENCY_CYLINDER_KPA, RELEASED_CYLINDER_KPA = 450, 15  # the locomotive's
STEP_KMH = 10.0


def block_friction(v: float) -> float:
    """φh of high-friction composite blocks."""
    return 0.322 * (v + 150) / (2 * v + 150)


class Brake(Enum):
    SERVICE = "service"
    EMERGENCY = "emergency"


class BrakedTrain(Struct, frozen=True, kw_only=True):
    """What the formulas need to know of a consist."""

    locomotive_t: float
    loaded_t: float
    empty_t: float
    braked_wagons: int
    braking_ratio: float  # ϑh
    resistance_share: float = 1.0  # how much of the running resistance is relied on
    own_ratio: float = 0.0  # the locomotive's part of ϑh
    late_s: float = 0.0  # how much later than the standard's the locomotive's brake is known to act

    @classmethod
    def of(cls, locomotive: Locomotive, wagon: Wagon, consist: Consist) -> BrakedTrain:
        """The worst case of an entry: the hoses reach the empty wagons, whose brakes are weaker, first."""
        empties = consist.wagons - consist.loaded
        braked_empties = min(consist.hoses, empties)
        force_kn = (
            locomotive.block_force_kn
            + braked_empties * wagon.empty_block_force_kn
            + (consist.hoses - braked_empties) * wagon.loaded_block_force_kn
        )
        empty_t = min(empties * wagon.empty_mass_t, consist.mass_t)
        weight_kn = (locomotive.mass_t + consist.mass_t) * GRAVITY_MPS2
        return cls(
            locomotive_t=locomotive.mass_t,
            loaded_t=consist.mass_t - empty_t,
            empty_t=empty_t,
            braked_wagons=consist.hoses,
            braking_ratio=force_kn / weight_kn,
            own_ratio=locomotive.block_force_kn / weight_kn,
            late_s=max(locomotive.idle_s - LIGHT_ENGINE_IDLE_S, 0.0),
        )

    def with_brakes(self, own: float, wagons: float) -> BrakedTrain:
        """With those shares of the locomotive's force and of the wagons'."""
        ratio = self.braking_ratio * wagons + self.own_ratio * (own - wagons)
        return replace(self, braking_ratio=ratio, own_ratio=self.own_ratio * own)

    def as_loaded(self) -> BrakedTrain:
        """Loaded wagons run more freely than empty ones."""
        return replace(self, loaded_t=self.loaded_t + self.empty_t, empty_t=0.0)

    def resistance(self, v: float) -> float:
        """w0, weighted by mass."""
        total = (
            self.locomotive_t * (2.28 + 0.0293 * v + 0.000178 * v * v)
            + self.loaded_t * (0.92 + 0.0048 * v + 0.000125 * v * v)
            + self.empty_t * (2.23 + 0.0053 * v + 0.000675 * v * v)
        )
        return self.resistance_share * total / (self.locomotive_t + self.loaded_t + self.empty_t)

    def retardation(self, v: float, brake: Brake, gradient: float) -> float:
        """1000·φh·ϑh·βc + w0 + i. Where this is not positive the train cannot stop."""
        friction = block_friction(v)
        coefficient = SERVICE_COEFFICIENT if brake is Brake.SERVICE else 1.0
        return 1000 * friction * self.braking_ratio * coefficient + self.resistance(v) + gradient

    def idle_time_s(self, brake: Brake, gradient: float) -> float:
        """tk: how long the train runs on as if unbraked."""
        fall = min(gradient, 0.0)
        if brake is Brake.SERVICE:
            level_s = 3.6 + 0.00176 * SERVICE_REDUCTION_KPA * self.braked_wagons
            return (level_s + self.late_s) * (1 - 0.032 * fall)
        level_s = 1.6 + 0.065 * self.braked_wagons if self.braked_wagons else LIGHT_ENGINE_IDLE_S
        return (level_s + self.late_s) * (1 - 0.028 * fall)

    def step_distance_m(self, high: float, low: float, brake: Brake, gradient: float) -> float | None:
        """The distance to slow from `high` to `low` km/h with the brakes fully on."""
        retardation = self.retardation((high + low) / 2, brake, gradient)
        return 4.17 * (high * high - low * low) / retardation if retardation > 0 else None

    def stopping_distance_m(self, speed_mps: float, brake: Brake, gradient: float) -> float | None:
        """S, with no margin, or None if the train cannot stop."""
        v0 = to_kmh(speed_mps)
        distance_m = speed_mps * self.idle_time_s(brake, gradient)
        for step in range(math.ceil(v0 / STEP_KMH)):
            step_m = self.step_distance_m(min((step + 1) * STEP_KMH, v0), step * STEP_KMH, brake, gradient)
            if step_m is None:
                return None
            distance_m += step_m
        return distance_m

    def coasting_acceleration_mps2(self, gradient: float) -> float:
        """What a falling gradient adds to the speed before the brakes bite."""
        return max(0.0, -(gradient + self.resistance(0.0))) * GRAVITY_MPS2 / 1000 / (1 + ROTATING_MASS)
