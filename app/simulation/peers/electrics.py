"""How a 25 Hz track circuit, an AC point machine and a cable behave. The values are typical, and made up."""

import math
import zlib

import numpy as np
from numpy.typing import NDArray

from app.mss.drift import DAY_S
from app.mss.working_states import Working
from app.protocols.mss.monitor import POINT_INTERVAL_S

Numbers = NDArray[np.float64]

YEAR_S = 365.25 * DAY_S
RAINY_DAYS = 0.2  # as a share of all
DRYING_S = 1.2 * DAY_S
JAMMED_S = 13.0  # then the motor is cut off


def individuality(name: str) -> float:
    """From 0 to 1, and always the same for one device."""
    return zlib.crc32(name.encode()) / 0xFFFF_FFFF


def voltages_v(
    own: Numbers | float, times_s: Numbers, states: NDArray[np.uint8], random: np.random.Generator
) -> Numbers:
    """In dry weather. `own` is the individuality of each."""
    climate = 0.3 * np.sin(2 * math.pi * times_s / DAY_S) + 0.7 * np.cos(2 * math.pi * times_s / YEAR_S)
    levels_v = {
        Working.FREE: 19.0 + 4.0 * own + climate,
        Working.OCCUPIED: 0.8 + 1.5 * own,
        Working.NORMAL: 58.0 + 5.0 * own + climate,
        Working.REVERSE: 0.6 + own,
    }
    swing_v = random.uniform(10.0, 100.0, len(states))  # the motor's supply is on the indication's wires
    level_v = np.select([states == state for state in levels_v], list(levels_v.values()), swing_v)
    noise_v = random.normal(0.0, np.where(states == Working.OCCUPIED, 0.3, 0.12))
    return np.asarray(np.maximum(level_v + noise_v, 0.0))


def wetness(times_s: Numbers, random: np.random.Generator) -> Numbers:
    """From 0 to 1. Wet ballast leaks, and takes days to dry."""
    hours_s = np.arange(times_s[0] - 5 * DAY_S, times_s[-1] + 3600, 3600.0)
    showers = (random.random(len(hours_s)) < RAINY_DAYS / 24) * random.uniform(0.2, 1.0, len(hours_s))
    drying = np.exp(-np.arange(0.0, 6 * DRYING_S, 3600.0) / DRYING_S)
    return np.interp(times_s, hours_s, np.minimum(np.convolve(showers, drying)[: len(hours_s)], 1.0))


def currents_a(
    name: str, duration_s: float, random: np.random.Generator, load: float = 1.0, jams: bool = False
) -> list[list[float]]:
    """The surge, unlocking, the throw, locking, and then the small step in two phases that proves the indication."""
    t = np.arange(0.0, duration_s + (0.1 if jams else 0.6), POINT_INTERVAL_S)
    working_a = (1.7 + 0.4 * individuality(name)) * load
    bumps = 0.35 * np.exp(-(((t - 0.55) / 0.15) ** 2)) + 0.3 * np.exp(
        -(((t - duration_s + 0.35) / 0.15) ** 2)
    )
    friction = 0.6 / (1 + np.exp((2.2 - t) / 0.1)) if jams else 0.0
    motor_a = (working_a + bumps + friction + 4.2 * np.exp(-t / 0.09)) * (t > 0)
    proving = (t >= duration_s) & (t < duration_s + 0.45) & (not jams)
    phases = []
    for share, proves in ((1.0, True), (0.95, False), (1.04, True)):
        phase_a = np.where(t < duration_s, motor_a * share, 0.5 * proves * proving)
        phases.append(np.round(phase_a * random.normal(1.0, 0.012, len(t)), 2).tolist())
    return phases


def insulation_mohm(name: str, wet: float, random: np.random.Generator) -> float:
    dry_mohm = 60.0 * 7 ** individuality(name)
    return round(dry_mohm * (1 - 0.5 * wet) * float(random.uniform(0.93, 1.07)), 2)
