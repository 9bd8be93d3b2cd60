"""The sheet that was opened or pasted, with a mark on whatever was not used."""

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from app.files.account import Account
from app.files.page import Mark, column_letters
from ui import theme

WIDEST_PX, PADDING_PX = 160, 14


class SheetSource(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setStretchLastSection(True)
        self.marked: list[QTableWidgetItem] = []

    def show_page(self, account: Account, refused: bool = False, refused_row: int | None = None) -> None:
        """Of a sheet that was `refused`, only the row at fault is marked."""
        page, unused = account.page, {} if refused else account.unused()
        columns = sorted(
            {at for cells in page.rows.values() for at, text in enumerate(cells) if text.strip()}
        )
        across = {column: at for at, column in enumerate(columns)}
        self.clear()
        self.clearSpans()
        self.setRowCount(len(page.rows))
        self.setColumnCount(len(columns))
        self.setVerticalHeaderLabels(list(map(str, page.rows)))
        self.setHorizontalHeaderLabels(list(map(column_letters, columns)))
        self.horizontalHeader().setVisible(len(columns) > 1)
        self.marked = []
        for down, (row, cells) in enumerate(page.rows.items()):
            for column, text in ((at, text) for at, text in enumerate(cells) if text.strip()):
                self.setItem(down, across[column], item := _item(text, page.marks.get((row, column))))
                if row == refused_row or (row, column) in unused:
                    item.setBackground(QColor(theme.ORANGE if refused else theme.YELLOW))
                    item.setForeground(QColor("black"))
                    self.marked.append(item)
        self._fit_the_columns()
        self.resizeRowsToContents()
        if self.marked:
            self.scrollToItem(self.marked[0])

    def _fit_the_columns(self) -> None:
        """A cell that stands alone in its row runs on to the right, as in a spreadsheet."""
        widths = [self.fontMetrics().horizontalAdvance("00")] * self.columnCount()
        for down in range(self.rowCount()):
            items = [item for across in range(self.columnCount()) if (item := self.item(down, across))]
            if len(items) == 1 and (rest := self.columnCount() - items[0].column()) > 1:
                self.setSpan(down, items[0].column(), 1, rest)
                continue
            for item in items:
                widths[item.column()] = max(
                    widths[item.column()], self.fontMetrics().horizontalAdvance(item.text())
                )
        for across, width in enumerate(widths):
            self.setColumnWidth(across, min(width + PADDING_PX, WIDEST_PX))


def _item(text: str, mark: Mark | None) -> QTableWidgetItem:
    item = QTableWidgetItem(" ".join(text.split()))
    font = item.font()
    font.setStrikeOut(mark in (Mark.STRUCK, Mark.PARTLY_STRUCK))
    font.setItalic(mark is Mark.HIDDEN)
    item.setFont(font)
    return item
