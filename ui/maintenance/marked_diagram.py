"""The diagram, with a run's trail or the places where things cluster drawn over it."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QTransform
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.analysis.exports import trails
from app.analysis.history import Found
from app.analysis.row_names import position_of
from app.analysis.statistics import Spot
from app.mss.parts import DiagramObject
from app.recording.schema import Sample
from app.station.station import Station
from app.supervision.ladder import Level
from ui import theme
from ui.diagram.navigator import Navigator
from ui.diagram.scene import Overlay, Scene
from ui.diagram.view import FOUND_WIDTH, Diagram
from ui.maintenance.wording import LEVEL_COLOURS
from ui.operator.pane import Pane
from ui.theme import CENTRE, pen

PRINTED_PX, CONSIST_WIDTH = QSize(1600, 460), 1400.0

TRAIL, SPOT = "#c58bff", "#e6b01820"
RING_PX, NUMBER_PX = 17, 12
TRAIL_BELOW_PX = 7  # beside the rails, so that their own colour still shows
TRAIL_SHARE = 0.2  # of the way to the next track, at the most
LEAST_RADIUS_PX, MOST_RADIUS_PX, MOST_SPOTS, NUMBERED = 7.0, 22.0, 200, 9


class Marks(NamedTuple):
    trail: Sequence[Found[Sample]] = ()
    spots: Sequence[Spot] = ()  # the worst first
    rings: Sequence[tuple[DiagramObject, str]] = ()  # and the colour of each


def draw_marks(
    painter: QPainter, scene: Scene, view: QTransform, marks: Marks, names: Sequence[QRectF] = ()
) -> int:
    """Returns how many were drawn. One on a track that this map lacks cannot be. No name is left half covered."""

    def point(track: str | None, offset_m: float | None) -> QPointF | None:
        position = position_of(scene.station, track, offset_m)
        return view.map(scene.anchor(position).point) if position else None

    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    below_px = min(TRAIL_BELOW_PX, TRAIL_SHARE * scene.row * view.m22())
    drawn = _draw_trail(painter, point, marks.trail, below_px)
    drawn += _draw_spots(painter, point, marks.spots[:MOST_SPOTS], names)
    return drawn + _draw_rings(painter, scene, view, marks.rings)


def _draw_rings(
    painter: QPainter, scene: Scene, view: QTransform, rings: Sequence[tuple[DiagramObject, str]]
) -> int:
    placed = [(at, colour) for thing, colour in rings if (at := place_of(scene, thing)) is not None]
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for at, colour in placed:
        painter.setPen(pen(colour, 2.5))
        painter.drawEllipse(view.map(at), RING_PX, RING_PX)
    return len(placed)


def place_of(scene: Scene, thing: DiagramObject) -> QPointF | None:
    station = scene.station
    if thing.kind == "signal":
        return next((anchor.point for signal, anchor in scene.signals if signal.name == thing.name), None)
    if thing.kind == "turnout":
        return scene.heels[thing.name][0][2].point if thing.name in scene.heels else None
    section = station.sections.get(thing.name)
    return scene.middle_of(max(section.tracks, key=station.length_m)) if section else None


def _draw_trail(
    painter: QPainter,
    point: Callable[[str | None, float | None], QPointF | None],
    samples: Sequence[Found[Sample]],
    below_px: float,
) -> int:
    lines: dict[int, list[QLineF]] = {}
    for trail in trails(samples):
        points = [
            (at, found.row.level or 0)
            for found in trail
            if (at := point(found.row.track, found.row.offset_m))
        ]
        for (start, level), (end, _) in pairwise(points):
            lines.setdefault(level, []).append(QLineF(start, end).translated(0, below_px))
    for level in sorted(lines):
        colour = QColor(LEVEL_COLOURS[Level(level)] if level else TRAIL)
        painter.setPen(pen(colour.name(), min(5 if level else 3, max(below_px, 2))))
        painter.drawLines(lines[level])
    return sum(map(len, lines.values()))


def _draw_spots(
    painter: QPainter,
    point: Callable[[str | None, float | None], QPointF | None],
    spots: Sequence[Spot],
    names: Sequence[QRectF],
) -> int:
    placed = [
        (rank, spot, at) for rank, spot in enumerate(spots, 1) if (at := point(spot.track, spot.offset_m))
    ]
    painter.setFont(theme.font(12, bold=True))
    radii = [
        max(MOST_RADIUS_PX * math.sqrt(each.amount / spots[0].amount), LEAST_RADIUS_PX)
        for _, each, _ in placed
    ]
    discs = [QRectF(at, at).adjusted(-r, -r, r, r) for (_, _, at), r in zip(placed, radii, strict=True)]
    for area in (area for area in names if any(map(area.intersects, discs))):
        painter.fillRect(area, QColor(theme.BLACK))
    for (rank, _, at), radius in reversed(list(zip(placed, radii, strict=True))):
        painter.setPen(pen(theme.ORANGE, 1.5))
        painter.setBrush(QColor(SPOT))
        painter.drawEllipse(at, radius, radius)
        if rank <= NUMBERED and all(
            QLineF(at, worse).length() > NUMBER_PX for n, _, worse in placed if n < rank
        ):
            painter.setPen(QColor(theme.TEXT))
            painter.drawText(QRectF(at, at), CENTRE | Qt.TextFlag.TextDontClip, str(rank))
    return len(placed)


class MarkedDiagram(Diagram):
    thing_clicked = Signal(object)

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.marks, self.marks_drawn = Marks(), 0
        self.setMinimumHeight(110)
        self._hit: DiagramObject | None = None
        self.signal_clicked.connect(lambda name: setattr(self, "_hit", DiagramObject("signal", name)))
        self.turnout_clicked.connect(lambda name: setattr(self, "_hit", DiagramObject("turnout", name)))
        self.track_clicked.connect(self._clicked)

    def centre_on_consist(self, locomotive: str | None) -> None:
        if outline := next((one for one in self.overlay.consists if one.name == locomotive), None):
            self.centre_on(self.scene.anchor(outline.leading_end).point, CONSIST_WIDTH)

    def _clicked(self, track: str) -> None:
        """Every click ends here. A signal or a turnout comes before the section that it stands on."""
        hit, self._hit, section = self._hit, None, self.scene.station.section_of.get(track)
        if hit or section:
            self.thing_clicked.emit(hit or DiagramObject("section", section or ""))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            names = [area for _, area in self.labels]
            self.marks_drawn = draw_marks(painter, self.scene, self.view, self.marks, names)


class YardPane(Pane):
    """Each record has the map that was then in force, so the diagram is made when that is known."""

    thing_clicked = Signal(object)

    def __init__(self, title: str, *keys: QWidget) -> None:
        super().__init__(title)
        self.diagram: MarkedDiagram | None = None
        self._navigator: Navigator | None = None
        self._holder = QVBoxLayout()
        self.add_keys(*keys)
        self.column.addLayout(self._holder, 1)

    def show_yard(self, station: Station | None, overlay: Overlay, marks: Marks) -> None:
        if station and not (self.diagram and self.diagram.scene.station.checksum == station.checksum):
            for old in filter(None, (self.diagram, self._navigator)):
                old.hide()
                old.deleteLater()
            self.diagram = MarkedDiagram(Scene(station))
            self.diagram.thing_clicked.connect(self.thing_clicked)
            self._navigator = Navigator(self.diagram)
            self._holder.addWidget(self.diagram)
            self.add_keys(self._navigator)
        if self.diagram:
            self.diagram.show_overlay(overlay)
            if marks != self.diagram.marks:
                self.diagram.marks = marks
                self.diagram.update()

    def picture(self, locomotive: str | None) -> QImage | None:
        """For paper: close about that locomotive, at one size whatever the screen's."""
        if self.diagram is None:
            return None
        printed = MarkedDiagram(self.diagram.scene)
        printed.marks, printed.symbol_size = self.diagram.marks, 1.6
        printed.resize(PRINTED_PX)
        printed.show_overlay(self.diagram.overlay)
        printed.centre_on_consist(locomotive)
        return printed.grab().toImage()

    def look_at(self, track: str | None, offset_m: float | None) -> None:
        if self.diagram and (position := position_of(self.diagram.scene.station, track, offset_m)):
            self.diagram.centre_on(self.diagram.scene.anchor(position).point, FOUND_WIDTH)
