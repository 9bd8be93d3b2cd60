"""The diagram as a widget: it pans, zooms, follows a consist and reports clicks."""

from collections.abc import Mapping
from html import escape

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QImage, QMouseEvent, QPainter, QPaintEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QToolTip, QWidget

from app.onboard.cycle.cab_view import Outline
from app.plans.place_names import as_typed
from app.station.features import ROW
from ui import theme
from ui.diagram.canvas import has_room_for_signals
from ui.diagram.painter import DiagramPainter
from ui.diagram.scene import Overlay, Scene
from ui.diagram.viewport import WIDEST_ROW_PX, centring, fitting, framing
from ui.language import current_language
from ui.theme import pen

FOLLOWING_ROW_PX = 36
MAX_SCALE = 12.0
REACH_PX = 14
DRAG_PX = 5
FOUND_WIDTH = 1400.0
LEEWAY = 0.25  # of the view, each way from its middle, in which a consist that is kept in view may move


class Diagram(QWidget):
    signal_clicked = Signal(str)
    signal_cancelled = Signal(str)  # by the right button
    turnout_clicked = Signal(str)
    derailer_clicked = Signal(str)
    track_clicked = Signal(str, float)
    turned_away = Signal()  # the view has been dragged, or sent to another place

    def __init__(self, scene: Scene, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scene = scene
        self.overlay = Overlay()
        self.symbol_size = 1.0
        self.labels: list[tuple[str, QRectF]] = []
        self.signal_lamps: Mapping[str, QPointF] = {}
        self.blades: Mapping[str, QPointF] = {}
        self.derailers: Mapping[str, QPointF] = {}
        self._view: QTransform | None = None  # None shows the whole yard
        self._found: QPointF | None = None
        self._centred: tuple[QPointF, float] | None = None
        self._framed: QRectF | None = None
        self._kept: QImage | None = None
        self._frame: tuple[object, ...] = ()
        self._subject: tuple[object, ...] = ()
        self._pressed: QPointF | None = None
        self._dragged = False
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    @property
    def view(self) -> QTransform:
        if self._centred:
            point, width = self._centred
            y_scale = FOLLOWING_ROW_PX * self.symbol_size / ROW
            scales = (4 * y_scale,) * 2 if self.scene.as_surveyed else (self.width() / width, y_scale)
            return centring(point, QRectF(self.rect()).center(), *scales)
        if self._framed:
            return framing(self.scene, self._framed, QRectF(self.rect()), self.symbol_size)
        return self._view or fitting(self.scene, QRectF(self.rect()), self.symbol_size)

    @property
    def centre(self) -> QPointF | None:
        """What it was last centred on, unless it has been moved since."""
        return self._centred[0] if self._centred else None

    @property
    def part_in_view(self) -> QRectF | None:
        """Of the drawing. None is the whole yard."""
        if self._centred is None and self._view is None:
            return self._framed
        return self.view.inverted()[0].mapRect(QRectF(self.rect()))

    @property
    def shows_signals(self) -> bool:
        return has_room_for_signals(self.scene, self.view)

    def show_overlay(self, overlay: Overlay) -> None:
        if overlay != self.overlay:
            self.overlay = overlay
            self.update()

    def show_all(self) -> None:
        self.show_part(None)
        self.turned_away.emit()

    def show_part(self, part: QRectF | None) -> None:
        """It stays in view whatever size the widget comes to be."""
        self._view = self._centred = self._found = None
        self._framed = part
        self.update()

    def keep_in_view(self, point: QPointF) -> None:
        """The view moves only now and then, since names that slide cannot be read."""
        view, middle = self.view, QRectF(self.rect()).center()
        off = view.map(point) - middle
        if abs(off.x()) > LEEWAY * self.width() or abs(off.y()) > LEEWAY * self.height():
            self._view, self._centred = centring(point, middle, view.m11(), view.m22()), None
            self._framed = None
            self.update()

    def show_scene(self, scene: Scene) -> None:
        self.scene = scene
        self.show_all()

    def search(self, name: str) -> bool:
        """Centres on the thing of that name, and rings it."""
        places = {as_typed(known): point for known, point in self.scene.places().items()}
        self._found = places.get(as_typed(name))
        if self._found is not None:
            self.centre_on(self._found, FOUND_WIDTH)
            self.turned_away.emit()
        self.update()
        return self._found is not None

    def follow(self, outline: Outline, length_m: float) -> None:
        """Keeps the whole consist in view, with room ahead of its leading end."""
        lead, ahead = self.scene.anchor(outline.leading_end)
        width = max(length_m * 1.15 + 420, 620)
        centre = QPointF(
            lead.x() + (width / 2 - length_m * 1.15 - 70) * (1 if ahead.x() > 0 else -1), lead.y()
        )
        self.centre_on(centre, width)

    def centre_on(self, point: QPointF, width: float) -> None:
        """With `width` of the drawing in view, whatever size the widget comes to be."""
        self._centred, self._framed = (point, width), None
        self.update()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        view, whole = self.view, fitting(self.scene, QRectF(self.rect()), self.symbol_size)
        about = QRectF(self.rect()).center() if about is None else about
        x_scale = min(view.m11() * factor, MAX_SCALE)
        if x_scale <= whole.m11():
            return self.show_all()
        y_scale = min(x_scale * max(whole.m22() / whole.m11(), 1), WIDEST_ROW_PX * self.symbol_size / ROW)
        y_scale = x_scale if self.scene.as_surveyed else y_scale
        self._view, self._centred = centring(view.inverted()[0].map(about), about, x_scale, y_scale), None
        self._framed = None
        return self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        """While the view holds still the yard is kept as a picture, so that only the consists are redrawn."""
        view, area, overlay = self.view, QRectF(self.rect()), self.overlay
        ratio = self.devicePixelRatioF()
        frame = self.scene, view, area, ratio, self.symbol_size, current_language()
        subject = overlay.yard, overlay.selected, overlay.named, overlay.limits, overlay.stops
        still, self._frame = frame == self._frame, frame
        if not still or subject != self._subject:
            self._subject, self._kept = subject, None
        if still and self._kept is None:
            self._kept = QImage(self.size() * ratio, QImage.Format.Format_RGB32)
            self._kept.setDevicePixelRatio(ratio)
            with QPainter(self._kept) as painter:
                self._draw_yard(painter)
        with QPainter(self) as painter:
            if self._kept is None:
                self._draw_yard(painter)
            else:
                painter.drawImage(0, 0, self._kept)
            picture = DiagramPainter(painter, self.scene, view, area, self.symbol_size, in_full=True)
            picture.draw_consists(overlay, self.labels, self.signal_lamps.values())
            if self._found is not None:
                painter.setPen(pen(theme.YELLOW, 2, Qt.PenStyle.DashLine))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(view.map(self._found), 26, 26)

    def redraw(self) -> None:
        """Forgets the picture of the yard that is kept between paints."""
        self._frame = ()
        self.update()

    def name_at(self, at: QPointF) -> str | None:
        """Of the signal or turnout there, whose label may have found no room."""
        name = self._nearest(self.signal_lamps, at) or self._nearest(self.blades, at)
        return name and self.scene.name_of(name)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (name := self.name_at(QPointF(event.pos()))):
            QToolTip.showText(event.globalPos(), f"<b>{escape(name)}</b>", self)
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.25 ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._dragged = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        moved = event.position() - self._pressed
        if self._dragged or moved.manhattanLength() > DRAG_PX:
            self._view, self._centred = self.view * QTransform.fromTranslate(moved.x(), moved.y()), None
            self._pressed, self._dragged, self._framed = event.position(), True, None
            self.turned_away.emit()
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pressed, at = None, event.position()
        if self._dragged:
            return
        if signal := self._nearest(self.signal_lamps, at):
            cancelling = event.button() == Qt.MouseButton.RightButton
            (self.signal_cancelled if cancelling else self.signal_clicked).emit(signal)
        elif turnout := self._nearest(self.blades, at):
            self.turnout_clicked.emit(turnout)
        elif derailer := self._nearest(self.derailers, at):
            self.derailer_clicked.emit(derailer)
        point = self.view.inverted()[0].map(at)
        self.track_clicked.emit(*self.scene.drawing.nearest((point.x(), -point.y())))

    def _draw_yard(self, painter: QPainter) -> None:
        picture = DiagramPainter(painter, self.scene, self.view, QRectF(self.rect()), self.symbol_size)
        picture.draw_yard(self.overlay)
        self.labels, self.signal_lamps, self.blades = picture.labels, picture.signal_lamps, picture.blades
        self.derailers = picture.derailers

    def _nearest(self, points: Mapping[str, QPointF], at: QPointF) -> str | None:
        distance, name = min(
            ((QLineF(at, point).length(), name) for name, point in points.items()), default=(0, None)
        )
        return name if distance <= REACH_PX * self.symbol_size else None
