"""Where a map comes from: a file to import, a survey by driving, or a map that is there already."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QLineEdit, QVBoxLayout, QWidget

from app.analysis.recorded_runs import survey_logs
from app.engineering.editing.session import Session
from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.report_places import with_places
from app.engineering.importers.sources import Options, finished
from app.engineering.importers.typed_options import box_in, numbers_in
from app.engineering.survey.logs import Antenna, Log
from app.engineering.survey.surveyed_map import Doubt, drift, surveyed
from app.engineering.versions.importing import Import, imported_into, merged_into
from app.errors import InputError
from app.phrases import Phrase
from app.plans.place_names import with_place_names
from app.service.record_keys import keyring_for
from app.station.station import Station
from ui import theme
from ui.controls import ACROSS, Lines, button, label, row, split
from ui.language import Retranslate, later, tr
from ui.maintenance.jobs import JobLine
from ui.operator.pane import Pane
from ui.scrolling import scrolled
from ui.workbench.fields import PathField, form
from ui.workbench.report_wording import report_text
from ui.workbench.wording import capital, sentence

MOST_LISTED = 200

Report: TypeAlias = Callable[[], tuple[Sequence[str], Sequence[str]]]  # words its notes and its problems
Doubts: TypeAlias = Mapping[str, Sequence[Doubt]]  # by the text that introduces each


class SourcesPage(QWidget):
    opened = Signal(object)  # a session
    began = Signal()
    imported = Signal(object, object)  # a session, and what was imported into it
    doubted = Signal(object)  # spans to mark on the map

    def __init__(self) -> None:
        super().__init__()
        self.session: Session | None = None
        self._report: Report = lambda: ((), ())
        self.map_file, self.source, self.logs = (
            PathField(saving=True),
            PathField(),
            PathField(several=True, folders=True),
        )
        self.crs, self.shift, self.box, self.layers = QLineEdit(), QLineEdit(), QLineEdit(), QLineEdit()
        self.training, self.afresh = QCheckBox(), QCheckBox()
        self.antenna = [
            QDoubleSpinBox(minimum=least, maximum=most, suffix=" m")
            for least, most in ((-3, 3), (0, 60), (0, 60))
        ]
        self.open_key, self.import_key = (
            button(later("Open"), self.open),
            button(later("Import"), self._import, "primary"),
        )
        self.survey_key = button(later("Survey"), self._survey, "primary")
        self.drift_key = button(later("Compare with the map"), self._compare)
        self.job, self.report = JobLine(), Lines()
        self.map_file.text.returnPressed.connect(self.open)
        self.source.text.returnPressed.connect(self._import)
        self._lay_out()
        Retranslate(self, self._write)

    def open(self) -> None:
        if session := self._session(None):
            if session.work is None:
                self.job.say(tr("There is no such map yet. Import or survey it."), problem=True)
            else:
                self.opened.emit(session)

    def show_problems(self, problems: Sequence[Phrase], station: Station | None = None) -> None:
        self._show(lambda: ((), [sentence(problem, station) for problem in problems]))

    def _show(self, report: Report) -> None:
        self._report = report
        notes, problems = report()
        lines = [
            *((capital(text), theme.ORANGE) for text in problems),
            *((capital(text), theme.TEXT) for text in notes),
        ]
        self.report.show_lines(lines[:MOST_LISTED])

    def _session(self, source: Path | None) -> Session | None:
        """With no file named, the map goes beside its source."""
        beside = source and source.with_name(f"{source.name.partition('.')[0]}-map.geojson")
        path = next(iter(self.map_file.paths), beside)
        try:
            if path is None or not path.name:
                raise InputError(tr("Choose a file first."))
            path = path if path.suffix else path.with_suffix(".geojson")
            if source and path.resolve() == source.resolve():
                raise InputError(f"{path}: is the source; choose another name for the map")
            self.map_file.text.setText(str(path))
            return (
                self.session
                if self.session and self.session.path.resolve() == path.resolve()
                else Session(path)
            )
        except InputError as error:
            self.job.refuse(error)
            return None

    def _start(
        self, paths: Sequence[Path], work: Callable[[Session, Station | None], tuple[Import, Doubts]]
    ) -> None:
        if not paths:
            return self.job.say(tr("Choose a file first."), problem=True)
        self.show_problems(())
        self.began.emit()
        if session := self._session(paths[0]):
            ours = session.work.station if session.work and not self.afresh.isChecked() else None
            self.job.start(
                lambda _: work(session, ours), lambda result: self._have_imported(session, *result)
            )
        return None

    def _import(self) -> None:
        crs, shift, box, layers = (
            field.text().strip() for field in (self.crs, self.shift, self.box, self.layers)
        )
        paths, training = self.source.paths, self.training.isChecked()

        def work(session: Session, ours: Station | None) -> tuple[Import, Doubts]:
            coordinates = Coordinates(crs or None, numbers_in("--shift", shift)) if crs or shift else None
            named = tuple(filter(None, map(str.strip, layers.replace("，", ",").split(","))))
            options = Options(coordinates, box_in(box or None), None, training, named)
            return imported_into(ours, session.source, paths[0], options), {}

        self._start(paths, work)

    def _read_logs(self) -> Callable[[], list[Log]]:
        paths, antenna = self.logs.paths, Antenna(*(box.value() for box in self.antenna))
        return lambda: survey_logs(paths, keyring_for(paths), antenna)

    def _survey(self) -> None:
        read, training = self._read_logs(), self.training.isChecked()

        def work(session: Session, ours: Station | None) -> tuple[Import, Doubts]:
            imported, one_pass, disagreements = surveyed(read())
            fresh = finished(imported, session.path.stem, str(session.path), training)
            self.doubted.emit([doubt.span for doubt in (*one_pass, *disagreements)] if ours is None else [])
            doubts = {later("Only one pass: {}"): one_pass, later("The passes disagree: {}"): disagreements}
            return merged_into(ours, session.source, fresh, imported, training), doubts

        self._start(self.logs.paths, work)

    def _compare(self) -> None:
        if not (self.logs.paths and self.session and self.session.work):
            return self.job.say(tr("Open a map, and choose the logs first."), problem=True)
        read, station = self._read_logs(), self.session.work.station

        def work(_: object) -> tuple[list[Doubt], float, list[str]]:
            logs = read()
            return *drift(station, logs), [each for log in logs for each in log.not_used]

        return self.job.start(work, lambda result: self._have_compared(station, *result))

    def _have_compared(
        self, station: Station, drifted: list[Doubt], compared_m: float, not_used: list[str]
    ) -> None:
        self.doubted.emit([doubt.span for doubt in drifted])
        summary = later(
            "{} m were compared. {} stretches lie further from the rails than the map's accuracy."
        )
        self._show(
            lambda: (
                [tr(summary).format(round(compared_m), len(drifted))],
                [*_listed({later("Drifted: {}"): drifted}, station), *_left_out(not_used)],
            )
        )

    def _have_imported(self, session: Session, done: Import, doubts: Doubts) -> None:
        station, report = done.station, done.report
        counts = len(station.tracks), len(station.turnouts), len(station.signals)
        notes, left_out = (
            [with_places(line, report, station) for line in lines[:MOST_LISTED]]
            for lines in (report.notes, report.left_out)
        )
        self._show(
            lambda: (
                [
                    tr("{} tracks, {} turnouts, {} signals").format(*counts),
                    *(sentence(note, station) for note in done.notes),
                    *map(report_text, notes),
                ],
                [*_left_out(left_out), *_listed(doubts, station)],
            )
        )
        self.imported.emit(session, done)

    def _write(self) -> None:
        self.training.setText(tr("Invent signals and sections, for training"))
        self.afresh.setText(tr("Start afresh, and keep none of this map's names or edits"))
        examples = {
            self.crs: "EPSG:4548",
            self.shift: "DX,DY,DZ,RX,RY,RZ,PPM",
            self.box: tr("west, south, east, north"),
        }
        for field, example in examples.items():
            field.setPlaceholderText(example)
        self._show(self._report)

    def _lay_out(self) -> None:
        own, file, drive, report = (
            Pane(t) for t in (later("Map file"), later("Import"), later("Survey by driving"), later("Report"))
        )
        own.column.addLayout(row(self.map_file, self.open_key))
        own.column.addWidget(self.training)
        own.column.addWidget(self.afresh)
        file.add_keys(self.import_key)
        file.column.addWidget(
            label(
                later(
                    "A surveyor's table, CASS points, DXF, a shapefile, GeoPackage, GeoJSON, KML, GPX or OpenStreetMap."
                ),
                "note",
                wrap=True,
            )
        )
        file.column.addLayout(
            form(
                (later("Source"), self.source),
                (later("Coordinate system"), self.crs),
                (later("Datum shift"), self.shift),
                (later("Only this part"), self.box),
                (later("Layers of the rails"), self.layers),
            )
        )
        drive.add_keys(self.drift_key, self.survey_key)
        drive.column.addWidget(
            label(
                later(
                    "Drive every road twice. The corrections must be in CGCS2000, which lies about 0.8 m from WGS 84."
                ),
                "note",
                wrap=True,
            )
        )
        captions = (
            later("Antenna left of centre"),
            later("Antenna to the front end"),
            later("Antenna to the rear end"),
        )
        drive.column.addLayout(
            form((later("Logs or records"), self.logs), *zip(captions, self.antenna, strict=True))
        )
        report.column.addWidget(self.job)
        report.column.addWidget(self.report, 1)
        panes = QVBoxLayout(left := QWidget())
        panes.setContentsMargins(0, 0, 0, 0)
        for pane in (own, file, drive):
            panes.addWidget(pane)
        panes.addStretch(1)
        QVBoxLayout(self).addWidget(split(ACROSS, {scrolled(left): 500, report: 500}))


def _listed(doubts: Doubts, station: Station) -> list[str]:
    return [with_place_names(station, tr(text).format(one)) for text, some in doubts.items() for one in some]


def _left_out(lines: Sequence[str]) -> list[str]:
    return [tr("Left out: {}").format(report_text(line)) for line in lines]
