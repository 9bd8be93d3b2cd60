"""The signalling power supply: the counts and the choices on the left, each load and its formula on the right."""

from functools import partial
from pathlib import Path
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QLineEdit, QSpinBox, QVBoxLayout, QWidget

from app.engineering.power.counts import COUNTS
from app.engineering.power.design import (
    MOST_COUNT,
    MOST_OTHERS,
    MOST_VA,
    Design,
    OtherLoad,
    load_design,
    save_design,
)
from app.engineering.power.loads import SUPPLIES, Sizing
from app.engineering.power.workbook import CHOICES, FACTORS, write_workbook
from app.errors import InputError
from ui import theme
from ui.controls import ACROSS, button, label, row, split
from ui.error_wording import error_text
from ui.language import later, said, tr
from ui.maintenance.choosers import ask_where
from ui.menu import Menu
from ui.operator.pane import Pane, offer
from ui.scrolling import scrolled
from ui.table import Row, Table
from ui.workbench.document import Document
from ui.workbench.fields import Page


class PowerPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.design, self._unreadable = Design(), ""
        self._read()
        self.choices = {name: self._menu(name) for name in CHOICES}
        self.counts = {name: QSpinBox(maximum=MOST_COUNT) for name in COUNTS}
        self.factors = {name: QDoubleSpinBox(minimum=0.1, maximum=5, singleStep=0.05) for name in FACTORS}
        self._captions = {name: label(role="muted", wrap=True) for name in (*CHOICES, *FACTORS, *COUNTS)}
        self.table = Table((later("Power supply"), later("Formula"), "", "VA"), stretched=1)
        self.total, self.warnings = label(role="title"), label(role="problem", wrap=True)
        self.other_name, self.other_va = (
            QLineEdit(maxLength=60),
            QDoubleSpinBox(maximum=MOST_VA, decimals=1, suffix=" VA"),
        )
        self.add_key, self.remove_key = button(later("Add"), self._add), button(later("Delete"), self._remove)
        self.recount_key = button(later("Count from the map"), lambda: self._change(counts={}))
        self.export_key = button(later("Export"), self.export, "primary")
        for name, box in self.counts.items():
            box.valueChanged.connect(partial(self._correct, name))
        for name, factor in self.factors.items():
            factor.valueChanged.connect(lambda value, name=name: self._change(**{name: round(value, 2)}))
        for number in (*self.counts.values(), *self.factors.values(), self.other_va):
            number.setKeyboardTracking(False)
            number.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self.other_name.textChanged.connect(self._offer)
        self.other_name.returnPressed.connect(self.add_key.click)
        self.table.itemSelectionChanged.connect(self._offer)
        self._lay_out()

    @property
    def sizing(self) -> Sizing:
        return Sizing(self.document.station, self.design)

    def refresh(self) -> None:
        sizing = self.sizing
        self._show_inputs(sizing)
        rows = [
            Row(
                name,
                (said(one.title), said(one.rule), sizing.figures(name), f"{va:,.1f}"),
                theme.TEXT if va else theme.MUTED,
            )
            for (name, one), va in zip(SUPPLIES.items(), sizing.loads_va.values(), strict=True)
        ]
        others = [
            Row(n, (one.name, tr("Another load"), "", f"{one.va:,.1f}"), theme.ACCENT)
            for n, one in enumerate(self.design.others)
        ]
        self.table.show_rows([*others, *rows])
        self.total.setText(
            f"{tr('Total')}  {sizing.sum_va:,.1f} × {self.design.total_factor:g} = {sizing.total_va:,.1f} VA"
        )
        unsaved = [
            tr("Changes are not saved until this file is mended or removed: {}").format(self._unreadable)
        ] * bool(self._unreadable)
        self.warnings.setText("\n".join([*unsaved, *map(said, sizing.warnings)]))
        self.warnings.setVisible(bool(self.warnings.text()))
        self.other_name.setPlaceholderText(tr("Another load"))
        self._offer()

    def export(self, path: Path | None = None) -> None:
        if path := path or ask_where(self, f"{self.document.session.path.stem}-power", (".xlsx",)):
            self.document.attempt(
                lambda: write_workbook(self.sizing, path, said), tr("Saved as {}").format(path)
            )

    def _read(self) -> None:
        try:
            self.design, self._unreadable = load_design(self.document.session.path) or self.design, ""
        except InputError as error:
            self._unreadable = error_text(error)

    def _show_inputs(self, sizing: Sizing) -> None:
        for name, menu in self.choices.items():
            self._captions[name].setText(said(CHOICES[name][0]))
            menu.show_value(getattr(self.design, name))
        boxes: dict[str, Any] = {**self.factors, **self.counts}
        for name, box in boxes.items():
            note = tr("The map gives {}.").format(sizing.from_map[name]) if name in self.design.counts else ""
            self._captions[name].setText(f"{said((FACTORS | COUNTS)[name])}\n{note}".strip())
            box.blockSignals(True)
            box.setValue(sizing.inputs[name])
            box.blockSignals(False)

    def _menu(self, name: str) -> Menu[str]:
        options = CHOICES[name][1]
        menu: Menu[str] = Menu(
            lambda key: said(options[key]), list(options), lambda: self._change(**{name: menu.value})
        )
        return menu

    def _correct(self, name: str, count: int) -> None:
        """A count that is put back to the map's follows the map again."""
        counts = {other: value for other, value in self.design.counts.items() if other != name}
        self._change(counts=counts if count == self.sizing.from_map[name] else counts | {name: count})

    def _add(self) -> None:
        self._change(
            others=(
                *self.design.others,
                OtherLoad(name=self.other_name.text().strip(), va=self.other_va.value()),
            )
        )
        self.other_name.clear()

    def _remove(self) -> None:
        self._change(others=tuple(one for n, one in enumerate(self.design.others) if n != self.table.chosen))

    def _change(self, **changes: Any) -> None:
        if self._unreadable:
            self._read()
        self.design = replace(self.design, **changes)
        if not self._unreadable:
            self.document.attempt(lambda: save_design(self.document.session.path, self.design))
        self.refresh()

    def _offer(self) -> None:
        is_full = len(self.design.others) >= MOST_OTHERS
        unnamed = "" if self.other_name.text().strip() else tr("Name the load first.")
        offer(self.add_key, tr("The list is full.") if is_full else unnamed)
        offer(
            self.remove_key,
            "" if isinstance(self.table.chosen, int) else tr("Select a load that you have added."),
        )
        offer(self.recount_key, "" if self.design.counts else tr("Every count is the map's."))

    def _lay_out(self) -> None:
        inputs, loads, fields = Pane(later("Counts and choices")), Pane(later("Signalling power")), QWidget()
        form = QFormLayout(fields)
        form.setContentsMargins(0, 0, 6, 0)
        form.setVerticalSpacing(3)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        widgets: dict[str, QWidget] = {**self.choices, **self.factors, **self.counts}
        for name, widget in widgets.items():
            form.addRow(self._captions[name], widget)
        inputs.add_keys(self.recount_key)
        inputs.column.addWidget(scrolled(fields), 1)
        loads.add_keys(self.export_key)
        adding = row(self.other_name, self.other_va, self.add_key, self.remove_key)
        adding.setStretch(0, 1)
        for widget in (self.total, self.warnings):
            loads.column.addWidget(widget)
        loads.column.addWidget(self.table, 1)
        loads.column.addLayout(adding)
        QVBoxLayout(self).addWidget(split(ACROSS, {inputs: 370, loads: 630}))
