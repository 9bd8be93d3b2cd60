"""Conversions at the edges. Inside, everything is SI."""

GRAVITY_MPS2 = 9.81
HUANCHANG_M = 11.0  # 换长: one unit of a consist's length


def from_kmh(speed_kmh: float) -> float:
    return speed_kmh / 3.6


def to_kmh(speed_mps: float) -> float:
    return speed_mps * 3.6


def clock_text(seconds: float) -> str:
    """A length of time, as 4:05 or 1:04:05."""
    minutes, second = divmod(int(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}" if minutes >= 60 else f"{minutes}:{second:02}"


TOP_SPEED_MPS = from_kmh(80)
