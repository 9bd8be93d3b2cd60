"""How the world differs from what the driver entered."""

from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct

Factor: TypeAlias = Annotated[float, Meta(ge=0.05, le=2)]


class Truth(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Each factor multiplies the entered or nominal value."""

    braking: Factor = 0.95  # force for each tonne
    brake_time: Factor = 1.0
    mass: Factor = 1.02
    length: Factor = 1.001
    resistance: Factor = 1.0
    wheels: tuple[Factor, Factor] = (0.992, 0.995)
    adhesion: Annotated[float, Meta(ge=0.02, le=0.5)] = 0.33
    power: Factor = 1.0
    engine_time: Factor = 1.0
    wagon_braking: Annotated[float, Meta(ge=0, le=2)] = 1.0  # of the wagons alone, on top of `braking`
    wagon_length_m: Annotated[float, Meta(ge=8, le=30)] | None = None  # in place of `length`
    pipe_kpa: Literal[500, 600] = 600
    pipe_volume: Factor = 1.0  # of each wagon: it sets how fast the pipe falls and recovers
    slack_m: Annotated[float, Meta(ge=0, le=0.2)] = 0.0  # the free play of each coupling
    signals_close_early: bool = False  # behind the first wheels, and not behind the whole consist
