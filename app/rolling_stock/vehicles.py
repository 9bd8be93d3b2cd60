"""The catalogue of locomotives and the usual wagon, in the units of their data sheets."""

from functools import cache
from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

from app.files.toml_files import TomlFile
from resources import RESOURCES

Positive: TypeAlias = Annotated[float, Meta(gt=0)]


class Locomotive(Struct, frozen=True, forbid_unknown_fields=True):
    mass_t: Positive
    length_m: Positive
    power_kw: Positive
    starting_effort_kn: Positive
    block_force_kn: Positive
    wheel_diameter_m: Positive
    electric: bool = False
    self_propelled: bool = False  # 自轮运转特种设备


class Wagon(Struct, frozen=True, forbid_unknown_fields=True):
    length_m: Positive
    loaded_mass_t: Positive
    empty_mass_t: Positive
    loaded_block_force_kn: Positive
    empty_block_force_kn: Positive


class Catalogue(Struct, frozen=True, forbid_unknown_fields=True):
    wagon: Wagon
    locomotives: dict[str, Locomotive]


@cache
def catalogue() -> Catalogue:
    return TomlFile(RESOURCES / "rolling_stock.toml", newest_version=1).convert(Catalogue)
