"""Finds and reads scenario files, both those that ship and those that people write."""

from pathlib import Path

from app.errors import InputError
from app.files.toml_files import TomlFile
from app.simulation.scenario import Scenario
from app.simulation.scenario_checks import mistakes_in
from app.station.map_file import load_map
from app.station.station import Station
from resources import RESOURCES
from station_maps import HUMP_YARD, PORT_YARD, TRAINING_YARD

FORMAT_VERSION = 1
SCENARIOS = RESOURCES / "scenarios"
HUMP_SCENARIOS = SCENARIOS / "hump"
PORT_SCENARIOS = SCENARIOS / "port"
NAMED_MAPS = {"hump": HUMP_YARD, "port": PORT_YARD}
FIRST_SCENARIO = "blue-signal"


def shipped_scenarios() -> list[str]:
    return sorted(
        (path.stem for path in SCENARIOS.glob("*.toml")), key=lambda name: (name != FIRST_SCENARIO, name)
    )


def hump_scenarios() -> list[str]:
    """Those that ship for the hump yard."""
    return sorted(path.stem for path in HUMP_SCENARIOS.glob("*.toml"))


def port_scenarios() -> list[str]:
    return sorted(path.stem for path in PORT_SCENARIOS.glob("*.toml"))


def is_shipped(name: str | None) -> bool:
    return name in _shipped_files()


def _shipped_files() -> dict[str, Path]:
    folders = {
        SCENARIOS: shipped_scenarios(),
        HUMP_SCENARIOS: hump_scenarios(),
        PORT_SCENARIOS: port_scenarios(),
    }
    return {name: folder / f"{name}.toml" for folder, names in folders.items() for name in names}


def load_scenario(name: str, station: Station | None = None) -> tuple[Scenario, Station]:
    """`name` is a file, or a scenario that ships. A `station` overrides the scenario's own map."""
    shipped = _shipped_files()
    path = shipped.get(name, Path(name))
    if not path.suffix and not path.exists():
        raise InputError(f"{name}: is neither a file nor one of {', '.join(shipped)}")
    file = TomlFile(path, FORMAT_VERSION)
    scenario = file.convert(Scenario)
    station = station or load_map(map_of(scenario, path))
    for key, cause in mistakes_in(scenario, station):
        raise file.error(key, cause)
    return scenario, station


def map_of(scenario: Scenario, path: Path) -> Path:
    if scenario.map in NAMED_MAPS and not (path.parent / scenario.map).is_file():
        return NAMED_MAPS[scenario.map]
    return path.parent / scenario.map.replace("\\", "/") if scenario.map else TRAINING_YARD
