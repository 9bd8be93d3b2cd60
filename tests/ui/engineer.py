"""Works the workbench by mouse and keys."""

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from app.station.position import Direction, Position
from tests.ui.conftest import Listener
from ui.voice.voice import Voice
from ui.workbench.window import SIZE, Workbench

LEFT, CTRL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier
ENTER, SELECT_ALL = Qt.Key.Key_Return, (Qt.Key.Key_A, CTRL)


class Engineer:
    def __init__(self, qtbot, session=None):
        self.qtbot, self.window = qtbot, Workbench(session, lambda: Voice(Listener()))
        qtbot.addWidget(self.window)
        self.window.resize(SIZE)
        self.activate(self.window)

    def activate(self, window):
        with self.qtbot.waitActive(window):
            window.show()
            window.activateWindow()

    @property
    def editor(self):
        return self.window.pages["map"]

    @property
    def station(self):
        return self.window.document.station

    @property
    def said(self):
        return self.window.message.text()

    def settle(self):
        for _ in range(2):
            QApplication.processEvents()
        return self

    def click(self, widget, at=None, modifier=Qt.KeyboardModifier.NoModifier):
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(widget, LEFT, modifier, at or QPoint(12, widget.height() // 2))
        return self.settle()

    def type(self, *keys):
        """Text, a key, or a key with its modifier, to whatever has the focus."""
        for key in keys:
            target = QApplication.focusWidget() or self.window
            if isinstance(key, str):
                self.qtbot.keyClicks(target, key)
            else:
                self.qtbot.keyClick(target, *(key if isinstance(key, tuple) else (key,)))
            self.settle()
        return self

    def enter(self, field, text):
        return self.click(field).type(SELECT_ALL, str(text), ENTER)

    def set(self, name, text):
        return self.enter(self.editor.panel.fields[name], text)

    def pick(self, menu, value):
        menu.setFocus()
        steps = menu.values.index(value) - menu.currentIndex()
        return self.type(*[Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up] * abs(steps))

    def tab(self, tabs, page):
        self.click(tabs.tabBar(), tabs.tabBar().tabRect(tabs.indexOf(page)).center())
        return page

    def page(self, name):
        return self.tab(self.window.tabs, self.window.pages[name])

    def row(self, view, number, column=0, modifier=Qt.KeyboardModifier.NoModifier):
        view.scrollTo(index := view.model().index(number, column))
        return self.click(view.viewport(), view.visualRect(index).center(), modifier)

    def find(self, name):
        return self.type((Qt.Key.Key_F, CTRL), SELECT_ALL, name, ENTER)

    def beside(self, view, track, offset_m, left_px=0):
        """On the screen, to the left of a move along the track."""
        view.follow_the_map()
        anchor = view.scene.anchor(Position(track, offset_m, Direction.ALONG))
        return (view.view.map(anchor.point) + anchor.left * left_px).toPoint()

    def add(self, kind, track, offset_m):
        self.pick(self.editor.tools.kind, kind).click(self.editor.tools.tool.buttons["add"])
        return self.click(self.editor.schematic, self.beside(self.editor.schematic, track, offset_m, 8))

    def drag(self, view, start, end):
        self.qtbot.mousePress(view, LEFT, pos=start)
        self.qtbot.mouseMove(view, end)
        self.qtbot.mouseRelease(view, LEFT, pos=end)
        return self.settle()

    def answer(self, key, path):
        """Presses a key that asks for a file, and pastes its name."""

        def type_it():
            dialog = QApplication.activeModalWidget()
            assert isinstance(dialog, QFileDialog)
            QTimer.singleShot(3000, dialog, dialog.reject)  # so that a test fails, and does not hang
            QApplication.clipboard().setText(str(path))
            name = dialog.findChild(QLineEdit, "fileNameEdit")
            for stroke in (SELECT_ALL, (Qt.Key.Key_V, CTRL), (ENTER,)):
                self.qtbot.keyClick(name, *stroke)

        QTimer.singleShot(0, type_it)
        self.click(key).activate(self.window)
        return self

    def finish(self, job):
        job.wait()
        return self.settle()


def on_screen(view, point):
    return view.view.map(QPointF(point[0], -point[1])).toPoint()
