"""Search by time, locomotive, place, kind and user."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from app.analysis import exports
from app.analysis.archive import Archive
from app.analysis.history import Found, Progress
from app.analysis.row_names import place_of_row
from app.analysis.search import MOST_FOUND, Query, every_match, search
from app.files.spreadsheets import write_table
from app.recording.periods import ClockTime, local
from app.recording.schema import Event, EventKind
from app.station.station import Station
from ui.controls import button
from ui.language import Retranslate, later, tr
from ui.maintenance import wording
from ui.maintenance.choosers import Scope, ask_where
from ui.maintenance.jobs import JobLine
from ui.menu import Menu
from ui.operator.pane import Pane
from ui.table import Row, Table

HEADINGS = (later("Time"), later("Loco"), later("Event"), later("Where"))
NOTABLE = (
    EventKind.INTERVENTION,
    EventKind.ALARM,
    EventKind.UNLOCK,
    EventKind.HOOK,
    EventKind.OFFICE,
    EventKind.OFFICE_ALARM,
    EventKind.TEST,
    EventKind.RECORD,
)
KINDS: dict[tuple[EventKind, ...], str] = {
    NOTABLE: later("Main events"),
    (): later("Every event"),
    **{(kind,): caption for kind, caption in wording.KINDS.items()},
}


class SearchPane(Pane):
    chosen = Signal(object)
    searched = Signal()

    def __init__(self, archive: Archive, shifts: Sequence[ClockTime]) -> None:
        super().__init__(later("Search"))
        self._archive, self.query = archive, Query()
        self.found: list[Found[Event]] = []
        self.scope, self.kind = Scope(archive, shifts, "all", self.search), Menu.of(KINDS, self.search)
        self.place, self.user, self.job = QLineEdit(maxLength=60), QLineEdit(maxLength=60), JobLine()
        self.table = Table(HEADINGS, stretched=2)
        self.table.itemSelectionChanged.connect(self._choose)
        self.add_keys(button(later("Export"), self.export), button(later("Search"), self.search, "primary"))
        form, scope = QGridLayout(), self.scope
        form.setSpacing(4)
        boxes: tuple[QWidget, ...] = (
            scope.span,
            self.kind,
            scope.since,
            scope.until,
            scope.locomotive,
            self.place,
            self.job,
            self.user,
        )
        for index, box in enumerate(boxes):
            form.addWidget(box, *divmod(index, 2))
            form.setColumnStretch(index % 2, 1)
        for typed in (self.place, self.user):
            typed.returnPressed.connect(self.search)
        self.column.addLayout(form)
        self.column.addWidget(self.table, 1)
        Retranslate(self, self._write)

    def search(self) -> None:
        period, locomotive = self.scope.period(), self.scope.locomotive.value
        self.query = query = Query(period, locomotive, self.kind.value, self.place.text(), self.user.text())

        def find(archive: Archive, _: Progress) -> list[Found[Event]]:
            found = search(archive, query)
            for path in {one.path for one in found}:  # so that the window need not wait for their maps
                archive.station_at(path)
            return found

        self.job.read(self._archive, find, self._show)

    def export(self, path: Path | None = None) -> None:
        """Everything that matches, however much of it is listed."""
        if not (target := path or ask_where(self, "events", (".xlsx", ".csv", ".geojson"))):
            return
        query = self.query

        def write(archive: Archive, _: Progress) -> None:
            if target.suffix.lower() == ".geojson":
                exports.write_geojson(target, archive, query)
            else:
                write_table(target, _as_listed(archive, query))

        self.job.read(self._archive, write, lambda _: self.job.say(tr("Saved {}").format(target.name)))

    def _show(self, found: list[Found[Event]]) -> None:
        self.found = found
        self._write()
        self.searched.emit()

    def _write(self) -> None:
        self.place.setPlaceholderText(tr("Road, signal or turnout"))
        self.user.setPlaceholderText(tr("User"))
        count = len(self.found)
        self.job.say(
            tr("The newest {}").format(count) if count == MOST_FOUND else tr("Found: {}").format(count)
        )
        self.table.blockSignals(True)
        self.table.show_rows(
            [
                Row(one, event_cells(one, self._archive.station_at(one.path)), wording.event_colour(one.row))
                for one in self.found
            ]
        )
        self.table.blockSignals(False)

    def _choose(self) -> None:
        if self.table.chosen:
            self.chosen.emit(self.table.chosen)


def event_cells(found: Found[Event], station: Station | None = None) -> list[str]:
    event, text = found.row, wording.event_text(found.row, station)
    return [
        f"{local(found.time_s):%m-%d %H:%M:%S}",
        found.locomotive or "",
        f"{event.user} · {text}" if event.user else text,
        place_of_row(station, event.track),
    ]


def _as_listed(archive: Archive, query: Query) -> Iterator[Sequence[str]]:
    yield [tr(heading) for heading in HEADINGS]
    for found in every_match(archive, query):
        moment = f"{local(found.time_s):%Y-%m-%d %H:%M:%S.%f}"[:-3]
        yield [moment, *event_cells(found, archive.station_at(found.path))[1:]]
