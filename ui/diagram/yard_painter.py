"""Draws the yard itself: its tracks, turnouts, signals, boards and names."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import islice

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPaintEngine, QPainter, QPen

from app.station.features import CatenaryEnd, Lie, Lineside, Signal, StationLimit, StopSign
from app.station.yard_state import Aspect, YardState
from ui import theme
from ui.diagram.canvas import Canvas, has_room_for_signals
from ui.diagram.labels import LabelPlacer, Spots
from ui.diagram.scene import Anchor, Overlay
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


class YardPainter:
    def __init__(self, canvas: Canvas, in_full: bool) -> None:
        self._canvas, self._painter, self._scene = canvas, canvas.painter, canvas.scene
        self._detailed = has_room_for_signals(canvas.scene, canvas.view) and (
            in_full or not self._is_crowded()
        )
        self._placer = LabelPlacer(canvas.area)
        self._wanted: list[tuple[int, str, str, Spots]] = []
        self.signal_lamps: dict[str, QPointF] = {}
        self.blades: dict[str, QPointF] = {}
        self.derailers: dict[str, QPointF] = {}

    def draw(self, overlay: Overlay) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.fillRect(self._canvas.area, QColor(theme.BLACK))
        if self._detailed:
            self._limits()
        self._tracks(overlay.yard)
        if self._detailed:
            self._turnouts(overlay.yard)
            self._joints_and_buffers()
            works = WorksPainter(
                self._painter, self._scene, self._canvas.seen, self._canvas.placed, self._name
            )
            self.derailers = works.draw(overlay.yard, self._canvas.unit)
            for signal, anchor in self._scene.signals:
                if self._canvas.seen.contains(anchor.point):
                    self._signal(signal, self._canvas.placed(anchor), overlay)
        else:
            self._distant_signals(overlay)
        for board, anchor in self._scene.boards:
            if self._canvas.seen.contains(anchor.point):
                self._board(board, self._canvas.placed(anchor))
        self._name_roads()
        self._write_labels()

    def _is_crowded(self) -> bool:
        in_view = (lamp for lamp in self._scene.lamps if self._canvas.seen.contains(lamp))
        return next(islice(in_view, MOST_SIGNALS_IN_DETAIL, None), None) is not None

    def _name(self, text: str, colour: str, spots: Spots) -> None:
        self._wanted.append((2, text, colour, spots))

    def _tracks(self, yard: YardState | None) -> None:
        scene, painter = self._scene, self._painter
        for section in yard.poor_shunt if yard else ():
            self._canvas.stroke(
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
                3 * self._canvas.unit
                if self._detailed
                else 1
                if colour in (theme.FREE, theme.HAND_AREA, theme.NO_DATA)
                else 3
            )
            if path.isEmpty():
                continue
            drawn = self._canvas.view.map(path)
            painter.setPen(pen(colour, 0 if large else width))
            for offset in SIDE_BY_SIDE[min(round(width), 3)] if large else ((0, 0),):
                painter.drawPath(drawn.translated(*offset))

    def _distant_signals(self, overlay: Overlay) -> None:
        """Too small for a symbol: a dot on the track."""
        scene, dots = self._scene, defaultdict(list)
        self.signal_lamps = dict(
            zip(scene.station.signals, map(self._canvas.view.map, scene.lamps), strict=True)
        )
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
        painter, u = self._painter, self._canvas.unit
        for name, heels in self._scene.heels.items():
            if not self._canvas.seen.contains(heels[0][2].point):
                continue
            self.blades[name] = point = self._canvas.view.map(heels[0][2].point)
            lie = yard.lies.get(name) if yard else None
            placed = [(side, self._canvas.placed(anchor).heading) for side, _, anchor in heels]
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
            for at in (self._canvas.placed(a) for a in anchors if self._canvas.seen.contains(a.point)):
                self._painter.drawPolyline([at.point + corner for corner in corners(at.heading, at.left)])

        self._painter.setPen(pen(theme.MUTED, 1.2 * self._canvas.unit))
        shapes(self._scene.joints, lambda _, left: [left * 4, left * -4])
        self._painter.setPen(pen(theme.TEXT, 2 * self._canvas.unit))
        shapes(
            self._scene.buffer_stops,
            lambda on, left: [on * 5 + left * 6, left * 6, left * -6, on * 5 - left * 6],
        )

    def _limits(self) -> None:
        for limit, line in self._scene.limits:
            if not line.boundingRect().adjusted(-1, -1, 1, 1).intersects(self._canvas.seen):
                continue
            self._canvas.stroke([line], "#5c5210", 11)
            middle, off = (
                self._canvas.view.map(line.boundingRect().center()),
                QPointF(0, 14 * self._canvas.unit),
            )
            text = f"{tr(PLACES[limit.place]) if limit.place else ''} ≤{limit.speed_kmh:g}".strip()
            self._name(text, theme.YELLOW, [(middle - off, 0), (middle + off, 0)])

    def _signal(self, signal: Signal, at: Anchor, overlay: Overlay) -> None:
        """It stands on the left of the move that it governs, with its foot towards the driver."""
        painter, u, left = self._painter, self._canvas.unit, at.left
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
        left = at.left
        top = at.point + left * 14
        self._painter.setPen(pen(colour, 1.3 * self._canvas.unit))
        self._painter.setBrush(QColor(colour))
        self._painter.drawLine(at.point + left * 2, top)
        self._placer.reserve(_square(top - left * 3.5 + at.heading * 3, 3.5 * self._canvas.unit))
        self._painter.drawPolygon([top, top - left * 3.5 + at.heading * 6, top - left * 7])
        if self._detailed:
            side, middle = math.copysign(1, at.heading.x()), top - left * 3
            spots = [(middle + at.heading * 7, side), (middle - at.heading * 2, -side)]
            self._wanted.append((5 if isinstance(board, CatenaryEnd) else 2, text, colour, spots))

    def _name_roads(self) -> None:
        above = QPointF(0, -12 * self._canvas.unit if self._detailed else -self._canvas.text_px / 2 - 1)
        roads = [(name, middle) for name, middle in self._scene.roads if self._canvas.seen.contains(middle)]
        # Far out, only every so many roads can have a name, and trying the others is wasted.
        for name, middle in roads[:: 1 if self._detailed else len(roads) // MOST_DISTANT_NAMES + 1]:
            point = self._canvas.view.map(middle)
            spots = [(point + above, 0.0), (point + above * 2.1, 0.0)]  # below would name the next road
            self._wanted.append((0, name, theme.ACCENT, spots if self._detailed else spots[:1]))

    def _write_labels(self) -> None:
        self._painter.setFont(theme.font(self._canvas.text_px))
        for _, text, colour, spots in sorted(self._wanted, key=lambda wanted: wanted[0]):
            if area := self._placer.place(text, self._canvas.text_px, spots):
                self._painter.setPen(QColor(colour))
                self._painter.drawText(area, CENTRE | Qt.TextFlag.TextDontClip, text)
                self._canvas.labels.append((text, area))


def _square(centre: QPointF, half: float) -> QRectF:
    return QRectF(centre.x() - half, centre.y() - half, 2 * half, 2 * half)
