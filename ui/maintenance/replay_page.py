"""Replay: one timeline drives the diagram, the DMI, the plots and the explanation (VSTR 7.6.2)."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QTabWidget, QVBoxLayout, QWidget

from app.analysis.archive import Archive
from app.analysis.exports import bytes_in
from app.analysis.first_cause import explain
from app.analysis.history import Found, History
from app.analysis.interventions import episodes, reason_for
from app.analysis.replay import CabMoment, GroundMoment, Replay
from app.analysis.search import search
from app.analysis.stretch import Stretch
from app.errors import InputError
from app.recording.periods import EVER, By, ClockTime, Period, local, moment_text, period_at
from app.recording.schema import Event, EventKind
from app.station.station import Station
from ui.cab.dmi import overlay_of
from ui.controls import ACROSS, DOWN, card, row, split
from ui.diagram.scene import Overlay
from ui.error_wording import error_text
from ui.folding import Folding, Tabs
from ui.language import Retranslate, later, tr
from ui.maintenance import wording
from ui.maintenance.cab_screen import CabScreen
from ui.maintenance.choosers import ask_where
from ui.maintenance.incident_printout import Incident, save_incident_pdf
from ui.maintenance.marked_diagram import Marks, YardPane
from ui.maintenance.page import Page
from ui.maintenance.playback_keys import PlaybackKeys
from ui.maintenance.reason_pane import ReasonPane
from ui.maintenance.run_plots import TimePlots
from ui.maintenance.search_pane import SearchPane
from ui.menu import Menu
from ui.operator.picture import Picture
from ui.table import Row, Table

SPANS_S = {120: later("2 minutes"), 600: later("10 minutes"), 3600: later("1 hour")}
PAST = 2 / 3  # of the plots' width lies before the moment
MARKED = (EventKind.INTERVENTION, EventKind.ALARM, EventKind.UNLOCK, EventKind.HOOK, EventKind.OFFICE_ALARM)
WIRES_S, MOST_BYTES = 1.0, 240
BEYOND_S, WIDE_PX = 0.001, 1300


class ReplayPage(Page):
    def __init__(self, archive: Archive, shifts: Sequence[ClockTime], searching: bool = True) -> None:
        """Unless it is `searching`, whoever holds it chooses the moment."""
        super().__init__()
        self._archive, self.time_s = archive, 0.0
        self.replay = Replay(archive, None)
        self._day = Period(0, 0)
        self._stretch: tuple[object, Stretch] | None = None
        self._explained: Found[Event] | None = None
        self._picture: tuple[Station, Picture] | None = None
        self.search, self.why = SearchPane(archive, shifts), ReasonPane(self.report)
        self.locomotive = Menu[str | None](
            lambda n: tr("Locomotive {}").format(n or "–"), [None], self._follow
        )
        self.span, self.trail = Menu.of(SPANS_S, self.write), QCheckBox()
        self.trail.setChecked(True)
        self.yard, self.cab_screen = YardPane(later("Yard"), self.trail), CabScreen()
        self.plots, self.tabs = TimePlots(), QTabWidget()
        self.wires = Table((later("Time"), later("Port"), later("Bytes")), stretched=2)
        self.transport = PlaybackKeys(self.locomotive, self.span)
        self.job = self.search.job
        self._connect()
        self._lay_out(searching)

    def load(self) -> None:
        self.search.search()

    def write(self) -> None:
        if self.time_s:
            self.seek(self.time_s)

    def stop(self) -> None:
        super().stop()
        self.transport.play(False)

    def show_event(self, found: Found[Event]) -> None:
        self.go_to(found.time_s, found.locomotive, found.path)

    def go_to(self, time_s: float, locomotive: str | None, path: Path | None = None) -> None:
        self.transport.play(False)
        self.locomotive.offer([*self._archive.locomotives()] or [None])
        self.locomotive.show_value(locomotive or self.locomotive.value)
        if self.replay.locomotive != self.locomotive.value or not self.time_s:
            self.replay, self._day = Replay(self._archive, self.locomotive.value), Period(0, 0)
        self.replay.cab.keep_to(path)
        self.seek(time_s)

    def seek(self, time_s: float) -> None:
        self.time_s = time_s
        cab, ground = self.replay.cab_at(time_s), self.replay.ground_at(time_s)
        if not self._day.holds(time_s) or time_s > self.transport.timeline.whole.to_s:
            self._open_day()
        window = Period(time_s - self.span.value * PAST, time_s + self.span.value * (1 - PAST))
        stretch = self._stretch_over(window)
        self.transport.show_time(time_s)
        self.cab_screen.show_moment(cab)
        self.plots.show_time(time_s, window)
        trail = stretch.trail(window._replace(to_s=time_s)) if self.trail.isChecked() else ()
        self.yard.show_yard(*self._overlay(cab, ground), Marks(trail=trail))
        if (rise := stretch.latest_rise(time_s)) != self._explained:
            self._explained, reason = rise, reason_for(rise, self.replay) if rise else None
            told = explain(self._archive, rise, reason) if rise else None
            station = self._archive.station_at(rise.path) if rise else None
            self.why.show_grounds(rise.time_s if rise else time_s, reason, stretch.samples, told, station)
            self.tabs.setTabEnabled(1, reason is not None)
        if self.tabs.currentWidget() is self.wires:
            self._show_wires()

    def report(self, path: Path | None = None) -> None:
        """Of the intervention that is explained, or else of the moment that is shown."""
        if self._explained:
            self.go_to(self._explained.time_s, self._explained.locomotive, self._explained.path)
        name = f"incident-{local(self.time_s):%Y%m%d-%H%M%S}"
        if not (path := path or ask_where(self, name, (".pdf",))):
            return
        pictures = {
            "dmi": self.cab_screen.picture(),
            "yard": self.yard.picture(self.replay.locomotive),
        }
        stretch = self._stretch_over(Period(self.time_s - 60, self.time_s + 60))
        incident = Incident(self.time_s, self.replay, self.why.grounds, stretch, pictures, self.why.told)
        try:
            save_incident_pdf(incident, path)
        except InputError as error:
            self.job.say(error_text(error), problem=True)
        else:
            self.saved(Path(path.name))

    def _connect(self) -> None:
        self.search.chosen.connect(self.show_event)
        self.search.searched.connect(self._begin)
        self.plots.sought.connect(self.seek)
        self.transport.sought.connect(self.seek)
        self.transport.advanced.connect(self._advance)
        self.transport.stepped.connect(
            lambda sense: self.seek(self.replay.step(self.time_s, sense) or self.time_s)
        )
        self.transport.jumped.connect(self._jump)
        self.trail.toggled.connect(self.write)
        self.tabs.currentChanged.connect(self.write)

    def _lay_out(self, searching: bool) -> None:
        for page in (self.plots, self.why.plot, self.wires):
            self.tabs.addTab(page, "")
        self.tabs.setTabEnabled(1, False)
        Retranslate(self.tabs, self._name_parts)
        cab = card()
        cab.setLayout(row(self.cab_screen))

        def wide() -> QWidget:
            stage = split(DOWN, {self.yard: 330, split(ACROSS, {cab: 620, self.tabs: 500}): 480})
            side = split(DOWN, {self.search: 440, self.why: 500})
            whole = split(ACROSS, {side: 470, self._over_the_keys(stage): 1110})
            side.setVisible(searching)
            return whole

        def narrow() -> QWidget:
            side = {later("Search"): self.search, later("Why it acted"): self.why, later("Plots"): self.tabs}
            stage = split(DOWN, {self.yard: 220, cab: 320})
            return self._over_the_keys(split(ACROSS, {Tabs(side): 440, stage: 540}))

        self.column.addWidget(Folding(wide, narrow, WIDE_PX if searching else 0))

    def _over_the_keys(self, upper: QWidget) -> QWidget:
        column = QVBoxLayout(both := QWidget())
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(upper, 1)
        column.addWidget(self.transport)
        return both

    def _name_parts(self) -> None:
        self.trail.setText(tr("Trail"))
        for index, name in enumerate((tr("Against time"), tr("Approach"), tr("Wires"))):
            self.tabs.setTabText(index, name)

    def _begin(self) -> None:
        """At the latest intervention, which is most often what someone has come for."""
        self._day = Period(0, 0)
        if self.time_s:
            return
        if latest := max(
            episodes(reversed(self.search.found)), key=lambda one: one.first.time_s, default=None
        ):
            table = self.search.table
            table.selectRow(self.search.found.index(latest.hardest))
            QTimer.singleShot(
                0, table, lambda: table.scrollTo(table.currentIndex(), table.ScrollHint.PositionAtCenter)
            )
        elif extent := self._archive.extent():
            self.go_to(max(extent.to_s - 5, extent.from_s), None)

    def _follow(self) -> None:
        self.go_to(self.time_s, self.locomotive.value)

    def _advance(self, seconds: float) -> None:
        """It skips over a time with no record, and pauses after the last."""
        time_s = self.time_s + seconds
        if not any(span.holds(time_s) for span in self.transport.timeline.recorded):
            later_s = (
                max(span.from_s, time_s)
                for span in self.replay.recorded(Period(time_s, time_s + 86_400))
                if span.to_s > time_s
            )
            if (time_s := min(later_s, default=0.0)) == 0.0:
                return self.transport.play(False)
        return self.seek(time_s)

    def _jump(self, sense: int) -> None:
        """To the nearest event of the locomotive, kind, place and user that the search is for."""
        period = Period(self.time_s + BEYOND_S, EVER.to_s) if sense > 0 else Period(0, self.time_s - BEYOND_S)
        query = self.search.query._replace(period=period)
        if found := search(self._archive, query, most=1, newest_first=sense < 0):
            self.show_event(found[0])
            text = wording.event_text(found[0].row, self._archive.station_at(found[0].path))
            self.job.say(f"{moment_text(found[0].time_s)[11:]} {text}")
        else:
            self.job.say(tr("There is no later event.") if sense > 0 else tr("There is no earlier event."))

    def _open_day(self) -> None:
        self._day = day = period_at(self.time_s, By.DAY)
        recorded = [
            span for span in self.replay.recorded(day) if span.to_s > day.from_s and span.from_s < day.to_s
        ]
        from_s = max(min([self.time_s, *(span.from_s for span in recorded)]), day.from_s)
        to_s = min(max([self.time_s + 1, *(span.to_s for span in recorded)]), day.to_s)
        events = History(self._archive, day, self.replay.locomotive).events(*MARKED)
        marks = [
            (found.time_s, wording.event_colour(found.row)) for found in events if found.row.name != "none"
        ]
        self.transport.timeline.show_day(Period(from_s, to_s), recorded, marks)
        self._stretch = None

    def _stretch_over(self, window: Period) -> Stretch:
        whose, length_s = (self.replay, self.replay.cab.path), window.to_s - window.from_s
        if not (self._stretch and self._stretch[0] == whose and self._stretch[1].covers(window)):
            wider = Period(window.from_s - length_s / 2, window.to_s + length_s / 2)
            self._stretch = whose, Stretch(self._archive, wider, self.replay.locomotive, self.replay.cab.path)
            self.plots.show_run(self._stretch[1].samples, self._stretch[1].interventions)
        return self._stretch[1]

    def _overlay(self, cab: CabMoment | None, ground: GroundMoment | None) -> tuple[Station | None, Overlay]:
        """The ground saw every locomotive. Without its record, it is what this cab knew."""
        ahead = cab.view.outputs.verdict.signal if cab and cab.view else None
        signals = frozenset(ahead[:1] if ahead else ())
        if ground and not (cab and cab.role != "cab"):
            if self._picture is None or self._picture[0] is not ground.station:
                self._picture = ground.station, Picture(ground.station)
            overlay = self._picture[1].overlay(ground.view, ())
            return ground.station, replace(overlay, named=overlay.named | signals)
        if cab and cab.view:
            named = [replace(cab.view.outline, name=self.replay.locomotive or "")] if cab.view.outline else []
            return cab.station, replace(overlay_of(cab.view), consists=named, named=signals)
        return None if self.yard.diagram else self._archive.newest_station(), Overlay()

    def _show_wires(self) -> None:
        players = {
            "": self.replay.cab,
            **{f"{host} · ": player for host, player in self.replay.grounds.items()},
        }
        reads = [
            (at_s - ago_s, f"{host}{wording.device_text(port)} {'←' if way == 'in' else '→'}", data)
            for host, player in players.items()
            for at_s, cycle in player.recent(self.time_s, WIRES_S)
            for ago_s, port, way, data in bytes_in(cycle.heard)
        ]
        self.wires.show_rows(
            [
                Row(read, (moment_text(read[0])[11:], read[1], _readable(read[2])))
                for read in sorted(reads, reverse=True)
            ]
        )


def _readable(data: bytes) -> str:
    text, more = data[:MOST_BYTES].decode("latin-1"), " …" * (len(data) > MOST_BYTES)
    is_text = text.isascii() and "".join(text.split()).isprintable()
    return (
        text.strip().replace("\r\n", "\u2028") + more
        if is_text
        else data[:48].hex(" ") + " …" * (len(data) > 48)
    )
