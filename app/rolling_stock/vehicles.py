"""Locomotives and wagons, in the units of their data sheets: those that ship, and a site's own."""

from functools import cache
from pathlib import Path
from typing import Annotated, TypeAlias

import msgspec
from msgspec import Meta, Struct

from app.errors import InputError
from app.files.text import read_text
from app.files.toml_files import TomlFile
from app.files.toml_text import LIMIT_MB
from resources import RESOURCES

FORMAT_VERSION = 1
WAGON_MASS_RANGE_T = (10.0, 150.0)
WAGON_LENGTH_RANGE_M = (8.0, 30.0)
DEFAULT_TYPE = "DF7C"
LIGHT_ENGINE_IDLE_S = 2.5  # TB/T 1407
MOST_BRAKING_KN_PER_T = 8.0  # more than any wheel could carry

Positive: TypeAlias = Annotated[float, Meta(gt=0)]
WagonMass: TypeAlias = Annotated[float, Meta(ge=WAGON_MASS_RANGE_T[0], le=WAGON_MASS_RANGE_T[1])]
TypeName: TypeAlias = Annotated[str, Meta(min_length=1, max_length=20)]


class Locomotive(Struct, frozen=True, forbid_unknown_fields=True):
    mass_t: Annotated[float, Meta(ge=5, le=400)]
    length_m: Annotated[float, Meta(ge=5, le=60)]
    power_kw: Annotated[float, Meta(gt=0, le=15_000)]
    starting_effort_kn: Annotated[float, Meta(gt=0, le=1500)]
    block_force_kn: Positive
    wheel_diameter_m: Annotated[float, Meta(ge=0.3, le=2)]
    electric: bool = False
    self_propelled: bool = False  # 自轮运转特种设备
    # Of an emergency stop with no wagons. Less than the standard's is not relied on.
    idle_s: Annotated[float, Meta(gt=0, le=15)] = LIGHT_ENGINE_IDLE_S


class Wagon(Struct, frozen=True, forbid_unknown_fields=True):
    length_m: Annotated[float, Meta(ge=WAGON_LENGTH_RANGE_M[0], le=WAGON_LENGTH_RANGE_M[1])]
    loaded_mass_t: WagonMass
    empty_mass_t: WagonMass
    loaded_block_force_kn: Positive
    empty_block_force_kn: Positive


class Catalogue(Struct, frozen=True, forbid_unknown_fields=True):
    wagon: Wagon  # the usual one
    locomotives: dict[str, Locomotive]


class SiteVehicles(Struct, frozen=True, forbid_unknown_fields=True):
    """A site's file. Its types are added to those that ship, and replace any of the same name."""

    locomotives: dict[TypeName, Locomotive] = {}
    wagons: dict[TypeName, Wagon] = {}

    def __post_init__(self) -> None:
        for name, locomotive in self.locomotives.items():
            _check_force(locomotive.block_force_kn, locomotive.mass_t, f"locomotive {name}")
        for name, wagon in self.wagons.items():
            if wagon.empty_mass_t > wagon.loaded_mass_t:
                raise ValueError(f"wagon {name} is heavier empty than loaded")
            # The curves give the hoses to the empty wagons first, as the weaker.
            if wagon.empty_block_force_kn > wagon.loaded_block_force_kn:
                raise ValueError(f"wagon {name} has more block force empty than loaded")
            _check_force(wagon.empty_block_force_kn, wagon.empty_mass_t, f"wagon {name}")
            _check_force(wagon.loaded_block_force_kn, wagon.loaded_mass_t, f"wagon {name}")


def _check_force(force_kn: float, mass_t: float, whose: str) -> None:
    if force_kn > MOST_BRAKING_KN_PER_T * mass_t:
        raise ValueError(f"{whose}: {force_kn:g} kN of block force is too much for {mass_t:g} t")


@cache
def catalogue() -> Catalogue:
    return TomlFile(RESOURCES / "rolling_stock.toml", FORMAT_VERSION).convert(Catalogue)


def load_vehicles(path: Path) -> SiteVehicles:
    """A copy that failed must not bring back the shipped figures, which may be better than the site's."""
    if not read_text(path, LIMIT_MB).strip():
        raise InputError(f"{path}: is empty")
    return TomlFile(path, FORMAT_VERSION).convert(SiteVehicles)


def take_site_vehicles(file: TomlFile) -> None:
    """Puts the figures of the types that a locomotive's settings name into their table."""
    own, engine = _named_file(file), file.table.get("locomotive", {})
    if not isinstance(engine, dict):
        return  # converting the table says so
    if key := "wagon" if "wagon" in file.table else "locomotive.figures" if "figures" in engine else None:
        raise file.error(key, "is not a known key; figures belong in the `vehicles` file")
    kind, wagon = str(engine.get("type", DEFAULT_TYPE)), engine.pop("wagons", None)
    if kind in own.locomotives:
        file.table["locomotive"] = engine | {"figures": msgspec.to_builtins(own.locomotives[kind])}
    elif own.locomotives and kind not in (known := [*catalogue().locomotives, *own.locomotives]):
        raise file.error("locomotive.type", f"{kind!r} is not one of {', '.join(known)}")
    if wagon is not None:
        if str(wagon) not in own.wagons:
            types = ", ".join(own.wagons) or "none"
            raise file.error(
                "locomotive.wagons", f"{wagon!r} is not a wagon of the `vehicles` file: it has {types}"
            )
        file.table["wagon"] = msgspec.to_builtins(own.wagons[str(wagon)])


def _named_file(file: TomlFile) -> SiteVehicles:
    if (name := file.table.pop("vehicles", None)) is None:
        return SiteVehicles()
    if not isinstance(name, str) or not name or "\0" in name:
        raise file.error("vehicles", "must be a file's name, in quotes")
    return load_vehicles(file.path.parent / name.replace("\\", "/"))
