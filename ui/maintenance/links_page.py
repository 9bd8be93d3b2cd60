"""Link quality: now, over a period, and where in the yard the radio and the satellites fail (VSTR 8.5.2.5)."""

from collections import defaultdict, deque
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QWidget

from app.analysis.archive import Archive
from app.analysis.history import History, Progress
from app.analysis.link_history import Link, Sums, link_history
from app.analysis.statistics import Statistics, Topic
from app.files.spreadsheets import Cell
from app.ground.office.view import OfficeView
from app.network.quality import WINDOW_S, LinkQuality
from app.recording.periods import By, ClockTime
from app.station.station import Station
from ui import theme
from ui.controls import ACROSS, DOWN, button, split
from ui.folding import Folding, Tabs
from ui.language import later, tr
from ui.maintenance import plant_rows
from ui.maintenance.choosers import Scope
from ui.maintenance.page import Page, pane
from ui.maintenance.places import Places
from ui.maintenance.plots import Plots, numbers
from ui.maintenance.wording import ALERT
from ui.table import Table

PLOTTED_S, WIDE_PX = 600, 1450

Read = tuple[dict[Link, Sums], Statistics, Station | None]


class LinksPage(Page):
    def __init__(self, archive: Archive, shifts: Sequence[ClockTime], live: bool) -> None:
        super().__init__()
        self._archive = archive
        self._read: Read | None = None
        self._readings: dict[Link, deque[tuple[int, LinkQuality]]] = defaultdict(
            lambda: deque(maxlen=round(PLOTTED_S / WINDOW_S))
        )
        self._read_s = 0
        self.scope = Scope(archive, shifts, "1", self.load).in_a_row()
        self.now, self.past = (
            Table(plant_rows.LINK_HEADINGS, stretched=1 if live else None) for _ in range(2)
        )
        self.now.itemSelectionChanged.connect(self._plot)
        self.plot, self.places = (
            _QualityPlot(),
            Places(later("Where reception fails"), (Topic.RADIO, Topic.SATELLITES)),
        )
        self.add_tools(
            (self.scope,), (button(later("Refresh"), self.load), button(later("Export"), self.export))
        )
        tables: QWidget = pane(later("Over the period"), self.past)
        if live:
            past, now = tables, pane(later("Now"), self.now)
            plot = pane(later("Last ten minutes"), self.plot)
            tables = Folding(
                lambda: split(ACROSS, {now: 580, plot: 420, past: 580}),
                lambda: split(
                    ACROSS, {Tabs({later("Now"): now, later("Over the period"): past}): 640, plot: 360}
                ),
                WIDE_PX,
            )
        self.column.addWidget(split(DOWN, {tables: 500, self.places: 400}), 1)

    def hear(self, view: OfficeView | None) -> None:
        """Whether or not this page is in front, so that its plot has a past."""
        links = plant_rows.live_links(view) if view else {}
        if view and abs(view.time_s - self._read_s) >= WINDOW_S:
            self._read_s = view.time_s
            for link, quality in links.items():
                self._readings[link].append((view.time_s, quality))
            self._plot()
        if self.isVisible():
            self.now.show_rows(plant_rows.link_rows(links))
            if self.now.chosen is None:
                self.now.selectRow(0)

    def load(self) -> None:
        period, locomotive = self.scope.period(), self.scope.locomotive.value

        def work(archive: Archive, progress: Progress) -> Read:
            history = History(archive, period, locomotive)
            return (
                link_history(history),
                Statistics(history, By.MONTH, progress=progress),
                archive.newest_station(),
            )

        self.job.read(self._archive, work, self._show)

    def write(self) -> None:
        if self._read:
            links, statistics, station = self._read
            self.past.show_rows(
                [
                    plant_rows.link_row(link, bool(s.heard), s.loss, s.delay_ms, s.jitter_ms)
                    for link, s in links.items()
                ]
            )
            self.places.show_places(statistics, station)

    def export(self, path: Path | None = None) -> None:
        rows: list[Sequence[Cell]] = [
            [
                tr("At"),
                tr("From"),
                tr("Network"),
                tr("Packets"),
                tr("Lost"),
                f"{tr('Delay')} (ms)",
                f"{tr('Jitter')} (ms)",
            ]
        ]
        for (link, sums), row in zip(
            self._read[0].items() if self._read else (), self.past.rows, strict=True
        ):
            rows.append([*row.cells[:2], link.network, sums.heard, sums.lost, sums.delay_ms, sums.jitter_ms])
        self.export_table("links", rows, path)

    def _show(self, read: Read) -> None:
        self._read = read
        self.write()

    def _plot(self) -> None:
        if isinstance(link := self.now.chosen, Link):
            self.plot.show_readings(self._readings[link], self._read_s)


class _QualityPlot(Plots):
    def __init__(self) -> None:
        super().__init__()
        self._upper = self.add_plot("%", ticks=False)
        self.loss = self.add_curve(self._upper, later("Loss"), ALERT)
        self._lower = self.add_plot("ms")
        self.delay = self.add_curve(self._lower, later("Delay"), theme.ACCENT)
        self.jitter = self.add_curve(self._lower, later("Jitter"), theme.YELLOW, dashed=True)
        for plot in (self._upper, self._lower):
            plot.setLimits(yMin=-0.3, minYRange=10)

    def show_readings(self, readings: Sequence[tuple[int, LinkQuality]], now_s: int) -> None:
        times_s = np.array([time_s for time_s, _ in readings], float)
        self.loss.setData(times_s, np.array([100 * quality.loss for _, quality in readings]))
        self.delay.setData(times_s, np.array(numbers(quality.delay_ms for _, quality in readings), float))
        self.jitter.setData(times_s, np.array(numbers(quality.jitter_ms for _, quality in readings), float))
        for plot in (self._upper, self._lower):
            plot.setXRange(now_s - PLOTTED_S, now_s, padding=0)
