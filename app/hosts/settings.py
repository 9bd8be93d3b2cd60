"""The settings of one locomotive. A file gives speeds in km/h; here they become SI."""

from pathlib import Path
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct

from app.control.rules import DrivingRules
from app.positioning.rules import PositioningRules
from app.rolling_stock.vehicles import Locomotive, catalogue
from app.supervision.rules import TOP_SPEED_MPS, Rules
from app.supervision.way import Body
from app.toml_files import Shape, TomlFile
from app.units import from_kmh, to_kmh

FORMAT_VERSION = 1


class Engine(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    type: str = "DF7C"
    number: Annotated[str, Meta(max_length=8)] = "5001"
    antenna_offset_m: Annotated[float, Meta(ge=-7, le=7)] = -4.0  # from the middle, towards the front end

    def __post_init__(self) -> None:
        if self.type not in catalogue().locomotives:
            raise ValueError(f"type {self.type!r} is not one of {', '.join(catalogue().locomotives)}")

    @property
    def locomotive(self) -> Locomotive:
        return catalogue().locomotives[self.type]

    @property
    def body(self) -> Body:
        length_m, electric = self.locomotive.length_m, self.locomotive.electric
        return Body(
            length_m=length_m, antenna_to_front_m=length_m / 2 - self.antenna_offset_m, electric=electric
        )


class Fitted(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A link that is not fitted is not missed."""

    ground_link: bool = True
    control_unit: bool = True
    lamp: bool = True
    tax: bool = False
    radio: bool = False


class Settings(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    locomotive: Engine = msgspec.field(default_factory=Engine)
    fitted: Fitted = Fitted()
    positioning: PositioningRules = PositioningRules()
    supervision: Rules = Rules()
    driving: DrivingRules = DrivingRules()


def load_settings(path: Path) -> Settings:
    return settings_in(TomlFile(path, FORMAT_VERSION), Settings)


def settings_in(file: TomlFile, shape: type[Shape]) -> Shape:
    file.table = _in_si(file, file.table, "")
    return file.convert(shape, key_in_file=lambda key: key.replace("_mps", "_kmh"))


def _in_si(file: TomlFile, table: dict[str, Any], path: str) -> dict[str, Any]:
    converted: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, dict):
            converted[key] = _in_si(file, value, f"{path}{key}.")
        elif key.endswith("_mps"):
            raise file.error(path + key, f"speeds are given in km/h, as {key.replace('_mps', '_kmh')}")
        elif not key.endswith("_kmh"):
            converted[key] = value
        elif type(value) in (int, float) and 0 <= value <= to_kmh(TOP_SPEED_MPS):
            converted[key.replace("_kmh", "_mps")] = from_kmh(value)
        else:
            raise file.error(path + key, f"must be a number from 0 to {to_kmh(TOP_SPEED_MPS):.0f}")
    return converted
