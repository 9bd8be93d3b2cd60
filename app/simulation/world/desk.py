"""The driver's controls."""

from msgspec import Struct

NOTCHES = 8


class Desk(Struct, frozen=True, kw_only=True):
    handle: int = 0  # the reverser: 1 forward, 0 neutral, −1 backward
    notch: int = 0
    independent: float = 0.0  # 单阀: the locomotive's own brake, 0 to 1
    reduction_kpa: int = 0  # 自阀: the train brake, 0 or 50 to 110 in tens
    emergency: bool = False
    sand: bool = False


PARKED = Desk(independent=1.0)
