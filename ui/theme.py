"""One dark theme for every terminal."""

from functools import cache, lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette, QPen

from resources import RESOURCES

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter

GROUND = "#0a0f16"
PANEL = "#131b26"
RAISED = "#223043"
EDGE = "#33455c"
TEXT = "#e8edf3"
MUTED = "#93a3b8"
FAINT = "#566577"
ACCENT = "#4db5ff"
GOOD = "#3ecf8e"

# Speeds, as in ETCS.
GREY = "#c3c9d1"
YELLOW = "#f2d21b"
ORANGE = "#f7931e"
RED = "#f0363f"

# The diagram, as on a Chinese interlocking's panel.
BLACK = "#000000"
FREE = "#4f7fd1"
LOCKED = "#ffffff"
OCCUPIED = "#ff3030"
POOR_SHUNT = "#ff9ad5"
NORMAL = "#35d45b"
REVERSE = "#ffe033"
BLUE_ASPECT = "#2463ff"
WHITE_ASPECT = "#f6f8ff"
HAND_AREA = "#7d9485"
NO_DATA = "#5c6673"
LOCOMOTIVE = "#1fe0d0"
WAGONS = "#e9a23b"
STANDING = "#a9835a"


@cache
def _family() -> str:
    """The font ships with us, since a bare system has no Chinese one."""
    loaded = [
        QFontDatabase.addApplicationFont(str(path)) for path in sorted((RESOURCES / "fonts").glob("*.?tf"))
    ]
    return QFontDatabase.applicationFontFamilies(loaded[0])[0]


@cache
def font(pixels: int, bold: bool = False) -> QFont:
    chosen = QFont(_family())
    chosen.setPixelSize(max(pixels, 1))
    chosen.setBold(bold)
    chosen.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # so that text scales evenly
    return chosen


