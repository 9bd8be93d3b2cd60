"""How the locomotive has moved since the last cycle."""

from msgspec import Struct


class Motion(Struct, frozen=True, kw_only=True):
    """Positive is towards the locomotive's front end."""

    distance_m: float
    distance_error_m: float
    speed_mps: float
    speed_error_mps: float
    acceleration_mps2: float = 0.0
    slip_mps: float = 0.0  # the part of the speed that the satellites do not see
    slipping: bool = False

    def travelled_in(self, last_s: float) -> float:
        return (self.speed_mps - self.slip_mps) * last_s - self.acceleration_mps2 * last_s * last_s / 2
