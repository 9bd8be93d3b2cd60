"""A plan on paper (VSTR 7.2.5, 7.2.9), as a PDF, or as a spreadsheet."""

from html import escape
from pathlib import Path

from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrinter

from app.files.spreadsheets import Cell, write_table
from app.plans.plan import Assignment
from app.plans.revisions import Line
from ui import paper
from ui.language import tr
from ui.plans import wording
from ui.plans.hook_table import cells_of

WIDTHS = (8, 14, 12, 9, 33, 14, 10)  # per cent
_PLAIN, _LARGE = 'align="center"', 'align="center" style="font-size:17px; font-weight:bold"'
CELL_STYLES = (_PLAIN, _LARGE, _LARGE, _LARGE, "", _PLAIN, _PLAIN)
FIELDS_A_ROW = 3


def new_printer() -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    if printer.outputFormat() is QPrinter.OutputFormat.PdfFormat:  # there is no printer to choose the paper
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    printer.setPageMargins(paper.MARGINS_MM, QPageLayout.Unit.Millimeter)
    return printer


def print_plan(assignment: Assignment, station: str, printer: QPrinter) -> None:
    printer.setDocName(f"{tr('Shunting plan')} {assignment.plan.number}")
    paper.print_html(_html(assignment, station), printer)


def save_pdf(assignment: Assignment, station: str, path: Path) -> None:
    paper.save_pdf(_html(assignment, station), path, f"{tr('Shunting plan')} {assignment.plan.number}")


def save_sheet(assignment: Assignment, path: Path) -> None:
    """It opens again as the same plan."""
    rows: list[list[Cell]] = [[f"{name}:", value] for name, value in _fields(assignment) if value]
    rows.append([tr(heading) for heading in (*wording.COLUMNS, *wording.TIMES)])
    for number, hook in enumerate(assignment.plan.hooks, 1):
        times = cells_of(assignment, Line(number, hook))[-2:]
        rows.append([number, hook.track, hook.method, hook.wagons or hook.wagons_word, hook.note, *times])
    write_table(path, rows)


def _fields(assignment: Assignment) -> list[tuple[str, str]]:
    return [(tr(caption), getattr(assignment.plan, field)) for field, caption in wording.FIELDS.items()]


def _html(assignment: Assignment, station: str) -> str:
    *fields, (remarks_caption, remarks) = _fields(assignment)
    cells = [
        f'<td width="33%"><span style="color:#555">{name}</span> {escape(value)}</td>'
        for name, value in fields
    ]
    header = "".join(
        f"<tr>{''.join(cells[at : at + FIELDS_A_ROW])}</tr>" for at in range(0, len(cells), FIELDS_A_ROW)
    )
    headings = (tr(heading) for heading in (*wording.COLUMNS, *wording.TIMES))
    top = "".join(
        f'<th width="{width}%" bgcolor="#eee">{text}</th>'
        for width, text in zip(WIDTHS, headings, strict=True)
    )
    body = "".join(
        _hook_row(cells_of(assignment, Line(n, hook))) for n, hook in enumerate(assignment.plan.hooks, 1)
    )
    revision = f"{tr('Revision {}').format(assignment.revision)} · " if assignment.is_signed else ""
    state = revision + wording.state_text(assignment)
    return f"""<body style="color:black">
    <p align="center" style="font-size:24px; font-weight:bold">{escape(station)} {tr("Shunting plan")}</p>
    <table width="100%" cellpadding="3">{header}</table><br>
    <table width="100%" border="1" cellpadding="5" style="border-collapse:collapse; border-color:black">
    <thead><tr>{top}</tr></thead>{body}</table>
    <p><span style="color:#555">{remarks_caption}</span> {escape(remarks)}</p>
    <p style="color:#555">{escape(state) if assignment.sent_s else tr("Not sent")}</p></body>"""


def _hook_row(cells: list[str]) -> str:
    pairs = zip(CELL_STYLES, cells, strict=True)
    return (
        "<tr>"
        + "".join(f'<td valign="middle" {style}>{escape(text)}</td>' for style, text in pairs)
        + "</tr>"
    )
