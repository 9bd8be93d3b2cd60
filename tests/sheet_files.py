"""Writes rows of cells in each format that people save them in."""

import csv
import io
import zipfile
from html import escape
from typing import NamedTuple

import xlsxwriter
import xlwt

WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


class Cell(NamedTuple):
    value: object
    struck: bool = False
    down: int = 1  # the rows that it is merged over; None stands in those below
    shown: str = "General"


def struck(*values):
    return [Cell(value, struck=True) for value in values]


def _cells(rows):
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            if cell is not None:
                yield down, across, cell if isinstance(cell, Cell) else Cell(cell)


def as_xlsx(*sheets, hidden=(), finish=lambda book, sheet: None):
    """`hidden` are rows, from 1."""
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True, "strings_to_formulas": False}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for down, across, cell in _cells(rows):
                style = book.add_format({"font_strikeout": cell.struck, "num_format": cell.shown})
                if cell.down > 1:
                    sheet.merge_range(down, across, down + cell.down - 1, across, "", style)
                sheet.write(down, across, cell.value, style)
            for row in hidden:
                sheet.set_row(row - 1, None, None, {"hidden": True})
        finish(book, sheet)
    return file.getvalue()


def as_xls(rows, hidden=()):
    sheet, styles = (book := xlwt.Workbook()).add_sheet("Sheet1"), {}
    for down, across, cell in _cells(rows):
        look = f"font: struck_out {cell.struck}", cell.shown
        style = styles.setdefault(look, xlwt.easyxf(*look))
        if cell.down > 1:
            sheet.write_merge(down, down + cell.down - 1, across, across, cell.value, style)
        else:
            sheet.write(down, across, cell.value, style)
    for row in hidden:
        sheet.row(row - 1).hidden = True
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_html(rows, hidden=()):
    lines = [['<tr style="display: none">' if row in hidden else "<tr>"] for row in range(1, len(rows) + 1)]
    for down, _, cell in _cells(rows):
        lines[down].append(f"<td rowspan={cell.down} class=x{cell.struck:d}>{escape(str(cell.value))}")
    style = "<style>.x1 { text-decoration: line-through }</style>"
    return f"<html><head>{style}</head><table>{''.join(map(''.join, lines))}</table></html>".encode("gb18030")


def word_body(rows, hidden=()):
    def paragraph(cell, row):
        looks = "<w:strike/>" * cell.struck + "<w:vanish/>" * (row in hidden)
        return f"<w:p><w:r><w:rPr>{looks}</w:rPr><w:t>{escape(str(cell.value))}</w:t></w:r></w:p>"

    def table_cell(cell, row):
        if cell is None:
            return "<w:tc><w:tcPr><w:vMerge/></w:tcPr><w:p/></w:tc>"
        return f"<w:tc>{paragraph(cell if isinstance(cell, Cell) else Cell(cell), row)}</w:tc>"

    blocks = (
        paragraph(Cell(cells[0]), row)
        if len(cells) == 1 and isinstance(cells[0], str)
        else f"<w:tbl><w:tr>{''.join(table_cell(cell, row) for cell in cells)}</w:tr></w:tbl>"
        for row, cells in enumerate(rows, 1)
    )
    return f"<w:document {WORD}><w:body>{''.join(blocks)}</w:body></w:document>".encode()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return file.getvalue()


def as_docx(rows, hidden=()):
    return zipped({"word/document.xml": word_body(rows, hidden)})


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode("gb18030")


WITH_LOOKS = (as_xlsx, as_xls, as_html, as_docx)
