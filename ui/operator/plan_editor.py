"""Writes, pastes or opens a plan, checks it as it is typed, and sends it (VSTR 7.2.5)."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QFileDialog, QGridLayout, QLineEdit, QSplitter

from app.errors import InputError
from app.ground.office.plan_requests import problems_for
from app.ground.office.requests import SendPlan
from app.ground.office.view import OfficeView
from app.phrases import Phrase, phrase
from app.plans.plan import MAX_HOOKS, MAX_REMARKS, MAX_TEXT, Assignment, Hook, Plan
from app.plans.roads import Roads
from app.plans.sheet import Sheet, Source
from app.plans.sheet_hooks import SheetError
from ui import theme
from ui.controls import button, label
from ui.error_wording import error_text
from ui.language import Retranslate, current_language, later, said, tr
from ui.operator.hook_grid import HookGrid
from ui.operator.pane import Pane, offer
from ui.operator.sheet_source import SheetSource
from ui.operator.strip import Strip
from ui.plans import wording

TYPED_FIELDS = ("number", "train", "title", "starts", "ends", "foreman", "remarks")
WARNINGS_TOLD = 6


class PlanEditor(Pane):
    finished = Signal()
    source_shown = Signal()  # so it needs more width

    def __init__(self, strip: Strip, roads: Roads) -> None:
        super().__init__("")
        self._strip, self._roads = strip, roads
        self._number, self._plan = "", Plan()
        self._revises: Assignment | None = None
        self._received: int | None = None
        self._view: OfficeView | None = None
        self._checked: object = None
        self._faulty, self._against = True, ""
        self.fields = {
            name: QLineEdit(maxLength=MAX_REMARKS if name == "remarks" else MAX_TEXT) for name in TYPED_FIELDS
        }
        self.grid = HookGrid()
        self.grid.edited.connect(self._forget_check)
        self.grid.paste_wanted.connect(self.paste)
        self.open_key, self.paste_key = (
            button(later("Open…"), self._choose_file),
            button(later("Paste"), self.paste),
        )
        self.cancel_key = button(later("Cancel"), self._cancel)
        self.send_key = button(later("Send"), self._send, "primary")
        self.add_keys(self.open_key, self.paste_key, self.cancel_key, self.send_key)
        header = QGridLayout()
        header.setSpacing(4)
        for index, (name, field) in enumerate(self.fields.items()):
            header.addWidget(label(wording.FIELDS[name], "note"), index // 3, index % 3 * 2)
            header.addWidget(field, index // 3, index % 3 * 2 + 1, 1, 5 if name == "remarks" else 1)
            header.setColumnStretch(index % 3 * 2 + 1, 1)
        self.column.addLayout(header)
        self.source, self._beside = SheetSource(), QSplitter()
        self._beside.addWidget(self.source)
        self._beside.addWidget(self.grid)
        self._beside.setCollapsible(1, False)
        self.column.addWidget(self._beside, 1)
        keys = later(
            "Type 5+12 and Enter. Ins and Del add and drop a row; Alt+↑↓ moves it; Ctrl+Enter sends."
        )
        self.column.addWidget(label(keys, "note", wrap=True))
        for keys, action in (
            ("Ctrl+Return", self._send),
            ("Ctrl+Enter", self._send),
            ("Ctrl+O", self._choose_file),
        ):
            QShortcut(QKeySequence(keys), self, action, context=Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self._doomed = False
        Retranslate(self, self._write_title)

    def begin(
        self, number: str, plan: Plan, revises: Assignment | None = None, received: int | None = None
    ) -> None:
        self._number, self._revises, self._received = number, revises, received
        done = [tick.hook for tick in revises.progress.ticks] if revises else []
        self._show(replace(plan, hooks=(*done, *plan.hooks[len(done) :])))
        self._write_title()
        self.source.hide()
        self.grid.setFocus()

    def show_view(self, view: OfficeView, against: str) -> None:
        self._view, self._against, card = view, against, view.card(self._number)
        subject = (
            view.standing,
            card and card.report and card.report.consist,
            self._done(),
            current_language(),
            theme.current(),
        )
        if subject != self._checked:
            self._checked = subject
            self._check(view)
        offer(self.send_key, against or (tr("Mend what the checks show.") if self._faulty else ""))

    def open_file(self, path: Path) -> None:
        self._read(lambda: Source.of_file(path), whole=True)

    def paste(self) -> None:
        self._read(
            lambda: Source(QGuiApplication.clipboard().text(), "clipboard"), whole=not self.grid.entries()
        )

    def _read(self, opened: Callable[[], Source], whole: bool) -> None:
        source = None
        try:
            self._take((source := opened()).read(), whole)
            self.source.show_page(source.account)
        except InputError as error:
            self._complain(error)
            if source:
                self.source.show_page(
                    source.account, True, error.row if isinstance(error, SheetError) else None
                )
        self.source.setVisible(bool(source and source.account.page.rows))
        if self.source.isVisible():
            self.source_shown.emit()
            self._beside.setSizes([self.width() * 2 // 5, self.width() * 3 // 5])

    def _write_title(self) -> None:
        self.title.setText(
            (tr("Revise the plan of {}") if self._revises else tr("New plan for {}")).format(self._number)
        )

    def _show(self, plan: Plan) -> None:
        self._plan = plan
        for name, field in self.fields.items():
            field.setText(getattr(plan, name))
        self.grid.show_hooks(plan.hooks, len(self._revises.progress.ticks) if self._revises else 0)

    def _take(self, sheet: Sheet, whole: bool) -> None:
        done = tuple(tick.hook for tick in self._revises.progress.ticks) if self._revises else ()
        if whole and sheet.plan.hooks[: len(done)] != done:
            return self._strip.tell(
                phrase("The first {} hooks are done, and cannot be changed.", len(done)), trouble=True
            )
        if whole:
            typed = {
                name: text
                for name, field in self.fields.items()
                if (text := field.text()) and not getattr(sheet.plan, name)
            }
            self._show(replace(sheet.plan, **typed))
        else:
            self.grid.insert_hooks(sheet.plan.hooks)
        more = len(sheet.warnings) - WARNINGS_TOLD
        return self._strip.tell(
            phrase("{} hooks were read.", len(sheet.plan.hooks)),
            *sheet.warnings[:WARNINGS_TOLD],
            *[phrase("Further warnings: {}.", more)] * (more > 0),
            trouble=bool(sheet.warnings),
        )

    def _complain(self, error: InputError) -> None:
        if not isinstance(error, SheetError):
            return self._strip.tell(phrase("{}", error_text(error)), trouble=True)
        place = phrase("Nothing was read. Row {}:", error.row) if error.row else phrase("Nothing was read.")
        return self._strip.tell(place, error.cause, trouble=True)

    def _choose_file(self) -> None:
        """Not a modal dialog, which would hide the alarms behind it."""
        dialog = QFileDialog(
            self,
            tr("Open a plan"),
            "",
            f"{tr('Plans')} (*.csv *.xlsx *.xls *.docx *.htm *.html *.txt *.tsv);;* (*)",
        )
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.fileSelected.connect(lambda name: self.open_file(Path(name)))
        dialog.show()

    def _done(self) -> int:
        """Hooks go on being ticked while a revision is typed."""
        card = self._view.card(self._number) if self._view else None
        assignment = card.posting.assignment if card and card.posting else None
        return len(assignment.progress.ticks) if assignment and self._revises else 0

    def _forget_check(self) -> None:
        self._checked, self._doomed = None, False

    def _check(self, view: OfficeView) -> None:
        entries, card = self.grid.entries(), view.card(self._number)
        hooks = [(row, entry) for row, entry in entries if isinstance(entry, Hook)]
        wrong = {row: entry for row, entry in entries if isinstance(entry, Phrase)}
        wrong |= {row: phrase("A plan has at most {} hooks.", MAX_HOOKS) for row, _ in hooks[MAX_HOOKS:]}
        plan = Plan(hooks=tuple(hook for _, hook in hooks))
        problems = problems_for(plan, self._roads, view.standing, card.report if card else None, self._done())
        checks = {row: (tr("✓ done"), theme.MUTED) for row, _ in hooks[: self._done()]}
        checks |= {hooks[p.hook][0]: (f"▲ {said(p.text)}", theme.YELLOW) for p in problems if not p.fatal}
        wrong |= {hooks[p.hook][0]: p.text for p in reversed(problems) if p.fatal}
        self.grid.show_checks(
            checks | {row: (f"× {said(text)}", theme.ORANGE) for row, text in wrong.items()}
        )
        self._faulty = bool(wrong) or not hooks

    def _cancel(self) -> None:
        """What has been typed is not thrown away by one slip of the hand."""
        self.grid.finish_typing()
        if self._doomed or self._typed().hooks == self._plan.hooks:
            self.finished.emit()
        else:
            self._doomed = True
            self._strip.tell(phrase("Press Cancel again to throw away what you have typed."), trouble=True)

    def _typed(self) -> Plan:
        hooks = tuple(entry for _, entry in self.grid.entries() if isinstance(entry, Hook))
        return replace(
            self._plan, hooks=hooks, **{name: field.text().strip() for name, field in self.fields.items()}
        )

    def _send(self) -> None:
        self.grid.finish_typing()
        if self._view is None or self._view.user is None or self._against:
            return
        self._check(self._view)
        if self._faulty:
            return
        plan, revises = self._typed(), self._revises
        now = f"{datetime.fromtimestamp(self._view.time_s, UTC).astimezone():%Y-%m-%d %H:%M}"
        plan = replace(
            plan,
            locomotive=plan.locomotive or self._number,
            author=plan.author or self._view.user.name,
            written=plan.written or now,
        )
        request = SendPlan(
            self._number, plan, (revises.serial, revises.revision) if revises else None, self._received
        )
        self._strip.ask(request, self.finished.emit)
