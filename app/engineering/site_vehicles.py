"""Edits a site's own vehicles, and says which of them each cab has. Every change is checked, and then saved."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

import msgspec

from app.engineering import site_files
from app.engineering.calibration.proposal import Proposal
from app.engineering.calibration.runs import Run
from app.errors import InputError
from app.phrases import Phrase, phrase
from app.rolling_stock.vehicles import DEFAULT_TYPE, SiteVehicles, catalogue, load_vehicles

MEASURED_WAGON = "measured"

Family = Literal["locomotives", "wagons"]


class Cab(NamedTuple):
    path: Path
    number: str
    type: str
    wagons: str | None
    has_the_file: bool


class Fleet:
    def __init__(self, map_path: Path) -> None:
        self._map_path, self.path = map_path, map_path.with_name(site_files.VEHICLES_FILE)
        self.own = load_vehicles(self.path) if self.path.exists() else SiteVehicles()

    def types(self, family: Family) -> dict[str, dict[str, Any]]:
        """The locomotives that ship come first, unless the site has its own figures for them."""
        shipped = catalogue().locomotives if family == "locomotives" else {}
        found: dict[str, dict[str, Any]] = msgspec.to_builtins(shipped | getattr(self.own, family))
        return found

    def cabs(self) -> list[Cab]:
        engines = (
            (path, file, file.get("locomotive", {}))
            for path, file in site_files.cab_files(self._map_path).items()
        )
        return [
            Cab(
                path,
                str(engine.get("number", "")),
                str(engine.get("type", DEFAULT_TYPE)),
                engine.get("wagons") and str(engine["wagons"]),
                "vehicles" in file,
            )
            for path, file, engine in engines
            if isinstance(engine, Mapping)
        ]

    def put(self, family: Family, name: str, figures: Mapping[str, object]) -> None:
        """A new type begins as the usual one. The cabs that have this type are given the site's file."""
        usual = msgspec.to_builtins(
            catalogue().wagon if family == "wagons" else catalogue().locomotives[DEFAULT_TYPE]
        )
        own = msgspec.to_builtins(self.own)
        own[family][name] = self.types(family).get(name, usual) | dict(figures)
        self._save(own)
        for cab in self.cabs():
            if cab.type == name and not cab.has_the_file:
                self.fit(cab, {})

    def remove(self, family: Family, name: str) -> None:
        ships = family == "locomotives" and name in catalogue().locomotives
        if not ships and (
            users := [c.number for c in self.cabs() if name == (c.wagons if family == "wagons" else c.type)]
        ):
            raise InputError(f"{name}: locomotive {users[0]} has this type; give it another first")
        own = msgspec.to_builtins(self.own)
        own[family].pop(name, None)
        self._save(own)

    def fit(self, cab: Cab, values: Mapping[str, object]) -> None:
        """`values` are by the dotted keys of a cab's settings."""
        own = {"vehicles": Path(os.path.relpath(self.path, cab.path.parent)).as_posix()}
        site_files.fit_cab(
            cab.path, (own if self.path.exists() and not cab.has_the_file else {}) | dict(values)
        )

    def take(self, run: Run, proposal: Proposal) -> list[Phrase]:
        """The brakes' figures are the type's, and the receiver's are that cab's alone. Says what was not taken."""

        def given(*names: str) -> dict[str, float]:
            found = {name: getattr(proposal, name.rpartition(".")[2]) for name in names}
            return {name: value for name, value in found.items() if value is not None}

        notes: list[Phrase] = []
        cabs = [cab for cab in self.cabs() if cab.number == run.number]
        wagons = next((cab.wagons for cab in cabs if cab.wagons), MEASURED_WAGON)
        values: dict[str, object] = {**given("positioning.latency_s", "locomotive.antenna_offset_m")}
        if figures := self._cautious("locomotives", run.type, given("block_force_kn", "idle_s"), notes):
            recorded = msgspec.to_builtins(run.locomotive)
            self.put("locomotives", run.type, self.types("locomotives").get(run.type, recorded) | figures)
        if figures := self._cautious(
            "wagons", wagons, given("loaded_block_force_kn", "empty_block_force_kn"), notes
        ):
            known = self.types("wagons").get(wagons, msgspec.to_builtins(catalogue().wagon)) | figures
            weakest_kn = min(known["empty_block_force_kn"], known["loaded_block_force_kn"])
            self.put("wagons", wagons, known | {"empty_block_force_kn": weakest_kn})
            values["locomotive.wagons"] = wagons
        for cab in (cab for cab in self.cabs() if cab.number == run.number):
            self.fit(cab, values)
        if values and not cabs:
            settings = ", ".join(f"{key} = {value!r}" for key, value in values.items())
            notes.append(
                phrase(
                    "The settings of locomotive {} are not beside this map. Enter these there: {}",
                    run.number,
                    settings,
                )
            )
        return notes

    def _cautious(
        self, family: Family, name: str, figures: dict[str, float], notes: list[Phrase]
    ) -> dict[str, float]:
        """Another vehicle of the type may have been measured, so the site's own figure is never bettered."""
        if not (own := getattr(self.own, family).get(name)):
            return figures
        worst = {
            key: (max if key == "idle_s" else min)(value, getattr(own, key)) for key, value in figures.items()
        }
        if worst != figures:
            notes.append(
                phrase(
                    "{} keeps its weaker figures. If every one of that type brakes better, type them in.",
                    name,
                )
            )
        return worst

    def _save(self, own: object) -> None:
        try:
            vehicles = msgspec.convert(own, SiteVehicles)
        except msgspec.ValidationError as error:
            raise InputError(f"{self.path.name}: {error}") from error
        site_files.save_vehicles(self.path, vehicles)
        self.own = vehicles
