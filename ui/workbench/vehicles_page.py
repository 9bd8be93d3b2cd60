"""The site's locomotives and wagons, which cab has which, and the figures that test stops support."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QLayout, QLineEdit, QScrollArea, QVBoxLayout, QWidget

from app.engineering.editing.properties import number_in, shown
from app.engineering.site_vehicles import Cab, Family, Fleet
from app.errors import InputError
from ui.controls import ACROSS, DOWN, button, label, row, split
from ui.error_wording import error_text
from ui.language import later, tr
from ui.menu import Menu
from ui.operator.pane import Pane, offer
from ui.scrolling import scrolled
from ui.table import Row, Table
from ui.workbench.brakes_pane import BrakesPane
from ui.workbench.document import Document
from ui.workbench.fields import Page, entry, form

FIGURES = {
    "mass_t": later("Mass, t"),
    "length_m": later("Length, m"),
    "power_kw": later("Power, kW"),
    "starting_effort_kn": later("Starting effort, kN"),
    "block_force_kn": later("Block force, kN"),
    "idle_s": later("Idle time, s"),
    "wheel_diameter_m": later("Wheel diameter, m"),
    "electric": later("Electric"),
    "self_propelled": later("Rail car"),
    "loaded_mass_t": later("Loaded mass, t"),
    "empty_mass_t": later("Empty mass, t"),
    "loaded_block_force_kn": later("Loaded block force, kN"),
    "empty_block_force_kn": later("Empty block force, kN"),
}
FAMILIES: dict[Family, str] = {"locomotives": later("Engine"), "wagons": later("Wagon")}


class VehiclesPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.fleet: Fleet | None = None
        self.types = Table((later("Model"), later("Kind"), later("Figures from")), stretched=2)
        self.name = QLineEdit(maxLength=20)
        self.add_keys = {
            "locomotives": button(later("Add a locomotive"), partial(self._add, "locomotives")),
            "wagons": button(later("Add a wagon"), partial(self._add, "wagons")),
        }
        self.remove_key = button(later("Delete"), self._remove)
        self.fields: dict[str, QLineEdit | QCheckBox] = {}
        self.cab_menus: dict[str, list[Menu[Any]]] = {}
        self._figures, self._cabs = scrolled(QWidget()), scrolled(QWidget())
        self.brakes = BrakesPane(document, lambda: self.fleet)
        self.brakes.taken.connect(self.refresh)
        self.types.itemSelectionChanged.connect(self._show_figures)
        self._lay_out()

    def refresh(self) -> None:
        try:
            self.fleet = fleet = Fleet(self.document.session.path)
        except InputError as error:
            return self.document.told.emit(error_text(error), True)
        self.types.show_rows(
            [
                Row(
                    (family, name),
                    (
                        name,
                        tr(caption),
                        fleet.path.name if name in getattr(fleet.own, family) else tr("ShuntGuard"),
                    ),
                )
                for family, caption in FAMILIES.items()
                for name in fleet.types(family)
            ]
        )
        if self.types.chosen is None:
            self.types.selectRow(0)
        self._show_figures()
        return self._show_cabs(fleet)

    @property
    def _chosen(self) -> tuple[Family, str] | None:
        chosen: Any = self.types.chosen
        return chosen if chosen and self.fleet and chosen[1] in self.fleet.types(chosen[0]) else None

    def _show_figures(self) -> None:
        if not (self.fleet and (chosen := self._chosen)):
            return
        figures = self.fleet.types(chosen[0])[chosen[1]]
        if figures.keys() != self.fields.keys():
            self.fields = {name: self._field(name, figures[name]) for name in FIGURES if name in figures}
            _put(self._figures, form(*((FIGURES[name], field) for name, field in self.fields.items())))
        for name, field in self.fields.items():
            field.setChecked(figures[name]) if isinstance(field, QCheckBox) else field.setText(
                shown(figures[name])
            )
        offer(
            self.remove_key,
            "" if chosen[1] in getattr(self.fleet.own, chosen[0]) else tr("This type ships with ShuntGuard."),
        )

    def _field(self, name: str, value: object) -> QLineEdit | QCheckBox:
        if not isinstance(value, bool):
            return entry("", partial(self._set, name))
        (box := QCheckBox()).clicked.connect(partial(self._set, name))
        return box

    def _show_cabs(self, fleet: Fleet) -> None:
        lines, self.cab_menus = form(), {}
        for cab in fleet.cabs():
            self.cab_menus[cab.number] = menus = [
                self._menu(fleet, cab, "type", list(fleet.types("locomotives"))),
                self._menu(fleet, cab, "wagons", [None, *fleet.types("wagons")]),
            ]
            (number := label()).setText(cab.number)
            lines.addRow(number, row(*menus))
        if not self.cab_menus:
            lines.addRow(
                label(
                    later("No cab's settings lie beside this map. Make them with site init."),
                    "note",
                    wrap=True,
                )
            )
        _put(self._cabs, lines)

    def _menu(self, fleet: Fleet, cab: Cab, key: str, names: list[Any]) -> Menu[Any]:
        def fit() -> None:
            done = tr("Saved in {}. It applies when a cab's host next starts.").format(cab.path.name)
            self.document.attempt(lambda: fleet.fit(cab, {f"locomotive.{key}": menu.value}), done)

        menu: Menu[Any] = Menu(lambda name: name or tr("The usual wagon"), names, fit)
        menu.show_value(getattr(cab, key))
        return menu

    def _set(self, figure: str, value: str | bool) -> None:
        if (fleet := self.fleet) and (chosen := self._chosen):
            done = tr("Saved in {}. It applies when a cab's host next starts.").format(fleet.path.name)
            self.document.attempt(
                lambda: fleet.put(*chosen, {figure: number_in(value) if isinstance(value, str) else value}),
                done,
            )
            self.refresh()

    def _add(self, family: Family) -> None:
        """It begins as a copy of the chosen type."""
        fleet, name, chosen = self.fleet, self.name.text().strip(), self._chosen
        if not (fleet and name) or name in fleet.types(family):
            return self.document.told.emit(tr("Type a new name for the type first."), True)
        figures = fleet.types(family)[chosen[1]] if chosen and chosen[0] == family else {}
        if self.document.attempt(lambda: fleet.put(family, name, figures), tr("Now enter its own figures.")):
            self.name.clear()
            self.refresh()
            self.types.selectRow([each.key for each in self.types.rows].index((family, name)))
        return None

    def _remove(self) -> None:
        if (fleet := self.fleet) and (chosen := self._chosen):
            self.document.attempt(lambda: fleet.remove(*chosen))
            self.refresh()

    def _lay_out(self) -> None:
        types, cabs = Pane(later("Types of vehicle")), Pane(later("Each cab's locomotive and wagons"))
        types.add_keys(self.remove_key)
        types.column.addWidget(split(ACROSS, {self.types: 480, self._figures: 520}), 1)
        types.column.addLayout(row(label(later("New type"), "muted"), self.name, *self.add_keys.values()))
        cabs.column.addWidget(self._cabs, 1)
        QVBoxLayout(self).addWidget(
            split(ACROSS, {split(DOWN, {types: 720, cabs: 280}): 480, self.brakes: 520})
        )


def _put(area: QScrollArea, layout: QLayout) -> None:
    (page := QWidget()).setLayout(layout)
    if old := area.takeWidget():
        old.deleteLater()
    area.setWidget(page)
