"""A plan as it will print, with the keys that print it and save it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo, QPrintPreviewWidget
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.errors import InputError
from app.plans.plan import Assignment
from ui.controls import button, label, row
from ui.error_wording import error_text
from ui.language import later, tr
from ui.plans.printout import new_printer, print_plan, save_pdf


def file_name(assignment: Assignment, suffix: str) -> str:
    """A plan's number may hold anything, so only its letters and digits are used."""
    number = "".join(c for c in assignment.plan.number if c.isalnum() or c == "-")
    return f"plan-{number or assignment.serial}-r{assignment.revision}{suffix}"


class Preview(QWidget):
    def __init__(
        self, assignment: Assignment, station: str, where_to_save: Callable[[str], Path | None], asks: bool
    ) -> None:
        """One that `asks` offers a choice of printers. A cab prints straight to its own."""
        super().__init__()
        self._assignment, self._station, self._where_to_save, self._asks = (
            assignment,
            station,
            where_to_save,
            asks,
        )
        self._printer = new_printer()
        self.page = QPrintPreviewWidget(self._printer)
        self.page.paintRequested.connect(lambda printer: print_plan(assignment, station, printer))
        self.page.setZoomMode(QPrintPreviewWidget.ZoomMode.FitToWidth)
        has_printer = not QPrinterInfo.defaultPrinter().isNull() or bool(
            asks and QPrinterInfo.availablePrinterNames()
        )
        self.print_key = button(
            later("Print") if has_printer else later("No printer"), self._print, "primary"
        )
        self.print_key.setEnabled(has_printer)
        self.pdf_key = button(later("Save as PDF"), self._save)
        self.said = label(role="note", wrap=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.page, 1)
        column.addWidget(self.said)
        column.addLayout(row(self.pdf_key, self.print_key))

    def _print(self) -> None:
        if not self._asks or QPrintDialog(self._printer, self).exec():
            print_plan(self._assignment, self._station, self._printer)
            failed = self._printer.printerState() is QPrinter.PrinterState.Error
            self.said.setText(tr("The printer did not take it.") if failed else tr("Sent to the printer."))

    def _save(self) -> None:
        if path := self._where_to_save(file_name(self._assignment, ".pdf")):
            try:
                save_pdf(self._assignment, self._station, path)
                self.said.setText(tr("Saved as {}").format(path))
            except InputError as error:
                self.said.setText(error_text(error))
