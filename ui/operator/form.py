"""A request that is filled in on one line, under the diagram."""

from collections.abc import Mapping, Sequence
from typing import Generic, TypeVar

from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QDoubleSpinBox, QLineEdit, QWidget

from app.ground.office.requests import Request
from app.phrases import Phrase
from app.station.position import Span
from ui.controls import label, row
from ui.language import Retranslate, tr

Value = TypeVar("Value")

LONGEST_TYPED, NARROWEST_PX = 128, 70


class Form(QWidget):
    def __init__(self, title: str, *blanks: str) -> None:
        super().__init__()
        self.title = label(role="lead")
        Retranslate(self.title, lambda: self.title.setText(tr(title).format(*blanks)))
        self._row = row(self.title)
        self.setLayout(self._row)
        self.fields: list[QWidget] = []

    def request(self) -> Request | Phrase:
        """Or what is wrong with the entry."""
        raise NotImplementedError

    def point(self, track: str, offset_m: float) -> None:
        """A place on the diagram has been clicked."""

    def marked(self) -> Sequence[Span]:
        """What the diagram shows of the entry so far."""
        return ()

    def add(self, caption: str, field: QWidget, stretch: int = 0) -> None:
        self._row.addSpacing(6)
        if caption:
            self._row.addWidget(label(caption, "muted"))
        self._row.addWidget(field, stretch)
        self.fields.append(field)

    def text(
        self, caption: str, width: int = 0, secret: bool = False, longest: int = LONGEST_TYPED
    ) -> QLineEdit:
        """With no `width`, it takes what is left."""
        field = QLineEdit(maxLength=longest)
        field.setEchoMode(QLineEdit.EchoMode.Password if secret else QLineEdit.EchoMode.Normal)
        if width:
            field.setMaximumWidth(width)
        field.setMinimumWidth(NARROWEST_PX)
        self.add(caption, field, stretch=1)
        return field

    def number(self, caption: str, least: float, most: float, value: float, unit: str = "") -> QDoubleSpinBox:
        field = QDoubleSpinBox(
            decimals=0, minimum=least, maximum=most, value=value, suffix=unit and f" {unit}"
        )
        field.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
        self.add(caption, field)
        return field

    def choice(
        self, caption: str, captions: Mapping[Value, str], translated: bool = True
    ) -> "Dropdown[Value]":
        field = Dropdown(captions, translated)
        self.add(caption, field)
        return field

    def end(self) -> None:
        self._row.addStretch(0)


class Dropdown(QComboBox, Generic[Value]):
    def __init__(self, captions: Mapping[Value, str], translated: bool) -> None:
        super().__init__()
        self._values = list(captions)
        self.addItems([tr(caption) if translated else caption for caption in captions.values()])

    @property
    def value(self) -> Value:
        return self._values[self.currentIndex()]

    def show_value(self, value: Value) -> None:
        self.setCurrentIndex(self._values.index(value))
