"""A driver and a duty officer, who work the real widgets of a site on its simulated clock."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDoubleSpinBox

from tests.ui.conftest import Listener
from ui.cab.dmi import Dmi
from ui.diagram.scene import Scene
from ui.operator.window import SIZE, OperatorWindow
from ui.voice.voice import Voice


class Person:
    def __init__(self, qtbot, site):
        self.qtbot, self.site, self.listener = qtbot, site, Listener()

    def look(self):
        raise NotImplementedError

    def wait(self, seconds=0.6):
        self.site.wait(seconds)
        self.look()
        return self

    def click(self, *widgets):
        for widget in widgets:
            assert (widget.isVisible(), widget.isEnabled()) == (True, True)
            self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)
            self.wait()
        return self


class Driver(Person):
    def __init__(self, qtbot, site, end="I"):
        super().__init__(qtbot, site)
        self._end, settings = end, site["cab"].host.settings
        self.dmi = Dmi(Scene(site.station), settings, site[end].command, Voice(self.listener), end=end)
        qtbot.addWidget(self.dmi)
        self.dmi.show()
        self.wait()

    def look(self):
        self.dmi.show_view(self.site[self._end].view())

    def open(self, key):
        return self.wait(0.1).click(self.dmi.keys[key]).dmi.panel

    @property
    def message(self):
        self.dmi.grab()
        assert not [
            text for part in (*self.dmi.instruments, *self.dmi.keys.values()) for text in part.cut_short
        ]
        return self.dmi.message.written[1]


class Officer(Person):
    def __init__(self, qtbot, site):
        super().__init__(qtbot, site)
        self.window = OperatorWindow(Scene(site.station), site["operator"], lambda: None, self.listener)
        qtbot.addWidget(self.window)
        self.window.resize(SIZE)
        with qtbot.waitActive(self.window):
            self.window.show()
            self.window.activateWindow()
        self.strip = self.window.strip
        self.wait()

    def look(self):
        self.window.refresh()

    def fill(self, **values):
        """Fills in the form that is open, and presses Enter."""
        for name, value in values.items():
            field = getattr(self.strip.form, name)
            (
                field.setValue
                if isinstance(field, QDoubleSpinBox)
                else getattr(field, "show_value", None) or field.setText
            )(value)
        self.qtbot.keyClick(self.strip, Qt.Key.Key_Return)
        return self.wait(1)

    def type(self, *keys):
        """Text, a key, or a key with its modifier, to whatever has the focus."""
        for key in keys:
            for one in key if isinstance(key, str) else [key]:
                self.qtbot.keyClick(QApplication.focusWidget(), *(one if isinstance(one, tuple) else (one,)))
                QApplication.processEvents()
        self.look()
        return self

    @property
    def said(self):
        return self.strip.message.text()

    def card(self, number="5001"):
        card = self.window.locomotives.cards[number]
        card.grab()
        assert not card.cut_short
        return card.written


def cells(table):
    return [list(row.cells) for row in table.rows]
