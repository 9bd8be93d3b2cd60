"""Every object of one kind in a table. What is typed in a cell goes to that column of every chosen row."""

from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from app.engineering.editing import properties
from app.engineering.editing.properties import Property
from app.engineering.editing.rebuild import Key
from app.plans.place_names import as_typed, with_place_names
from ui import theme
from ui.controls import label, row
from ui.language import later, tr
from ui.menu import Menu
from ui.workbench.document import Document
from ui.workbench.fields import Page
from ui.workbench.wording import KINDS, PROPERTIES, kind_text, value_text

Index = QModelIndex | QPersistentModelIndex
ROLES = Qt.ItemDataRole
COLUMN_PX = 140


class _Model(QAbstractTableModel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.keys: list[Key] = []
        self.columns: tuple[Property, ...] = ()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.keys)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = ROLES.DisplayRole) -> Any:
        is_a_heading = role == ROLES.DisplayRole and orientation == Qt.Orientation.Horizontal
        return tr(PROPERTIES[self.columns[section].name]) if is_a_heading else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = ROLES.DisplayRole) -> Any:
        feature = self._document.features.get(self.keys[index.row()])
        if role not in (ROLES.DisplayRole, ROLES.EditRole) or feature is None:
            return None
        column = self.columns[index.column()]
        text = properties.text_of(self._document.station, feature, column.name)
        if role == ROLES.EditRole:
            return text
        return value_text(text) if column.choices else with_place_names(self._document.station, text)

    def setData(self, index: Index, value: Any, role: int = ROLES.EditRole) -> bool:
        """The edit waits for the cell's editor to close, since it may replace every row."""
        document, key, name = self._document, self.keys[index.row()], self.columns[index.column()].name
        keys = document.chosen if key in document.chosen else [key]

        def enter() -> None:
            if name == "name":
                document.rename(key, str(value))
            else:
                document.edit(
                    tr(PROPERTIES[name]),
                    lambda station: properties.with_property(station, keys, name, str(value)),
                )

        QTimer.singleShot(0, self, enter)
        return True


class _Editors(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        assert isinstance(model, _Model)
        if not (choices := model.columns[index.column()].choices):
            return QLineEdit(parent)
        menu = QComboBox(parent)
        for choice in choices:
            menu.addItem(value_text(choice), choice)
        menu.activated.connect(lambda: self.commitData.emit(menu))
        menu.activated.connect(lambda: self.closeEditor.emit(menu))
        return menu

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findData(index.data(ROLES.EditRole)))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentData())
        elif isinstance(editor, QLineEdit) and editor.isModified():
            model.setData(index, editor.text())


class ObjectTable(Page):
    wanted = Signal()  # what is chosen should be brought into view

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.kind, self.filter = Menu(kind_text, list(KINDS), self.refresh), QLineEdit()
        self.model, self.table, self._count = _Model(document), QTableView(), label(role="muted")
        self._is_following = False
        self.table.setModel(self.model)
        self.table.setItemDelegate(_Editors(self))
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setDefaultAlignment(theme.LEFT)
        self.table.horizontalHeader().setDefaultSectionSize(COLUMN_PX)
        self.table.setShowGrid(False)
        self.table.selectionModel().selectionChanged.connect(self._choose)
        self.filter.textChanged.connect(self.refresh)
        document.chosen_changed.connect(self._follow)
        bar = row(self.kind, label(later("Name contains"), "muted"), self.filter, self._count)
        bar.addStretch(1)
        column = QVBoxLayout(self)
        column.addLayout(bar)
        column.addWidget(self.table, 1)

    def refresh(self) -> None:
        kind, part = self.kind.value, as_typed(self.filter.text())
        station, keys = self.document.station, [key for key in self.document.features if key.kind == kind]
        keys = [
            key
            for key in keys
            if not part or part in as_typed(f"{key.name} {with_place_names(station, key.name)}")
        ]
        keys.sort(key=lambda key: (len(key.name), key.name))
        self._count.setText(str(len(keys)))
        self._is_following = True
        if (keys, properties.properties_of(kind)) != (self.model.keys, self.model.columns):
            self.model.beginResetModel()
            self.model.keys, self.model.columns = keys, properties.properties_of(kind)
            self.model.endResetModel()
        self._mark_chosen()
        self._is_following = False
        self.table.viewport().update()

    def _follow(self) -> None:
        if not self._is_following:
            if self.document.chosen:
                self.kind.show_value(self.document.chosen[0].kind)
            self.renew()

    def _mark_chosen(self) -> None:
        chosen, selection, model = set(self.document.chosen), QItemSelection(), self.model
        rows = [down for down, key in enumerate(model.keys) if key in chosen]
        for down in rows:
            selection.select(model.index(down, 0), model.index(down, len(model.columns) - 1))
        self.table.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if len(rows) == 1:
            self.table.scrollTo(model.index(rows[0], max(self.table.currentIndex().column(), 0)))

    def _choose(self) -> None:
        if not self._is_following:
            self._is_following = True
            self.document.choose(
                *(self.model.keys[index.row()] for index in self.table.selectionModel().selectedRows())
            )
            self._is_following = False
            self.wanted.emit()
