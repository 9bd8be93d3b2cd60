"""How much of the entered braking the curves may rely on."""

from msgspec import Struct


class Reliance(Struct, frozen=True, kw_only=True):
    wagons: float = 1.0  # the share of the piped wagons' entered force
