"""The chosen locomotive's plan as it is worked, and beside it those that have come in and those that are past."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFileDialog, QVBoxLayout, QWidget

from app.errors import InputError
from app.ground.office import requests
from app.ground.office.view import OfficeView
from app.phrases import phrase
from app.plans.plan import Assignment, Plan, Progress
from ui.controls import button, label, row
from ui.error_wording import error_text
from ui.language import later, tr
from ui.operator.pane import Pane, offer
from ui.operator.strip import Strip
from ui.plans import wording
from ui.plans.hook_table import HookTable

Edit = Callable[[str, Plan, Assignment | None, int | None], None]


class Listed(NamedTuple):
    kind: str  # present, received or past
    caption: str
    assignment: Assignment | None

    @property
    def key(self) -> tuple[str, int]:
        return self.kind, self.assignment.serial if self.assignment and self.kind != "present" else 0


class PlanPane(Pane):
    def __init__(self, strip: Strip, station: str, edit: Edit) -> None:
        super().__init__(later("Plan"))
        self._strip, self._station, self._edit = strip, station, edit
        self._number = ""
        self._listed: list[Listed] = []
        self._shown: object = None
        self.preview: QWidget | None = None
        self.chooser, self.hooks = QComboBox(), HookTable()
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.state, self.remarks = label(wrap=True), label(role="muted", wrap=True)
        self.new_key = button(later("New plan"), lambda: edit(self._number, Plan(), None, None), "primary")
        self.edit_key, self.drop_key = button("", self._revise), button("", self._drop)
        self.print_key, self.export_key = (
            button(later("Print"), self._print),
            button(later("Export"), self._export),
        )
        self.heading.takeAt(1)
        self.heading.addSpacing(8)
        self.heading.addWidget(self.chooser, 1)
        self.add_keys(self.new_key)
        self.column.addWidget(self.state)
        self.column.addWidget(self.hooks, 1)
        self.column.addWidget(self.remarks)
        self.column.addLayout(row(self.edit_key, self.drop_key, self.print_key, self.export_key, spacing=4))

    @property
    def chosen(self) -> Listed:
        return self._listed[max(self.chooser.currentIndex(), 0)]

    def show_view(self, view: OfficeView, number: str | None, against: str) -> None:
        card, self._number = view.card(number), number or ""
        present = card.posting.assignment if card and card.posting else None
        self._list(view, present)
        kind, _, assignment = self.chosen
        if (self.chosen, tr("Plan")) != self._shown:
            self._shown = self.chosen, tr("Plan")
            self.hooks.show_assignment(assignment)
            self.state.setText(self._state(kind, assignment))
            self.remarks.setText(assignment.plan.remarks if assignment else "")
        unadmitted = "" if card and card.posting else tr("Admit it first.")
        busy = tr("Its plan is not finished.") if present and not present.is_finished else ""
        none = "" if assignment else tr("There is no plan.")
        self.edit_key.setText(
            {"present": tr("Revise"), "received": tr("Look over and send"), "past": tr("Use again")}[kind]
        )
        self.drop_key.setText(tr("Discard") if kind == "received" else tr("Withdraw"))
        offer(self.new_key, against or unadmitted or busy)
        offer(self.edit_key, against or unadmitted or none or (busy if kind != "present" else ""))
        offer(self.drop_key, against or none or (tr("It is past.") if kind == "past" else ""))
        offer(self.print_key, none)
        offer(self.export_key, none)

    def _list(self, view: OfficeView, present: Assignment | None) -> None:
        waiting = f"● {tr('{} received').format(len(view.inbox))}" if view.inbox else ""
        heading = wording.heading_text(present) if present else tr("No plan")
        listed = [Listed("present", " · ".join(filter(None, (waiting, self._number, heading))), present)]
        for sheet in view.inbox:
            received = Assignment(plan=sheet.plan, progress=Progress(sheet.serial))
            listed.append(
                Listed("received", f"● {tr('Received')} · {wording.heading_text(received)}", received)
            )
        for past in reversed(view.past):
            listed.append(
                Listed(
                    "past",
                    f"{tr('Past')} · {past.number} · {wording.heading_text(past.assignment)}",
                    past.assignment,
                )
            )
        key = self.chosen.key if self._listed else None
        if [one[:2] for one in listed] != [one[:2] for one in self._listed]:
            self.chooser.clear()
            self.chooser.addItems([one.caption for one in listed])
            self.chooser.setCurrentIndex(next((at for at, one in enumerate(listed) if one.key == key), 0))
        self._listed = listed

    def _state(self, kind: str, assignment: Assignment | None) -> str:
        if assignment is None:
            return tr("Type, paste or open one under New plan.")
        if kind == "received":
            return tr("From the station system, for locomotive {}").format(assignment.plan.locomotive or "?")
        withdrawn = f" · {tr('withdrawn')}" if kind == "past" and not assignment.is_finished else ""
        return " · ".join(filter(None, (wording.state_text(assignment) + withdrawn, assignment.sent_by)))

    def _revise(self) -> None:
        kind, _, assignment = self.chosen
        if assignment:
            received = assignment.serial if kind == "received" else None
            self._edit(self._number, assignment.plan, assignment if kind == "present" else None, received)

    def _drop(self) -> None:
        kind, _, assignment = self.chosen
        if assignment:
            self._strip.ask(
                requests.DiscardSheet(assignment.serial)
                if kind == "received"
                else requests.WithdrawPlan(self._number)
            )

    def _print(self) -> None:
        from ui.plans.preview import Preview  # Qt's printing is loaded only when it is wanted

        if assignment := self.chosen.assignment:
            self.preview = Preview(
                assignment, self._station, lambda name: self.where_to_save(name, "PDF (*.pdf)"), asks=True
            )
            window = QWidget(self, Qt.WindowType.Dialog)
            window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            window.setWindowTitle(tr("Shunting plan"))
            QVBoxLayout(window).addWidget(self.preview)
            window.resize(720, 760)
            window.show()

    def _export(self) -> None:
        from ui.plans.preview import file_name
        from ui.plans.printout import save_sheet

        assignment = self.chosen.assignment
        if assignment and (
            path := self.where_to_save(file_name(assignment, ".xlsx"), "xlsx (*.xlsx);;CSV (*.csv)")
        ):
            try:
                save_sheet(assignment, path)
                self._strip.tell(phrase("Saved as {}", path))
            except InputError as error:
                self._strip.tell(phrase("{}", error_text(error)), trouble=True)

    def where_to_save(self, name: str, kinds: str) -> Path | None:
        chosen, _ = QFileDialog.getSaveFileName(self, tr("Save"), name, kinds)
        return Path(chosen) if chosen else None
