"""A track's gradients: its profile, and a table of where each begins."""

from itertools import accumulate

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QTableWidgetItem, QVBoxLayout, QWidget

from app.engineering.editing.properties import number_in, shown
from app.engineering.editing.reshaping import with_gradients
from app.station.position import Direction, Leg
from app.station.station import Station
from ui import theme
from ui.controls import label
from ui.language import later, tr
from ui.table import Grid
from ui.workbench.document import Document

MARGIN_PX, LABEL_PX = 8, 18
LEAST_RISE_M = 0.5


class Profile(QWidget):
    def __init__(self, editor: "GradientEditor") -> None:
        super().__init__()
        self._editor = editor
        self.pieces: list[tuple[float, float, float]] = []
        self.setFixedHeight(110)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        share = (event.position().x() - MARGIN_PX) / (self.width() - 2 * MARGIN_PX)
        self._editor.begin_at(round(min(max(share, 0.0), 0.99) * self.pieces[-1][1]))

    def paintEvent(self, event: QPaintEvent) -> None:
        area = QRectF(self.rect()).adjusted(MARGIN_PX, LABEL_PX, -MARGIN_PX, -LABEL_PX)
        heights_m = list(
            accumulate(((to_m - from_m) * rise / 1000 for from_m, to_m, rise in self.pieces), initial=0.0)
        )
        middle_m, range_m = (
            (max(heights_m) + min(heights_m)) / 2,
            max(max(heights_m) - min(heights_m), LEAST_RISE_M),
        )
        offsets_m = [0.0, *(to_m for _, to_m, _ in self.pieces)]
        points = [
            QPointF(
                area.left() + at_m / offsets_m[-1] * area.width(),
                area.center().y() - (z - middle_m) / range_m * area.height(),
            )
            for at_m, z in zip(offsets_m, heights_m, strict=True)
        ]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(theme.BLACK))
            painter.setPen(theme.pen(theme.FREE, 2.5))
            painter.drawPolyline(QPolygonF(points))
            painter.setFont(theme.font(12))
            for (_, _, rise), start, end in zip(self.pieces, points, points[1:], strict=False):
                painter.setPen(theme.pen(theme.EDGE, 1, Qt.PenStyle.DotLine))
                painter.drawLine(QPointF(start.x(), 0), QPointF(start.x(), self.height()))
                painter.setPen(QColor(theme.TEXT))
                painter.drawText(
                    QRectF(start.x(), 0, end.x() - start.x(), LABEL_PX), theme.CENTRE, f"{rise:+g}‰"
                )
            painter.setPen(QColor(theme.MUTED))
            painter.drawText(
                QRectF(area.left(), area.bottom(), area.width(), LABEL_PX),
                theme.RIGHT,
                f"{offsets_m[-1]:.1f} m",
            )


class GradientEditor(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._track = document, ""
        self.profile, self.table = (
            Profile(self),
            Grid((later("From, m"), later("‰, uphill along the track")), 1),
        )
        self.table.verticalHeader().hide()
        self.table.setMinimumHeight(130)
        self.table.itemChanged.connect(self._enter)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 6, 0, 0)
        column.addWidget(
            label(
                later("Click the profile where a gradient begins. Clear a row to remove it."),
                "note",
                wrap=True,
            )
        )
        column.addWidget(self.profile)
        column.addWidget(self.table, 1)

    def show_track(self, track: str) -> None:
        station, self._track = self._document.station, track
        self.profile.pieces = station.gradient_profile(Leg(track, Direction.ALONG))
        self.profile.update()
        rows = [*station.tracks[track].gradients, (None, None)]
        self.table.blockSignals(True)
        self.table.setRowCount(len(rows))
        for down, values in enumerate(rows):
            for across, value in enumerate(values):
                self._cell(down, across).setText(shown(value))
        self.table.blockSignals(False)

    def begin_at(self, offset_m: int) -> None:
        last = self.table.rowCount() - 1
        self._cell(last, 0).setText(str(offset_m))
        self.table.setCurrentCell(last, 1)
        self.table.editItem(self._cell(last, 1))

    def _cell(self, down: int, across: int) -> QTableWidgetItem:
        if (item := self.table.item(down, across)) is None:
            self.table.setItem(down, across, item := QTableWidgetItem())
        return item

    def _enter(self, item: QTableWidgetItem) -> None:
        rows = [
            [self._cell(down, across).text().strip() for across in (0, 1)]
            for down in range(self.table.rowCount())
        ]

        def entered(station: Station) -> Station:
            return with_gradients(
                station, self._track, [(number_in(at), number_in(rise)) for at, rise in rows if at and rise]
            )

        is_half_typed = item.row() == len(rows) - 1 and not all(rows[-1])
        if not is_half_typed and not self._document.edit(tr("Gradients"), entered):
            self.show_track(self._track)
