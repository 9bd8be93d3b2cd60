"""Places labels so that none overlaps another or a symbol. One that finds no room is left out."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF

from ui import theme

CELL = 64

Spots = list[tuple[QPointF, float]]


@lru_cache(maxsize=8192)
def _width(text: str, pixels: int) -> float:
    return QFontMetricsF(theme.font(pixels)).horizontalAdvance(text)


class LabelPlacer:
    def __init__(self, within: QRectF) -> None:
        self._within = within
        self._cells: dict[tuple[int, int], list[QRectF]] = {}

    def reserve(self, area: QRectF) -> None:
        for cell in _cells(area):
            self._cells.setdefault(cell, []).append(area)

    def place(self, text: str, pixels: int, spots: Iterable[tuple[QPointF, float]]) -> QRectF | None:
        """Each spot is a point, and the side of it that the label lies on: −1 left, 0 astride, 1 right."""
        width, height = _width(text, pixels) + 2, pixels + 1
        for point, side in spots:
            area = QRectF(point.x() + (side - 1) * width / 2, point.y() - height / 2, width, height)
            taken = (other for cell in _cells(area) for other in self._cells.get(cell, ()))
            if self._within.contains(area) and not any(map(area.intersects, taken)):
                self.reserve(area)
                return area
        return None


def _cells(area: QRectF) -> Iterator[tuple[int, int]]:
    for column in range(int(area.left() // CELL), int(area.right() // CELL) + 1):
        for row in range(int(area.top() // CELL), int(area.bottom() // CELL) + 1):
            yield column, row
