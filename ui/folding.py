"""The same parts, laid out one way on a wide screen and another on a narrow one."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QWidget

from ui.controls import row
from ui.language import Retranslate, tr


class Folding(QWidget):
    def __init__(
        self, wide: Callable[[], QWidget], narrow: Callable[[], QWidget], least_wide_px: int
    ) -> None:
        """Each way takes the parts over from the other."""
        super().__init__()
        self._ways, self._least_wide_px = {True: wide, False: narrow}, least_wide_px
        self._is_wide, self._body = True, wide()
        self._row = row(self._body)
        self.setLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (is_wide := self.width() >= self._least_wide_px) != self._is_wide:
            old, self._is_wide = self._body, is_wide
            pages = [tabs.widget(n) for tabs in old.findChildren(Tabs) for n in range(tabs.count())]
            self._body = self._ways[is_wide]()
            self._row.removeWidget(old)
            old.hide()
            old.deleteLater()
            self._row.addWidget(self._body)
            for page in filter(None, pages):  # their tabs had hidden them
                page.show()


class Tabs(QTabWidget):
    def __init__(self, pages: Mapping[str, QWidget]) -> None:
        """The captions are marked with `later`."""
        super().__init__(documentMode=True)
        self._captions = list(pages)
        self.tabBar().setDrawBase(False)
        for page in pages.values():
            self.addTab(page, "")
        Retranslate(self, self._write)

    def _write(self) -> None:
        for index, caption in enumerate(self._captions):
            self.setTabText(index, tr(caption))
