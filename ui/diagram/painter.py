"""Draws the diagram. The yard scales with the view; symbols and text keep their size."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPaintEngine, QPainter, QPen, QPolygonF, QTransform

from app.hosts.cab_view import Outline
from app.protocols.neighbours import Neighbour
from app.station.features import CatenaryEnd, Lie, Lineside, Signal, StationLimit, StopSign
from app.station.position import Position, Span
from app.station.yard_state import Aspect, YardState
from ui import theme
from ui.diagram.labels import LabelPlacer, Spots
from ui.diagram.scene import Anchor, Overlay, Scene
from ui.diagram.works import WorksPainter
from ui.language import later, tr
from ui.theme import CENTRE, pen

ASPECTS = {
    Aspect.WHITE: theme.WHITE_ASPECT,
    Aspect.BLUE: theme.BLUE_ASPECT,
    Aspect.RED: theme.OCCUPIED,
    Aspect.GREEN: theme.NORMAL,
    Aspect.YELLOW: theme.REVERSE,
    Aspect.DOUBLE_YELLOW: theme.REVERSE,
    Aspect.GREEN_YELLOW: theme.NORMAL,
    Aspect.CALLING_ON: theme.OCCUPIED,
}
LIES = {Lie.NORMAL: theme.NORMAL, Lie.REVERSE: theme.REVERSE, None: theme.OCCUPIED}
NAMED_ROW_PX = 14  # with tracks closer together than this, only the roads are named
MARGIN_PX = 40
MOST_SIGNALS_IN_DETAIL, MOST_TRACKS_DRAWN_WIDE = 150, 150
SIDE_BY_SIDE = {
    1: ((0, 0),),
    2: ((-0.4, -0.5), (0.4, 0.5)),
    3: ((-0.9, 0), (0, -1), (0, 0), (0, 1), (0.9, 0)),
}
MOST_DISTANT_NAMES = 20

SECOND_LAMPS = {
    Aspect.DOUBLE_YELLOW: theme.REVERSE,
    Aspect.GREEN_YELLOW: theme.REVERSE,
    Aspect.CALLING_ON: theme.WHITE_ASPECT,
}
PLACES = {"weighbridge": later("Weighbridge"), "tippler": later("Tippler"), "shed_door": later("Shed door")}


def has_room_for_signals(scene: Scene, view: QTransform) -> bool:
    return _row_px(scene, view) >= NAMED_ROW_PX


def _row_px(scene: Scene, view: QTransform) -> float:
    return scene.row * min(view.m22(), 2 * view.m11())


class DiagramPainter:
    """For one picture. `size` scales the symbols."""

    def __init__(
        self,
        painter: QPainter,
        scene: Scene,
        view: QTransform,
        area: QRectF,
        size: float,
        in_full: bool = False,
    ) -> None:
        """On a screen, a crowd of symbols is left for a closer look. `in_full` draws them all."""
        self._painter, self._scene, self._view, self._area = painter, scene, view, area
        self._seen = view.inverted()[0].mapRect(area.adjusted(-MARGIN_PX, -MARGIN_PX, MARGIN_PX, MARGIN_PX))
        row_px = _row_px(scene, view)
        self._detailed = has_room_for_signals(scene, view) and (in_full or not self._is_crowded())
        self._u = u = max(min(size, row_px / 26), 0.3)
        self._text_px = round(11.5 * max(u, min(size, 0.9)))
        self._placer = LabelPlacer(area)
        self._wanted: list[tuple[int, str, str, Spots]] = []
        self.labels: list[tuple[str, QRectF]] = []
        self.signal_lamps: dict[str, QPointF] = {}
        self.blades: dict[str, QPointF] = {}
        self.derailers: dict[str, QPointF] = {}

    def draw_consists(self, overlay: Overlay) -> None:
        """Apart from the yard, because they move in every picture and the yard does not."""
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        tracks = self._scene.lines
        for limit in overlay.limits:
            self._band(
                [span for span in limit.spans if span.track in tracks], theme.YELLOW, f"≤{limit.speed_kmh:g}"
            )
        for outline in overlay.consists:
            self._stroke(map(self._scene.line, outline.way_ahead), theme.LOCOMOTIVE, 3, dashed=True)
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
        for place in (place for stop in overlay.stops for place in stop.positions if place.track in tracks):
            self._tag(self._bar(place, theme.RED, 11), tr("Protected"), theme.RED, on_the_rails=True)
        for outline in (outline for outline in overlay.consists if outline.name):
            point = self._view.map(self._scene.anchor(outline.middle).point)
            self._tag(
                point,
                *((f"{outline.name} ?", theme.MUTED) if outline.stale else (outline.name, theme.LOCOMOTIVE)),
            )
        self._band(overlay.marked, theme.ACCENT)

    def draw_yard(self, overlay: Overlay) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.fillRect(self._area, QColor(theme.BLACK))
        if self._detailed:
            self._limits()
        self._tracks(overlay.yard)
        if self._detailed:
            self._turnouts(overlay.yard)
            self._joints_and_buffers()
            works = WorksPainter(self._painter, self._scene, self._seen, self._placed, self._name)
            self.derailers = works.draw(overlay.yard, self._u)
            for signal, anchor in self._scene.signals:
                if self._seen.contains(anchor.point):
                    self._signal(signal, self._placed(anchor), overlay)
        else:
            self._distant_signals(overlay)
        for board, anchor in self._scene.boards:
            if self._seen.contains(anchor.point):
                self._board(board, self._placed(anchor))
        self._name_roads()
        self._write_labels()

    def _is_crowded(self) -> bool:
        in_view = (lamp for lamp in self._scene.lamps if self._seen.contains(lamp))
        return next(islice(in_view, MOST_SIGNALS_IN_DETAIL, None), None) is not None

    def _name(self, text: str, colour: str, spots: Spots) -> None:
        self._wanted.append((2, text, colour, spots))

    def _placed(self, anchor: Anchor) -> Anchor:
        """On the screen, with a heading one symbol unit long."""
        dx, dy = anchor.heading.x() * self._view.m11(), anchor.heading.y() * self._view.m22()
        return Anchor(self._view.map(anchor.point), QPointF(dx, dy) * (self._u / math.hypot(dx, dy)))

    def _stroke(self, lines: Iterable[QPolygonF], colour: str, width: float, dashed: bool = False) -> None:
        self._painter.setPen(
            pen(colour, width * self._u, Qt.PenStyle.DotLine if dashed else Qt.PenStyle.SolidLine)
        )
        for line in lines:
            self._painter.drawPolyline(self._view.map(line))

    def _tracks(self, yard: YardState | None) -> None:
        scene, painter = self._scene, self._painter
        for section in yard.poor_shunt if yard else ():
            self._stroke(
                (scene.lines[track] for track in scene.station.sections[section].tracks), theme.POOR_SHUNT, 7
            )
        # Wide lines are many times slower than hairlines, so a large yard gets hairlines laid side by side.
        large = (
            len(scene.lines) > MOST_TRACKS_DRAWN_WIDE
            and painter.paintEngine().type() == QPaintEngine.Type.Raster
        )
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for colour, path in scene.tracks_by_colour(yard).items():
            width = (
                3 * self._u
                if self._detailed
                else 1
                if colour in (theme.FREE, theme.HAND_AREA, theme.NO_DATA)
                else 3
            )
            if path.isEmpty():
                continue
            drawn = self._view.map(path)
            painter.setPen(pen(colour, 0 if large else width))
            for offset in SIDE_BY_SIDE[min(round(width), 3)] if large else ((0, 0),):
                painter.drawPath(drawn.translated(*offset))

    def _distant_signals(self, overlay: Overlay) -> None:
        """Too small for a symbol: a dot on the track."""
        scene, dots = self._scene, defaultdict(list)
        self.signal_lamps = dict(zip(scene.station.signals, map(self._view.map, scene.lamps), strict=True))
        for name, point in self.signal_lamps.items():
            dots[overlay.yard.aspects.get(name) if overlay.yard else None].append(point)
        by_colour = {ASPECTS[aspect] if aspect else theme.NO_DATA: points for aspect, points in dots.items()}
        if overlay.selected:
            by_colour[theme.YELLOW] = [self.signal_lamps[overlay.selected]]
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for colour, points in by_colour.items():
            self._painter.setPen(QPen(QColor(colour), 3 if colour == theme.BLUE_ASPECT else 5))
            self._painter.drawPoints(points)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _turnouts(self, yard: YardState | None) -> None:
        """The way that is not set is broken at the blades, so the lie shows without its colour."""
        painter, u = self._painter, self._u
        for name, heels in self._scene.heels.items():
            if not self._seen.contains(heels[0][2].point):
                continue
            self.blades[name] = point = self._view.map(heels[0][2].point)
            lie = yard.lies.get(name) if yard else None
            placed = [(side, self._placed(anchor).heading) for side, _, anchor in heels]
            # Hand points are not meant to have an indication, so having none is no alarm.
            indicated = lie is not None or name not in self._scene.station.hand_worked
            if yard and indicated:
                painter.setPen(pen(theme.BLACK, 4.5 * u))
                painter.drawLines(
                    [QLineF(point + way * 5, point + way * 11) for side, way in placed if side is not lie]
                )
                painter.setPen(pen(LIES[lie], 3 * u))
                painter.drawLines([QLineF(point, point + way * 11) for side, way in placed if side is lie])
                painter.setPen(pen(theme.OCCUPIED, 1.5 * u))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                if name in yard.locked_turnouts:
                    painter.drawEllipse(point, 9 * u, 9 * u)
                if name in yard.blocked_turnouts:
                    painter.drawRect(_square(point, 9 * u))
            away = QPointF(0, math.copysign(11 * u, placed[0][1].y() - placed[-1][1].y()))
            self._wanted.append(
                (
                    3,
                    name,
                    LIES[lie] if yard and indicated else theme.MUTED,
                    [(point + off, side) for side in (0, 1, -1) for off in (away, -away)],
                )
            )

    def _joints_and_buffers(self) -> None:
        def shapes(anchors: Iterable[Anchor], corners: Callable[[QPointF, QPointF], list[QPointF]]) -> None:
            for point, ahead in (self._placed(a) for a in anchors if self._seen.contains(a.point)):
                self._painter.drawPolyline([point + corner for corner in corners(ahead, _left(ahead))])

        self._painter.setPen(pen(theme.MUTED, 1.2 * self._u))
        shapes(self._scene.joints, lambda _, left: [left * 4, left * -4])
        self._painter.setPen(pen(theme.TEXT, 2 * self._u))
        shapes(
            self._scene.buffer_stops,
            lambda on, left: [on * 5 + left * 6, left * 6, left * -6, on * 5 - left * 6],
        )

    def _limits(self) -> None:
        for limit, line in self._scene.limits:
            if not line.boundingRect().adjusted(-1, -1, 1, 1).intersects(self._seen):
                continue
            self._stroke([line], "#5c5210", 11)
            middle, off = self._view.map(line.boundingRect().center()), QPointF(0, 14 * self._u)
            text = f"{tr(PLACES[limit.place]) if limit.place else ''} ≤{limit.speed_kmh:g}".strip()
            self._name(text, theme.YELLOW, [(middle - off, 0), (middle + off, 0)])

    def _signal(self, signal: Signal, at: Anchor, overlay: Overlay) -> None:
        """It stands on the left of the move that it governs, with its foot towards the driver."""
        painter, u, left = self._painter, self._u, _left(at.heading)
        foot, lamps = at.point + left * 11, 1 if signal.type in ("shunting", "hump") else 2
        aspect = overlay.yard.aspects.get(signal.name) if overlay.yard else None
        self.signal_lamps[signal.name] = lamp = foot + at.heading * 6
        painter.setPen(pen(theme.MUTED, 1.2 * u))
        painter.drawLine(foot + left * 5, foot - left * 5)
        lit = (
            (ASPECTS[aspect], SECOND_LAMPS.get(aspect, theme.BLACK)) if aspect else (theme.BLACK, theme.BLACK)
        )
        for index in range(lamps):
            painter.setBrush(QColor(lit[index]))
            painter.drawEllipse(lamp + at.heading * 11 * index, 5.2 * u, 5.2 * u)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if (
            aspect is Aspect.WHITE or signal.name == overlay.selected
        ):  # a ring, so that colour is not the only cue
            painter.setPen(
                pen(theme.YELLOW if signal.name == overlay.selected else theme.WHITE_ASPECT, 1.6 * u)
            )
            painter.drawEllipse(lamp, 8 * u, 8 * u)
        tip = foot + at.heading * (11 * lamps + 3)
        self._placer.reserve(_square(lamp, 5.5 * u) | _square(tip - at.heading * 8, 5.5 * u))
        side = math.copysign(1, at.heading.x())
        spots = [
            (foot - at.heading * 2, -side),
            (tip, side),
            (lamp + left * 13, 0.0),
            (lamp + left * 8, -side),
        ]
        self._wanted.append((1, signal.name, theme.TEXT, spots))

    def _board(self, board: Lineside, at: Anchor) -> None:
        if isinstance(board, StopSign):
            text, colour = tr("Stop"), theme.OCCUPIED
        elif isinstance(board, StationLimit):
            text, colour = tr("Limit"), theme.ORANGE
        else:
            text, colour = tr("Wire") if isinstance(board, CatenaryEnd) else board.name, theme.MUTED
        left = _left(at.heading)
        top = at.point + left * 14
        self._painter.setPen(pen(colour, 1.3 * self._u))
        self._painter.setBrush(QColor(colour))
        self._painter.drawLine(at.point + left * 2, top)
        self._placer.reserve(_square(top - left * 3.5 + at.heading * 3, 3.5 * self._u))
        self._painter.drawPolygon([top, top - left * 3.5 + at.heading * 6, top - left * 7])
        if self._detailed:
            side, middle = math.copysign(1, at.heading.x()), top - left * 3
            spots = [(middle + at.heading * 7, side), (middle - at.heading * 2, -side)]
            self._wanted.append((5 if isinstance(board, CatenaryEnd) else 2, text, colour, spots))

    def _vehicles(self, spans: Iterable[Span], colour: str) -> None:
        lines = [self._scene.line(span) for span in spans]
        least = max(1.0, 0.6 / self._u)  # far out, a train must still be seen
        self._stroke(lines, theme.BLACK, 12 * least)
        self._stroke(lines, colour, 9 * least)

    def _consist(self, outline: Outline) -> None:
        painter = self._painter
        self._vehicles(outline.wagons, theme.NO_DATA if outline.stale else theme.WAGONS)
        self._vehicles(outline.locomotive, theme.MUTED if outline.stale else theme.LOCOMOTIVE)
        if not outline.stale:
            point, ahead = self._placed(self._scene.anchor(outline.leading_end))
            painter.setPen(pen(theme.BLACK, self._u))
            painter.setBrush(QColor(theme.TEXT))
            painter.drawPolygon([point + ahead * 10, point + _left(ahead) * 7, point - _left(ahead) * 7])
        if outline.stop_point:
            self._bar(outline.stop_point, theme.YELLOW, 8)

    def _neighbour(self, neighbour: Neighbour) -> None:
        """One that is unheard is a band over all the rails that it could have reached."""
        if neighbour.stale:
            self._band(neighbour.body, theme.ORANGE)
        else:
            self._stroke(map(self._scene.line, neighbour.ahead), theme.ORANGE, 3, dashed=True)
            self._vehicles(neighbour.body, theme.ORANGE)
        if neighbour.middle:
            point = self._view.map(self._scene.anchor(neighbour.middle).point)
            self._tag(point, f"{neighbour.number} ?" if neighbour.stale else neighbour.number, theme.ORANGE)

    def _bar(self, position: Position, colour: str, reach: float) -> QPointF:
        point, ahead = self._placed(self._scene.anchor(position))
        self._painter.setPen(pen(colour, 3 * self._u))
        self._painter.drawLine(point + _left(ahead) * reach, point - _left(ahead) * reach)
        return point

    def _band(self, spans: Sequence[Span], colour: str, text: str = "") -> None:
        """Clear enough for the section's own colour to show through."""
        lines = [self._scene.line(span) for span in spans]
        self._stroke(lines, f"#66{colour[1:]}", 13 * max(1.0, 0.6 / self._u))
        if lines and text:
            self._tag(self._view.map(lines[0].boundingRect().center()), text, colour, on_the_rails=True)

    def _tag(self, point: QPointF, text: str, colour: str, on_the_rails: bool = False) -> None:
        """A name on a plate. One that stays put lies on the rails, clear of every road's own name."""
        if self._area.contains(point):
            font = theme.font(self._text_px, bold=True)
            plate = QRectF(0, 0, QFontMetricsF(font).horizontalAdvance(text) + 8, self._text_px + 4)
            plate.moveCenter(point - QPointF(0, (7 * self._u + plate.height() / 2) * (not on_the_rails)))
            self._painter.fillRect(plate, QColor(colour))
            self._painter.setFont(font)
            self._painter.setPen(QColor(theme.TEXT if colour == theme.RED else theme.BLACK))
            self._painter.drawText(plate, CENTRE, text)
            self.labels.append((text, plate))

    def _name_roads(self) -> None:
        above = QPointF(0, -12 * self._u if self._detailed else -self._text_px / 2 - 1)
        roads = [(name, middle) for name, middle in self._scene.roads if self._seen.contains(middle)]
        # Far out, only every so many roads can have a name, and trying the others is wasted.
        for name, middle in roads[:: 1 if self._detailed else len(roads) // MOST_DISTANT_NAMES + 1]:
            point = self._view.map(middle)
            spots = [(point + above, 0.0), (point + above * 2.1, 0.0)]  # below would name the next road
            self._wanted.append((0, name, theme.ACCENT, spots if self._detailed else spots[:1]))

    def _write_labels(self) -> None:
        self._painter.setFont(theme.font(self._text_px))
        for _, text, colour, spots in sorted(self._wanted, key=lambda wanted: wanted[0]):
            if area := self._placer.place(text, self._text_px, spots):
                self._painter.setPen(QColor(colour))
                self._painter.drawText(area, CENTRE | Qt.TextFlag.TextDontClip, text)
                self.labels.append((text, area))


def _left(heading: QPointF) -> QPointF:
    return QPointF(heading.y(), -heading.x())


def _square(centre: QPointF, half: float) -> QRectF:
    return QRectF(centre.x() - half, centre.y() - half, 2 * half, 2 * half)
