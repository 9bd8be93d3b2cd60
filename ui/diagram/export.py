"""Saves the diagram of a map as PNG or SVG."""

from pathlib import Path

from PySide6.QtCore import QRect, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from app.errors import InputError
from app.station.features import Lie, StandingWagons
from app.station.station import Station
from app.station.yard_state import YardState, closed_aspect
from ui import theme
from ui.diagram.painter import DiagramPainter
from ui.diagram.scene import Overlay, Scene
from ui.diagram.viewport import fitting
from ui.paper import start_without_windows
from ui.theme import LEFT

WIDTH_PX = (1600, 8000)
HEIGHT_PX = (300, 5000)
TITLE_PX = 44
SYMBOL_SIZE = 1.25


def export_diagram(station: Station, path: Path, as_surveyed: bool = False) -> None:
    start_without_windows(None)
    scene = Scene(station, as_surveyed)
    width = min(max(round(scene.bounds.width() * 1.1), WIDTH_PX[0]), WIDTH_PX[1])
    height = min(max(round(scene.bounds.height() * 1.2) + 80, HEIGHT_PX[0]), HEIGHT_PX[1]) + TITLE_PX
    size = QSize(width, height)
    if path.suffix.lower() == ".svg":
        svg = QSvgGenerator()
        svg.setFileName(str(path))
        svg.setSize(size)
        svg.setViewBox(QRect(0, 0, width, height))
        saved = _draw(svg, scene, size)
    else:
        image = QImage(size, QImage.Format.Format_RGB32)
        saved = _draw(image, scene, size) and image.save(str(path))
    if not saved:
        raise InputError(f"{path}: cannot be written")


def _draw(device: QPaintDevice, scene: Scene, size: QSize) -> bool:
    """The yard at rest: every turnout normal and every signal closed."""
    station, painter = scene.station, QPainter()
    if not painter.begin(device):
        return False
    aspects = {name: closed_aspect(signal) for name, signal in station.signals.items()}
    yard = YardState(aspects, dict.fromkeys(station.turnouts, Lie.NORMAL))
    area = QRectF(0, TITLE_PX, size.width(), size.height() - TITLE_PX)
    picture = DiagramPainter(
        painter, scene, fitting(scene, area, SYMBOL_SIZE), area, SYMBOL_SIZE, in_full=True
    )
    overlay = Overlay(yard=yard, standing=station.all(StandingWagons))
    picture.draw_yard(overlay)
    picture.draw_consists(overlay)
    painter.fillRect(QRectF(0, 0, size.width(), TITLE_PX), QColor(theme.PANEL))
    painter.setFont(theme.font(20))
    painter.setPen(QColor(theme.TEXT))
    header = station.header
    title = "  ·  ".join(filter(None, (header.name, f"v{header.data_version}", header.credit)))
    painter.drawText(QRectF(16, 0, size.width(), TITLE_PX), LEFT, title)
    return painter.end()
