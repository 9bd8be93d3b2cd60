"""The settings of one locomotive."""

from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import replace

from app.control.rules import DrivingRules
from app.files.settings_file import settings_in
from app.files.toml_files import TomlFile
from app.positioning.rules import PositioningRules
from app.rolling_stock.vehicles import DEFAULT_TYPE, Locomotive, Wagon, catalogue, take_site_vehicles
from app.supervision.rules import Rules
from app.supervision.way import Body

FORMAT_VERSION = 1


class Engine(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    type: str = DEFAULT_TYPE
    number: Annotated[str, Meta(max_length=8)] = "5001"
    antenna_offset_m: Annotated[float, Meta(ge=-7, le=7)] = -4.0  # from the middle, towards the front end
    figures: Locomotive | None = None  # the site's own for that type

    def __post_init__(self) -> None:
        if self.figures is None and self.type not in catalogue().locomotives:
            raise ValueError(f"type {self.type!r} is not one of {', '.join(catalogue().locomotives)}")

    @property
    def locomotive(self) -> Locomotive:
        return self.figures or catalogue().locomotives[self.type]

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
    wagon: Wagon = msgspec.field(default_factory=lambda: catalogue().wagon)  # the type that it usually works

    def in_full(self) -> "Settings":
        """With the locomotive's figures written out, since another release may ship others."""
        return replace(self, locomotive=replace(self.locomotive, figures=self.locomotive.locomotive))


def load_settings(path: Path) -> Settings:
    take_site_vehicles(file := TomlFile(path, FORMAT_VERSION))
    return settings_in(file, Settings)
