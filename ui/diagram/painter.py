"""Draws the diagram. The yard scales with the view; symbols and text keep their size."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QTransform

from ui.diagram.canvas import Canvas
from ui.diagram.consist_painter import ConsistPainter
from ui.diagram.scene import Overlay, Scene
from ui.diagram.yard_painter import YardPainter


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
        self._canvas, self._in_full = Canvas(painter, scene, view, area, size), in_full
        self.labels = self._canvas.labels
        self.signal_lamps: dict[str, QPointF] = {}
        self.blades: dict[str, QPointF] = {}
        self.derailers: dict[str, QPointF] = {}

    def draw_yard(self, overlay: Overlay) -> None:
        yard = YardPainter(self._canvas, self._in_full)
        yard.draw(overlay, ConsistPainter(self._canvas).fixed_plates(overlay))
        self.signal_lamps, self.blades, self.derailers = yard.signal_lamps, yard.blades, yard.derailers

    def draw_consists(
        self, overlay: Overlay, names: Sequence[tuple[str, QRectF]] = (), lamps: Iterable[QPointF] = ()
    ) -> None:
        """Apart from the yard, because they move in every picture and the yard does not."""
        ConsistPainter(self._canvas, [area for _, area in names], lamps).draw(overlay)
