"""Draws what moves or is imposed: consists, standing wagons, temporary limits and protection stops."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from app.onboard.cycle.cab_view import Outline
from app.protocols.neighbours import Neighbour
from app.station.position import Position, Span
from ui import theme
from ui.diagram.canvas import Canvas
from ui.diagram.scene import Overlay
from ui.diagram.tag_placer import TagPlacer
from ui.language import tr
from ui.theme import CENTRE, pen


class ConsistPainter:
    def __init__(self, canvas: Canvas, names: Sequence[QRectF] = (), lamps: Iterable[QPointF] = ()) -> None:
        """`names` and `lamps` are where the yard has drawn its own."""
        self._canvas, self._painter, self._scene = canvas, canvas.painter, canvas.scene
        self._placer = TagPlacer(canvas.area, canvas.unit, names, lamps)
        self._on_the_rails: list[QRectF] = []

    def draw(self, overlay: Overlay) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        tracks, middles = self._scene.lines, [one.middle for one in overlay.neighbours]
        middles += [outline.middle for outline in overlay.consists]
        self._placer.keep_off(self._canvas.view.map(self._scene.anchor(at).point) for at in middles if at)
        for limit in sorted(overlay.limits, key=lambda limit: limit.speed_kmh):
            self._band(
                [span for span in limit.spans if span.track in tracks], theme.YELLOW, f"≤{limit.speed_kmh:g}"
            )
        for outline in overlay.consists:
            self._canvas.stroke(map(self._scene.line, outline.way_ahead), theme.LOCOMOTIVE, 3, dashed=True)
        self._vehicles(
            [Span(w.track, w.from_m, w.to_m) for w in overlay.standing if w.track in tracks], theme.STANDING
        )
        for cut in (cut for cut in overlay.standing if cut.doubt_m and cut.track in tracks):
            to_m = min(cut.to_m + cut.doubt_m, self._scene.station.length_m(cut.track))
            self._band([Span(cut.track, max(cut.from_m - cut.doubt_m, 0.0), to_m)], theme.STANDING, "?")
        for neighbour in overlay.neighbours:
            self._neighbour(neighbour)
        for outline in overlay.consists:
            self._consist(outline)
        places = (place for stop in overlay.stops for place in stop.positions if place.track in tracks)
        for point in [self._bar(place, theme.RED, 11) for place in places]:  # so that no bar crosses a tag
            self._tag(point, tr("Protected"), theme.RED, on_the_rails=True)
        for outline in (outline for outline in overlay.consists if outline.name):
            point = self._canvas.view.map(self._scene.anchor(outline.middle).point)
            self._tag(
                point,
                *((f"{outline.name} ?", theme.MUTED) if outline.stale else (outline.name, theme.LOCOMOTIVE)),
            )
        self._band(overlay.marked, theme.ACCENT)

    def fixed_plates(self, overlay: Overlay) -> list[QRectF]:
        """Where the tags of limits and stops will lie, so that the yard's names can keep clear of them."""
        scene, tags = self._scene, []
        for limit in overlay.limits:
            if span := next((span for span in limit.spans if span.track in scene.lines), None):
                tags.append((scene.line(span).boundingRect().center(), f"≤{limit.speed_kmh:g}"))
        places = (place for stop in overlay.stops for place in stop.positions if place.track in scene.lines)
        tags += [(scene.anchor(place).point, tr("Protected")) for place in places]
        return [self._plate(self._canvas.view.map(point), text) for point, text in tags]

    def _plate(self, middle: QPointF, text: str) -> QRectF:
        pixels = self._canvas.text_px
        plate = QRectF(
            0, 0, QFontMetricsF(theme.font(pixels, bold=True)).horizontalAdvance(text) + 8, pixels + 4
        )
        plate.moveCenter(middle)
        return plate

    def _vehicles(self, spans: Iterable[Span], colour: str) -> None:
        lines = [self._scene.line(span) for span in spans]
        least = max(1.0, 0.6 / self._canvas.unit)  # far out, a train must still be seen
        self._canvas.stroke(lines, theme.BLACK, 12 * least)
        self._canvas.stroke(lines, colour, 9 * least)

    def _consist(self, outline: Outline) -> None:
        painter = self._painter
        self._vehicles(outline.wagons, theme.NO_DATA if outline.stale else theme.WAGONS)
        self._vehicles(outline.locomotive, theme.MUTED if outline.stale else theme.LOCOMOTIVE)
        if not outline.stale:
            end = self._canvas.placed(self._scene.anchor(outline.leading_end))
            painter.setPen(pen(theme.BLACK, self._canvas.unit))
            painter.setBrush(QColor(theme.TEXT))
            painter.drawPolygon(
                [end.point + end.heading * 10, end.point + end.left * 7, end.point - end.left * 7]
            )
        if outline.stop_point:
            self._bar(outline.stop_point, theme.YELLOW, 8)

    def _neighbour(self, neighbour: Neighbour) -> None:
        """One that is unheard is a band over all the rails that it could have reached."""
        if neighbour.stale:
            self._band(neighbour.body, theme.ORANGE)
        else:
            self._canvas.stroke(map(self._scene.line, neighbour.ahead), theme.ORANGE, 3, dashed=True)
            self._vehicles(neighbour.body, theme.ORANGE)
        if neighbour.middle:
            point = self._canvas.view.map(self._scene.anchor(neighbour.middle).point)
            self._tag(point, f"{neighbour.number} ?" if neighbour.stale else neighbour.number, theme.ORANGE)

    def _bar(self, position: Position, colour: str, reach: float) -> QPointF:
        at = self._canvas.placed(self._scene.anchor(position))
        self._painter.setPen(pen(colour, 3 * self._canvas.unit))
        self._painter.drawLine(at.point + at.left * reach, at.point - at.left * reach)
        return at.point

    def _band(self, spans: Sequence[Span], colour: str, text: str = "") -> None:
        """Clear enough for the section's own colour to show through."""
        lines = [self._scene.line(span) for span in spans]
        self._canvas.stroke(lines, f"#66{colour[1:]}", 13 * max(1.0, 0.6 / self._canvas.unit))
        if lines and text:
            self._tag(
                self._canvas.view.map(lines[0].boundingRect().center()), text, colour, on_the_rails=True
            )

    def _tag(self, point: QPointF, text: str, colour: str, on_the_rails: bool = False) -> None:
        """A name on a plate. One that stays put lies on the rails if there is room, clear of every road's own name."""
        if self._canvas.area.contains(point):
            plate = self._plate(point, text)
            # Side by side, ≤3 and ≤5 would read as 35.
            if on_the_rails and not any(map(plate.adjusted(-3, 1, 3, -1).intersects, self._on_the_rails)):
                self._on_the_rails.append(plate)
            else:
                plate, covered = self._placer.place(plate, [area for _, area in self._canvas.labels])
                for name in covered:  # so that none is left half covered
                    self._painter.fillRect(name, QColor(theme.BLACK))
                self._painter.setPen(pen(colour, 1))
                self._painter.drawLine(point, plate.center())  # among close roads, it shows whose tag this is
            self._painter.fillRect(plate, QColor(colour))
            self._painter.setFont(theme.font(self._canvas.text_px, bold=True))
            self._painter.setPen(QColor(theme.BLACK))
            self._painter.drawText(plate, CENTRE, text)
            self._canvas.labels.append((text, plate))
