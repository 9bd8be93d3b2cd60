"""The scenarios that training mode offers."""

from pathlib import Path

from app.errors import InputError
from app.hosts.settings import Settings
from app.simulation.scenario import (
    Scenario,
    free_driving,
    hump_scenarios,
    is_shipped,
    load_scenario,
    shipped_scenarios,
)
from app.simulation.simulation import Simulation
from app.simulation.training import Training
from app.station.map_file import load_map
from app.station.station import Station
from station_maps import HUMP_YARD, TRAINING_YARD


class Course:
    """All on one map, but for the hump's, which come with the training yard's. `chosen` is the one to open first."""

    def __init__(
        self,
        map_path: Path | None = None,
        chosen: str | None = None,
        settings: Settings | None = None,
        records: Path | None = None,
    ) -> None:
        self._settings, self._records = settings, records
        self.scenarios: dict[str, Scenario] = {}
        station = load_map(map_path) if map_path else None
        if chosen and not is_shipped(chosen):
            self.scenarios[chosen], station = load_scenario(chosen, station)
        training_yard, self._hump_yard = load_map(TRAINING_YARD), load_map(HUMP_YARD)
        self.station = station or training_yard
        if self.station.checksum == training_yard.checksum:
            self.scenarios |= {name: load_scenario(name, self.station)[0] for name in shipped_scenarios()}
        elif chosen in shipped_scenarios():
            self.scenarios[chosen] = load_scenario(chosen, station)[0]
        if (
            self.station.checksum in (training_yard.checksum, self._hump_yard.checksum)
            or chosen in hump_scenarios()
        ):
            self.scenarios |= {name: load_scenario(name, self._hump_yard)[0] for name in hump_scenarios()}
        self.scenarios["free"] = free_driving(self.station)
        self.chosen = chosen or next(iter(self.scenarios))

    def station_of(self, name: str) -> Station:
        return self._hump_yard if name in hump_scenarios() else self.station

    def begin(self, name: str) -> Training:
        try:
            simulation = Simulation(self.station_of(name), self.scenarios[name], settings=self._settings)
        except InputError as error:
            raise InputError(f"{name}: {error}") from error
        training = Training(simulation, self._records)
        training.prepare()
        return training
