"""Every device on a plain map of degrees. It needs no network, so it has no tiles."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal

from app.centre.messages import DeviceLine
from app.protocols.corrections.frames import Place
from app.station.station import Station
from ui import theme
from ui.centre.wording import state_of

SYMBOLS = {"loco": "o", "base": "t1", "station": "s"}
MOST_LABELS, LEAST_DEGREES = 40, 0.012


class FleetMap(pg.PlotWidget):  # type: ignore[misc]
    device_clicked = Signal(str)

    def __init__(self) -> None:
        super().__init__(background=theme.BLACK, enableMenu=False)
        self._placed: list[tuple[DeviceLine, Place]] = []
        self._yards: Mapping[str, Place] = {}
        self._station: Station | None = None
        self._has_fitted = False
        self.hideButtons()
        self.showGrid(True, True, 0.12)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(tickFont=theme.font(11), maxTickLevel=1)
            self.getAxis(side).setPen(theme.EDGE)
            self.getAxis(side).setTextPen(theme.MUTED)
        self._tracks = pg.PlotCurveItem(pen=pg.mkPen(theme.FREE), connect="finite")
        self._ring = pg.ScatterPlotItem(size=24, pen=pg.mkPen(theme.ACCENT, width=2), brush=None)
        self.dots = pg.ScatterPlotItem(pen=pg.mkPen(theme.BLACK))
        self.labels = [pg.TextItem(anchor=(-0.15, 0.9)) for _ in range(MOST_LABELS)]
        for text in self.labels:
            text.setFont(theme.font(12))
        for item in (self._tracks, self._ring, self.dots, *self.labels):
            self.addItem(item, ignoreBounds=True)
        self.dots.sigClicked.connect(lambda _, points, _event: self.device_clicked.emit(points[0].data()))
        self.sigRangeChanged.connect(self._label)

    def show_devices(
        self, lines: Sequence[DeviceLine], yards: Mapping[str, Place], chosen: str | None
    ) -> None:
        """Those in trouble are drawn last, so that none hides them."""
        in_order = sorted(lines, key=lambda line: (line.alarms, line.kind == "loco"))
        self._placed, self._yards = [(line, line.place) for line in in_order if line.place], yards
        colours = [state_of(line)[1] for line, _ in self._placed]
        brushes = {colour: pg.mkBrush(colour) for colour in set(colours)}
        self.dots.setData(
            [place.lon for _, place in self._placed],
            [place.lat for _, place in self._placed],
            symbol=[SYMBOLS[line.kind] for line, _ in self._placed],
            brush=[brushes[colour] for colour in colours],
            size=13 if len(self._placed) < 300 else 8,
            data=[line.name for line, _ in self._placed],
        )
        ringed = [place for line, place in self._placed if line.name == chosen]
        self._ring.setData([place.lon for place in ringed], [place.lat for place in ringed])
        if not self._has_fitted:
            self.fit()
        self._label()

    def show_tracks(self, station: Station | None) -> None:
        if station and station is not self._station:
            points = [
                point[:2] for track in station.tracks.values() for point in (*track.points, (math.nan,) * 2)
            ]
            self._tracks.setData(*np.array(points).T)
            self._station = station

    def fit(self) -> None:
        if places := [*(place for _, place in self._placed), *self._yards.values()]:
            (south, west), (north, east) = np.min(places, axis=0), np.max(places, axis=0)
            self.setAspectLocked(True, max(math.cos(math.radians((south + north) / 2)), 0.1))
            spare = max(LEAST_DEGREES - (east - west), 0) / 2
            self.setRange(
                xRange=(west - spare, east + spare),
                yRange=(south - spare / 3, north + spare / 3),
                padding=0.1,
            )
            self._has_fitted = True

    def _label(self, *_: Any) -> None:
        """As many as there is room for, those in trouble first."""
        box, (width, height) = self.viewRect(), self.getViewBox().viewPixelSize()
        named = [
            (line.name, place, theme.TEXT) for line, place in reversed(self._placed) if line.kind != "station"
        ]
        named += [(name, place, theme.ACCENT) for name, place in self._yards.items()]
        taken: list[tuple[float, float]] = []
        labels = iter(self.labels)
        for name, (lat, lon), colour in (one for one in named if box.contains(one[1].lon, one[1].lat)):
            if len(taken) == MOST_LABELS:
                break
            if all(abs(lon - x) > 70 * width or abs(lat - y) > 16 * height for x, y in taken):
                taken.append((lon, lat))
                (text := next(labels)).setText(name, colour)
                text.setPos(lon, lat)
        for text in labels:
            text.setText("")
