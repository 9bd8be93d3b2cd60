"""How Qt's own controls look, in the theme that is in use."""

from resources import RESOURCES
from ui.theme import (
    ACCENT,
    ALERT_GROUND,
    EDGE,
    FAINT,
    GOOD,
    GROUND,
    MUTED,
    ORANGE,
    PANEL,
    RAISED,
    RED,
    TEXT,
    YELLOW,
    fill,
    ink,
)


def style_sheet(text_px: float, control_px: float) -> str:
    """For controls with text of one size, at least `control_px` tall."""
    text, control, radius = round(text_px), round(control_px), max(round(control_px / 8), 3)
    return f"""
    QWidget {{ font-size: {text}px; color: {ink(TEXT)}; }}
    QFrame[card="true"] {{ background: {fill(PANEL)}; border: 1px solid {fill(RAISED)};
        border-radius: {radius + 2}px; }}
    QLabel {{ background: transparent; }}
    QLabel[role="title"] {{ font-size: {round(text * 1.2)}px; font-weight: bold; }}
    QLabel[role="figure"] {{ font-size: {round(text * 1.8)}px; font-weight: bold; }}
    QLabel[role="prose"] {{ font-size: {round(text * 1.15)}px; }}
    QLabel[role="hint"] {{ color: {ink(ACCENT)}; font-size: {round(text * 1.15)}px; font-weight: bold; }}
    QLabel[role="muted"] {{ color: {ink(MUTED)}; }}
    QLabel[role="note"] {{ color: {ink(MUTED)}; font-size: {round(text * 0.85)}px; }}
    QLabel[role="problem"] {{ color: {ink(ORANGE)}; }}
    QLabel[role="lead"] {{ font-weight: bold; }}
    QLabel[role="good"] {{ color: {ink(GOOD)}; }}
    QLabel[role="question"] {{ background: {fill(YELLOW)}; color: {ink(GROUND, YELLOW)}; font-weight: bold;
                               border-radius: {radius}px; padding: 0 {radius * 2}px; }}
    QLabel[role="badge"] {{ background: {fill(YELLOW)}; color: {ink(GROUND, YELLOW)}; font-weight: bold;
                            border-radius: {radius}px; padding: 0 {radius * 2}px; }}
    QPushButton, QComboBox, QAbstractSpinBox, QLineEdit {{
        background: {fill(RAISED)}; border: 1px solid {fill(EDGE)}; border-radius: {radius}px;
        min-height: {control - 2}px; padding: 0 {radius + 2}px; }}
    QAbstractSpinBox, QLineEdit {{ background: {fill(GROUND)}; }}
    QAbstractSpinBox::up-button, QAbstractSpinBox::down-button {{ width: 0; border: none; }}
    QPushButton[role="step"] {{ padding: 0; }}
    QPushButton[role="square"] {{ padding: 0; min-width: {control}px; font-weight: bold; }}
    QPushButton:hover, QComboBox:hover {{ border-color: {fill(MUTED)}; }}
    QPushButton:focus, QAbstractSpinBox:focus, QLineEdit:focus {{ border-color: {fill(ACCENT)}; }}
    QPushButton:pressed, QPushButton:checked, QPushButton[role="primary"] {{
        background: {fill(ACCENT)}; color: {ink(GROUND, ACCENT)}; border-color: {fill(ACCENT)}; }}
    QPushButton[role="primary"]:focus, QPushButton:checked:focus {{ border-color: {fill(TEXT)}; }}
    QPushButton[role="danger"] {{ background: {fill(ALERT_GROUND)}; border-color: {fill(RED)}; }}
    QPushButton[role="danger"]:checked, QPushButton[role="danger"]:pressed {{ background: {fill(RED)};
        color: {ink(TEXT, RED)}; }}
    QPushButton[role="fault"]:checked {{ background: {fill(ORANGE)}; color: {ink(GROUND, ORANGE)};
        border-color: {fill(ORANGE)}; }}
    QPushButton:disabled, QPushButton[role]:disabled, QAbstractSpinBox:disabled, QLineEdit:disabled {{
        background: {fill(PANEL)}; color: {ink(FAINT)}; border-color: {fill(RAISED)}; }}
    QPushButton[role]:checked:disabled {{ background: {fill(EDGE)}; color: {ink(TEXT, EDGE)}; }}
    QComboBox QLineEdit {{ background: transparent; border: none; min-height: 0; padding: 0; }}
    QComboBox::drop-down {{ border: none; width: {text + 8}px; }}
    QComboBox::down-arrow {{ image: url("{(RESOURCES / "icons" / "down.svg").as_posix()}"); }}
    QComboBox QAbstractItemView {{ background: {fill(RAISED)}; selection-background-color: {fill(ACCENT)};
                                   selection-color: {ink(GROUND, ACCENT)}; }}
    QListWidget, QScrollArea, QScrollArea > QWidget > QWidget {{ background: transparent; border: none; }}
    QScrollBar {{ background: transparent; width: {radius + 4}px; height: {radius + 4}px; }}
    QScrollBar::handle {{ background: {fill(EDGE)}; border-radius: {radius // 2 + 1}px; min-height: 24px;
        min-width: 24px; }}
    QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
    QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
    QListWidget {{ font-size: {round(text * 0.85)}px; }}
    QTableView {{ background: transparent; border: none; gridline-color: {fill(RAISED)}; outline: none;
                    selection-background-color: {fill(EDGE)}; selection-color: {fill(TEXT)}; }}
    QTreeWidget {{ background: transparent; border: none; outline: none; show-decoration-selected: 1;
                   selection-background-color: {fill(EDGE)}; selection-color: {fill(TEXT)}; }}
    QTreeWidget::item {{ height: {round(text * 1.9)}px; }}
    QTableView QLineEdit {{ min-height: 0; border-radius: 0; padding: 0 2px; }}
    QHeaderView, QTableCornerButton::section {{ background: transparent; border: none; }}
    QHeaderView::section {{ background: transparent; color: {ink(MUTED)}; font-size: {round(text * 0.85)}px;
                            border: none; border-bottom: 1px solid {fill(RAISED)}; padding: 2px 3px; }}
    QSplitter::handle {{ background: transparent; }}
    QTabWidget::pane {{ background: {fill(PANEL)}; border: 1px solid {fill(RAISED)}; border-radius: {radius + 2}px; }}
    QTabBar::tab {{ color: {ink(MUTED)}; padding: {radius}px {radius * 3}px; border-bottom: 2px solid transparent; }}
    QTabBar::tab:selected {{ color: {ink(TEXT)}; border-color: {fill(ACCENT)}; }}
    QCheckBox::indicator {{ width: {text}px; height: {text}px; border: 1px solid {fill(MUTED)}; border-radius: 3px; }}
    QCheckBox::indicator:checked {{ background: {fill(ACCENT)}; border-color: {fill(ACCENT)};
                                    image: url("{(RESOURCES / "icons" / "tick.svg").as_posix()}"); }}
    QTabBar::tab:disabled {{ color: {ink(FAINT)}; }}
    QProgressBar {{ background: {fill(RAISED)}; border: none; border-radius: 4px; max-height: 8px; }}
    QProgressBar::chunk {{ background: {fill(ACCENT)}; border-radius: 4px; }}
    QToolTip {{ background: {fill(RAISED)}; color: {ink(TEXT)}; border: 1px solid {fill(EDGE)}; }}
    """
