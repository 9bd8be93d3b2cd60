"""Voltage trends by working state, by day, month and year."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox

from app.files.spreadsheets import Cell
from app.mss.entries import Channel
from app.mss.parts import State
from app.mss.trends import Trend, read_trend
from app.mss.working_states import STATES_OF, WORDS, Working
from app.recording.periods import By, Period, local, midnight_s, period_at
from ui.controls import ACROSS, Choice, button, label, set_role, split
from ui.equipment import wording
from ui.equipment.page import EquipmentPage, choose
from ui.equipment.source import Source
from ui.equipment.trend_plot import Layout, TrendPlot
from ui.language import later, said, tr
from ui.maintenance.page import pane
from ui.table import Row, Table
from ui.theme import CENTRE

SPANS = {"day": later("One day"), "month": later("One month"), "year": later("One year")}
LAYOUTS = {
    Layout.MERGED: later("Merged"),
    Layout.SEPARATE: later("Separate"),
    Layout.SPLICED: later("Spliced"),
}
READ_AGAIN_S = 30.0


class TrendsPage(EquipmentPage):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._channels: dict[str, Channel] = {}
        self._at_s, self._read_s = source.clock(), 0.0
        self._wanted: tuple[str, Period] | None = None
        self.trend: Trend | None = None
        self.voltages = Table((later("Voltage"), later("Now")), stretched=1)
        self.voltages.itemSelectionChanged.connect(self._read)
        self.span, self.layout_choice = (
            Choice(SPANS, lambda _: self._read()),
            Choice(LAYOUTS, lambda _: self._draw()),
        )
        self.span.setFixedWidth(250)
        self.layout_choice.setFixedWidth(250)
        self.earlier, self.later = (
            button(mark, partial(self.step, by), "square") for mark, by in (("◀", -1), ("▶", 1))
        )
        self.date, self.finding = label(role="lead"), label(wrap=True)
        self.date.setFixedWidth(96)
        self.date.setAlignment(CENTRE)
        self.boxes = {state: QCheckBox() for state in (*list(Working)[1:], Working.UNKNOWN)}
        for state, box in self.boxes.items():
            box.setChecked(state is not Working.UNKNOWN)
            box.clicked.connect(self._draw)
        self.plot = TrendPlot()
        self.plot.time_clicked.connect(self._zoom_in)
        self.curves, listed = (
            pane("", self.plot, *self.boxes.values()),
            pane(later("Voltages"), self.voltages),
        )
        self.curves.heading.setSpacing(14)
        self.curves.column.insertWidget(1, self.finding)
        listed.setMinimumWidth(270)
        left = (self.span, self.earlier, self.date, self.later, self.layout_choice)
        self.add_tools(left, (button(later("Export"), self.export),))
        self.column.addWidget(split(ACROSS, {listed: 190, self.curves: 810}), 1)

    @property
    def period(self) -> Period:
        if self.span.value == "year":
            year = local(self._at_s).year
            return Period(midnight_s(date(year, 1, 1)), midnight_s(date(year + 1, 1, 1)))
        return period_at(self._at_s, By(self.span.value))

    def load(self) -> None:
        """It opens at the newest reading, so an old file is as ready as a live one."""
        self._at_s = self.asked(lambda reader: reader.newest_s() or 0.0) or self._at_s

    def show_subject(self, name: str) -> None:
        if any(subject == name and part.state is State.WARNING for subject, part in self.parts_of("trends")):
            self.span.show_value("month")
            self.layout_choice.show_value(Layout.SEPARATE)
        choose(self.voltages, name)
        self._read()

    def step(self, by: int) -> None:
        self._at_s = self.period.to_s if by > 0 else self.period.from_s - 1
        self._read()

    def write(self) -> None:
        self.tick()
        self._draw()

    def tick(self) -> None:
        self._channels = {
            channel.name: channel for channel in self.asked(lambda reader: reader.channels()) or []
        }
        rows = dict.fromkeys(self._channels, (State.PLAIN, ""))
        for name, part in sorted(self.parts_of("trends"), key=lambda item: item[1].state):
            text = (
                wording.says_text(part)
                if part.state > State.NORMAL
                else f"{wording.value_text(part)} · {said(part.says or WORDS[Working.UNKNOWN])}"
            )
            rows[name] = part.state, text
        in_order = sorted(rows.items(), key=lambda row: -max(row[1][0], State.UNKNOWN))
        self.voltages.show_rows(
            [Row(name, (name, text), wording.colour(state)) for name, (state, text) in in_order]
        )
        choose(self.voltages)
        now_s = self.source.clock()
        if self.source.is_running and self.period.holds(now_s) and now_s - self._read_s > READ_AGAIN_S:
            self._wanted = None
            self._read()

    def export(self, path: Path | None = None) -> None:
        headings = (
            later("Time"),
            later("State"),
            later("Readings"),
            later("Least"),
            later("Mean"),
            later("Most"),
        )
        rows: list[Sequence[Cell]] = []
        for state, trace in self.trend.traces.items() if self.trend else ():
            columns = (
                trace.times_s,
                trace.numbers.astype(int),
                trace.least_v,
                trace.means_v.round(2),
                trace.most_v,
            )
            rows += [
                [wording.moment(t), said(WORDS[state]), *rest]
                for t, *rest in zip(*(c.tolist() for c in columns), strict=True)
            ]
        self.export_table(
            "trend", [[tr(heading) for heading in headings], *sorted(rows, key=lambda row: str(row[0]))], path
        )

    def _zoom_in(self, time_s: float) -> None:
        self._at_s = time_s
        self.span.step(-1)

    def _read(self) -> None:
        channel, period = self._channels.get(str(self.voltages.chosen)), self.period
        if channel and (channel.name, period) != self._wanted:
            self._wanted, self._read_s = (channel.name, period), self.source.clock()
            self.job.start(
                lambda _: self.source.ask(lambda reader: read_trend(reader, channel, period)),
                self._have_read,
            )

    def _have_read(self, trend: Trend) -> None:
        self.trend = trend
        self._draw()

    def _draw(self) -> None:
        trend = self.trend
        thing = trend.channel.thing if trend else None
        own = (*STATES_OF.get(thing.kind, ()), Working.UNKNOWN) if thing else (Working.UNKNOWN,)
        for state, box in self.boxes.items():
            box.setText(said(WORDS[state]))
            box.setVisible(state in own and len(own) > 1)
        self.date.setText(
            f"{local(self._at_s):%Y-%m-%d}"[: {"day": 10, "month": 7, "year": 4}[self.span.value]]
        )
        self.curves.title.setText(trend.channel.name if trend else tr("No voltage is being measured."))
        self.plot.show_trend(
            trend, [s for s in own if self.boxes[s].isChecked() or len(own) == 1], self.layout_choice.value
        )
        set_role(self.finding, "problem" if trend and trend.drifts else "muted")
        self.finding.setText(_finding(trend) if trend else "")


def _finding(trend: Trend) -> str:
    words = tr(
        "{}: {:+.2f} V a day over the last {} days. At that rate it reaches its limit of {:g} V in {:.0f} days."
    )
    lines = [
        wording.marked(
            State.WARNING, words.format(said(WORDS[state]), d.v_a_day, d.over_days, d.limit_v, d.days_left)
        )
        for state, d in trend.drifts.items()
    ]
    if not trend.traces:
        return tr("Nothing was measured in this period.")
    return "\n".join(lines) or tr("No drift towards a limit is seen. Double-click to look closer.")
