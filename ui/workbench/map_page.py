"""The editor: both views of the map, its tools, the property panel, the table and the check."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QTabWidget, QVBoxLayout, QWidget

from app.engineering.editing.rebuild import rebuilt
from app.engineering.schematic.diagram import with_diagram
from app.plans.place_names import as_typed, is_id, place_name
from app.station.features import OpenEnd
from app.station.findings import Finding
from ui.controls import ACROSS, DOWN, Choice, button, card, row, split
from ui.language import Retranslate, later, tr
from ui.workbench.document import Document
from ui.workbench.findings_list import FindingsList
from ui.workbench.map_view import MapView
from ui.workbench.object_table import ObjectTable
from ui.workbench.property_panel import PropertyPanel
from ui.workbench.tools import Tools

VIEWS = {"schematic": later("Schematic"), "geographic": later("Geographic"), "both": later("Both")}


class MapPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.schematic, self.geographic = self.views = [MapView(document, False), MapView(document, True)]
        self.tools, self.shown = Tools(document, self.views), Choice(VIEWS, self.show_views)
        self.panel, self.table, self.findings = (
            PropertyPanel(document),
            ObjectTable(document),
            FindingsList(document),
        )
        self.search, self.lists = QLineEdit(), QTabWidget()
        self._counts = 0, 0
        self.lists.addTab(self.findings, "")
        self.lists.addTab(self.table, "")
        self.search.returnPressed.connect(self._search)
        self.tools.tool.buttons["draw"].clicked.connect(self._make_room_to_draw)
        self.table.wanted.connect(self.go_to_chosen)
        self.findings.wanted.connect(self._go_to_finding)
        self.findings.counted.connect(self._count)
        self._lay_out()
        self._add_shortcuts()
        self.show_views("schematic")
        self.findings.renew()
        Retranslate(self, self._write)

    def show_views(self, shown: str) -> None:
        self.shown.show_value(shown)
        self.schematic.setVisible(shown != "geographic")
        self.geographic.setVisible(shown != "schematic")

    def go_to_chosen(self) -> None:
        if len(chosen := self._document.chosen_features) == 1:
            for view in self.views:
                view.go_to(chosen[0])

    def _go_to_finding(self, finding: Finding) -> None:
        for view in self.views if finding.end else ():
            view.go_to(OpenEnd(name="end", end=finding.end or ""))
        if not finding.end:
            self.go_to_chosen()

    def _make_room_to_draw(self) -> None:
        if self.shown.value == "schematic":
            self.show_views("both")

    def _show_all(self) -> None:
        for view in self.views:
            view.show_all()

    def _lay_out_again(self) -> None:
        if self._document.edit(tr("Lay out again"), lambda station: rebuilt(station, with_diagram(station))):
            self.schematic.show_all()

    def _begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _search(self) -> None:
        """Enter again takes the next object of that name."""
        name, document = as_typed(self.search.text()), self._document
        keys = [key for key in document.features if as_typed(key.name) == name]
        keys += [
            key
            for key, each in document.features.items()
            if getattr(each, "label", None) == self.search.text()
        ]
        nameless = ((key, each) for key, each in document.features.items() if is_id(key.name))
        keys += [key for key, each in nameless if as_typed(place_name(document.station, each)) == name]
        document.told.emit("" if keys else tr("No “{}” here").format(self.search.text()), True)
        if keys := list(dict.fromkeys(keys)):
            again = not self.search.isModified() and document.chosen and document.chosen[0] in keys
            document.choose(keys[(keys.index(document.chosen[0]) + 1) % len(keys) if again else 0])
            self.search.setModified(False)
            self.go_to_chosen()

    def _count(self, errors: int, warnings: int) -> None:
        self._counts = errors, warnings
        self._write()

    def _write(self) -> None:
        self.lists.setTabText(0, tr("Check: errors {}, warnings {}").format(*self._counts))
        self.lists.setTabText(1, tr("Table of objects"))
        self.search.setPlaceholderText(tr("Find by name"))

    def _add_shortcuts(self) -> None:
        def on(widget: QWidget, keys: str, act: Callable[[], object]) -> None:
            shortcut = QShortcut(
                QKeySequence(keys), widget, context=Qt.ShortcutContext.WidgetWithChildrenShortcut
            )
            shortcut.activated.connect(act)

        QShortcut(QKeySequence("Ctrl+F"), self).activated.connect(self._begin_search)
        on(self.search, "F2", self.panel.edit_name)
        on(self.table.table, "Del", self.panel.delete)
        for view in self.views:
            on(view, "F2", self.panel.edit_name)
            on(view, "Del", self.panel.delete)
            on(view, "Esc", lambda: self.tools.take("choose"))
            on(view, "Return", self.tools.finish_track)
            on(view, "Enter", self.tools.finish_track)

    def _lay_out(self) -> None:
        self.shown.setFixedWidth(270)
        self.search.setFixedWidth(130)
        self.lay_out_key = button(later("Lay out again"), self._lay_out_again)
        bar = row(self.tools, self.search, self.shown)
        hints = row(self.tools.hint, button(later("Whole yard"), self._show_all), self.lay_out_key)
        hints.setStretch(0, 1)
        bar.insertStretch(1, 1)
        (side := card()).setLayout(row(self.panel))
        views = split(ACROSS, {self.schematic: 500, self.geographic: 500})
        column = QVBoxLayout(self)
        column.addLayout(bar)
        column.addLayout(hints)
        column.addWidget(split(ACROSS, {split(DOWN, {views: 660, self.lists: 340}): 740, side: 260}), 1)
