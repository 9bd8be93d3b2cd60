"""The hump master's panel: the hump signal, the pushing speed, and the locomotive's receipt."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from app.protocols.hump import PUSHING, HumpAspect
from app.simulation.events import ShowHump
from app.training.exercise import Message, TrainingView
from ui.cab import driving_wording as wording
from ui.controls import Choice, Stepper, button, label, row
from ui.language import Retranslate, tr

# The slowest, the usual and the fastest of each aspect, in km/h (VSTR 7.4.6.4 and 7.4.6.7).
SPEEDS = {
    HumpAspect.YELLOW: (5, 10, 15),
    HumpAspect.YELLOW_FLASHING: (3, 4, 5),
    HumpAspect.GREEN: (6, 7, 8),
    HumpAspect.GREEN_FLASHING: (9, 10, 15),
}


class HumpPanel(QWidget):
    def __init__(self, signals: Sequence[str], send: Callable[[Message], None]) -> None:
        super().__init__()
        self._send, self._aspect = send, HumpAspect.RED
        self.signal = Choice(dict.fromkeys(signals, ""), lambda _: self._give(HumpAspect.RED))
        for name, key in self.signal.buttons.items():
            key.setText(name.replace("&", "&&"))
        self.speed, self.receipt = Stepper(15), label(role="muted")
        self.speed.box.setSuffix(" km/h")
        self.speed.setEnabled(False)
        self.speed.box.valueChanged.connect(self._change_speed)
        self.keys: dict[HumpAspect, QPushButton] = {}
        grid, top = QGridLayout(self), row(self.signal, self.speed)
        top.setStretch(0, 1)
        top.setStretch(1, 1)
        grid.setSpacing(4)
        grid.addLayout(top, 0, 0, 1, 4)
        for index, aspect in enumerate(HumpAspect):
            self.keys[aspect] = key = button(
                "", partial(self._give, aspect), "danger" if aspect is HumpAspect.RED else "step"
            )
            key.setCheckable(True)
            grid.addWidget(key, 1 + index // 4, index % 4)
            grid.setColumnStretch(index % 4, 1)
        grid.addWidget(self.receipt, 3, 0, 1, 4)
        Retranslate(self, self._write)

    def show_view(self, view: TrainingView) -> None:
        """The keys follow a scripted hump master too."""
        if order := view.hump_order:
            self.signal.show_value(order.signal)
            if order.aspect is not self._aspect:
                self._show(order.aspect, order.speed_kmh)
        for aspect, key in self.keys.items():
            key.setChecked(aspect is self._aspect)
        receipt = view.receipt
        if receipt is None or order is None or receipt.serial != order.serial:
            return self.receipt.setText(tr("No receipt from the locomotive."))
        obeying = tr("obeying") if receipt.obeying else tr("not obeying")
        parts = (tr(wording.MODES[receipt.mode]), obeying, f"{receipt.speed_kmh or 0:.1f} km/h")
        return self.receipt.setText(tr("Receipt: {}").format(" · ".join(parts)))

    def _give(self, aspect: HumpAspect, speed_kmh: int | None = None) -> None:
        speed_kmh = speed_kmh or SPEEDS.get(aspect, (0, 0, 0))[1]
        self._send(ShowHump(signal=self.signal.value, aspect=aspect, speed_kmh=speed_kmh))

    def _change_speed(self, value: float) -> None:
        """During a push, the aspect follows the speed."""
        aspect = (
            next(a for a in PUSHING if value <= SPEEDS[a][2]) if self._aspect in PUSHING else self._aspect
        )
        self._give(aspect, round(value))

    def _show(self, aspect: HumpAspect, speed_kmh: int) -> None:
        self._aspect, box = aspect, self.speed.box
        box.blockSignals(True)
        box.setMinimum(SPEEDS[PUSHING[0]][0] if aspect in PUSHING else SPEEDS.get(aspect, (0,))[0])
        box.setValue(speed_kmh)
        box.blockSignals(False)
        self.speed.setEnabled(aspect in SPEEDS)

    def _write(self) -> None:
        for aspect, key in self.keys.items():
            name, order, *_ = wording.ASPECTS[aspect]
            key.setText(f"{tr(name)}\n{tr(order)}")
