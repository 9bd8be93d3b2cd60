"""菜单: the driver, the self-test, language, lighting, sound, recent messages and versions."""

from collections.abc import Callable, Iterable
from datetime import datetime

from PySide6.QtWidgets import QHBoxLayout, QWidget

from app import __version__
from app.network.versions import PROTOCOL
from app.onboard.cycle.cab_view import CabView
from app.onboard.cycle.commands import CabEnd
from app.station.station import Station
from app.supervision.notices import Notice
from ui import theme
from ui.appearance import THEMES, choose_language, choose_theme
from ui.cab import wording
from ui.cab.keys import awaits_sign_on, is_moving
from ui.cab.lighting import BRIGHTNESSES, FULL
from ui.cab.panel import Panel, scrolling
from ui.controls import Choice, button, label, row, set_role
from ui.language import LANGUAGES, Retranslate, current_language, later, tr
from ui.voice.voice import Voice

VOLUMES = {
    0.4: later("Quiet"),
    0.8: later("Moderate"),
    1.0: later("Loud"),
}  # never off: it carries the warnings


class MenuPanel(Panel):
    def __init__(
        self,
        parent: QWidget,
        station: Station,
        voice: Voice,
        history: Iterable[tuple[datetime, Notice]],
        open_self_test: Callable[[], None] = lambda: None,
        end: CabEnd | None = None,
        open_sign_on: Callable[[], None] | None = None,
        brightness: int = FULL,
        set_brightness: Callable[[int], None] = lambda _: None,
    ) -> None:
        super().__init__(parent, later("Menu"))
        self._voice, self._end = voice, end
        self.self_test = button("", open_self_test)
        self._offer_self_test(later("Self-test: no host"))
        self._signs_on = open_sign_on is not None
        self.driver = button("", open_sign_on or (lambda: None))
        self._offer_sign_on(later("Sign on: no host"))
        self.theme = Choice(THEMES, choose_theme)
        Retranslate(self.theme, lambda: self.theme.show_value(theme.current()))
        self.brightness = Choice({percent: f"{percent}%" for percent in BRIGHTNESSES}, set_brightness)
        self.brightness.show_value(min(BRIGHTNESSES, key=lambda percent: abs(percent - brightness)))
        self.language = Choice(LANGUAGES, choose_language)
        Retranslate(self.language, lambda: self.language.show_value(current_language()))
        self.volume = Choice(VOLUMES, self._set_volume)
        self.volume.show_value(voice.speaker.volume)
        self.sound_test = button(later("Sound test"), voice.test)
        sound = row(self.volume, self.sound_test)
        sound.setStretch(0, 1)
        self.recent, about = label(role="note", wrap=True), label(role="note", wrap=True)
        lines = list(history)[::-1]
        Retranslate(
            self.recent,
            lambda: self.recent.setText(
                "\n".join(f"{at.astimezone():%H:%M:%S}  {tr(wording.NOTICES[n])}" for at, n in lines)
            ),
        )
        header, seal = station.header, station.checksum.partition(":")[2][:8]
        Retranslate(
            about,
            lambda: about.setText(
                tr("Program {} · protocol {} · map {} version {} ({})").format(
                    __version__, PROTOCOL, header.name, header.data_version, seal
                )
                + "\n"
                + tr("An aid to the driver, with no safety certification.")
            ),
        )
        self.column.addWidget(scrolling(label(later("Recent messages")), self.recent, about), 1)
        lighting = row(label(later("Brightness")), self.brightness, spacing=12)
        lighting.setStretch(1, 1)
        for line in (
            _evenly(self.language, self.theme),
            lighting,
            sound,
            _evenly(self.driver, self.self_test),
        ):
            self.column.addLayout(line)

    def show_view(self, view: CabView) -> None:
        if view.sign_on is None or not self._signs_on:
            self._offer_sign_on(later("Sign on: not here"))
        elif view.outputs.active_end != self._end:
            self._offer_sign_on(later("Sign on: other end"))
        else:
            self._offer_sign_on(later("Sign on: stop first") if is_moving(view) else "", view.outputs.driver)
        set_role(self.driver, "primary" if awaits_sign_on(view) else "")
        if view.self_test is None:
            self._offer_self_test(later("Self-test: no equipment"))
        else:
            self._offer_self_test(
                "" if view.outputs.active_end == self._end else later("Self-test: other end")
            )

    def _offer_sign_on(self, reason_against: str, driver: str | None = None) -> None:
        self.driver.setEnabled(not reason_against)
        self.driver.setText(
            tr(reason_against) or (tr("Sign off, or change driver") if driver else tr("Sign on"))
        )

    def _offer_self_test(self, reason_against: str) -> None:
        self.self_test.setEnabled(not reason_against)
        self.self_test.setText(tr(reason_against) or tr("Self-test"))

    def _set_volume(self, volume: float) -> None:
        self._voice.speaker.volume = volume
        self._voice.test()


def _evenly(left: QWidget, right: QWidget) -> QHBoxLayout:
    line = row(left, right, spacing=12)
    line.setStretch(0, 1)
    line.setStretch(1, 1)
    return line
