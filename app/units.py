"""Conversions at the edges. Inside, everything is SI."""

GRAVITY_MPS2 = 9.81
HUANCHANG_M = 11.0  # 换长: one unit of a consist's length


def from_kmh(speed_kmh: float) -> float:
    return speed_kmh / 3.6


def to_kmh(speed_mps: float) -> float:
    return speed_mps * 3.6
