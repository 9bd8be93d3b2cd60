"""The sheet that was opened or pasted, with a mark on whatever was not used."""

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from app.files.account import Account
from app.files.page import Mark, column_letters
from ui import theme

WIDEST_PX = 220


class SheetSource(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setMaximumSectionSize(WIDEST_PX)
        self.marked: list[QTableWidgetItem] = []

    def show_page(self, account: Account, refused: bool = False, refused_row: int | None = None) -> None:
        """Of a sheet that was `refused`, only the row at fault is marked."""
        page, unused = account.page, {} if refused else account.unused()
        columns = sorted(
            {at for cells in page.rows.values() for at, text in enumerate(cells) if text.strip()}
        )
        across = {column: at for at, column in enumerate(columns)}
        self.clear()
        self.setRowCount(len(page.rows))
        self.setColumnCount(len(columns))
        self.setVerticalHeaderLabels(list(map(str, page.rows)))
        self.setHorizontalHeaderLabels(list(map(column_letters, columns)))
        self.horizontalHeader().setVisible(len(columns) > 1)
        self.horizontalHeader().setStretchLastSection(len(columns) == 1)
        self.marked = []
        for down, (row, cells) in enumerate(page.rows.items()):
            for column, text in ((at, text) for at, text in enumerate(cells) if text.strip()):
                self.setItem(down, across[column], item := _item(text, page.marks.get((row, column))))
                if row == refused_row or (row, column) in unused:
                    item.setBackground(QColor(theme.ORANGE if refused else theme.YELLOW))
                    item.setForeground(QColor("black"))
                    self.marked.append(item)
        self.resizeColumnsToContents()
        self.resizeRowsToContents()
        if self.marked:
            self.scrollToItem(self.marked[0])


def _item(text: str, mark: Mark | None) -> QTableWidgetItem:
    item = QTableWidgetItem(" ".join(text.split()))
    font = item.font()
    font.setStrikeOut(mark in (Mark.STRUCK, Mark.PARTLY_STRUCK))
    font.setItalic(mark is Mark.HIDDEN)
    item.setFont(font)
    return item
