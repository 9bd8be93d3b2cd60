"""The controls that say which records are meant, and where an export goes."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from pathlib import Path
from typing import Generic, TypeVar

from PySide6.QtCore import QDateTime
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QDateTimeEdit, QFileDialog, QWidget

from app.analysis.archive import Archive
from app.recording.periods import By, ClockTime, Period, period_at
from ui.controls import label, row
from ui.language import Retranslate, later, tr

Value = TypeVar("Value", bound=Hashable)

DAY_S = 86_400
SPANS = {
    "shift": later("Latest shift"),
    "1": later("Latest day"),
    "7": later("Last 7 days"),
    "30": later("Last 30 days"),
    "all": later("All records"),
    "typed": later("From and to"),
}
FILE_KINDS = {".xlsx": "Excel", ".csv": "CSV", ".geojson": "GeoJSON", ".pdf": "PDF"}


class Menu(QComboBox, Generic[Value]):
    """A drop-down list of values. Each caption is made afresh when the language changes."""

    def __init__(
        self, caption: Callable[[Value], str], values: Sequence[Value], chosen: Callable[[], object]
    ) -> None:
        super().__init__()
        self._caption, self.values = caption, list(values)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.activated.connect(lambda: chosen())
        Retranslate(self, lambda: self.offer(self.values))

    @classmethod
    def of(cls, captions: Mapping[Value, str], chosen: Callable[[], object]) -> "Menu[Value]":
        return cls(lambda value: tr(captions[value]), list(captions), chosen)

    @property
    def value(self) -> Value:
        return self.values[max(self.currentIndex(), 0)]

    def offer(self, values: Sequence[Value]) -> None:
        chosen, self.values = self.value, list(values)
        self.clear()
        self.addItems([self._caption(value) for value in values])
        self.show_value(chosen)

    def show_value(self, value: Value) -> None:
        self.setCurrentIndex(self.values.index(value) if value in self.values else 0)

    def choose(self, value: Value) -> None:
        self.show_value(value)
        self.activated.emit(self.currentIndex())


class MomentBox(QDateTimeEdit):
    def __init__(self, entered: Callable[[], object], seconds: bool = False) -> None:
        super().__init__()
        self._shown_s = 0
        self.setDisplayFormat("yyyy-MM-dd HH:mm" + ":ss" * seconds)
        self.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
        self.editingFinished.connect(lambda: self.time_s == self._shown_s or entered())

    @property
    def time_s(self) -> int:
        return self.dateTime().toSecsSinceEpoch()

    def show_time(self, time_s: float) -> None:
        self.setDateTime(QDateTime.fromSecsSinceEpoch(int(time_s)))
        self._shown_s = self.time_s


def locomotive_menu(archive: Archive, chosen: Callable[[], object]) -> Menu[str | None]:
    def caption(number: str | None) -> str:
        return tr("All locomotives") if number is None else tr("Locomotive {}").format(number)

    return Menu(caption, [None, *archive.locomotives()], chosen)


class Scope(QWidget):
    """A period and a locomotive. "Latest" is by the records and not by the clock, so old ones open as readily."""

    def __init__(
        self, archive: Archive, shifts: Sequence[ClockTime], span: str, changed: Callable[[], object]
    ) -> None:
        super().__init__()
        self._archive, self._shifts, self._changed = archive, shifts, changed
        self.span, self.locomotive = Menu.of(SPANS, changed), locomotive_menu(archive, changed)
        self.since, self.until = MomentBox(self._typed), MomentBox(self._typed)
        self.span.show_value(span)
        self.dash = label(role="muted")
        self.dash.setText("–")

    def in_a_row(self) -> "Scope":
        self.setLayout(row(self.span, self.since, self.dash, self.until, self.locomotive, spacing=4))
        return self

    def period(self) -> Period:
        """It looks at the folders again, since records are always being added."""
        self._archive.refresh()
        self.locomotive.offer([None, *self._archive.locomotives()])
        if self.span.value == "typed":
            return Period(self.since.time_s, self.until.time_s)
        now_s = QDateTime.currentSecsSinceEpoch()
        span = self.span.value
        # A file with a future date is not the latest shift.
        extent = self._archive.extent(math.inf if span == "all" else now_s + DAY_S) or Period(
            now_s, now_s + 1
        )
        period = period_at(extent.to_s - 1, By.SHIFT if span == "shift" else By.DAY, self._shifts)
        if span != "shift":
            first_s = extent.from_s if span == "all" else period.to_s - (int(span) - 0.5) * DAY_S
            period = period._replace(from_s=period_at(first_s, By.DAY).from_s)
        self.since.show_time(period.from_s)
        self.until.show_time(period.to_s)
        return period

    def _typed(self) -> None:
        self.span.show_value("typed")
        for box in (self.since, self.until):
            box.show_time(box.time_s)
        self._changed()


def ask_which(parent: QWidget, title: str, kind: str) -> Path | None:
    typed, _ = QFileDialog.getOpenFileName(parent, title, "", f"{kind};;*")
    return Path(typed) if typed else None


def ask_where(parent: QWidget, name: str, suffixes: Sequence[str]) -> Path | None:
    """A name with none of those suffixes is given the one of the kind that was chosen."""
    kinds = {f"{FILE_KINDS[suffix]} (*{suffix})": suffix for suffix in suffixes}
    typed, kind = QFileDialog.getSaveFileName(parent, tr("Export"), name, ";;".join(kinds))
    if not typed:
        return None
    return Path(typed if Path(typed).suffix.lower() in suffixes else typed + kinds.get(kind, suffixes[0]))
