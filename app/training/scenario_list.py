"""The scenarios that training mode offers."""

from pathlib import Path

from app.errors import InputError
from app.onboard.cycle.settings import Settings
from app.simulation.scenario import Scenario, free_driving
from app.simulation.scenario_files import (
    hump_scenarios,
    is_shipped,
    load_scenario,
    port_scenarios,
    shipped_scenarios,
)
from app.simulation.simulation import Simulation
from app.station.map_file import load_map
from app.station.station import Station
from app.training.exercise import Training
from station_maps import HUMP_YARD, PORT_YARD, TRAINING_YARD


class ScenarioList:
    """All on one map, but for the hump's and the port's, which come with the training yard's. `chosen` opens first."""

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
        training_yard = load_map(TRAINING_YARD)
        self._own_yards: dict[str, Station] = {}
        self.station = station or training_yard
        if self.station.checksum == training_yard.checksum:
            self.scenarios |= {name: load_scenario(name, self.station)[0] for name in shipped_scenarios()}
        elif chosen in shipped_scenarios():
            self.scenarios[chosen] = load_scenario(chosen, station)[0]
        for path, names in ((HUMP_YARD, hump_scenarios()), (PORT_YARD, port_scenarios())):
            yard = load_map(path)
            if self.station.checksum in (training_yard.checksum, yard.checksum) or chosen in names:
                self.scenarios |= {name: load_scenario(name, yard)[0] for name in names}
                self._own_yards |= dict.fromkeys(names, yard)
        self.scenarios["free"] = free_driving(self.station)
        self.chosen = chosen or next(iter(self.scenarios))

    def station_of(self, name: str) -> Station:
        return self._own_yards.get(name, self.station)

    def begin(self, name: str) -> Training:
        try:
            simulation = Simulation(self.station_of(name), self.scenarios[name], settings=self._settings)
        except InputError as error:
            raise InputError(f"{name}: {error}") from error
        training = Training(simulation, self._records)
        training.prepare()
        return training
