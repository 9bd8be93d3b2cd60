"""The diagram, made to edit: it shows what is chosen, and reports what is clicked and dragged."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPolygonF

from app.engineering.editing import objects, reshaping, sketching
from app.station.features import (
    AnyFeature,
    BufferStop,
    Lie,
    Lineside,
    OpenEnd,
    Point,
    StandingWagons,
    Stretch,
    Track,
)
from app.station.position import Direction, Position, Span
from app.station.station import Station
from app.station.yard_state import YardState, closed_aspect
from ui import theme
from ui.diagram.scene import Overlay, Scene
from ui.diagram.view import DRAG_PX, Diagram
from ui.language import tr
from ui.theme import pen
from ui.workbench.document import Document
from ui.workbench.picking import REACH_PX, lines_of, objects_at, place_at, spot_of

CLOSE_WIDTH = 900.0
MOST_MARKED = 300

Drop = Callable[[Station, QPointF], Station]


class MapView(Diagram):
    clicked = Signal(QPointF)
    double_clicked = Signal(QPointF)

    def __init__(self, document: Document, as_surveyed: bool) -> None:
        super().__init__(Scene(document.station, as_surveyed))
        self._document = document
        self._shown: Station | None = None
        self._drop: Drop | None = None
        self._from, self._to, self._picked = QPointF(), QPointF(), QPointF()
        self.drags = True  # whether the chosen object can be taken hold of
        self.sketch: list[Point] = []  # a track that is being drawn
        self.doubts: Sequence[Span] = ()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(160, 120)
        document.changed.connect(self.update)
        document.chosen_changed.connect(self.update)

    def follow_the_map(self) -> None:
        """It is put off until the view is painted or used, so a hidden view costs an edit nothing."""
        station = self._document.station
        if station is not self._shown:
            is_another_plane = self.scene.as_surveyed and station.plane is not self.scene.station.plane
            self.scene, self._shown = Scene(station, self.scene.as_surveyed, self.scene), station
            aspects = {name: closed_aspect(signal) for name, signal in station.signals.items()}
            yard = YardState(aspects, dict.fromkeys(station.turnouts, Lie.NORMAL))
            self.overlay = Overlay(yard=yard, standing=station.all(StandingWagons))
            if is_another_plane:
                self.show_all()

    def go_to(self, feature: AnyFeature) -> None:
        self.follow_the_map()
        self.centre_on(spot_of(self.scene, feature), CLOSE_WIDTH)

    def point_at(self, at: QPointF) -> Point:
        """In the drawing, with y upwards."""
        point = self.view.inverted()[0].map(at)
        return point.x(), -point.y()

    def place_at(self, at: QPointF) -> tuple[Position, float]:
        return place_at(self.scene, self.view, at)

    def pick(self, at: QPointF, adding: bool) -> None:
        """A second click on one spot takes the next object there."""
        keys, chosen = objects_at(self.scene, self.view, at, dict(self.signal_lamps)), self._document.chosen
        if adding:
            same = next((key for key in keys if not chosen or key.kind == chosen[0].kind), None)
            others = [key for key in chosen if key != same]
            self._document.choose(*others, *([same] if same and same not in chosen else []))
        else:
            is_again, self._picked = (at - self._picked).manhattanLength() <= DRAG_PX, at
            after = keys.index(chosen[0]) + 1 if is_again and len(chosen) == 1 and chosen[0] in keys else 0
            self._document.choose(*(keys * 2)[after : after + 1])

    def paintEvent(self, event: QPaintEvent) -> None:
        self.follow_the_map()
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_marks(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.follow_the_map()
        self._from = self._to = event.position()
        self._drop = (
            self._held(self._from) if self.drags and event.button() == Qt.MouseButton.LeftButton else None
        )
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drop is None:
            return super().mouseMoveEvent(event)
        self._to = event.position()
        return self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drop, at, was_pressed = self._drop, event.position(), self._pressed is not None
        self._drop = self._pressed = None
        if drop and (at - self._from).manhattanLength() > DRAG_PX:
            self._document.edit(tr("Move"), lambda station: drop(station, at))
        elif was_pressed and not self._dragged and event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(at)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.follow_the_map()
        self.double_clicked.emit(event.position())

    def _held(self, at: QPointF) -> Drop | None:
        """What dropping it will do, if the press is on the one chosen object."""
        if len(chosen := self._document.chosen_features) != 1:
            return None
        if isinstance(feature := chosen[0], Track):
            return self._held_of_a_track(feature.name, at)
        is_hit = self._document.chosen[0] in objects_at(self.scene, self.view, at, dict(self.signal_lamps))
        return (
            partial(self._moved, feature)
            if is_hit and isinstance(feature, Lineside | Stretch | BufferStop | OpenEnd)
            else None
        )

    def _held_of_a_track(self, track: str, at: QPointF) -> Drop | None:
        points = [self.view.map(point) for point in self.scene.lines[track].toList()]
        apart_px, index = min((QLineF(at, point).length(), index) for index, point in enumerate(points))
        if apart_px <= REACH_PX:
            move = reshaping.with_point_moved if self.scene.as_surveyed else sketching.with_corner_moved
            return lambda station, to: move(station, track, index, self.point_at(to))
        levels = (
            n
            for n, (a, b) in enumerate(pairwise(points))
            if a.y() == b.y()
            and abs(at.y() - a.y()) <= REACH_PX
            and min(a.x(), b.x()) < at.x() < max(a.x(), b.x())
        )
        if self.scene.as_surveyed or (level := next(levels, None)) is None:
            return None
        return lambda station, to: sketching.with_row_moved(station, track, level, self.point_at(to)[1])

    def _moved(self, feature: AnyFeature, station: Station, to: QPointF) -> Station:
        """It goes on facing the same way on the screen."""
        place = self.place_at(to)[0]
        if isinstance(feature, Lineside):
            before, now = self.scene.anchor(feature.position).heading, self.scene.anchor(place).heading
            place = place if QPointF.dotProduct(before, now) >= 0 else place.reversed()
        return objects.moved(station, feature, place)

    def _draw_marks(self, painter: QPainter) -> None:
        view, scene, chosen = self.view, self.scene, self._document.chosen_features[:MOST_MARKED]
        painter.setPen(pen(theme.ORANGE, 3, Qt.PenStyle.DotLine))
        for span in (span for span in self.doubts if span.track in scene.lines):
            painter.drawPolyline(view.map(scene.line(span)))
        for feature in chosen:
            painter.setPen(pen(theme.YELLOW, 3))
            for line in (lines := list(lines_of(scene, feature))):
                painter.drawPolyline(view.map(line))
            if not lines:
                painter.setPen(pen(theme.YELLOW, 2))
                painter.drawEllipse(view.map(spot_of(scene, feature)), 15, 15)
        if len(chosen) == 1 and isinstance(chosen[0], Track):
            self._draw_handles(painter, chosen[0].name)
        painter.setPen(pen(theme.ACCENT, 2, Qt.PenStyle.DashLine))
        sketch = view.map(QPolygonF([QPointF(x, -y) for x, y in self.sketch]))
        painter.drawPolyline(sketch)
        for point in sketch.toList():
            painter.drawEllipse(point, 3, 3)
        if self._drop and self._to != self._from:
            painter.drawLine(self._from, self._to)
            painter.drawEllipse(self._to, 6, 6)

    def _draw_handles(self, painter: QPainter, track: str) -> None:
        """Its points, and an arrow that shows which way its offsets run."""
        for point in self.view.map(self.scene.lines[track]).toList():
            painter.fillRect(round(point.x()) - 3, round(point.y()) - 3, 7, 7, QColor(theme.TEXT))
        middle, heading = self.scene.anchor(
            Position(track, self.scene.station.length_m(track) / 2, Direction.ALONG)
        )
        arrow = QLineF(self.view.map(middle), self.view.map(middle - heading))
        arrow.setLength(11)
        for turn in (30, -60):
            arrow.setAngle(arrow.angle() + turn)
            painter.drawLine(arrow)
