"""Steppers for a time of day and a kilometre post, written as railway staff write them."""

import re

from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QDoubleSpinBox

from app.files.tables import tidy
from app.station.open_line import post_from_text, post_text
from ui.controls import Stepper

UNSET = -1.0
UNSET_TEXT = "–"


class _WrittenBox(QDoubleSpinBox):
    def read(self, text: str) -> float | None:
        raise NotImplementedError

    def valueFromText(self, text: str) -> float:
        value = self.read(tidy(text))
        return self.value() if value is None else value

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        value = self.read(tidy(text))
        whole = value is not None and self.minimum() <= value <= self.maximum()
        return QValidator.State.Acceptable if whole else QValidator.State.Intermediate, text, position


class _ClockBox(_WrittenBox):
    def textFromValue(self, minutes: float) -> str:
        return f"{int(minutes) // 60:02}:{int(minutes) % 60:02}"

    def read(self, text: str) -> float | None:
        match = re.fullmatch(r"([01]?\d|2[0-3]):?([0-5]\d)", text)
        return int(match[1]) * 60 + int(match[2]) if match else None


class _PostBox(_WrittenBox):
    first_km = 0.0

    def textFromValue(self, km: float) -> str:
        return post_text(km) if km >= 0 else UNSET_TEXT

    def read(self, text: str) -> float | None:
        return UNSET if text in ("", UNSET_TEXT) else post_from_text(text)

    def stepBy(self, steps: int) -> None:
        """From unset, the first step goes to where the locomotive is."""
        self.setValue(
            self.first_km if self.value() < 0 else max(self.value() + steps * self.singleStep(), 0.0)
        )


class ClockStepper(Stepper):
    def __init__(self, minutes: int) -> None:
        super().__init__(1439, 5, box=_ClockBox())
        self.box.setWrapping(True)
        self.box.setValue(minutes)


class PostStepper(Stepper):
    def __init__(self, km: float, optional: bool = False) -> None:
        box = _PostBox()
        super().__init__(99_999, 0.05, decimals=3, box=box)
        box.first_km = round(km * 20) / 20
        box.setMinimum(UNSET if optional else 0.0)
        box.setValue(UNSET if optional else box.first_km)
