"""Exact spotting (VSTR 8.7.2.4) by short moves, after 傅棣, 铁路通信信号工程技术 2024, 21(6)."""

TRIES = 3
TOLERANCE_M, CLOSE_ENOUGH_M = 0.3, 0.12
FURTHEST_M = 3.0  # from further off it is an ordinary move
SPEED_MPS = 0.45
# For a very short move the brake stays lightly on, so that no time is lost between pulling and braking.
LIGHT_BRAKE_WITHIN_M, LIGHT_BRAKE = 1.0, 0.3
ERROR_MPS2, KICK_MPS2 = 0.2, 0.3


def sharpened(wanted_mps2: float, actual_mps2: float) -> float:
    """Bang-bang: while the brake is far from what is wanted, ask for more than that."""
    error_mps2 = wanted_mps2 - actual_mps2
    if abs(error_mps2) < ERROR_MPS2:
        return wanted_mps2
    return wanted_mps2 + (KICK_MPS2 if error_mps2 > 0 else -KICK_MPS2)
