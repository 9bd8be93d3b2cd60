"""Wagons that roll by themselves, after a kick (溜放) or a parting."""

import math
from collections.abc import Callable, Sequence

from app.simulation.world import STEP_S
from app.simulation.world.body import Body
from app.simulation.world.footprint import Footprint
from app.simulation.world.standing import Cut
from app.simulation.world.train import EMPTY_DRAG, INERTIA, LOADED_DRAG, G, TrueWagon
from app.station.station import Lies

HAND_BRAKE_MPS2, BLOCK_FRICTION = 0.2, 0.3
MEETING_MPS = 3 / 3.6


class RollingCut:
    def __init__(
        self,
        wagons: Sequence[TrueWagon],
        rails: Footprint,
        ends_m: tuple[float, float],
        speed_mps: float,
        resistance: float,
        piped: int | None = None,
    ) -> None:
        """A cut that has parted has so many `piped` wagons, whose brakes go on. A kicked one has a brakeman."""
        self.wagons, self.rails, self.speed_mps = wagons, rails, speed_mps
        self._ends_m, self._resistance = ends_m, resistance
        self._mass_t = sum(wagon.mass_t for wagon in wagons)
        self._air_kn = BLOCK_FRICTION * sum(wagon.block_force_kn for wagon in wagons[: piped or 0])
        self._moved_m = 0.0
        self.is_ridden = piped is None

    @property
    def sense(self) -> int:
        return 1 if self.speed_mps > 0 else -1

    @property
    def lead_m(self) -> float:
        return self._ends_m[self.sense > 0]

    def cut(self) -> Cut:
        """Nobody tells the duty officer of wagons that have parted."""
        return Cut(self.rails.spans(*self._ends_m), self.wagons, stored=self.is_ridden)

    def body(self, name: str) -> Body:
        return Body(name, self.rails.legs, self.speed_mps, lambda: self.cut().spans, self.halt)

    def halt(self) -> None:
        self._ends_m = self._ends_m[0] - self._moved_m, self._ends_m[1] - self._moved_m
        self.speed_mps = self._moved_m = 0.0

    def step(self, blades: Lies, look: Callable[["RollingCut"], tuple[float, float]]) -> None:
        """`look` gives the brakeman's distances to wagons, and to where the cut must have stopped."""
        speed_mps, sense = abs(self.speed_mps), self.sense
        kmh = speed_mps * 3.6
        drags = ((wagon.mass_t, LOADED_DRAG if wagon.loaded else EMPTY_DRAG) for wagon in self.wagons)
        drag = self._resistance * sum(t * (a + (b + c * kmh) * kmh) for t, (a, b, c, _) in drags) / 1000
        holding_kn = G * (drag + self._mass_t * sense * self.rails.rise(*self._ends_m)) + self._air_kn
        slowing_mps2, wagons_m = holding_kn / (self._mass_t * INERTIA), math.inf
        if self.is_ridden:
            wagons_m, stop_m = look(self)
            room_m = min(wagons_m + MEETING_MPS**2 / (2 * HAND_BRAKE_MPS2), stop_m)
            slowing_mps2 += HAND_BRAKE_MPS2 * (speed_mps**2 > 2 * HAND_BRAKE_MPS2 * room_m)
        self.speed_mps = sense * max(speed_mps - slowing_mps2 * STEP_S, 0.0)
        self._moved_m = self.speed_mps * STEP_S
        self._ends_m = self._ends_m[0] + self._moved_m, self._ends_m[1] + self._moved_m
        if self.rails.cover(*self._ends_m, blades) or abs(self._moved_m) >= wagons_m:
            self.halt()
