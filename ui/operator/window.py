"""The duty officer's whole shift on one screen (VSTR 8.1.4.2)."""

import time
from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence, QScreen, QShortcut
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from app.ground.office.ledger import Alarm
from app.ground.office.requests import ADMINISTRATORS, OPERATORS, STAFF, LogOut
from app.ground.office.view import OfficeView
from app.network.claims import Claim
from app.network.users import Role
from app.phrases import phrase
from app.plans.plan import Assignment, Plan
from app.plans.roads import Roads
from app.station.position import Position
from ui import theme
from ui.about import about_key
from ui.appearance import THEMES, apply_style, choose_language, choose_theme
from ui.application import LiveWindow
from ui.controls import ACROSS, DOWN, Choice, button, label, row, split
from ui.departures.page import DeparturesPage
from ui.diagram.canvas import NAMED_ROW_PX
from ui.diagram.scene import Scene
from ui.diagram.view import FOUND_WIDTH
from ui.folding import Folding
from ui.language import LANGUAGES, Retranslate, current_language, later, tr
from ui.operator import forms, user_forms
from ui.operator.alarm_banner import AlarmBanner
from ui.operator.alarm_list import AlarmList, AlarmSound
from ui.operator.help_calls import MakeHelpCalls
from ui.operator.locomotives import Locomotives
from ui.operator.pane import offer
from ui.operator.picture import Picture, gone_stale
from ui.operator.plan_editor import PlanEditor
from ui.operator.plan_pane import PlanPane
from ui.operator.registers import Registers
from ui.operator.saved_views import SavedViews
from ui.operator.second_screen import SecondScreen, other_screens
from ui.operator.status_line import StatusLine, trouble_text
from ui.operator.strip import Strip
from ui.operator.terminal import Terminal
from ui.operator.wording import Wording, person_text
from ui.operator.work_tabs import WorkTabs
from ui.operator.yard_panel import YardPanel
from ui.voice.speaker import Speaker, clip_path

SIZE = QSize(1600, 1000)
DESK_PX, WITH_A_SHEET_PX = (400, 560, 620), (330, 850, 400)  # the locomotives, the plan and the lists
WIDE_PX, ONE_LINE_PX = 1300, 1340
YARD_SHARES = (440, 560)  # of 960: the least, and the most that a yard of many tracks gets at first
REFRESH_MS = 33
FIRST_VIEW_S = 5.0


