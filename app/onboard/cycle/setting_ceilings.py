"""The most that the standards allow each setting to be.

A file with more still loads, since a locomotive that cannot start protects nobody. The host works to the
ceiling, and its self-test fails until the file is mended.
"""

from functools import reduce
from typing import Any, NamedTuple

from msgspec.structs import replace

from app.onboard.cycle.settings import Settings
from app.supervision import faults
from app.units import from_kmh, to_kmh


class Ceiling(NamedTuple):
    path: str  # through the settings
    most: float  # in SI

    @property
    def key(self) -> str:
        """As a file spells it."""
        return self.path.replace("_mps", "_kmh")

    @property
    def most_in_file(self) -> str:
        return f"{to_kmh(self.most) if self.path.endswith('_mps') else self.most:g}"

    @property
    def is_time(self) -> bool:
        return self.path.endswith("_s")


# The speeds at ten, five and three cars are not here, because VSTR 7.3.1h lets a site choose them.
CEILINGS = (
    Ceiling("supervision.speeds.hauling_mps", from_kmh(40)),  # VSTR 7.3.1e
    Ceiling("supervision.speeds.propelling_mps", from_kmh(30)),
    Ceiling("supervision.speeds.coupling_mps", from_kmh(6)),  # VSTR 7.3.1h
    Ceiling("supervision.speeds.special_load_mps", from_kmh(15)),  # VSTR 7.3.1i, by the operating rules
    Ceiling("supervision.speeds.dead_end_mps", from_kmh(5)),  # VSTR 7.3.2d
    Ceiling("supervision.distances.ten_cars_m", 110.0),  # VSTR 7.3.1, note 2, and 7.4.5.2
    Ceiling("supervision.distances.five_cars_m", 55.0),
    Ceiling("supervision.distances.three_cars_m", 33.0),
    Ceiling("supervision.times.acknowledge_s", faults.ACKNOWLEDGE_S),  # VSTR 7.5
    Ceiling("supervision.times.ground_link_s", faults.GROUND_LINK.silence_s),  # VSTR 8.5.1.2
    Ceiling("supervision.times.lamp_link_s", faults.LAMP.silence_s),  # VSTR 8.8.6.3
    Ceiling("positioning.satellite_timeout_s", 2.0),  # AUX 5.4b
)


def exceeded_by(settings: Settings) -> tuple[Ceiling, ...]:
    return tuple(ceiling for ceiling in CEILINGS if _value(settings, ceiling.path) > ceiling.most)


def held_to_ceilings(settings: Settings) -> Settings:
    for ceiling in exceeded_by(settings):
        settings = _with_value(settings, ceiling.path, ceiling.most)
    return settings


def _value(settings: Settings, path: str) -> Any:
    return reduce(getattr, path.split("."), settings)


def _with_value(group: Any, path: str, value: float) -> Any:
    name, _, rest = path.partition(".")
    return replace(group, **{name: _with_value(getattr(group, name), rest, value) if rest else value})
