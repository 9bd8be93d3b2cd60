"""The top line: the ground hosts, the yard's state, the sound and the clock (VSTR 8.1.4.2)."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.ground.office.view import HostState, OfficeView
from ui import theme
from ui.language import later, tr
from ui.operator.terminal import Terminal
from ui.painting import Canvas
from ui.table import time_text
from ui.theme import CENTRE, RIGHT

ROLES = {
    "master": later("Host {} master"),
    "standby": later("Host {} standby"),
    "down": later("Host {} down"),
}
HEIGHT, CLOCK_WIDTH = 32, 96

Chip = tuple[str, str, bool]  # its text, its colour, and whether it is filled


class StatusLine(QWidget):
    def __init__(self, station: str) -> None:
        super().__init__()
        self._station = station
        self.chips: list[Chip] = []
        self._clock = ""
        self.setFixedHeight(HEIGHT)

    def show_view(self, view: OfficeView | None, trouble: str, sound_works: bool | None) -> None:
        """`trouble` says why there is no view."""
        chips = [(f"× {trouble}", theme.RED, True)] if view is None else [*map(_host_chip, view.plant.hosts)]
        if view:
            known = view.plant.state is not None
            chips.append(
                (
                    f"{'✓' if known else '×'} {tr('Signals and turnouts')}",
                    theme.GOOD if known else theme.RED,
                    not known,
                )
            )
        if sound_works is False:
            chips.append((f"× {tr('Sound')}", theme.ORANGE, True))
        clock = time_text(view.time_s) if view else "– –"
        if (chips, clock) != (self.chips, self._clock):
            self.chips, self._clock = chips, clock
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas = Canvas(self, 1.0)
        left = min(QFontMetricsF(theme.font(19, True)).horizontalAdvance(self._station), 240) + 8
        canvas.write(QRectF(4, 0, left, HEIGHT), self._station, 19, bold=True)
        left += 12
        for text, colour, filled in self.chips:
            area = QRectF(
                left, 2, QFontMetricsF(theme.font(14, filled)).horizontalAdvance(text) + 20, HEIGHT - 4
            )
            canvas.box(area, colour if filled else theme.PANEL, radius=5)
            ink = ("#ffffff" if colour == theme.RED else theme.GROUND) if filled else colour
            canvas.write(area, text, 14, ink, CENTRE, bold=filled)
            left = area.right() + 6
        canvas.write(
            QRectF(self.width() - CLOCK_WIDTH - 8, 0, CLOCK_WIDTH, HEIGHT), self._clock, 20, align=RIGHT
        )
        canvas.end()


def trouble_text(terminal: Terminal, starting: bool) -> str:
    if versions := terminal.other_versions:
        return tr("The ground has other versions: {}").format(versions)
    return tr("Calling the ground…") if starting else tr("No link to the ground: nothing here is live")


def _host_chip(host: HostState) -> Chip:
    text = tr(ROLES[host.role]).format(host.name)
    if host.role == "down":
        return f"× {text}", theme.ORANGE, True
    if host.dead_ports or host.dead_networks or host.disk_failed:
        return f"▲ {text}", theme.YELLOW, False
    return (f"● {text}", theme.GOOD, False) if host.role == "master" else (f"○ {text}", theme.MUTED, False)
