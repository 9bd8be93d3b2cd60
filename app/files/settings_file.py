"""A settings file gives speeds in km/h. Here they become SI."""

from typing import Any

from app.files.toml_files import Shape, TomlFile
from app.units import TOP_SPEED_MPS, from_kmh, to_kmh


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
