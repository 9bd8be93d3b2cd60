"""Draws the yard itself: its tracks, turnouts, signals, boards and names."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPaintEngine, QPainter, QPainterPath, QPen, QRegion

from app.plans.place_names import is_id
from app.station.features import CatenaryEnd, Lie, Lineside, Signal, StationLimit, StopSign
from app.station.yard_state import Aspect, YardState
from ui import theme
from ui.diagram.canvas import Canvas, has_room_for_signals
from ui.diagram.labels import LabelPlacer, Spot, Spots, shaped
from ui.diagram.scene import Anchor, Overlay, Pose
from ui.diagram.works import WorksPainter
from ui.language import later, tr
from ui.theme import pen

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
QUIET = (theme.FREE, theme.HAND_AREA, theme.NO_DATA)  # the colours of track on which nothing happens
MOST_DISTANT_NAMES = 20
CLOSED = (Aspect.BLUE, Aspect.RED, None)
# Labels take their places in this order.
SOUGHT, ROAD, SIGNAL, WORKS, TURNOUT, WIRE = range(6)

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
        self._wanted: list[tuple[int, str, str, Sequence[Spot]]] = []
        self.signal_lamps: dict[str, QPointF] = {}
        self.blades: dict[str, QPointF] = {}
        self.derailers: dict[str, QPointF] = {}

    def draw(self, overlay: Overlay, taken: Sequence[QRectF] = ()) -> None:
        """No name is written on what is `taken`."""
        for area in taken:
            self._placer.reserve(area)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.fillRect(self._canvas.area, QColor(theme.BLACK))
        if self._detailed:
            self._limits()
        self._tracks(overlay.yard)
        shown = overlay.yard or (None if overlay.in_cab else self._scene.without_indication)
        if self._detailed:
            self._turnouts(shown)
            self._joints_and_buffers()
            works = WorksPainter(
                self._painter, self._scene, self._canvas.seen, self._canvas.placed, self._name
            )
            self.derailers = works.draw(overlay.yard, self._canvas.unit)
            self._signals(shown, overlay)
        else:
            dots = self._distant_signals(shown, overlay)
        for board, anchor in self._scene.boards:
            if self._canvas.seen.contains(anchor.point):
                self._board(board, self._canvas.placed(anchor))
        self._name_roads()
        names = self._placed_names()
        if not self._detailed:
            self._clear_behind(names, overlay.yard)
            self._dots(dots)
        self._write(names)

    def _is_crowded(self) -> bool:
        in_view = (lamp for lamp in self._scene.lamps if self._canvas.seen.contains(lamp))
        return next(islice(in_view, MOST_SIGNALS_IN_DETAIL, None), None) is not None

    def _name(self, text: str, colour: str, spots: Spots, rank: int = WORKS) -> None:
        """A thing with no name of its own is known by its symbol."""
        if not is_id(text):
            self._wanted.append((rank, text, colour, [(at.x(), at.y(), side) for at, side in spots]))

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
        view, width = self._canvas.view, 3 * self._canvas.unit
        if large and self._detailed and not scene.as_surveyed:
            ratio = painter.device().devicePixelRatioF()  # a hairline is one pixel of the device
            count = round(width * ratio)
            rows = [(0, (row - count // 2) / ratio) for row in range(count)]
            for colour, (level, slanted) in scene.level_and_slanted(yard).items():
                painter.setRenderHint(
                    QPainter.RenderHint.Antialiasing, False
                )  # smoothing is most of the work
                self._hairlines(view.map(level), colour, rows)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._hairlines(view.map(slanted), colour, SIDE_BY_SIDE[min(round(width), 3)])
            return
        for colour, path in scene.tracks_by_colour(yard).items():
            if not self._detailed:
                width = 1 if colour in QUIET else 3
            if large:
                self._hairlines(view.map(path), colour, SIDE_BY_SIDE[min(round(width), 3)])
            elif not path.isEmpty():
                painter.setPen(pen(colour, width))
                painter.drawPath(view.map(path))

    def _hairlines(self, path: QPainterPath, colour: str, offsets: Sequence[tuple[float, float]]) -> None:
        self._painter.setPen(pen(colour, 0))
        for offset in () if path.isEmpty() else offsets:
            self._painter.drawPath(path.translated(*offset))

    def _aspect(self, yard: YardState | None, signal: str) -> Aspect | None:
        return (yard.aspects.get(signal) or self._scene.without_indication.aspects[signal]) if yard else None

    def _distant_signals(self, yard: YardState | None, overlay: Overlay) -> dict[str, list[QPointF]]:
        """Too small for a symbol: a dot on the track. Those that are open or sought still have their names.

        Returns the dots that are not blue, since no name may cover those.
        """
        scene, dots, above = self._scene, defaultdict(list), self._canvas.text_px / 2 + 3
        self.signal_lamps = dict(
            zip(scene.station.signals, map(self._canvas.view.map, scene.lamps), strict=True)
        )
        for name, point in self.signal_lamps.items():
            aspect = self._aspect(yard, name)
            dots[theme.YELLOW if name == overlay.selected else _lamp_colour(aspect)].append(point)
            if (sought := name in overlay.named or name == overlay.selected) or aspect not in CLOSED:
                x, y = point.x(), point.y()
                spots = [(x, y + off, side) for side in (0, 1, -1) for off in (-above, above)]
                self._wanted.append((SOUGHT if sought else SIGNAL, scene.name_of(name), theme.TEXT, spots))
        self._dots({theme.BLUE_ASPECT: dots.pop(theme.BLUE_ASPECT, [])})
        return dots

    def _dots(self, dots: dict[str, list[QPointF]]) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for colour, points in dots.items():
            self._painter.setPen(QPen(QColor(colour), 3 if colour == theme.BLUE_ASPECT else 5))
            self._painter.drawPoints(points)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _turnouts(self, yard: YardState | None) -> None:
        """The way that is not set is broken at the blades, so the lie shows without its colour."""
        painter, canvas, symbols, u = self._painter, self._canvas, self._scene.symbols, self._canvas.unit
        gaps: list[QLineF] = []
        blades: dict[Lie, list[QLineF]] = {Lie.NORMAL: [], Lie.REVERSE: []}
        for name, (x, y, _, _) in canvas.in_view(symbols.turnouts):
            self.blades[name], lie = QPointF(x, y), yard.lies.get(name) if yard else None
            ways = [(side, *canvas.heading(dx, dy)) for side, dx, dy in symbols.heels[name]]
            # Hand points are not meant to have an indication, so having none is no alarm.
            indicated = yard is not None and (lie is not None or name not in self._scene.station.hand_worked)
            for side, dx, dy in ways if indicated else ():
                if side is lie:
                    blades[side].append(QLineF(x, y, x + 11 * dx, y + 11 * dy))
                else:
                    gaps.append(QLineF(x + 5 * dx, y + 5 * dy, x + 11 * dx, y + 11 * dy))
            away = math.copysign(max(11 * u, canvas.text_px / 2 + 2), ways[0][2] - ways[-1][2])
            spots = [(x, y + off, side) for side in (0, 1, -1) for off in (away, -away)]
            colour = LIES[lie] if indicated else theme.MUTED
            self._wanted.append((TURNOUT, self._scene.name_of(name), colour, spots))
        self._lines(gaps, theme.BLACK, 4.5)
        for lie, lines in blades.items():
            self._lines(lines, LIES[lie], 3)
        painter.setPen(pen(theme.OCCUPIED, 1.5 * u))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for name in sorted(self.blades.keys() & yard.locked_turnouts) if yard else ():
            painter.drawEllipse(self.blades[name], 9 * u, 9 * u)
        for name in sorted(self.blades.keys() & yard.blocked_turnouts) if yard else ():
            painter.drawRect(_square(self.blades[name], 9 * u))

    def _joints_and_buffers(self) -> None:
        symbols, in_view = self._scene.symbols, self._canvas.in_view
        self._lines([_across(*pose, 4) for _, pose in in_view(symbols.joints)], theme.MUTED, 1.2)
        self._painter.setPen(pen(theme.TEXT, 2 * self._canvas.unit))
        for _, (x, y, dx, dy) in in_view(symbols.buffer_stops):
            corners = ((5, 6), (0, 6), (0, -6), (5, -6))
            self._painter.drawPolyline(
                [QPointF(x + on * dx + left * dy, y + on * dy - left * dx) for on, left in corners]
            )

    def _lines(self, lines: Sequence[QLineF], colour: str, width: float) -> None:
        if lines:
            self._painter.setPen(pen(colour, width * self._canvas.unit))
            self._painter.drawLines(lines)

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

    def _signals(self, yard: YardState | None, overlay: Overlay) -> None:
        """Each stands on the left of the move that it governs, with its foot towards the driver."""
        painter, u, feet, rings = self._painter, self._canvas.unit, [], {}
        lamps: dict[str, list[QPointF]] = defaultdict(list)
        for signal, (x, y, dx, dy) in self._canvas.in_view(self._scene.symbols.signals):
            name, foot = signal.name, (x + 11 * dy, y - 11 * dx, dx, dy)
            aspect = self._aspect(yard, name)
            feet.append(_across(*foot, 5))
            self.signal_lamps[name] = lamp = QPointF(foot[0] + 6 * dx, foot[1] + 6 * dy)
            lamps[_lamp_colour(aspect)].append(lamp)
            if _lamp_count(signal) > 1:
                lamps[SECOND_LAMPS.get(aspect, theme.BLACK) if aspect else theme.BLACK].append(
                    lamp + QPointF(11 * dx, 11 * dy)
                )
            if aspect is Aspect.WHITE or name == overlay.selected:  # so that colour is not the only cue
                rings[name] = theme.YELLOW if name == overlay.selected else theme.WHITE_ASPECT
            self._name_signal(signal, foot, SOUGHT if name in overlay.named else SIGNAL)
        self._lines(feet, theme.MUTED, 1.2)
        for colour, points in lamps.items():
            painter.setBrush(QColor(colour))
            for point in points:
                painter.drawEllipse(point, 5.2 * u, 5.2 * u)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for name, colour in rings.items():
            painter.setPen(pen(colour, 1.6 * u))
            painter.drawEllipse(self.signal_lamps[name], 8 * u, 8 * u)

    def _name_signal(self, signal: Signal, foot: Pose, rank: int) -> None:
        """Beside its lamps if there is room, and otherwise beyond them from the track."""
        (x, y, dx, dy), half, length = foot, 5.5 * self._canvas.unit, 11 * _lamp_count(signal)
        (left, right), (top, bottom) = (
            sorted((x + 6 * dx, x + (length - 5) * dx)),
            sorted((y + 6 * dy, y + (length - 5) * dy)),
        )
        self._placer.reserve_box(left - half, top - half, right + half, bottom + half)
        side, clear, middle = math.copysign(1, dx), self._canvas.text_px / 2 + half + 1, (left + right) / 2
        beyond = top - clear if dx > 0 else bottom + clear
        gap = half + 3 + self._canvas.unit  # any closer to its foot, and X would read as XI
        behind, ahead = (left - gap, right + half + 1) if dx > 0 else (right + gap, left - half - 1)
        level = (top + bottom) / 2
        spots = [
            (behind, level, -side),
            (ahead, level, side),
            (middle, beyond, 0.0),
            (behind, (level + beyond) / 2, -side),
            (ahead, (level + beyond) / 2, side),
            (ahead, beyond, -side),
            (behind, beyond, side),
        ]
        self._wanted.append((rank, self._scene.name_of(signal.name), theme.TEXT, spots))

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
            self._name(text, colour, spots, WIRE if isinstance(board, CatenaryEnd) else WORKS)

    def _name_roads(self) -> None:
        above = max(12 * self._canvas.unit * self._detailed, self._canvas.text_px / 2 + 1)
        aside = 2 * self._canvas.text_px  # enough to clear a limit's tag
        roads = [(name, middle) for name, middle in self._scene.roads if self._canvas.seen.contains(middle)]
        # Far out, only every so many roads can have a name, and trying the others is wasted.
        for name, middle in roads[:: 1 if self._detailed else len(roads) // MOST_DISTANT_NAMES + 1]:
            point = self._canvas.view.map(middle)
            x, y = point.x(), point.y() - above  # below would name the next road
            spots = [(x, y, 0.0), (x + aside, y, 1.0), (x - aside, y, -1.0), (x, y - 1.1 * above, 0.0)]
            self._wanted.append((ROAD, name, theme.ACCENT, spots if self._detailed else spots[:1]))

    def _placed_names(self) -> list[tuple[str, str, QRectF]]:
        """The text, colour and place of each that has found room."""
        pixels, wanted = self._canvas.text_px, sorted(self._wanted, key=lambda each: each[0])
        placed = (
            (text, colour, self._placer.place_at(text, pixels, spots)) for _, text, colour, spots in wanted
        )
        return [(text, colour, area) for text, colour, area in placed if area is not None]

    def _clear_behind(self, names: Sequence[tuple[str, str, QRectF]], yard: YardState | None) -> None:
        """Far out, the next road would strike a name through. Track that is occupied or locked still shows."""
        painter, cleared = self._painter, QRegion()
        for _, _, area in names:
            painter.fillRect(box := area.toRect(), QColor(theme.BLACK))
            cleared += box
        painter.save()
        painter.setClipRegion(cleared, Qt.ClipOperation.IntersectClip)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for colour, path in self._scene.tracks_by_colour(yard).items():
            if colour not in QUIET:
                self._hairlines(self._canvas.view.map(path), colour, SIDE_BY_SIDE[3])
        painter.restore()

    def _write(self, names: Sequence[tuple[str, str, QRectF]]) -> None:
        painter, pixels, ink = self._painter, self._canvas.text_px, ""
        painter.setFont(theme.font(pixels))
        for text, colour, area in names:
            if colour != ink:
                painter.setPen(pen(ink := colour))
            ready, to_corner = shaped(text, pixels)
            painter.drawStaticText(area.center() + to_corner, ready)
            self._canvas.labels.append((text, area))


def _lamp_count(signal: Signal) -> int:
    return 1 if signal.type in ("shunting", "hump") else 2


def _across(x: float, y: float, dx: float, dy: float, reach: float) -> QLineF:
    return QLineF(x + reach * dy, y - reach * dx, x - reach * dy, y + reach * dx)


def _square(centre: QPointF, half: float) -> QRectF:
    return QRectF(centre.x() - half, centre.y() - half, 2 * half, 2 * half)


def _lamp_colour(aspect: Aspect | None) -> str:
    return ASPECTS[aspect] if aspect else theme.NO_DATA
