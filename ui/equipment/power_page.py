"""The power supply panels and their UPSs: each value against its limits."""

from collections import defaultdict
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QPaintEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from app.mss.link import LINK
from app.mss.parts import Part, State, worst
from app.phrases import Phrase
from ui import theme
from ui.controls import ACROSS, label, split
from ui.equipment import wording
from ui.equipment.load_table import HEADINGS, load_rows
from ui.equipment.page import EquipmentPage
from ui.equipment.source import Source
from ui.equipment.wording import peer_text
from ui.language import later, said, tr
from ui.operator.pane import Pane
from ui.painting import Canvas
from ui.table import Table
from ui.theme import CENTRE, RIGHT

CARD_PX, GAP_PX, TITLE_PX, GAUGE_PX, LINE_PX = 330, 8, 44, 62, 30
LOADS_PX = 420
BEYOND = 0.3  # of the range between the limits, shown on each side of it

Card = tuple[str, Sequence[Part]]


class PowerPage(EquipmentPage):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.board, scroll = _Board(), QScrollArea(widgetResizable=True)
        scroll.setWidget(self.board)
        self.job.setMinimumHeight(24)
        self.add_tools(())
        self.loads = Table(HEADINGS, stretched=0)
        self.undesigned = label(
            later("The service has no power design. Make one on the workbench, and start it again."),
            "muted",
            wrap=True,
        )
        side = Pane(later("Loads, in VA"))
        side.setMinimumWidth(LOADS_PX)
        side.column.addWidget(self.loads, 1)
        side.column.addWidget(self.undesigned)
        self.column.addWidget(split(ACROSS, {scroll: 620, side: 380}), 1)

    def write(self) -> None:
        groups: dict[tuple[str, Phrase], list[Part]] = defaultdict(list)
        for peer in (peer for peer in self.source.snapshot.peers if peer.kind == "power"):
            for part in (part for part in peer.parts if part.group != LINK):
                groups[peer_text(peer.name), part.group].append(part)
        self.board.show_cards([(f"{name} · {said(group)}", parts) for (name, group), parts in groups.items()])
        self.loads.show_rows(load_rows(self.source.snapshot))
        self.undesigned.setVisible(self.source.is_running and not self.source.snapshot.designed_va)


class _Board(QWidget):
    """Each card goes into the column that is shortest so far."""

    def __init__(self) -> None:
        super().__init__()
        self._cards: Sequence[Card] = ()
        self.written: list[str] = []

    def show_cards(self, cards: Sequence[Card]) -> None:
        self._cards = cards
        self.setMinimumSize(QSize(CARD_PX, round(max((area.bottom() for area in self._areas()), default=0))))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas = Canvas(self, 1.0)
        try:
            for area, (title, parts) in zip(self._areas(), self._cards, strict=True):
                if area.intersects(event.rect()):
                    _draw_card(canvas, area, title, parts)
            if not self._cards:
                canvas.write(
                    QRectF(self.rect()), tr("No power supply has reported."), 16, theme.MUTED, CENTRE
                )
        finally:
            canvas.end()
        self.written = canvas.written

    def _areas(self) -> list[QRectF]:
        tops = [0.0] * max(self.width() // CARD_PX, 1)
        width, areas = (self.width() + GAP_PX) / len(tops), []
        for _, parts in self._cards:
            column, height = tops.index(min(tops)), TITLE_PX + sum(map(_height, parts)) + GAP_PX
            areas.append(QRectF(column * width, tops[column], width - GAP_PX, height))
            tops[column] += height + GAP_PX
        return areas


def _height(part: Part) -> int:
    return GAUGE_PX if isinstance(part.expected, tuple) else LINE_PX


def _draw_card(canvas: Canvas, area: QRectF, title: str, parts: Sequence[Part]) -> None:
    state = worst(parts)
    canvas.box(
        area.adjusted(1, 1, -1, -1),
        theme.PANEL,
        wording.colour(state) if state >= State.WARNING else theme.RAISED,
        6,
    )
    line = QRectF(area.left() + 14, area.top() + 6, area.width() - 28, LINE_PX)
    canvas.write(line.adjusted(0, 0, -90, 0), title, 16, bold=True)
    canvas.write(line, wording.state_text(state), 14, wording.LOOKS[state][1], RIGHT)
    line.moveTop(area.top() + TITLE_PX)
    for part in parts:
        canvas.write(line.adjusted(0, 0, -120, 0), said(part.name), 14, theme.MUTED)
        if isinstance(part.expected, tuple):
            text = wording.marked(
                part.state if part.state > State.NORMAL else State.PLAIN, wording.value_text(part)
            )
            canvas.write(line, text, 20, wording.colour(part.state), RIGHT, bold=True)
            _draw_gauge(canvas, line.translated(0, LINE_PX), part, *part.expected)
        else:
            canvas.write(
                line,
                wording.value_text(part) or wording.says_text(part),
                14,
                wording.LOOKS[part.state][1],
                RIGHT,
            )
        line.translate(0, _height(part))


def _draw_gauge(canvas: Canvas, line: QRectF, part: Part, low: float, high: float) -> None:
    def x_of(value: float) -> float:
        share = ((value - low) / (high - low) + BEYOND) / (1 + 2 * BEYOND)
        return line.left() + min(max(share, 0.0), 1.0) * line.width()

    canvas.box(QRectF(line.left(), line.top() + 2, line.width(), 6), theme.RAISED, radius=3)
    canvas.box(QRectF(x_of(low), line.top() + 2, x_of(high) - x_of(low), 6), theme.GOOD_GROUND, radius=0)
    for limit in (low, high):
        canvas.write(QRectF(x_of(limit) - 40, line.top() + 10, 80, 16), f"{limit:g}", 12, theme.MUTED, CENTRE)
    if isinstance(part.value, float):
        canvas.setBrush(QColor(wording.LOOKS[part.state][1]))
        canvas.setPen(theme.pen(theme.fill(theme.PANEL), 2))
        canvas.drawEllipse(QPointF(x_of(part.value), line.top() + 5), 7, 7)
