"""Reads the looks of the sheets of an xls file, the format of Excel 97 to 2003."""

import io

import xlrd

from app.files.looks import Looks, shows_a_sign, shows_nothing, strike_of
from app.files.page import Mark, TooManyRowsError


class XlsLooks:
    def __init__(self, data: bytes, source: str, most_rows: int) -> None:
        self._source, self._most_rows = source, most_rows
        self._book = book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
        codes = [book.format_map.get(style.format_key) for style in book.xf_list]
        self._blank = {n for n, code in enumerate(codes) if code and shows_nothing(code.format_str)}
        self._formats = {
            n: code.format_str for n, code in enumerate(codes) if code and shows_a_sign(code.format_str)
        }

    def of(self, name: str) -> Looks:
        book, looks, filled = self._book, Looks(), set()
        if name not in book.sheet_names():  # a chart
            return looks
        sheet = book.sheet_by_name(name)
        looks.hidden_rows = {row + 1 for row, shown in sheet.rowinfo_map.items() if shown.hidden}
        looks.hidden_columns = {column for column, shown in sheet.colinfo_map.items() if shown.hidden}
        looks.loose = [note.text for note in sheet.cell_note_map.values()]
        for row in range(sheet.nrows):
            for column in (at for at, value in enumerate(sheet.row_values(row)) if value != ""):
                cell, spot = sheet.cell(row, column), (row + 1, column)
                filled.add(row)
                looks.reach = row + 1, max(looks.reach[1], column + 1)
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    looks.errors[spot] = xlrd.error_text_from_code.get(cell.value, "#N/A")
                if cell.xf_index in self._formats and cell.ctype == xlrd.XL_CELL_NUMBER:
                    looks.formats[spot] = self._formats[cell.xf_index]
                fonts = {0: book.xf_list[cell.xf_index].font_index}
                fonts |= dict(sheet.rich_text_runlist_map.get((row, column), ()))
                if mark := strike_of([bool(book.font_list[font].struck_out) for font in fonts.values()]):
                    looks.struck[spot] = mark
                elif cell.xf_index in self._blank:
                    looks.struck[spot] = Mark.HIDDEN
            if len(filled) > self._most_rows:
                raise TooManyRowsError(self._source, self._most_rows)
        return looks