@lru_cache(maxsize=512)
def pen(colour: str, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def palette() -> QPalette:
    colours = QPalette(QColor(RAISED), QColor(GROUND))
    for role, colour in (
        (QPalette.ColorRole.Base, PANEL),
        (QPalette.ColorRole.Text, TEXT),
        (QPalette.ColorRole.WindowText, TEXT),
        (QPalette.ColorRole.ButtonText, TEXT),
        (QPalette.ColorRole.Highlight, ACCENT),
        (QPalette.ColorRole.HighlightedText, GROUND),
        (QPalette.ColorRole.PlaceholderText, FAINT),
    ):
        colours.setColor(role, QColor(colour))
    return colours


def style_sheet(text_px: float, control_px: float) -> str:
    """For controls with text of one size, at least `control_px` tall."""
    text, control, radius = round(text_px), round(control_px), max(round(control_px / 8), 3)
    return f"""
    QWidget {{ font-size: {text}px; color: {TEXT}; }}
    QFrame[card="true"] {{ background: {PANEL}; border: 1px solid {RAISED}; border-radius: {radius + 2}px; }}
    QLabel {{ background: transparent; }}
    QLabel[role="title"] {{ font-size: {round(text * 1.2)}px; font-weight: bold; }}
    QLabel[role="figure"] {{ font-size: {round(text * 1.8)}px; font-weight: bold; }}
    QLabel[role="prose"] {{ font-size: {round(text * 1.15)}px; }}
    QLabel[role="hint"] {{ color: {ACCENT}; font-size: {round(text * 1.15)}px; font-weight: bold; }}
    QLabel[role="muted"] {{ color: {MUTED}; }}
    QLabel[role="note"] {{ color: {MUTED}; font-size: {round(text * 0.85)}px; }}
    QLabel[role="problem"] {{ color: {ORANGE}; }}
    QLabel[role="lead"] {{ font-weight: bold; }}
    QLabel[role="good"] {{ color: {GOOD}; }}
    QLabel[role="question"] {{ background: {YELLOW}; color: {GROUND}; font-weight: bold;
                               border-radius: {radius}px; padding: 0 {radius * 2}px; }}
    QLabel[role="badge"] {{ background: {YELLOW}; color: {GROUND}; font-weight: bold;
                            border-radius: {radius}px; padding: 0 {radius * 2}px; }}
    QPushButton, QComboBox, QAbstractSpinBox, QLineEdit {{
        background: {RAISED}; border: 1px solid {EDGE}; border-radius: {radius}px;
        min-height: {control - 2}px; padding: 0 {radius + 2}px; }}
    QAbstractSpinBox, QLineEdit {{ background: {GROUND}; }}
    QPushButton[role="step"] {{ padding: 0; }}
    QPushButton[role="square"] {{ padding: 0; min-width: {control}px; font-weight: bold; }}
    QPushButton:hover, QComboBox:hover {{ border-color: {MUTED}; }}
    QPushButton:focus, QAbstractSpinBox:focus, QLineEdit:focus {{ border-color: {ACCENT}; }}
    QPushButton:pressed, QPushButton:checked, QPushButton[role="primary"] {{
        background: {ACCENT}; color: {GROUND}; border-color: {ACCENT}; }}
    QPushButton[role="primary"]:focus, QPushButton:checked:focus {{ border-color: {TEXT}; }}
    QPushButton[role="danger"] {{ background: #5a1a20; border-color: {RED}; }}
    QPushButton[role="danger"]:checked, QPushButton[role="danger"]:pressed {{ background: {RED}; color: white; }}
    QPushButton[role="fault"]:checked {{ background: {ORANGE}; border-color: {ORANGE}; }}
    QPushButton:disabled, QPushButton[role]:disabled, QAbstractSpinBox:disabled, QLineEdit:disabled {{
        background: {PANEL}; color: {FAINT}; border-color: {RAISED}; }}
    QPushButton[role]:checked:disabled {{ background: {EDGE}; color: {TEXT}; }}
    QComboBox QLineEdit {{ background: transparent; border: none; min-height: 0; padding: 0; }}
    QComboBox::drop-down {{ border: none; width: {text + 8}px; }}
    QComboBox::down-arrow {{ image: url("{(RESOURCES / "icons" / "down.svg").as_posix()}"); }}
    QComboBox QAbstractItemView {{ background: {RAISED}; selection-background-color: {ACCENT}; }}
    QListWidget, QScrollArea, QScrollArea > QWidget > QWidget {{ background: transparent; border: none; }}
    QScrollBar {{ background: transparent; width: {radius + 4}px; height: {radius + 4}px; }}
    QScrollBar::handle {{ background: {EDGE}; border-radius: {radius // 2 + 1}px; min-height: 24px; min-width: 24px; }}
    QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
    QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
    QListWidget {{ font-size: {round(text * 0.85)}px; }}
    QTableView {{ background: transparent; border: none; gridline-color: {RAISED}; outline: none;
                    selection-background-color: {EDGE}; selection-color: {TEXT}; }}
    QTreeWidget {{ background: transparent; border: none; outline: none; show-decoration-selected: 1;
                   selection-background-color: {EDGE}; selection-color: {TEXT}; }}
    QTreeWidget::item {{ height: {round(text * 1.9)}px; }}
    QTableView QLineEdit {{ min-height: 0; border-radius: 0; padding: 0 2px; }}
    QHeaderView, QTableCornerButton::section {{ background: transparent; border: none; }}
    QHeaderView::section {{ background: transparent; color: {MUTED}; font-size: {round(text * 0.85)}px;
                            border: none; border-bottom: 1px solid {RAISED}; padding: 2px 3px; }}
    QSplitter::handle {{ background: transparent; }}
    QTabWidget::pane {{ background: {PANEL}; border: 1px solid {RAISED}; border-radius: {radius + 2}px; }}
    QTabBar::tab {{ color: {MUTED}; padding: {radius}px {radius * 3}px; border-bottom: 2px solid transparent; }}
    QTabBar::tab:selected {{ color: {TEXT}; border-color: {ACCENT}; }}
    QCheckBox::indicator {{ width: {text}px; height: {text}px; border: 1px solid {MUTED}; border-radius: 3px; }}
    QCheckBox::indicator:checked {{ background: {ACCENT}; border-color: {ACCENT};
                                    image: url("{(RESOURCES / "icons" / "tick.svg").as_posix()}"); }}
    QTabBar::tab:disabled {{ color: {FAINT}; }}
    QProgressBar {{ background: {RAISED}; border: none; border-radius: 4px; max-height: 8px; }}
    QProgressBar::chunk {{ background: {ACCENT}; border-radius: 4px; }}
    QToolTip {{ background: {RAISED}; color: {TEXT}; border: 1px solid {EDGE}; }}
    """