class OperatorWindow(LiveWindow):
    def __init__(
        self,
        scene: Scene,
        terminal: Terminal,
        poll: Callable[[], None],
        speaker: Speaker | None = None,
        training: bool = False,
        calls: MakeHelpCalls | None = None,
    ) -> None:
        """`poll` lets the terminal's link take its turn."""
        super().__init__()
        self._terminal, self._poll, self._training = terminal, poll, training
        self._speaker = speaker or Speaker()
        self._siren, self._picture = AlarmSound(self._speaker), Picture(scene.station)
        self._context = context = forms.Context(scene, Roads(scene.station))
        self._last = OfficeView(claim=Claim())
        self._started_s = time.monotonic()
        self._greeted = False
        self._timer = QTimer(self, interval=REFRESH_MS)
        self._timer.timeout.connect(self.refresh)
        self.saved_views, wording = SavedViews(scene.station.header.name), Wording(scene.station)
        self.status, self.strip = StatusLine(scene.station.header.name), Strip(terminal, wording)
        self.banner, self.yard = AlarmBanner(wording, self.show_alarms), self._yard()
        self.diagram = self.yard.diagram
        self.second: SecondScreen | None = None
        self._state_before = self.windowState()
        self.locomotives = Locomotives(self.strip, context)
        self.locomotives.sought.connect(self.yard.find_locomotive)
        self.locomotives.picked.connect(self.yard.choose)
        self.plans = PlanPane(self.strip, scene.station.header.name, self._edit)
        self.editor = PlanEditor(self.strip, context.roads)
        self.editor.finished.connect(self._stop_editing)
        self.editor.source_shown.connect(lambda: self._share_the_desk(WITH_A_SHEET_PX))
        self.alarms, self.registers = (
            AlarmList(self.strip, wording),
            Registers(self.strip, context.roads, wording),
        )
        self.departures = DeparturesPage(scene.station)
        self.departures.prompted.connect(self._prompt)
        self.calls = calls(self._speaker, self.strip.ask, self._find) if calls else None
        if self.calls:
            self.alarms.own_acknowledged.connect(self.calls.acknowledge)
        self._plan_pages, self.tabs = QStackedWidget(), WorkTabs()
        self.desk = self._desk()
        apply_style(self, 14, 30)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 5, 8, 5)
        column.addWidget(self._top_line())
        column.addWidget(self.banner)
        share = _yard_share(scene)
        column.addWidget(split(DOWN, {self.yard: share, self.desk: 960 - share}), 1)
        self.banner.hide()
        Retranslate(self, self._write)
        self.resize(SIZE.boundedTo(self.room))
        self.setFocus()
        self.refresh()

    def go_live(self) -> None:
        self._speaker.open()
        self._timer.start()
        screens = {screen.name(): screen for screen in other_screens(self)}
        if (name := self.saved_views.second_screen) in screens and name is not None and not self._training:
            self._open_second_screen(screens[name])

    def give_the_diagram_the_screen(self, whole: bool = True) -> None:
        """The forms stay under it, and a banner takes the place of the alarm list."""
        self.full_key.setChecked(whole)
        if whole == self.desk.isHidden():
            return
        self.diagram.show_part(self.diagram.part_in_view)
        self.desk.setHidden(whole)
        self.banner.setVisible(whole)
        if whole:
            self._state_before = self.windowState()
        self.setWindowState(Qt.WindowState.WindowFullScreen if whole else self._state_before)
        self.refresh()

    def show_alarms(self) -> None:
        if self.second and self.second.screen() is self.screen():
            self.second.hide()  # it always lies above the terminal
        self.give_the_diagram_the_screen(False)
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.raise_()
        self.activateWindow()

    def refresh(self) -> None:
        self._poll()
        fresh, now_s = self._terminal.view(), time.monotonic()
        self._last = view = fresh or gone_stale(self._last)
        starting = not view.time_s and now_s - self._started_s < FIRST_VIEW_S
        self._siren.follow(now_s, view.alarms, ground_lost=fresh is None and not starting)
        form = self.strip.form
        placing = isinstance(form, forms.RoadForm)
        overlay = self._picture.overlay(view, form.marked() if form else ())
        second = self.second if self.second and not self.second.isHidden() else None
        own_alarms = self._follow_calls(view, self._against(fresh, OPERATORS), second)
        for screen in (self, second) if second else (self,):
            screen.status.show_view(fresh, trouble_text(self._terminal, starting), self._speaker.working)
            screen.yard.show_overlay(overlay, hold_still=placing)
            if not screen.banner.isHidden():
                screen.banner.show_view(now_s, view, linked=fresh is not None, own=own_alarms)
        self.second_key.setChecked(second is not None)
        staff, operators, administrators = (
            self._against(fresh, may) for may in (STAFF, OPERATORS, ADMINISTRATORS)
        )
        self.locomotives.show_view(view, self._picture.yard, operators)
        if self._plan_pages.currentWidget() is self.editor:
            self.editor.show_view(view, operators)
        else:
            self.plans.show_view(view, self.locomotives.chosen, operators)
        self.alarms.show_alarms(view.alarms, staff, own_alarms)
        self.departures.follow(now_s, self._picture.yard, overlay.consists)
        self.registers.show_view(view, operators, administrators)
        for key in self.yard_keys.values():
            offer(key, operators)
        self._show_user(fresh)
        if not self.strip.is_busy and (trouble := self.saved_views.take_trouble()):
            self.strip.tell(trouble, trouble=True)
        self.strip.refresh(self._hint(operators), linked=bool(fresh))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.desk.isHidden():
            self.give_the_diagram_the_screen(False)
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._timer.stop()
        self._speaker.close()
        if self.second:
            self.second.hide()

    def _prompt(self, text: str) -> None:
        """Advice never talks over an alarm, or over a question that is being asked."""
        if not self._speaker.speaking:
            self._speaker.play([clip_path("chime", "tones")])
        if not (self.departures.isVisible() or self.strip.form or self.strip.is_busy):
            self.strip.tell(phrase("{}", text))

    def _follow_calls(
        self, view: OfficeView, against_stops: str, second: SecondScreen | None
    ) -> Sequence[Alarm]:
        """Returns their alarms. A plan that is being typed is never put behind another tab."""
        if self.calls is None:
            return ()
        diagrams = [self.diagram, *([second.yard.diagram] if second else ())]
        is_needed = self.calls.refresh(
            view.user.name if view.user else "", view.stops, against_stops, diagrams
        )
        self.tabs.show_count(self.calls.pane, self.calls.open_calls)
        if is_needed and not self.editor.isVisible():
            self.tabs.setCurrentWidget(self.calls.pane)
        return self.calls.alarms

    def _find(self, position: Position) -> None:
        self.diagram.centre_on(self.diagram.scene.anchor(position).point, FOUND_WIDTH)
        self.diagram.turned_away.emit()

    def _hint(self, against: str) -> str:
        if form := self.strip.form:
            return tr("Click the place on the diagram.") if isinstance(form, forms.RoadForm) else ""
        if against or self.diagram.shows_signals:
            return against
        return tr("Zoom in or press Full screen for the names of the signals.")

    def _top_line(self) -> QWidget:
        self.user, self.language = label(), Choice(LANGUAGES, choose_language)
        self.password_key = button(later("Password"), lambda: self.strip.open(user_forms.PasswordForm()))
        self.log_key = button("", self._log_in_or_out)
        self.theme_key = button("", lambda: choose_theme(_other_theme()))
        self.language.setFixedWidth(140)
        badge = label(later("TRAINING"), "badge")
        keys = QWidget()
        about = about_key(self, self._context.scene.station)
        keys.setLayout(row(self.user, self.password_key, self.log_key, about, self.theme_key, self.language))
        keys.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

        def arranged(keys_line: int) -> QWidget:
            grid = QGridLayout(line := QWidget())
            grid.setContentsMargins(0, 0, 0, 0)
            grid.addWidget(badge, 0, 0)
            grid.addWidget(self.status, 0, 1)
            grid.addWidget(keys, keys_line, 2 - keys_line, Qt.AlignmentFlag.AlignRight)
            grid.setColumnStretch(1, 1)
            return line

        line = Folding(lambda: arranged(0), lambda: arranged(1), ONE_LINE_PX)
        badge.setVisible(self._training)
        return line

    def _yard(self) -> YardPanel:
        opening = self.strip.open
        self.yard_keys = {
            "standing": button(later("Standing wagons"), lambda: opening(forms.StandingForm(self._context))),
            "limit": button(later("Temporary limit"), lambda: opening(forms.LimitForm(self._context))),
            "stop": button(later("Protection stop"), lambda: opening(forms.StopForm(self._context))),
        }
        self.strip.add_keys(*self.yard_keys.values())
        self.full_key = button(
            later("Full screen"), lambda: self.give_the_diagram_the_screen(self.full_key.isChecked())
        )
        self.second_key = button(later("Second screen"), self._switch_second_screen)
        for key in (self.full_key, self.second_key):
            key.setCheckable(True)
        QShortcut(QKeySequence("F11"), self, self.full_key.click)
        yard = YardPanel(self._context.scene, self.saved_views, self.full_key, self.second_key)
        yard.diagram.track_clicked.connect(self._point)
        yard.column.addWidget(self.strip)
        return yard

    def _switch_second_screen(self) -> None:
        if self.second and not self.second.isHidden():
            self.second.close()
        else:
            self._open_second_screen(next(iter(other_screens(self)), None))

    def _open_second_screen(self, screen: QScreen | None) -> None:
        if self.second is None:
            badges = [label(later("TRAINING"), "badge")] if self._training else []
            self.second = SecondScreen(self, self._context.scene, self.saved_views, self.show_alarms, *badges)
            self.second.yard.diagram.track_clicked.connect(self._point)
            self.second.closed.connect(lambda: self._note_second_screen(None))
        self.second.open_on(screen)
        self._note_second_screen(screen)
        self.refresh()

    def _note_second_screen(self, screen: QScreen | None) -> None:
        """It opens there again at the next start. Practice leaves the real terminal's choice alone."""
        if not self._training:
            self.saved_views.note_second_screen(screen.name() if screen else None)

    def _desk(self) -> QWidget:
        self._plan_pages.addWidget(self.plans)
        self._plan_pages.addWidget(self.editor)
        self.tabs.add_page(later("Plan"), self._plan_pages)
        self.tabs.add_page(later("Departures"), self.departures)
        if self.calls:
            self.tabs.add_page(later("Help calls"), self.calls.pane)
        return Folding(self._side_by_side, self._in_tabs, WIDE_PX)

    def _side_by_side(self) -> QWidget:
        self.tabs.remove_page(self.registers)
        lists = split(DOWN, {self.alarms: 270, self.registers: 250})
        self.registers.show()
        return split(ACROSS, dict(zip((self.locomotives, self.tabs, lists), DESK_PX, strict=True)))

    def _share_the_desk(self, widths: Sequence[int]) -> None:
        if isinstance(desk := self.tabs.parentWidget(), QSplitter):
            desk.setSizes(list(widths))

    def _in_tabs(self) -> QWidget:
        """The alarms are never behind a tab."""
        self.tabs.add_page(later("In force"), self.registers)
        return split(ACROSS, {split(DOWN, {self.locomotives: 210, self.alarms: 210}): 400, self.tabs: 600})

    def _write(self) -> None:
        self.setWindowTitle(
            " · ".join([tr("ShuntGuard"), tr("Operator terminal"), *[tr("TRAINING")] * self._training])
        )
        self.language.show_value(current_language())
        self.theme_key.setText(tr(THEMES[_other_theme()]))

    def _against(self, view: OfficeView | None, may: frozenset[Role | None]) -> str:
        """Why nothing may be asked. The ground decides; this only saves asking in vain."""
        if view is None:
            return tr("There is no link to the ground.")
        if view.role not in may:
            return tr("Your role may not do that.") if view.user else tr("Log in first.")
        return tr("Waiting for the ground…") if self.strip.is_busy else ""

    def _show_user(self, view: OfficeView | None) -> None:
        user = self._last.user
        self.user.setText(f"{person_text(user.name)} · {tr(user_forms.ROLES[user.role])}" if user else "")
        self.log_key.setText(tr("Log out") if user else tr("Log in"))
        self.log_key.setVisible(not self._training)
        self.log_key.setEnabled(view is not None and not self.strip.is_busy)
        self.password_key.setVisible(user is not None and not self._training)
        if view and not self._greeted:
            self._greeted = True
            if user is None:
                self._log_in_or_out()

    def _log_in_or_out(self) -> None:
        if self._last.user:
            self.strip.close_form()
            self.strip.ask(LogOut())
        else:
            self.strip.open(
                user_forms.LogInForm() if self._last.has_users else user_forms.FirstAdministratorForm()
            )

    def _point(self, track: str, offset_m: float) -> None:
        if self.strip.form and not self.strip.is_busy:
            self.strip.form.point(track, offset_m)

    def _edit(self, number: str, plan: Plan, revises: Assignment | None, received: int | None) -> None:
        self._plan_pages.setCurrentWidget(self.editor)
        self.editor.begin(number, plan, revises, received)

    def _stop_editing(self) -> None:
        if self.editor.source.isVisible():
            self._share_the_desk(DESK_PX)
        self.plans.chooser.setCurrentIndex(0)
        self._plan_pages.setCurrentWidget(self.plans)


def _other_theme() -> str:
    return theme.DAY if theme.current() == theme.NIGHT else theme.NIGHT


def _yard_share(scene: Scene) -> int:
    """Enough for its signals to have their names, if the desk can spare it."""
    needed = 1.4 * NAMED_ROW_PX * scene.bounds.height() / scene.row + 140
    return round(min(max(needed, YARD_SHARES[0]), YARD_SHARES[1]))
