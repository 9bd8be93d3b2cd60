"""Shift, day and month statistics (VSTR 7.2.12)."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyqtgraph as pg

from app.analysis.archive import Archive
from app.analysis.history import History, Progress
from app.analysis.shift_report import ShiftReport, plain_figures, shift_report
from app.analysis.statistics import Statistics, Topic
from app.errors import InputError
from app.recording.periods import By, ClockTime, local
from app.station.station import Station
from ui import theme
from ui.calls.times_pane import FetchTimes, TimesPane
from ui.controls import DOWN, button, split
from ui.error_wording import error_text
from ui.folding import Tabs
from ui.language import later, tr
from ui.maintenance.choosers import Scope, ask_where
from ui.maintenance.figures import COLUMNS, figure_cells
from ui.maintenance.page import Page, pane
from ui.maintenance.places import Places
from ui.maintenance.plots import Plots, on_white
from ui.maintenance.shift_printout import save_shift_pdf
from ui.maintenance.wording import ALERT
from ui.menu import Menu
from ui.table import Row, Table

GROUPINGS = {By.SHIFT: later("By shift"), By.DAY: later("By day"), By.MONTH: later("By month")}
BARS = {later("Interventions"): ALERT, later("Unlocks"): theme.ACCENT, later("Cab alarms"): theme.ORANGE}
MOST_LABELS, FEWEST_SLOTS = 10, 8


class StatisticsPage(Page):
    def __init__(
        self, archive: Archive, shifts: Sequence[ClockTime], call_times: FetchTimes | None = None
    ) -> None:
        super().__init__()
        self._archive, self._shifts = archive, shifts
        self.report: tuple[ShiftReport, Station | None] | None = None
        self.scope, self.by = Scope(archive, shifts, "7", self.load).in_a_row(), Menu.of(GROUPINGS, self.load)
        self.table, self.chart = Table((later("Period"), *COLUMNS), stretched=None), _Chart()
        self.places = Places(
            later("Where they cluster"), (Topic.INTERVENTIONS, Topic.UNLOCKS, Topic.ALARMS, Topic.HOOKS)
        )
        self.add_tools(
            (self.scope, self.by), (button(later("Refresh"), self.load), button(later("Export"), self.export))
        )
        figures = pane(later("Statistics"), split(DOWN, {self.chart: 200, self.table: 270}))
        shunting = split(DOWN, {figures: 520, self.places: 380})
        self.calls = TimesPane(call_times) if call_times else None
        self.tabs = (
            Tabs({later("Shunting"): shunting, later("Help calls"): self.calls}) if self.calls else None
        )
        self.column.addWidget(self.tabs or shunting, 1)

    def load(self) -> None:
        period, locomotive, by = self.scope.period(), self.scope.locomotive.value, self.by.value

        def work(archive: Archive, progress: Progress) -> tuple[ShiftReport, Station | None]:
            report = shift_report(History(archive, period, locomotive), by, self._shifts, progress)
            return report, archive.newest_station()

        self.job.read(self._archive, work, self._show)
        if self.calls:
            self.calls.load(period)

    def stop(self) -> None:
        super().stop()
        if self.calls:
            self.calls.job.stop()

    def write(self) -> None:
        if self.report is None:
            return
        statistics = self.report[0].statistics
        rows = [
            Row(period, [period.label(statistics.by), *figure_cells(f)]) for period, f in statistics.periods
        ]
        total = Row("total", [tr("Total"), *figure_cells(statistics.total)], ground=theme.RAISED)
        self.table.show_rows([total, *reversed(rows)])
        self.chart.show_statistics(statistics)
        self.places.show_places(statistics, self.report[1])
        self.job.say("" if rows else tr("There is no record of this period."))

    def export(self, path: Path | None = None) -> None:
        if self.calls and self.tabs and self.tabs.currentWidget() is self.calls:
            return self.export_table("help-calls", self.calls.cells(), path)
        if not (self.report and (path := path or ask_where(self, "statistics", (".xlsx", ".csv", ".pdf")))):
            return None
        statistics = self.report[0].statistics
        if path.suffix.lower() != ".pdf":
            headings = [
                tr("Period"),
                *(f"{tr(name)}{unit}" for name, unit in zip(COLUMNS, _UNITS, strict=True)),
            ]
            rows = [
                [period.label(statistics.by), *plain_figures(f).values()] for period, f in statistics.periods
            ]
            return self.export_table("", [headings, *rows], path)
        try:
            save_shift_pdf(*self.report, path)
        except InputError as error:
            return self.job.say(error_text(error), problem=True)
        return self.saved(path)

    def _show(self, report: tuple[ShiftReport, Station | None]) -> None:
        self.report = report
        self.write()


_UNITS = ("", " (%)", *[""] * 8, " (s)", " (s)", "")


class _Chart(Plots):
    def __init__(self) -> None:
        super().__init__()
        self._plot = self.add_plot("", timed=False)
        self._plot.showGrid(x=False)
        self._bars = [
            pg.BarGraphItem(x=[0], height=[0], width=0.26, brush=on_white(colour), pen=None)
            for colour in BARS.values()
        ]
        for (name, colour), bars in zip(BARS.items(), self._bars, strict=True):
            self.add_curve(self._plot, name, colour)
            self._plot.addItem(bars)

    def show_statistics(self, statistics: Statistics) -> None:
        periods = statistics.periods
        counts = np.array([(f.interventions.total(), f.unlocks, f.alarms) for _, f in periods] or [(0, 0, 0)])
        for index, bars in enumerate(self._bars):
            bars.setOpts(x=np.arange(len(counts)) + 0.28 * (index - 1), height=counts[:, index])
        form = {By.SHIFT: "%m-%d %H:%M", By.DAY: "%m-%d", By.MONTH: "%Y-%m"}[statistics.by]
        labels = [(index, local(period.from_s).strftime(form)) for index, (period, _) in enumerate(periods)]
        self._plot.getAxis("bottom").setTicks([labels[:: len(labels) // MOST_LABELS + 1]])
        most = max(int(counts.max()), 4)
        self._plot.getAxis("left").setTicks([[(n, str(n)) for n in range(0, most + 1, most // 4)]])
        self._plot.setRange(
            xRange=(-0.6, max(len(counts), FEWEST_SLOTS) - 0.4), yRange=(0, most * 1.08), padding=0
        )
